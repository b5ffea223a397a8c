//! A slice is a tree, so writing it out from its root gives a key that is equal exactly for slices
//! that are equal up to renaming.

use rustc_hash::FxHashMap;

use super::net::{End, Far, Kind, Net};
use super::slice::NODE_COST;
use super::{Evaluator, Fault};
use crate::process::kernel::proof::PortId;
use crate::process::types::Type;

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Key {
    words: Vec<u32>,
    /// Of each end that faces something unknown.
    types: Vec<(Type, bool)>,
    pub has_unknown: bool,
}

/// The ports that keys have come to, in order.
#[derive(Default)]
pub struct PortOrder {
    pub ports: Vec<PortId>,
    numbers: FxHashMap<PortId, u32>,
}

/// What follows in a key.
enum Tag {
    Dead,
    Unknown,
    Port,
    Message,
    Process,
}

impl Key {
    pub fn bytes(&self) -> usize {
        self.words.capacity() * size_of::<u32>()
    }

    pub fn is_silent(&self) -> bool {
        self.words == [Tag::Dead as u32]
    }
}

impl PortOrder {
    pub fn number(&mut self, port: PortId) -> u32 {
        *self.numbers.entry(port).or_insert_with(|| {
            self.ports.push(port);
            self.ports.len() as u32 - 1
        })
    }
}

impl Evaluator<'_> {
    pub fn key(&self, net: &Net, root: PortId, order: &mut PortOrder) -> Key {
        let (key, nodes) = self.unpaid_key(net, root, order);
        self.budget.spend(NODE_COST * nodes);
        key
    }

    /// With how many nodes it has.
    fn unpaid_key(&self, net: &Net, root: PortId, order: &mut PortOrder) -> (Key, u64) {
        let (mut key, mut pending, mut nodes) = (Key::default(), Vec::from_iter(net.port(root)), 0);
        key.has_unknown = pending.is_empty();
        while let Some(end) = pending.pop() {
            let Far::End(entry) = net.joint(end).far else {
                let is_unknown = net.joint(end).far == Far::Unknown;
                key.has_unknown |= is_unknown;
                key.types.extend(is_unknown.then(|| self.typing(net, end)));
                key.words.push(if is_unknown { Tag::Unknown } else { Tag::Dead } as u32);
                continue;
            };
            nodes += 1;
            let node = net.owner(entry);
            key.words.extend(match node.kind {
                Kind::Port(port) => [Tag::Port as u32, order.number(port)],
                Kind::Message(_) if Fault::KeyIgnoresLabels.is_planted() => {
                    [Tag::Message as u32, 0]
                }
                Kind::Message(label) => [Tag::Message as u32, label.index() as u32],
                Kind::Process { term, .. } => {
                    [Tag::Process as u32, self.class(term).index() as u32]
                }
                Kind::Free => continue,
            });
            let before = pending.len();
            pending.extend(node.ends.iter().flatten().filter(|&&own| own != entry));
            key.words.push((net.position(entry) << 2 | (pending.len() - before).min(3)) as u32);
        }
        key.words.shrink_to_fit();
        (key, nodes)
    }

    /// The key of a net that has one port, or whose ports keep their numbers.
    pub fn own_key(&self, net: &Net, root: PortId) -> (Key, Vec<PortId>) {
        let mut order = PortOrder::default();
        let mut key = self.key(net, root, &mut order);
        key.types.extend(net.port(root).map(|end| self.typing(net, end)));
        (key, order.ports)
    }

    /// As `own_key`, of a net whose copying has paid for it.
    pub(super) fn key_of_copy(&self, net: &Net, root: PortId) -> Key {
        let (mut key, _) = self.unpaid_key(net, root, &mut PortOrder::default());
        key.types.extend(net.port(root).map(|end| self.typing(net, end)));
        key
    }

    fn typing(&self, net: &Net, end: End) -> (Type, bool) {
        (self.program.types().canonical(net.joint(end).ty), net.joint(end).provides)
    }
}
