//! Errors of linearity: a channel that is not there, is left over, or has another type.

use crate::process::check::body::Body;
use crate::process::check::scope::{Binding, Channel, Loss};
use crate::process::syntax::SPAWN_FIRST;
use crate::process::syntax::ast::Name;
use crate::process::types::{Node, Type};
use crate::source::{Diagnostic, Edits, Span, closest, list};

impl Body<'_, '_> {
    pub fn text(&self, name: Name) -> &str {
        self.checker.text(name.symbol)
    }

    pub fn not_held(&self, name: Name) -> Diagnostic {
        let text = self.text(name);
        let error = |complaint: &str| Diagnostic::new(name.span, format!("`{text}` {complaint}"));
        let both_sides =
            || error("is wanted by both sides of the cut").hint("a channel goes to one side only");
        match self.scope.get(name.symbol) {
            Binding::Gone { at, loss: Loss::Waited } => {
                error("is already closed").related(at, "it was waited on here")
            }
            Binding::Gone { at, loss: Loss::Sent } => {
                error("was sent away").related(at, "it was sent here")
            }
            Binding::Gone { at, loss: Loss::Passed } => {
                error("is passed twice").related(at, "first here")
            }
            Binding::Gone { at, loss: Loss::Cut } => {
                both_sides().related(at, "the left side uses it here")
            }
            Binding::Taken { by, .. } => {
                both_sides().related(by, "a `fix` variable on the left side takes it")
            }
            Binding::Held { binder, .. } => {
                error("is provided outside this cut, whose left side cannot use it")
                    .related(binder, "it is bound here")
            }
            Binding::Unbound if self.checker.processes.contains_key(&name.symbol) => {
                error("is a process, not a channel").hint(SPAWN_FIRST)
            }
            Binding::Unbound => {
                let held = self.frame.channels().map(|(_, channel)| self.text(channel.name));
                Diagnostic::new(name.span, format!("there is no channel `{text}`"))
                    .hint(format!(
                        "the channels here are {}",
                        list(self.frame.channels().map(|(_, c)| self.text(c.name)), "and")
                    ))
                    .suggest(closest(text, held))
            }
        }
    }

    pub fn name_in_use(&self, name: Name, binder: Span) -> Diagnostic {
        let text = self.text(name);
        let (complaint, hint) = match self.frame.depth {
            0 => (
                "is still live",
                "a name is free again once its channel is waited on, sent, or given to a cut",
            ),
            _ => (
                "is still visible here",
                "inside the left side of a cut, all outer names stay visible",
            ),
        };
        Diagnostic::new(
            name.span,
            format!("`{text}` {complaint}, so a new channel cannot take its name"),
        )
        .related(binder, format!("the outer `{text}` is bound here"))
        .hint(hint)
    }

    pub fn gives_up_provided(&self, name: Name, provided: Channel) -> Diagnostic {
        let message =
            format!("`{}` is the provided channel, but a used one is needed here", self.text(name));
        Diagnostic::new(name.span, message)
            .related(provided.name.span, "it is provided here")
            .hint("a process can only send, pass or forward a channel that it uses")
    }

    pub fn sent_over_itself(&self, on: Name, payload: Name) -> Diagnostic {
        Diagnostic::new(
            payload.span,
            format!("the channel `{}` cannot be sent over itself", self.text(on)),
        )
        .related(on.span, "it is needed to carry the message")
    }

    pub fn unused(&self, held: &[Channel]) -> Diagnostic {
        const MOST_BINDERS: usize = 3;
        let names = list(held.iter().map(|channel| self.text(channel.name)), "and");
        let verb = if held.len() == 1 { "is" } else { "are" };
        let message = match self.frame.branch {
            Some(label) => format!("the branch `{}` leaves {names} behind", self.text(label)),
            None if held.iter().all(|channel| channel.last_use.is_none()) => {
                format!("{names} {verb} never used")
            }
            None => format!("{names} {verb} not used to the end"),
        };
        let mut diagnostic = Diagnostic::new(self.span(), message);
        for channel in held.iter().take(MOST_BINDERS) {
            let (text, ty) = (self.text(channel.name), self.checker.show(channel.ty));
            diagnostic = diagnostic.related(
                channel.name.span,
                format!("`{text}` is bound here, and now has type `{ty}`"),
            );
        }
        diagnostic = diagnostic.hint(match self.usage.blocks[self.place.block].variable {
            Some(_) => "a `fix` variable takes only the channels that were held at its `fix`",
            None => "a process must finish, send or pass on every channel that it holds",
        });
        if held.iter().all(|channel| self.checker.program.types().head(channel.ty) == Node::One) {
            let waits: String =
                held.iter().map(|channel| format!("wait {}; ", self.text(channel.name))).collect();
            diagnostic = self.insert_before(diagnostic, &waits);
        }
        diagnostic
    }

    /// Offers to put `prefixes` before the current action.
    pub(super) fn insert_before(&self, diagnostic: Diagnostic, prefixes: &str) -> Diagnostic {
        let title = format!("insert `{}`", prefixes.trim_end());
        diagnostic.fix_all(title, self.checker.source, self.insertion(prefixes))
    }

    pub fn insertion(&self, prefixes: &str) -> Edits {
        let span = self.span();
        match self.is_bare_left_side() {
            true => vec![(span.before(), format!("({prefixes}")), (span.after(), ")".to_owned())],
            false => vec![(span.before(), prefixes.to_owned())],
        }
    }

    pub fn is_bare_left_side(&self) -> bool {
        self.frame.depth > 0 && self.block().extent == self.span()
    }

    /// `wanted` leads up to the type that was expected, as in "`f` takes".
    pub fn mismatch(
        &self,
        span: Span,
        channel: Channel,
        wanted: &str,
        expected: Type,
    ) -> Diagnostic {
        let (text, found, shown) =
            (self.text(channel.name), self.checker.show(channel.ty), self.checker.show(expected));
        let diagnostic =
            Diagnostic::new(span, format!("`{text}` has type `{found}`, but {wanted} `{shown}`"));
        self.checker.explain_difference(self.history(diagnostic, channel), channel.ty, expected)
    }

    /// Points at where a channel came by its present type.
    pub(super) fn history(&self, diagnostic: Diagnostic, channel: Channel) -> Diagnostic {
        let text = self.text(channel.name);
        match channel.last_use {
            Some(span) => {
                diagnostic.related(span, format!("`{text}` has had this type since here"))
            }
            None => diagnostic.related(channel.name.span, format!("`{text}` is bound here")),
        }
    }
}
