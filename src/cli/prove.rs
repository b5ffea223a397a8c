//! `overhear prove`: a line for each law, and then the evidence for each.

use std::io::{ErrorKind, Result, Write};

use overhear::Error;
use overhear::wire::{Language, LawResult, LawVerdict, ProveOptions};

use super::arguments::{Document, Prove};
use super::evidence::Evidence;
use super::input::{Input, by_extension};
use super::outcome::{Exit, Outcome, tell, wrong_call};
use super::progress::Meter;
use super::{markdown, report};

pub fn command(arguments: &Prove, out: &mut dyn Write) -> Outcome {
    let is_markdown = match arguments.language.or(by_extension(&arguments.file)) {
        Some(Document::Program(Language::Mrs)) => {
            return Err(wrong_call("prove is for processes: a rewriting system has no laws"));
        }
        Some(Document::Markdown) if arguments.proof.is_some() => {
            return Err(wrong_call("--proof is of one program, and a Markdown file holds many"));
        }
        document => matches!(document, Some(Document::Markdown)),
    };
    let input = Input::read(&arguments.file)?;
    let proving =
        prove(&input, is_markdown, arguments.budget).map_err(|error| input.blame(error))?;
    if proving.laws.is_empty() {
        tell("note", format!("{} has no laws", input.name));
    }
    let printed =
        if arguments.json { report::json(out, &proving) } else { print(out, &proving.laws) };
    // The verdicts and the proof stand even if nobody reads all of the evidence.
    printed
        .or_else(|error| if error.kind() == ErrorKind::BrokenPipe { Ok(()) } else { Err(error) })?;
    if let Some(path) = &arguments.proof {
        input.write_evidence("proof", path, proving.proof.as_deref())?;
    }
    let any = |verdict| proving.laws.iter().any(|law| law.verdict == verdict);
    Ok(match (any(LawVerdict::Refuted), any(LawVerdict::Unknown)) {
        (true, _) => Exit::Distinguished,
        (false, true) => Exit::Unknown,
        (false, false) => Exit::Done,
    })
}

fn prove(
    input: &Input,
    is_markdown: bool,
    budget: Option<u64>,
) -> std::result::Result<overhear::wire::Proving, Error> {
    let (mut meter, mut options) = (Meter::new(), ProveOptions::default());
    options.budget = budget;
    let on_progress = &mut |at, of| meter.show(at, of);
    if !is_markdown {
        return overhear::prove(&input.text, &options, on_progress);
    }
    let errors = markdown::check(&input.text).0.diagnostics;
    if errors.is_empty() {
        markdown::prove(&input.text, &options, on_progress)
    } else {
        Err(Error::Invalid(errors))
    }
}

fn print(out: &mut dyn Write, laws: &[LawResult]) -> Result<()> {
    for law in laws {
        let verdict = match law.verdict {
            LawVerdict::Proved => "proved",
            LawVerdict::Refuted => "refuted",
            _ => "unknown",
        };
        writeln!(out, "{}: {verdict}", law.name)?;
    }
    laws.iter().try_for_each(|law| {
        let LawResult { name, explanation, witness, relation, lemmas, stuck, effort, .. } = law;
        writeln!(out, "\n── {name} ──\n\n{explanation}")?;
        Evidence { witness, relation, lemmas, stuck, effort }.print(out)
    })
}
