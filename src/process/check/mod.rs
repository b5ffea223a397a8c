//! The type checker. It elaborates to the core as it goes, and goes on after an error.
//!
//! Whatever an error has been reported about takes [`Type::ERROR`], about which nothing more is
//! said. `abbreviations` defines the types and `declare` the signatures; `body` walks a process, and `rules`, `cut` and `call`
//! hold the typing rules.

mod abbreviations;
mod body;
mod call;
mod complete;
mod cut;
mod declare;
mod elaborate;
mod gap;
mod growth;
mod infer;
mod naming;
mod probe;
mod report;
mod resolve;
mod rules;
mod scope;
mod slips;
mod unfolds;
mod usage;

use rustc_hash::{FxHashMap, FxHashSet};

use super::core::DefinitionId;
use super::program::Program;
use super::symbols::Symbol;
use super::syntax::ast::{Declaration, Name};
use super::syntax::parse;
use crate::source::{Diagnostic, MAX_DIAGNOSTICS, Source, Span};
pub use complete::{CompletionKind, complete};
pub use probe::{Probe, Sequent};

pub struct Checked {
    pub program: Program,
    pub errors: Vec<Diagnostic>,
    pub warnings: Vec<Diagnostic>,
    pub probe: Probe,
}

pub fn check(source: &Source, probe: Probe) -> Checked {
    let (mut program, mut errors) = (Program::default(), Vec::new());
    let mut declarations = parse(source, &mut program.symbols, &mut errors);
    let mut scope = scope::Scope::new(program.symbols.count());
    let mut checker = Checker { errors, ..Checker::new(source, program, probe) };
    let around = |d: &&Declaration| checker.probe.at.is_some_and(|at| d.span.start <= at);
    if let Some(Declaration { form, .. }) = declarations.iter().rfind(around) {
        checker.probe.type_parameters = form.type_parameters().iter().map(|p| p.symbol).collect();
    }
    checker.define_abbreviations(&declarations);
    declarations.iter_mut().for_each(|each| checker.declare_forgotten_parameters(each, true));
    for (declaration, definition) in checker.declare_all(&declarations) {
        body::check(&mut checker, &mut scope, declaration, definition);
    }
    for (call, argument) in growth::growing_calls(&checker.program) {
        checker.report(checker.endless_call(call, argument));
    }
    let Checker { program, errors, warnings, probe, .. } = checker;
    Checked { program, errors, warnings, probe }
}

struct Checker<'a> {
    source: &'a Source,
    program: Program,
    errors: Vec<Diagnostic>,
    warnings: Vec<Diagnostic>,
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
            warnings: Vec::new(),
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
