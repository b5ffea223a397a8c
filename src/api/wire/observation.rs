//! The communication observed on a channel, as text and as a flat tree.

use super::{Message, Range};

wire! {
    #[derive(Copy, Default)]
    #[serde(default)]
    pub struct ObservationOptions {
        /// How many messages deep to look. 100 by default, and no limit with `fold`.
        pub depth: Option<u32>,
        /// Look for the whole observation of a fair execution with a silent outside world, with
        /// `budget` steps of work. Where none is found, the answer is the ordinary one.
        pub exact: bool,
        pub budget: Option<u64>,
        /// For drawing: at most about this many nodes a channel, with `repeat` and `gap` nodes.
        /// `text` and `pretty` are then folded too.
        pub fold: Option<u32>,
        /// Give only the tree below the node with this `id`.
        pub root: Option<u32>,
        /// With `fold`: keep the message sent at this step out of repeats and gaps.
        pub reveal: Option<u64>,
    }

    pub struct Observation {
        pub channel: String,
        pub r#type: String,
        /// The process provides this channel; otherwise it uses it.
        pub provided: bool,
        /// In the paper's notation.
        pub text: String,
        /// As a value, such as `[2, 0]`.
        #[cfg_attr(not(target_arch = "wasm32"), serde(default))]
        pub pretty: String,
        /// The root comes first, and a parent before its children.
        pub nodes: Vec<Node>,
        /// `exact` was asked for, and this is the whole tree, which the kernel has checked.
        pub exact: bool,
        /// A whole tree was found and the kernel refused it, which is a bug in Overhear. This says so.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub refusal: Option<String>,
    }

    #[derive(Default)]
    pub struct Node {
        pub kind: NodeKind,
        /// Names the channel in this run, for `root` and for sending. Absent from exact trees.
        /// A channel that a process has forwarded or sent back out shows in two places, with one id.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub id: Option<u32>,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub label: Option<String>,
        /// Indices into `nodes`. A pair has the sent channel, then the continuation.
        pub children: Vec<u32>,
        /// The message is, or would be, the outside world's to send.
        pub incoming: bool,
        /// The step that sent it; of a `repeat` or a `gap`, the first such step.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub step: Option<u64>,
        /// The source that sent it.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub range: Option<Range>,
        /// Of a leaf: the channel's type.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub r#type: Option<String>,
        /// Of a leaf where input is due: the messages that its type allows.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub inputs: Option<Vec<Message>>,
        /// Of a `repeat`: how many times. Of a `gap`: how many messages.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub count: Option<u32>,
        /// Of a `repeat`: how many nodes, from its child on, are the part that repeats.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub period: Option<u32>,
        /// Of a `back` edge: the index of the ancestor that it stands for.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub target: Option<u32>,
    }

    #[derive(Copy, Default, Eq)]
    pub enum NodeKind {
        /// `*`
        Close,
        Label,
        Unfold,
        /// A channel was sent.
        Pair,
        /// `⊥`: no message ever comes, if the outside world stays silent.
        Silent,
        /// `?`: no message yet.
        #[default]
        Pending,
        /// `…`: a message beyond the depth or size asked for.
        Deeper,
        /// The variable of a `μ`.
        Back,
        /// Its one child starts a run of messages that occurs `count` times in a row.
        Repeat,
        /// Messages left out of the middle of a long chain. Its one child is what follows.
        Gap,
    }
}
