//! Two laws that make a relation finite where the configurations are not.
//!
//! A process that is congruent to a forwarder can be replaced with one, so copycats do not pile
//! up. And two recursive processes are congruent if their bodies are, given that the recursive
//! calls are: each message comes after finitely many calls, so induction on that number holds.

use rustc_hash::FxHashSet;

use super::game::{Finding, Game};
use super::pair::{Next, Pair, SIDES};
use crate::process::core::DefinitionId;
use crate::process::demand::Evaluator;
use crate::process::demand::code::Pc;
use crate::process::program::{Kind, Program};

/// How many calls are unfolded in search of two with one interface.
const MOST_UNFOLDINGS: usize = 8;

/// Tells the evaluator of each process among `reached` that is congruent to a forwarder, giving
/// each `allowance` steps. Gives their names.
pub fn find_forwarders(
    evaluator: &mut Evaluator,
    reached: &[DefinitionId],
    allowance: u64,
    deadline: u64,
) -> Vec<String> {
    let (program, mut names) = (evaluator.program, Vec::new());
    for definition in reached.iter().rev().map(|&index| &program.definitions[index]) {
        let has_shape = matches!(program.interface(&definition.signature)[..], [provided, used] if provided == used);
        if !has_shape || matches!(definition.kind, Kind::Assume) || evaluator.is_past(deadline) {
            continue;
        }
        let mut positions = Vec::new();
        let mut pair = Pair::start([definition; 2], &mut positions);
        let process = pair.nets[1].owner(pair.nets[1].peer(pair.ports[0].ends[1]));
        pair.nets[1].forward(process, 1);
        let deadline = evaluator.spent.saturating_add(allowance);
        if let Finding::Exhausted = Game::new(pair, positions, true).search(evaluator, deadline) {
            evaluator.forwarders.insert(definition.entry());
            names.push(definition.name.clone());
        }
    }
    names
}

/// The first instructions of those definitions among `reached` that lead to recursion.
pub fn recursive(program: &Program, reached: &[DefinitionId]) -> FxHashSet<Pc> {
    let callers = program.callers();
    let mut calls: Vec<usize> =
        DefinitionId::range(callers.len()).map(|index| program.callees(index).count()).collect();
    let mut finite: Vec<_> =
        DefinitionId::range(calls.len()).filter(|&index| calls[index] == 0).collect();
    while let Some(callee) = finite.pop() {
        for &caller in &callers[callee] {
            calls[caller] -= 1;
            finite.extend((calls[caller] == 0).then_some(caller));
        }
    }
    reached
        .iter()
        .filter(|&&index| calls[index] > 0)
        .map(|&index| program.definitions[index].entry())
        .collect()
}

/// What each side does next, where evaluation stops at recursive calls: they stay stopped only
/// if both have come to calls with one interface, or the other side needs input first.
pub fn next_or_calls(
    evaluator: &mut Evaluator,
    pair: &mut Pair,
    focus: u32,
    hypotheses: &[[Pc; 2]],
    deadline: u64,
) -> [Next; 2] {
    let program = evaluator.program;
    for _ in 0..MOST_UNFOLDINGS {
        let next = SIDES.map(|side| pair.next(evaluator, side, focus, deadline));
        match pair.calls(program, next) {
            [None, None] => return next,
            [Some((_, left)), Some((_, right))]
                if program.interface_at(left) == program.interface_at(right) =>
            {
                return next;
            }
            [Some(left), Some(right)] => {
                let is_known =
                    |side: usize, entry| hypotheses.iter().any(|pair| pair[side] == entry);
                let known = [is_known(0, left.1), is_known(1, right.1)];
                for (side, (process, _)) in [left, right].into_iter().enumerate() {
                    if !known[side] || known[1 - side] {
                        pair.nets[side].step(process, evaluator.code);
                    }
                }
            }
            _ if next.iter().any(|next| matches!(next, Next::Wants(_) | Next::Ahead(_))) => {
                return next;
            }
            _ => break,
        }
    }
    evaluator
        .without_stops(|evaluator| SIDES.map(|side| pair.next(evaluator, side, focus, deadline)))
}
