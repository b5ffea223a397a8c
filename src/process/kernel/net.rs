//! A configuration: processes, messages and ports, joined by channels into a forest.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::proof::{Place, PortId, ProcessName};
use crate::index::index;
use crate::process::core::TermId;
use crate::process::types::{Label, Type};

index! {
    pub struct End;
    pub struct NodeId;
}

/// What is across the channel from an end. A message that faces no end is thrown away at once.
#[derive(Clone, Copy, PartialEq)]
pub enum Far {
    End(End),
    /// Nothing ever comes from there.
    Dead,
    /// Anything may.
    Unknown,
}

#[derive(Clone, Copy)]
pub struct Joint {
    pub far: Far,
    pub owner: NodeId,
    pub ty: Type,
    pub provides: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    /// Its ends are its slots.
    Process(ProcessName, TermId),
    /// Its ends face the receiver, the sender, and the provider of any channel in it.
    Message(Label),
    /// The outside world's end of a channel.
    Port(PortId),
}

pub type Ends = SmallVec<[Option<End>; 4]>;

#[derive(Clone)]
pub struct Node {
    pub kind: Kind,
    pub ends: Ends,
}

#[derive(Clone, Default)]
pub struct Net {
    pub nodes: Vec<Node>,
    pub joints: Vec<Joint>,
    free_nodes: Vec<NodeId>,
    free_ends: Vec<End>,
    pub processes: FxHashMap<ProcessName, NodeId>,
    pub ports: FxHashMap<PortId, NodeId>,
    /// How many process names have been given out.
    pub named: u32,
}

impl Net {
    pub fn size(&self) -> usize {
        self.nodes.len() + self.joints.len()
    }

    pub fn fresh_name(&mut self) -> ProcessName {
        self.named = self.named.wrapping_add(1);
        ProcessName::at(self.named.wrapping_sub(1) as usize)
    }

    pub fn held(&self, node: NodeId, place: usize) -> Option<End> {
        *self.nodes[node].ends.get(place)?
    }

    pub fn find(&self, place: Place) -> Option<End> {
        match place {
            Place::Port(port) => self.held(*self.ports.get(&port)?, 0),
            Place::Held(name, slot) => self.held(*self.processes.get(&name)?, slot.index()),
            Place::Facing(name, slot) => self.peer(self.find(Place::Held(name, slot))?),
        }
    }

    pub fn peer(&self, end: End) -> Option<End> {
        if let Far::End(far) = self.joints[end].far { Some(far) } else { None }
    }

    pub fn owner(&self, end: End) -> &Node {
        &self.nodes[self.joints[end].owner]
    }

    /// The label of the message whose end towards its receiver this is.
    pub fn offers(&self, end: End) -> Option<Label> {
        match self.owner(end) {
            Node { kind: Kind::Message(label), ends } if ends.first() == Some(&Some(end)) => {
                Some(*label)
            }
            _ => None,
        }
    }

    /// A dead end, for a node to take.
    pub fn new_end(&mut self, ty: Type, provides: bool) -> End {
        let joint = Joint { far: Far::Dead, owner: NodeId::FIRST, ty, provides };
        store(&mut self.joints, self.free_ends.pop().map(End::index), joint, End::at)
    }

    /// A new end, across from `end`.
    pub fn face(&mut self, end: End) -> End {
        let far = self.new_end(self.joints[end].ty, !self.joints[end].provides);
        self.join(end, far);
        far
    }

    pub fn join(&mut self, a: End, b: End) {
        (self.joints[a].far, self.joints[b].far) = (Far::End(b), Far::End(a));
    }

    pub fn add(&mut self, kind: Kind, ends: Ends) -> NodeId {
        let free = self.free_nodes.pop().map(NodeId::index);
        let node = store(&mut self.nodes, free, Node { kind, ends }, NodeId::at);
        self.nodes[node].ends.iter().flatten().for_each(|&end| self.joints[end].owner = node);
        match kind {
            Kind::Process(name, _) => self.processes.insert(name, node),
            Kind::Port(port) => self.ports.insert(port, node),
            Kind::Message(_) => None,
        };
        node
    }

    pub fn add_port(&mut self, port: PortId, end: End) {
        self.add(Kind::Port(port), Ends::from_slice(&[Some(end)]));
    }

    /// Its ends are then the caller's, to hand on or to free.
    pub fn remove(&mut self, node: NodeId) -> Ends {
        match self.nodes[node].kind {
            Kind::Process(name, _) => self.processes.remove(&name),
            Kind::Port(port) => self.ports.remove(&port),
            Kind::Message(_) => None,
        };
        self.free_nodes.push(node);
        std::mem::take(&mut self.nodes[node].ends)
    }

    pub fn hold(&mut self, node: NodeId, place: usize, end: End) {
        let ends = &mut self.nodes[node].ends;
        ends.resize(ends.len().max(place + 1), None);
        (ends[place], self.joints[end].owner) = (Some(end), node);
    }

    /// Frees an end, and gives what faced it.
    pub fn free(&mut self, end: End) -> Far {
        self.free_ends.push(end);
        self.joints[end].far
    }

    /// Makes each face the other.
    pub fn connect(&mut self, a: Far, b: Far) {
        match (a, b) {
            (Far::End(a), Far::End(b)) => self.join(a, b),
            (Far::End(end), loose) | (loose, Far::End(end)) => self.loosen(end, loose),
            _ => {}
        }
    }

    /// Makes `end` face no end. A message that loses its receiver leaves its own ends as loose.
    pub fn loosen(&mut self, end: End, loose: Far) {
        let mut pending: SmallVec<[End; 4]> = SmallVec::from_slice(&[end]);
        while let Some(end) = pending.pop() {
            self.joints[end].far = loose;
            if self.offers(end).is_some() {
                for own in self.remove(self.joints[end].owner).into_iter().flatten() {
                    pending.extend(self.peer(own));
                    self.free(own);
                }
            }
        }
    }

    /// Parts a channel, so that `end` faces `near` and its peer faces `far`.
    pub fn sever(&mut self, end: End, near: Far, far: Far) {
        let peer = self.joints[end].far;
        self.loosen(end, near);
        self.connect(peer, far);
    }

    /// Copies what lies behind `end` in `source` to behind `onto`, but for its ports. Gives each of
    /// those with the end that is to face it.
    pub fn graft(&mut self, onto: End, source: &Net, end: End) -> Vec<(PortId, End)> {
        let (mut pending, mut open) = (vec![(end, onto)], Vec::new());
        while let Some((end, onto)) = pending.pop() {
            let Some(entry) = source.peer(end) else {
                self.joints[onto].far = source.joints[end].far;
                continue;
            };
            let Node { kind, ends } = source.owner(entry);
            if let Kind::Port(port) = *kind {
                open.push((port, onto));
                continue;
            }
            let mut copy = |old: End| {
                let new = self.new_end(source.joints[old].ty, source.joints[old].provides);
                if old == entry {
                    self.join(new, onto)
                } else {
                    pending.push((old, new))
                }
                new
            };
            let ends = ends.iter().map(|old| old.map(&mut copy)).collect();
            self.add(*kind, ends);
        }
        open
    }

    /// What lies behind each of these ports.
    pub fn trimmed(&self, roots: &[PortId]) -> Net {
        let mut part = Net { named: self.named, ..Net::default() };
        for &port in roots {
            let is_new = !part.ports.contains_key(&port);
            let Some(end) = self.find(Place::Port(port)).filter(|_| is_new) else { continue };
            for (port, near) in part.plant(port, self, end) {
                let end = part.face(near);
                part.add_port(port, end);
            }
        }
        part
    }

    /// What lies behind `end`, as the one port sees it. Other ports become unknown.
    pub fn behind(&self, end: End) -> Net {
        let mut part = Net { named: self.named, ..Net::default() };
        for (_, near) in part.plant(PortId::FIRST, self, end) {
            part.loosen(near, Far::Unknown);
        }
        part
    }

    fn plant(&mut self, port: PortId, source: &Net, end: End) -> Vec<(PortId, End)> {
        let root = self.new_end(source.joints[end].ty, source.joints[end].provides);
        self.add_port(port, root);
        self.graft(root, source, end)
    }
}

fn store<T, I>(items: &mut Vec<T>, free: Option<usize>, item: T, index: fn(usize) -> I) -> I {
    let at = free.unwrap_or(items.len());
    if at == items.len() {
        items.push(item)
    } else {
        items[at] = item
    }
    index(at)
}
