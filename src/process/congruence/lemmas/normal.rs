//! Puts a pair in the form in which claims are matched: each process has gone as far as it can, but
//! a recursion that needs no message to go on is held at its start.

use rustc_hash::FxHashSet;

use super::Prover;
use super::trace::Trace;
use crate::process::congruence::next::Next;
use crate::process::congruence::pair::Pair;
use crate::process::core::{DefinitionId, Jump, Term, TermId};
use crate::process::demand::{End, Net, NodeId};
use crate::process::graph::components;
use crate::process::kernel::proof::{Move, PortId, Side};
use crate::process::program::Program;

/// A pair that needs more than these is no matter for induction.
const MOST_STEPS: usize = 4000;
const MOST_NODES: usize = 160;
pub const STEPS_TO_ANSWER: u64 = 20_000;

/// The terms at which calls and loops start, and those of them that are held.
pub struct Entries {
    all: FxHashSet<TermId>,
    held: FxHashSet<TermId>,
}

impl Entries {
    pub fn new(program: &Program) -> Entries {
        let ids = DefinitionId::range(program.definitions.len());
        let calls: Vec<Vec<usize>> =
            ids.clone().map(|id| program.callees(id).map(DefinitionId::index).collect()).collect();
        let (cycles, mut entries) =
            (components(&calls), Entries { all: FxHashSet::default(), held: FxHashSet::default() });
        for (caller, id) in
            ids.flat_map(|caller| program.definitions[caller].terms().map(move |id| (caller, id)))
        {
            let Term::Jump { kind, body, .. } = program.core.term(id) else { continue };
            let recurs = match kind {
                Jump::Call(callee) => cycles.of[callee] == cycles.of[caller],
                Jump::Fix => false,
                Jump::Variable => true,
            };
            entries.all.insert(body);
            entries
                .held
                .extend((recurs && program.core.term(body).awaits().is_none()).then_some(body));
        }
        entries
    }
}

/// The ends behind a port, each with the way to it, a parent before its children.
pub fn ways(net: &Net, port: PortId) -> Vec<(End, Vec<usize>)> {
    let (mut ways, mut pending) =
        (Vec::new(), Vec::from_iter(net.port(port).zip(Some(Vec::new()))));
    while let Some((end, way)) = pending.pop() {
        for (place, next) in onward(net, end).into_iter().rev() {
            pending.push((next, [&way[..], &[place]].concat()));
        }
        ways.push((end, way));
    }
    ways
}

/// The other ends of the node across from `end`, with their places.
pub fn onward(net: &Net, end: End) -> Vec<(usize, End)> {
    let ends = net.across(end).into_iter().flat_map(|node| node.ends.iter().enumerate());
    ends.filter_map(|(place, &next)| {
        Some((place, next.filter(|&next| Some(next) != net.peer(end))?))
    })
    .collect()
}

impl Prover<'_> {
    /// Nothing if the pair does not come to rest, or is too large.
    pub fn normalize(&mut self, pair: &mut Pair, trace: &mut Trace) -> Option<()> {
        for _ in 0..MOST_NODES {
            pair.nets.iter_mut().try_for_each(|net| self.rest(net))?;
            pair.narrow(&mut self.evaluator, false);
            (pair.size() <= MOST_NODES && !self.is_out_of_time()).then_some(())?;
            if !self.pass_aside(pair, trace) {
                return Some(());
            }
        }
        None
    }

    fn rest(&self, net: &mut Net) -> Option<()> {
        let mut steps = 0;
        loop {
            let before = steps;
            for node in net.node_ids() {
                while steps <= MOST_STEPS && self.step(net, node) {
                    steps += 1;
                }
            }
            self.evaluator.budget.spend(net.size() + steps - before);
            if steps == before || steps > MOST_STEPS {
                return (steps == before).then_some(());
            }
        }
    }

    fn step(&self, net: &mut Net, node: NodeId) -> bool {
        match net.awaited(node, &self.evaluator.program.core) {
            Some(end) if net.peer(end).is_none() => {
                net.abandon(node, net.joint(end).far);
                true
            }
            Some(end) if net.arrived(end).is_none() => false,
            _ => {
                net.term(node).is_some_and(|term| !self.entries.held.contains(&term))
                    && self.evaluator.step_aside(net, node)
            }
        }
    }

    /// Takes one message that both sides send on another port than the focus, if there is one.
    fn pass_aside(&mut self, pair: &mut Pair, trace: &mut Trace) -> bool {
        let ports: Vec<PortId> =
            pair.ports.iter().map(|port| port.id).filter(|&id| id != pair.focus).collect();
        let deadline = self.evaluator.budget.after(STEPS_TO_ANSWER);
        for (port, side) in ports.into_iter().flat_map(|port| Side::BOTH.map(|side| (port, side))) {
            let Some(label) = pair.output(side, port) else { continue };
            if !pair.reaches(side.other(), port)
                || pair.next(&mut self.evaluator, side.other(), port, deadline)
                    == Next::Speaks(label)
            {
                let payload = pair.pass(self.evaluator.program, port, label);
                pair.write(Move::Output(port));
                trace.inherit(port, payload);
                return true;
            }
        }
        false
    }

    /// Whether every process is at the start of a call or a loop, so that the pair reads as a law.
    pub fn is_between_calls(&self, pair: &Pair) -> bool {
        let terms =
            pair.nets.iter().flat_map(|net| net.node_ids().filter_map(|node| net.term(node)));
        { terms }.all(|term| {
            self.entries.all.contains(&term)
                || self.evaluator.program.core.term(term) == Term::Assumed
        })
    }
}
