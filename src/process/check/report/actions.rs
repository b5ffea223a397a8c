//! Errors of protocol: an action that a channel's type does not allow.

use crate::process::check::body::Body;
use crate::process::check::scope::Channel;
use crate::process::core::TermId;
use crate::process::syntax::ast::{Action, BlockRef, Name};
use crate::process::types::{Field, Node, Polarity, Type, written_order};
use crate::source::{Diagnostic, Span, closest, list};

/// What a process does on a channel.
#[derive(Clone, Copy, PartialEq)]
pub enum Attempt {
    Close,
    Wait,
    SendChannel,
    ReceiveChannel,
    SendLabel,
    Case,
    SendUnfold,
    ReceiveUnfold,
}

impl Attempt {
    /// The one thing that a type with this head lets its provider, or its client, do.
    pub fn allowed(head: &Node, is_provider: bool) -> Option<Attempt> {
        let (polarity, send, receive) = match *head {
            Node::One => (Polarity::Positive, Attempt::Close, Attempt::Wait),
            Node::Pair(polarity, ..) => (polarity, Attempt::SendChannel, Attempt::ReceiveChannel),
            Node::Choice(polarity, _) => (polarity, Attempt::SendLabel, Attempt::Case),
            Node::Recursive(polarity, ..) => {
                (polarity, Attempt::SendUnfold, Attempt::ReceiveUnfold)
            }
            Node::Error | Node::Bound(_) | Node::Parameter(..) | Node::Abbreviation(..) => {
                return None;
            }
        };
        Some(if is_provider == (polarity == Polarity::Positive) { send } else { receive })
    }

    pub fn is_unfold(self) -> bool {
        matches!(self, Attempt::SendUnfold | Attempt::ReceiveUnfold)
    }

    fn phrase(self) -> &'static str {
        match self {
            Attempt::Close => "close it",
            Attempt::Wait => "wait for it to close",
            Attempt::SendChannel => "send a channel",
            Attempt::ReceiveChannel => "receive a channel",
            Attempt::SendLabel => "send a label",
            Attempt::Case => "receive a label",
            Attempt::SendUnfold => "send `unfold`",
            Attempt::ReceiveUnfold => "receive `unfold`",
        }
    }

    /// How it is written, with `blank` for the label, channel or branches.
    pub fn syntax(self, on: &str, blank: &str) -> String {
        match self {
            Attempt::Close => format!("close {on}"),
            Attempt::Wait => format!("wait {on};"),
            Attempt::SendChannel => format!("send {on} {blank};"),
            Attempt::ReceiveChannel => format!("{blank} <- recv {on};"),
            Attempt::SendLabel => format!("{on}.{blank};"),
            Attempt::Case => format!("case {on} {{ {blank} }}"),
            Attempt::SendUnfold => format!("send {on} unfold;"),
            Attempt::ReceiveUnfold => format!("unfold <- recv {on};"),
        }
    }

    /// A branch for each label, with a gap for its body.
    pub fn branches<'a>(labels: impl Iterator<Item = &'a str>) -> String {
        labels.map(|label| format!("{label} => ?")).collect::<Vec<_>>().join(" | ")
    }
}

impl Body<'_, '_> {
    pub fn wrong_action(
        &self,
        on: Name,
        channel: Channel,
        is_provider: bool,
        attempt: Attempt,
        allowed: Attempt,
    ) -> Diagnostic {
        let (text, ty, span) = (self.text(on), self.checker.show(channel.ty), self.span());
        let (role, due) =
            (if is_provider { "provider" } else { "client" }, allowed.syntax(text, "…"));
        let message = match attempt {
            Attempt::Close if !is_provider => {
                format!("only the provider closes a channel, and this process uses `{text}`")
            }
            Attempt::Wait if is_provider => {
                format!("only the client waits on a channel, and this process provides `{text}`")
            }
            _ => format!(
                "`{text}` has type `{ty}`, so its {role} must {}, not {}",
                allowed.phrase(),
                attempt.phrase()
            ),
        };
        // A `case` may be long, so only its subject is marked.
        let marked = if attempt == Attempt::Case { span.before().to(on.span) } else { span };
        let diagnostic = self.history(Diagnostic::new(marked, message), channel);
        let prefix = self.block().prefixes.get(self.place.index);
        match (attempt, allowed, prefix.map(|prefix| (prefix.action, prefix.reach))) {
            _ if attempt.is_unfold() && allowed.is_unfold() => diagnostic.replace(span, &due),
            _ if allowed.is_unfold() => self.insert_before(diagnostic, &format!("{due} ")),
            // Its fix comes once all such places are known.
            _ if attempt.is_unfold() => diagnostic,
            (Attempt::Close, Attempt::Wait, _) => {
                let provided =
                    self.frame.channels().next().map_or("", |(_, channel)| self.text(channel.name));
                let mended = format!("{due} close {provided}");
                let text =
                    if self.is_bare_left_side() { format!("({mended})") } else { mended.clone() };
                diagnostic.fix(format!("write `{mended}`"), span, text)
            }
            (_, Attempt::Case, Some((Action::SendLabel { label, .. }, reach))) => {
                let rest =
                    self.checker.source.slice(Span { start: span.end, end: reach }).trim_start();
                let case = allowed.syntax(text, &format!("{} => {rest}", self.text(label)));
                diagnostic.fix(
                    format!("receive the label with `{due}`"),
                    Span { end: reach, ..span },
                    case,
                )
            }
            _ => diagnostic.hint(format!("what `{text}` allows here is `{due}`")),
        }
    }

    fn labels<'f>(&'f self, fields: &'f [Field]) -> impl Iterator<Item = (usize, &'f str)> {
        written_order(fields)
            .into_iter()
            .map(|index| (index, self.checker.text(fields[index].label)))
    }

    pub fn unknown_label(&self, on: Name, ty: Type, label: Name, fields: &[Field]) -> Diagnostic {
        let (text, shown, labels) = (self.text(label), self.checker.show(ty), || {
            self.labels(fields).map(|(_, label)| label)
        });
        Diagnostic::new(label.span, format!("`{text}` is not a label of `{shown}`"))
            .related(on.span, format!("`{}` has that type here", self.text(on)))
            .hint(if fields.is_empty() {
                "it has no labels".to_owned()
            } else if text == "_" {
                format!("no branch stands for others; the choice is {}", list(labels(), "or"))
            } else {
                format!("the choice is {}", list(labels(), "or"))
            })
            .suggest(closest(text, labels()))
    }

    pub fn missing_branches(
        &self,
        on: Name,
        fields: &[Field],
        targets: &[Option<TermId>],
        branches: &[(Name, BlockRef)],
    ) -> Diagnostic {
        let missing = || {
            self.labels(fields)
                .filter(|&(index, _)| targets[index].is_none())
                .map(|(_, label)| label)
        };
        let (span, ty) =
            (self.span(), self.checker.show(self.checker.program.core.sites[self.term()].ty));
        let (brace, added) =
            (Span { start: span.end - 1, end: span.end }, Attempt::branches(missing()));
        let added = if branches.is_empty() { format!(" {added} ") } else { format!("| {added} ") };
        Diagnostic::new(
            span.before().to(on.span),
            format!("this `case` has no branch for {}", list(missing(), "or")),
        )
        .related(on.span, format!("`{}` has type `{ty}` here", self.text(on)))
        .fix("add the missing branches, each with a gap", brace.before(), added)
    }

    pub fn misdirected_forward(&self, used: Name, target: Name, provided: Channel) -> Diagnostic {
        let (span, ours) = (self.span(), self.text(provided.name));
        let diagnostic = if used.symbol == provided.name.symbol {
            let diagnostic = Diagnostic::new(span, "the ends of this forward are swapped");
            diagnostic.replace(span, &format!("{} -> {ours}", self.text(target)))
        } else {
            let message = format!(
                "a forward must go to the provided channel `{ours}`, not to `{}`",
                self.text(target)
            );
            Diagnostic::new(target.span, message).replace(target.span, ours)
        };
        diagnostic
            .related(provided.name.span, format!("`{ours}` is the provided channel"))
            .hint("`a -> b` and `b <- a` forward from the used `a` to the provided `b`")
    }
}
