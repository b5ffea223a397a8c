//! The typing rules for communication and forwarding.
//!
//! A right rule acts on the provided channel and a left rule on a used one. A rule and its dual
//! differ only in that side and in the type's polarity, so one function serves both.

use std::rc::Rc;

use super::body::{Body, Task};
use super::report::Attempt;
use super::scope::Loss;
use crate::process::core::{Slot, Term};
use crate::process::syntax::ast::{Action, BlockRef, Name, Prefix, Tail};
use crate::process::types::{Field, Label, Node, Type};

impl Body<'_, '_> {
    /// Nothing where there is an error.
    pub fn prefix(&mut self, prefix: &Prefix) -> Option<Term> {
        let then = self.then();
        match self.meant(prefix.action) {
            Action::Cut { binder, annotation, left } => Some(self.cut(binder, annotation, left)),
            Action::Fix(name) => Some(self.fix(name)),
            Action::Wait(on) => self.wait(on),
            Action::SendChannel { on, payload } => self.send_channel(on, payload),
            Action::ReceiveChannel { on, binder } => self.receive_channel(on, binder),
            Action::SendLabel { on, label } => self.send_label(on, label),
            Action::SendUnfold(on) => self
                .unfold(on, Attempt::SendUnfold)
                .map(|(on, rest)| Term::Send { on, label: Label::ONLY, rest, then }),
            Action::ReceiveUnfold(on) => self
                .unfold(on, Attempt::ReceiveUnfold)
                .map(|(on, _)| Term::ReceiveUnfold { on, then }),
        }
    }

    pub fn tail(&mut self, tail: &Tail) -> Option<Term> {
        match tail {
            Tail::Forward { used, provided } => self.forward(*used, *provided),
            Tail::Close(on) => self.close(*on),
            Tail::Case { on, branches } => self.case(*on, branches),
            Tail::Call(call) => self.call(call),
            Tail::Gap => Some(self.gap()),
            Tail::Error => None,
        }
    }

    /// The slot of `on` and the head of its type, which is an error unless it allows `attempt`.
    /// The channel's type is left as an error for the rule to replace.
    fn subject(&mut self, on: Name, attempt: Attempt) -> (Slot, Node) {
        let slot = self.slot(on);
        let channel = *self.frame.channel(slot);
        self.frame.channel(slot).last_use = Some(on.span);
        self.site().ty = channel.ty;
        self.retype(slot, Type::ERROR);
        let head = self.checker.program.types().head(channel.ty);
        match Attempt::allowed(&head, slot == Slot::PROVIDED) {
            Some(allowed) if allowed != attempt => {
                match self.wrong_attempt(on, slot, channel, attempt, allowed) {
                    Some(ty) if attempt.is_unfold() => {
                        self.retype(slot, ty);
                        (slot, Node::Error)
                    }
                    Some(ty) => {
                        self.site().ty = ty;
                        (slot, self.checker.program.types().head(ty))
                    }
                    None => (slot, Node::Error),
                }
            }
            None if head != Node::Error => {
                self.report(self.acts_on_parameter(on, channel));
                (slot, Node::Error)
            }
            _ => (slot, head),
        }
    }

    fn retype(&mut self, slot: Slot, ty: Type) {
        self.frame.channel(slot).ty = ty;
    }

    /// (1R)
    fn close(&mut self, on: Name) -> Option<Term> {
        let (_, Node::One) = self.subject(on, Attempt::Close) else { return None };
        self.require_nothing_held();
        Some(Term::Close)
    }

    /// (1L)
    fn wait(&mut self, on: Name) -> Option<Term> {
        let (slot, head) = self.subject(on, Attempt::Wait);
        self.take(on, Loss::Waited);
        (head == Node::One).then_some(Term::Wait { on: slot, then: self.then() })
    }

    /// (⊗R) and (⊸L)
    fn send_channel(&mut self, on: Name, payload: Name) -> Option<Term> {
        if on.symbol == payload.symbol {
            self.report(self.sent_over_itself(on, payload));
            let slot = self.slot(on);
            self.retype(slot, Type::ERROR);
            return None;
        }
        let (slot, head) = self.subject(on, Attempt::SendChannel);
        let sent = self.take(payload, Loss::Sent);
        let Node::Pair(_, expected, rest) = head else { return None };
        self.retype(slot, rest);
        let (payload_slot, channel) = sent?;
        if !self.checker.program.types().agree(channel.ty, expected) {
            let wanted = format!("`{}` carries", self.checker.text(on.symbol));
            self.report(self.mismatch(payload.span, channel, &wanted, expected));
        }
        Some(Term::SendChannel { on: slot, payload: payload_slot, rest, then: self.then() })
    }

    /// (⊗L) and (⊸R)
    fn receive_channel(&mut self, on: Name, binder: Name) -> Option<Term> {
        let (slot, head) = self.subject(on, Attempt::ReceiveChannel);
        let (payload, rest) = if let Node::Pair(_, payload, rest) = head {
            (payload, rest)
        } else {
            (Type::ERROR, Type::ERROR)
        };
        self.retype(slot, rest);
        self.site().name = binder.symbol;
        self.check_binder(binder);
        let binder =
            self.bind(binder, if binder.symbol == on.symbol { Type::ERROR } else { payload });
        (rest != Type::ERROR).then_some(Term::ReceiveChannel {
            on: slot,
            binder,
            then: self.then(),
        })
    }

    /// (⊕R) and (&L)
    fn send_label(&mut self, on: Name, label: Name) -> Option<Term> {
        let (slot, Node::Choice(_, fields)) = self.subject(on, Attempt::SendLabel) else {
            return None;
        };
        let index = self.label_index(on, label, &fields)?;
        let rest = fields[index].continuation;
        self.retype(slot, rest);
        Some(Term::Send { on: slot, label: Label::at(index), rest, then: self.then() })
    }

    fn label_index(&mut self, on: Name, label: Name, fields: &[Field]) -> Option<usize> {
        let index = fields.binary_search_by_key(&label.symbol, |field| field.label).ok();
        if index.is_none() {
            let ty = self.site().ty;
            self.report(self.unknown_label(on, ty, label, fields));
        }
        index
    }

    /// (⊕L) and (&R)
    fn case(&mut self, on: Name, branches: &[(Name, BlockRef)]) -> Option<Term> {
        let (slot, head) = self.subject(on, Attempt::Case);
        // A step is shown at `case a`, not over all the branches.
        self.site().span.end = on.span.end;
        let mut continuations = vec![Type::ERROR; branches.len()];
        let mut term = None;
        if let Node::Choice(_, fields) = head {
            let errors_before = self.checker.errors.len();
            let mut targets = vec![None; fields.len()];
            self.checker.work += fields.len();
            for (&(label, block), continuation) in branches.iter().zip(&mut continuations) {
                if let Some(index) = self.label_index(on, label, &fields) {
                    (targets[index], *continuation) =
                        (Some(self.first_term(block)), fields[index].continuation);
                }
            }
            // An unknown label is likely the missing one, misspelt.
            let misspelt = self.checker.errors.len() > errors_before;
            let is_cut_off = !self.checker.source.slice(self.span()).ends_with('}');
            if branches.len() > 1 {
                self.checker.repeated(branches.iter().map(|(label, _)| *label), "has two branches");
            }
            if let Some(targets) = targets.iter().copied().collect::<Option<Vec<_>>>() {
                term = Some(Term::Case {
                    on: slot,
                    branches: self.checker.program.core.add_branches(&targets),
                });
            } else if !misspelt && !is_cut_off {
                self.checker.report(self.missing_branches(on, &fields, &targets, branches));
            }
        }
        let (frame, mark) = (Rc::new(std::mem::take(&mut self.frame)), self.scope.mark());
        for (&(label, block), ty) in branches.iter().zip(continuations).rev() {
            let (place, frame) = (self.inner_place(block), frame.clone());
            self.tasks.push(Task::Branch { place, frame, mark, label, slot, ty });
        }
        term
    }

    /// (ρ⁺R) and (ρ⁻L) when sending; (ρ⁺L) and (ρ⁻R) when receiving.
    fn unfold(&mut self, on: Name, attempt: Attempt) -> Option<(Slot, Type)> {
        let (slot, Node::Recursive(..)) = self.subject(on, attempt) else { return None };
        let ty = self.site().ty;
        let rest = self.checker.program.types().unfold(ty);
        self.retype(slot, rest);
        Some((slot, rest))
    }

    /// (Fwd⁺) and (Fwd⁻)
    fn forward(&mut self, used: Name, provided: Name) -> Option<Term> {
        let ours = self.frame.provided();
        if self.scope.slot(provided.symbol, &self.frame) != Some(Slot::PROVIDED) {
            if !self.clashed.contains(&provided.symbol) {
                self.report(self.misdirected_forward(used, provided, ours));
            }
            return None;
        }
        self.slot(provided);
        if self.forwards_from_process(used) {
            return None;
        }
        let (slot, channel) = self.take(used, Loss::Passed)?;
        if !self.checker.program.types().agree(channel.ty, ours.ty) {
            let wanted = format!("`{}` has type", self.checker.text(provided.symbol));
            self.report(self.mismatch(used.span, channel, &wanted, ours.ty));
        }
        self.require_nothing_held();
        self.site().ty = ours.ty;
        Some(Term::Forward { used: slot })
    }
}
