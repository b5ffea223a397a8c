//! The typed core: what the checker makes of a process, and all that anything after it reads.
//!
//! Its terms are the paper's, with the split of each cut and the channels of each `fix` written
//! out. A channel is named by its slot among those that the process holds. Every `match` on a
//! term lists all of its forms, so a new one does not compile until each reader knows it.

use std::marker::PhantomData;
use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::symbols::Symbol;
use super::types::{Label, Type};
use crate::index::index;
use crate::source::Span;

index! {
    pub struct TermId;
    pub struct DefinitionId;
    /// Where a process holds a channel. It starts with its parameters in order.
    pub struct Slot;
}

impl Slot {
    pub const PROVIDED: Slot = Slot::FIRST;
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Term {
    /// `a → c`, to the provided channel.
    Forward { used: Slot },
    /// `x: A ← P; Q`. `P` provides `x`, and takes `arguments` as its used channels.
    Cut { binder: Slot, ty: Type, left: TermId, arguments: List<Slot>, then: TermId },
    /// `close c`
    Close,
    /// `wait a; P`
    Wait { on: Slot, then: TermId },
    /// `a.l; P`, or `send a unfold; P` with [`Label::ONLY`]. `rest` is the type of `a` in `P`.
    Send { on: Slot, label: Label, rest: Type, then: TermId },
    /// `case a { l ⇒ P | … }`, with the branches in the order of their [`Label`]s.
    Case { on: Slot, branches: List<TermId> },
    /// `unfold ← recv a; P`
    ReceiveUnfold { on: Slot, then: TermId },
    /// `send a b; P`
    SendChannel { on: Slot, payload: Slot, rest: Type, then: TermId },
    /// `b ← recv a; P`
    ReceiveChannel { on: Slot, binder: Slot, then: TermId },
    /// Goes on as `body`, which takes `arguments` as its used channels.
    Jump { kind: Jump, body: TermId, arguments: List<Slot> },
    /// A context's `h(a, …)`, which plugging makes a call.
    Hole { arguments: List<Slot> },
    /// The body of an `assume`: any process of its signature, but always the same one.
    Assumed,
    /// `?`, a process that is still to be written. It takes no step, and equals nothing.
    Gap,
    /// What an error has been reported about.
    Error,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Jump {
    /// `f(a, …)`
    Call(DefinitionId),
    /// `fix p. P`
    Fix,
    /// `p`, whose body is that of its `fix`.
    Variable,
}

impl Term {
    /// The channel on which it receives next. A forwarder's depends on its type, and is not given.
    pub fn awaits(self) -> Option<Slot> {
        match self {
            Term::Wait { on, .. }
            | Term::Case { on, .. }
            | Term::ReceiveUnfold { on, .. }
            | Term::ReceiveChannel { on, .. } => Some(on),
            Term::Forward { .. }
            | Term::Cut { .. }
            | Term::Close
            | Term::Send { .. }
            | Term::SendChannel { .. }
            | Term::Jump { .. }
            | Term::Hole { .. }
            | Term::Assumed
            | Term::Gap
            | Term::Error => None,
        }
    }

    /// The channel on which it sends next.
    pub fn sends(self) -> Option<Slot> {
        match self {
            Term::Close => Some(Slot::PROVIDED),
            Term::Send { on, .. } | Term::SendChannel { on, .. } => Some(on),
            Term::Forward { .. }
            | Term::Cut { .. }
            | Term::Wait { .. }
            | Term::Case { .. }
            | Term::ReceiveUnfold { .. }
            | Term::ReceiveChannel { .. }
            | Term::Jump { .. }
            | Term::Hole { .. }
            | Term::Assumed
            | Term::Gap
            | Term::Error => None,
        }
    }

    pub fn callee(self) -> Option<DefinitionId> {
        if let Term::Jump { kind: Jump::Call(callee), .. } = self { Some(callee) } else { None }
    }
}

/// A run of slots or of terms, which the [`Core`] keeps.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct List<T> {
    start: u32,
    end: u32,
    of: PhantomData<T>,
}

impl<T: Copy> List<T> {
    fn add(to: &mut Vec<T>, items: &[T]) -> List<T> {
        let start = to.len() as u32;
        to.extend_from_slice(items);
        List { start, end: to.len() as u32, of: PhantomData }
    }

    #[inline(always)]
    fn of(self, all: &[T]) -> &[T] {
        &all[self.start as usize..self.end as usize]
    }
}

/// Where and how a term was written.
#[derive(Clone, Copy, Default)]
pub struct Site {
    pub span: Span,
    /// The name that it binds or calls.
    pub name: Symbol,
    /// The type of the channel that it sends, receives or forwards on.
    pub ty: Type,
}

/// The terms of a whole program. Only a jump leads to an earlier one.
#[derive(Default)]
pub struct Core {
    terms: Vec<Term>,
    pub sites: Vec<Site>,
    /// Of each call of a generic definition, until it becomes a call of the instance.
    pub type_arguments: FxHashMap<TermId, Rc<[Type]>>,
    slots: Vec<Slot>,
    branches: Vec<TermId>,
}

impl Core {
    pub fn terms(&self) -> &[Term] {
        &self.terms
    }

    #[inline(always)]
    pub fn term(&self, id: TermId) -> Term {
        self.terms[id]
    }

    #[inline(always)]
    pub fn slots(&self, list: List<Slot>) -> &[Slot] {
        list.of(&self.slots)
    }

    #[inline(always)]
    pub fn branches(&self, list: List<TermId>) -> &[TermId] {
        list.of(&self.branches)
    }

    /// Adds `count` terms, to be filled in, and gives the first.
    pub fn reserve(&mut self, count: usize) -> TermId {
        let first = self.terms.len();
        self.terms.resize(first + count, Term::Error);
        self.sites.resize(first + count, Site::default());
        TermId::at(first)
    }

    pub fn set(&mut self, id: TermId, term: Term) {
        self.terms[id] = term;
    }

    /// Copies a definition's terms, with `retype` of each type in them.
    pub fn copy(
        &mut self,
        extent: Range<TermId>,
        retype: &mut dyn FnMut(Type) -> Type,
    ) -> Range<TermId> {
        let (start, end) = (extent.start.index(), extent.end.index());
        let first = self.reserve(end - start);
        let moved = |id: TermId| TermId::at(id.index() - start + first.index());
        for id in (start..end).map(TermId::at) {
            let mut term = self.term(id);
            match &mut term {
                Term::Cut { ty, left, then, .. } => {
                    (*ty, *left, *then) = (retype(*ty), moved(*left), moved(*then))
                }
                Term::Send { rest, then, .. } | Term::SendChannel { rest, then, .. } => {
                    (*rest, *then) = (retype(*rest), moved(*then))
                }
                Term::Case { branches, .. } => {
                    let copies: Vec<_> =
                        self.branches(*branches).iter().copied().map(moved).collect();
                    *branches = self.add_branches(&copies);
                }
                Term::Wait { then, .. }
                | Term::ReceiveUnfold { then, .. }
                | Term::ReceiveChannel { then, .. }
                | Term::Jump { kind: Jump::Fix | Jump::Variable, body: then, .. } => {
                    *then = moved(*then)
                }
                Term::Jump { kind: Jump::Call(_), .. } => {
                    if let Some(types) = self.type_arguments.get(&id) {
                        let types = types.iter().map(|&ty| retype(ty)).collect();
                        self.type_arguments.insert(moved(id), types);
                    }
                }
                Term::Hole { .. }
                | Term::Forward { .. }
                | Term::Close
                | Term::Assumed
                | Term::Gap
                | Term::Error => {}
            }
            self.set(moved(id), term);
            self.sites[moved(id)] = Site { ty: retype(self.sites[id].ty), ..self.sites[id] };
        }
        first..moved(extent.end)
    }

    pub fn add_slots(&mut self, slots: &[Slot]) -> List<Slot> {
        List::add(&mut self.slots, slots)
    }

    pub fn add_branches(&mut self, branches: &[TermId]) -> List<TermId> {
        List::add(&mut self.branches, branches)
    }
}
