//! The debts that wait for one fact, such as a lock, which comes and goes.
//!
//! When the fact is back, its older partners need not be matched again: their debts are still
//! set aside, and are revived one at a time.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{CROWD, Crowds, MOST_CROWDS};
use crate::execution::{Agenda, Debt, Handle};
use crate::rewriting::Rewriter;
use crate::rewriting::engine::equivalence::Match;
use crate::rewriting::engine::matching::{Multiset, Overflow};
use crate::rewriting::engine::owed::Owed;
use crate::rewriting::program::{Pairing, Program};
use crate::rewriting::store::{Id, NONE};

#[derive(Clone)]
pub struct Queue {
    rule: u32,
    /// Which premise the fact is. The queue has a claim on it.
    premise: usize,
    fact: Id,
    /// A partner that arrived before this has its debt in `held`, is in `loose`, or fails a guard.
    matched_at: u64,
    /// Some may since have been revived or paid.
    held: BinaryHeap<Reverse<Debt>>,
    loose: Vec<Id>,
    front: Option<Handle>,
    /// The fact has come back in this step.
    is_back: bool,
}

impl Crowds {
    pub fn has_queue(&self, rule: u32) -> bool {
        self.queues.iter().any(|queue| queue.rule == rule)
    }
}

impl Queue {
    fn partner(&self, found: &Match) -> Option<Id> {
        (found.rule == self.rule && found.premises[self.premise] == self.fact)
            .then(|| found.premises[1 - self.premise])
    }

    fn loosen(&mut self, partner: Id) {
        if self.loose.len() == self.loose.capacity() {
            self.loose.sort();
            self.loose.dedup();
            self.loose.reserve(self.loose.len());
        }
        self.loose.push(partner);
    }

    pub fn after(&mut self, handle: Handle, paid: &Match) {
        self.front.take_if(|front| *front == handle);
        self.partner(paid).into_iter().for_each(|partner| self.loosen(partner));
    }

    /// Hears of a match that is being owed, and says whether it sees to reviving that debt.
    pub fn hold(&mut self, handle: Handle, found: &Match, agenda: &Agenda) -> bool {
        let Some(partner) = self.partner(found).filter(|_| self.is_back) else { return false };
        let aside = agenda.set_aside(handle);
        match aside {
            Some(debt) => self.held.push(Reverse(debt)),
            None => self.loosen(partner),
        }
        aside.is_some()
    }

    /// Ends a step, and says whether there is still a crowd.
    pub fn advance(
        &mut self,
        program: &Program,
        multiset: &mut Multiset,
        owed: &Owed,
        agenda: &mut Agenda,
    ) -> bool {
        let is_back = std::mem::take(&mut self.is_back);
        self.front.take_if(|front| is_back || !multiset.admits(program, owed.get(*front)));
        while self.front.is_none() && multiset.facts[self.fact].copies > 0 {
            let Some(Reverse(debt)) = self.held.pop() else { break };
            // One whose partner has gone is found again if that comes back.
            if owed.is_owed(debt.handle) && multiset.admits(program, owed.get(debt.handle)) {
                self.partner(owed.get(debt.handle))
                    .into_iter()
                    .for_each(|partner| self.loosen(partner));
                if agenda.set_aside(debt.handle) == Some(debt) {
                    agenda.revive(debt.handle);
                    self.front = Some(debt.handle);
                }
            }
        }
        if self.held.is_empty() {
            multiset.facts.release(self.fact, &mut multiset.terms);
        }
        !self.held.is_empty()
    }

    pub fn footprint(&self) -> usize {
        self.held.len() * size_of::<Debt>() + size_of_val(&self.loose[..])
    }
}

impl Rewriter {
    /// Proposes what its queues need of a fact that has come back, and gives their rules.
    pub(super) fn rejoin_queues(&mut self, fact: Id) -> Result<Vec<u32>, Overflow> {
        let Rewriter { program, multiset, owed, crowds, .. } = self;
        let mut rules = Vec::new();
        for Pairing { rule, premise, probe } in
            &program.predicates[multiset.facts.get(fact).0 as usize].pairings
        {
            let (rule, premise) = (*rule, *premise as usize);
            let mut at = crowds.queues.iter().position(|it| (it.rule, it.fact) == (rule, fact));
            let may_start = multiset.facts[fact].claims >= CROWD
                && crowds.is_allowed
                && crowds.queues.len() < MOST_CROWDS;
            if (at.is_none() && !may_start)
                || crowds.has_product(rule)
                || !multiset.is_premise(program, rule, premise, fact)
            {
                continue;
            }
            let at = *at.get_or_insert_with(|| {
                multiset.facts[fact].claims += 1;
                let (held, loose) = Default::default();
                crowds.queues.push(Queue {
                    rule,
                    premise,
                    fact,
                    matched_at: 0,
                    held,
                    loose,
                    front: None,
                    is_back: false,
                });
                crowds.queues.len() - 1
            });
            let queue = &mut crowds.queues[at];
            let mut partners = std::mem::take(&mut queue.loose);
            let facts = &multiset.facts;
            partners.retain(|&it| facts[it].copies > 0 && facts[it].arrival < queue.matched_at);
            // An index has the facts of one key youngest first.
            let (mut cursor, key) = multiset.open(probe);
            while cursor != NONE {
                let entry = multiset.indexes.entry(cursor);
                if entry.key == key && facts[entry.fact].arrival < queue.matched_at {
                    break;
                }
                partners.extend((entry.key == key).then_some(entry.fact));
                cursor = entry.next;
            }
            partners.sort();
            partners.dedup();
            (queue.matched_at, queue.is_back) = (facts[fact].arrival, true);
            let other = &program.rules[rule as usize].premises[1 - premise];
            for partner in partners {
                if multiset.agrees(other, probe, partner) {
                    multiset.trail[..2].copy_from_slice(&[fact, partner]);
                    multiset.check(program, rule, &[premise as u32, 1 - premise as u32], owed)?;
                }
            }
            rules.push(rule);
        }
        Ok(rules)
    }
}
