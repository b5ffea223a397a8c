//! Slips whose meaning is plain. Each is reported once, and checking goes on with what was meant,
//! so that no other error follows from it.

use super::Checker;
use super::body::Body;
use super::elaborate::walk;
use super::report::Attempt;
use super::scope::{Binding, Channel};
use crate::process::core::Slot;
use crate::process::syntax::ast::{Action, Declaration, Form, Name, TypeExpr};
use crate::process::types::{Node, Type};
use crate::source::{Diagnostic, Edits, Span, count, list};

/// The most `unfold`s that are supplied before one action.
const MOST_UNFOLDS: usize = 4;
/// The most further places that one error points at.
const MOST_PLACES: usize = 8;

/// The `unfold`s that a declaration lacks, or has too many. They are one error, with one fix.
#[derive(Default)]
pub struct Unfolds {
    /// Its index.
    error: Option<usize>,
    edits: Edits,
    count: usize,
}

impl Body<'_, '_> {
    /// `go.c` for `c.go`, and `send c go` for it, where `go` is no channel but a label of `c`.
    pub fn meant(&mut self, written: Action) -> Action {
        let (on, label, lesson) = match written {
            Action::SendLabel { on, label } => (label, on, "the channel comes before its label"),
            Action::SendChannel { on, payload } => (on, payload, "a label is not sent with `send`"),
            _ => return written,
        };
        let slot = self.scope.slot(on.symbol, &self.frame);
        let Some(channel) = slot.and_then(|slot| self.frame.get(slot)) else { return written };
        if matches!(self.scope.get(label.symbol), Binding::Held { .. }) {
            return written;
        }
        let (ty, _) = self.past_unfolds(channel.ty);
        let Node::Choice(_, fields) = self.checker.program.types().head(ty) else { return written };
        if fields.binary_search_by_key(&label.symbol, |field| field.label).is_err() {
            return written;
        }
        let (span, meant) = (self.span(), format!("{}.{};", self.text(on), self.text(label)));
        let title = format!("write `{}`", meant.trim_end_matches(';'));
        self.report(Diagnostic::new(span, lesson).fix(title, span, meant));
        self.has_slipped = true;
        Action::SendLabel { on, label }
    }

    /// `c <- f` or `f -> c`, where `f` is no channel but a process. Answers whether it was that.
    pub fn forwards_from_process(&mut self, used: Name) -> bool {
        let is_process = matches!(self.scope.get(used.symbol), Binding::Unbound)
            && (self.checker.processes.contains_key(&used.symbol)
                || self
                    .usage
                    .enclosing(self.place.innermost)
                    .any(|fix| self.usage.fixes[fix].name.symbol == used.symbol));
        if is_process {
            let (span, text) = (self.span(), self.text(used));
            let message = format!(
                "`{text}` is a process, and a call that ends a process does not name the channel that it provides"
            );
            self.report(Diagnostic::new(span, message).replace(span, text));
        }
        is_process
    }

    /// The type that `unfold`s lead to, and the type before each of them.
    fn past_unfolds(&self, mut ty: Type) -> (Type, Vec<Node>) {
        let (mut types, mut passed) = (self.checker.program.types(), Vec::new());
        while let head @ Node::Recursive(..) = types.head(ty)
            && passed.len() < MOST_UNFOLDS
        {
            passed.push(head);
            ty = types.unfold(ty);
        }
        (ty, passed)
    }

    /// Reports that `channel` does not allow `attempt`. If only `unfold`s are amiss, gives the type
    /// that it has once those are supplied, or once this one is left out.
    pub fn wrong_attempt(
        &mut self,
        on: Name,
        slot: Slot,
        channel: Channel,
        attempt: Attempt,
        allowed: Attempt,
    ) -> Option<Type> {
        let (is_provider, span) = (slot == Slot::PROVIDED, self.span());
        let (ty, passed) = self.past_unfolds(channel.ty);
        let head = self.checker.program.types().head(ty);
        let is_spare = attempt.is_unfold() && passed.is_empty();
        let (kind, edits) = if is_spare {
            let next = self.block().span_at(self.place.index + 1).start;
            let is_blank = self
                .checker
                .source
                .slice(Span { start: span.end, end: next.max(span.end) })
                .trim()
                .is_empty();
            (
                0,
                vec![(
                    Span { end: if is_blank { next.max(span.end) } else { span.end }, ..span },
                    String::new(),
                )],
            )
        } else if Attempt::allowed(&head, is_provider) == Some(attempt) && !attempt.is_unfold() {
            let due = passed.iter().filter_map(|head| Attempt::allowed(head, is_provider));
            let due: String = due.map(|unfold| unfold.syntax(self.text(on), "") + " ").collect();
            (1, self.insertion(&due))
        } else {
            self.report(self.wrong_action(on, channel, is_provider, attempt, allowed));
            return None;
        };
        match self.unfolds[kind].error {
            Some(index) => {
                if let Some(error) =
                    self.checker.errors.get_mut(index).filter(|e| e.related.len() <= MOST_PLACES)
                {
                    error
                        .related
                        .push((span.before().to(on.span), "the same goes for this".to_owned()));
                }
            }
            None => {
                self.unfolds[kind].error = Some(self.checker.errors.len());
                self.checker.report(self.wrong_action(on, channel, is_provider, attempt, allowed));
            }
        }
        self.unfolds[kind].edits.extend(edits);
        self.unfolds[kind].count += passed.len().max(1);
        self.has_slipped = true;
        Some(ty)
    }

    /// Gives the errors about `unfold`s their fixes, now that all their places are known.
    pub fn mend_unfolds(&mut self) {
        for (unfolds, verb) in
            std::mem::take(&mut self.unfolds).into_iter().zip(["remove", "insert"])
        {
            let Some(error) = unfolds.error.and_then(|index| self.checker.errors.get_mut(index))
            else {
                continue;
            };
            let title = match (unfolds.count, verb) {
                (1, "insert") => {
                    format!("insert `{}`", unfolds.edits[0].1.trim_start_matches('(').trim_end())
                }
                (1, _) => "remove this `unfold`".to_owned(),
                (number, _) => format!("{verb} all {}", count(number, "`unfold`")),
            };
            error.fixes.clear();
            *error = error.clone().fix_all(title, self.checker.source, unfolds.edits);
        }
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
                    && matches!(self.text(name.symbol).as_bytes(), [b'A'..=b'Z'])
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
        let error = Diagnostic::new(first.span, message)
            .hint("type parameters are declared after the name, as in `proc f[A](x: A)`")
            .fix(format!("declare {}", list(names, "and")), place, text);
        if is_told {
            self.report(error);
        }
        parameters.extend(forgotten);
    }
}
