use overhear::wire::{CheckOptions, Cursor, EntryKind, Sequent};

use super::CORNERS;

const PRELUDE: &str =
    "type nat = rec n. +{z: 1, s: n}\nproc zero |- o: nat = send o unfold; o.z; close o\n";

/// What holds at the `‸` in `text`.
fn cursor(text: &str) -> Cursor {
    let source = format!("{PRELUDE}{text}");
    let at = source[..source.find('‸').unwrap()].encode_utf16().count() as u32;
    overhear::check(&source.replace('‸', ""), &CheckOptions { at: Some(at), ..Default::default() })
        .cursor
        .unwrap()
}

fn show(sequent: &Sequent) -> String {
    let uses: Vec<_> = sequent
        .uses
        .iter()
        .map(|typing| format!("{}: {}", typing.channel, typing.r#type))
        .collect();
    format!(
        "{} ⊢ {} :: {}: {}",
        uses.join(", "),
        sequent.process,
        sequent.provides.channel,
        sequent.provides.r#type
    )
}

#[test]
fn the_judgment_at_the_cursor_survives_errors() {
    for (text, expected) in [
        (
            "proc f(i: nat) |- o: nat = send o unfold; ‸o.s; i -> o",
            "i: nat ⊢ o.s; i → o :: o: ⊕{z: 1, s: nat}",
        ),
        ("proc f(i: nat) |- o: nat = send o unfold; ‸", "i: nat ⊢ … :: o: ⊕{z: 1, s: nat}"),
        (
            "proc f(i: nat, j: 1) |- o: nat = x: 1 <- (‸j -> x); wait x; i -> o",
            "j: 1 ⊢ j → x :: x: 1",
        ),
        (
            "proc f(i: nat) |- o: 1 = unfold <- recv i; case i { z => ??? | s => ‸ }",
            "i: nat ⊢ … :: o: 1",
        ),
        (
            "proc f(i: nat) |- o: 1 = unfold <- recv i; case i { z => wait i; ‸\nproc g |- o: 1 = close o",
            " ⊢ … :: o: 1",
        ),
    ] {
        assert_eq!(show(&cursor(text).judgment.unwrap()), expected, "{text}");
    }
    assert_eq!(cursor("proc f(i: ‸nat) |- o: nat = i -> o").judgment, None);
}

#[test]
fn completions_come_from_the_types() {
    for (text, expected) in [
        ("proc f |- o: nat = send o unfold; o.‸", &["z", "s"][..]),
        ("proc f(i: nat) |- o: 1 = unfold <- recv i; case i { z => i -> o | ‸ }", &["z", "s"]),
        ("proc f(i: nat, j: 1) |- o: 1 = wait ‸", &["o", "i", "j"]),
        ("proc f(i: na‸", &["nat"]),
        ("proc f |- o: nat = fix p. x <- ze‸", &["p", "zero", "f"]),
        (
            "proc f(j: 1) |- o: +{l: 1, r: 1} = ‸",
            &["o.l;", "o.r;", "wait j;", "o", "j", "zero", "f"],
        ),
        ("proc f |- o: nat = // o.‸", &[]),
    ] {
        let completions: Vec<_> =
            cursor(text).completions.into_iter().map(|completion| completion.text).collect();
        assert_eq!(completions, expected, "{text}");
    }
}

#[test]
fn names_lead_to_where_they_are_bound() {
    for (text, binder) in [
        ("proc f |- o: nat = ze‸ro()", "zero |-"),
        ("proc f |- o: n‸at = zero()", "nat = rec"),
        ("proc f |- o: nat = x <- zero(); ‸x -> o", "x <- zero"),
        ("proc f |- o: nat = fix p. p‸", "p. p"),
    ] {
        let source = format!("{PRELUDE}{}", text.replace('‸', ""));
        assert!(
            source[cursor(text).definition.unwrap().from as usize..].starts_with(binder),
            "{text}"
        );
    }
}

#[test]
fn a_derivation_uses_the_papers_rule_names() {
    let derive = |name: &str| {
        let options = CheckOptions { derivation: Some(name.to_owned()), ..Default::default() };
        let inferences = overhear::check(CORNERS, &options).derivation.unwrap();
        inferences
            .into_iter()
            .map(|inference| format!("{}{:?}", inference.rule, inference.premises))
            .collect::<Vec<_>>()
            .join(" ")
    };
    assert_eq!(derive("tree"), "Rec[1] ρ⁺R[2] Cut[3, 4] Var[] ⊗R[5] Var[]");
    assert_eq!(derive("swap"), "⊸R[1] ⊗L[2] 1L[3] ⊗R[4] Fwd⁺[]");
}

#[test]
fn entries_say_what_can_be_run_and_compared() {
    let source = "assume a |- o: 1  proc b |- o: 1 = a()  proc c |- x: 1 = close x
        context k[h |- o: 1] |- o: 1 * 1 = x <- h(); send o x; close o";
    let entries = overhear::check(source, &CheckOptions::default()).entries;
    let summary: Vec<_> = entries
        .iter()
        .map(|e| (e.name.as_str(), e.kind, e.interface, e.runnable, e.default))
        .collect();
    assert_eq!(
        summary,
        [
            ("a", EntryKind::Assume, Some(0), false, false),
            ("b", EntryKind::Proc, Some(0), false, false),
            ("c", EntryKind::Proc, Some(0), true, true),
            ("k", EntryKind::Context, None, false, false),
            ("k[a]", EntryKind::Plugged, Some(1), false, false),
            ("k[b]", EntryKind::Plugged, Some(1), false, false),
            ("k[c]", EntryKind::Plugged, Some(1), true, false),
        ]
    );
}
