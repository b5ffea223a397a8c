//! The goals' laws, proved beside a reader's program, in words that do not give the model away.

use super::misfit::misfit;
use super::prove::Prover;
use super::{DEFAULT_SEARCH_BUDGET, compile};
use crate::api::wire::{
    ExperimentResult, ExperimentRun, LawRelation, LawResult, LawVerdict, MarkOptions, MarkedGoal,
    Marking, NodeKind, Witness, WitnessRun,
};
use crate::api::{Error, OnProgress, convert};
use crate::process::check::{Checked, Probe, check};
use crate::process::core::DefinitionId;
use crate::process::goals::{Goals, Space, excerpt};
use crate::process::program::{Definition, Kind, Law, Program, Relation};
use crate::source::{Diagnostic, Source, Span, count, list};

/// The program's own laws serve as lemmas. So many are tried, and they share one goal's budget.
const MOST_OWN_LAWS: usize = 16;
/// A goal that reaches a gap can at best be refuted, so it gets only this part of its budget.
const PARTS_BESIDE_A_GAP: u64 = 100;

pub fn mark(
    source: &Source,
    written: &Source,
    MarkOptions { budget, prelude_lines, .. }: MarkOptions,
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
        let misfit = misfit(&goals, &typed, more.first().or(errors.first()));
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
    let prelude = source.text().split_inclusive('\n').take(prelude_lines as usize);
    let readers = Span::new(prelude.map(str::len).sum(), goals_from as usize);
    let mut marked = Vec::new();
    for (name, at) in names.into_iter().zip(own_laws..) {
        let goal = Goal { program: &prover.program, at, readers };
        if let Some(assumed) = goal.assumed() {
            let why = format!("It rests on `{}`, which is only assumed.", assumed.name);
            marked.push(MarkedGoal::new(name, LawVerdict::Unknown, &why));
            continue;
        }
        let parts = if prover.program.reaches_gap(&goal.sides()) { PARTS_BESIDE_A_GAP } else { 1 };
        let (result, _) = prover.settle(at, each / parts)?;
        marked.push(Goal { program: &prover.program, at, readers }.word(name, &whole, result));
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
    /// The reader's own text. Any prelude comes before it, and the goals after.
    readers: Span,
}

impl<'a> Goal<'a> {
    fn sides(&self) -> [DefinitionId; 2] {
        self.program.laws[self.at].sides
    }

    /// What some processes reach of the program.
    fn reached(&self, from: &[DefinitionId]) -> impl Iterator<Item = &'a Definition> + use<'a> {
        let &Goal { program, readers, .. } = self;
        let reached = program.reached_from(from).into_iter().map(|id| &program.definitions[id]);
        reached.filter(move |definition| definition.span.start < readers.end)
    }

    fn assumed(&self) -> Option<&'a Definition> {
        self.reached(&self.sides()).find(|definition| matches!(definition.kind, Kind::Assume))
    }

    fn is_readers(&self, definition: &Definition) -> bool {
        (self.readers.start..self.readers.end).contains(&definition.span.start)
    }

    /// What to call a side, if it cannot be the model: it alone calls the reader's text, or it
    /// does nothing else. Any guess beyond that would sometimes show the model.
    fn readers_title(&self, side: usize) -> Option<String> {
        let (program, sides) = (self.program, self.sides());
        let calls = |side: usize| self.reached(&[sides[side]]).any(|each| self.is_readers(each));
        if !calls(1 - side) {
            return calls(side).then(|| "your program".to_owned());
        }
        let callee = program.core.term(program.definitions[sides[side]].body()).callee()?;
        let callee = &program.definitions[callee];
        self.is_readers(callee).then(|| format!("your `{}`", callee.bare_name()))
    }

    /// The witness's own sentence, and what else it takes to read its results.
    fn experiment(&self, witness: &Witness) -> String {
        let (program, mut text) = (self.program, witness.experiment.clone());
        let side = &program.definitions[self.sides()[0]];
        if let Some(ty) = &witness.instance {
            let names = side.parameters.iter().map(|&name| &program.symbols[name]);
            text = format!("Take `{ty}` for {}. {text}", list(names, "and"));
        }
        let heard = &witness.runs[0].observations[witness.channel as usize].channel;
        if !side.signature.0.iter().any(|channel| program.symbols[channel.name] == *heard) {
            text += &format!(" What comes back is passed on to `{heard}`.");
        }
        text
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
        let own = [0, 1].map(|side| self.readers_title(side));
        let first = usize::from(own[0].is_none() && own[1].is_some());
        let titles = match &own {
            [None, None] => ["the left side", "the right side"],
            [Some(left), Some(right)] if left == right => ["the left side", "the right side"],
            _ => own.each_ref().map(|title| title.as_deref().unwrap_or("the goal")),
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
            experiment: Some(self.experiment(witness)),
            results: order.map(result).into(),
            watch: own[first].as_ref().and_then(|_| self.watch(whole, witness, first)),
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
        let (source, name) = excerpt(&text, self.readers.end, &kept, (law.span, side))?;
        let proc = Some(proc.replacen(&program.definitions[law.sides[side]].name, &name, 1));
        Some(ExperimentRun { source, proc, steps: *steps, choices: choices.clone() })
    }
}
