//! Overlap, commutation and `analyze`, against their definitions and by example.

use std::collections::{BTreeSet, VecDeque};

use overhear::wire::{Analysis, Answer, Finding, Scheduler, SearchOptions, StartOptions};

use super::generate::{ending_systems, for_all, systems};
use super::model::{Fact, Match, Multiset, System, count, least_renaming, permutations};
use super::{example, fair, numbered, options, run_with, trace};

fn analyze(source: &str, budget: u64) -> Analysis {
    overhear::analyze(source, SearchOptions { budget: Some(budget) }, &mut |_, _| true).unwrap()
}

fn answers(analysis: &Analysis) -> [Answer; 2] {
    [analysis.non_overlapping.answer, analysis.interference_free.answer]
}

/// F ∩ Ω ⊆ G for each instantiation.
fn is_non_overlapping(applicable: &[Match], multiset: &Multiset) -> bool {
    let wanted: Vec<Fact> = applicable.iter().flat_map(|it| it.premises.clone()).collect();
    applicable.iter().all(|found| {
        found.premises.iter().filter(|fact| !fact.is_persistent()).all(|fact| {
            let overlap = count(&wanted, fact).saturating_sub(multiset.count(fact));
            count(&found.premises, fact).min(overlap)
                <= count(&found.conclusions(multiset.fresh), fact)
        })
    })
}

fn every_order_is_a_trace(applicable: &[Match], multiset: &Multiset) -> bool {
    permutations(applicable.len()).iter().all(|order| {
        let mut multiset = multiset.clone();
        order.iter().all(|&at| {
            multiset.has(&applicable[at].premises) && {
                multiset.fire(&applicable[at], 0);
                true
            }
        })
    })
}

/// Whether each property holds, where there are few enough orders to try.
fn by_definition(system: &System, multiset: &Multiset) -> Option<[bool; 2]> {
    let applicable = system.instantiations(multiset);
    (applicable.len() <= 5).then(|| {
        [is_non_overlapping(&applicable, multiset), every_order_is_a_trace(&applicable, multiset)]
    })
}

#[test]
fn overlap_and_commutation_follow_their_definitions() {
    for_all(6000, 400, systems(), |system| {
        let Some(expected) = by_definition(&system, &system.start()) else { return false };
        let overlap = fair(&format!("{system:?}"), 0).overlap();
        assert_eq!([overlap.non_overlapping, overlap.commutes], expected);
        !overlap.facts.is_empty()
    });
}

#[test]
fn non_overlapping_rules_commute() {
    for_all(3000, 200, (systems(), 0..6u64), |(system, steps)| {
        let mut run = fair(&format!("{system:?}"), steps);
        let (now, applicable) = (run.progress().steps, run.applicable(Default::default()));
        if !run.overlap().non_overlapping || !(2..=4).contains(&applicable.len()) {
            return false;
        }
        assert!(run.overlap().commutes);
        for order in permutations(applicable.len()) {
            run.seek(now).unwrap();
            for at in order {
                run.choose(overhear::wire::Action::Fire { id: applicable[at].id }).unwrap();
            }
        }
        true
    });
}

/// Visits the multisets up to renaming, as far as `most` of them. Gives the depth of the first
/// that breaks each property, and how many there are if that is all of them.
fn explore(system: &System, most: usize) -> ([Option<usize>; 2], Option<usize>) {
    let is_fresh = |name: &str| name.contains('#');
    let (mut queue, mut seen) = (VecDeque::from([(system.start(), 0)]), BTreeSet::new());
    let mut conflicts = [None; 2];
    while let Some((multiset, depth)) = queue.pop_front() {
        let facts: Vec<Fact> = multiset.facts().cloned().collect();
        let names: BTreeSet<_> =
            facts.iter().flat_map(Fact::leaves).filter(|it| is_fresh(it)).collect();
        let holds =
            by_definition(system, &multiset).filter(|_| names.len() <= 4 && seen.len() < most);
        let Some(holds) = holds else { return (conflicts, None) };
        if !seen.insert(least_renaming(&facts, is_fresh)) {
            continue;
        }
        for (conflict, holds) in conflicts.iter_mut().zip(holds) {
            *conflict = conflict.or((!holds).then_some(depth));
        }
        if conflicts[1].is_some() {
            return (conflicts, None);
        }
        for found in system.instantiations(&multiset) {
            let mut next = multiset.clone();
            next.fire(&found, 0);
            queue.push_back((next, depth + 1));
        }
    }
    (conflicts, Some(seen.len()))
}

fn agrees_with_exploring(system: &System, most: usize) -> bool {
    let source = format!("{system:?}");
    let (conflicts, total) = explore(system, most);
    let analysis = analyze(&source, if total.is_some() { 1_000_000 } else { 20_000 });
    let findings = [&analysis.non_overlapping, &analysis.interference_free];
    for (property, (finding, conflict)) in findings.into_iter().zip(conflicts).enumerate() {
        let length = finding.conflict.as_ref().map(|it| it.trace.len());
        assert_eq!(length.is_some(), finding.answer == Answer::No);
        match (conflict, total) {
            (Some(_), _) => assert_eq!(length, conflict),
            (None, Some(_)) => assert_eq!(finding.answer, Answer::Yes),
            (None, None) => {}
        }
        replay(&source, finding, property);
    }
    if let Some(total) = total.filter(|_| analysis.multisets > 0) {
        assert_eq!(analysis.multisets as usize, total);
    }
    total.is_some_and(|total| total > 2)
        || conflicts.iter().any(|it| it.is_some_and(|depth| depth > 0))
}

fn replay(source: &str, finding: &Finding, property: usize) {
    let Some(conflict) = &finding.conflict else { return };
    let options = StartOptions { choices: conflict.choices.clone(), ..options(Scheduler::Fair, 0) };
    let run = run_with(source, &options, conflict.trace.len() as u64);
    assert_eq!((&trace(&run), &run.overlap()), (&conflict.trace, &conflict.overlap));
    assert!(![conflict.overlap.non_overlapping, conflict.overlap.commutes][property]);
}

#[test]
fn analyze_agrees_with_brute_force() {
    for_all(1500, 300, ending_systems(), |system| agrees_with_exploring(&system, 100));
    for_all(1500, 100, systems(), |system| agrees_with_exploring(&system, 8));
}

#[test]
fn the_examples_have_their_answers() {
    use Answer::{No, Yes};
    for (name, expected, steps) in [
        ("queue", [Yes, Yes], None),
        ("queue-race", [No, No], Some(2)),
        ("commuting", [No, Yes], Some(0)),
        ("no-fair-execution", [No, No], Some(0)),
        ("petri-net", [Yes, Yes], None),
        ("philosophers", [No, No], Some(1)),
        ("nonces", [Yes, Yes], None),
        ("closure", [Yes, Yes], None),
    ] {
        let analysis = analyze(&example(name), 100_000);
        let found = analysis.non_overlapping.conflict.as_ref().map(|it| it.trace.len());
        assert_eq!((answers(&analysis), found), (expected, steps), "{name}");
    }
}

#[test]
fn fresh_names_are_explored_up_to_renaming() {
    let renewing = "rule r: key(X), use(Y) -> exists N. key(N), use(X)  init key(a), use(b)";
    let analysis = analyze(renewing, 10_000);
    assert_eq!((answers(&analysis), analysis.multisets), ([Answer::Yes; 2], 3));
}

/// Every name of two triangles and of a hexagon looks the same from where it stands.
#[test]
fn multisets_that_only_look_alike_are_kept_apart() {
    let source = "
        rule hexagon: go(1), left -> exists A, B, C, D, E, F. e(A, B), e(B, C), e(C, D), e(D, E), e(E, F), e(F, A)
        rule triangles: go(2), left -> exists A, B, C, D, E, F. e(A, B), e(B, C), e(C, A), e(D, E), e(E, F), e(F, D)
        init left";
    let same_premises = source.replace("go(1), ", "").replace("go(2), ", "");
    assert_eq!(fair(&same_premises, 0).applicable(Default::default()).len(), 2);
    let both_hexagons = same_premises
        .replace("e(C, A), e(D, E), e(E, F), e(F, D)", "e(C, F), e(F, E), e(E, D), e(D, A)");
    assert_eq!(fair(&both_hexagons, 0).applicable(Default::default()).len(), 1);
}

#[test]
fn an_endless_system_is_argued_for_or_left_unknown() {
    for source in [
        "rule up: n(X) -> n(s(X))  init n(z), n(a)",
        "rule more: !n(X) -> exists Y. !n(Y)  init !n(z)",
        "rule up: n(X) -> n(s(X))  rule never: n(X), stop -> ()  init n(z)",
    ] {
        assert_eq!(answers(&analyze(source, 1)), [Answer::Yes; 2], "{source}");
    }
    let analysis = analyze("rule up: n(X), m(Y) -> n(s(X)), m(s(Y))  init n(z), m(z)", 50_000);
    assert_eq!((answers(&analysis), analysis.steps), ([Answer::Unknown; 2], 50_000));
    assert!(analysis.depth > 1000 && analysis.depth + 1 == analysis.multisets);
}

#[test]
fn a_search_reports_progress_and_can_be_cancelled() {
    let source = "rule up: n(X), m(Y) -> n(s(X)), m(s(Y))  init n(z), m(z)";
    let mut heard = Vec::new();
    let mut listen = |spent, _| {
        heard.push(spent);
        heard.len() < 3
    };
    let analysis = overhear::analyze(source, SearchOptions::default(), &mut listen).unwrap();
    assert!(analysis.cancelled && answers(&analysis) == [Answer::Unknown; 2]);
    assert!(heard.len() == 3 && heard.is_sorted_by(|a, b| a < b));
}

#[test]
fn a_search_that_reaches_a_limit_says_which() {
    let source = format!("rule pairs: p(X), p(Y) -> ()  init {}", numbered("p", 2100));
    let analysis = analyze(&source, u64::MAX);
    assert_eq!(answers(&analysis), [Answer::Unknown; 2]);
    assert!(analysis.non_overlapping.explanation.contains("the matches of rule `pairs`"));
}
