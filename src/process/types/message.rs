//! The kinds of message, and which of them a type allows.

use super::{Node, Type, Types, written_order};
use crate::index::index;
use crate::process::symbols::Symbol;

index! {
    /// Which of the messages that a type allows first: the index of a choice's field.
    pub struct Label;
}

impl Label {
    /// Of a message that has no label.
    pub const ONLY: Label = Label::FIRST;
}

/// A message, apart from the channels in it, with its label spelt as a `Name`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum MessageOf<Name> {
    Close,
    Unfold,
    Label(Name),
    Channel,
}

pub type Message = MessageOf<Symbol>;

impl<Name> MessageOf<Name> {
    pub fn map<Other>(self, spell: impl FnOnce(Name) -> Other) -> MessageOf<Other> {
        match self {
            MessageOf::Close => MessageOf::Close,
            MessageOf::Unfold => MessageOf::Unfold,
            MessageOf::Label(name) => MessageOf::Label(spell(name)),
            MessageOf::Channel => MessageOf::Channel,
        }
    }
}

impl Types {
    /// Whether nothing is known of its messages.
    pub fn is_opaque(&self, ty: Type) -> bool {
        match self.entry(self.canonical(ty)).node {
            Node::One | Node::Pair(..) | Node::Choice(..) | Node::Recursive(..) => false,
            Node::Error | Node::Bound(_) | Node::Parameter(..) | Node::Abbreviation(..) => true,
        }
    }

    /// The label of each message that `ty` allows first, in the order written.
    pub fn alternatives(&mut self, ty: Type) -> Vec<Label> {
        match self.head(ty) {
            Node::Choice(_, fields) => written_order(&fields).into_iter().map(Label::at).collect(),
            Node::One | Node::Pair(..) | Node::Recursive(..) => vec![Label::ONLY],
            Node::Error | Node::Bound(_) | Node::Parameter(..) | Node::Abbreviation(..) => {
                Vec::new()
            }
        }
    }

    /// The first message on a channel of type `ty`, given one of its alternatives.
    pub fn message(&self, ty: Type, label: Label) -> Message {
        match &self.entry(self.canonical(ty)).node {
            Node::One => Message::Close,
            Node::Pair(..) => Message::Channel,
            Node::Choice(_, fields) => Message::Label(fields[label].label),
            Node::Recursive(..) => Message::Unfold,
            // These have no alternatives, and nothing follows them.
            Node::Error | Node::Bound(_) | Node::Parameter(..) | Node::Abbreviation(..) => {
                Message::Close
            }
        }
    }

    /// The types of the continuation and of the channel sent, after that message.
    pub fn after(&mut self, ty: Type, label: Label) -> (Option<Type>, Option<Type>) {
        match self.head(ty) {
            Node::Pair(_, payload, continuation) => (Some(continuation), Some(payload)),
            Node::Choice(_, fields) => (Some(fields[label].continuation), None),
            Node::Recursive(..) => (Some(self.unfold(ty)), None),
            Node::One
            | Node::Error
            | Node::Bound(_)
            | Node::Parameter(..)
            | Node::Abbreviation(..) => (None, None),
        }
    }
}
