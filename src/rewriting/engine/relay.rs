//! The short way through a sequential stretch of a run.
//!
//! When no debt is waiting and a step's one new fact has one match, that match is the next step
//! under every scheduler. If it only trades the fact for another, the fact need never be stored,
//! indexed or owed for: it is handed from rule to rule, and stored when that stops. The run is the same.

use super::matching::{Multiset, unpack};
use super::{Rewriter, build};
use crate::execution::Agenda;
use crate::rewriting::limits::{MAX_FACTS, MAX_TERMS};
use crate::rewriting::program::{FIRST_BASE, Join, Program, Rule};
use crate::rewriting::store::{Draft, DryRun, Id, NONE, Symbol, Terms, UNDEFINED};

/// The most index entries that are looked at for one step. More is left to ordinary matching,
/// which keeps the limit on work.
const MOST_ENTRIES: u32 = 32;

impl Rewriter {
    /// Goes on from a step that has been rewritten but not matched, and that left no debt waiting.
    /// It ends in such a step too, and gives that step's rule if it took any.
    #[inline(never)]
    pub(super) fn relay(&mut self, agenda: &mut Agenda) -> Option<u32> {
        let Rewriter { program, multiset, grown, fresh, owed, .. } = self;
        let program = &**program;
        let [(first, 0)] = grown[..] else { return None };
        let (mut predicate, mut args) = multiset.facts.get(first);
        let has_debts = owed.len() > 0;
        if multiset.facts[first].copies > 1
            || multiset.facts[first].claims > 0
            || multiset.facts.total() > MAX_FACTS
        {
            return None;
        }
        let (start, mut last) = (agenda.now(), None);
        let (mut step, end) = (start, start + agenda.spare_steps());
        while step < end && multiset.terms.live() <= MAX_TERMS {
            // A debt that was set aside may name the fact, and must then be revived.
            if has_debts && last.is_some() && multiset.facts.find(predicate, args).is_some() {
                break;
            }
            let Some((join, partner, is_bound)) = multiset.sole_match(program, predicate, args)
            else {
                break;
            };
            let (Some(relay), rule) = (join.relay, &program.rules[join.rule as usize]) else {
                break;
            };
            let Multiset { terms, facts, registers, .. } = multiset;
            if !is_bound || relay.premise != 0 {
                let given = &rule.premises[relay.premise as usize];
                unpack(&given.tests, args, terms, registers, given.base);
                if let Some(other) = rule.premises.get(1 - relay.premise as usize) {
                    unpack(&other.tests, facts.get(partner).1, terms, registers, other.base);
                }
            }
            if (rule.is_checked || program.computes) && !can_fire(rule, registers, terms) {
                break;
            }
            if last.replace(join.rule).is_none() {
                facts.lift(first);
            }
            step += 1;
            if relay.gives_back {
                facts.renew(partner, step);
            }
            build(rule, registers, terms, fresh);
            let conclusion = &rule.right.conclusions[relay.conclusion as usize];
            let next = conclusion.args(registers);
            terms.retain_both(next);
            terms.release_both(args);
            (predicate, args) = (conclusion.predicate, next);
        }
        last?;
        agenda.pass(step - start);
        let fact = multiset.facts.make(predicate, args, &mut multiset.terms);
        multiset.terms.release_both(args);
        grown[0] = (fact, multiset.facts.add(fact, false, step));
        last
    }
}

#[inline(never)]
fn can_fire(rule: &Rule, registers: &mut [Id], terms: &Terms) -> bool {
    matches!(rule.admits(registers, &mut Draft::new(terms)), Ok(true))
        && rule.right.build(registers, &mut DryRun(terms), |_, _| UNDEFINED).is_none()
}

impl Multiset {
    /// The one join that a fact starts, with its first partner, if there is just one of each; and
    /// whether the registers still hold them, as a rule that has the fact first would have it.
    ///
    /// No debt names the fact, so if a relay would match it, it is not in the multiset already.
    #[inline(always)]
    fn sole_match<'a>(
        &mut self,
        program: &'a Program,
        predicate: Symbol,
        args: [Id; 2],
    ) -> Option<(&'a Join, Id, bool)> {
        let predicate = &program.predicates[predicate as usize];
        if !predicate.is_relayed {
            return None;
        }
        let (mut watchers, mut sifted) = (&predicate.watchers[..], None);
        let (mut found, mut entries) = (None, MOST_ENTRIES);
        let mut is_bound = true;
        loop {
            for watcher in watchers {
                is_bound &= found.is_none() || !watcher.opens;
                if !unpack(&watcher.tests, args, &self.terms, &mut self.registers, FIRST_BASE) {
                    continue;
                }
                for join in &watcher.joins {
                    let Some(probe) = join.probes.first() else {
                        if found.replace((join, NONE)).is_some() {
                            return None;
                        }
                        continue;
                    };
                    let (mut cursor, key) = self.open(probe);
                    while cursor != NONE {
                        let entry = *self.indexes.entry(cursor);
                        (cursor, entries) = (entry.next, entries.checked_sub(1)?);
                        if entry.key != key {
                            continue;
                        }
                        if found.is_some() {
                            return None;
                        }
                        let premises = &program.rules[join.rule as usize].premises;
                        if self.agrees(&premises[probe.premise as usize], probe, entry.fact) {
                            found = Some((join, entry.fact));
                        }
                    }
                }
            }
            let next = (!predicate.sieves.is_empty())
                .then(|| sifted.get_or_insert_with(|| self.sift(predicate, args)).pop());
            let Some(next) = next.flatten() else {
                return found.map(|(join, partner)| (join, partner, is_bound));
            };
            watchers = next;
        }
    }
}
