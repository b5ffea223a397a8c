//! Integers, guards, kept premises and copies.

use overhear::wire::{Action, Answer, SearchOptions, Status, Window};

use super::{checked, facts, fair, trace};

fn result(source: &str) -> String {
    facts(&fair(source, 1000)).join(" ")
}

#[test]
fn sums_have_the_same_value_in_init_in_a_conclusion_and_in_a_guard() {
    for (sum, value) in [
        ("1 + 2 * 3", "7"),
        ("(1 + 2) * 3", "9"),
        ("10 - 3 - 2", "5"),
        ("10-3", "7"),
        ("2 - -3", "5"),
        ("-(2 + 3)", "-5"),
        ("7 / 2", "3"),
        ("-7 / 2", "-4"),
        ("7 / -2", "-4"),
        ("-7 / -2", "3"),
        ("-7 mod 2", "1"),
        ("7 mod -2", "-1"),
        ("2 * 7 mod 4", "2"),
        ("007 + 0", "7"),
        ("-9223372036854775808 mod -1", "0"),
        ("-9223372036854775807 - 1", "-9223372036854775808"),
    ] {
        let source =
            format!("rule r: go(V), {sum} = V -> made({sum}) init go({value}), given({sum})");
        assert_eq!(result(&source), format!("given({value}) made({value})"), "{sum}");
    }
}

#[test]
fn guards_compare_terms_and_integers() {
    for (guard, holds) in [
        ("X = 7", false),
        ("X = 007", true),
        ("X <= 7, X >= 7", true),
        ("X + 0 = 7", true),
        ("X = 3 + 4", false),
        ("Y = f(3 + 4)", true),
        ("Y != f(8)", true),
        ("g(X, Y) = g(007, f(7))", true),
        ("X + 1 != Y", true),
        ("3 * X > 20", true),
        ("(X + 1) * 2 < 16", false),
        ("X = 1, Y > 0", false),
        ("$ = $", true),
    ] {
        let source = format!("rule r: p(X, Y), {guard} -> yes init p(007, f(7))");
        assert_eq!(result(&source) == "yes", holds, "{guard}");
        assert_eq!(fair(&source, 5).progress().status, Status::Finished);
    }
    assert_eq!(result("rule r: p(X), X > 0, absent -> q init p(a)"), "p(a)");
}

#[test]
fn arithmetic_without_a_value_stops_the_run() {
    for (source, steps, last, message) in [
        (
            "rule up: n(X) -> n(X * 2) init n(1)",
            62,
            "n(4611686018427387904)",
            "rule `up` overflows: `4611686018427387904 * 2` does not fit in 64 bits",
        ),
        (
            "rule r: n(X) -> n(6 / X - 3) init n(2)",
            1,
            "n(0)",
            "rule `r` divides by zero, in `6 / 0`",
        ),
        (
            "rule r: n(X) -> n(X + 1) init n(f(a))",
            0,
            "n(f(a))",
            "rule `r` meets `f(a) + 1`, but `f(a)` is no integer of 64 bits",
        ),
        (
            "rule s: go -> n(a) rule r: n(X), 0 < X -> () init go",
            1,
            "n(a)",
            "rule `r` meets `0 < a`, but `a` is no integer of 64 bits",
        ),
        ("init n(1 mod 0)", 0, "n(undefined)", "`init` divides by zero, in `1 mod 0`"),
    ] {
        let mut run = fair(source, 100);
        let progress = run.progress();
        assert_eq!(
            (progress.status, progress.steps, progress.limit.as_deref()),
            (Status::Limited, steps, Some(message))
        );
        assert_eq!((facts(&run), trace(&run).len() as u64), (vec![last.to_owned()], steps));
        run.seek(0).unwrap();
        assert_eq!(run.advance(100).unwrap(), progress);
    }
    // An instantiation that never fires computes nothing.
    let source = "rule zero: d(0) -> none rule by: d(X) -> q(1 / X) init d(0)";
    assert_eq!(result(source), "none");
    let mut run = fair(source, 0);
    assert_eq!(run.applicable(Window::default())[1].produced, ["q(undefined)"]);
    assert_eq!(run.choose(Action::Fire { id: 1 }).unwrap().status, Status::Limited);
}

#[test]
fn kept_premises_and_copies_are_only_shorter_spellings() {
    let short = "rule buy: $shop(X), 3 * coin -> 2 * has(X), 0 * debt init shop(a), shop(b), 7 * coin, 2 * !open";
    let long = "rule buy: shop(X), coin, coin, coin -> shop(X), has(X), has(X)
        init shop(a), shop(b), coin, coin, coin, coin, coin, coin, coin, !open";
    let steps = |source| {
        trace(&fair(source, 9))
            .into_iter()
            .map(|it| (it.consumed, it.produced, it.causes, it.since))
            .collect::<Vec<_>>()
    };
    assert_eq!((steps(short), result(short)), (steps(long), result(long)));
    assert_eq!(result("rule r: 5000 * coin -> note init 10001 * coin"), "coin note note");
    assert_eq!(fair("init 99999999999 * coin", 1).progress().status, Status::Limited);
}

#[test]
fn the_new_words_are_still_names() {
    let source =
        "rule reach: mod, $never(mod, $) -> eventually, p(mod(reach)) rule mod: eventually -> reach
        init mod, never(mod, $), reach
        reach reach: reach";
    assert_eq!(checked(source).diagnostics, []);
    assert_eq!(result("rule r: p(mod) -> q(7 mod 4, mod) init p(mod)"), "q(3, mod)");
}

#[test]
fn guards_that_exclude_each_other_are_no_rivals() {
    let answer = |first: &str, second: &str| {
        let source = format!(
            "rule a: {first} -> () rule b: {second} -> () rule feed: go(N) -> go(N + 1), n(N, 7) init go(-20)"
        );
        let found = overhear::analyze(&source, SearchOptions { budget: Some(1) }, &mut |_, _| true);
        found.unwrap().non_overlapping.answer == Answer::Yes
    };
    for (first, second, excludes) in [
        ("n(X, Y), X > Y", "n(A, B), B >= A", true),
        ("n(X, Y), X >= Y", "n(A, B), B >= A", false),
        ("n(X, Y), X mod 2 = 0", "n(A, B), A mod 2 = 1", true),
        ("n(X, Y), X mod 2 = 0", "n(A, B), A mod 3 = 1", false),
        ("n(X, Y), X > 0", "n(0, B)", true),
        ("n(X, Y), X > 0", "n(A, B), A < 2", false),
        ("n(X, Y), X > 0", "n(A, B), A < 1", true),
        ("n(X, X)", "n(A, B), A != B", true),
        ("n(X, Y), X > 0", "n(A, B), B < 0", false),
    ] {
        assert!(answer(first, second) == excludes, "{first} and {second}");
    }
}
