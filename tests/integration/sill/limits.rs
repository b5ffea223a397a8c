//! Test threads have small stacks, so these also show that nothing recurses on its input.

use overhear::wire::{
    CheckOptions, ObservationOptions, SearchOptions, StartOptions, Status, Verdict,
};

use super::{PAPER, messages, observed, start, texts};

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (1..=count).map(|number| line(number) + "\n").collect()
}

/// Programs that nest each construct `depth` times.
fn nested(depth: usize) -> [String; 7] {
    let wrap =
        |open: &str, middle: &str, close: &str| open.repeat(depth) + middle + &close.repeat(depth);
    let cuts = lines(depth, |n| format!("x{n}: 1 <- (")) + &format!("close x{depth}");
    [
        format!("type t = {}", wrap("+{l: ", "1", "}")),
        format!("type t = {}", wrap("1 * ", "1", "")),
        format!("type t0 = 1\n{}", lines(depth, |n| format!("type t{n} = t{} * 1", n - 1))),
        format!("proc f |- c: 1 = {}", wrap("(", "close c", ")")),
        format!("proc f |- c: 1 = {}", wrap("fix p. ", "p", "")),
        format!(
            "proc f |- x0: 1 = {cuts}{}",
            lines(depth, |n| format!("); x{} -> x{}", depth - n + 1, depth - n))
        ),
        format!(
            "proc f(i: rec t. +{{l: t}}) |- c: 1 = {}",
            wrap("unfold <- recv i; case i { l => ", "f(i)", " }")
        ),
    ]
}

#[test]
fn nesting_is_accepted_up_to_its_limit_and_refused_once_past_it() {
    for source in nested(2400) {
        assert_eq!(messages(&source), [""; 0], "{}", &source[..40]);
    }
    for source in nested(20_000) {
        assert_eq!(
            messages(&source),
            ["this is nested deeper than the limit of 2,500 levels"],
            "{}",
            &source[..40]
        );
    }
}

#[test]
fn long_runs_of_prefixes_are_not_nesting() {
    let sends = format!("proc f |- c: rec t. t = {}f()", "send c unfold; ".repeat(200_000));
    let mut run = start(&sends, "f");
    run.advance(200_001).unwrap();
    assert_eq!(run.trace(200_000, 200_001).unwrap()[0].rule, "Call");

    let (cuts, waits) = (
        lines(50_000, |n| format!("x{n}: 1 <- (fix w. w);")),
        lines(50_000, |n| format!("wait x{n};")),
    );
    let holds_all = format!("proc f |- c: 1 = {cuts}{waits}close c");
    assert_eq!(messages(&holds_all), [""; 0]);
    let mut run = start(
        &holds_all
            .replace("(fix w. w)", "g()")
            .replace("close c", "close c proc g |- c: 1 = close c"),
        "f",
    );
    assert_eq!(run.advance(1_000_000).unwrap().steps, 200_001);
    assert_eq!(observed(&run), ["*"]);
}

#[test]
fn a_type_that_doubles_sixty_times_is_checked_compared_and_shown() {
    let doubling = |name: &str| {
        format!("type {name}0 = 1\n")
            + &lines(60, |n| format!("type {name}{n} = {name}{0} * {name}{0}", n - 1))
    };
    let source = doubling("t") + &doubling("u") + "proc f(a: t60) |- b: u60 = a -> b\n";
    let expanded = source.clone() + "proc g(a: t60) |- b: u60 = x <- recv a; send b x; a -> b";
    let comparison =
        overhear::compare(&expanded, "f", "g", SearchOptions::default(), &mut |_, _| true);
    assert_eq!(comparison.unwrap().verdict, Verdict::Congruent);
    assert_eq!(
        messages(&(source + "proc h(a: t60) |- b: u59 = a -> b")),
        ["`a` has type `t60`, but `b` has type `u59`"]
    );
}

#[test]
fn abbreviations_that_make_too_many_nodes_are_refused() {
    let source = "type t0[X] = X\n".to_owned()
        + &lines(60, |n| format!("type t{n}[X] = t{0}[X * 1] * t{0}[1 * X]", n - 1));
    let refusal = "the program's types expand past the limit of 2,000,000 nodes at `t18`";
    assert_eq!(messages(&source), [refusal]);
    let slow_head = "type t0[X] = X\n".to_owned()
        + &lines(60, |n| format!("type t{n}[X] = t{0}[t{0}[X]]", n - 1));
    assert_eq!(messages(&(slow_head + "proc f |- c: t60[1] = close c")), [""; 0]);
}

#[test]
fn twenty_thousand_types_may_name_each_other() {
    const COUNT: usize = 20_000;
    let ring = |name: &str, parameters: &str, payload: &str, mark: usize| {
        lines(COUNT, |n| {
            let stop = if n == mark { "stop: 1, " } else { "" };
            let next = format!("{name}{}{parameters}", n % COUNT + 1);
            format!("type {name}{n}{parameters} = +{{{stop}next: {payload} * {next}}}")
        })
    };
    let source = ring("t", "", "t1", 1) + &ring("u", "", "t1", 8) + &ring("v", "[A]", "A", 3);
    let forward =
        |a: &str, b: &str| messages(&format!("{source} proc f(i: {a}) |- o: {b} = i -> o"));
    assert_eq!(forward("t5 * u12", "v7[t1] * t5"), [""; 0]);
    assert_eq!(forward("t5", "u5"), ["`i` has type `t5`, but `o` has type `u5`"]);
}

#[test]
fn polymorphic_calls_are_checked_once_and_their_instances_are_limited() {
    let chain = |count: usize, body: &dyn Fn(usize) -> String| {
        format!("proc f0[A] |- o: 1 = close o\nproc main |- o: 1 = f{count}[1]\n")
            + &lines(count, |n| format!("proc f{n}[A] |- o: 1 = {}", body(n - 1)))
    };
    let mut run = start(&chain(10_000, &|n| format!("f{n}[A * 1]")), "main");
    assert_eq!(run.advance(20_000).unwrap().steps, 10_002);

    let doubling = chain(60, &|n| format!("x <- f{n}[A * 1]; wait x; f{n}[1 * A]"));
    assert_eq!(messages(&doubling), [""; 0]);
    let refusal = overhear::start(&doubling, &StartOptions::default()).err().unwrap().to_string();
    assert_eq!(refusal, "the instances of `f0` pass the limit of 50,000 instances of processes");
}

#[test]
fn a_source_past_the_limit_is_refused_and_errors_are_capped() {
    assert_eq!(
        messages(&" ".repeat(overhear::MAX_SOURCE_BYTES + 1)),
        ["the program is longer than the limit of 32 MiB"]
    );
    let errors = overhear::check(&"proc $ ".repeat(100_000), &CheckOptions::default()).diagnostics;
    assert_eq!(
        (errors.len(), &errors[99].hints[..]),
        (100, &["further errors are not shown".to_owned()][..])
    );
}

#[test]
fn a_run_that_grows_without_end_stops_at_a_limit_and_can_be_read() {
    for (source, limit) in [
        ("proc f |- c: 1 = a <- f(); b <- f(); wait a; b -> c", "2,000,000 live processes"),
        (
            "proc f |- c: 1 = a: rec t. t <- (fix p. send a unfold; p); fix w. w",
            "8,000,000 live channels and queued messages",
        ),
    ] {
        let options =
            StartOptions { proc: Some("f".to_owned()), record: Some(false), ..Default::default() };
        let mut run = overhear::start(source, &options).unwrap();
        let progress = run.advance(u64::MAX).unwrap();
        assert_eq!(
            (progress.status, progress.limit),
            (Status::Limited, Some(format!("the run has passed the limit of {limit}")))
        );
        assert_eq!(observed(&run), ["?"]);
    }
}

#[test]
fn an_observation_a_million_deep_prints_and_is_freed() {
    let mut run = start(PAPER, "omega");
    run.advance(1_500_000).unwrap();
    let text =
        texts(&run, ObservationOptions { depth: Some(u32::MAX), ..Default::default() }).remove(0);
    assert_eq!(text, "(unfold, (s, ".repeat(500_000) + "?" + &")".repeat(1_000_000));
}
