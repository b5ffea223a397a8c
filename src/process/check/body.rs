//! Walks the body of a declaration with a stack of its own, and looks channels up.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Checker;
use super::cut::{Idle, RightSide};
use super::scope::{Binding, Channel, Frame, Loss, Scope};
use super::unfolds::Unfolds;
use super::usage::{FixRef, Usage};
use crate::process::core::{DefinitionId, Site, Slot, Term, TermId};
use crate::process::symbols::Symbol;
use crate::process::syntax::ast::{Block, BlockRef, Declaration, Form, Name, Parts, TypeRef};
use crate::process::too_deep;
use crate::process::types::Type;
use crate::source::{Diagnostic, Span};

pub struct Body<'a, 'source> {
    pub checker: &'a mut Checker<'source>,
    pub scope: &'a mut Scope,
    pub parts: &'a Parts,
    pub type_parameters: &'a [Name],
    pub written_types: FxHashMap<TypeRef, Type>,
    pub usage: Usage,
    pub definition: DefinitionId,
    /// A context's hole, and where it was first called.
    pub hole: Option<(Name, Option<Span>)>,
    pub frame: Frame,
    pub place: Place,
    pub tasks: Vec<Task>,
    /// The channels held at each `fix` that has been passed.
    pub loops: FxHashMap<FixRef, Loop>,
    /// Names whose binder was refused. What becomes of them is not reported again.
    pub clashed: FxHashSet<Symbol>,
    /// The binders of the channels that have been reported as left over.
    pub left_over: FxHashSet<Span>,
    /// Those that are too many, and those that are missing.
    pub unfolds: [Unfolds; 2],
    /// The current action was not written as it is checked.
    pub has_slipped: bool,
    /// Every place that writes each channel's name, once a cut needs to know.
    pub mentions: Option<FxHashMap<Symbol, Vec<u32>>>,
}

/// How far the walk is in a block.
#[derive(Default)]
pub struct Place {
    pub block: BlockRef,
    pub index: usize,
    /// How many of the block's `fix`es are behind.
    pub fixes_passed: usize,
    pub innermost: Option<FixRef>,
    pub idle: Option<Idle>,
}

pub struct Loop {
    pub body: TermId,
    /// The provided channel, then the used ones.
    pub channels: Vec<Channel>,
    pub names: FxHashSet<Symbol>,
}

pub enum Task {
    Branch { place: Place, frame: Rc<Frame>, mark: usize, label: Name, slot: Slot, ty: Type },
    RightSide(RightSide),
}

pub fn check(
    checker: &mut Checker,
    scope: &mut Scope,
    declaration: &Declaration,
    definition: DefinitionId,
) {
    let (block, hole) = match &declaration.form {
        Form::Proc { body, .. } => (*body, None),
        Form::Context { body, hole, .. } => (*body, Some((hole.0, None))),
        _ => return,
    };
    checker.declaration = declaration.name;
    let parts = &declaration.parts;
    let usage = match Usage::of(parts, checker.program.definitions[definition].body()) {
        Ok(usage) => usage,
        Err(span) => return checker.report(too_deep(span)),
    };
    let mut frame = Frame::default();
    for parameter in &checker.program.definitions[definition].signature.0 {
        let name = Name { symbol: parameter.name, span: parameter.span };
        scope.hold(&mut frame, Channel::new(name, parameter.ty));
    }
    let errors_before = checker.errors.len();
    let mut body = Body {
        checker,
        scope,
        parts,
        type_parameters: declaration.form.type_parameters(),
        written_types: FxHashMap::default(),
        usage,
        definition,
        hole,
        frame,
        place: Place { block, ..Place::default() },
        tasks: Vec::new(),
        loops: FxHashMap::default(),
        clashed: FxHashSet::default(),
        left_over: FxHashSet::default(),
        unfolds: Default::default(),
        has_slipped: false,
        mentions: None,
    };
    body.walk();
    body.mend_unfolds();
    if body.checker.errors.len() == errors_before {
        body.require_hole();
    }
    scope.undo(0);
}

impl<'a> Body<'a, '_> {
    fn walk(&mut self) {
        while !self.checker.gave_up {
            let (block, span) = (self.block(), self.span());
            self.site().span = span;
            self.record_judgment();
            let id = self.term();
            let term = match block.prefixes.get(self.place.index) {
                Some(prefix) => self.prefix(prefix),
                None => self.tail(&block.tail),
            };
            let term = term.filter(|_| !self.has_slipped);
            self.has_slipped = false;
            self.checker.program.core.set(id, term.unwrap_or(Term::Error));
            self.checker.enforce_limits(span);
            // A cut has moved the walk to its left side.
            if self.term() != id {
                continue;
            }
            self.place.index += 1;
            if self.place.index > block.prefixes.len() && !self.next_task() {
                return;
            }
        }
    }

    fn next_task(&mut self) -> bool {
        match self.tasks.pop() {
            None => return false,
            Some(Task::RightSide(right_side)) => self.enter_right_side(right_side),
            Some(Task::Branch { place, frame, mark, label, slot, ty }) => {
                self.scope.undo(mark);
                self.checker.work += if Rc::strong_count(&frame) > 1 { frame.size() } else { 0 };
                (self.place, self.frame) = (place, Rc::unwrap_or_clone(frame));
                self.frame.branch = Some(label);
                self.frame.channel(slot).ty = ty;
            }
        }
        true
    }

    pub fn block(&self) -> &'a Block {
        &self.parts.blocks[self.place.block]
    }

    pub fn span(&self) -> Span {
        self.block().span_at(self.place.index)
    }

    pub fn first_term(&self, block: BlockRef) -> TermId {
        self.usage.blocks[block].first_term
    }

    pub fn term(&self) -> TermId {
        TermId::at(self.first_term(self.place.block).index() + self.place.index)
    }

    /// What follows the current prefix.
    pub fn then(&self) -> TermId {
        self.term().next()
    }

    pub fn site(&mut self) -> &mut Site {
        let term = self.term();
        &mut self.checker.program.core.sites[term]
    }

    /// The start of a block inside the current action.
    pub fn inner_place(&self, block: BlockRef) -> Place {
        Place { block, innermost: self.place.innermost, ..Place::default() }
    }

    pub fn report(&mut self, diagnostic: Diagnostic) {
        self.frame.tainted = true;
        self.checker.report(diagnostic);
    }

    /// The slot of a channel. One that is not held is reported, and held from then on.
    pub fn slot(&mut self, name: Name) -> Slot {
        if let Some(slot) = self.scope.slot(name.symbol, &self.frame) {
            let binder = self.frame.channel(slot).name.span;
            self.checker.probe.link(name.span, binder);
            return slot;
        }
        if !self.clashed.contains(&name.symbol) {
            self.report(self.not_held(name));
        }
        self.scope.hold(&mut self.frame, Channel::new(name, Type::ERROR))
    }

    /// Gives up a used channel, and gives its slot.
    pub fn take(&mut self, name: Name, loss: Loss) -> Option<(Slot, Channel)> {
        let slot = self.slot(name);
        if slot == Slot::PROVIDED {
            let provided = self.frame.provided();
            if provided.ty != Type::ERROR {
                self.report(self.gives_up_provided(name, provided));
            }
            return None;
        }
        self.scope.set(name.symbol, Binding::Gone { at: name.span, loss });
        Some((slot, self.frame.remove(slot)))
    }

    /// Reports a binder that takes a visible name, and lets go of the channel that had it.
    pub fn check_binder(&mut self, name: Name) {
        let (Binding::Held { binder, .. } | Binding::Taken { binder, .. }) =
            self.scope.get(name.symbol)
        else {
            return;
        };
        let is_error =
            matches!(self.scope.get(name.symbol), Binding::Held { ty_is_error: true, .. });
        if self.clashed.insert(name.symbol) && !is_error {
            self.report(self.name_in_use(name, binder));
        }
        if let Some(slot) = self.scope.used_slot(name.symbol, &self.frame) {
            self.frame.remove(slot);
        }
        self.scope.set(name.symbol, Binding::Unbound);
    }

    pub fn bind(&mut self, name: Name, ty: Type) -> Slot {
        self.note_binding(name.symbol);
        self.scope.hold(&mut self.frame, Channel::new(name, ty))
    }

    /// At the end of a process, reports the channels that it still holds.
    pub fn require_nothing_held(&mut self) {
        let mut held: Vec<Channel> =
            self.frame.drain().into_iter().map(|(_, channel)| channel).collect();
        held.retain(|channel| {
            channel.ty != Type::ERROR && !self.clashed.contains(&channel.name.symbol)
        });
        if !self.frame.tainted {
            held.retain(|channel| self.left_over.insert(channel.name.span));
            if !held.is_empty() {
                self.report(self.unused(&held));
            }
        }
    }
}
