//! Brings the multiset of a run into a search of the same program.

use rustc_hash::FxHashMap;

use super::equivalence::Match;
use super::matching::Multiset;
use super::visiting::{Contents, Visitor, fixed_predicates};
use super::{MoveId, Rewriter};
use crate::execution::Handle;
use crate::rewriting::store::{ATOM, Draft, INTEGER, Id, Make, NONE, whole};

impl Visitor {
    /// The multiset of a run of the same program, and some of its instantiations.
    pub fn adopt(&mut self, run: &Rewriter, handles: &[Handle]) -> (Contents, Vec<MoveId>) {
        let (mut copied, mut names) = (FxHashMap::from_iter([(NONE, NONE)]), 0);
        let mut copy = |this: &mut Self, fact: Id| {
            let (predicate, args) = run.multiset.facts.get(fact);
            let mut stack = vec![args[1], args[0]];
            while let Some(term) = stack.pop() {
                let copy = match run.multiset.terms.get(term) {
                    _ if copied.contains_key(&term) => continue,
                    (INTEGER, halves) => this.rewriter.multiset.terms.integer(whole(halves)),
                    (ATOM.., _) if Draft::new(&run.multiset.terms).place(term).is_some() => {
                        names += 1;
                        this.name(names)
                    }
                    // Compiling gives a program's constants the same numbers each time.
                    (ATOM.., _) => term,
                    (symbol, [a, b]) => match (copied.get(&a), copied.get(&b)) {
                        (Some(&a), Some(&b)) => this.rewriter.multiset.terms.make(symbol, [a, b]),
                        _ => {
                            stack.extend([term, b, a]);
                            continue;
                        }
                    },
                };
                copied.insert(term, copy);
            }
            let Multiset { terms, facts, .. } = &mut this.rewriter.multiset;
            let fact = facts.make(predicate, args.map(|arg| copied[&arg]), terms);
            this.keep(fact);
            fact
        };
        let mut contents: Contents =
            run.multiset.facts.present().map(|fact| (copy(self, fact), run.copies(fact))).collect();
        let (is_fixed, _) = fixed_predicates(self.program());
        contents.retain(|&(fact, _)| !is_fixed[self.predicate(fact) as usize]);
        contents.sort();
        let moves = handles.iter().map(|&handle| {
            let Match { rule, premises } = run.owed.get(handle);
            let premises = premises.iter().map(|&fact| copy(self, fact)).collect();
            self.add_move(Match { rule: *rule, premises })
        });
        (contents, moves.collect())
    }
}
