//! Damaged process programs: the checker accepts exactly what the rules do, answers at every
//! cursor, and what it accepts runs as the paper says.

use fastrand::Rng;
use overhear::wire::{CheckOptions, Checked};
use overhear::{check, decode, export_derivation};

use crate::generate::{Generator, mutate_bytes, mutate_tokens};
use crate::reference::{Lockstep, accept};
use crate::support::{files, of_process, on, read, run, seeds};

fn written() -> Vec<String> {
    let folders = ["tests/cases", "tests/cases/rejected", "www/examples"];
    folders.iter().flat_map(|folder| files(folder, ".sill")).map(read).collect()
}

/// A generated program, or one time in three a written one.
fn original(seed: u64, written: &[String]) -> String {
    match seed % 3 {
        0 => written[seed as usize / 3 % written.len()].clone(),
        _ => Generator::new(seed / 8).program.to_string(),
    }
}

/// Checks, and sees that every place in the answer lies in the text.
fn checked(source: &str, at: Option<u32>) -> Checked {
    let checked =
        check(source, &CheckOptions { at, derivation: Some("main".into()), ..Default::default() });
    let units: Vec<u16> = source.encode_utf16().collect();
    let lies_in_text = |from: u32, to: u32| {
        units.get(from as usize..to as usize).is_some_and(|part| String::from_utf16(part).is_ok())
    };
    for error in &checked.diagnostics {
        assert!(!error.message.is_empty() && lies_in_text(error.from, error.to), "{error:?}");
        assert!(error.related.iter().all(|other| lies_in_text(other.from, other.to)), "{error:?}");
        assert!(error.fixes.iter().all(|fix| lies_in_text(fix.from, fix.to)), "{error:?}");
    }
    if let Some(cursor) = &checked.cursor {
        assert!(
            cursor.definition.iter().all(|place| lies_in_text(place.from, place.to)),
            "{at:?}: {cursor:?}"
        );
        assert!(
            cursor.completions.is_empty() || Some(cursor.complete_from) <= at,
            "{at:?}: {cursor:?}"
        );
    }
    checked
}

#[test]
fn a_derivation_can_show_a_cut_whose_channel_went_astray() {
    let source = "proc f(i: 1) |- o: 1 = i -> o
        proc main |- c: 1 = fix p. y: 1 <- close y; y <- f(z); wait y; close c";
    let root = checked(source, None).derivation.unwrap().remove(0);
    assert!(root.conclusion.process.starts_with("fix p. y: 1 ← "), "{root:?}");
}

#[test]
fn completion_starts_no_later_than_the_cursor() {
    let source = "proc main |- c: 1 = \u{200B} close c";
    assert_eq!(checked(source, Some(20)).cursor.unwrap().complete_from, 20);
}

#[test]
fn the_reference_rejects_the_rejected_cases() {
    for file in files("tests/cases/rejected", ".sill") {
        assert!(accept(&read(&file)).is_none(), "{file:?}");
    }
}

#[test]
fn the_checker_accepts_exactly_what_the_rules_derive() {
    let written = written();
    let (mut accepted, mut rejected) = (0, 0);
    for seed in seeds(4000) {
        let (mut random, original) = (Rng::with_seed(seed), original(seed, &written));
        let source = mutate_tokens(&mut random, &original);
        on(seed, &source, || {
            let (checked, program) = (checked(&source, None), accept(&source));
            assert_eq!(
                checked.diagnostics.is_empty(),
                program.is_some(),
                "{:#?}",
                checked.diagnostics
            );
            let Some(program) = program else { return rejected += 1 };
            accepted += 1;
            let runnable: Vec<_> = checked.entries.iter().filter(|entry| entry.runnable).collect();
            if let Some(entry) = runnable.get(random.usize(..=runnable.len()) * random.usize(..2)) {
                let mut both = Lockstep::start(&source, &program, &of_process(&entry.name));
                (0..15).all(|_| both.step() || both.send(|offers| random.usize(..offers)));
            }
        });
    }
    assert!(accepted > 400 && rejected > 400, "{accepted} accepted and {rejected} rejected");
}

#[test]
fn damaged_bytes_give_errors_in_the_text_or_a_program_that_runs() {
    let written = written();
    let mut ran = 0;
    for seed in seeds(4000) {
        let mut random = Rng::with_seed(seed);
        let source = decode(&mutate_bytes(&mut random, &original(seed, &written)));
        on(seed, &source, || {
            let checked = checked(&source, Some(random.u32(..source.len() as u32 + 3)));
            for entry in
                checked.entries.iter().filter(|e| e.runnable && checked.diagnostics.is_empty())
            {
                let run = run(&source, &of_process(&entry.name), 200);
                assert_eq!(
                    run.progress().can_advance,
                    !run.applicable(Default::default()).is_empty()
                );
                assert!(run.export(Default::default()).unwrap().ends_with("</svg>\n"));
                ran += 1;
            }
            if checked.derivation.is_some() {
                let exported = export_derivation(&source, "main", Default::default());
                assert_eq!(exported.is_ok(), checked.diagnostics.is_empty());
            }
        });
    }
    assert!(ran > 100, "only {ran} processes ran");
}

#[test]
fn the_cursor_changes_no_error_at_any_offset() {
    let written = written();
    for seed in seeds(24) {
        let (mut random, original) = (Rng::with_seed(seed), original(seed * 7, &written));
        let source = match seed % 2 {
            0 => decode(&mutate_bytes(&mut random, &original)),
            _ => mutate_tokens(&mut random, &original),
        };
        let source: String = source.chars().take(900).collect();
        on(seed, &source, || {
            let plain = checked(&source, None).diagnostics;
            for at in 0..source.encode_utf16().count() as u32 + 2 {
                assert_eq!(checked(&source, Some(at)).diagnostics, plain, "at {at}");
            }
        });
    }
}
