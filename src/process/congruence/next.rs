//! What each side of a pair does next, and where input is most needed.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::pair::Pair;
use crate::process::core::DefinitionId;
use crate::process::demand::{Border, Deadline, Evaluator, NodeId, Outcome};
use crate::process::kernel::proof::{PortId, Side};
use crate::process::program::Program;
use crate::process::types::Label;

/// What one side does next on a port.
#[derive(Clone, Copy, PartialEq)]
pub enum Next {
    Speaks(Label),
    /// It is ready for the outside world's message.
    Listens,
    /// Nothing, until there is input on this other port.
    Wants(PortId),
    /// Nothing, until the outside world has taken its message on this other port.
    Ahead(PortId),
    /// It is joined to this other port, at a type whose messages are not known.
    Relays(PortId),
    Never,
    /// It waits on something that has been left out.
    Unknown,
    Assumed(NodeId),
    Unfinished,
}

impl Pair {
    pub fn next(
        &mut self,
        evaluator: &mut Evaluator,
        side: Side,
        port: PortId,
        deadline: Deadline,
    ) -> Next {
        let Some(end) = self.nets[side].port(port) else { return Next::Unknown };
        let program = evaluator.program;
        match evaluator.ask(&mut self.nets[side], end, deadline) {
            Outcome::Ready => self.output(side, port).map_or(Next::Listens, Next::Speaks),
            Outcome::Blocked(other) if self.output(side, other).is_some() => Next::Ahead(other),
            Outcome::Blocked(other) if self.port(other).is_input(program) => Next::Wants(other),
            Outcome::Blocked(other) if program.types().is_opaque(self.port(other).ty) => {
                Next::Relays(other)
            }
            // The port leads straight out again.
            Outcome::Blocked(_) => Next::Listens,
            Outcome::Silent => {
                if port == self.focus && self.port(port).is_input(program) {
                    // It may still speak elsewhere, but no longer knows what it is sent.
                    evaluator.narrow(&mut self.nets[side], port, Border::ALL_PORTS);
                }
                Next::Never
            }
            Outcome::Unknown => Next::Unknown,
            Outcome::Assumed(process) => Next::Assumed(process),
            Outcome::Unfinished => Next::Unfinished,
        }
    }

    pub fn next_on_focus(&mut self, evaluator: &mut Evaluator, deadline: Deadline) -> [Next; 2] {
        Side::BOTH.map(|side| self.next(evaluator, side, self.focus, deadline))
    }

    /// For each side that has stopped at a call, the process and what it calls.
    pub fn calls(&self, program: &Program, next: [Next; 2]) -> [Option<(NodeId, DefinitionId)>; 2] {
        Side::BOTH.map(|side| {
            let Next::Assumed(process) = next[side] else { return None };
            Some((process, program.core.term(self.nets[side].term(process)?).callee()?))
        })
    }

    /// A port on which input would let a backlog move, on one of `sides`. The largest comes first,
    /// since input for another may be what makes it grow. Equals take turns.
    pub fn most_held_up(&mut self, evaluator: &mut Evaluator, sides: &[Side]) -> Option<PortId> {
        let mut backlogs = Vec::new();
        sides.iter().for_each(|&side| backlogs.extend(evaluator.backlogs(&mut self.nets[side])));
        backlogs.retain(|&(port, _)| self.port(port).is_input(evaluator.program));
        let mut held_up: FxHashMap<PortId, usize> = FxHashMap::default();
        backlogs.iter().for_each(|&(port, _)| *held_up.entry(port).or_default() += 1);
        let urgency = |&(port, size): &(PortId, usize)| {
            (size, held_up[&port], Reverse(self.port(port).last_message))
        };
        Some(backlogs.into_iter().rev().max_by_key(urgency)?.0)
    }
}
