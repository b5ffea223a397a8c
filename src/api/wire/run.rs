//! Starting a run, steering it, and reading its steps and its configuration.

use super::{Language, Range, Sequent};

wire! {
    #[derive(Copy, Default, Eq)]
    pub enum Scheduler {
        #[default]
        Fair,
        Random,
        Unfair,
    }

    #[derive(Default)]
    #[serde(default)]
    pub struct StartOptions {
        pub language: Language,
        /// A process, or `k[f]`. By default `main`, else the last process.
        pub proc: Option<String>,
        pub scheduler: Scheduler,
        pub seed: u64,
        /// Whether the run can be traced and rewound. True by default.
        pub record: Option<bool>,
        /// How deep a run that is not recorded keeps its observation. 100 by default.
        pub depth: Option<u32>,
        /// Choices to replay as the run advances, as another run's `choices` gave them.
        pub choices: Vec<Choice>,
    }

    #[derive(Copy, Eq)]
    pub enum Status {
        /// More steps are possible.
        Stopped,
        Finished,
        Saturated,
        Limited,
    }

    pub struct Progress {
        pub status: Status,
        /// The current step.
        pub steps: u64,
        /// The furthest step on the timeline.
        pub length: u64,
        /// Whether `advance` would take a step: not when all that applies is starved, and also
        /// when a finished run has input ahead on its timeline.
        pub can_advance: bool,
        /// Which limit was reached.
        pub limit: Option<String>,
        /// The gaps at which processes stand, in the order of the text. A gap takes no step.
        #[serde(default)]
        pub gaps: Vec<Gap>,
        /// The run is `finished`, but a process would go on if the outside world sent it something.
        #[serde(default, skip_serializing_if = "std::ops::Not::not")]
        pub awaits_input: bool,
    }

    #[non_exhaustive]
    pub struct Gap {
        pub range: Range,
        pub line: u32,
        pub column: u32,
        /// Of one of the processes that stand there, with the run's channels.
        pub judgment: Sequent,
    }

    /// What was done in the scheduler's place once `step` steps had been taken.
    pub struct Choice {
        pub step: u64,
        pub action: Action,
    }

    #[serde(tag = "kind")]
    pub enum Action {
        /// Fires an applicable instantiation.
        Fire { id: u64 },
        /// Sends a message from the outside world, on the leaf whose `id` is `channel`.
        Send { channel: u32, message: Message },
        /// The scheduler passes over this process or rule from now on.
        Starve { actor: u32 },
        Release { actor: u32 },
    }

    #[serde(tag = "kind")]
    pub enum Message {
        Close,
        Unfold,
        Label { label: String },
        /// A fresh channel, whose other end the outside world keeps.
        Channel,
    }

    /// A step of a trace. Long judgments are cut short with `…`.
    pub struct Step {
        /// From 1.
        pub step: u64,
        pub rule: String,
        pub consumed: Vec<String>,
        /// The persistent premises.
        pub read: Vec<String>,
        pub produced: Vec<String>,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub brief: Option<Brief>,
        pub fresh: Vec<String>,
        /// The steps that produced its premises.
        pub causes: Vec<u64>,
        /// The step after which it was first owed; so φ(i) is `step` from there on.
        pub since: u64,
        pub by: Chooser,
        /// The process or rule that took it.
        pub actor: u32,
        pub range: Option<Range>,
    }

    /// A step of a process, for one line: each long process is cut after its first action. The
    /// types of channels, which are all that is read and the last that is produced, are left out.
    #[non_exhaustive]
    pub struct Brief {
        pub consumed: Vec<String>,
        pub produced: Vec<String>,
    }

    #[derive(Copy, Eq)]
    pub enum Chooser {
        Scheduler,
        Hand,
        /// A message from the outside world.
        Outside,
    }

    /// A part of a long list. By default, all of it.
    #[derive(Copy, Default)]
    #[serde(default)]
    pub struct Window {
        pub from: u32,
        pub limit: Option<u32>,
    }

    /// An instantiation that is owed. Lists of them start with the one that has waited longest.
    pub struct Instantiation {
        pub id: u64,
        pub rule: String,
        pub consumed: Vec<String>,
        pub read: Vec<String>,
        pub produced: Vec<String>,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub brief: Option<Brief>,
        /// The step after which it was first owed.
        pub since: u64,
        /// False for one that another step has disabled.
        pub applicable: bool,
        pub actor: u32,
        pub starved: bool,
        pub range: Option<Range>,
    }

    pub struct Fairness {
        pub owed: Vec<Instantiation>,
        /// How many are owed, and how many of those are applicable, whatever the window.
        pub total: u32,
        pub applicable: u32,
        /// The same two, which past 2³² − 1 only these count.
        pub exact_total: u64,
        pub exact_applicable: u64,
        /// Whether the run was a fair execution. Null until it has ended.
        pub fair: Option<bool>,
        pub starved_actors: Vec<u32>,
    }

    /// Processes come in the order processes, messages, types; other facts in byte order.
    pub struct Configuration {
        pub facts: Vec<Fact>,
        /// How many distinct facts there are, whatever the window.
        pub total: u32,
    }

    pub struct Fact {
        /// Cut short with `…` when it is long, except a rewriting fact when no `limit` was given.
        pub text: String,
        /// Of a rewriting fact that has arguments.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub predicate: Option<String>,
        pub kind: FactKind,
        pub copies: u64,
        /// The step that produced it, where that is known; 0 at the start.
        pub step: Option<u64>,
        pub range: Option<Range>,
    }

    #[derive(Copy, Eq)]
    pub enum FactKind {
        Proc,
        Msg,
        Type,
        Ephemeral,
        Persistent,
    }

    #[derive(Copy, Default)]
    #[serde(default)]
    pub struct NetworkOptions {
        /// The actor at the root. By default, the outside world.
        pub root: Option<u32>,
        /// The most nodes, nearest the root first. 60 by default.
        pub limit: Option<u32>,
    }

    /// Processes as the tree that cuts make. Node 0 is the root. Empty for a rewriting system.
    #[derive(Default)]
    pub struct Network {
        pub nodes: Vec<NetworkNode>,
        /// How many processes are live.
        pub processes: u32,
    }

    pub struct NetworkNode {
        /// Null for the outside world, and for the sender of messages that has since ended.
        pub actor: Option<u32>,
        pub state: NodeState,
        /// The declaration whose code it is running, or is about to call.
        pub name: String,
        /// What it has left to do.
        pub process: String,
        pub range: Option<Range>,
        /// The index of its client.
        pub parent: Option<u32>,
        /// The channel to its client, by the name and at the type that the client has for it.
        pub channel: String,
        pub r#type: String,
        /// The first messages queued on that channel, the next to be received first.
        pub messages: Vec<String>,
        pub queued: u32,
        /// Whether those messages travel to the client.
        pub upward: bool,
        /// How many of its providers the limit left out.
        pub omitted: u32,
    }

    #[derive(Copy, Eq)]
    pub enum NodeState {
        Ready,
        Waiting,
        Ended,
        Outside,
    }
}
