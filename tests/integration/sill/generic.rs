//! Polymorphic processes, their instances, and laws.

use overhear::Error;
use overhear::wire::{CheckOptions, LawRelation};

use super::{messages, observed, start};
use crate::support::of_process;

const NAMED: &str = include_str!("../../cases/named.sill");

fn result(source: &str, process: &str) -> String {
    let mut run = start(source, process);
    run.advance(1000).unwrap();
    observed(&run).remove(0)
}

fn refusal(source: &str, process: &str) -> Error {
    overhear::start(source, &of_process(process)).err().unwrap()
}

#[test]
fn a_run_names_an_instance_and_a_context_takes_one() {
    let source = format!(
        "{NAMED}
        proc pair[A, B] |- o: list[A] * list[B] = x <- nil[A]; send o x; nil
        context k[h |- a: list[even]] |- o: list[list[nat]] = a <- h; n <- nil[list[odd]]; cons(a, n)"
    );
    assert_eq!(result(&source, "pair[list[nat], rec x. +{new: x}]"), "((nil, *), (nil, *))");
    assert_eq!(result(&source, "k[ nil[nat] ]"), "(cons, ((nil, *), (nil, *)))");
    for (name, message) in [
        ("nil", "`nil` is polymorphic; name an instance, as in `nil[1]`"),
        ("k[nil]", "`nil` is polymorphic; name an instance, as in `nil[1]`"),
        ("pair[1]", "`pair` takes 2 type arguments, but is given 1"),
        ("nil[nta]", "in `nil[nta]`: there is no type `nta`; did you mean `nat`?"),
        ("nil[1] * list[1]", "in `nil[1] * list[1]`: expected one list of types in brackets"),
        ("nil[1 *]", "in `nil[1 *]`: expected a type, found `]`"),
        ("nil[nat", "`nil[nat` is not of the form `f`, `f[type]` or `k[f]`"),
        ("two[nat]", "`two` is not a context, and has no type parameters"),
    ] {
        assert_eq!(refusal(&source, name), Error::Misuse(message.to_owned()));
    }
}

#[test]
fn a_forwarder_follows_the_polarity_of_its_instance() {
    let source = "proc id[A](i: A) |- o: A = i -> o
        proc serve |- o: &{go: 1} = case o { go => close o }
        proc main |- o: 1 = s <- serve; s <- id(s); s.go; id(s)";
    assert_eq!(result(source, "main"), "*");
    let mut run = start(source, "main");
    let steps = run.advance_traced(100).unwrap();
    let forwards: Vec<_> = steps.iter().filter(|step| step.rule.starts_with("Fwd")).collect();
    assert_eq!([&forwards[0].rule, &forwards[1].rule], ["Fwd⁻", "Fwd⁺"]);
    assert!(steps[0].consumed[0].ends_with("id[&{go: 1}](s); s.go; id[1](s))"), "{:?}", steps[0]);
}

#[test]
fn arguments_are_inferred_through_any_spelling_of_a_type() {
    let source = format!(
        "{NAMED}
        type nats = +{{nil: 1, cons: odd * nats}}
        type tagged[A] = 1
        type stream[A] = corec s. &{{next: A * s}}
        assume first[A](s: stream[A]) |- o: A
        assume untag[A](t: tagged[A]) |- o: 1
        proc a(x: nats, y: list[even]) |- o: nats = z <- append(x, y); z -> o
        proc b(s: corec t. &{{next: nats * t}}) |- o: list[nat] = x <- first(s); x -> o
        proc c(t: tagged[nat]) |- o: 1 = untag(t)
        proc d |- o: nats = n: nats <- nil; n -> o
        proc swap[A, B](x: A, y: B) |- o: rec t. t = send o unfold; swap(y, x)
        proc reset[A](x: A) |- o: 1 = y: A * 1 <- (send y x; close y); z: 1 <- (fix w. w); reset(z)"
    );
    assert_eq!(messages(&source), [""; 0]);
    let escapes =
        "assume f[A](x: rec t. +{l: A}) |- o: 1  proc g(x: rec t. +{l: t}) |- o: 1 = f(x)";
    assert_eq!(
        messages(escapes),
        ["`x` has type `rec t. +{l: t}`, but `f` takes `rec t. +{l: A}`"]
    );
}

#[test]
fn laws_are_listed_apart_and_their_sides_can_be_run() {
    let checked = overhear::check(NAMED, &CheckOptions::default());
    let laws: Vec<_> = checked.laws.iter().map(|law| (law.name.as_str(), law.relation)).collect();
    assert_eq!(
        laws,
        [
            ("append_assoc", LawRelation::Equal),
            ("append_nil", LawRelation::Below),
            ("append_nil_differs", LawRelation::Apart),
            ("append_nil_backwards", LawRelation::Below),
        ]
    );
    assert_eq!(checked.laws[1].signature, "[A](a: list[A]) ⊢ o: list[A]");
    let append = checked.entries.iter().find(|entry| entry.name == "append").unwrap();
    assert_eq!((&append.parameters[..], append.runnable), (&["A".to_owned()][..], false));
    let last = checked.entries.last().unwrap();
    assert_eq!((checked.entries.len(), last.name.as_str()), (11, "copy"));

    let source = format!("{NAMED} law nil[A] ⊢ o: list[A] = nil ≉ o.cons; fix w. w");
    assert_eq!(result(&source, "nil.left[nat]"), "(nil, *)");
    assert_eq!(result(&source, "nil.right[nat]"), "(cons, ?)");
}
