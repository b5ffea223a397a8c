//! The instantiations that a search has met, each with a number, and what each does to a multiset.

use rustc_hash::FxHashMap;

use super::equivalence::Match;
use super::matching::{Multiset, bind};
use super::visiting::{Contents, Visitor};
use crate::execution::{Handle, Limit};
use crate::rewriting::limits::MAX_FACTS;
use crate::rewriting::program::{Fate, Rule};
use crate::rewriting::store::Id;

/// Equivalent matches have the same premises, so the same one stands for them in every multiset.
pub type MoveId = u32;

/// A number of copies that stands for any number, and never falls.
pub const ENDLESS: u32 = u32::MAX;

#[derive(Default)]
pub struct Moves {
    ids: FxHashMap<Match, MoveId>,
    /// Each with its effect, once that is known and does not depend on which names are free.
    all: Vec<(Match, Option<Box<[Change]>>)>,
    changes: usize,
}

#[derive(Clone, Copy)]
struct Change {
    fact: Id,
    by: i32,
    is_persistent: bool,
}

impl Moves {
    pub fn footprint(&self) -> usize {
        self.ids.capacity() * size_of::<(Match, MoveId)>()
            + self.all.len() * (size_of::<(Match, Box<[Change]>)>() + 16)
            + self.changes * size_of::<Change>()
    }
}

impl Visitor {
    pub fn move_of(&mut self, handle: Handle) -> MoveId {
        let known = self.moves.ids.get(self.rewriter.owed.get(handle)).copied();
        known.unwrap_or_else(|| self.add_move(self.rewriter.owed.get(handle).clone()))
    }

    pub(super) fn add_move(&mut self, found: Match) -> MoveId {
        let Moves { ids, all, changes } = &mut self.moves;
        *ids.entry(found).or_insert_with_key(|found| {
            *changes += found.premises.len() / 2;
            all.push((found.clone(), None));
            all.len() as MoveId - 1
        })
    }

    pub fn move_count(&self) -> usize {
        self.moves.all.len()
    }

    /// Its rule's place, and its premises.
    pub fn parts(&self, id: MoveId) -> (usize, &[Id]) {
        let found = &self.moves.all[id as usize].0;
        (found.rule as usize, &found.premises)
    }

    pub fn rule_of(&self, id: MoveId) -> &Rule {
        &self.program().rules[self.parts(id).0]
    }

    /// Writes into `next` what an applicable move leaves of `contents`, which holds no other
    /// names than the multiset being visited. Fails where a run would stop.
    pub fn apply(
        &mut self,
        id: MoveId,
        contents: &[(Id, u32)],
        next: &mut Contents,
    ) -> Result<(), Limit> {
        let made;
        let changes = match &self.moves.all[id as usize].1 {
            Some(changes) => changes,
            None => {
                made = self.changes(id)?;
                if self.rule_of(id).fresh.is_empty() {
                    self.moves.changes += made.len();
                    self.moves.all[id as usize].1 = Some(made.clone());
                }
                &made
            }
        };
        self.work += (changes.len() + contents.len() / 2) as u64;
        next.clear();
        let mut rest = contents;
        for &Change { fact, by, is_persistent } in changes {
            let (before, after) = rest.split_at(rest.iter().take_while(|it| it.0 < fact).count());
            next.extend_from_slice(before);
            let had = after.first().filter(|it| it.0 == fact).map_or(0, |it| it.1);
            rest = &after[usize::from(had > 0)..];
            let copies = match had {
                _ if is_persistent => 1,
                ENDLESS => ENDLESS,
                _ if had.saturating_add_signed(by) as usize > MAX_FACTS => {
                    return Err(self.rewriter.too_many_facts(Some(self.parts(id).0 as u32)));
                }
                _ => had.saturating_add_signed(by),
            };
            next.extend((copies > 0).then_some((fact, copies)));
        }
        next.extend_from_slice(rest);
        Ok(())
    }

    /// In order of fact.
    fn changes(&mut self, id: MoveId) -> Result<Box<[Change]>, Limit> {
        let (program, found) =
            (self.rewriter.program.clone(), self.moves.all[id as usize].0.clone());
        let rule = &program.rules[found.rule as usize];
        self.rewriter.multiset.fault(&program, &found, 0).map_or(Ok(()), Err)?;
        let fresh: Vec<Id> = (0..rule.fresh.len()).map(|at| self.unused_name(at)).collect();
        let Multiset { terms, facts, registers, .. } = &mut self.rewriter.multiset;
        bind(rule, &found.premises, facts, terms, registers);
        rule.right.build(registers, terms, |_, place| fresh[place as usize]);
        let made = rule.right.conclusions.iter().filter(|it| !it.is_kept).map(|it| Change {
            fact: facts.make(it.predicate, it.args(registers), terms),
            by: 1,
            is_persistent: program.predicates[it.predicate as usize].persistent,
        });
        let mut changes: Vec<Change> = made.collect();
        changes.iter().for_each(|change| self.keep(change.fact));
        let taken =
            rule.premises.iter().zip(&found.premises).filter(|it| it.0.fate == Fate::Consumed);
        changes.extend(taken.map(|(_, &fact)| Change { fact, by: -1, is_persistent: false }));
        self.work += self.weight
            * (rule.right.base as usize + rule.right.terms.len() + changes.len()) as u64;
        changes.sort_by_key(|change| change.fact);
        let net = |same: &[Change]| Change { by: same.iter().map(|it| it.by).sum(), ..same[0] };
        Ok(changes.chunk_by(|a, b| a.fact == b.fact).map(net).collect())
    }
}
