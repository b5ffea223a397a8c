//! Under the fair scheduler, keeps a step cheap when one fact is in very many debts.
//!
//! That scheduler only ever wants the oldest debt that applies. So of a crowd of debts, the agenda
//! is shown the first that applies, its *front*, and the next when that is paid or disabled. The
//! run and its tickets are the same. It is done for rules with two premises, in two ways: a
//! `product` does not list its debts, and a `queue` does not find them again.

mod product;
mod queue;
mod sheets;

use product::Product;
use queue::Queue;

use super::Rewriter;
use super::equivalence::Match;
use super::matching::{Multiset, Overflow, unpack};
use crate::execution::{Agenda, Handle};
use crate::rewriting::program::{FIRST_BASE, Join, Program};
use crate::rewriting::store::Id;

/// Fewer debts than this are no crowd.
pub const CROWD: u32 = 16;
/// Every step looks at each product and queue.
const MOST_CROWDS: usize = 16;

#[derive(Clone, Default)]
pub struct Crowds {
    pub is_allowed: bool,
    /// The scheduler draws from all debts, so each must be listed.
    pub is_unfair: bool,
    /// There is a product or a queue.
    pub is_any: bool,
    /// In order of rule.
    products: Vec<Product>,
    queues: Vec<Queue>,
}

impl Crowds {
    pub fn footprint(&self) -> usize {
        let products = self.products.iter().map(Product::footprint);
        products.chain(self.queues.iter().map(Queue::footprint)).sum()
    }
}

impl Rewriter {
    /// The whole of a step while there are crowds.
    #[inline(never)]
    pub(super) fn fire_in_crowd(
        &mut self,
        handle: Handle,
        agenda: &mut Agenda,
    ) -> Result<(), Overflow> {
        let paid = self.owed.get(handle).clone();
        self.rewrite(handle, agenda.now());
        let facts = &self.multiset.facts;
        self.crowds.products.iter_mut().for_each(|product| product.after(handle, &paid, facts));
        self.crowds.queues.iter_mut().for_each(|queue| queue.after(handle, &paid));
        self.match_in_crowd(agenda)
    }

    #[inline(never)]
    pub(super) fn match_in_crowd(&mut self, agenda: &mut Agenda) -> Result<(), Overflow> {
        self.multiset.work = 0;
        for at in 0..self.grown.len() {
            let (fact, before) = self.grown[at];
            if self.multiset.facts[fact].copies <= before {
                continue;
            }
            let queued = if before == 0 { self.rejoin_queues(fact)? } else { Vec::new() };
            let Rewriter { program, multiset, owed, crowds, .. } = self;
            let is_ordinary = |join: &Join| {
                before < join.most_wanted
                    && !queued.contains(&join.rule)
                    && !crowds.has_product(join.rule)
            };
            multiset.watch(program, fact, before == 0, is_ordinary, owed)?;
        }
        self.settle_in_crowd(agenda)
    }

    /// Owes what has been proposed, and what the products get from the step's new facts.
    #[inline(never)]
    pub(super) fn settle_in_crowd(&mut self, agenda: &mut Agenda) -> Result<(), Overflow> {
        let arrived: Vec<Id> = self.grown.iter().filter(|it| it.1 == 0).map(|it| it.0).collect();
        if self.crowds.is_allowed {
            self.start_products(&arrived);
        }
        let Rewriter { program, multiset, owed, crowds, .. } = self;
        for product in &mut crowds.products {
            product.receive(program, multiset, owed, &arrived)?;
        }
        self.settle_with_products(agenda, false)
    }

    pub(super) fn settle_with_products(
        &mut self,
        agenda: &mut Agenda,
        is_whole: bool,
    ) -> Result<(), Overflow> {
        let Rewriter { program, multiset, owed, crowds, .. } = self;
        let Crowds { products, queues, .. } = crowds;
        // Tickets go by rule, so a product takes its own before those of any later rule.
        owed.settle(program, multiset, is_whole, |handle, found, is_new| {
            products.iter_mut().filter(|it| it.rule < found.rule).for_each(|it| it.reserve(agenda));
            let holders = queues.iter_mut().map(|queue| queue.hold(handle, found, agenda));
            let is_held = holders.filter(|&holds| holds).count() > 0;
            match is_new {
                true => agenda.owe(handle),
                false if is_held => {}
                false => agenda.revive(handle),
            }
        })?;
        products.iter_mut().for_each(|product| product.reserve(agenda));
        products.retain_mut(|product| product.advance(program, multiset, owed, agenda));
        queues.retain_mut(|queue| queue.advance(program, multiset, owed, agenda));
        crowds.is_any = !(crowds.products.is_empty() && crowds.queues.is_empty());
        self.is_contested |= crowds.is_any;
        Ok(())
    }
}

impl Multiset {
    /// Whether `fact` can be premise `at` of a rule. If so, the first registers hold it.
    fn is_premise(&mut self, program: &Program, rule: u32, at: usize, fact: Id) -> bool {
        let (premise, (predicate, args)) =
            (&program.rules[rule as usize].premises[at], self.facts.get(fact));
        premise.predicate == predicate
            && unpack(&premise.tests, args, &self.terms, &mut self.registers, FIRST_BASE)
    }

    fn admits(&self, program: &Program, found: &Match) -> bool {
        self.applies(&program.rules[found.rule as usize], &found.premises)
    }
}
