//! The type checker. It elaborates to the core as it goes, and goes on after an error.
//!
//! Whatever an error has been reported about takes [`Type::ERROR`], about which nothing more is
//! said. This module checks declarations; `body` walks a process, and `rules`, `cut` and `call`
//! hold the typing rules.

mod abbreviations;
mod body;
mod call;
mod complete;
mod cut;
mod elaborate;
mod growth;
mod infer;
mod naming;
mod probe;
mod report;
mod resolve;
mod rules;
mod scope;
mod usage;

use rustc_hash::{FxHashMap, FxHashSet};

use super::core::{DefinitionId, Term, TermId};
use super::program::{Definition, Kind, Parameter, Program, Signature};
use super::symbols::Symbol;
use super::syntax::ast::{self, Declaration, Form, Name};
use super::syntax::parse;
use crate::source::{Diagnostic, MAX_DIAGNOSTICS, Source, Span};
pub use complete::{CompletionKind, complete};
pub use probe::{Probe, Sequent};

pub struct Checked {
    pub program: Program,
    pub errors: Vec<Diagnostic>,
    pub probe: Probe,
}

pub fn check(source: &Source, probe: Probe) -> Checked {
    let (mut program, mut errors) = (Program::default(), Vec::new());
    let declarations = parse(source, &mut program.symbols, &mut errors);
    let mut scope = scope::Scope::new(program.symbols.count());
    let mut checker = Checker { errors, ..Checker::new(source, program, probe) };
    let around = |d: &&Declaration| checker.probe.at.is_some_and(|at| d.span.start <= at);
    if let Some(Declaration { form, .. }) = declarations.iter().rfind(around) {
        checker.probe.type_parameters = form.type_parameters().iter().map(|p| p.symbol).collect();
    }
    checker.define_abbreviations(&declarations);
    let declared: Vec<_> =
        declarations.iter().filter_map(|d| Some((d, checker.declare(d)?))).collect();
    for (declaration, definition) in declared {
        body::check(&mut checker, &mut scope, declaration, definition);
    }
    for (call, argument) in growth::growing_calls(&checker.program) {
        checker.report(checker.endless_call(call, argument));
    }
    let Checker { program, errors, probe, .. } = checker;
    Checked { program, errors, probe }
}

struct Checker<'a> {
    source: &'a Source,
    program: Program,
    errors: Vec<Diagnostic>,
    probe: Probe,
    abbreviations: FxHashMap<Symbol, abbreviations::Abbreviation>,
    /// Where each was declared, and its definition unless a syntax error hid its signature.
    processes: FxHashMap<Symbol, (Span, Option<DefinitionId>)>,
    /// The one being checked.
    declaration: Name,
    /// Counts the channels handled in bulk, which is the one cost that text does not bound.
    work: usize,
    /// A limit has been reported, and checking stops.
    gave_up: bool,
}

const MAX_WORK: usize = 50_000_000;

impl<'a> Checker<'a> {
    fn new(source: &'a Source, program: Program, probe: Probe) -> Self {
        Checker {
            source,
            program,
            errors: Vec::new(),
            probe,
            abbreviations: FxHashMap::default(),
            processes: FxHashMap::default(),
            declaration: Name::default(),
            work: 0,
            gave_up: false,
        }
    }

    fn text(&self, symbol: Symbol) -> &str {
        &self.program.symbols[symbol]
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        if !self.gave_up {
            self.errors.push(diagnostic);
        }
        self.gave_up |= self.errors.len() > MAX_DIAGNOSTICS;
    }

    /// Reports any limit that checking `span` has passed.
    fn enforce_limits(&mut self, span: Span) {
        let exhausted = self.program.types().is_exhausted();
        if exhausted || self.work > MAX_WORK {
            self.report(if exhausted {
                report::too_many_type_nodes(span, self.text(self.declaration.symbol))
            } else {
                report::too_much_work(span)
            });
            self.gave_up = true;
        }
    }

    fn declare(&mut self, declaration: &Declaration) -> Option<DefinitionId> {
        let Declaration { name, span, form, parts } = declaration;
        self.declaration = *name;
        let header = match form {
            Form::Type { .. } | Form::BrokenType => return None,
            Form::BrokenProcess => None,
            Form::Proc { signature, .. } => Some((Kind::Proc, signature)),
            Form::Assume { signature, .. } => Some((Kind::Assume, signature)),
            Form::Context { hole, signature, .. } => {
                Some((Kind::Context { hole: self.signature(parts, &[], &hole.1) }, signature))
            }
        };
        let index = header.map(|(kind, signature)| {
            let parameters = form.type_parameters();
            self.repeated(parameters.iter().copied(), "names two parameters");
            let signature = self.signature(parts, parameters, signature);
            let length =
                parts.blocks.iter().map(|block| block.prefixes.len() + 1).sum::<usize>().max(1);
            let entry = self.program.core.reserve(length);
            if matches!(kind, Kind::Assume) {
                self.program.core.set(entry, Term::Assumed);
            }
            self.program.add(Definition {
                name: self.text(name.symbol).to_owned(),
                kind,
                span: *span,
                name_span: name.span,
                parameters: parameters.iter().map(|name| name.symbol).collect(),
                signature,
                is_copy: false,
                extent: entry..TermId::at(entry.index() + length),
            })
        });
        match self.processes.get(&name.symbol) {
            Some(&(first, _)) => self.report(self.twice(*name, first, "is declared twice")),
            None => drop(self.processes.insert(name.symbol, (name.span, index))),
        }
        index
    }

    fn signature(
        &mut self,
        parts: &ast::Parts,
        variables: &[Name],
        written: &ast::Signature,
    ) -> Signature {
        let channels = written.uses.iter().chain([&written.provides]);
        let repeated = self.repeated(channels.clone().map(|(name, _)| *name), "names two channels");
        let mut parameters: Vec<Parameter> = Vec::new();
        for &(Name { symbol, span }, ty) in channels {
            let ty = self.elaborate(parts, ty, variables);
            let ty = if repeated.contains(&symbol) { super::types::Type::ERROR } else { ty };
            parameters.push(Parameter { name: symbol, span, ty });
        }
        parameters.rotate_right(1);
        Signature(parameters)
    }

    /// Reports, and gives, each name that stands more than once.
    fn repeated(
        &mut self,
        names: impl Iterator<Item = Name>,
        complaint: &str,
    ) -> FxHashSet<Symbol> {
        let (mut seen, mut repeated) = (FxHashMap::default(), FxHashSet::default());
        for name in names {
            let first = *seen.entry(name.symbol).or_insert(name.span);
            if first != name.span && repeated.insert(name.symbol) {
                self.report(self.twice(name, first, complaint));
            }
        }
        repeated
    }
}
