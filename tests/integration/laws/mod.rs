//! Laws: their verdicts, the evidence for those, and how many of a course's are decided.

mod course;
mod evidence;
mod general;
mod proofs;

use overhear::wire::{LawResult, LawVerdict, ProveOptions, Proving};

const NAMED: &str = include_str!("../../cases/named.sill");
const HARD: &str = include_str!("../../cases/hard.sill");
const BUDGET: u64 = 4_000_000;

fn within(budget: u64) -> ProveOptions {
    let mut options = ProveOptions::default();
    options.budget = Some(budget);
    options
}

fn prove(source: &str) -> Proving {
    overhear::prove(source, &within(BUDGET), &mut |_, _| true).unwrap()
}

/// With no earlier law as a lemma.
fn alone(source: &str, law: &str, budget: Option<u64>) -> Proving {
    let mut options = ProveOptions::default();
    (options.budget, options.law, options.proved) =
        (budget, Some(law.to_owned()), Some(Vec::new()));
    overhear::prove(source, &options, &mut |_, _| true).unwrap()
}

fn verdicts(laws: &[LawResult]) -> Vec<LawVerdict> {
    laws.iter().map(|law| law.verdict).collect()
}

fn holds(source: &str, proof: &str) -> bool {
    overhear::verify(source, proof, Default::default(), &mut |_, _| true).unwrap().holds
}

#[test]
fn a_law_alone_has_the_verdict_that_it_has_among_the_others() {
    for law in prove(NAMED).laws {
        let mut options = within(BUDGET);
        options.law = Some(law.name.clone());
        let found = overhear::prove(NAMED, &options, &mut |_, _| true).unwrap().laws;
        assert_eq!((verdicts(&found), &found[0].name), (vec![law.verdict], &law.name));
    }
    let mut options = within(BUDGET);
    options.law = Some("append".to_owned());
    let error = overhear::prove(NAMED, &options, &mut |_, _| true).unwrap_err();
    assert_eq!(error.to_string(), "there is no law `append`");
}

#[test]
fn a_false_law_is_no_lemma_even_if_it_is_said_to_be_proved() {
    let source = "type bit = +{a: 1, b: 1}
        proc a |- o: bit = o.a; close o
        proc b |- o: bit = o.b; close o
        law first |- o: bit = a() ~ b()
        law second |- o: bit = a() ~ b()";
    let mut options = within(BUDGET);
    (options.law, options.proved) = (Some("second".to_owned()), Some(vec!["first".to_owned()]));
    let found = overhear::prove(source, &options, &mut |_, _| true).unwrap();
    assert_eq!(verdicts(&found.laws), [LawVerdict::Refuted]);
    assert_eq!(verdicts(&prove(source).laws), [LawVerdict::Refuted; 2]);
}

#[test]
fn progress_only_grows_and_cancelling_leaves_the_rest_unknown() {
    let mut heard = Vec::new();
    let mut listen = |spent, whole| {
        heard.push((spent, whole));
        true
    };
    overhear::prove(NAMED, &within(BUDGET), &mut listen).unwrap();
    assert!(heard.len() >= 4 && heard.is_sorted(), "{heard:?}");
    assert!(heard.iter().all(|&(spent, whole)| spent <= whole && whole == 4 * BUDGET));

    let mut calls = 0;
    let mut cancel = |_, _| {
        calls += 1;
        false
    };
    let laws = overhear::prove(HARD, &ProveOptions::default(), &mut cancel).unwrap().laws;
    assert_eq!((calls, verdicts(&laws)), (1, vec![LawVerdict::Unknown; 7]));
    assert!(laws.iter().all(|law| law.effort.cancelled));
}

#[test]
fn the_work_on_a_law_stays_within_four_budgets() {
    for budget in [0, 1, 300, 20_000, 400_000] {
        for source in [NAMED, HARD] {
            for law in overhear::prove(source, &within(budget), &mut |_, _| true).unwrap().laws {
                assert!(law.effort.steps <= 4 * budget + 10_000, "{}: {:?}", law.name, law.effort);
            }
        }
    }
}
