//! Between the core types that both languages share and their wire forms.

use std::convert::Infallible;

use super::{Error, wire};
use crate::execution::{self, Cause, Debt, Engine, Event, Judgment, Policy, Run};
use crate::process::types::MessageOf;
use crate::source::{Diagnostic, MAX_DIAGNOSTICS, Source, Span};

pub fn range(source: &Source, span: Span) -> wire::Range {
    let (from, to) = source.utf16(span);
    wire::Range { from, to }
}

pub fn diagnostics(source: &Source, errors: Vec<Diagnostic>) -> Vec<wire::Diagnostic> {
    first_of(source, errors, "errors")
}

pub fn warnings(source: &Source, warnings: Vec<Diagnostic>) -> Vec<wire::Diagnostic> {
    first_of(source, warnings, "warnings")
}

fn first_of(
    source: &Source,
    mut diagnostics: Vec<Diagnostic>,
    kind: &str,
) -> Vec<wire::Diagnostic> {
    diagnostics.sort_by_key(|diagnostic| diagnostic.span.start);
    if diagnostics.len() > MAX_DIAGNOSTICS {
        diagnostics.truncate(MAX_DIAGNOSTICS);
        diagnostics[MAX_DIAGNOSTICS - 1].hints.push(format!("further {kind} are not shown"));
    }
    diagnostics.into_iter().map(|each| diagnostic(source, each)).collect()
}

fn diagnostic(source: &Source, diagnostic: Diagnostic) -> wire::Diagnostic {
    let place = |(span, message): (Span, String)| {
        let ((from, to), (line, column)) = (source.utf16(span), source.line_and_column(span.start));
        wire::Related { message, from, to, line, column }
    };
    let fixes = diagnostic.fixes.into_iter().map(|fix| {
        let (from, to) = source.utf16(fix.span);
        wire::Fix { title: fix.title, from, to, text: fix.text }
    });
    let wire::Related { message, from, to, line, column } =
        place((diagnostic.span, diagnostic.message));
    let related = diagnostic.related.into_iter().map(place).collect();
    let (hints, fixes) = (diagnostic.hints, fixes.collect());
    wire::Diagnostic { message, from, to, line, column, related, hints, fixes }
}

pub fn policy(options: &wire::StartOptions) -> Policy {
    match options.scheduler {
        wire::Scheduler::Fair => Policy::Fair,
        wire::Scheduler::Random => Policy::Random { seed: options.seed },
        wire::Scheduler::Unfair => Policy::Unfair,
    }
}

pub fn progress(run: &Run<impl Engine>) -> wire::Progress {
    let (status, limit) = match run.status() {
        execution::Status::Stopped => (wire::Status::Stopped, None),
        execution::Status::Finished => (wire::Status::Finished, None),
        execution::Status::Saturated => (wire::Status::Saturated, None),
        execution::Status::Limited(limit) => (wire::Status::Limited, Some(limit.0.into())),
    };
    let (steps, length, can_advance) = (run.now(), run.length(), run.can_advance());
    wire::Progress {
        status,
        steps,
        length,
        can_advance,
        limit,
        gaps: Vec::new(),
        awaits_input: false,
    }
}

pub fn step<M>(source: &Source, event: Event<M>) -> wire::Step {
    let Event { step, instance, cause } = event;
    let (by, since) = match cause {
        Cause::Scheduler(debt) => (wire::Chooser::Scheduler, debt.since),
        Cause::Hand(debt) => (wire::Chooser::Hand, debt.since),
        Cause::Outside(_) => (wire::Chooser::Outside, step - 1),
    };
    let mut causes: Vec<u64> = instance.premises.iter().map(|premise| premise.origin).collect();
    causes.retain(|&origin| origin > 0);
    causes.sort();
    causes.dedup();
    let brief = brief(&instance);
    let (read, consumed) = split_premises(instance.premises);
    wire::Step {
        step,
        rule: instance.rule,
        consumed,
        read,
        produced: texts(instance.conclusions),
        brief,
        fresh: instance.fresh.into_iter().map(|(_, name)| name).collect(),
        causes,
        since,
        by,
        actor: instance.actor,
        range: instance.span.map(|span| range(source, span)),
    }
}

pub fn instantiation(source: &Source, run: &Run<impl Engine>, debt: Debt) -> wire::Instantiation {
    let (instance, applies) =
        (run.engine().describe(debt.handle), run.engine().applies(debt.handle));
    described(source, run.agenda(), debt.ticket, (instance, debt.since, applies))
}

pub fn described(
    source: &Source,
    agenda: &execution::Agenda,
    id: u64,
    (instance, since, applicable): (execution::Instance, u64, bool),
) -> wire::Instantiation {
    let brief = brief(&instance);
    let (read, consumed) = split_premises(instance.premises);
    wire::Instantiation {
        id,
        rule: instance.rule,
        consumed,
        read,
        produced: texts(instance.conclusions),
        brief,
        since,
        applicable,
        actor: instance.actor,
        starved: agenda.starved_actors().contains(&instance.actor),
        range: instance.span.map(|span| range(source, span)),
    }
}

fn brief(instance: &execution::Instance) -> Option<wire::Brief> {
    let [consumed, produced] = [&instance.premises, &instance.conclusions]
        .map(|side| Vec::from_iter(side.iter().filter_map(|judgment| judgment.brief.clone())));
    (!produced.is_empty()).then_some(wire::Brief { consumed, produced })
}

/// The persistent premises, then the ephemeral ones.
fn split_premises(premises: Vec<Judgment>) -> (Vec<String>, Vec<String>) {
    let (read, consumed) = premises.into_iter().partition(|premise| premise.persistent);
    (texts(read), texts(consumed))
}

fn texts(judgments: Vec<Judgment>) -> Vec<String> {
    judgments.into_iter().map(|judgment| judgment.text).collect()
}

/// What a language takes from the outside world.
pub trait WireMessage: Clone {
    fn from_wire(message: wire::Message) -> Result<Self, Error>;
    fn into_wire(self) -> wire::Message;
}

impl WireMessage for MessageOf<String> {
    fn from_wire(message: wire::Message) -> Result<Self, Error> {
        Ok(match message {
            wire::Message::Close => MessageOf::Close,
            wire::Message::Unfold => MessageOf::Unfold,
            wire::Message::Label { label } => MessageOf::Label(label),
            wire::Message::Channel => MessageOf::Channel,
        })
    }

    fn into_wire(self) -> wire::Message {
        match self {
            MessageOf::Close => wire::Message::Close,
            MessageOf::Unfold => wire::Message::Unfold,
            MessageOf::Label(label) => wire::Message::Label { label },
            MessageOf::Channel => wire::Message::Channel,
        }
    }
}

impl WireMessage for Infallible {
    fn from_wire(_: wire::Message) -> Result<Self, Error> {
        Err(Error::Misuse("only a process takes input from the outside world".to_owned()))
    }

    fn into_wire(self) -> wire::Message {
        match self {}
    }
}

pub fn action_in<M: WireMessage>(action: wire::Action) -> Result<execution::Action<M>, Error> {
    Ok(match action {
        wire::Action::Fire { id } => execution::Action::Fire { ticket: id },
        wire::Action::Starve { actor } => execution::Action::Starve { actor, starved: true },
        wire::Action::Release { actor } => execution::Action::Starve { actor, starved: false },
        wire::Action::Send { channel, message } => {
            execution::Action::Send(execution::Input { channel, message: M::from_wire(message)? })
        }
    })
}

pub fn choices_in<M: WireMessage>(
    choices: &[wire::Choice],
) -> Result<Vec<execution::Choice<M>>, Error> {
    let choice =
        |wire::Choice { step, action }| Ok(execution::Choice { step, action: action_in(action)? });
    choices.iter().cloned().map(choice).collect()
}

pub fn choice<M: WireMessage>(choice: &execution::Choice<M>) -> wire::Choice {
    let action = match choice.action.clone() {
        execution::Action::Fire { ticket } => wire::Action::Fire { id: ticket },
        execution::Action::Starve { actor, starved: true } => wire::Action::Starve { actor },
        execution::Action::Starve { actor, starved: false } => wire::Action::Release { actor },
        execution::Action::Send(input) => {
            wire::Action::Send { channel: input.channel, message: input.message.into_wire() }
        }
    };
    wire::Choice { step: choice.step, action }
}

/// The indices of a list of `total` items that lie in `window`.
pub fn window(window: wire::Window, total: usize) -> std::ops::Range<usize> {
    let from = (window.from as usize).min(total);
    from..window.limit.map_or(total, |limit| from.saturating_add(limit as usize).min(total))
}
