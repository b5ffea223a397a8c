//! Slips whose meaning is plain. Each is reported once, and checking goes on with what was meant,
//! so that no other error follows from it.

use super::Checker;
use super::body::Body;
use super::elaborate::walk;
use super::report::{Attempt, PARAMETERS, looks_like_parameter};
use super::scope::Binding;
use crate::process::core::Slot;
use crate::process::syntax::ast::{Action, Declaration, Form, Name, Tail, TypeExpr};
use crate::process::types::{Node, Type};
use crate::source::{Diagnostic, list};

impl Body<'_, '_> {
    /// The action itself, unless it is wrong and its names make sense in one other way.
    pub fn meant(&mut self, written: Action) -> Action {
        let Some((meant, lesson, text)) = self.other_reading(written) else { return written };
        let (span, title) = (self.span(), format!("write `{}`", text.trim_end_matches(';')));
        self.report(Diagnostic::new(span, lesson).fix(title, span, text));
        self.has_slipped = true;
        meant
    }

    fn other_reading(&mut self, written: Action) -> Option<(Action, &'static str, String)> {
        let (on, other, attempt, lesson) = match written {
            Action::SendLabel { on, label } if self.is_label_of(label, on) => {
                (label, on, Attempt::SendLabel, "the channel comes before its label")
            }
            Action::SendChannel { on, payload } if self.is_label_of(on, payload) => {
                (on, payload, Attempt::SendLabel, "a label is not sent with `send`")
            }
            Action::SendLabel { on, label } if self.carries(on, label) => {
                (on, label, Attempt::SendChannel, "a channel is sent with `send`")
            }
            Action::SendChannel { on, payload } if self.carries(payload, on) => (
                payload,
                on,
                Attempt::SendChannel,
                "the channel that carries the message comes first",
            ),
            Action::Cut { binder, annotation: None, left } => {
                let block = &self.parts.blocks[left];
                let Tail::Call(call) = &block.tail else { return None };
                let is_name = call.is_bare() && block.prefixes.is_empty();
                (is_name && !self.is_callable(call.callee)).then_some(())?;
                let (slot, attempt, _) = self.allows(call.callee)?;
                if attempt != Attempt::ReceiveChannel {
                    // The left side will be reported, and nothing is known of either name after it.
                    self.clashed.insert(binder.symbol);
                    self.frame.channel(slot).ty = Type::ERROR;
                    return None;
                }
                (call.callee, binder, attempt, "a channel is received with `recv`")
            }
            _ => return None,
        };
        let meant = match attempt {
            Attempt::SendLabel => Action::SendLabel { on, label: other },
            Attempt::SendChannel => Action::SendChannel { on, payload: other },
            _ => Action::ReceiveChannel { on, binder: other },
        };
        Some((meant, lesson, attempt.syntax(self.text(on), self.text(other))))
    }

    /// What a held channel allows once its `unfold`s are past.
    fn allows(&self, on: Name) -> Option<(Slot, Attempt, Node)> {
        let slot = self.scope.slot(on.symbol, &self.frame)?;
        let (ty, _) = self.past_unfolds(self.frame.get(slot)?.ty);
        let head = self.checker.program.types().head(ty);
        Some((slot, Attempt::allowed(&head, slot == Slot::PROVIDED)?, head))
    }

    /// Whether `label` is no channel, and can be sent on `on`.
    fn is_label_of(&self, on: Name, label: Name) -> bool {
        !matches!(self.scope.get(label.symbol), Binding::Held { .. })
            && matches!(self.allows(on), Some((_, Attempt::SendLabel, Node::Choice(_, fields)))
                if fields.binary_search_by_key(&label.symbol, |field| field.label).is_ok())
    }

    /// Whether `payload` can be sent on `on`, and nothing can be sent on `payload`.
    fn carries(&self, on: Name, payload: Name) -> bool {
        let held = self.held_type(payload);
        held != Type::ERROR
            && !matches!(self.allows(payload), Some((_, Attempt::SendChannel, _)))
            && matches!(self.allows(on), Some((_, Attempt::SendChannel, Node::Pair(_, ty, _)))
                if self.checker.program.types().agree(ty, held))
    }

    fn is_callable(&self, name: Name) -> bool {
        let mut fixes = self.usage.enclosing(self.place.innermost);
        self.checker.processes.contains_key(&name.symbol)
            || self.hole.is_some_and(|(hole, _)| hole.symbol == name.symbol)
            || fixes.any(|fix| self.usage.fixes[fix].name.symbol == name.symbol)
    }

    /// `c <- f` or `f -> c`, where `f` is no channel but a process. Answers whether it was that.
    pub fn forwards_from_process(&mut self, used: Name) -> bool {
        let is_process =
            matches!(self.scope.get(used.symbol), Binding::Unbound) && self.is_callable(used);
        if is_process {
            let (span, text) = (self.span(), self.text(used));
            let message = format!(
                "`{text}` is a process, and a call that ends a process does not name the channel that it provides"
            );
            self.report(Diagnostic::new(span, message).replace(span, text));
        }
        is_process
    }
}

impl Checker<'_> {
    /// Takes a capital letter in a header that names no type for a parameter that was not declared.
    pub(super) fn declare_forgotten_parameters(
        &mut self,
        declaration: &mut Declaration,
        is_told: bool,
    ) {
        let (parameters, signature) = match &mut declaration.form {
            Form::Proc { parameters, signature, .. } | Form::Assume { parameters, signature } => {
                (parameters, signature)
            }
            Form::Law { sides, .. } => {
                // A side is no law, so this goes one call deep.
                self.declare_forgotten_parameters(&mut sides[0], true);
                return self.declare_forgotten_parameters(&mut sides[1], false);
            }
            _ => return,
        };
        let (parts, mut forgotten) = (&declaration.parts, Vec::<Name>::new());
        for &(_, root) in signature.uses.iter().chain([&signature.provides]) {
            walk(parts, root, parameters, |at, variable| {
                if let (TypeExpr::Named(name, arguments), None) = (&parts.types[at].0, variable)
                    && looks_like_parameter(self.text(name.symbol))
                    && arguments.is_empty()
                    && !self.abbreviations.contains_key(&name.symbol)
                    && forgotten.iter().all(|other| other.symbol != name.symbol)
                {
                    forgotten.push(*name);
                }
            });
        }
        let Some(first) = forgotten.first() else { return };
        let names: Vec<&str> = forgotten.iter().map(|name| self.text(name.symbol)).collect();
        let (place, text) = match parameters.last() {
            Some(last) => (last.span.after(), format!(", {}", names.join(", "))),
            None => (declaration.name.span.after(), format!("[{}]", names.join(", "))),
        };
        let message = format!("there is no type {}", list(names.iter().copied(), "or"));
        let error = Diagnostic::new(first.span, message).hint(PARAMETERS).fix(
            format!("declare {}", list(names, "and")),
            place,
            text,
        );
        if is_told {
            self.report(error);
        }
        parameters.extend(forgotten);
    }
}
