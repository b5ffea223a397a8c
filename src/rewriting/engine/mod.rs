//! The engine: a multiset, the instantiations that it owes, and the step from one to the next.

mod describe;
mod equivalence;
mod matching;
mod owed;
mod relay;
mod visiting;

use std::convert::Infallible;
use std::rc::Rc;

use matching::{Multiset, Overflow, bind};
use owed::Owed;
pub use visiting::{Contents, Visitor};

use super::limits::{MAX_FACTS, MAX_INDEX_ENTRIES, MAX_MATCHING_WORK, MAX_OWED, MAX_TERMS};
use super::program::{Fate, Program, Rule};
use super::store::{Facts, Id, Terms};
use crate::execution::{Agenda, Engine, Handle, Input, Instance, Judgment, Limit, Policy, Run};
use crate::source::grouped;

#[derive(Clone)]
pub struct Rewriter {
    program: Rc<Program>,
    multiset: Multiset,
    owed: Owed,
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
    pub fn new(program: Program, terms: Terms, facts: Facts) -> Self {
        Rewriter {
            multiset: Multiset::new(&program, terms, facts),
            program: Rc::new(program),
            owed: Owed::default(),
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
        let matched = self.index(&facts).and_then(|()| self.match_all(&facts, |h| agenda.owe(h)));
        let limit = self.within_limits(matched, None).err();
        Run::new(self, agenda, limit, record)
    }

    /// Whether a limit cut matching short, so that more applies than is owed.
    pub fn is_incomplete(&self) -> bool {
        self.is_incomplete
    }

    fn index(&mut self, facts: &[Id]) -> Result<(), Overflow> {
        let Rewriter { program, multiset, owed, .. } = self;
        facts.iter().try_for_each(|&fact| multiset.watch(program, fact, true, |_| false, owed))
    }

    /// Owes all that applies to `facts`, which are the multiset and are indexed.
    fn match_all(&mut self, facts: &[Id], mut owe: impl FnMut(Handle)) -> Result<(), Overflow> {
        let Rewriter { program, multiset, owed, .. } = self;
        multiset.work = 0;
        for &rule in &program.axioms {
            owed.propose(rule, 0);
        }
        for &fact in facts {
            multiset.watch(program, fact, false, |join| join.is_opening, owed)?;
        }
        owed.settle(program, multiset, |handle, is_new| {
            if is_new {
                owe(handle);
            }
        })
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
        let Rewriter { program, multiset, owed, grown, .. } = self;
        multiset.work = 0;
        for &(fact, before) in grown.iter() {
            if multiset.facts[fact].copies > before {
                multiset.arrive(program, fact, before, owed)?;
            }
        }
        owed.settle(program, multiset, |handle, is_new| match is_new {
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

    #[cold]
    fn limit(&self, overflow: Option<Overflow>, fired: Option<u32>) -> Limit {
        let name = |rule: u32| format!("rule `{}`", self.program.rules[rule as usize].name);
        let cause = fired.map_or_else(|| "`init`".to_owned(), name);
        let past = |what: &str, limit: usize| {
            format!("{cause} takes the multiset past the limit of {} {what}", grouped(limit as u64))
        };
        let message = match overflow {
            Some(Overflow::Work(rule)) => format!(
                "matching {} passes the limit of {} comparisons in one step",
                name(rule),
                grouped(MAX_MATCHING_WORK)
            ),
            Some(Overflow::Matches(rule)) => format!(
                "the matches of {} pass the limit of {} owed instantiations",
                name(rule),
                grouped(MAX_OWED as u64)
            ),
            Some(Overflow::Entries) => past("index entries", MAX_INDEX_ENTRIES),
            None if self.multiset.facts.total() > MAX_FACTS => past("facts", MAX_FACTS),
            None => past("distinct terms", MAX_TERMS),
        };
        Limit(message.into())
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
    fn fire(&mut self, handle: Handle, agenda: &mut Agenda) -> Result<(), Limit> {
        let mut rule = self.actor(handle);
        self.rewrite(handle, agenda.now());
        if self.owed.len() == 0 {
            rule = self.relay(agenda).unwrap_or(rule);
        }
        let matched = self.match_grown(agenda);
        self.within_limits(matched, Some(rule))
    }

    fn describe(&self, handle: Handle) -> Instance {
        self.instance(handle, false)
    }

    fn identify(&self, handle: Handle) -> Instance {
        self.instance(handle, true)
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
        self.multiset.footprint() + self.owed.footprint()
    }

    fn is_saturated(&self) -> bool {
        self.has_spent
    }
}
