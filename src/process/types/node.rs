//! One level of a type.

use std::rc::Rc;

use super::Type;
use crate::process::symbols::Symbol;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Node {
    Error,
    One,
    /// `⊗` when positive, `⊸` when negative: the channel that is sent, then the continuation.
    Pair(Polarity, Type, Type),
    /// `⊕` or `&`. The fields are sorted by label, and a [`Label`] is an index among them.
    Choice(Polarity, Rc<[Field]>),
    /// `rec` or `corec`.
    Recursive(Polarity, Symbol, Type),
    /// A de Bruijn index.
    Bound(u32),
    /// A parameter of a type or of a process: its index, and the name that it prints under.
    Parameter(u32, Symbol),
    Abbreviation(Symbol, Rc<[Type]>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Polarity {
    /// The provider sends.
    Positive,
    /// The client sends.
    Negative,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Field {
    pub label: Symbol,
    pub continuation: Type,
    /// Its place as written.
    pub place: u32,
}

/// The indices of `fields` in the order in which they were written.
pub fn written_order(fields: &[Field]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..fields.len()).collect();
    order.sort_by_key(|&at| fields[at].place);
    order
}

impl Node {
    /// How many variables it binds in its children.
    pub(super) fn binders(&self) -> u32 {
        match self {
            Node::Recursive(..) => 1,
            Node::Error
            | Node::One
            | Node::Pair(..)
            | Node::Choice(..)
            | Node::Bound(_)
            | Node::Parameter(..)
            | Node::Abbreviation(..) => 0,
        }
    }

    pub(super) fn children(&self) -> impl Iterator<Item = Type> + '_ {
        let (inline, fields, arguments): ([Option<Type>; 2], &[Field], &[Type]) = match self {
            Node::Pair(_, payload, continuation) => {
                ([Some(*payload), Some(*continuation)], &[], &[])
            }
            Node::Recursive(_, _, body) => ([Some(*body), None], &[], &[]),
            Node::Choice(_, fields) => ([None; 2], fields, &[]),
            Node::Abbreviation(_, arguments) => ([None; 2], &[], arguments),
            Node::Error | Node::One | Node::Bound(_) | Node::Parameter(..) => ([None; 2], &[], &[]),
        };
        let fields = fields.iter().map(|field| field.continuation);
        inline.into_iter().flatten().chain(fields).chain(arguments.iter().copied())
    }

    pub(super) fn map(&self, change: impl Fn(Type) -> Type) -> Node {
        match self {
            Node::Pair(polarity, payload, rest) => {
                Node::Pair(*polarity, change(*payload), change(*rest))
            }
            Node::Recursive(polarity, name, body) => {
                Node::Recursive(*polarity, *name, change(*body))
            }
            Node::Choice(polarity, fields) => {
                let changed =
                    fields.iter().map(|&f| Field { continuation: change(f.continuation), ..f });
                Node::Choice(*polarity, changed.collect())
            }
            Node::Abbreviation(name, arguments) => Node::Abbreviation(
                *name,
                arguments.iter().map(|&argument| change(argument)).collect(),
            ),
            Node::Error | Node::One | Node::Bound(_) | Node::Parameter(..) => self.clone(),
        }
    }

    /// Whether both start with one connective, with the same labels.
    pub(super) fn has_connective_of(&self, other: &Node) -> bool {
        match (self, other) {
            (Node::Choice(a, ours), Node::Choice(b, theirs)) => {
                a == b && ours.iter().map(|f| f.label).eq(theirs.iter().map(|f| f.label))
            }
            (Node::Recursive(a, ..), Node::Recursive(b, ..)) => a == b,
            _ => self.shape() == other.shape(),
        }
    }

    /// With its children left out.
    pub(super) fn shape(&self) -> Node {
        self.map(|_| Type::ERROR)
    }
}
