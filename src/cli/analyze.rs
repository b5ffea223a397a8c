//! `overhear analyze`: two answers, then the evidence for each.

use std::io::{Result, Write};

use overhear::wire::{Analysis, Answer, Conflict, Language, SearchOptions};

use super::arguments::Analyze;
use super::outcome::{Exit, Outcome, wrong_call};
use super::progress::Meter;
use super::{diagnostics, report};

pub fn command(arguments: &Analyze, out: &mut dyn Write) -> Outcome {
    let (input, language) = arguments.program.read(Language::Mrs)?;
    if language == Language::Sill {
        return Err(wrong_call("analyze is for rewriting systems: processes never overlap"));
    }
    diagnostics::check_and_warn(&input, language);
    let mut meter = Meter::new();
    let options = SearchOptions { budget: arguments.budget };
    let analysis = overhear::analyze(&input.text, options, &mut move |at, of| meter.show(at, of));
    let analysis = analysis.map_err(|error| input.blame(error))?;
    match arguments.json {
        true => report::json(out, &analysis)?,
        false => print(out, &analysis)?,
    }
    Ok(Exit::Done)
}

fn print(out: &mut dyn Write, analysis: &Analysis) -> Result<()> {
    let findings = [
        ("non-overlapping", &analysis.non_overlapping),
        ("interference-free", &analysis.interference_free),
    ];
    for (property, finding) in findings {
        writeln!(out, "{property}: {}", report::answer(finding.answer))?;
    }
    let [(_, first), (_, second)] = findings;
    writeln!(out, "\n{}", first.explanation)?;
    first.conflict.iter().try_for_each(|each| conflict(out, each))?;
    // The second argument often starts by repeating the first.
    let further =
        second.explanation.strip_prefix(&first.explanation).unwrap_or(&second.explanation);
    if !further.is_empty() {
        writeln!(out, "\n{}", further.trim_start())?;
    }
    if second.conflict != first.conflict {
        second.conflict.iter().try_for_each(|each| conflict(out, each))?;
    }
    if findings.iter().any(|(_, finding)| finding.answer == Answer::Unknown) {
        writeln!(out, "\nSpent {} of a --budget of {}.", analysis.steps, analysis.budget)?;
    }
    Ok(())
}

fn conflict(out: &mut dyn Write, conflict: &Conflict) -> Result<()> {
    conflict.trace.iter().try_for_each(|step| writeln!(out, "{}", report::step(step)))?;
    report::overlap(out, &conflict.overlap)?;
    let fire = report::fire_flag(&conflict.choices);
    writeln!(out, "  To get there, run with: --steps {}{fire} --overlap", conflict.trace.len())
}
