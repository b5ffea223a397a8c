//! Differences that lie deep: the context stays within the checker's limits, short where it can
//! be, and the run gets there.

use overhear::wire::{Comparison, NodeKind, Verdict, Witness};

use crate::support::compare;
use crate::witnesses::replay;

const TYPES: &str = "type bool = +{t: 1, f: 1}
type nat = rec n. +{z: 1, s: n}
type oracle = corec x. &{get: +{t: x, f: x}}
type dealer = corec x. &{get: 1 * +{t: x, f: x}}
type store = corec x. &{put: 1 -o +{ok: x}}
type nest = rec x. x * 1
";

/// A signature, and one step in which `LABEL` is sent last of all, or else `NEXT` is called.
type Chain = [&'static str; 3];

const ANSWERS: Chain = [
    "|- o: oracle",
    "unfold <- recv o; case o { get => o.t; NEXT() }",
    "unfold <- recv o; case o { get => o.LABEL; fix w. w }",
];
const READS: Chain =
    ["(i: nat) |- o: bool", "unfold <- recv i; case i { z => fix w. w | s => NEXT(i) }", SPEAKS];
const DEALS: Chain = [
    "|- o: dealer",
    "unfold <- recv o; case o { get => x: 1 <- close x; send o x; o.t; NEXT() }",
    "unfold <- recv o; case o { get => x: 1 <- close x; send o x; o.LABEL; fix w. w }",
];
const STORES: Chain = [
    "(i: store) |- o: bool",
    "send i unfold; i.put; x: 1 <- close x; send i x; case i { ok => NEXT(i) }",
    SPEAKS,
];
const DESCENDS: Chain =
    ["(i: nest) |- o: bool", "unfold <- recv i; x <- recv i; wait i; NEXT(x)", SPEAKS];
const SPEAKS: &str = "o.LABEL; fix w. w";

/// `t` and `f` differ only after `length` steps.
fn program([signature, step, last]: Chain, length: usize) -> String {
    let mut source = TYPES.to_owned();
    for label in ["t", "f"] {
        let name = |at| if at == 0 { label.to_owned() } else { format!("{label}{at}") };
        for at in 0..=length {
            let body = if at == length { last } else { step };
            let body = body.replace("NEXT", &name(at + 1)).replace("LABEL", label);
            source += &format!("proc {} {signature} = {body}\n", name(at));
        }
    }
    source
}

fn distinguish(source: &str, budget: u64) -> Comparison {
    let comparison = compare(source, "t", "f", budget);
    assert_eq!(comparison.verdict, Verdict::Distinguished, "{}", comparison.explanation);
    comparison
}

fn witness(source: &str) -> Witness {
    distinguish(source, 100_000_000).witness.unwrap()
}

#[test]
fn what_a_context_repeats_is_written_once() {
    for chain in [ANSWERS, READS] {
        let source = program(chain, 37);
        let short = witness(&source);
        assert!(short.source.contains("witness_round1_x37("), "{}", short.source);
        replay(&source, &short);
        let source = program(chain, 3000);
        let long = witness(&source);
        assert!(long.source.len() < 2000, "{}", long.source);
        replay(&source, &long);
    }
}

#[test]
fn a_context_that_would_nest_too_deep_is_written_in_parts() {
    let source = program(DESCENDS, 70);
    let short = witness(&source);
    assert!(short.source.contains("proc witness_part1"), "{}", short.source);
    replay(&source, &short);
    for chain in [DEALS, STORES, DESCENDS] {
        let source = program(chain, 2600);
        let long = witness(&source);
        assert!(long.source.contains("proc witness_part40"));
        // The other contexts hold thousands of channels, and the reference tries each split of them.
        if chain == DESCENDS {
            replay(&source, &long);
        }
    }
}

#[test]
fn the_parts_of_a_context_take_no_name_of_the_program() {
    let source = program(READS, 32) + "proc witness_round1_x16 |- o: 1 = close o";
    assert!(witness(&source).source.contains("witness_round2_x32("));
}

#[test]
fn a_long_channel_is_finished_before_its_holder_closes() {
    let doubled = "n <- double(n); ".repeat(12);
    let source = format!(
        "{TYPES}proc double(i: nat) |- o: nat = unfold <- recv i; send o unfold;
           case i {{ z => o.z; i -> o | s => o.s; send o unfold; o.s; double(i) }}
         proc lends(k: nat -o 1) |- o: 1 =
           n: nat <- (send n unfold; n.s; send n unfold; n.z; close n); {doubled} send k n; k -> o
         proc t(k: nat -o 1) |- o: bool = d <- lends(k); o.t; d -> o
         proc f(k: nat -o 1) |- o: bool = d <- lends(k); o.t; wait d; fix w. w"
    );
    assert!(witness(&source).source.contains("witness_round1_x4096("));
}

#[test]
fn a_type_that_unfolds_exponentially_is_written_with_names() {
    let binders: String = (0..16).map(|at| format!("rec x{at}. ")).collect();
    let fields: Vec<String> = (0..16).map(|at| format!("l{at}: x{at}")).collect();
    let (signature, reads) = ("(i: wide) |- o: bool", "unfold <- recv i; ".repeat(16));
    let source = format!(
        "{TYPES}type wide = {binders}+{{{}}}
         proc t{signature} = {reads} o.t; fix w. w
         proc f{signature} = {reads} o.f; fix w. w",
        fields.join(", ")
    );
    let written = witness(&source).source;
    assert!(written.contains("type witness_type15 = rec ") && written.len() < 10_000, "{written}");
}

#[test]
fn a_difference_beside_an_endless_spawner_is_reached() {
    let (signature, ones) = ("|- o: tree * nat", "send o unfold; o.s; ".repeat(40));
    let start = format!("x <- tree(); send o x; {ones} send o unfold;");
    let source = format!(
        "{TYPES}type tree = rec x. x * x
         proc tree |- o: tree = send o unfold; x <- tree(); send o x; tree()
         proc copy(i: nat) |- o: nat = r: nat * 1 <- (send r i; close r); x <- recv r; wait r; x -> o
         proc zero |- o: nat = send o unfold; o.z; close o
         proc t {signature} = {start} o.s; n <- zero(); copy(n)
         proc f {signature} = {start} o.s; n <- zero(); n <- copy(n); send o unfold; o.s; copy(n)"
    );
    let Comparison { explanation, witness, .. } = distinguish(&source, 200_000);
    assert!(explanation.contains("only the steps that this place needs were taken."));
    let witness = witness.unwrap();
    replay(&source, &witness);
    let seen: Vec<_> = witness
        .runs
        .into_iter()
        .map(|mut run| {
            let node = run.observations.remove(0).nodes.remove(run.difference as usize);
            assert!(run.steps < 120 && node.kind == NodeKind::Label);
            assert_eq!(run.choices.len() as u64, run.steps);
            node.label.unwrap()
        })
        .collect();
    assert_eq!(seen, ["z", "s"]);
}

#[test]
fn a_long_steered_run_lists_only_its_first_steps() {
    let doubled = "n <- double(n); ".repeat(11);
    let start = format!(
        "|- o: tree * bool = x <- tree(); send o x;
         n: nat <- (send n unfold; n.s; send n unfold; n.z; close n); {doubled} u <- drain(n); wait u;"
    );
    let source = format!(
        "{TYPES}type tree = rec x. x * x
         proc tree |- o: tree = send o unfold; x <- tree(); send o x; tree()
         proc double(i: nat) |- o: nat = unfold <- recv i; send o unfold;
           case i {{ z => o.z; i -> o | s => o.s; send o unfold; o.s; double(i) }}
         proc drain(i: nat) |- o: 1 = unfold <- recv i; case i {{ z => i -> o | s => drain(i) }}
         proc t {start} o.t; close o
         proc f {start} o.f; close o"
    );
    for run in distinguish(&source, 3_000_000).witness.unwrap().runs {
        assert!(run.steps > 10_000 && run.choices.len() == 10_000, "{} steps", run.steps);
    }
}
