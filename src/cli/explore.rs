//! `overhear explore`: the counts and the answers, then the evidence for each.

use std::io::{Result, Write};

use clap::Args;
use overhear::wire::{
    Answer, Applies, Execution, Exploration, Language, Question, Reply, SearchOptions,
};
use serde::Serialize;

use super::arguments::Program;
use super::outcome::{Exit, Outcome, wrong_call};
use super::progress::Meter;
use super::{diagnostics, report};

#[derive(Args)]
pub struct Explore {
    #[command(flatten)]
    program: Program,
    /// How many states to look at, where a large one counts as several [default: 2500000]
    #[arg(long, value_name = "N")]
    budget: Option<u64>,
    /// Print the API's data
    #[arg(long)]
    json: bool,
}

pub fn command(arguments: &Explore, out: &mut dyn Write) -> Outcome {
    let (input, language) = arguments.program.read(Language::Mrs)?;
    if language == Language::Sill {
        return Err(wrong_call("explore is for rewriting systems: a process has one observation"));
    }
    diagnostics::check_and_warn(&input, language);
    let mut meter = Meter::new();
    let options = SearchOptions { budget: arguments.budget };
    let found = overhear::explore(&input.text, options, &mut move |at, of| meter.show(at, of));
    let found = found.map_err(|error| input.blame(error))?;
    match arguments.json {
        true => report::json(out, &found)?,
        false => print(out, &found)?,
    }
    Ok(Exit::Done)
}

fn print(out: &mut dyn Write, found: &Exploration) -> Result<()> {
    let bound = if found.complete { "" } else { "at least " };
    writeln!(out, "states: {bound}{}\ndead ends: {bound}{}", found.states, found.dead_ends)?;
    for question in &found.questions {
        writeln!(out, "{}: {}", title(question), answers(question))?;
    }
    writeln!(out, "\n{}", found.explanation)?;
    found.fault.iter().try_for_each(|way| execution(out, way))?;
    if let Some(way) = &found.dead_end {
        writeln!(out, "\nThe nearest dead end:")?;
        execution(out, way)?;
    }
    found.questions.iter().try_for_each(|question| evidence(out, question))?;
    let fair = &found.fair_execution;
    writeln!(
        out,
        "\nA fair execution exists: {}. {}",
        report::answer(fair.answer),
        fair.explanation
    )?;
    let mut replies = found.questions.iter().flat_map(|question| &question.replies);
    if !found.complete || replies.any(|reply| reply.answer == Answer::Unknown) {
        writeln!(out, "\nSpent {} of a --budget of {}.", found.steps, found.budget)?;
    }
    Ok(())
}

/// As in `yes`, or `any no, weak no, strong yes, paper yes`.
pub fn answers(question: &Question) -> String {
    let answer = |reply: &Reply| match reply.fairness {
        Some(kind) => format!("{} {}", word(kind), report::answer(reply.answer)),
        None => report::answer(reply.answer).to_owned(),
    };
    question.replies.iter().map(answer).collect::<Vec<_>>().join(", ")
}

pub fn evidence(out: &mut dyn Write, question: &Question) -> Result<()> {
    let mut shown: Option<&Reply> = None;
    for reply in &question.replies {
        let kind = reply.fairness.map_or(String::new(), |kind| format!(", {}", word(kind)));
        writeln!(out, "\n{}{kind}: {}", title(question), reply.explanation)?;
        match (&reply.evidence, shown.replace(reply)) {
            (Some(_), Some(last)) if last.evidence == reply.evidence => {
                writeln!(out, "  It is the one above.")?;
            }
            (evidence, _) => evidence.iter().try_for_each(|it| execution(out, it))?,
        }
    }
    Ok(())
}

fn title(question: &Question) -> String {
    format!("{} {}", word(question.kind), question.name)
}

/// As the API spells it.
fn word(value: impl Serialize) -> String {
    serde_json::to_string(&value).unwrap_or_default().replace('"', "")
}

fn execution(out: &mut dyn Write, way: &Execution) -> Result<()> {
    for step in &way.trace {
        if way.loop_from == Some(step.step - 1) {
            writeln!(out, "  For ever:")?;
        }
        writeln!(out, "{}", report::step(step))?;
    }
    report::more(out, way.steps as usize - way.trace.len())?;
    if !way.matched.is_empty() {
        writeln!(out, "  It matches {}.", way.matched.join(", "))?;
    }
    for starving in &way.starving {
        let how = match starving.applies {
            Applies::Always => "starves, though it applies all the time",
            Applies::Sometimes => "starves, though it applies again and again",
            _ => "stays owed, and never applies again",
        };
        writeln!(
            out,
            "  {} on {} {how}.",
            starving.rule,
            if starving.premises.is_empty() {
                "()".to_owned()
            } else {
                starving.premises.join(", ")
            }
        )?;
    }
    let choices = &way.choices[..way.choices.partition_point(|choice| choice.step < way.steps)];
    writeln!(out, "  To replay it, run with: --steps {}{}", way.steps, report::fire_flag(choices))
}
