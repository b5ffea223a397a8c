//! The API's data as lines of text.

use std::io::{Result, Write};

use overhear::wire::{
    Action, Answer, Choice, Chooser, Fairness, Instantiation, Overlap, Progress, Sequent, Status,
    Step, Typing,
};
use serde::Serialize;

pub fn json(out: &mut dyn Write, value: &impl Serialize) -> Result<()> {
    serde_json::to_writer(&mut *out, value)?;
    writeln!(out)
}

/// "1 step", "2000 steps": plain, so that a script can read it.
pub fn count(number: u64, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

pub fn answer(answer: Answer) -> &'static str {
    match answer {
        Answer::Yes => "yes",
        Answer::No => "no",
        Answer::Unknown => "unknown",
    }
}

pub fn status(progress: &Progress) -> String {
    let status = match progress.status {
        Status::Stopped => "stopped",
        Status::Finished => "finished",
        Status::Saturated => "saturated",
        Status::Limited => "limited",
    };
    let gaps = match progress.gaps.len() as u64 {
        0 => String::new(),
        gaps => format!(", and reached {}", count(gaps, "gap")),
    };
    format!("{status} after {}{gaps}", count(progress.steps, "step"))
}

pub fn sequent(Sequent { uses, process, provides }: &Sequent) -> String {
    let typing = |each: &Typing| format!("{}: {}", each.channel, each.r#type);
    let uses: Vec<String> = uses.iter().map(typing).collect();
    format!("{} ⊢ {process} :: {}", uses.join(", "), typing(provides)).trim_start().to_owned()
}

pub fn step(step: &Step) -> String {
    let rewrite = rewrite(&step.consumed, &step.read, &step.fresh, &step.produced);
    let mut remarks = vec![format!("φ({}) = {}", step.since, step.step)];
    if !step.causes.is_empty() {
        let causes: Vec<String> = step.causes.iter().map(u64::to_string).collect();
        remarks.push(format!("needs {}", causes.join(", ")));
    }
    if step.by == Chooser::Hand {
        remarks.push("by hand".to_owned());
    }
    format!("{:>4}  {}  {rewrite}  // {}", step.step, step.rule, remarks.join("; "))
}

fn instantiation(each: &Instantiation) -> String {
    format!("{}  {}", each.rule, rewrite(&each.consumed, &each.read, &[], &each.produced))
}

fn rewrite(consumed: &[String], read: &[String], fresh: &[String], produced: &[String]) -> String {
    let list = |facts: &[String]| if facts.is_empty() { "()".to_owned() } else { facts.join(", ") };
    let binders =
        if fresh.is_empty() { String::new() } else { format!("∃{}. ", fresh.join(", ")) };
    format!("{}  ⟶  {binders}{}", list(&[consumed, read].concat()), list(produced))
}

pub fn fairness(out: &mut dyn Write, fairness: &Fairness) -> Result<()> {
    match fairness.fair {
        Some(fair) => writeln!(out, "fair: {}", if fair { "yes" } else { "no" })?,
        None => writeln!(out, "fair: unknown, as the run has not ended")?,
    }
    writeln!(
        out,
        "owed: {}, of which {} applicable",
        fairness.exact_total, fairness.exact_applicable
    )?;
    for owed in &fairness.owed {
        let state = if owed.applicable { "" } else { ", now disabled" };
        writeln!(
            out,
            "  id {}, since step {}{state}: {}",
            owed.id,
            owed.since,
            instantiation(owed)
        )?;
    }
    more(out, fairness.exact_total as usize - fairness.owed.len())
}

pub fn overlap(out: &mut dyn Write, overlap: &Overlap) -> Result<()> {
    for shortage in &overlap.facts {
        let (fact, wanted, present) = (&shortage.fact, shortage.wanted, shortage.present);
        writeln!(out, "  Ω holds {fact}: {wanted} wanted, {present} there")?;
    }
    for culprit in &overlap.culprits {
        let (facts, who) = (culprit.facts.join(", "), instantiation(&culprit.instantiation));
        writeln!(out, "  {facts} is not given back by {who}")?;
    }
    if overlap.partial {
        writeln!(out, "  (a limit cut matching short, so there may be more)")
    } else {
        Ok(())
    }
}

/// Ends a list that was cut short.
pub fn more(out: &mut dyn Write, omitted: usize) -> Result<()> {
    if omitted > 0 { writeln!(out, "  … and {omitted} more") } else { Ok(()) }
}

/// The flag that repeats these choices, after a space, or nothing if there are none.
pub fn fire_flag(choices: &[Choice]) -> String {
    let firings = choices.iter().filter_map(|choice| match choice.action {
        Action::Fire { id } => Some(format!("{}={id}", choice.step + 1)),
        _ => None,
    });
    match firings.collect::<Vec<String>>().join(",") {
        none if none.is_empty() => none,
        firings => format!(" --fire {firings}"),
    }
}
