//! The communication observed on a channel: the paper's rules O-⊥ to O-ρ, read off the log.

mod exact;
mod fold;
mod pretty;
mod shape;
mod text;

use std::collections::VecDeque;

use smallvec::SmallVec;

use super::core::TermId;
use super::machine::{EntryId, Machine};
use super::types::{Message, Type};
pub use exact::exact;

/// The most nodes in one tree that is given out.
const MAX_TREE_NODES: usize = 4_000_000;

/// The root comes first, and a parent before its children.
#[derive(Default)]
pub struct Tree(pub Vec<Node>);

#[derive(Clone)]
pub struct Node {
    pub kind: Kind,
    /// The channel sent, if any, and then the continuation.
    pub children: SmallVec<[u32; 2]>,
    /// The message is, or would be, the outside world's to send.
    pub incoming: bool,
    pub ty: Type,
    /// Its channel's entry in the log.
    pub entry: Option<EntryId>,
    /// The step that sent it, and the term unless the outside world did.
    pub step: Option<u32>,
    pub sender: Option<TermId>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Message(Message),
    /// `⊥`
    Silent,
    /// `?`
    Pending,
    /// `…`
    Deeper,
    /// Stands for the ancestor with this index.
    Back(u32),
    /// The next `period` nodes occur `count` times in a row.
    Repeat {
        count: u32,
        period: u32,
    },
    /// This many messages are left out.
    Gap(u32),
}

impl Node {
    pub fn new(kind: Kind, ty: Type, incoming: bool) -> Node {
        Node {
            kind,
            children: SmallVec::new(),
            incoming,
            ty,
            entry: None,
            step: None,
            sender: None,
        }
    }
}

impl Tree {
    /// Adds `node` as the next child of `parent`, and gives its index.
    pub fn push(&mut self, parent: Option<u32>, node: Node) -> u32 {
        let index = self.0.len() as u32;
        if let Some(parent) = parent {
            self.0[parent as usize].children.push(index);
        }
        self.0.push(node);
        index
    }
}

/// A machine's log, as far as its run has got.
#[derive(Clone, Copy)]
pub struct Observer<'a> {
    pub machine: &'a Machine,
    /// Nothing is applicable, so no process will send again unless a gap is filled.
    pub is_over: bool,
}

impl Observer<'_> {
    /// The tree below an entry, to `depth` messages. Past [`MAX_TREE_NODES`], the rest is `…`.
    pub fn tree(self, root: EntryId, depth: u32) -> Tree {
        let mut tree = Tree::default();
        let mut pending = VecDeque::from([(root, None, depth)]);
        while let Some((entry, parent, depth)) = pending.pop_front() {
            let node = self.node(entry, depth > 0 && tree.0.len() + pending.len() < MAX_TREE_NODES);
            let is_open = matches!(node.kind, Kind::Message(_));
            let index = tree.push(parent, node);
            pending.extend(
                self.children(entry)
                    .filter(|_| is_open)
                    .map(|child| (child, Some(index), depth - 1)),
            );
        }
        tree
    }

    /// The node for an entry, without children. Unless `show`, a message on it is `…`.
    pub fn node(self, index: EntryId, show: bool) -> Node {
        let (machine, log) = (self.machine, self.machine.log());
        let entry = log.entry(index);
        let incoming = machine.is_incoming(index, &entry);
        let is_kept = || self.children(index).all(|child| log.has(child));
        let kind = match entry.label() {
            Some(label) if show && is_kept() => {
                Kind::Message(machine.program().types().message(entry.ty, label))
            }
            Some(_) => Kind::Deeper,
            None if incoming || self.is_over && !machine.awaits_gap(index) => Kind::Silent,
            None => Kind::Pending,
        };
        let (step, sender) = (entry.label().map(|_| entry.step), entry.label().and(entry.sender));
        Node { entry: Some(index), step, sender, ..Node::new(kind, entry.ty, incoming) }
    }

    pub fn children(self, index: EntryId) -> impl Iterator<Item = EntryId> {
        let entry = self.machine.log().entry(index);
        [entry.payload, entry.rest].into_iter().flatten()
    }
}
