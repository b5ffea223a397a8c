//! Where two types first differ.

use rustc_hash::FxHashSet;

use super::generic::UNKNOWN;
use super::{Message, Type, Types};

/// The search gives up after this many pairs, or this many nodes of expansion.
const PATIENCE: usize = 50_000;

#[derive(Clone, Copy)]
pub enum Turn {
    /// On to what follows this message.
    After(Message),
    /// Into the channel that is sent.
    Inside,
}

pub struct Difference {
    /// A shortest way there.
    pub path: Vec<Turn>,
    /// They start with different connectives or labels.
    pub types: [Type; 2],
}

impl Types {
    /// Nothing if the two allow the same messages throughout, or differ only very far down.
    pub fn difference(&mut self, a: Type, b: Type) -> Option<Difference> {
        let (mut pairs, mut seen) = (vec![([a, b], None)], FxHashSet::default());
        let (mut at, deadline) = (0, self.visited + PATIENCE);
        while let Some(&(types @ [a, b], _)) = pairs.get(at)
            && pairs.len() < PATIENCE
            && self.visited < deadline
        {
            let is_open = self.agree(a, b) || self.as_parameter(b) == Some(UNKNOWN as usize);
            if !is_open && seen.insert(types.map(|ty| self.canonical(ty))) {
                if self.is_opaque(a) || !self.head(a).has_connective_of(&self.head(b)) {
                    let back =
                        std::iter::successors(pairs[at].1, |&(at, _): &(usize, Turn)| pairs[at].1);
                    let mut path: Vec<Turn> = back.map(|(_, turn)| turn).collect();
                    path.reverse();
                    return Some(Difference { path, types });
                }
                for label in self.alternatives(a) {
                    let [ours, theirs] = types.map(|ty| self.after(ty, label));
                    let after = Turn::After(self.message(a, label));
                    for (both, turn) in
                        [(ours.1.zip(theirs.1), Turn::Inside), (ours.0.zip(theirs.0), after)]
                    {
                        pairs.extend(both.map(|(a, b)| ([a, b], Some((at, turn)))));
                    }
                }
            }
            at += 1;
        }
        None
    }
}
