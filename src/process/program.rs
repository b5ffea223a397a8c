//! A checked program: its declarations, their code, and the types and names in them.

use std::cell::{RefCell, RefMut};
use std::collections::VecDeque;
use std::ops::Range;

use super::MAX_NESTING;
use super::code::{Code, Pc};
use super::symbols::{Symbol, Symbols};
use super::types::{Notation, Type, Types};
use crate::source::{Span, closest};

/// How many bytes of a type a message or a judgment shows.
const TYPE_ROOM: usize = 160;

#[derive(Default)]
pub struct Program {
    pub symbols: Symbols,
    pub code: Code,
    /// In the order of their code.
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
    /// It starts at the first.
    pub code: Range<Pc>,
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

    /// The index of the definition that the instruction at `pc` is part of.
    pub fn owner(&self, pc: Pc) -> usize {
        self.definitions.partition_point(|definition| definition.code.start <= pc) - 1
    }

    /// `main`, else the last process.
    pub fn default_process(&self) -> Option<usize> {
        let is_main =
            |d: &Definition| d.name == "main" && matches!(d.kind, Kind::Proc | Kind::Assume);
        let last = || self.definitions.iter().rposition(|d| matches!(d.kind, Kind::Proc));
        self.definitions.iter().position(is_main).or_else(last)
    }

    /// The interface of the definition that the instruction at `pc` is part of.
    pub fn interface_at(&self, pc: Pc) -> Vec<Type> {
        self.interface(&self.definitions[self.owner(pc)].signature)
    }

    /// The definition of each call in a definition.
    pub fn callees(&self, definition: usize) -> impl Iterator<Item = usize> + '_ {
        self.definitions[definition]
            .code
            .clone()
            .filter_map(|pc| Some(self.owner(self.code.op(pc).callee()?)))
    }

    /// For each definition, the definition of each call of it.
    pub fn callers(&self) -> Vec<Vec<usize>> {
        let mut callers = vec![Vec::new(); self.definitions.len()];
        for caller in 0..callers.len() {
            self.callees(caller).for_each(|callee| callers[callee].push(caller));
        }
        callers
    }

    /// `roots`, and all that they call, nearest first.
    pub fn reached_from(&self, roots: &[usize]) -> Vec<usize> {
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
    pub fn assumptions(&self) -> Vec<Option<usize>> {
        let (callers, mut reached) = (self.callers(), vec![None; self.definitions.len()]);
        let assumed = (0..callers.len())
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
    pub fn resolve(&mut self, name: &str) -> Result<usize, Unresolved> {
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

    fn find(&self, name: &str, context: bool) -> Result<usize, Unresolved> {
        let wanted = |d: &&Definition| matches!(d.kind, Kind::Context { .. }) == context;
        let message = match self.definitions.iter().position(|definition| definition.name == name) {
            Some(index) if wanted(&&self.definitions[index]) => return Ok(index),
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

    pub fn plug(&mut self, context: usize, process: usize) -> Result<usize, Unresolved> {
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
        let entry = self.code.plug(context.code.clone(), process.code.start);
        self.definitions.push(Definition {
            name: format!("{}[{}]", context.name, process.name),
            kind: Kind::Plugged,
            code: entry..self.code.ops().len() as Pc,
            ..context.clone()
        });
        Ok(self.definitions.len() - 1)
    }
}
