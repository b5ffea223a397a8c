//! A checked program: its declarations, their terms, and the types and names in them.

use std::cell::{RefCell, RefMut};
use std::collections::VecDeque;
use std::ops::Range;

use super::core::{Core, DefinitionId, Slot, Term, TermId};
use super::instances::Instances;
use super::symbols::{Symbol, Symbols};
pub use super::syntax::ast::Relation;
use super::types::{Notation, Type, Types};
use crate::source::Span;

/// How many bytes of a type a message or a judgment shows.
const TYPE_ROOM: usize = 160;

#[derive(Default)]
pub struct Program {
    pub symbols: Symbols,
    pub core: Core,
    /// In the order of their terms.
    pub definitions: Vec<Definition>,
    /// In the order of the text.
    pub laws: Vec<Law>,
    /// Types go on being unfolded as a run or a search reaches them.
    pub(super) types: RefCell<Types>,
    pub(super) instances: Instances,
    /// What each name that has been opened stands for.
    pub opened: rustc_hash::FxHashMap<String, DefinitionId>,
}

#[derive(Clone)]
pub struct Definition {
    pub name: String,
    pub kind: Kind,
    pub span: Span,
    pub name_span: Span,
    /// Its type parameters. If it has any, only its instances can run.
    pub parameters: Vec<Symbol>,
    pub signature: Signature,
    /// It is an instance or a plugged context, and was not declared.
    pub is_copy: bool,
    /// Its terms, of which the first is its body.
    pub extent: Range<TermId>,
}

impl Definition {
    /// Its name as declared, without an instance's types or what was put into a context.
    pub fn bare_name(&self) -> &str {
        self.name.split('[').next().unwrap_or_default()
    }

    pub fn body(&self) -> TermId {
        self.extent.start
    }

    pub fn terms(&self) -> impl Iterator<Item = TermId> + use<> {
        (self.extent.start.index()..self.extent.end.index()).map(TermId::at)
    }
}

#[derive(Clone)]
pub enum Kind {
    Proc,
    Assume,
    Context {
        hole: Signature,
    },
    /// A context with a process in its hole.
    Plugged,
    /// One side of a law, named `NAME.left` or `NAME.right`. No process can call it.
    Side,
}

pub struct Law {
    pub name: String,
    pub span: Span,
    pub name_span: Span,
    pub relation: Relation,
    pub sides: [DefinitionId; 2],
}

/// The provided channel, then the used ones: channel `i` starts in slot `i`.
#[derive(Clone)]
pub struct Signature(pub Vec<Parameter>);

#[derive(Clone, Copy)]
pub struct Parameter {
    pub name: Symbol,
    pub span: Span,
    pub ty: Type,
}

/// Why a name stands for no process.
pub enum Unresolved {
    Unknown(String),
    /// The process does not fit the hole, or its instances do not fit the limits.
    Misfit(String),
}

impl Program {
    pub fn types(&self) -> RefMut<'_, Types> {
        self.types.borrow_mut()
    }

    pub fn show_type(&self, ty: Type, notation: Notation) -> String {
        self.types().print(ty, &self.symbols, notation, TYPE_ROOM)
    }

    pub fn show_signature(&self, signature: &Signature, notation: Notation) -> String {
        let typing = |p: &Parameter| {
            format!("{}: {}", &self.symbols[p.name], self.show_type(p.ty, notation))
        };
        let uses: Vec<String> = signature.0[1..].iter().map(typing).collect();
        let uses = if uses.is_empty() { String::new() } else { format!("({}) ", uses.join(", ")) };
        format!("{uses}{} {}", ["|-", "⊢"][notation as usize], typing(&signature.0[0]))
    }

    /// A definition's type parameters and signature.
    pub fn show_header(&self, definition: &Definition, notation: Notation) -> String {
        let signature = self.show_signature(&definition.signature, notation);
        let names: Vec<&str> = definition.parameters.iter().map(|&p| &self.symbols[p]).collect();
        match (names.is_empty(), signature.starts_with('(')) {
            (true, _) => signature,
            (false, true) => format!("[{}]{signature}", names.join(", ")),
            (false, false) => format!("[{}] {signature}", names.join(", ")),
        }
    }

    pub fn parameters(&self, definition: DefinitionId) -> &[Symbol] {
        &self.definitions[definition].parameters
    }

    /// Its terms must be the last.
    pub(super) fn add(&mut self, definition: Definition) -> DefinitionId {
        self.definitions.push(definition);
        DefinitionId::at(self.definitions.len() - 1)
    }

    /// The definitions that are in the text.
    pub fn declarations(&self) -> impl Iterator<Item = (DefinitionId, &Definition)> {
        let all = DefinitionId::range(self.definitions.len()).zip(&self.definitions);
        all.take_while(|(_, definition)| !definition.is_copy)
    }

    /// What must be equal, by position, for one process to stand in for another.
    pub fn interface(&self, signature: &Signature) -> Vec<Type> {
        let types = self.types();
        signature.0.iter().map(|parameter| types.canonical(parameter.ty)).collect()
    }

    /// The definition that a term is part of.
    pub fn owner(&self, id: TermId) -> DefinitionId {
        DefinitionId::at(self.definitions.partition_point(|definition| definition.body() <= id) - 1)
    }

    /// The channel on which a term receives next. A forwarder listens to the side that sends.
    pub fn awaited(&self, id: TermId) -> Option<Slot> {
        let term = self.core.term(id);
        let Term::Forward { used } = term else { return term.awaits() };
        Some(if self.types().is_sent_from(self.core.sites[id].ty, true) {
            used
        } else {
            Slot::PROVIDED
        })
    }

    /// `main`, else the last process that is not generic, else the last process.
    pub fn default_process(&self) -> Option<DefinitionId> {
        let rank = |d: &Definition| match d.kind {
            Kind::Proc | Kind::Assume if d.name == "main" => Some(2),
            Kind::Proc => Some(u8::from(d.parameters.is_empty())),
            _ => None,
        };
        self.declarations().filter_map(|(id, d)| Some((rank(d)?, id))).max().map(|(_, id)| id)
    }

    /// The definition of each call in a definition.
    pub fn callees(&self, definition: DefinitionId) -> impl Iterator<Item = DefinitionId> + '_ {
        self.definitions[definition].terms().filter_map(|id| self.core.term(id).callee())
    }

    /// For each definition, the definition of each call of it.
    pub fn callers(&self) -> Vec<Vec<DefinitionId>> {
        let mut callers = vec![Vec::new(); self.definitions.len()];
        for caller in DefinitionId::range(callers.len()) {
            self.callees(caller).for_each(|callee| callers[callee].push(caller));
        }
        callers
    }

    /// `roots`, and all that they call, nearest first.
    pub fn reached_from(&self, roots: &[DefinitionId]) -> Vec<DefinitionId> {
        let (mut reached, mut is_seen) = (Vec::new(), vec![false; self.definitions.len()]);
        let mut pending = VecDeque::from(roots.to_vec());
        while let Some(definition) = pending.pop_front() {
            if !std::mem::replace(&mut is_seen[definition], true) {
                reached.push(definition);
                pending.extend(self.callees(definition));
            }
        }
        reached
    }

    /// For each definition, an `assume` that it can reach.
    pub fn assumptions(&self) -> Vec<Option<DefinitionId>> {
        self.reaching(Term::Assumed)
    }

    /// For each definition, whether it can reach a gap.
    pub fn gaps(&self) -> Vec<bool> {
        self.reaching(Term::Gap).iter().map(Option::is_some).collect()
    }

    pub fn reaches_gap(&self, processes: &[DefinitionId]) -> bool {
        let gaps = self.gaps();
        processes.iter().any(|&process| gaps[process])
    }

    /// For each definition, one that it can reach and that has `term` in it.
    fn reaching(&self, term: Term) -> Vec<Option<DefinitionId>> {
        let (callers, mut reached) = (self.callers(), vec![None; self.definitions.len()]);
        let has_it =
            |&id: &DefinitionId| self.definitions[id].terms().any(|t| self.core.term(t) == term);
        let mut pending: Vec<_> =
            DefinitionId::range(callers.len()).filter(has_it).map(|id| (id, id)).collect();
        while let Some((id, target)) = pending.pop() {
            if reached[id].is_none() {
                reached[id] = Some(target);
                pending.extend(callers[id].iter().map(|&caller| (caller, target)));
            }
        }
        reached
    }
}
