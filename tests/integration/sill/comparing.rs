use overhear::Error;
use overhear::wire::{NodeKind, SearchOptions, Verdict};

use super::{PAIRS, errors, start};
use crate::support::compare;

const CASES: &str = include_str!("../../cases/congruence.sill");

#[test]
fn each_pair_gets_its_verdict_in_either_order() {
    let verdicts = [
        ("congruent", Verdict::Congruent),
        ("distinguished", Verdict::Distinguished),
        ("unknown", Verdict::Unknown),
    ];
    for (word, verdict) in verdicts {
        let pairs: Vec<_> = PAIRS
            .lines()
            .filter_map(|line| line.strip_prefix(&format!("// {word}: "))?.split_once(' '))
            .collect();
        assert!(pairs.len() >= 3);
        let budget = if verdict == Verdict::Unknown { 500_000 } else { 20_000_000 };
        for (first, second) in pairs.into_iter().flat_map(|(p, q)| [(p, q), (q, p)]) {
            let comparison = compare(PAIRS, first, second, budget);
            assert_eq!(comparison.verdict, verdict, "{first} {second}: {}", comparison.explanation);
            assert_eq!(comparison.witness.is_some(), verdict == Verdict::Distinguished);
        }
    }
}

#[test]
fn a_witness_can_be_appended_and_run() {
    let witness = compare(CASES, "forward", "hesitant", 1_000_000).witness.unwrap();
    let source = format!("{CASES}// no line end{}", witness.source);
    assert_eq!(errors(&source), []);
    let kinds = witness.runs.iter().map(|shown| {
        let mut run = start(&source, &shown.proc);
        run.advance(shown.steps).unwrap();
        let observations = run.observation(Default::default()).unwrap();
        assert_eq!(observations[0].text, shown.observations[0].text);
        observations[witness.channel as usize].nodes[shown.difference as usize].kind
    });
    assert_eq!(kinds.collect::<Vec<_>>(), [NodeKind::Unfold, NodeKind::Silent]);
    // The program now has a `witness`, which is tried first and copied under another name.
    let again = compare(&source, "forward", "hesitant", 1_000_000);
    assert!(
        again.explanation.starts_with("The program's own context `witness`"),
        "{}",
        again.explanation
    );
    assert_eq!(again.witness.unwrap().context, "witness'");
}

#[test]
fn the_programs_own_context_is_tried_at_both_paces() {
    let source = format!("{PAIRS}context alone[h |- o: bool] |- o: bool = h()");
    let explanation = compare(&source, "churning", "yes", 20_000_000).explanation;
    assert!(explanation.starts_with("The program's own context `alone`"), "{explanation}");
}

#[test]
fn a_relation_says_which_close_cannot_come_by_the_programs_name_for_it() {
    let relation = compare(PAIRS, "passes_then_yes", "passes_then_no", 1_000_000).relation;
    let reasons =
        relation.iter().filter_map(|pair| pair.reason.strip_prefix("No context can close "));
    let blocked: Vec<_> = reasons.map(|reason| reason.split_once(':').unwrap().0).collect();
    assert_eq!(blocked, ["f", "f'"]);
}

#[test]
fn the_relation_is_closed() {
    let relation = compare(CASES, "forward", "copycat", 1_000_000).relation;
    assert_eq!((&relation[0].left[..], relation.len()), (&["proc(o, i → o)".to_owned()][..], 8));
    let targets: Vec<u32> =
        relation.iter().flat_map(|pair| &pair.moves).filter_map(|step| step.to).collect();
    assert_eq!(targets, [1, 2, 3, 4, 5, 6, 7, 1]);
}

#[test]
fn a_process_that_is_only_slow_is_not_called_silent() {
    for budget in [0, 1000, 100_000] {
        assert_eq!(compare(PAIRS, "slow_yes", "yes", budget).verdict, Verdict::Unknown);
        assert_eq!(compare(PAIRS, "slow_yes", "silent_bool", budget).verdict, Verdict::Unknown);
    }
}

#[test]
fn unknown_says_what_was_tried_and_repeats() {
    let [first, second] =
        [(); 2].map(|()| compare(PAIRS, "fresh_counter", "juggling_counter", 300_000));
    assert_eq!(first, second);
    assert!(first.effort.contexts > 10 && first.effort.depth > 10, "{:?}", first.effort);
    assert!(first.explanation.contains("of 300,000 steps"), "{}", first.explanation);
}

#[test]
fn a_search_reports_progress_and_can_be_cancelled() {
    let mut reports = Vec::new();
    let mut on_progress = |spent, _| {
        reports.push(spent);
        reports.len() < 3
    };
    let comparison = overhear::compare(
        PAIRS,
        "fresh_counter",
        "juggling_counter",
        SearchOptions::default(),
        &mut on_progress,
    )
    .unwrap();
    assert!(comparison.effort.cancelled && comparison.verdict == Verdict::Unknown);
    assert!(reports.len() == 3 && reports.is_sorted() && comparison.effort.steps < 2_000_000);
}

#[test]
fn two_interfaces_are_both_shown() {
    let refusal =
        overhear::compare(CASES, "not", "succ", SearchOptions::default(), &mut |_, _| true);
    let expected = "the two processes have different interfaces:\n  not: (i: bool) |- o: bool\n  succ: (i: nat) |- o: nat";
    assert_eq!(refusal, Err(Error::Refused(expected.to_owned())));
}

#[test]
fn plugged_contexts_can_be_compared() {
    assert_eq!(
        compare(CASES, "on_one[forward]", "on_one[hesitant]", 1_000_000).verdict,
        Verdict::Congruent
    );
    assert_eq!(
        compare(CASES, "on_one[forward]", "on_one[succ]", 1_000_000).verdict,
        Verdict::Distinguished
    );
}
