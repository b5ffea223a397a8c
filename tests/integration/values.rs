//! Observations read as values.

use std::collections::HashMap;

use overhear::Run;
use overhear::wire::{Action, Message, ObservationOptions};

use crate::support::{observe, of_process, run};

const TYPES: &str = "
    type nat = rec n. +{z: 1, s: n}
    type list[A] = rec l. +{nil: 1, cons: A * l}
    type stream[A] = rec t. A * t
    type answer = +{yes: 1, no: 1}
    proc zero |- o: nat = send o unfold; o.z; close o
    proc succ(i: nat) |- o: nat = send o unfold; o.s; i -> o
    proc one |- o: nat = n <- zero(); succ(n)
    proc nil |- o: list[nat] = send o unfold; o.nil; close o
    proc cons(x: nat, xs: list[nat]) |- o: list[nat] = send o unfold; o.cons; send o x; xs -> o
";

/// `main` is the rest of a declaration that starts with `proc main`.
fn ran(main: &str, steps: u64) -> Run {
    run(&format!("{TYPES} proc main {main}"), &of_process("main"), steps)
}

fn read(run: &Run, options: ObservationOptions) -> String {
    run.observation(options).unwrap().remove(0).pretty
}

fn folded(size: u32) -> ObservationOptions {
    ObservationOptions { fold: Some(size), ..Default::default() }
}

fn assert_readings(options: ObservationOptions, cases: &[(&str, &str)]) {
    for (main, right) in cases {
        assert_eq!(read(&ran(main, 1000), options), *right, "{main}");
    }
}

#[test]
fn the_shape_of_a_type_decides_and_not_its_labels() {
    let cases = [
        ("|- o: 1 = close o", "*"),
        ("|- o: nat = n <- one(); succ(n)", "2"),
        ("|- o: +{z: 1, s: nat} = o.s; one()", "2"),
        ("|- o: rec n. +{a: n, b: 1} = send o unfold; o.a; send o unfold; o.b; close o", "1"),
        ("|- o: +{z: 1, s: +{z: 1}} = o.s; o.z; close o", "s z"),
        ("|- o: +{less: 1, more: nat} = o.more; one()", "more 1"),
        ("|- o: rec n. +{z: 1, s: n, p: n} = send o unfold; o.z; close o", "z"),
        ("|- o: list[nat] = nil()", "[]"),
        (
            "|- o: list[nat] = a <- one(); b <- zero(); l <- nil(); l <- cons(b, l); cons(a, l)",
            "[1, 0]",
        ),
        (
            "|- o: list[nat] * nat * answer = l <- nil(); send o l; n <- one(); send o n; o.no; close o",
            "([], 1, no)",
        ),
        ("|- o: rec t. +{leaf: 1, fork: t * t} = send o unfold; o.leaf; close o", "leaf"),
    ];
    assert_readings(Default::default(), &cases);
}

#[test]
fn types_that_name_themselves_read_likewise() {
    let types = "
        type even = +{end: 1, more: odd}  type odd = +{end: 1, more: even}
        type row[A] = +{stop: 1, and: A * row[A]}  type flow = even * flow
        type tree = +{leaf: 1, fork: tree * tree}
        proc two |- o: odd = o.more; o.more; o.end; close o";
    for (main, right) in [
        ("|- o: row[even] = o.and; n <- two(); send o n; o.stop; close o", "[2]"),
        ("|- o: flow = n <- two(); send o n; main()", "μx. [2 | x]"),
        ("|- o: row[even] = o.and; n <- two(); send o n; main()", "μx. [2 | x]"),
        (
            "|- o: tree = o.fork; l: tree <- (l.leaf; close l); send o l; main()",
            "μx. fork (leaf, x)",
        ),
    ] {
        let exact = ObservationOptions { exact: true, ..Default::default() };
        assert_eq!(read(&ran(&format!("{main} {types}"), 0), exact), right);
    }
}

#[test]
fn what_is_unfinished_shows_how() {
    let cases = [
        ("(i: nat) |- o: nat = succ(i)", "1 + ⊥"),
        ("|- o: nat = n: nat <- (fix w. w); succ(n)", "1 + ?"),
        ("(i: +{z: 1, s: nat}) |- o: nat = send o unfold; i -> o", "unfold ⊥"),
        ("(i: 1) |- o: nat = send o unfold; o.s; send o unfold; o.z; i -> o", "1 + z ⊥"),
        ("(i: 1) |- o: answer = o.yes; i -> o", "yes ⊥"),
        ("(i: nat) |- o: list[nat] = l <- nil(); cons(i, l)", "[⊥]"),
        ("(i: list[nat]) |- o: list[nat] = n <- one(); cons(n, i)", "[1 | ⊥]"),
        ("(i: 1) |- o: list[nat] = send o unfold; o.nil; i -> o", "nil ⊥"),
    ];
    assert_readings(Default::default(), &cases);
    let omega = ran("|- o: nat = fix w. send o unfold; o.s; w", 1000);
    assert_eq!(observe(&omega, 7)[0].pretty, "3 + …");
}

#[test]
fn an_exact_observation_keeps_its_loops() {
    let cases = [
        ("|- o: nat = fix w. send o unfold; o.s; w", "μx. 1 + x"),
        ("|- o: rec t. +{x: t} = fix w. send o unfold; o.x; w", "μy. x y"),
        ("|- o: rec t. t = fix w. send o unfold; w", "μx. unfold x"),
        (
            "|- o: stream[nat] = n <- one(); send o unfold; send o n; fix w. n <- zero(); send o unfold; send o n; w",
            "[1 | μx. [0 | x]]",
        ),
        (
            "|- o: nat * list[nat] = fix w. n <- one(); send o n; send o unfold; o.cons; w",
            "μx. (1, cons x)",
        ),
    ];
    assert_readings(ObservationOptions { exact: true, ..Default::default() }, &cases);
}

#[test]
fn a_folded_observation_counts_what_it_folds() {
    let omega = ran("|- o: nat = fix w. send o unfold; o.s; w", 3_000_000);
    assert_eq!(read(&omega, folded(50)), "1000000 + ?");
    assert_eq!(observe(&omega, u32::MAX)[0].pretty, "1000000 + ?");
    let revealed = ObservationOptions { reveal: Some(29), ..folded(50) };
    assert_eq!(read(&omega, revealed), "1000000 + ?");

    let word =
        ran("|- o: rec t. +{a: t, b: t} = fix w. send o unfold; o.a; send o unfold; o.b; w", 50);
    assert_eq!(read(&word, folded(50)), "(a b)×10 ?");

    let turns = "o.s; send o unfold; ".repeat(5);
    let silent =
        ran(&format!("(i: +{{z: 1, s: nat}}) |- o: +{{z: 1, s: nat}} = {turns} i -> o"), 50);
    assert_eq!(read(&silent, folded(50)), "5 + unfold ⊥");

    let ones = ran("|- o: list[nat] = n <- one(); send o unfold; o.cons; send o n; main()", 10_000);
    let reading = read(&ones, folded(200));
    assert!(reading.starts_with("[1, …") && reading.contains(" messages…, 1, 1"), "{reading}");
}

#[test]
fn a_value_that_nests_deeply_is_read() {
    let nested = "|- o: rec t. t * 1 = send o unfold; inner <- main(); send o inner; close o";
    let reading = observe(&ran(nested, 1_000_000), u32::MAX).remove(0).pretty;
    assert!(reading.starts_with(&"(".repeat(100_000)) && reading.ends_with(", *), *)"));
}

/// The outside world sends every beginning of up to eight messages.
#[test]
fn no_two_silent_observations_of_a_type_read_alike() {
    for ty in ["list[nat]", "list[list[1]]", "stream[answer]", "nat * nat * 1", "+{a: nat, b: 1}"] {
        let mut readings: HashMap<String, String> = HashMap::new();
        let mut pending: Vec<Vec<(u32, Message)>> = vec![Vec::new()];
        while let Some(inputs) = pending.pop() {
            let mut run = ran(&format!("(i: {ty}) |- o: ({ty}) * 1 = send o i; close o"), 10);
            for (channel, message) in inputs.iter().cloned() {
                run.choose(Action::Send { channel, message }).unwrap();
            }
            let heard = observe(&run, 100).remove(1);
            if let Some(earlier) = readings.insert(heard.pretty.clone(), heard.text.clone()) {
                assert_eq!(earlier, heard.text, "both read {}", heard.pretty);
                continue;
            }
            for leaf in heard.nodes.iter().filter(|_| inputs.len() < 8) {
                let sent = |message: &Message| (leaf.id.unwrap(), message.clone());
                let more = leaf.inputs.iter().flatten().map(sent);
                pending.extend(more.map(|input| [&inputs[..], &[input]].concat()));
            }
        }
        assert!(readings.len() > 12, "{ty}: {readings:?}");
    }
}
