//! What has become smaller since the hypothesis was stated. This mirrors the kernel's measures, so
//! that the search uses a hypothesis only where the kernel will find progress.

use std::collections::BTreeMap;

use crate::process::congruence::pair::Pair;
use crate::process::kernel::proof::{Pacing, PortId};

#[derive(Clone, Default)]
pub struct Trace {
    /// For each port, the hypothesis's port that it goes on from.
    pub origins: BTreeMap<PortId, PortId>,
    /// The hypothesis's ports under which input has come.
    pub shortened: Vec<PortId>,
    /// How many messages have passed on the focus.
    pub depth: u32,
    /// What each pacing has counted, while the focus is the hypothesis's own.
    pub margins: [Option<u32>; 2],
    /// How many messages have passed on the focus or come in, and how many moves there have been.
    pub messages: u32,
    pub moves: u32,
    /// How many pairs on the way read as laws.
    pub rounds: u32,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Measure {
    /// The input on one of the hypothesis's ports.
    Input(PortId),
    /// The input on all of them but its focus.
    AllInput,
    Depth,
    Paced(Pacing),
}

impl Trace {
    pub fn from(pair: &Pair) -> Trace {
        let origins = pair.ports.iter().map(|port| (port.id, port.id)).collect();
        Trace { origins, margins: [Some(0); 2], ..Trace::default() }
    }

    pub fn origin(&self, port: PortId) -> Option<PortId> {
        self.origins.get(&port).copied()
    }

    pub fn inherit(&mut self, port: PortId, payload: Option<PortId>) {
        self.origins.extend(payload.zip(self.origin(port)));
    }

    /// After a message that has come in, or gone out on the focus.
    pub fn after(
        &self,
        pair: &Pair,
        port: PortId,
        is_input: bool,
        payload: Option<PortId>,
    ) -> Trace {
        let mut next = Trace { messages: self.messages + 1, moves: self.moves + 1, ..self.clone() };
        next.inherit(port, payload);
        next.shortened.extend(self.origin(port).filter(|_| is_input));
        if port == pair.focus {
            let [messages, requests] = self.margins;
            (next.depth, next.margins) = (
                self.depth + 1,
                [messages.map(|n| n + 1), requests.map(|n| n + u32::from(is_input))],
            );
        }
        next
    }
}
