//! `overhear prove`: a line for each law, and then the evidence for each.

use std::io::{Result, Write};

use overhear::Error;
use overhear::wire::{Language, LawResult, LawVerdict, ProveOptions};

use super::arguments::{Document, Prove};
use super::evidence::Evidence;
use super::input::{Input, by_extension};
use super::outcome::{Exit, Outcome, tell, unless_unread, wrong_call};
use super::progress::Meter;
use super::{markdown, report};

pub fn command(arguments: &Prove, out: &mut dyn Write) -> Outcome {
    if let Some(goals) = &arguments.goals {
        return super::goals::command(arguments, goals, out);
    }
    let [file] = &arguments.files[..] else {
        return Err(wrong_call("prove takes one file, or many with --goals"));
    };
    let is_markdown = match arguments.language.or(by_extension(file)) {
        Some(Document::Program(Language::Mrs)) => {
            return Err(wrong_call(
                "prove is for processes: a rewriting system has no laws, though it may be held to --goals",
            ));
        }
        Some(Document::Markdown) if arguments.proof.is_some() => {
            return Err(wrong_call("--proof is of one program, and a Markdown file holds many"));
        }
        document => matches!(document, Some(Document::Markdown)),
    };
    let input = Input::read(file)?;
    let proving =
        prove(&input, is_markdown, arguments.budget).map_err(|error| input.blame(error))?;
    if proving.laws.is_empty() {
        tell("note", format!("{} has no laws", input.name));
    }
    let printed =
        if arguments.json { report::json(out, &proving) } else { print(out, &proving.laws) };
    unless_unread(printed)?;
    if let Some(path) = &arguments.proof {
        input.write_evidence("proof", path, proving.proof.as_deref())?;
    }
    Ok(exit(proving.laws.iter().map(|law| law.verdict)))
}

pub fn exit(verdicts: impl Iterator<Item = LawVerdict> + Clone) -> Exit {
    let any = |wanted| verdicts.clone().any(|verdict| verdict == wanted);
    match (any(LawVerdict::Refuted), any(LawVerdict::Unknown)) {
        (true, _) => Exit::Distinguished,
        (false, true) => Exit::Unknown,
        (false, false) => Exit::Done,
    }
}

pub fn word(verdict: LawVerdict) -> &'static str {
    match verdict {
        LawVerdict::Proved => "proved",
        LawVerdict::Refuted => "refuted",
        _ => "unknown",
    }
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
        writeln!(out, "{}: {}", law.name, word(law.verdict))?;
    }
    laws.iter().try_for_each(|law| {
        let LawResult { name, explanation, witness, relation, lemmas, stuck, effort, .. } = law;
        writeln!(out, "\n── {name} ──\n\n{explanation}")?;
        Evidence { witness, relation, lemmas, stuck, effort }.print(out)
    })
}
