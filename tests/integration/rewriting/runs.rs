//! The language by example, and the orders that shared links rely on.

use overhear::wire::{Scheduler, Status, Window};

use super::{example, facts, fair, options, rules, run_with, trace};

fn result(source: &str) -> String {
    facts(&fair(source, 100)).join("; ")
}

fn distinct(source: &str) -> usize {
    fair(source, 0).applicable(Window::default()).len()
}

#[test]
fn every_form_of_the_syntax_is_read() {
    for (source, expected) in [
        ("", ""),
        ("init () // nothing", ""),
        ("init a, init b(c,), !d,", "!d; a; b(c)"),
        ("rule r: ∀x, y,. p(x, y), → ∃z. q(y, x, z), init p(1, $)", "q($, 1, z#1)"),
        ("init p(rule, init(forall), f(exists, rule))", "p(rule, init(forall), f(exists, rule))"),
        ("rule r: Out(X) -> In(F(X))  init Out(0(1))", "In(F(0(1)))"),
        ("rule règle: π(Éa, _) -> ρ(Éa)  init π(字', _), π(a, b)", "π(a, b); ρ(字')"),
        ("rule r: p(z) -> exists z. q(z)  init p(z), p(y)", "p(y); q(z#1)"),
        ("rule r: forall x, unused. p(x, Y) -> q(x(Y))  init p(1, 2)", "q(x(2))"),
        ("rule r: a -> exists A, B, C. p(C, A)  init a", "p(c#3, a#1)"),
        (
            "rule r: p(f(X, Y)) -> q(Y)  init p(f(a, b, c)), p(f(a)), p(f)",
            "p(f(a)); p(f(a, b, c)); p(f)",
        ),
    ] {
        assert_eq!(result(source), expected, "{source}");
    }
}

#[test]
fn equivalent_instantiations_count_once() {
    for (source, expected) in [
        ("rule r: p(X), p(X) -> ()  init p(a)", 0),
        ("rule r: !p(X), !p(X) -> q  init !p(a)", 1),
        ("rule r: p(X), p(Y) -> ()  init p(a), p(a), p(a), p(b)", 2),
        ("rule r: p(X), p(Y) -> q(X)  init p(a), p(b)", 2),
        ("rule r: p(X), p(Y), p(Z) -> q(X), q(Y), q(Z)  init p(a), p(b), p(c)", 1),
        ("rule r: a, b -> c, d  rule s: b, a -> d, c  init a, b", 1),
        ("rule r: p(X) -> q(X)  rule s: p(a) -> q(a)  init p(a), p(b)", 2),
        (
            "rule r: a -> exists X, Y. p(X), q(X, Y)  rule s: a -> exists X, Y. q(Y, X), p(Y)  init a",
            1,
        ),
        ("rule r: a -> exists X, Y. p(X), p(Y)  rule s: a -> exists X. p(X), p(X)  init a", 2),
        ("rule r: !k, a -> !k, !m, !m  rule s: !k, !k, a -> !m  init !k, a", 1),
    ] {
        assert_eq!(distinct(source), expected, "{source}");
    }
}

#[test]
fn only_an_instantiation_that_changes_nothing_the_second_time_is_spent() {
    for (source, steps, status) in [
        ("rule r: !a -> !b  init !a, !b", 1, Status::Saturated),
        ("rule r: () -> !a", 1, Status::Saturated),
        ("rule r: !a -> !b", 0, Status::Finished),
        ("rule r: a -> a  init a", 100, Status::Stopped),
        ("rule r: !a -> b  init !a", 100, Status::Stopped),
        ("rule r: !a -> exists N. !b(N)  init !a", 100, Status::Stopped),
    ] {
        let progress = fair(source, 100).progress();
        assert_eq!((progress.steps, progress.status), (steps, status), "{source}");
    }
}

#[test]
fn a_disabled_instantiation_keeps_its_place() {
    let run = fair(&example("turns"), 8);
    assert_eq!(rules(&run), "left left_done right right_done left left_done right right_done");
    assert_eq!(
        trace(&run).iter().map(|step| step.since).collect::<Vec<_>>(),
        [0, 1, 0, 3, 2, 5, 4, 7]
    );

    let starved = run_with(&example("turns"), &options(Scheduler::Unfair, 0), 1000);
    let oldest = &starved.fairness(Window::default()).owed[0];
    assert_eq!((oldest.rule.as_str(), oldest.since), ("left", 0));
}

#[test]
fn a_run_that_ends_in_debt_was_not_fair() {
    let fairness = fair(&example("no-fair-execution"), 5).fairness(Window::default());
    assert_eq!((fairness.fair, fairness.total, fairness.applicable), (Some(false), 1, 0));
    assert_eq!(fair(&example("queue"), 5).fairness(Window::default()).fair, Some(true));
    assert_eq!(fair(&example("queue"), 1).fairness(Window::default()).fair, None);
}

#[test]
fn the_philosophers_deadlock_until_one_seat_is_swapped() {
    let table = example("philosophers");
    assert_eq!(rules(&fair(&table, 100)), "take_left take_left take_left");
    let steps = trace(&fair(&table.replace("laozi, 3, 1", "laozi, 1, 3"), 100));
    for name in ["hypatia", "kant", "laozi"] {
        assert!(steps[50..].iter().any(|step| step.produced == [format!("eating({name})")]));
    }
}

/// A shared link replays by step number, so none of these may ever change.
#[test]
fn the_order_of_steps_is_frozen() {
    let source = "
        rule pair: p(X), p(Y), go -> exists N. q(X, Y, N)
        rule split: q(X, Y, N) -> p(Y), p(X), go
        rule tick: t(X), !next(X, Y) -> t(Y)
        init p(b), p(a), p(c), go, t(0), !next(0, 1), !next(1, 0), !next(0, 0)";
    let mut text = String::new();
    for (scheduler, seed) in [
        (Scheduler::Fair, 0),
        (Scheduler::Unfair, 0),
        (Scheduler::Random, 0),
        (Scheduler::Random, 42),
    ] {
        let run = run_with(source, &options(scheduler, seed), 16);
        text += &format!("{scheduler:?} {seed}\n");
        for step in trace(&run) {
            text += &format!("  {} -> {}\n", step.consumed.join(", "), step.produced.join(", "));
        }
        let owed = run.fairness(Window::default()).owed;
        text += &format!("  owed: {:?}\n", owed.iter().map(|debt| debt.id).collect::<Vec<_>>());
    }
    insta::assert_snapshot!(text);
}

#[test]
fn a_window_of_the_multiset_is_a_part_of_the_whole() {
    let run = fair(&example("closure"), 100);
    let whole = run.configuration(Window::default());
    for from in [0, 3, 15, 99] {
        let part = run.configuration(Window { from, limit: Some(4) });
        let expected: Vec<_> = whole.facts.iter().skip(from as usize).take(4).cloned().collect();
        assert_eq!((part.facts, part.total), (expected, 16));
    }
}
