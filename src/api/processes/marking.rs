//! The goals' laws, proved beside a reader's program, in words that do not give the model away.

use std::cmp::Ordering;

use rustc_hash::FxHashSet;

use super::prove::Prover;
use super::{DEFAULT_SEARCH_BUDGET, compile};
use crate::api::wire::{
    ExperimentResult, ExperimentRun, LawRelation, LawResult, LawVerdict, MarkedGoal, Marking,
    NodeKind, Witness, WitnessRun,
};
use crate::api::{Error, OnProgress, convert};
use crate::process::check::{Checked, Probe, check};
use crate::process::core::DefinitionId;
use crate::process::goals::{Goals, Space, excerpt};
use crate::process::program::{Definition, Kind, Law, Program, Relation};
use crate::source::{Diagnostic, Source, count};

/// The program's own laws serve as lemmas. So many are tried, and they share one goal's budget.
const MOST_OWN_LAWS: usize = 16;
/// A goal that reaches a gap can at best be refuted, so it gets only this part of its budget.
const PARTS_BESIDE_A_GAP: u64 = 100;

pub fn mark(
    source: &Source,
    written: &Source,
    budget: Option<u64>,
    on_progress: OnProgress,
) -> Result<Marking, Error> {
    let goals = Goals::beside(written, source);
    let (faults, names) = (goals.faults(), goals.laws());
    if !faults.is_empty() {
        return Err(Error::Invalid(convert::diagnostics(written, faults)));
    } else if names.is_empty() {
        return Err(Error::Refused("the goals have no law".to_owned()));
    }
    let goals_from = source.text().len() as u32;
    let followed_by = |text: String| Source::new(&(source.text().to_owned() + &text));
    let (Ok(typed), Ok(whole)) = (followed_by(goals.types()), followed_by(goals.text())) else {
        return Ok(Marking::of_misfit(names, "The program is too long.".to_owned()));
    };
    // The program must stand without the goals' processes, or it could call the model.
    let errors = check(&typed, Probe::default()).errors;
    let own: Vec<_> = errors.iter().filter_map(|error| within(error, goals_from)).collect();
    if !own.is_empty() {
        return Ok(Marking::of_errors(names, convert::diagnostics(source, own)));
    }
    if let Some((space, name)) = goals.missing() {
        let noun = if space == Space::Type { "type" } else { "process" };
        let misfit =
            format!("The goals need a {noun} `{name}`, which the program does not declare.");
        return Ok(Marking::of_misfit(names, misfit));
    }
    let Checked { program, errors: more, .. } = check(&whole, Probe::default());
    let own_laws = program.laws.iter().take_while(|law| law.span.start < goals_from).count();
    if !errors.is_empty() || !more.is_empty() || program.laws.len() != own_laws + names.len() {
        let mut causes = more.iter().chain(&errors).map(|error| &error.message);
        let cause = causes.find(|message| !goals.is_given_away_by(message));
        let cause = cause.map_or(String::new(), |cause| format!(" In the goals, {cause}."));
        let misfit =
            format!("A type or a signature is not the one that the exercise asks for.{cause}");
        return Ok(Marking::of_misfit(names, misfit));
    }

    let each = budget.unwrap_or(DEFAULT_SEARCH_BUDGET);
    let assumptions = program.assumptions();
    let may_help = |law: &Law| {
        law.relation != Relation::Apart && law.sides.iter().all(|&side| assumptions[side].is_none())
    };
    let lemmas = (0..own_laws).filter(|&at| may_help(&program.laws[at]));
    let lemmas: Vec<usize> = lemmas.take(MOST_OWN_LAWS).collect();
    let all = each.saturating_mul((names.len() + lemmas.len().min(1)) as u64);
    let mut prover = Prover::new(&whole, program, all, on_progress);
    for &at in &lemmas {
        prover.settle(at, each / lemmas.len() as u64)?;
    }
    let mut marked = Vec::new();
    for (name, at) in names.into_iter().zip(own_laws..) {
        let goal = Goal { program: &prover.program, at, goals_from };
        if let Some(assumed) = goal.assumed() {
            let why = format!("It rests on `{}`, which is only assumed.", assumed.name);
            marked.push(MarkedGoal::new(name, LawVerdict::Unknown, &why));
            continue;
        }
        let parts = if prover.program.reaches_gap(&goal.sides()) { PARTS_BESIDE_A_GAP } else { 1 };
        let (result, _) = prover.settle(at, each / parts)?;
        marked.push(Goal { program: &prover.program, at, goals_from }.word(name, &whole, result));
    }
    Ok(Marking::of(marked))
}

/// An error of the program, without what it says of places in the text after it.
fn within(error: &Diagnostic, end: u32) -> Option<Diagnostic> {
    let mut error = (error.span.start <= end).then(|| error.clone())?;
    error.span.end = error.span.end.min(end);
    error.related.retain(|(span, _)| span.end <= end);
    error.fixes.retain(|fix| fix.span.end <= end);
    Some(error)
}

struct Goal<'a> {
    program: &'a Program,
    /// Its place among the laws.
    at: usize,
    /// Where the reader's text ends.
    goals_from: u32,
}

impl<'a> Goal<'a> {
    fn sides(&self) -> [DefinitionId; 2] {
        self.program.laws[self.at].sides
    }

    /// What some processes reach of the reader's.
    fn reached(&self, from: &[DefinitionId]) -> impl Iterator<Item = &'a Definition> + use<'a> {
        let &Goal { program, goals_from, .. } = self;
        let reached = program.reached_from(from).into_iter().map(|id| &program.definitions[id]);
        reached.filter(move |definition| definition.span.start < goals_from)
    }

    fn assumed(&self) -> Option<&'a Definition> {
        self.reached(&self.sides()).find(|definition| matches!(definition.kind, Kind::Assume))
    }

    /// How surely a side is the reader's, since a model too may call what a prelude declares: whether
    /// it calls the program, some part that the other side does not, and nothing else; and its last such part.
    fn readers_share(&self, side: usize) -> ([bool; 3], Option<u32>) {
        let sides = self.sides();
        let [ours, theirs] = [sides[side], sides[1 - side]]
            .map(|id| self.reached(&[id]).map(|each| each.span.start).collect::<FxHashSet<_>>());
        let last = ours.difference(&theirs).max().copied();
        let is_all = self.reached(&[sides[side]]).count() + 1
            == self.program.reached_from(&[sides[side]]).len();
        ([!ours.is_empty(), last.is_some(), last.is_some() && is_all], last)
    }

    fn word(&self, name: String, whole: &Source, result: LawResult) -> MarkedGoal {
        let LawResult { verdict, sign, effort, .. } = result;
        let is_apart = sign == LawRelation::Apart;
        let explanation = match (verdict, &result.witness) {
            (LawVerdict::Refuted, Some(witness)) => return self.refuted(name, whole, witness),
            (LawVerdict::Refuted, None) => {
                "The goal asks for two processes that differ, and nothing can tell these apart."
            }
            (LawVerdict::Proved, _) if is_apart => "An experiment tells the two processes apart.",
            (LawVerdict::Proved, _) => {
                "It holds for every input, and the kernel has checked the proof."
            }
            _ if self.program.reaches_gap(&self.sides()) => {
                "It reaches a gap that is still to be filled."
            }
            _ if effort.cancelled => "The search was cancelled.",
            _ => &format!(
                "No proof was found, and no difference in {} of up to {}. It may still be wrong.",
                count(effort.contexts as usize, "experiment"),
                count(effort.depth as usize, "message")
            ),
        };
        MarkedGoal::new(name, verdict, explanation)
    }

    fn refuted(&self, name: String, whole: &Source, witness: &Witness) -> MarkedGoal {
        let shares = [0, 1].map(|side| self.readers_share(side));
        let first = usize::from(shares[1] > shares[0]);
        let titles = match shares[0].0.cmp(&shares[1].0) {
            Ordering::Greater => ["your program", "the goal"],
            Ordering::Less => ["the goal", "your program"],
            Ordering::Equal => ["the left side", "the right side"],
        };
        let order = [first, 1 - first];
        let seen = |side: usize| &witness.runs[side].observations[witness.channel as usize];
        let [ours, theirs] = order.map(|side| {
            let node = &seen(side).nodes[witness.runs[side].difference as usize];
            let message = match node.kind {
                NodeKind::Close => "the close message".to_owned(),
                NodeKind::Label => format!("`{}`", node.label.as_deref().unwrap_or_default()),
                NodeKind::Unfold => "`unfold`".to_owned(),
                NodeKind::Pair => "a channel".to_owned(),
                _ => "nothing, ever".to_owned(),
            };
            format!("{} gives {message}", titles[side])
        });
        let explanation = format!("At one place {theirs}, but {ours}.");
        let looks_alike = seen(0).pretty == seen(1).pretty;
        let result = |side: usize| {
            let says = if looks_alike { &seen(side).text } else { &seen(side).pretty };
            ExperimentResult {
                of: titles[side].to_owned(),
                says: format!("{}: {says}", seen(side).channel),
            }
        };
        MarkedGoal {
            experiment: Some(witness.experiment.clone()),
            results: order.map(result).into(),
            watch: shares[first].0[0].then(|| self.watch(whole, witness, first)).flatten(),
            ..MarkedGoal::new(name, LawVerdict::Refuted, &explanation)
        }
    }

    /// The witness around one side, with no more of the goals than that run can reach.
    fn watch(&self, whole: &Source, witness: &Witness, side: usize) -> Option<ExperimentRun> {
        let text = witness.program.as_deref().unwrap_or(whole.text());
        let text = Source::new(&(text.to_owned() + &witness.source)).ok()?;
        let WitnessRun { proc, steps, choices, .. } = &witness.runs[side];
        let mut program = compile(&text).ok()?;
        let plugged = program.open(proc).ok()?;
        let context = program.declarations().find(|(_, each)| each.name == witness.context)?.0;
        let reached = program.reached_from(&[plugged, context]);
        let kept: Vec<_> = reached.into_iter().map(|id| program.definitions[id].span).collect();
        let law = &program.laws[self.at];
        let (source, name) = excerpt(&text, self.goals_from, &kept, (law.span, side))?;
        let proc = Some(proc.replacen(&program.definitions[law.sides[side]].name, &name, 1));
        Some(ExperimentRun { source, proc, steps: *steps, choices: choices.clone() })
    }
}
