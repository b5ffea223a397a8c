//! Says why a run cannot go on: a limit, or arithmetic that has no value.

use super::Rewriter;
use super::equivalence::Match;
use super::matching::{Multiset, Overflow, bind};
use crate::execution::Limit;
use crate::rewriting::limits::{
    MAX_FACTS, MAX_INDEX_ENTRIES, MAX_MATCHING_WORK, MAX_OWED, MAX_TERMS,
};
use crate::rewriting::print::Printer;
use crate::rewriting::program::Program;
use crate::rewriting::store::{Draft, DryRun, UNDEFINED};
use crate::source::grouped;

impl Rewriter {
    /// What went wrong in the arithmetic of `init`.
    pub fn flaw(&self) -> Option<Limit> {
        self.program.flaw.as_deref().map(|message| Limit(message.into()))
    }

    #[cold]
    pub(super) fn limit(&self, overflow: Option<Overflow>, fired: Option<u32>) -> Limit {
        let name = |rule: u32| self.program.rules[rule as usize].title();
        let message = match overflow {
            Some(Overflow::Work(rule)) => format!(
                "matching {} passes the limit of {} comparisons in one step",
                name(rule),
                grouped(MAX_MATCHING_WORK)
            ),
            Some(Overflow::Matches(rule)) => format!(
                "the matches of {} pass the limit of {} owed instantiations{}",
                name(rule),
                grouped(MAX_OWED as u64),
                if self.program.rules[rule as usize].product.is_some() && self.crowds.is_unfair {
                    "; the fair scheduler can owe those of such a rule without listing them"
                } else {
                    ""
                }
            ),
            Some(Overflow::Fault) => self.multiset.fault.clone().unwrap_or_default(),
            Some(Overflow::Entries) => return self.past(fired, "index entries", MAX_INDEX_ENTRIES),
            _ if self.multiset.facts.total() > MAX_FACTS => return self.too_many_facts(fired),
            _ => return self.past(fired, "distinct terms", MAX_TERMS),
        };
        Limit(message.into())
    }

    pub(super) fn too_many_facts(&self, fired: Option<u32>) -> Limit {
        self.past(fired, "facts", MAX_FACTS)
    }

    fn past(&self, fired: Option<u32>, what: &str, limit: usize) -> Limit {
        let cause =
            fired.map_or_else(|| "`init`".to_owned(), |it| self.program.rules[it as usize].title());
        Limit(
            format!(
                "{cause} takes the multiset past the limit of {} {what}",
                grouped(limit as u64)
            )
            .into(),
        )
    }
}

impl Multiset {
    /// What would go wrong in the arithmetic of a match's conclusions, after `made` fresh constants.
    #[inline(never)]
    pub(super) fn fault(&mut self, program: &Program, found: &Match, made: u64) -> Option<Limit> {
        let rule =
            Some(&program.rules[found.rule as usize]).filter(|it| !it.right.sums.is_empty())?;
        let Multiset { terms, facts, registers, .. } = self;
        bind(rule, &found.premises, facts, terms, registers);
        rule.right.build(registers, &mut DryRun(terms), |_, _| UNDEFINED)?;
        let mut draft = Draft::new(terms);
        let fault = rule.right.build(registers, &mut draft, |draft, place| {
            draft.add_fresh(rule.fresh[place as usize], made + u64::from(place) + 1)
        })?;
        Some(Limit(Printer { program, terms: &draft }.fault(&rule.title(), fault).into()))
    }
}
