//! Observations to a depth, from the literal stepper or from the API, and how two of them relate.

use std::collections::BTreeSet;
use std::fmt;

use overhear::wire::{NodeKind, Observation};

use super::{Configuration, Payload, Side, Type};

#[derive(Clone, Debug, PartialEq)]
pub enum Tree {
    /// `*`, `unfold`, a label, or nothing for a pair; and what follows.
    Message(String, Vec<Tree>),
    Silent,
    Pending,
    Deeper,
}

impl Tree {
    /// Back edges are unrolled.
    pub fn of(observation: &Observation, depth: u32) -> Tree {
        Tree::at(observation, 0, depth)
    }

    fn at(observation: &Observation, index: u32, depth: u32) -> Tree {
        let node = &observation.nodes[index as usize];
        let word = match node.kind {
            NodeKind::Back => return Tree::at(observation, node.target.unwrap(), depth),
            NodeKind::Silent => return Tree::Silent,
            NodeKind::Pending => return Tree::Pending,
            NodeKind::Deeper => return Tree::Deeper,
            NodeKind::Repeat | NodeKind::Gap => panic!("the tree was not to be folded"),
            _ if depth == 0 => return Tree::Deeper,
            NodeKind::Close => "*",
            NodeKind::Unfold => "unfold",
            NodeKind::Pair => "",
            NodeKind::Label => node.label.as_deref().unwrap(),
        };
        let children = node.children.iter().map(|&child| Tree::at(observation, child, depth - 1));
        Tree::Message(word.to_owned(), children.collect())
    }

    /// Whether they cannot be beginnings of one communication.
    pub fn contradicts(&self, other: &Tree) -> bool {
        match (self, other) {
            (Tree::Message(a, left), Tree::Message(b, right)) => {
                a != b || left.iter().zip(right).any(|(x, y)| x.contradicts(y))
            }
            (Tree::Pending, _) | (_, Tree::Pending) => false,
            _ => (*self == Tree::Silent) != (*other == Tree::Silent),
        }
    }

    /// Whether `other` has each of this one's messages.
    pub fn is_within(&self, other: &Tree) -> bool {
        match (self, other) {
            (Tree::Message(a, left), Tree::Message(b, right)) => {
                a == b && left.iter().zip(right).all(|(x, y)| x.is_within(y))
            }
            (Tree::Silent | Tree::Pending, _) => true,
            _ => self == other,
        }
    }

    /// The paper's `v ε A`.
    pub fn has_type(&self, a: &Type) -> bool {
        let Tree::Message(word, children) = self else { return true };
        match (&a.head(), word.as_str(), &children[..]) {
            (Type::One, "*", []) => true,
            (Type::Pair(_, a, b), "", [u, v]) => u.has_type(a) && v.has_type(b),
            (Type::Choice(_, options), label, [v]) => {
                options.get(label).is_some_and(|a| v.has_type(a))
            }
            (Type::Rec(..), "unfold", [v]) => v.has_type(&a.unfolded().unwrap()),
            _ => false,
        }
    }
}

impl fmt::Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Tree::Message(word, children) => match &children[..] {
                [u, v] => write!(f, "({u}, {v})"),
                [v] => write!(f, "({word}, {v})"),
                _ => f.write_str(word),
            },
            Tree::Silent => f.write_str("⊥"),
            Tree::Pending => f.write_str("?"),
            Tree::Deeper => f.write_str("…"),
        }
    }
}

impl Configuration {
    /// The provided channel, then the used ones.
    pub fn observe(&self, depth: u32) -> Vec<Tree> {
        let over = self.applicable().next().is_none();
        let outsiders = self.due_from_outside();
        let silent = |channel: &String| over || outsiders.contains(channel);
        self.interface.channels().map(|(channel, _)| self.tree(channel, depth, &silent)).collect()
    }

    fn tree(&self, channel: &String, depth: u32, silent: &dyn Fn(&String) -> bool) -> Tree {
        let (word, channels) = match self.union.get(channel) {
            None if silent(channel) => return Tree::Silent,
            None => return Tree::Pending,
            Some(_) if depth == 0 => return Tree::Deeper,
            Some(None) => ("*", vec![]),
            Some(Some((Payload::Unfold, d))) => ("unfold", vec![d]),
            Some(Some((Payload::Label(label), d))) => (label.as_str(), vec![d]),
            Some(Some((Payload::Channel(e), d))) => ("", vec![e, d]),
        };
        let children = channels.into_iter().map(|next| self.tree(next, depth - 1, silent));
        Tree::Message(word.to_owned(), children.collect())
    }

    /// The channels whose sending end the outside world holds.
    pub fn due_from_outside(&self) -> BTreeSet<String> {
        let used = self.interface.uses.iter().map(|(channel, _)| (channel, Side::Provider));
        let mut ends: Vec<_> = used.chain([(&self.interface.provides.0, Side::Client)]).collect();
        let mut due = BTreeSet::new();
        while let Some((channel, end)) = ends.pop() {
            let sends = self.types[channel].sender() == end;
            match self.union.get(channel) {
                None if sends => drop(due.insert(channel.clone())),
                Some(Some((payload, rest))) => {
                    ends.push((rest, end));
                    // Whoever receives a channel becomes its client.
                    if let Payload::Channel(sent) = payload {
                        ends.push((sent, if sends { Side::Provider } else { Side::Client }));
                    }
                }
                _ => {}
            }
        }
        due
    }
}
