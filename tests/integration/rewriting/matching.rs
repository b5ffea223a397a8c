//! The engine beside the model, step for step: the multiset, the debts and their order.

use std::collections::{BTreeMap, BTreeSet};

use overhear::wire::{Instantiation, Scheduler, Status, Window};
use proptest::prelude::*;
use proptest::sample::select;

use super::generate::{for_all, systems};
use super::model::{Fact, Identity, Match, Multiset, System, Term};
use super::{SCHEDULERS, facts, options, run_with};

#[test]
fn the_engine_owes_what_brute_force_finds() {
    for_all(
        4000,
        1500,
        (systems(), select(&SCHEDULERS[..]), 0..100u64),
        |(system, scheduler, seed)| compare(&system, scheduler, seed) >= 3,
    );
}

#[test]
fn a_predicate_with_many_patterns_matches_the_same() {
    let crowded = proptest::collection::vec(systems(), 7).prop_map(|mut systems| System {
        rules: systems.iter().flat_map(|system| system.rules.clone()).collect(),
        init: systems.remove(0).init,
    });
    for_all(300, 200, (crowded, select(&SCHEDULERS[..])), |(system, scheduler)| {
        compare(&system, scheduler, 1) >= 3
    });
}

/// The model's match that the engine has described.
pub fn recognise(matches: &[Match], multiset: &Multiset, shown: &Instantiation) -> Match {
    let texts = |facts: Vec<Fact>| facts.iter().map(Term::to_string).collect::<Vec<_>>();
    let is_shown = |found: &&Match| {
        let (read, consumed) = found.distinct_premises().into_iter().partition(Term::is_persistent);
        shown.rule == format!("r{}", found.rule)
            && (&shown.read, &shown.consumed) == (&texts(read), &texts(consumed))
            && shown.produced == texts(found.conclusions(multiset.fresh))
    };
    matches.iter().find(is_shown).unwrap_or_else(|| panic!("no match is {shown:?}")).clone()
}

/// Gives the number of steps compared.
fn compare(system: &System, scheduler: Scheduler, seed: u64) -> u64 {
    let mut run = run_with(&format!("{system:?}"), &options(scheduler, seed), 0);
    let mut multiset = system.start();
    let mut arrivals: Vec<Fact> = Vec::new();
    let mut owed: BTreeMap<Identity, (u64, u64)> = BTreeMap::new();
    let (mut spent, mut fired) = (BTreeSet::new(), None);
    let mut newcomers = system.init.clone();
    for now in 0..30 {
        if !multiset.is_small() {
            return now;
        }
        assert_eq!(facts(&run), multiset.texts());
        arrivals.retain(|fact| multiset.count(fact) > 0);
        arrivals.append(&mut newcomers);
        let age = |fact: &Fact| arrivals.iter().position(|other| other == fact);
        let mut matches = system.matches(&multiset);
        matches.sort_by_key(|it| (it.rule, it.premises.iter().map(age).collect::<Vec<_>>()));

        // Each distinct instantiation that applies is owed once, in the documented order.
        let applicable = run.applicable(Window::default());
        let shown: Vec<Match> =
            applicable.iter().map(|it| recognise(&matches, &multiset, it)).collect();
        let mut seen = spent.clone();
        let mut distinct: Vec<Identity> = matches.iter().map(Match::identity).collect();
        distinct.retain(|identity| seen.insert(identity.clone()));
        let mut identities: Vec<Identity> = shown.iter().map(Match::identity).collect();
        assert_eq!(identities.len(), distinct.len());
        assert_eq!(BTreeSet::from_iter(&identities), BTreeSet::from_iter(&distinct));
        for (identity, debt) in identities.iter().zip(&applicable) {
            assert_eq!(
                *owed.entry(identity.clone()).or_insert((debt.id, now)),
                (debt.id, debt.since)
            );
        }
        for list in [&mut identities, &mut distinct] {
            list.retain(|identity| owed[identity].1 == now && Some(identity) != fired.as_ref());
        }
        assert_eq!(identities, distinct);
        let fairness = run.fairness(Window::default());
        let ids: BTreeSet<u64> = fairness.owed.iter().map(|debt| debt.id).collect();
        assert_eq!(ids, owed.values().map(|(id, _)| *id).collect());

        let Some(step) = run.advance_traced(1).unwrap().pop() else {
            assert!(applicable.is_empty());
            let status = if spent.is_empty() { Status::Finished } else { Status::Saturated };
            assert_eq!((run.progress().status, fairness.fair), (status, Some(owed.is_empty())));
            return now;
        };
        let is_step = |it: &Instantiation| {
            (&it.rule, &it.consumed, &it.read, &it.produced)
                == (&step.rule, &step.consumed, &step.read, &step.produced)
        };
        let at = applicable.iter().position(is_step).expect("the step was applicable");
        assert!(at == 0 || scheduler != Scheduler::Fair, "the oldest debt is paid first");
        let identity = shown[at].identity();
        assert_eq!(owed.remove(&identity).map(|(_, since)| since), Some(step.since));
        newcomers = shown[at].conclusions(multiset.fresh);
        assert_eq!(Vec::from_iter(multiset.fire(&shown[at], step.step)), step.causes);
        spent.extend(Some(identity.clone()).filter(|(once, ..)| *once));
        fired = Some(identity);
    }
    30
}
