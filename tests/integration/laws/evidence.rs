//! What a student reads: the experiment, the kind of difference, and the claims of a proof.

use overhear::wire::Difference::{Contradiction, EachSaysMore, FirstSaysLess, SecondSaysLess};

use super::{BUDGET, NAMED, holds};
use crate::support::compare;

const PROCESSES: &str = "type nat = rec n. +{z: 1, s: n}
    type bit = +{a: 1, b: 1}
    proc forward(i: nat) |- o: nat = i -> o
    proc hesitant(i: nat) |- o: nat = unfold <- recv i;
      case i { z => send o unfold; o.z; i -> o | s => send o unfold; o.s; hesitant(i) }
    proc first(u: 1, v: 1) |- o: bit = wait u; o.a; wait v; close o
    proc second(u: 1, v: 1) |- o: bit = wait v; o.a; wait u; close o
    proc other(u: 1, v: 1) |- o: bit = wait u; o.b; wait v; close o
    proc late(u: 1, v: 1) |- o: bit = wait u; wait v; o.b; close o
    proc asks(s: &{get: bit}) |- o: bit = s.get; s -> o
    proc flips(s: &{get: bit}) |- o: bit = s.get; case s { a => o.a; s -> o | b => o.a; s -> o }";

#[test]
fn a_difference_is_of_one_of_four_kinds() {
    for (first, second, kind) in [
        ("hesitant", "forward", FirstSaysLess),
        ("forward", "hesitant", SecondSaysLess),
        ("first", "other", Contradiction),
        ("first", "late", Contradiction),
        ("first", "second", EachSaysMore),
    ] {
        let found = compare(PROCESSES, first, second, BUDGET);
        assert_eq!(found.difference, Some(kind), "{}", found.explanation);
        assert!(holds(PROCESSES, &found.proof.unwrap()));
    }
}

#[test]
fn a_witness_opens_with_its_experiment() {
    for (first, second, sentence) in [
        ("forward", "hesitant", "Start `i` with `unfold`, and never finish it."),
        ("first", "other", "Close `u`; send nothing on `v`."),
        ("asks", "flips", "On `s`, hear `get`, send `b`."),
    ] {
        let found = compare(PROCESSES, first, second, BUDGET);
        assert_eq!(found.witness.unwrap().experiment, sentence);
        assert!(found.explanation.starts_with(sentence));
    }
}

#[test]
fn a_proof_shows_processes_as_calls_and_where_each_claim_came_from() {
    let relation = compare(NAMED, "forward", "copy", BUDGET).relation;
    assert_eq!(relation[0].right, ["proc(o, copy(i))"]);
    for (pair, at) in relation.iter().zip(0..).skip(1) {
        let Some(origin) = pair.origin else { continue };
        assert!(
            origin < at && relation[origin as usize].moves.iter().any(|each| each.to == Some(at))
        );
    }
    assert!(relation.iter().filter(|pair| pair.origin.is_some()).count() > 1);
}
