//! Session types, hash-consed.
//!
//! A type is kept as it was written, with its abbreviations, bound names and order of labels, so
//! that it prints that way. Beside it stands its canonical form: the smallest graph that unrolls to
//! its tree. No two canonical forms have one tree, so equality is one comparison.
//!
//! Written types are finite, since a name is not expanded in them. Only canonical forms have
//! cycles, and no cycle passes through a `rec`.

mod canonical;
mod cycles;
mod difference;
mod generic;
mod message;
mod node;
mod print;
mod refine;
mod substitute;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;

use rustc_hash::{FxHashMap, FxHashSet};

use super::symbols::Symbol;
pub use difference::{Difference, Turn};
pub use message::{Label, Message, MessageOf};
pub use node::{Field, Node, Polarity, written_order};
pub use print::Notation;
use substitute::Substitution;

/// The most nodes that expanding, instantiating and unfolding types may visit in one program.
pub const MAX_TYPE_NODES: usize = 2_000_000;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Type(u32);

impl Type {
    /// The type of whatever an error has been reported about. It agrees with every type.
    pub const ERROR: Type = Type(0);
}

struct Entry {
    node: Node,
    /// Until it is settled, this is only the same type with less of its spelling.
    canonical: Type,
    is_settled: bool,
    /// Of a canonical form on a cycle: a finite way to write it, which was made before it.
    spelling: Option<Type>,
    /// One more than its greatest free de Bruijn index.
    free: u32,
    has_parameters: bool,
    depth: u32,
    /// See [`Types::can_end`]. It is right for canonical forms.
    can_end: bool,
}

/// What a `type` declaration says.
struct Abbreviation {
    written: Type,
    /// The body that canonical forms are made from.
    plain: Type,
    /// Whether each parameter shows in the tree.
    uses: Vec<bool>,
}

pub struct Types {
    entries: Vec<Entry>,
    numbers: FxHashMap<Node, Type>,
    abbreviations: FxHashMap<Symbol, Abbreviation>,
    /// The entries whose canonical forms are still to be found.
    unsettled: Vec<Type>,
    /// Some names have no body yet, so nothing can be settled.
    is_defining: bool,
    cycles: cycles::Cycles,
    generic: generic::Generic,
    variable_names: FxHashSet<Symbol>,
    heads: FxHashMap<Type, Type>,
    unfoldings: FxHashMap<Type, Type>,
    visited: usize,
}

impl Default for Types {
    fn default() -> Self {
        let error = Entry {
            node: Node::Error,
            canonical: Type::ERROR,
            is_settled: true,
            spelling: None,
            free: 0,
            has_parameters: false,
            depth: 0,
            can_end: true,
        };
        Types {
            entries: vec![error],
            numbers: FxHashMap::default(),
            abbreviations: FxHashMap::default(),
            unsettled: Vec::new(),
            is_defining: false,
            cycles: cycles::Cycles::default(),
            generic: generic::Generic::default(),
            variable_names: FxHashSet::default(),
            heads: FxHashMap::default(),
            unfoldings: FxHashMap::default(),
            visited: 0,
        }
    }
}

impl Types {
    /// Lets `name` be used. `uses` says whether each of its parameters shows in its tree.
    pub fn declare(&mut self, name: Symbol, uses: Vec<bool>) {
        let abbreviation = Abbreviation { written: Type::ERROR, plain: Type::ERROR, uses };
        self.abbreviations.insert(name, abbreviation);
    }

    /// Until the next [`Types::define`], types may name those that it will define.
    pub fn begin_recursion(&mut self) {
        self.is_defining = true;
    }

    /// Gives declared names their bodies. Each cycle among them must have a connective and no
    /// `rec` on it, and they must have finitely many instances.
    pub fn define(&mut self, bodies: &[(Symbol, Type)]) {
        for &(name, written) in bodies {
            let plain = self.canonical(written);
            self.abbreviations.entry(name).and_modify(|a| (a.written, a.plain) = (written, plain));
        }
        self.is_defining = false;
        self.settle();
    }

    /// Each with its number of parameters.
    pub fn abbreviations(&self) -> impl Iterator<Item = (Symbol, usize)> + '_ {
        self.abbreviations.iter().map(|(&name, abbreviation)| (name, abbreviation.uses.len()))
    }

    pub fn make(&mut self, node: Node) -> Type {
        let made = self.intern(node);
        self.settled(made)
    }

    /// An opaque type, equal to another exactly when their indices are.
    pub fn variable(&mut self, index: u32, name: Symbol) -> Type {
        self.variable_names.insert(name);
        self.make(Node::Parameter(index, name))
    }

    fn entry(&self, ty: Type) -> &Entry {
        &self.entries[ty.0 as usize]
    }

    /// The entry of `ty`, or of its spelling if it is on a cycle.
    fn spelt(&self, ty: Type) -> &Entry {
        self.entry(self.entry(ty).spelling.unwrap_or(ty))
    }

    fn entry_mut(&mut self, ty: Type) -> &mut Entry {
        &mut self.entries[ty.0 as usize]
    }

    pub fn canonical(&self, ty: Type) -> Type {
        self.entry(ty).canonical
    }

    pub fn agree(&self, a: Type, b: Type) -> bool {
        self.canonical(a) == self.canonical(b) || a == Type::ERROR || b == Type::ERROR
    }

    /// How deep it is with abbreviations expanded, down to the types that name themselves.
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
            Node::Error | Node::Bound(_) | Node::Parameter(..) | Node::Abbreviation(..) => {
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

    /// The outermost connective.
    pub fn head(&mut self, ty: Type) -> Node {
        // Abbreviations can take exponentially many expansions to reach a connective.
        const PATIENCE: usize = 64;
        let mut head = self.heads.get(&ty).copied().unwrap_or(ty);
        for expansions in 0.. {
            let Node::Abbreviation(name, arguments) = self.entry(head).node.clone() else { break };
            let body = self.abbreviations[&name].written;
            head = match expansions {
                PATIENCE => self.canonical(ty),
                _ => self.substitute(body, Substitution::Parameters(&arguments)),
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
