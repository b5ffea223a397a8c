//! What both sides have in common need not be understood.
//!
//! A process that stands on both sides can be cut out, with ports in the place of its channels.
//! If the rest agrees on every port, the two agree whatever that process does. The converse fails,
//! so a difference found after this shows nothing.

use rustc_hash::FxHashSet;

use super::next::Next;
use super::pair::Pair;
use crate::process::core::{DefinitionId, Term, TermId};
use crate::process::demand::{Evaluator, Fault, Net, NodeId};
use crate::process::kernel::proof::{PortId, Side};

const MOST_ROUNDS: usize = 48;
const MOST_NODES: usize = 2000;

/// A port that a goal is about.
#[derive(Clone, Copy, PartialEq)]
pub enum Watched {
    /// One of the two configurations' own, or one where a part was cut out of them.
    Outer(PortId),
    /// Of the two parts that were cut out.
    Inner { port: PortId, is_same: bool },
}

/// Takes the steps that only rearrange, on each side where there is an end to them.
pub fn unfold_structure(evaluator: &Evaluator, pair: &mut Pair) {
    for net in &mut pair.nets {
        let mut unfolded = net.clone();
        if rearrange(evaluator, &mut unfolded, &mut |_| false) {
            *net = unfolded;
        }
    }
}

/// Takes cuts, forwards, calls and unfoldings in each process until it `stops`. Says whether
/// there was an end to them.
fn rearrange(evaluator: &Evaluator, net: &mut Net, stops: &mut dyn FnMut(TermId) -> bool) -> bool {
    for _ in 0..MOST_ROUNDS {
        let mut has_stepped = false;
        for node in net.node_ids().take(MOST_NODES) {
            while let Some(term) =
                net.term(node).filter(|&term| net.size() < MOST_NODES && !stops(term))
            {
                let is_jump = match evaluator.program.core.term(term) {
                    Term::Cut { .. } | Term::Forward { .. } => false,
                    Term::Jump { body, .. } if evaluator.class(body) != evaluator.class(term) => {
                        true
                    }
                    _ => break,
                };
                evaluator.budget.spend(1);
                has_stepped |= evaluator.step_aside(net, node);
                if is_jump {
                    break;
                }
            }
        }
        if !has_stepped || !evaluator.budget.draw(net.size() as u64) {
            return !has_stepped;
        }
    }
    false
}

/// Cuts out the `assume`d process that a side waits for.
pub fn assumed(
    evaluator: &mut Evaluator,
    pair: &mut Pair,
    next: [Next; 2],
) -> Option<Vec<Watched>> {
    let awaited =
        next.map(|next| if let Next::Assumed(process) = next { Some(process) } else { None });
    let (side, process) = Side::BOTH.into_iter().find_map(|side| Some((side, awaited[side]?)))?;
    let body = pair.nets[side]
        .term(process)
        .filter(|&term| evaluator.program.core.term(term) == Term::Assumed)?;
    let (mut processes, other) = ([process; 2], side.other());
    processes[other] = match awaited[other] {
        Some(node) if pair.nets[other].term(node) == Some(body) => node,
        _ => {
            evaluator.without_stops(|evaluator| unfold_structure(evaluator, pair));
            pair.nets[other].node_ids().find(|&node| pair.nets[other].term(node) == Some(body))?
        }
    };
    cut_out(evaluator, pair, processes)
}

/// Cuts out the two calls that the focus waits for, once they are unfolded.
pub fn calls(
    evaluator: &mut Evaluator,
    pair: &mut Pair,
    processes: [NodeId; 2],
) -> Option<Vec<Watched>> {
    if !Fault::InductionWithoutStep.is_planted() {
        pair.nets.iter_mut().for_each(|net| evaluator.unfold_call(net, pair.focus));
    }
    cut_out(evaluator, pair, processes)
}

/// Cuts out the outermost processes that both sides call from the start, or only those without
/// arguments. Gives them, and the new ports.
pub fn common_calls(
    evaluator: &Evaluator,
    pair: &mut Pair,
    only_closed: bool,
) -> (Vec<DefinitionId>, Vec<Watched>) {
    let program = evaluator.program;
    // What identifies the definition whose body this is, if it is one's.
    let identity = |term: TermId| {
        let definition = &program.definitions[program.owner(term)];
        let is_wanted =
            definition.body() == term && (!only_closed || definition.signature.0.len() == 1);
        is_wanted.then(|| (evaluator.class(term), program.interface(&definition.signature)))
    };
    let [left, right] = pair.nets.each_ref().map(|net| {
        let mut entered = FxHashSet::default();
        rearrange(evaluator, &mut net.clone(), &mut |term| {
            entered.extend(identity(term));
            false
        });
        entered
    });
    let common = |term| identity(term).filter(|id| left.contains(id) && right.contains(id));
    let [lefts, mut rights] = pair.nets.each_mut().map(|net| {
        rearrange(evaluator, net, &mut |term| common(term).is_some());
        let call = |node| net.term(node).and_then(|term| Some((node, term, common(term)?)));
        net.node_ids().filter_map(call).collect::<Vec<_>>()
    });
    let (mut shared, mut watched) = (Vec::new(), Vec::new());
    for (left, body, identity) in lefts {
        let Some(at) = rights.iter().position(|(_, _, other)| *other == identity) else { continue };
        watched.extend(cut_out(evaluator, pair, [left, rights.remove(at).0]).unwrap_or_default());
        shared.extend(Some(program.owner(body)).filter(|id| !shared.contains(id)));
    }
    (shared, watched)
}

/// Parts a process on each side from all the rest. The two are at the start of definitions with
/// one interface.
fn cut_out(evaluator: &Evaluator, pair: &mut Pair, processes: [NodeId; 2]) -> Option<Vec<Watched>> {
    let bodies = [pair.nets[0].term(processes[0])?, pair.nets[1].term(processes[1])?];
    let is_same = evaluator.class(bodies[0]) == evaluator.class(bodies[1]);
    let (program, mut watched) = (evaluator.program, Vec::new());
    for (slot, channel) in
        program.definitions[program.owner(bodies[0])].signature.0.iter().enumerate()
    {
        let ends = [pair.nets[0].held(processes[0], slot)?, pair.nets[1].held(processes[1], slot)?];
        let [inner, outer] = pair.cut(ends, channel.name)?;
        watched.extend([Watched::Inner { port: inner, is_same }, Watched::Outer(outer)]);
    }
    Some(watched)
}
