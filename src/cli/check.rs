//! `overhear check`: every file is checked, and the worst result is the exit status.

use std::io::Write;
use std::path::Path;

use overhear::wire::{CheckOptions, Language};

use super::arguments::{Check, Document};
use super::input::{Input, by_extension};
use super::outcome::{Exit, Failure, Outcome, tell};
use super::progress::Meter;
use super::{diagnostics, markdown, report};

pub fn command(arguments: &Check, out: &mut dyn Write) -> Outcome {
    let mut worst = Exit::Done;
    for path in &arguments.files {
        worst = worst.max(match file(path, arguments, out) {
            Ok(exit) | Err(Failure::Reported(exit)) => exit,
            Err(failure) => return Err(failure),
        });
    }
    Ok(worst)
}

fn file(path: &Path, arguments: &Check, out: &mut dyn Write) -> Outcome {
    let input = Input::read(path)?;
    let document = arguments.language.or(by_extension(path));
    let checked = match document.unwrap_or(Document::Program(Language::Sill)) {
        Document::Program(language) => {
            overhear::check(&input.text, &CheckOptions { language, ..Default::default() })
        }
        Document::Markdown => {
            let (mut checked, blocks) = markdown::check(&input.text);
            if checked.diagnostics.is_empty() {
                let mut meter = Meter::new();
                checked.diagnostics =
                    markdown::check_exercises(&input.text, &mut |at, of| meter.show(at, of));
            }
            tell("note", format!("{}: checked {}", input.name, report::count(blocks, "block")));
            checked
        }
    };
    diagnostics::warn(&input, &checked.warnings);
    match arguments.json {
        true => report::json(out, &checked)?,
        false => diagnostics::report(&input, &checked.diagnostics),
    }
    Ok(if checked.diagnostics.is_empty() { Exit::Done } else { Exit::BadProgram })
}
