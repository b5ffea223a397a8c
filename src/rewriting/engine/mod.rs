//! The engine: a multiset, the instantiations that it owes, and the step from one to the next.

mod adopting;
mod crowds;
mod describe;
mod dispatch;
mod equivalence;
mod matching;
mod moves;
mod naming;
mod net;
mod owed;
mod relay;
mod stopping;
mod visiting;

use std::convert::Infallible;
use std::rc::Rc;

use crowds::{CROWD, Crowds};
use matching::{Multiset, Overflow, bind};
pub use moves::{ENDLESS, MoveId};
use owed::Owed;
pub use visiting::{Contents, Reply, Setback, Visitor};

use super::limits::{MAX_FACTS, MAX_TERMS};
use super::program::{Fate, Join, Program, Rule};
use super::store::{Facts, Id, Terms};
use crate::execution::{
    Agenda, Engine, Handle, Input, Instance, Judgment, Limit, Policy, Run, Unlisted,
};

#[derive(Clone)]
pub struct Rewriter {
    program: Rc<Program>,
    multiset: Multiset,
    owed: Owed,
    crowds: Crowds,
    /// How many fresh constants the run has made.
    fresh: u64,
    /// Of the step being taken: each fact that got a copy, and how many it had.
    grown: Vec<(Id, u32)>,
    /// An instantiation that fires once has fired. Its premises are persistent, so it still applies.
    has_spent: bool,
    /// A step has consumed what an owed instantiation claimed. Until then, all that are owed apply.
    is_contested: bool,
    is_incomplete: bool,
}

impl Rewriter {
    /// An engine that has matched nothing yet.
    pub fn rule_names(&self) -> impl Iterator<Item = &str> {
        self.program.rules.iter().map(|rule| &*rule.name)
    }

    pub fn new(program: Program, terms: Terms, facts: Facts) -> Self {
        Rewriter {
            multiset: Multiset::new(&program, terms, facts),
            program: Rc::new(program),
            owed: Owed::default(),
            crowds: Crowds::default(),
            fresh: 0,
            grown: Vec::new(),
            has_spent: false,
            is_contested: false,
            is_incomplete: false,
        }
    }

    pub fn start(mut self, policy: Policy, record: bool) -> Run<Self> {
        let mut agenda = Agenda::new(policy);
        let facts: Vec<Id> = self.multiset.facts.present().collect();
        self.crowds.is_allowed = policy == Policy::Fair;
        self.crowds.is_unfair = policy != Policy::Fair;
        let limit = self.flaw().or_else(|| {
            let matched = self.owe_first(&facts, &mut agenda);
            self.within_limits(matched, None).err()
        });
        Run::new(self, agenda, limit, record)
    }

    fn owe_first(&mut self, facts: &[Id], agenda: &mut Agenda) -> Result<(), Overflow> {
        self.index(facts)?;
        if self.crowds.is_allowed {
            self.start_first_products(facts)?;
        }
        let crowds = std::mem::take(&mut self.crowds);
        let proposed = self.propose_all(facts, &|rule| !crowds.has_product(rule));
        self.crowds = crowds;
        proposed.and_then(|()| self.settle_with_products(agenda, true))
    }

    /// Whether a limit cut matching short, so that more applies than is owed.
    pub fn is_incomplete(&self) -> bool {
        self.is_incomplete
    }

    fn index(&mut self, facts: &[Id]) -> Result<(), Overflow> {
        let Rewriter { program, multiset, owed, .. } = self;
        facts.iter().try_for_each(|&fact| multiset.watch(program, fact, true, |_| false, owed))
    }

    /// Proposes all that applies to `facts`, which are the multiset and are indexed.
    fn propose_all(&mut self, facts: &[Id], allows: &impl Fn(u32) -> bool) -> Result<(), Overflow> {
        let Rewriter { program, multiset, owed, .. } = self;
        multiset.work = 0;
        for &rule in program.axioms.iter().filter(|&&rule| allows(rule)) {
            multiset.check(program, rule, &[], owed)?;
        }
        let is_wanted = |join: &Join| join.is_opening && join.most_wanted > 0 && allows(join.rule);
        for &fact in facts {
            multiset.watch(program, fact, false, is_wanted, owed)?;
        }
        Ok(())
    }

    /// Conclusions are added before premises are taken, so a fact that a step gives back is never
    /// absent, and is not matched again.
    #[inline(always)]
    fn rewrite(&mut self, handle: Handle, step: u64) {
        let program = &*self.program;
        let Multiset { terms, facts, indexes, registers, .. } = &mut self.multiset;
        let found = self.owed.get(handle);
        let (rule, premises) = (&program.rules[found.rule as usize], &found.premises[..]);

        bind(rule, premises, facts, terms, registers);
        build(rule, registers, terms, &mut self.fresh);
        self.grown.clear();
        for conclusion in &rule.right.conclusions {
            if conclusion.is_kept {
                continue;
            }
            let fact = facts.make(conclusion.predicate, conclusion.args(registers), terms);
            let predicate = &program.predicates[conclusion.predicate as usize];
            let before = facts.add(fact, predicate.persistent, step);
            if before < predicate.most_wanted {
                self.grown.push((fact, before));
            }
        }

        let mut again = !rule.once;
        for (premise, &fact) in rule.premises.iter().zip(premises) {
            if premise.fate == Fate::GivenBack {
                facts.renew(fact, step);
            } else if premise.fate == Fate::Consumed {
                self.is_contested |= facts[fact].claims > 1;
                if facts.take(fact) {
                    indexes.remove(&mut facts[fact].entries);
                    again = false;
                }
            }
            facts.release(fact, terms);
        }
        self.has_spent |= rule.once;
        let again = again && self.multiset.applies(rule, premises);
        self.owed.paid(handle, again);
    }

    #[inline(always)]
    fn match_grown(&mut self, agenda: &mut Agenda) -> Result<(), Overflow> {
        let Rewriter { program, multiset, owed, grown, crowds, .. } = self;
        multiset.work = 0;
        if self.is_contested
            && crowds.is_allowed
            && grown.iter().any(|it| multiset.facts[it.0].claims >= CROWD)
        {
            return self.match_in_crowd(agenda);
        }
        for &(fact, before) in grown.iter() {
            if multiset.facts[fact].copies > before {
                multiset.arrive(program, fact, before, owed)?;
            }
        }
        if owed.proposals().len() >= CROWD as usize {
            return self.settle_in_crowd(agenda);
        }
        owed.settle(program, multiset, false, |handle, _, is_new| match is_new {
            true => agenda.owe(handle),
            false => agenda.revive(handle),
        })
    }

    #[inline(always)]
    fn within_limits(
        &mut self,
        matched: Result<(), Overflow>,
        fired: Option<u32>,
    ) -> Result<(), Limit> {
        let Multiset { facts, terms, .. } = &self.multiset;
        if matched.is_ok() && facts.total() <= MAX_FACTS && terms.live() <= MAX_TERMS {
            return Ok(());
        }
        self.is_incomplete = matched.is_err();
        Err(self.limit(matched.err(), fired))
    }
}

/// Makes the terms of a rule's conclusions. `fresh` counts the run's fresh constants.
#[inline(always)]
fn build(rule: &Rule, registers: &mut [Id], terms: &mut Terms, fresh: &mut u64) {
    rule.right.build(registers, terms, |terms, place| {
        terms.add_fresh(rule.fresh[place as usize], *fresh + u64::from(place) + 1)
    });
    *fresh += rule.fresh.len() as u64;
}

impl Engine for Rewriter {
    type Message = Infallible;

    const CHECKPOINT_BYTES_PER_STEP: usize = 24;

    #[inline(always)]
    fn applies(&self, handle: Handle) -> bool {
        !self.is_contested
            || self.multiset.applies(self.rule(handle), &self.owed.get(handle).premises)
    }

    #[inline(always)]
    fn refusal(&mut self, handle: Handle) -> Option<Limit> {
        let Rewriter { program, multiset, owed, fresh, .. } = self;
        if program.computes { multiset.fault(program, owed.get(handle), *fresh) } else { None }
    }

    #[inline(always)]
    fn fire(&mut self, handle: Handle, agenda: &mut Agenda) -> Result<(), Limit> {
        let mut rule = self.actor(handle);
        if self.crowds.is_any {
            let matched = self.fire_in_crowd(handle, agenda);
            return self.within_limits(matched, Some(rule));
        }
        self.rewrite(handle, agenda.now());
        if agenda.is_idle() && self.owed.proposals().len() == 0 {
            rule = self.relay(agenda).unwrap_or(rule);
        }
        let matched = self.match_grown(agenda);
        self.within_limits(matched, Some(rule))
    }

    fn describe(&self, handle: Handle) -> Instance {
        self.instance(self.owed.get(handle), false)
    }

    fn identify(&self, handle: Handle) -> Instance {
        self.instance(self.owed.get(handle), true)
    }

    fn unlisted(&self, only_applicable: bool, most: usize) -> Unlisted {
        self.describe_unlisted(only_applicable, most)
    }

    fn describe_ticket(&self, ticket: u64) -> Option<(Instance, u64, bool)> {
        let (found, since, applies) = self.unlisted_match(ticket)?;
        Some((self.instance(&found, false), since, applies))
    }

    fn list_one(&mut self, ticket: u64, agenda: &mut Agenda) {
        self.list_ticket(ticket, agenda);
    }

    fn list_all(&mut self, agenda: &mut Agenda) -> Result<(), Limit> {
        self.list_debts(false, agenda)
    }

    fn census(&self) -> Vec<(Judgment, u64)> {
        self.judgments()
    }

    #[inline(always)]
    fn describe_input(&self, input: &Input<Infallible>) -> Result<Instance, String> {
        match input.message {}
    }

    fn actor(&self, handle: Handle) -> u32 {
        self.owed.get(handle).rule
    }

    fn footprint(&self) -> usize {
        self.multiset.footprint() + self.owed.footprint() + self.crowds.footprint()
    }

    fn is_saturated(&self) -> bool {
        self.has_spent
    }
}
