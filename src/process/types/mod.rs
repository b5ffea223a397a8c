//! Session types, hash-consed.
//!
//! A type is kept as it was written, with its abbreviations, bound names and order of labels, so
//! that it prints that way. Beside it stands its canonical form, which has none of those, so
//! equality is one comparison.

mod message;
mod print;
mod substitute;

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::symbols::Symbol;
use crate::source::Sort;
pub use message::{Label, Message, MessageOf};
pub use print::Notation;
use substitute::Substitution;

/// The most nodes that expanding abbreviations and unfolding may visit in one program.
pub const MAX_TYPE_NODES: usize = 2_000_000;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Type(u32);

impl Type {
    /// The type of whatever an error has been reported about. It agrees with every type.
    pub const ERROR: Type = Type(0);
}

#[derive(Clone, PartialEq, Eq, Hash)]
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
    Parameter(u32),
    Abbreviation(Symbol, Rc<[Type]>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Polarity {
    /// The provider sends.
    Positive,
    /// The client sends.
    Negative,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Field {
    pub label: Symbol,
    pub continuation: Type,
    /// Its place as written.
    pub place: u32,
}

struct Entry {
    node: Node,
    canonical: Type,
    /// One more than its greatest free de Bruijn index.
    free: u32,
    has_parameters: bool,
    depth: u32,
    /// See [`Types::can_end`]. It is right for canonical forms.
    can_end: bool,
}

pub struct Types {
    entries: Vec<Entry>,
    numbers: FxHashMap<Node, Type>,
    abbreviations: FxHashMap<Symbol, Type>,
    heads: FxHashMap<Type, Type>,
    unfoldings: FxHashMap<Type, Type>,
    visited: usize,
}

impl Default for Types {
    fn default() -> Self {
        let error = Entry {
            node: Node::Error,
            canonical: Type::ERROR,
            free: 0,
            has_parameters: false,
            depth: 0,
            can_end: true,
        };
        Types {
            entries: vec![error],
            numbers: FxHashMap::default(),
            abbreviations: FxHashMap::default(),
            heads: FxHashMap::default(),
            unfoldings: FxHashMap::default(),
            visited: 0,
        }
    }
}

impl Types {
    pub fn define(&mut self, name: Symbol, body: Type) {
        self.abbreviations.insert(name, body);
    }

    pub fn abbreviation_names(&self) -> impl Iterator<Item = Symbol> + '_ {
        self.abbreviations.keys().copied()
    }

    pub fn make(&mut self, node: Node) -> Type {
        if let Some(&known) = self.numbers.get(&node) {
            return known;
        }
        if node == Node::Error || node.children().any(|child| child == Type::ERROR) {
            return Type::ERROR;
        }
        let canonical = match self.canonical_form(&node) {
            Some(Type::ERROR) => return Type::ERROR,
            Some(canonical) => canonical,
            None => Type(self.entries.len() as u32),
        };
        let ends = |child| self.entry(child).can_end;
        let can_end = match node {
            Node::Choice(..) => node.children().any(ends),
            // The shortest way to an end never comes back to a `rec`.
            Node::Bound(_) => false,
            Node::Error
            | Node::One
            | Node::Pair(..)
            | Node::Recursive(..)
            | Node::Parameter(_)
            | Node::Abbreviation(..) => node.children().all(ends),
        };
        let mut entry = Entry {
            node: node.clone(),
            canonical,
            free: 0,
            has_parameters: false,
            depth: 1,
            can_end,
        };
        for child in node.children().map(|child| self.entry(child)) {
            entry.free = entry.free.max(child.free);
            entry.has_parameters |= child.has_parameters;
            entry.depth = entry.depth.max(child.depth + 1);
        }
        match node {
            Node::Bound(index) => entry.free = index + 1,
            Node::Parameter(_) => entry.has_parameters = true,
            Node::Recursive(..) => entry.free = entry.free.saturating_sub(1),
            Node::Error
            | Node::One
            | Node::Pair(..)
            | Node::Choice(..)
            | Node::Abbreviation(..) => {}
        }
        let made = Type(self.entries.len() as u32);
        self.entries.push(entry);
        self.numbers.insert(node, made);
        made
    }

    /// Nothing when `node` is canonical itself.
    fn canonical_form(&mut self, node: &Node) -> Option<Type> {
        let plain = match node.map(|child| self.canonical(child)) {
            Node::Abbreviation(name, arguments) => {
                let body = self.canonical(self.abbreviations[&name]);
                return Some(self.substitute(body, Substitution::Parameters(&arguments)));
            }
            Node::Recursive(polarity, _, body) => {
                Node::Recursive(polarity, Symbol::ANONYMOUS, body)
            }
            Node::Choice(polarity, fields) => Node::Choice(
                polarity,
                fields.iter().map(|&field| Field { place: 0, ..field }).collect(),
            ),
            plain @ (Node::Error
            | Node::One
            | Node::Pair(..)
            | Node::Bound(_)
            | Node::Parameter(_)) => plain,
        };
        (plain != *node).then(|| self.make(plain))
    }

    fn entry(&self, ty: Type) -> &Entry {
        &self.entries[ty.0 as usize]
    }

    pub fn canonical(&self, ty: Type) -> Type {
        self.entry(ty).canonical
    }

    pub fn agree(&self, a: Type, b: Type) -> bool {
        self.canonical(a) == self.canonical(b) || a == Type::ERROR || b == Type::ERROR
    }

    /// How deep it is with every abbreviation expanded.
    pub fn depth(&self, ty: Type) -> usize {
        self.entry(self.canonical(ty)).depth as usize
    }

    /// Whether some finite communication of this type is closed at every leaf.
    pub fn can_end(&self, ty: Type) -> bool {
        self.entry(self.canonical(ty)).can_end
    }

    pub fn polarity(&self, ty: Type) -> Polarity {
        match self.entry(self.canonical(ty)).node {
            Node::Pair(polarity, ..)
            | Node::Choice(polarity, _)
            | Node::Recursive(polarity, ..) => polarity,
            Node::One => Polarity::Positive,
            // These have no messages, so either would do.
            Node::Error | Node::Bound(_) | Node::Parameter(_) | Node::Abbreviation(..) => {
                Polarity::Positive
            }
        }
    }

    /// Whether the first message is sent from the provider's end, or else from the client's.
    pub fn is_sent_from(&self, ty: Type, is_provider: bool) -> bool {
        is_provider == (self.polarity(ty) == Polarity::Positive)
    }

    /// Whether [`MAX_TYPE_NODES`] has been passed. From then on, new types are [`Type::ERROR`].
    pub fn is_exhausted(&self) -> bool {
        self.visited > MAX_TYPE_NODES
    }

    /// The outermost connective of a closed type.
    pub fn head(&mut self, ty: Type) -> Node {
        // Abbreviations can take exponentially many expansions to reach a connective.
        const PATIENCE: usize = 64;
        let mut head = self.heads.get(&ty).copied().unwrap_or(ty);
        for expansions in 0.. {
            let Node::Abbreviation(name, arguments) = self.entry(head).node.clone() else { break };
            head = match expansions {
                PATIENCE => self.canonical(ty),
                _ => {
                    self.substitute(self.abbreviations[&name], Substitution::Parameters(&arguments))
                }
            };
            self.heads.insert(ty, head);
        }
        self.entry(head).node.clone()
    }

    /// `[ρα.A/α]A`, with the name that `ty` goes by in place of `α`.
    pub fn unfold(&mut self, ty: Type) -> Type {
        if let Some(&known) = self.unfoldings.get(&ty) {
            return known;
        }
        let Node::Recursive(_, _, body) = self.head(ty) else { return Type::ERROR };
        let unfolded = self.substitute(body, Substitution::Outermost(ty));
        self.unfoldings.insert(ty, unfolded);
        unfolded
    }
}

/// The indices of `fields` in the order in which they were written.
pub fn written_order(fields: &[Field]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..fields.len()).collect();
    order.order_by_key(|&at| fields[at].place);
    order
}

impl Node {
    /// How many variables it binds in its children.
    fn binders(&self) -> u32 {
        match self {
            Node::Recursive(..) => 1,
            Node::Error
            | Node::One
            | Node::Pair(..)
            | Node::Choice(..)
            | Node::Bound(_)
            | Node::Parameter(_)
            | Node::Abbreviation(..) => 0,
        }
    }

    fn children(&self) -> impl Iterator<Item = Type> + '_ {
        let (inline, fields, arguments): ([Option<Type>; 2], &[Field], &[Type]) = match self {
            Node::Pair(_, payload, continuation) => {
                ([Some(*payload), Some(*continuation)], &[], &[])
            }
            Node::Recursive(_, _, body) => ([Some(*body), None], &[], &[]),
            Node::Choice(_, fields) => ([None; 2], fields, &[]),
            Node::Abbreviation(_, arguments) => ([None; 2], &[], arguments),
            Node::Error | Node::One | Node::Bound(_) | Node::Parameter(_) => ([None; 2], &[], &[]),
        };
        let fields = fields.iter().map(|field| field.continuation);
        inline.into_iter().flatten().chain(fields).chain(arguments.iter().copied())
    }

    fn map(&self, change: impl Fn(Type) -> Type) -> Node {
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
            Node::Error | Node::One | Node::Bound(_) | Node::Parameter(_) => self.clone(),
        }
    }
}
