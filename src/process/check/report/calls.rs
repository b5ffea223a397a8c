//! Errors about cuts, calls, holes and `fix` variables.

use crate::process::check::body::Body;
use crate::process::check::scope::{Binding, Channel};
use crate::process::core::Slot;
use crate::process::program::Signature;
use crate::process::syntax::ast::Name;
use crate::process::types::{Notation, Type};
use crate::source::{Diagnostic, Span, closest};

impl Body<'_, '_> {
    pub fn cut_needs_type(&self, binder: Name) -> Diagnostic {
        let text = self.text(binder);
        Diagnostic::new(binder.span, format!("this cut needs a type for `{text}`")).hint(format!(
            "write `{text}: A <- …`; the type may go only when the left side is a call"
        ))
    }

    pub fn unknown_process(&self, callee: Name) -> Diagnostic {
        let text = self.text(callee);
        let variables =
            || self.usage.enclosing(self.place.innermost).map(|fix| self.usage.fixes[fix].name);
        if let Some(variable) = variables().find(|variable| variable.symbol == callee.symbol) {
            return Diagnostic::new(
                self.span(),
                format!("the `fix` variable `{text}` takes no arguments"),
            )
            .related(variable.span, "it takes the channels that are held here, by name")
            .replace(self.span(), text);
        }
        let diagnostic = Diagnostic::new(callee.span, format!("there is no process `{text}`"));
        if let Binding::Held { binder, .. } = self.scope.get(callee.symbol) {
            let diagnostic = diagnostic.related(binder, format!("`{text}` is a channel"));
            return match self.frame.get(Slot::PROVIDED).filter(|_| self.frame.depth == 0) {
                Some(ours) => diagnostic.replace(self.span(), &format!("{text} -> {}", self.text(ours.name))),
                None => diagnostic.hint("a forward ends a process; on the left of a cut it is written `x: A <- (a -> x)`"),
            };
        }
        let processes = self.checker.processes.keys().map(|&symbol| self.checker.text(symbol));
        let local = variables().chain(self.hole.map(|(hole, _)| hole)).map(|name| self.text(name));
        diagnostic.suggest(closest(text, local.chain(processes)))
    }

    pub fn calls_context(&self, callee: Name, declared: Span) -> Diagnostic {
        let text = self.text(callee);
        Diagnostic::new(callee.span, format!("`{text}` is a context, which no process can call"))
            .related(declared, "it is declared here")
            .hint(format!("to run it with a process `f` in its hole, run `{text}[f]`"))
    }

    pub fn wrong_call(
        &self,
        callee: Name,
        declared: Span,
        signature: &Signature,
        given: usize,
    ) -> Diagnostic {
        let shown = self.checker.program.show_signature(signature, Notation::Ascii);
        self.checker
            .wrong_arity(callee, declared, "channel", signature.0.len() - 1, given)
            .hint(format!("its signature is `{shown}`"))
    }

    pub fn hole_twice(&self, call: Name, first: Span) -> Diagnostic {
        let message =
            format!("a context has exactly one hole, but `{}` is called twice", self.text(call));
        Diagnostic::new(call.span, message).related(first, "the first call is here")
    }

    pub fn hole_under_fix(&self, call: Name, fix: Span) -> Diagnostic {
        Diagnostic::new(
            call.span,
            format!("the hole `{}` cannot stand under `fix`", self.text(call)),
        )
        .related(fix, "unfolding this would copy it")
    }

    pub fn hole_missing(&self, hole: Name) -> Diagnostic {
        let message =
            format!("a context has exactly one hole, but `{}` is never called", self.text(hole));
        Diagnostic::new(hole.span, message)
    }

    pub fn recursion_lacks(&self, variable: Name, fix: Span, wanted: Channel) -> Diagnostic {
        let (text, channel) = (self.text(variable), self.text(wanted.name));
        let diagnostic =
            Diagnostic::new(variable.span, format!("`{text}` needs `{channel}`, which is gone"))
                .related(fix, format!("`{channel}` was held at this `fix`"))
                .hint("a `fix` variable takes, by name, the channels that were held at its `fix`");
        match self.scope.get(wanted.name.symbol) {
            Binding::Gone { at, .. } | Binding::Taken { by: at, .. } => {
                diagnostic.related(at, "it was given up here")
            }
            _ => diagnostic,
        }
    }

    pub fn recursion_retypes(
        &self,
        variable: Name,
        fix: Span,
        now: Channel,
        then: Type,
    ) -> Diagnostic {
        let (text, channel) = (self.text(variable), self.text(now.name));
        let (found, wanted) = (self.checker.show(now.ty), self.checker.show(then));
        let message = format!(
            "`{text}` needs `{channel}` at type `{wanted}`, but here it has type `{found}`"
        );
        let diagnostic = Diagnostic::new(variable.span, message)
            .related(fix, format!("the type at this `fix` is `{wanted}`"));
        self.checker.explain_difference(diagnostic, then, now.ty)
    }
}
