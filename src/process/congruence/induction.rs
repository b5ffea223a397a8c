//! Induction on calls: two recursive processes are alike if their bodies are, given that the
//! recursive calls are. Evaluation stops at such calls, and a pair of them is cut out.

use rustc_hash::FxHashSet;

use super::next::Next;
use super::pair::Pair;
use crate::process::core::DefinitionId;
use crate::process::demand::{Deadline, Evaluator};
use crate::process::kernel::proof::Side;
use crate::process::program::Program;

/// How many calls are unfolded in search of two with one interface.
const MOST_UNFOLDINGS: usize = 8;

/// The pairs of processes that are proved alike together.
pub type Hypotheses = Vec<[DefinitionId; 2]>;

/// Those definitions among `reached` that lead to recursion.
pub fn recursive(program: &Program, reached: &[DefinitionId]) -> FxHashSet<DefinitionId> {
    let callers = program.callers();
    let all = || DefinitionId::range(callers.len());
    let mut calls: Vec<usize> = all().map(|id| program.callees(id).count()).collect();
    let mut finite: Vec<DefinitionId> = all().filter(|&id| calls[id] == 0).collect();
    while let Some(callee) = finite.pop() {
        for &caller in &callers[callee] {
            calls[caller] -= 1;
            finite.extend((calls[caller] == 0).then_some(caller));
        }
    }
    reached.iter().copied().filter(|&id| calls[id] > 0).collect()
}

/// What each side does next, where evaluation stops at recursive calls: they stay stopped only
/// if both have come to calls with one interface, or the other side needs input first.
pub fn next_or_calls(
    evaluator: &mut Evaluator,
    pair: &mut Pair,
    hypotheses: &Hypotheses,
    deadline: Deadline,
) -> [Next; 2] {
    let program = evaluator.program;
    let interface =
        |callee: DefinitionId| program.interface(&program.definitions[callee].signature);
    for _ in 0..MOST_UNFOLDINGS {
        let next = pair.next_on_focus(evaluator, deadline);
        match pair.calls(program, next) {
            [None, None] => return next,
            [Some((_, left)), Some((_, right))] if interface(left) == interface(right) => {
                return next;
            }
            [Some((_, left)), Some((_, right))] => {
                let is_known =
                    |side: Side| hypotheses.iter().any(|pair| pair[side] == [left, right][side]);
                for side in
                    Side::BOTH.into_iter().filter(|&side| !is_known(side) || is_known(side.other()))
                {
                    evaluator.unfold_call(&mut pair.nets[side], pair.focus);
                }
            }
            _ if next.iter().any(|next| matches!(next, Next::Wants(_) | Next::Ahead(_))) => {
                return next;
            }
            _ => break,
        }
    }
    evaluator.without_stops(|evaluator| pair.next_on_focus(evaluator, deadline))
}
