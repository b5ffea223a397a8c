//! A message that waits long in a queue is not lost, wherever the search's snapshots fall.

use overhear::wire::Verdict;

use super::{Pair, exact, is_refused};
use crate::support::on;

const BUDGET: u64 = 2_000_000;
/// The process `sN` takes about twice as many steps as the one before.
const WAITS: usize = 10;

/// Code that waits for `sN`, and then takes exactly so many steps more.
fn delay((wait, steps): (usize, usize)) -> String {
    format!("x <- s{wait}(); wait x; {}", "fix p. ".repeat(steps))
}

/// `pad` puts `length` equal labels before its input, and `unpad` takes them off. Each dawdles
/// first. With a `depth`, they also wait on so long a chain of processes.
fn program(length: usize, depth: usize, [early, late]: [(usize, usize); 2]) -> String {
    let padded = format!("{}1{}", "+{a: ".repeat(length), "}".repeat(length));
    let wait = |n| format!("proc s{n} |- o: 1 = x <- s{0}(); wait x; s{0}\n", n - 1);
    let waits: String = (1..WAITS).map(wait).collect();
    let number = "send o unfold; o.s; ".repeat(depth);
    let descent = if depth > 0 { "n <- number(); x <- deep(n); wait x; " } else { "" };
    let (early, late, labels) = (delay(early), delay(late), "c.a; ".repeat(length));
    let (cases, braces) = ("case c { a => ".repeat(length), "}".repeat(length));
    format!(
        "type nat = rec n. +{{z: 1, s: n}}
proc s0 |- o: 1 = close o
{waits}proc number |- o: nat = {number}send o unfold; o.z; close o
proc deep(i: nat) |- o: 1 =
  unfold <- recv i; case i {{ z => i -> o | s => x <- deep(i); wait x; close o }}
proc pad(i: 1) |- c: {padded} = {descent}{early}{labels}i -> c
proc slow |- o: 1 = {descent}{late}close o
proc unpad(c: {padded}) |- o: 1 = x <- slow(); wait x; {cases}wait c; close o {braces}
proc answers(i: 1) |- o: &{{go: 1}} = c <- pad(i); r <- unpad(c); case o {{ go => r -> o }}
proc never(i: 1) |- o: &{{go: 1}} = wait i; x: &{{go: 1}} <- (fix w. w); x -> o
proc roundabout |- o: +{{hello: 1}} = i <- s0(); c <- pad(i); o.hello; unpad(c)
proc direct |- o: +{{hello: 1}} = o.hello; close o
context k[h |- o: +{{hello: 1}}] |- o: +{{hello: 1}} = h()
"
    )
}

/// Every delay of the sender over a stretch that holds a snapshot, for each shape of queue.
pub fn sweep() -> impl Iterator<Item = String> {
    let shapes =
        [(1, 0, 0, 6), (2, 0, 0, 6), (2, 0, 5, 6), (3, 0, 4, 7), (2, 5, 5, 9), (4, 2, 3, 8)];
    shapes.into_iter().flat_map(|(length, depth, early, late)| {
        (0..260).map(move |steps| program(length, depth, [(early, steps), (late, 0)]))
    })
}

pub fn pairs(source: &str) -> [Pair; 2] {
    [
        Pair::new(source, ["answers", "never"], Verdict::Distinguished),
        Pair::new(source, ["roundabout", "direct"], Verdict::Congruent),
    ]
}

pub fn written_pairs() -> [Pair; 2] {
    let [first, _] = pairs(include_str!("../../cases/wrong-congruent.sill"));
    let [_, second] = pairs(include_str!("../../cases/wrong-distinguished.sill"));
    [first, second]
}

fn assert_right(pair: &Pair) {
    let comparison = pair.compare(BUDGET);
    assert!(!is_refused(&comparison), "{}", comparison.explanation);
    assert_eq!(comparison.verdict, pair.verdict, "{:?}: {}", pair.names, comparison.explanation);
}

fn assert_tree(source: &str, process: &str, tree: &str) {
    let observation = exact(source, process, BUDGET).remove(0);
    assert_eq!((&observation.text[..], observation.exact), (tree, true), "{process}");
}

#[test]
fn the_written_queues_are_not_lost() {
    let [answers, roundabout] = written_pairs();
    assert_right(&answers);
    assert_right(&roundabout);
    assert_tree(&roundabout.source, "roundabout", "(hello, *)");
    let asking = "context ask[h(i: 1) |- o: &{go: 1}] |- r: 1 = i <- s0(); o <- h(i); o.go; o -> r";
    assert_tree(&(answers.source.clone() + asking), "ask[answers]", "*");
    assert_tree(&(answers.source + asking), "ask[never]", "⊥");
}

#[test]
fn no_timing_loses_a_queue() {
    for (source, number) in sweep().zip(0..) {
        on(number, &source, || {
            pairs(&source).iter().for_each(assert_right);
            assert_tree(&source, "roundabout", "(hello, *)");
        });
    }
}

/// Each round of `sinks` waits on the next, and is longer than the interval between snapshots.
#[test]
fn no_timing_hides_an_endless_descent() {
    for (early, round) in (0..12).flat_map(|early| (0..60).map(move |round| (early, round))) {
        let source = format!(
            "{}proc sinks |- o: 1 = {}x <- sinks(); x <- pad(x); x <- unpad(x); wait x; close o
proc late |- o: 1 = {}sinks()",
            program(2, 0, [(0, 0); 2]),
            delay((0, round)),
            delay((0, early))
        );
        on(early as u64, &source, || assert_tree(&source, "late", "⊥"));
    }
}
