//! Questions about every instance, and about whatever an `assume` may be.

use overhear::wire::LawVerdict::{Proved, Refuted, Unknown};
use overhear::wire::Verdict;

use super::{BUDGET, HARD, alone, holds, prove, verdicts};
use crate::support::compare;
use crate::witnesses::replay;

const PAIRS: &str = "
    proc keep[A](x: A, y: A) |- o: A * A = send o x; y -> o
    proc again[B](x: B, y: B) |- o: B * B = t <- swap(y, x); t -> o
    proc swap[A](x: A, y: A) |- o: A * A = send o y; x -> o";

#[test]
fn generic_processes_are_compared_at_every_instance() {
    let same = compare(PAIRS, "keep", "again", BUDGET);
    assert_eq!(same.verdict, Verdict::Congruent);
    assert!(same.explanation.contains("at every instance") && holds(PAIRS, &same.proof.unwrap()));

    let apart = compare(PAIRS, "keep", "swap", BUDGET);
    let witness = apart.witness.unwrap();
    assert_eq!(witness.runs[1].proc, "witness[swap[+{a: 1, b: 1}]]");
    replay(PAIRS, &witness);
    assert!(holds(PAIRS, &apart.proof.unwrap()));
    // At a type with no message, nothing tells them apart.
    assert_eq!(compare(PAIRS, "keep[+{}]", "swap[+{}]", BUDGET).verdict, Verdict::Congruent);
}

#[test]
fn simple_bodies_refute_a_law_about_assumed_processes() {
    let found = alone(HARD, "wait_moves_out", Some(BUDGET));
    let witness = found.laws[0].witness.as_ref().unwrap();
    assert_eq!((found.laws[0].verdict, witness.bodies.len()), (Refuted, 2));
    assert!(witness.bodies[0].starts_with("proc body(x: nat) |- o: bool = "));
    replay(HARD, witness);
    assert!(holds(HARD, &found.proof.unwrap()));
}

#[test]
fn bodies_are_found_at_many_kinds_of_type() {
    let source = "type bool = +{t: 1, f: 1}
        type stream = corec s. &{head: bool, tail: s}
        type list[A] = +{nil: 1, cons: A * list[A]}
        assume f(x: bool) |- o: bool
        assume both(x: bool, y: bool) |- o: bool
        assume ask(s: stream) |- o: bool
        assume call(k: bool -o bool) |- o: bool
        assume serve |- o: bool -o bool
        assume sort[A](xs: list[A]) |- o: list[A]
        assume pick[A](x: A, y: A) |- o: A * A
        law idempotent(x: bool) |- o: bool = y <- f(x); f(y) ~ f(x)
        law commutes(x: bool, y: bool) |- o: bool = both(x, y) <= both(y, x)
        law shifts(s: stream) |- o: bool = send s unfold; s.tail; ask(s) ~ ask(s)
        law wraps(k: bool -o bool) |- o: bool =
          call(k) ~ j: bool -o bool <- (x <- recv j; send k x; f(k)); call(j)
        law echoes |- o: bool -o bool = serve() ~ x <- recv o; x -> o
        law sorted[A](xs: list[A]) |- o: list[A] = sort(xs) ~ xs -> o
        law either[A](x: A, y: A) |- o: A * A = pick(x, y) ~ pick(y, x)";
    let found = prove(source);
    for law in &found.laws {
        assert_eq!(law.verdict, Refuted, "{}: {}", law.name, law.explanation);
        replay(source, law.witness.as_ref().unwrap());
    }
    assert!(holds(source, &found.proof.unwrap()));
}

#[test]
fn some_bodies_do_not_prove_that_assumed_processes_differ() {
    let source = "assume f |- o: +{a: 1, b: 1}
        law differs |- o: +{a: 1, b: 1} = f() !~ o.a; close o
        law from_itself |- o: +{a: 1, b: 1} = f() !~ x <- f(); x -> o
        law itself |- o: +{a: 1, b: 1} = f() <= x <- f(); x -> o";
    assert_eq!(verdicts(&prove(source).laws), [Unknown, Refuted, Proved]);
}
