//! What a proof says. This is also its file format, so a change here needs a new version.
//!
//! A proof holds no configurations. The kernel works each one out from the program, by the moves
//! that lead there, so all of them are well typed.

use serde::{Deserialize, Serialize};

use crate::index::index;
use crate::process::core::Slot;

index! {
    pub struct ScriptId;
    /// The channels of a statement come first, in order. Each new port takes the next number.
    pub struct PortId;
    /// The first process is 0. Each cut gives its left side the next number on its side.
    pub struct ProcessName;
}

/// Each theorem may use those before it.
#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Proof {
    pub theorems: Vec<Theorem>,
    /// Each proves one goal, which exactly one theorem or move sets.
    pub scripts: Vec<Vec<Move>>,
}

#[derive(Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Theorem {
    pub statement: Statement,
    /// One for each of its goals.
    pub scripts: Vec<ScriptId>,
}

/// Processes go by name. A polymorphic one without type arguments stands for every instance.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub enum Statement {
    /// `P ≈ Q`
    Congruent([String; 2]),
    /// `P ⊑ Q`
    Below([String; 2]),
    /// `P` answers every input as a forwarder does. Later theorems run a call of it as one.
    Forwards(String),
    /// The trees on the channels of `process`, under a silent outside world.
    Shows { process: String, trees: Vec<Vec<Shown>> },
    /// In `context`, both send the messages of `way` on `channel`, and then the two `ends`.
    Apart {
        context: String,
        processes: [String; 2],
        channel: usize,
        /// Each message, and whether the way goes on in the channel that it carries.
        way: Vec<(String, bool)>,
        ends: [Option<String>; 2],
    },
}

/// A node of a tree, whose root is the first. Any node may be a child.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub enum Shown {
    /// As [`super::word`] spells it.
    Message {
        word: String,
        payload: Option<usize>,
        rest: Option<usize>,
    },
    Silent,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Side {
    Left,
    Right,
}

impl Side {
    pub const BOTH: [Side; 2] = [Side::Left, Side::Right];

    pub fn other(self) -> Side {
        Side::BOTH[1 - self as usize]
    }
}

impl<T> std::ops::Index<Side> for [T; 2] {
    type Output = T;

    fn index(&self, side: Side) -> &T {
        &self[side as usize]
    }
}

impl<T> std::ops::IndexMut<Side> for [T; 2] {
    fn index_mut(&mut self, side: Side) -> &mut T {
        &mut self[side as usize]
    }
}

/// A rule, applied to the goal. The script goes on with the premise that the move does not name.
#[derive(Clone, Serialize, Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub enum Move {
    Left(Work),
    Right(Work),
    Output(PortId),
    /// As `Output`, of a channel that each side with a script shows to stay unfinished.
    Burden(PortId, [Option<ScriptId>; 2]),
    /// A script for each message, in the order of their words. The rest is for no message.
    Cases(PortId, Vec<ScriptId>),
    Cut([Place; 2]),
    /// As `Cut`, at the end of a way from the one watched port on each side. A way names the end by
    /// which it leaves each node: a process's slot, or 0, 1 and 2 for a message's receiver, sender
    /// and channel. A pacing comes with a credit for each process on the way.
    CutAlong([Vec<usize>; 2], Option<(Pacing, Vec<u32>)>),
    /// Replaces what lies at the end of `way` by `claim`, read `from` one of its sides to the other.
    /// `script` relates the side as it was to the side as it becomes.
    Through {
        side: Side,
        way: Vec<usize>,
        claim: ScriptId,
        from: Side,
        script: ScriptId,
    },
    Widen,
    /// Sets the goal a second time.
    Also(ScriptId),
    Focus(PortId),
    Descend(u32),
    // The moves from here on end a script.
    Each(Vec<ScriptId>),
    Claim(ScriptId),
    /// With the side of the claim that stands for this goal's left.
    Link(ScriptId, Side),
    Same,
    Speechless,
}

/// A rule that changes one side alone.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub enum Work {
    /// This many of the steps that a place waits for.
    Run(Place, u64),
    /// As `Run`, after which it waits for ever: on a dead end, or as the script shows.
    Silence(Place, u64, Option<ScriptId>),
    Step(ProcessName, u64),
    Abandon(ProcessName),
    Never(Act, ProcessName, Slot),
    Retire(PortId),
    Forget(Place),
    Trim,
}

/// One end of a channel.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub enum Place {
    Port(PortId),
    Held(ProcessName, Slot),
    /// Across the channel from `Held`.
    Facing(ProcessName, Slot),
}

/// What code may do on a channel. To pass a channel over it, or to pass it on, counts as each.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Act {
    Send,
    Receive,
    /// As `Send`, but a process that next waits for one that it spawns is as mute as that one.
    SendAfterWaiting,
}

/// What is counted along a channel and its continuations, and not in the channels that they carry.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Pacing {
    /// The messages above a failure, where the client never sends.
    Messages,
    /// The messages that the client sends.
    Requests,
}

impl Pacing {
    pub const BOTH: [Pacing; 2] = [Pacing::Messages, Pacing::Requests];
}
