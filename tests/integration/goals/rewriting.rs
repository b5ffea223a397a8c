//! Rewriting systems held to questions.

use overhear::Error;
use overhear::wire::LawVerdict::{Proved, Refuted, Unknown};
use overhear::wire::{Language, Marking, StartOptions};

use super::{attempt, verdicts};
use crate::support::run;

const GOALS: &str = "init idle(a), idle(b), lock
    rule leave: done(P) -> idle(P), lock
    never both: crit(P), crit(Q)
    reach enters: crit(a)
    eventually served: crit(b)";
const LEAVE: &str = "\nrule leave: crit(P) -> done(P)";

fn mark(program: &str) -> Marking {
    attempt(program, GOALS, Language::Mrs).unwrap()
}

#[test]
fn a_goal_is_met_if_its_answer_is_yes() {
    let locked = mark(&format!("rule enter: idle(P), lock -> crit(P){LEAVE}"));
    assert_eq!(verdicts(&locked), [Proved; 3]);
    let careless = mark("rule enter: idle(P) -> crit(P)");
    assert_eq!(verdicts(&careless), [Refuted, Proved, Proved]);
    let both = &careless.laws[0];
    assert_eq!(
        both.experiment.as_deref(),
        Some("Fire `enter` on `idle(a)`, then `enter` on `idle(b)`.")
    );
    assert_eq!(both.results[0].says, "crit(a), crit(b)");
    let watch = both.watch.clone().unwrap();
    let options =
        StartOptions { language: Language::Mrs, choices: watch.choices, ..Default::default() };
    let last = run(&watch.source, &options, watch.steps).configuration(Default::default());
    assert_eq!(last.facts.iter().filter(|fact| fact.text.starts_with("crit")).count(), 2);
}

#[test]
fn a_programs_own_start_and_questions_do_not_count() {
    let marking = mark("init crit(a), crit(b) never both: nothing reach enters: crit(a)");
    assert_eq!(verdicts(&marking), [Proved, Refuted, Refuted]);
    assert!(marking.laws[1].explanation.ends_with("the `crit` of your `init` is not there."));
    assert!(!mark("init idle(z), lock").laws[1].explanation.contains("init"));
    let open = attempt("init p", "reach r: p", Language::Mrs).unwrap();
    assert_eq!(verdicts(&open), [Proved]);
}

#[test]
fn a_deadlock_counts_though_it_leaves_something_owed() {
    let marking = mark("rule this: lock -> left rule that: lock -> right");
    assert_eq!(verdicts(&marking), [Proved, Refuted, Refuted]);
}

#[test]
fn errors_and_misfits_leave_every_goal_unknown() {
    let (broken, misfit) = (mark("rule enter: idle(P) ->"), mark("rule enter: idle -> crit"));
    assert!(!broken.diagnostics.is_empty() && misfit.misfit.as_ref().unwrap().contains("`idle`"));
    assert_eq!([verdicts(&broken), verdicts(&misfit)], [[Unknown; 3]; 2]);
    assert!(matches!(attempt("init p", "reach r p", Language::Mrs), Err(Error::Invalid(_))));
    assert!(matches!(attempt("init p", "init q", Language::Mrs), Err(Error::Refused(_))));
}
