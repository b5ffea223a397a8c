//! What the search does is written down as it goes, as the scripts of a proof for the kernel.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Net;
use crate::process::kernel::proof::{Move, Proof, ScriptId, Side, Theorem, Work};

/// Every script that has been begun, whether or not it will be part of a proof.
#[derive(Default)]
pub struct Scripts {
    all: Vec<Vec<Move>>,
    moves: usize,
}

/// A script that is being written. Each net keeps its own latest work until it is collected.
#[derive(Clone)]
pub struct Journal {
    pub script: ScriptId,
    pub moves: Vec<Move>,
}

impl Journal {
    pub fn collect(&mut self, side: Side, net: &mut Net) {
        self.moves.extend(net.log.drain(..).map([Move::Left, Move::Right][side]));
    }
}

impl Scripts {
    pub fn begin(&mut self) -> Journal {
        self.all.push(Vec::new());
        Journal { script: ScriptId::at(self.all.len() - 1), moves: Vec::new() }
    }

    /// Ends a script, with `last` unless its goal is evident.
    pub fn end(&mut self, journal: &mut Journal, last: Option<Move>) {
        let mut moves = std::mem::take(&mut journal.moves);
        moves.extend(last);
        moves.shrink_to_fit();
        self.moves += moves.len();
        self.moves -= std::mem::replace(&mut self.all[journal.script], moves).len();
    }

    pub fn write(&mut self, moves: Vec<Move>) -> ScriptId {
        let mut journal = Journal { moves, ..self.begin() };
        self.end(&mut journal, None);
        journal.script
    }

    /// Ends a script by making its goal a claim, and goes on with the claim's script.
    pub fn claim(&mut self, journal: &mut Journal) {
        let claim = self.begin();
        self.end(journal, Some(Move::Claim(claim.script)));
        *journal = claim;
    }

    pub fn count(&self) -> usize {
        self.all.len()
    }

    /// Forgets the scripts that were begun after there were `count`.
    pub fn truncate(&mut self, count: usize) {
        self.moves -= self.all.drain(count..).map(|moves| moves.len()).sum::<usize>();
    }

    pub fn bytes(&self) -> usize {
        2 * size_of_val(&self.all[..]) + self.moves * size_of::<Move>()
    }

    /// One side's part of the moves from `root` to the end of `last`, as moves on the left.
    pub fn way(&self, root: ScriptId, last: ScriptId, side: Side) -> Vec<Move> {
        let (mut parents, mut pending) = (FxHashMap::default(), vec![root]);
        while let Some(script) = pending.pop() {
            let next = match self.all[script].last() {
                Some(Move::Each(scripts)) => &scripts[..],
                Some(Move::Claim(script)) => std::slice::from_ref(script),
                _ => &[],
            };
            parents.extend(next.iter().map(|&child| (child, script)));
            pending.extend(next);
        }
        let way: Vec<_> = std::iter::successors(Some(last), |s| parents.get(s).copied()).collect();
        let own = |step: &Move| match (step, side) {
            (Move::Left(work), Side::Left) | (Move::Right(work), Side::Right) => {
                Some(Move::Left(*work))
            }
            (Move::Output(port), _) => Some(Move::Output(*port)),
            _ => None,
        };
        way.into_iter().rev().flat_map(|script| &self.all[script]).filter_map(own).collect()
    }

    /// The scripts that `theorems` need, numbered anew. A claim that nothing cites is not made.
    pub fn proof(&self, mut theorems: Vec<Theorem>) -> Proof {
        let roots = theorems.iter().flat_map(|theorem| theorem.scripts.iter().copied());
        let (mut pending, mut cited) = (Vec::from_iter(roots), FxHashSet::default());
        while let Some(script) = pending.pop() {
            for step in &self.all[script] {
                visit(&mut step.clone(), &mut |&mut script, is_cited| match is_cited {
                    true => drop(cited.insert(script)),
                    false => pending.push(script),
                });
            }
        }
        let (mut numbers, mut order) = (FxHashMap::default(), Vec::new());
        let mut renumber = |script: &mut ScriptId, order: &mut Vec<ScriptId>| {
            *script = *numbers.entry(*script).or_insert_with(|| {
                order.push(*script);
                ScriptId::at(order.len() - 1)
            });
        };
        theorems.iter_mut().flat_map(|t| &mut t.scripts).for_each(|s| renumber(s, &mut order));
        let mut scripts = Vec::new();
        while let Some(&script) = order.get(scripts.len()) {
            let mut moves = self.all[script].clone();
            while let Some(&Move::Claim(next)) = moves.last()
                && !cited.contains(&next)
            {
                moves.pop();
                moves.extend_from_slice(&self.all[next]);
            }
            moves.iter_mut().for_each(|step| visit(step, &mut |s, _| renumber(s, &mut order)));
            scripts.push(moves);
        }
        Proof { theorems, scripts }
    }
}

/// Each script that a move names, and whether it only cites it.
fn visit(step: &mut Move, each: &mut dyn FnMut(&mut ScriptId, bool)) {
    let set: &mut [ScriptId] = match step {
        Move::Left(work) | Move::Right(work) => match work {
            Work::Silence(_, _, script) => script.as_mut_slice(),
            _ => &mut [],
        },
        Move::Burden(_, scripts) => {
            return scripts.iter_mut().flatten().for_each(|s| each(s, false));
        }
        Move::Cases(_, scripts) | Move::Each(scripts) => scripts,
        Move::Also(script) | Move::Claim(script) => std::slice::from_mut(script),
        Move::Through { claim, script, .. } => {
            each(claim, true);
            std::slice::from_mut(script)
        }
        Move::Link(claim, _) => return each(claim, true),
        Move::Output(_)
        | Move::Cut(_)
        | Move::CutAlong(..)
        | Move::Widen
        | Move::Focus(_)
        | Move::Descend(_)
        | Move::Same
        | Move::Speechless => &mut [],
    };
    set.iter_mut().for_each(|script| each(script, false));
}
