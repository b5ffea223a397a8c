//! `overhear move` and `overhear relate`: traces as objects.

use std::io::{Result, Write};

use overhear::wire::{Correspondence, Language, Moved};

use super::arguments::{Move, Relate};
use super::outcome::Outcome;
use super::report;
use super::session::{Keep, Session};

const RECORDED: Keep = Keep { steps: true, depth: None };
/// How many steps are printed after the last one that moved.
const STEPS_AFTER: u64 = 20;
/// Relating keeps every step of both runs in memory, so it stops sooner than `run`.
const RELATED_STEPS: u64 = 10_000;

pub fn move_step(arguments: &Move, out: &mut dyn Write) -> Outcome {
    let Move { subject, schedule, from, to, json } = arguments;
    let (input, language) = subject.program.read(Language::Sill)?;
    let mut session = Session::start(&input, language, subject, schedule, RECORDED)?;
    let last = from.max(to).saturating_add(STEPS_AFTER);
    session.advance(subject.last_step().min(last))?;
    let moved = session.run.move_step(*from, *to).map_err(|error| input.blame(error))?;
    let trace = session.run.trace(0, last).map_err(|error| input.blame(error))?;
    if *json {
        report::json(out, &serde_json::json!({ "moved": moved, "trace": trace }))?;
    } else if let Moved { obstacle: Some(obstacle), .. } = moved {
        writeln!(out, "forbidden\n{}", obstacle.explanation)?;
    } else {
        writeln!(out, "moved")?;
        trace.iter().try_for_each(|step| writeln!(out, "{}", report::step(step)))?;
        session.advance(trace.len() as u64)?;
        writeln!(out, "{}", report::status(&session.run.progress()))?;
    }
    out.flush()?;
    Ok(session.exit())
}

pub fn relate(arguments: &Relate, out: &mut dyn Write) -> Outcome {
    let Relate { subject, first, second, json } = arguments;
    let (input, language) = subject.program.read(Language::Sill)?;
    let run = |schedule| -> Outcome<Session> {
        let mut session = Session::start(&input, language, subject, schedule, RECORDED)?;
        session.advance(subject.steps.unwrap_or(RELATED_STEPS))?;
        Ok(session)
    };
    let (first, second) = (run(first)?, run(second)?);
    let correspondence = first.run.relate(&second.run).map_err(|error| input.blame(error))?;
    match json {
        true => report::json(out, &correspondence)?,
        false => print(out, &correspondence)?,
    }
    out.flush()?;
    Ok(first.exit().max(second.exit()))
}

fn print(out: &mut dyn Write, found: &Correspondence) -> Result<()> {
    writeln!(out, "permutation: {}", report::answer(found.permutation))?;
    writeln!(out, "union-equivalent: {}", report::answer(found.union_equivalent))?;
    writeln!(out, "\n{}\n", found.explanation)?;
    for (side, judgments) in [("first", &found.only_here), ("second", &found.only_there)] {
        judgments.iter().try_for_each(|each| writeln!(out, "only in the {side}: {each}"))?;
    }
    found.steps.iter().zip(1u64..).try_for_each(|(there, here)| match there {
        Some(there) => writeln!(out, "{here} ↦ {there}"),
        None => writeln!(out, "{here} ↦ none"),
    })
}
