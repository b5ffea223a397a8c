//! Large and endless systems: each works, or stops at a stated limit that names its rule.

use overhear::Run;
use overhear::wire::{Answer, Scheduler, SearchOptions, StartOptions, Status, Window};

use super::{checked, facts, fair, nested, numbered, options, run_with, trace};

/// Runs to a limit, checks that the run can still be read, and gives the message.
fn limit(source: &str) -> (String, Run) {
    let unrecorded = StartOptions { record: Some(false), ..options(Scheduler::Fair, 0) };
    let mut run = run_with(source, &unrecorded, u64::MAX);
    let progress = run.progress();
    assert_eq!((progress.status, progress.can_advance), (Status::Limited, false));
    assert_eq!(run.advance(1).unwrap(), progress);
    assert_eq!(run.configuration(Window { from: 0, limit: Some(1) }).facts.len(), 1);
    (progress.limit.unwrap(), run)
}

#[test]
fn a_multiset_that_grows_without_end_stops() {
    let (message, run) = limit("rule breed: a -> a, a, a, a, a  init a");
    assert_eq!(message, "rule `breed` takes the multiset past the limit of 5,000,000 facts");
    assert!(!run.overlap().partial);
    let (message, _) = limit(&format!("rule up: n(X) -> n({})  init n(z)", nested(100, "X")));
    assert_eq!(message, "rule `up` takes the multiset past the limit of 10,000,000 distinct terms");
}

#[test]
fn a_rule_with_too_many_matches_stops() {
    let source = format!(
        "rule go: a -> b  rule triples: b, p(X), p(Y), p(Z) -> q(X, Y, Z)  init a, {}",
        numbered("p", 200)
    );
    let (message, run) = limit(&source);
    assert_eq!(
        message,
        "the matches of rule `triples` pass the limit of 2,000,000 owed instantiations"
    );
    assert!(run.overlap().partial && run.progress().steps == 1);

    let (message, _) =
        limit(&format!("rule futile: p(X), p(Y), p(Z), q(W) -> ()  init {}", numbered("p", 1000)));
    assert_eq!(
        message,
        "matching rule `futile` passes the limit of 50,000,000 comparisons in one step"
    );
}

#[test]
fn what_is_dead_does_not_count_towards_a_limit() {
    let source = format!("rule r: p(X) -> exists N. p({})  init p(a)", nested(1000, "N"));
    assert_eq!(fair(&source, 11_000).progress().status, Status::Stopped);
}

#[test]
fn a_rule_too_wide_to_compile_is_an_error() {
    let wide = |premises| format!("rule wide: {0} -> done  init {0}", numbered("p", premises));
    assert_eq!(facts(&fair(&wide(500), 5)), ["done"]);
    assert!(checked(&wide(5000)).diagnostics[0].message.contains("5,000 premises of `wide`"));
}

#[test]
fn terms_a_million_deep_need_no_stack() {
    let deep = || {
        let (depth, pattern) = (1_000_000, nested(1_000_000, "X"));
        let source = format!(
            "rule strip: p({pattern}) -> exists N. q({}, X)  init p({})",
            nested(depth, "N"),
            nested(depth, "z")
        );
        let run = fair(&source, 5);
        assert!(facts(&run) == [format!("q({}, z)", nested(depth, "n#1"))]);
        assert_eq!(trace(&run)[0].produced, [format!("q({}, z)", nested(12, "…"))]);
        assert_eq!(run.relate(&run).unwrap().permutation, Answer::Yes);
        assert_eq!(checked(&source[..depth]).diagnostics.len(), 1);

        let source = format!(
            "rule move: add(s(X), Y) -> add(X, s(Y))  rule drop: add(z, Y) -> ()  init add({}, z)",
            nested(depth, "z")
        );
        assert_eq!(fair(&source, u64::MAX).progress().steps, 1_000_001);
    };
    std::thread::Builder::new().stack_size(128 << 10).spawn(deep).unwrap().join().unwrap();
}

#[test]
fn a_term_that_doubles_sixty_times_hangs_nothing() {
    let source = format!(
        "rule seed: go -> exists N. p(N)  rule double: p(X), n(s(K)) -> p(f(X, X)), n(K)  init go, n({})",
        nested(60, "z")
    );
    let mut run = fair(&source, 100);
    let whole = facts(&run).pop().unwrap();
    assert!(whole.ends_with('…') && (32 << 20..33 << 20).contains(&whole.len()));
    assert!(trace(&run).iter().flat_map(|step| &step.produced).all(|fact| fact.len() < 200));
    assert_eq!(run.relate(&run).unwrap().permutation, Answer::Yes);
    assert!(run.move_step(61, 60).unwrap().obstacle.is_some());
    let analysis = overhear::analyze(&source, SearchOptions::default(), &mut |_, _| true).unwrap();
    assert_eq!((analysis.interference_free.answer, analysis.multisets), (Answer::Yes, 62));
}

#[test]
fn a_step_does_not_try_every_rule() {
    // Trying each of them at each step would take 10^10 comparisons.
    let rules: String = (0..20_000)
        .map(|n| format!("rule r{n}: at(a, {n}, X) -> at(a, {}, X)\n", (n + 1) % 20_000))
        .collect();
    assert_eq!(facts(&fair(&format!("{rules} init at(a, 0, b)"), 500_003)), ["at(a, 3, b)"]);
}
