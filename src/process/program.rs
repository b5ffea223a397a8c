//! A checked program: its declarations, their terms, and the types and names in them.

use std::cell::{RefCell, RefMut};
use std::collections::VecDeque;
use std::ops::Range;

use super::MAX_NESTING;
use super::core::{Core, DefinitionId, Slot, Term, TermId};
use super::symbols::{Symbol, Symbols};
use super::types::{Notation, Type, Types};
use crate::source::{Span, closest};

/// How many bytes of a type a message or a judgment shows.
const TYPE_ROOM: usize = 160;

#[derive(Default)]
pub struct Program {
    pub symbols: Symbols,
    pub core: Core,
    /// In the order of their terms.
    pub definitions: Vec<Definition>,
    /// Types go on being unfolded as a run or a search reaches them.
    types: RefCell<Types>,
}

#[derive(Clone)]
pub struct Definition {
    pub name: String,
    pub kind: Kind,
    pub span: Span,
    pub name_span: Span,
    pub signature: Signature,
    /// Its terms, of which the first is its body.
    pub extent: Range<TermId>,
}

impl Definition {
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
    /// The process does not fit the hole.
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

    /// `main`, else the last process.
    pub fn default_process(&self) -> Option<DefinitionId> {
        let is_main =
            |d: &Definition| d.name == "main" && matches!(d.kind, Kind::Proc | Kind::Assume);
        let last = || self.definitions.iter().rposition(|d| matches!(d.kind, Kind::Proc));
        self.definitions.iter().position(is_main).or_else(last).map(DefinitionId::at)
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
        let (callers, mut reached) = (self.callers(), vec![None; self.definitions.len()]);
        let assumed = DefinitionId::range(callers.len())
            .filter(|&index| matches!(self.definitions[index].kind, Kind::Assume));
        let mut pending: Vec<_> = assumed.map(|index| (index, index)).collect();
        while let Some((index, assumption)) = pending.pop() {
            if reached[index].is_none() {
                reached[index] = Some(assumption);
                pending.extend(callers[index].iter().map(|&caller| (caller, assumption)));
            }
        }
        reached
    }

    /// The process called `f`, `k[f]`, `k[j[f]]`, and so on.
    pub fn resolve(&mut self, name: &str) -> Result<DefinitionId, Unresolved> {
        let contexts = name.matches('[').count();
        let inner = name.trim_end_matches(|c: char| c == ']' || c.is_whitespace());
        if name[inner.len()..].matches(']').count() != contexts || contexts > MAX_NESTING {
            return Err(Unresolved::Unknown(format!("`{name}` is not of the form `f` or `k[f]`")));
        }
        let mut parts = inner.rsplit('[').map(str::trim);
        let mut process = self.find(parts.next().unwrap_or_default(), false)?;
        for context in parts {
            process = self.plug(self.find(context, true)?, process)?;
        }
        Ok(process)
    }

    fn find(&self, name: &str, context: bool) -> Result<DefinitionId, Unresolved> {
        let wanted = |d: &&Definition| matches!(d.kind, Kind::Context { .. }) == context;
        let message = match self.definitions.iter().position(|definition| definition.name == name) {
            Some(index) if wanted(&&self.definitions[index]) => return Ok(DefinitionId::at(index)),
            Some(_) if context => format!("`{name}` is not a context"),
            Some(_) => {
                format!("`{name}` is a context; name a process for its hole, as in `{name}[f]`")
            }
            None => {
                let names = self.definitions.iter().filter(wanted).map(|d| d.name.as_str());
                let guess = closest(name, names).map(|guess| format!("; did you mean `{guess}`?"));
                let noun = if context { "context" } else { "process" };
                format!("there is no {noun} `{name}`{}", guess.unwrap_or_default())
            }
        };
        Err(Unresolved::Unknown(message))
    }

    pub fn fits(&self, context: &Definition, process: &Definition) -> bool {
        matches!(&context.kind, Kind::Context { hole }
            if self.interface(hole) == self.interface(&process.signature))
    }

    pub fn plug(
        &mut self,
        context: DefinitionId,
        process: DefinitionId,
    ) -> Result<DefinitionId, Unresolved> {
        let callee = process;
        let (context, process) = (&self.definitions[context], &self.definitions[process]);
        if let Kind::Context { hole } = &context.kind
            && !self.fits(context, process)
        {
            let [hole, signature] =
                [hole, &process.signature].map(|s| self.show_signature(s, Notation::Ascii));
            let (k, f) = (&context.name, &process.name);
            return Err(Unresolved::Misfit(format!(
                "`{f}` does not fit the hole of `{k}`: the hole is `{hole}`, and `{f}` is `{signature}`"
            )));
        }
        let extent = self.core.plug(context.extent.clone(), callee, process.body());
        self.definitions.push(Definition {
            name: format!("{}[{}]", context.name, process.name),
            kind: Kind::Plugged,
            extent,
            ..context.clone()
        });
        Ok(DefinitionId::at(self.definitions.len() - 1))
    }
}
