//! Rewriting systems, in wire form.

mod analysis;

pub use analysis::{analyze, overlap};

use super::wire::{
    CheckOptions, Checked, Completion, CompletionKind, Configuration, Cursor, Entry, EntryKind,
    Fact, FactKind, StartOptions, Window,
};
use super::{Error, convert};
use crate::execution::Run;
pub use crate::rewriting::Rewriter;
use crate::rewriting::{self, Compiled, System, cursor};
use crate::source::{Sort, Source, Span, count};

pub fn check(source: &Source, options: &CheckOptions) -> Checked {
    let (system, diagnostics) = rewriting::check(source);
    let whole = system.rules.iter().map(|rule| rule.name);
    let mut names: Vec<_> = whole.chain(system.broken_rules.iter().copied()).collect();
    names.order();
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
    Checked {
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

pub fn start(source: &Source, options: &StartOptions) -> Result<Run<Rewriter>, Error> {
    let Compiled { program, terms, facts, .. } = compile(source)?;
    let rewriter = Rewriter::new(program, terms, facts);
    Ok(rewriter.start(convert::policy(options), options.record.unwrap_or(true)))
}

fn compile(source: &Source) -> Result<Compiled, Error> {
    match rewriting::check(source) {
        (system, diagnostics) if diagnostics.is_empty() => Ok(rewriting::compile(source, &system)),
        (_, diagnostics) => Err(Error::Invalid(convert::diagnostics(source, diagnostics))),
    }
}

pub fn configuration(_: &Source, run: &Run<Rewriter>, window: Window) -> Configuration {
    let part = |total| convert::window(window, total);
    let (listed, total) = run.engine().list(window.limit.is_none(), part);
    let facts = listed.into_iter().map(|fact| Fact {
        text: fact.text,
        kind: if fact.persistent { FactKind::Persistent } else { FactKind::Ephemeral },
        copies: fact.copies.into(),
        step: Some(fact.origin),
        range: None,
    });
    Configuration { facts: facts.collect(), total: total as u32 }
}
