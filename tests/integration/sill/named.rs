//! Types that name themselves.

use overhear::wire::{CheckOptions, ObservationOptions};

use super::{messages, observed, start, texts};

const TYPES: &str = "
    type nat = +{z: 1, s: nat}
    type even = +{z: 1, s: odd}
    type odd = +{s: even, z: 1}
    type bits = +{l: bits, r: bits}
    type leans = +{l: leans, r: bits}
    type ends = +{l: ends, r: nat}
    type list[A] = +{nil: 1, cons: A * list[A]}
    type turns[A, B] = +{nil: 1, cons: A * turns[B, A]}
    type nats = +{nil: 1, cons: nat * nats}
    type rose = list[rose]
    type forest = +{nil: 1, cons: forest * forest}
    type ignore[A] = 1
    type unit = ignore[unit]
    type under[A] = +{out: rec y. A * y, on: under[A]}
    type inner[A] = +{out: rec z. A * z, on: +{out: rec z. A * z, on: inner[A]}}
";

fn are_equal(a: &str, b: &str) -> bool {
    match &messages(&format!("{TYPES} proc f(i: {a}) |- o: {b} = i -> o"))[..] {
        [] => true,
        [only] if only.starts_with("`i` has type") => false,
        other => panic!("{other:?}"),
    }
}

#[test]
fn types_are_equal_when_their_trees_are() {
    for (a, b) in [
        ("nat", "even"),
        ("odd", "+{z: 1, s: +{z: 1, s: nat}}"),
        ("leans", "bits"),
        ("list[odd]", "nats"),
        ("turns[nat, even]", "nats"),
        ("turns[1, nat]", "+{nil: 1, cons: 1 * turns[nat, 1]}"),
        ("rose", "forest"),
        ("list[forest]", "rose"),
        ("unit", "1"),
        ("rec x. list[x]", "rec y. turns[y, y]"),
        ("rec x. under[x]", "rec x. inner[x]"),
        ("rec x. under[list[x]]", "rec x. inner[turns[x, x]]"),
    ] {
        assert!(are_equal(a, b), "{a} and {b}");
    }
    for (a, b) in [
        ("nat", "rec n. +{z: 1, s: n}"),
        ("ends", "bits"),
        ("turns[1, nat]", "turns[nat, 1]"),
        ("turns[1, nat]", "list[1]"),
        ("rec x. list[x]", "rose"),
        ("rec x. rec y. list[x]", "rec x. rec y. list[y]"),
        ("rec x. under[x]", "rec x. +{out: rec y. y * y, on: under[x]}"),
    ] {
        assert!(!are_equal(a, b), "{a} and {b}");
    }
}

#[test]
fn a_name_costs_no_message_and_mixes_with_rec() {
    let source = format!(
        "{TYPES}
        proc all |- o: bits = o.l; all
        proc leaf |- o: rec x. list[x] = send o unfold; o.nil; close o
        proc node |- o: rec x. list[x] = send o unfold; o.cons; x <- leaf; send o x; o.nil; close o"
    );
    let mut run = start(&source, "node");
    run.advance(100).unwrap();
    assert_eq!(observed(&run), ["(unfold, (cons, ((unfold, (nil, *)), (nil, *))))"]);
    let exact = ObservationOptions { exact: true, ..Default::default() };
    assert_eq!(texts(&start(&source, "all"), exact), ["μx. (l, x)"]);
}

#[test]
fn types_print_under_the_names_that_were_written() {
    let source = format!("{TYPES} proc f(i: turns[odd, 1]) |- o: 1 = case i {{ cons => ");
    let options = CheckOptions { at: Some(source.len() as u32), ..Default::default() };
    let judgment = overhear::check(&source, &options).cursor.unwrap().judgment.unwrap();
    assert_eq!(judgment.uses[0].r#type, "odd ⊗ turns[1, odd]");
}
