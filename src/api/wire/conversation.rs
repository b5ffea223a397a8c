//! A stretch of a run as a conversation between named processes.

use super::{Message, Range};

wire! {
    #[derive(Copy, Default)]
    #[serde(default)]
    #[non_exhaustive]
    pub struct ConversationOptions {
        /// The last step. By default, the current one.
        pub to: Option<u64>,
        /// How many steps, counted back from there. 200 by default, and at most 10,000.
        pub limit: Option<u32>,
        /// Only the steps in which this process has a part, among the last 100,000.
        pub actor: Option<u32>,
    }

    /// Processes are named by actor, and null is the outside world. Empty for a rewriting system.
    #[derive(Default)]
    #[non_exhaustive]
    pub struct Conversation {
        /// The last step. What can happen next, and every count, is as it stands after that one.
        pub to: u64,
        /// In order of actor: those that the steps and messages name, and a few that are live.
        pub lifelines: Vec<Lifeline>,
        pub steps: Vec<Happening>,
        /// Those that the steps send or receive, in the order of sending.
        pub messages: Vec<Exchange>,
        /// How many processes are live, and how many messages are on their way.
        pub processes: u32,
        pub underway: u32,
        /// The first few steps that are possible, oldest first, and how many there are.
        pub next: Vec<Prospect>,
        pub possible: u32,
        /// The first few processes that wait for the outside world.
        pub waiting: Vec<AwaitedInput>,
    }

    #[non_exhaustive]
    pub struct Lifeline {
        pub actor: u32,
        /// Its own through the whole run, such as `clerk#2`: the title, and a number from 2 on.
        pub name: String,
        /// The declaration that it calls before any message. `main.t` is written in `main`, and provides `t`.
        pub title: String,
        pub ordinal: u32,
        /// The step that spawned it, or 0.
        pub born: u64,
        pub live: bool,
    }

    /// A channel with all of its continuations. After a forward, its client's name goes on.
    #[non_exhaustive]
    pub struct ChannelName {
        pub name: String,
        /// For `overhear`. Null once the outside world holds both of its ends.
        pub id: Option<u32>,
    }

    #[non_exhaustive]
    pub struct Happening {
        pub step: u64,
        pub kind: HappeningKind,
        pub actor: Option<u32>,
        /// Such as "clerk receives `echo` from visitor".
        pub text: String,
        /// The process ends with this step.
        pub ends: bool,
        /// Of a `spawn`: the new process, and the channel that it provides.
        pub child: Option<u32>,
        pub channel: Option<ChannelName>,
        /// Of a `call`: the declaration.
        pub callee: Option<String>,
        pub range: Option<Range>,
    }

    #[derive(Copy, Eq)]
    #[non_exhaustive]
    pub enum HappeningKind {
        Send,
        Receive,
        Spawn,
        /// It receives one message, sends it on, and ends.
        Forward,
        Call,
        /// It enters a `fix`, or goes round it.
        Loop,
    }

    /// A send, joined to its receipt.
    #[non_exhaustive]
    pub struct Exchange {
        pub sent: u64,
        /// Null while it is on its way. The outside world receives as soon as it can.
        pub received: Option<u64>,
        pub from: Option<u32>,
        /// Of a message on its way: who holds the other end now.
        pub to: Option<u32>,
        /// As it was named at the send, or at the receipt if the send is not among the steps.
        pub channel: ChannelName,
        pub message: Message,
        /// The channel that it carries.
        pub payload: Option<ChannelName>,
        /// It goes from a provider to its client.
        pub upward: bool,
    }

    #[non_exhaustive]
    pub struct Prospect {
        /// For `fire`.
        pub id: u64,
        pub text: String,
        pub starved: bool,
        pub range: Option<Range>,
    }

    #[non_exhaustive]
    pub struct AwaitedInput {
        pub actor: u32,
        pub text: String,
        /// The `channel` of a `send`, and the messages that its type allows.
        pub channel: u32,
        pub inputs: Vec<Message>,
    }
}
