use std::fmt::Write;

use overhear::wire::{Diagnostic, Fix};

use super::{errors, messages};

fn units(source: &str, from: u32, to: u32) -> String {
    let units: Vec<u16> = source.encode_utf16().collect();
    String::from_utf16(&units[from as usize..to.min(units.len() as u32) as usize]).unwrap()
}

pub fn fixed(source: &str, fix: &Fix) -> String {
    units(source, 0, fix.from) + &fix.text + &units(source, fix.to, u32::MAX)
}

fn report(source: &str) -> String {
    let mut out = format!("{}\n", source.trim_end());
    for Diagnostic { message, from, to, line, column, related, hints, fixes } in errors(source) {
        writeln!(out, "  {line}:{column} ‹{}› {message}", units(source, from, to)).unwrap();
        for place in related {
            let text = units(source, place.from, place.to);
            writeln!(out, "    {}:{} ‹{text}› {}", place.line, place.column, place.message)
                .unwrap();
        }
        hints.iter().for_each(|hint| writeln!(out, "    hint: {hint}").unwrap());
        for fix in fixes {
            let left = errors(&fixed(source, &fix)).len();
            writeln!(out, "    fix: {} (leaves {left})", fix.title).unwrap();
        }
    }
    out
}

#[test]
fn each_rejected_case_has_one_error_that_says_what_its_comment_asks() {
    let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cases/rejected"));
    let mut paths: Vec<_> = folder.unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "sill"));
    paths.sort();
    let sources: Vec<_> = paths.iter().map(|path| std::fs::read_to_string(path).unwrap()).collect();
    for source in &sources {
        assert_eq!(errors(source).len(), 1, "{source}");
    }
    insta::assert_snapshot!(
        sources.iter().map(|source| report(source)).collect::<Vec<_>>().join("\n")
    );
}

#[test]
fn further_mistakes_are_each_reported_once() {
    let programs = include_str!("../../programs/mistakes.txt").split("\n\n");
    insta::assert_snapshot!(programs.map(report).collect::<Vec<_>>().join("\n"));
}

/// `text` with one of each pair of marked passages left out, and the other unmarked.
fn version(text: &str, [open, close]: [char; 2]) -> String {
    let kept = text.split([open, close]).step_by(2).collect::<String>();
    kept.replace(['‹', '›', '«', '»'], "")
}

#[test]
fn a_habit_is_one_error_whose_fix_gives_what_was_meant() {
    let (_, programs) = include_str!("../../programs/habits.txt").split_once('\n').unwrap();
    let mut wrong = Vec::new();
    for both in programs.split("\n\n") {
        let (written, meant) = (version(both, ['«', '»']), version(both, ['‹', '›']));
        let mended = match &errors(&written)[..] {
            [only] => only.fixes.first().map(|fix| fixed(&written, fix)),
            _ => None,
        };
        if mended.as_ref() != Some(&meant) || !errors(&meant).is_empty() {
            wrong.push(format!("{}gives {mended:?}, not {}", report(&written), report(&meant)));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn unusual_programs_are_accepted() {
    for source in include_str!("../../programs/unusual.txt").split("\n\n") {
        assert_eq!(messages(source), [""; 0], "{source}");
    }
}

#[test]
fn places_are_in_utf16_units_of_the_text_as_typed() {
    let source = "\u{FEFF}// 😀 日本語\r\nproc cafe\u{301}(𝑥: 1) |- ω: 1 =\u{A0}wait\u{200B} 𝑥; wait 𝑥\u{200B}; close ω";
    let [error] = &errors(source)[..] else { panic!("{}", report(source)) };
    assert_eq!(
        (error.message.as_str(), error.line, error.column),
        ("`x` is already closed", 2, 40)
    );
    assert_eq!(units(source, error.from, error.to), "𝑥");
    assert_eq!(units(source, error.to, u32::MAX), "\u{200B}; close ω");
}
