//! Damaged programs: nothing panics, every place lies in the text, and what is accepted runs.

use overhear::wire::{CheckOptions, Language, SearchOptions, Window};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::generate::{for_all, systems};
use super::{SCHEDULERS, example, facts, fair, options, run_with, trace};

const PIECES: &[&str] = &[
    "",
    "",
    "",
    "rule ",
    "init ",
    "forall ",
    "exists ",
    "∀",
    "∃",
    "→",
    "->",
    "=>",
    "(",
    ")",
    "()",
    ",",
    ":",
    ".",
    "!",
    "$",
    "X",
    "x",
    "N",
    "p",
    "7",
    "'",
    "_",
    " ",
    "\n",
    "\r",
    "//",
    "/*",
    "%",
    "#",
    "-",
    "🙂",
    "é",
    "e\u{301}",
    "İ",
    "\u{200B}",
    "\u{FEFF}",
    "\0",
    "ﬁ",
    "𝑋",
    "forall a. ",
    "exists a. ",
    ", p(X)",
    "f(a, b, c)",
    " + 1",
    " mod ",
    "/",
    "3 * ",
    ", X > 0",
    "=",
    "<",
    "-1",
    "\"",
    "“",
    "[",
    "|",
    "\\",
    "--",
    "⊗",
    "_Y",
    "\nreach q: ",
    "\neventually e: p(X)",
];

fn damaged() -> impl Strategy<Value = String> {
    let examples =
        ["queue", "nonces", "philosophers", "closure", "petri-net"].map(example).to_vec();
    let whole = prop_oneof![systems().prop_map(|it| format!("{it:?}")), select(examples)];
    let edit = (any::<Index>(), 0..4usize, select(PIECES));
    let edited = (whole, vec(edit, 1..4)).prop_map(|(source, edits)| {
        let mut chars: Vec<char> = source.chars().collect();
        for (at, length, piece) in edits {
            let at = at.index(chars.len());
            chars.splice(at..chars.len().min(at + length), piece.chars());
        }
        chars.into_iter().collect()
    });
    prop_oneof![4 => edited, 1 => vec(select(PIECES), 0..20).prop_map(|pieces| pieces.concat())]
}

#[test]
fn damaged_programs_are_refused_or_run() {
    for_all(
        12_000,
        500,
        (damaged(), 0..400u32, select(&SCHEDULERS[..])),
        |(source, at, scheduler)| {
            let asked =
                CheckOptions { language: Language::Mrs, at: Some(at), ..CheckOptions::default() };
            let diagnostics = overhear::check(&source, &asked).diagnostics;
            for it in &diagnostics {
                let related = it.related.iter().map(|it| (it.from, it.to));
                let fixes = it.fixes.iter().map(|it| (it.from, it.to));
                for (from, to) in related.chain(fixes).chain([(it.from, it.to)]) {
                    assert!(from <= to && to as usize <= source.encode_utf16().count());
                }
            }
            if !diagnostics.is_empty() {
                assert!(overhear::start(&source, &options(scheduler, 0)).is_err());
                return false;
            }
            let run = run_with(&source, &options(scheduler, 0), 8);
            assert_eq!(trace(&run).len() as u64, run.progress().steps);
            if run.progress().limit.is_some() {
                return false;
            }
            assert_eq!(run.progress().can_advance, !run.applicable(Window::default()).is_empty());
            let overlap = run.overlap();
            assert!(overlap.commutes || !overlap.non_overlapping);
            overhear::analyze(&source, SearchOptions { budget: Some(2000) }, &mut |_, _| true)
                .unwrap();
            super::exploring::explored(&source, 20);

            // What is printed reads back as itself.
            let printed: Vec<String> =
                facts(&run).into_iter().filter(|fact| !fact.contains('#')).collect();
            let again: String = printed.iter().map(|fact| format!("init {fact}\n")).collect();
            assert_eq!(facts(&fair(&again, 0)), printed);
            true
        },
    );
}
