//! Rewriting systems, in wire form.

mod analysis;
mod diagram;
mod exploration;
mod marking;

pub use analysis::{analyze, overlap};
pub use diagram::diagram;
pub use exploration::explore;
pub use marking::mark;

use super::wire::{
    CheckOptions, Checked, Completion, CompletionKind, Configuration, Cursor, Entry, EntryKind,
    Fact, FactKind, StartOptions, Step, Window,
};
use super::{Error, convert};
use crate::execution::{Choice, Policy, Run};
pub use crate::rewriting::Rewriter;
use crate::rewriting::search::Stop;
use crate::rewriting::{self, Compiled, System, cursor};
use crate::source::{Diagnostic, Source, Span, count, grouped};

pub fn check(source: &Source, options: &CheckOptions) -> Checked {
    let (system, diagnostics) = rewriting::check(source);
    let whole = system.rules.iter().map(|rule| rule.name);
    let mut names: Vec<_> = whole.chain(system.broken_rules.iter().copied()).collect();
    names.sort();
    let entry = |name| Entry {
        name: source.slice(name).to_owned(),
        kind: EntryKind::Rule,
        signature: String::new(),
        parameters: Vec::new(),
        interface: None,
        runnable: false,
        unfinished: false,
        default: false,
        range: convert::range(source, name),
    };
    let warnings =
        if diagnostics.is_empty() { rewriting::warnings(source, &system) } else { Vec::new() };
    Checked {
        warnings: convert::warnings(source, warnings),
        diagnostics: convert::diagnostics(source, diagnostics),
        entries: names.into_iter().map(entry).collect(),
        cursor: options.at.map(|at| at_cursor(source, &system, source.offset(at))),
        ..Default::default()
    }
}

fn at_cursor(source: &Source, system: &System, offset: u32) -> Cursor {
    let (start, facts) = cursor::completions(source, system, offset);
    let completions = facts.into_iter().map(|fact| Completion {
        text: format!("{}{}", if fact.bang.is_some() { "!" } else { "" }, source.slice(fact.name)),
        kind: CompletionKind::Predicate,
        detail: count(fact.arity as usize, "argument"),
    });
    Cursor {
        judgment: None,
        definition: cursor::definition(source, system, offset).map(|it| convert::range(source, it)),
        completions: completions.collect(),
        complete_from: convert::range(source, Span { start, end: start }).from,
    }
}

/// The run, and the program's warnings.
pub fn start(
    source: &Source,
    options: &StartOptions,
) -> Result<(Run<Rewriter>, Vec<Diagnostic>), Error> {
    let system = checked(source)?;
    let Compiled { program, terms, facts, .. } = rewriting::compile(source, &system);
    let rewriter = Rewriter::new(program, terms, facts);
    let run = rewriter.start(convert::policy(options), options.record.unwrap_or(true));
    Ok((run, rewriting::warnings(source, &system)))
}

fn checked(source: &Source) -> Result<System, Error> {
    match rewriting::check(source) {
        (system, diagnostics) if diagnostics.is_empty() => Ok(system),
        (_, diagnostics) => Err(Error::Invalid(convert::diagnostics(source, diagnostics))),
    }
}

fn compile(source: &Source) -> Result<Compiled, Error> {
    Ok(rewriting::compile(source, &checked(source)?))
}

/// A run as anyone would start it, after it has followed `choices` for so many steps.
fn replayed(
    source: &Source,
    choices: &[Choice<std::convert::Infallible>],
    steps: u64,
) -> Result<(Run<Rewriter>, Vec<Step>), Error> {
    let Compiled { program, terms, facts, .. } = compile(source)?;
    let (mut run, mut events) =
        (Rewriter::new(program, terms, facts).start(Policy::Fair, false), Vec::new());
    run.follow(choices.to_vec());
    run.advance(steps, Some(&mut events)).map_err(Error::Refused)?;
    Ok((run, events.into_iter().map(|event| convert::step(source, event)).collect()))
}

/// Why a search ended early, as a sentence without its full stop.
fn stopped(stop: &Stop, budget: u64) -> String {
    match stop {
        Stop::OutOfBudget => format!("The budget of {} ran out", grouped(budget)),
        Stop::Cancelled => "The search was cancelled".to_owned(),
        Stop::OutOfMemory(bytes) => {
            format!(
                "The search reached a limit: it keeps at most {} MiB",
                grouped(*bytes as u64 >> 20)
            )
        }
        Stop::Limited(limit) => format!("The search reached a limit: {}", limit.0),
    }
}

pub fn configuration(_: &Source, run: &Run<Rewriter>, window: Window) -> Configuration {
    let part = |total| convert::window(window, total);
    let (listed, total) = run.engine().list(window.limit.is_none(), part);
    let facts = listed.into_iter().map(|fact| Fact {
        text: fact.text,
        predicate: fact.predicate,
        kind: if fact.persistent { FactKind::Persistent } else { FactKind::Ephemeral },
        copies: fact.copies.into(),
        step: Some(fact.origin),
        range: None,
    });
    Configuration { facts: facts.collect(), total: total as u32 }
}
