//! The goals' questions, asked of a reader's system. A goal is met if its answer is `yes`.

use super::explore;
use crate::api::wire::{
    Answer, Execution, ExperimentResult, ExperimentRun, Exploration, FairnessKind, Language,
    LawVerdict, MarkedGoal, Marking, Question, QuestionKind, Reply, SearchOptions, StartOptions,
    Step, Window,
};
use crate::api::{Error, OnProgress, convert};
use crate::rewriting::goals::{Joined, join};
use crate::rewriting::{self};
use crate::source::{Source, count};

const MOST_FACTS_SHOWN: u32 = 12;
const MOST_RULES_NAMED: usize = 12;
/// With no more steps than this, an experiment says what each takes.
const FEW_STEPS: u64 = 5;

pub fn mark(
    source: &Source,
    goals: &Source,
    budget: Option<u64>,
    on_progress: OnProgress,
) -> Result<Marking, Error> {
    let asked = super::checked(goals)?.questions;
    let names: Vec<_> = asked.iter().map(|(_, each)| goals.slice(each.name).to_owned()).collect();
    if names.is_empty() {
        return Err(Error::Refused("the goals have no question".to_owned()));
    }
    let errors = rewriting::check(source).1;
    if !errors.is_empty() {
        return Ok(Marking::of_errors(names, convert::diagnostics(source, errors)));
    }
    let Joined { system, questions, dropped } = join(source, goals);
    let whole = crate::api::read(&(system.clone() + &questions.join("\n"))).map_err(Error::Invalid);
    let found = match whole.and_then(|it| explore(&it, SearchOptions { budget }, on_progress)) {
        Ok(found) if found.questions.len() == names.len() => found,
        Err(Error::Invalid(errors)) => {
            return Ok(Marking::of_misfit(
                names,
                format!("Beside the goals, {}.", errors[0].message),
            ));
        }
        Ok(_) => return Ok(Marking::of_misfit(names, "The goals cannot follow it.".to_owned())),
        Err(other) => return Ok(Marking::of_misfit(names, other.to_string())),
    };
    let marked = found.questions.iter().zip(&questions).map(|(question, text)| {
        let pattern = text.split_once(':').map_or("", |(_, pattern)| pattern);
        let pattern =
            pattern.lines().map(|line| line.split("//").next().unwrap_or_default().trim());
        word(&found, question, pattern.collect::<Vec<_>>().join(" ").trim(), &system)
    });
    let mut marked: Vec<MarkedGoal> = marked.collect::<Result<_, _>>()?;
    if let Some(dropped) = dropped
        && let Some(unmet) = marked.iter_mut().find(|goal| goal.verdict != LawVerdict::Proved)
    {
        unmet.explanation += &format!(
            " The exercise starts from facts of its own, so the `{dropped}` of your `init` is not there."
        );
    }
    Ok(Marking::of(marked))
}

fn word(
    found: &Exploration,
    Question { kind, name, replies, .. }: &Question,
    pattern: &str,
    system: &str,
) -> Result<MarkedGoal, Error> {
    // Fairness in the paper's sense would excuse every deadlock that leaves something owed.
    let counts = |reply: &&Reply| reply.fairness.is_none_or(|kind| kind == FairnessKind::Strong);
    let reply = replies.iter().find(counts).expect("a question has such a reply");
    let explanation = (reply.explanation.replace("The pattern", "the pattern"))
        .replace("strongly fair execution", "run that neglects no rule")
        .replacen("the pattern", &format!("`{pattern}`"), 1);
    let verdict = match reply.answer {
        Answer::Yes => LawVerdict::Proved,
        Answer::No => LawVerdict::Refuted,
        Answer::Unknown => LawVerdict::Unknown,
    };
    let mut marked = MarkedGoal::new(name.clone(), verdict, &explanation);
    let execution = reply.evidence.as_ref().or(found.dead_end.as_ref());
    if let Some(execution) = execution.filter(|_| verdict == LawVerdict::Refuted) {
        let wanted = match kind {
            QuestionKind::Reach => "can reach",
            QuestionKind::Never => "never",
            QuestionKind::Eventually => "eventually",
        };
        let results = [
            ("your program", facts(system, execution)?),
            ("the goal", format!("{wanted} {pattern}")),
        ];
        marked.results =
            results.map(|(of, says)| ExperimentResult { of: of.to_owned(), says }).into();
        marked.experiment = Some(experiment(execution));
        let (source, choices) = (system.to_owned(), execution.choices.clone());
        marked.watch =
            Some(ExperimentRun { source, proc: None, steps: execution.playable, choices });
    }
    Ok(marked)
}

fn experiment(Execution { trace, steps, loop_from, .. }: &Execution) -> String {
    let is_short = *steps <= FEW_STEPS;
    let name = |step: &Step| match step.consumed.join(", ") {
        taken if is_short && !taken.is_empty() => format!("`{}` on `{taken}`", step.rule),
        _ => format!("`{}`", step.rule),
    };
    let rules = |from: u64, to: u64| {
        let named = trace.iter().take(to as usize).skip(from as usize).take(MOST_RULES_NAMED);
        let named: Vec<String> = named.map(name).collect();
        match (to - from) as usize {
            all if all > named.len() => {
                format!("{}, … ({} in all)", named.join(", "), count(all, "step"))
            }
            _ => named.join(if is_short { ", then " } else { ", " }),
        }
    };
    match *loop_from {
        None if *steps == 0 => "Take no step.".to_owned(),
        None => format!("Fire {}.", rules(0, *steps)),
        Some(0) => format!("Fire {} again and again.", rules(0, *steps)),
        Some(stem) => {
            format!("Fire {}, and then {} again and again.", rules(0, stem), rules(stem, *steps))
        }
    }
}

/// What the pattern matched, or else the multiset in which the execution ends.
fn facts(system: &str, execution: &Execution) -> Result<String, Error> {
    if !execution.matched.is_empty() {
        return Ok(execution.matched.join(", "));
    }
    let (language, choices) = (Language::Mrs, execution.choices.clone());
    let options = StartOptions { language, choices, record: Some(false), ..Default::default() };
    let mut run = crate::start(system, &options)?;
    run.advance(execution.steps)?;
    let last = run.configuration(Window { limit: Some(MOST_FACTS_SHOWN), ..Default::default() });
    let mut facts: Vec<String> =
        (last.facts.into_iter())
            .map(|fact| {
                if fact.copies > 1 { format!("{} * {}", fact.copies, fact.text) } else { fact.text }
            })
            .collect();
    facts.extend((last.total > MOST_FACTS_SHOWN).then(|| "…".to_owned()));
    Ok(if facts.is_empty() { "()".to_owned() } else { facts.join(", ") })
}
