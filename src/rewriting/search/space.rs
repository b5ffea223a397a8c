//! The multisets that a search has found, each once, at about a byte for each fact.
//!
//! Two are merged only when a renaming between them has been found and checked fact by fact.

use std::hash::{BuildHasher, Hasher};

use rustc_hash::FxBuildHasher;

use crate::execution::{OutOfBudget, find_renaming, invariant, mix};
use crate::rewriting::engine::{Contents, Visitor};
use crate::rewriting::store::Id;

/// A multiset, by the order in which they were found.
pub type Node = u32;

/// The most work spent on finding one renaming, for each fact.
const RENAMING_WORK: u64 = 5_000;

pub struct Space {
    /// Whether multisets that differ only in their fresh names are one.
    merges: bool,
    bytes: Vec<u8>,
    ends: Vec<u32>,
    parents: Vec<Node>,
    /// Open addressing. A slot has 32 bits of a hash, then a node counted from 1.
    table: Vec<u64>,
    packed: Vec<u8>,
    /// A renaming was too hard to find, so some multiset may be here twice.
    pub has_doubles: bool,
}

impl Space {
    pub fn new(merges: bool) -> Self {
        let (bytes, ends, parents) = (Vec::new(), vec![0], Vec::new());
        Space {
            merges,
            bytes,
            ends,
            parents,
            table: vec![0; 16],
            packed: Vec::new(),
            has_doubles: false,
        }
    }

    pub fn len(&self) -> u32 {
        self.parents.len() as u32
    }

    /// Counts the table as it will be while it next grows.
    pub fn footprint(&self) -> usize {
        let is_filling = self.parents.len() * 3 > self.table.len() * 2;
        self.bytes.len()
            + 8 * self.parents.len()
            + 8 * self.table.len() * if is_filling { 3 } else { 1 }
    }

    /// The nodes by which `node` was first reached, from the first to itself.
    pub fn path(&self, node: Node) -> Vec<Node> {
        let parent = |&node: &Node| (node > 0).then(|| self.parents[node as usize]);
        let mut path: Vec<Node> = std::iter::successors(Some(node), parent).collect();
        path.reverse();
        path
    }

    pub fn read(&self, node: Node, contents: &mut Contents) {
        contents.clear();
        let (mut bytes, mut fact) = (self.stored(node), 0);
        while !bytes.is_empty() {
            let code = take(&mut bytes);
            fact += code >> 1;
            contents.push((fact, if code & 1 == 1 { take(&mut bytes) } else { 1 }));
        }
    }

    pub fn get(&self, node: Node) -> Contents {
        let mut contents = Vec::new();
        self.read(node, &mut contents);
        contents
    }

    fn stored(&self, node: Node) -> &[u8] {
        &self.bytes[self.ends[node as usize] as usize..self.ends[node as usize + 1] as usize]
    }

    pub fn add(&mut self, contents: &[(Id, u32)], parent: Node, visitor: &mut Visitor) -> Node {
        self.find(contents, visitor).unwrap_or_else(|(slot, hash)| {
            self.bytes.extend_from_slice(&self.packed);
            self.ends.push(self.bytes.len() as u32);
            self.parents.push(parent);
            self.table[slot] = u64::from(hash) << 32 | u64::from(self.len());
            if self.parents.len() * 4 > self.table.len() * 3 {
                self.grow();
            }
            self.len() - 1
        })
    }

    /// Fails with the slot and the hash that it would have.
    pub fn find(
        &mut self,
        contents: &[(Id, u32)],
        visitor: &mut Visitor,
    ) -> Result<Node, (usize, u32)> {
        self.packed.clear();
        let mut last = 0;
        for &(fact, copies) in contents {
            put(&mut self.packed, (fact - last) << 1 | u32::from(copies > 1));
            if copies > 1 {
                put(&mut self.packed, copies);
            }
            last = fact;
        }
        let items =
            if self.merges && visitor.has_names() { visitor.items(contents) } else { Vec::new() };
        let nameless = |visitor: &Visitor, contents: &[(Id, u32)]| -> Contents {
            contents.iter().copied().filter(|&(fact, _)| visitor.names(fact).is_empty()).collect()
        };
        let mut hasher = FxBuildHasher.build_hasher();
        let mut plain = Vec::new();
        if items.is_empty() {
            hasher.write(&self.packed);
        } else {
            let (hash, work) = invariant(&items);
            visitor.work += visitor.weight * 2 * work;
            plain = nameless(visitor, contents);
            hasher.write_u64(
                plain
                    .iter()
                    .fold(hash, |hash, it| mix(hash, u64::from(it.0) << 32 | u64::from(it.1))),
            );
        }
        let hash = mix(hasher.finish(), 0) as u32;
        let mut slot = hash as usize & (self.table.len() - 1);
        while self.table[slot] != 0 {
            let node = self.table[slot] as u32 - 1;
            if (self.table[slot] >> 32) as u32 == hash {
                if self.stored(node) == self.packed {
                    return Ok(node);
                }
                let other = if items.is_empty() { Vec::new() } else { self.get(node) };
                if !other.is_empty() && nameless(visitor, &other) == plain {
                    let allowed = RENAMING_WORK * items.len() as u64;
                    let mut left = allowed;
                    let renaming = find_renaming(&items, &visitor.items(&other), &mut left);
                    visitor.work += visitor.weight * 3 * (allowed - left);
                    match renaming {
                        Ok(Some(_)) => return Ok(node),
                        Ok(None) => {}
                        Err(OutOfBudget) => self.has_doubles = true,
                    }
                }
            }
            slot = (slot + 1) & (self.table.len() - 1);
        }
        Err((slot, hash))
    }

    #[cold]
    fn grow(&mut self) {
        let mut table = vec![0; 2 * self.table.len()];
        for &entry in self.table.iter().filter(|&&entry| entry != 0) {
            let mut slot = (entry >> 32) as usize & (table.len() - 1);
            while table[slot] != 0 {
                slot = (slot + 1) & (table.len() - 1);
            }
            table[slot] = entry;
        }
        self.table = table;
    }
}

/// Seven bits to a byte, the lowest first.
#[inline(always)]
fn put(bytes: &mut Vec<u8>, mut number: u32) {
    while number >= 0x80 {
        bytes.push(number as u8 | 0x80);
        number >>= 7;
    }
    bytes.push(number as u8);
}

#[inline(always)]
fn take(bytes: &mut &[u8]) -> u32 {
    let (mut number, mut shift) = (0, 0);
    while let [byte, rest @ ..] = *bytes {
        (number, shift, *bytes) = (number | u32::from(byte & 0x7F) << shift, shift + 7, rest);
        if *byte < 0x80 {
            break;
        }
    }
    number
}
