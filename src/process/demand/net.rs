//! A configuration as a forest: processes, messages and ports, joined by channels.
//!
//! A channel is two ends that name each other, so channels have no names to rename, and a
//! forwarder is just two ends joined. A message that has no receiver is thrown away at once.

use smallvec::{SmallVec, smallvec};

use crate::index::index;
use crate::process::core::{Slot, TermId};
use crate::process::kernel::proof::{Place, PortId, ProcessName, Work};
use crate::process::program::Definition;
use crate::process::types::{Label, Type};

index! {
    pub struct End;
    pub struct NodeId;
}

pub type Ends = SmallVec<[Option<End>; 6]>;

#[derive(Clone)]
pub struct Node {
    pub kind: Kind,
    pub ends: Ends,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Free,
    /// Its ends are its slots. `origin` is where it started.
    Process {
        name: ProcessName,
        term: TermId,
        origin: TermId,
    },
    /// Its ends are at [`ON`], [`REST`] and [`PAYLOAD`].
    Message(Label),
    /// The outside world's end of a channel.
    Port(PortId),
}

/// The ends of a message that face its receiver, its sender, and the provider of a channel in it.
pub const ON: usize = 0;
pub const REST: usize = 1;
pub const PAYLOAD: usize = 2;

/// What an end faces.
#[derive(Clone, Copy, PartialEq)]
pub enum Far {
    End(End),
    /// Nothing comes from there.
    Dead,
    /// Something that has been left out, and may send anything.
    Unknown,
}

/// What a net knows of one end of a channel.
#[derive(Clone, Copy)]
pub struct Joint {
    pub far: Far,
    pub owner: NodeId,
    pub ty: Type,
    pub provides: bool,
}

#[derive(Clone, Default)]
pub struct Net {
    nodes: Vec<Node>,
    free_nodes: Vec<NodeId>,
    joints: Vec<Joint>,
    free_ends: Vec<End>,
    /// In order.
    ports: Vec<(PortId, End)>,
    /// How many processes have been named.
    pub(super) named: u32,
    /// What has been done to it since its journal last collected that.
    pub log: Vec<Work>,
}

impl Net {
    /// A definition by itself, with a port on each of its channels.
    pub fn start(definition: &Definition) -> Net {
        let (mut net, channels) = (Net::default(), &definition.signature.0);
        let mut ends = Ends::new();
        for (port, channel) in PortId::range(channels.len()).zip(channels) {
            let end = net.new_end(channel.ty, port == PortId::FIRST);
            net.add_port_facing(port, end);
            ends.push(Some(end));
        }
        net.spawn(definition.body(), ends);
        net
    }

    /// One more than the greatest node.
    pub fn size(&self) -> usize {
        self.nodes.len()
    }

    pub fn bytes(&self) -> usize {
        self.nodes.capacity() * size_of::<Node>()
            + self.joints.capacity() * size_of::<Joint>()
            + self.log.capacity() * size_of::<Work>()
            + self.ports.capacity() * size_of::<(PortId, End)>()
    }

    pub fn node_ids(&self) -> impl DoubleEndedIterator<Item = NodeId> + use<> {
        NodeId::range(self.size())
    }

    pub fn node(&self, node: NodeId) -> &Node {
        &self.nodes[node]
    }

    pub(super) fn node_mut(&mut self, node: NodeId) -> &mut Node {
        &mut self.nodes[node]
    }

    pub fn joint(&self, end: End) -> Joint {
        self.joints[end]
    }

    pub(super) fn joint_mut(&mut self, end: End) -> &mut Joint {
        &mut self.joints[end]
    }

    pub fn held(&self, node: NodeId, place: usize) -> Option<End> {
        *self.nodes[node].ends.get(place)?
    }

    pub fn peer(&self, end: End) -> Option<End> {
        if let Far::End(far) = self.joints[end].far { Some(far) } else { None }
    }

    pub fn owner(&self, end: End) -> &Node {
        &self.nodes[self.joints[end].owner]
    }

    /// The node across the channel from `end`.
    pub fn across(&self, end: End) -> Option<&Node> {
        Some(self.owner(self.peer(end)?))
    }

    /// Which of its owner's ends it is.
    pub fn position(&self, end: End) -> usize {
        self.owner(end).ends.iter().position(|&own| own == Some(end)).unwrap_or_default()
    }

    pub fn port(&self, port: PortId) -> Option<End> {
        Some(self.ports[self.ports.binary_search_by_key(&port, |&(id, _)| id).ok()?].1)
    }

    /// The label of the message that has `end` towards its receiver.
    pub fn offers(&self, end: End) -> Option<Label> {
        let Node { kind: Kind::Message(label), ends } = self.owner(end) else { return None };
        (ends[ON] == Some(end)).then_some(*label)
    }

    /// The label of the message that has arrived at `end`.
    pub fn arrived(&self, end: End) -> Option<Label> {
        self.offers(self.peer(end)?)
    }

    /// How a proof names an end. One between two messages has no name.
    pub fn place(&self, end: End) -> Option<Place> {
        let slot = |end| Slot::at(self.position(end));
        match (self.owner(end).kind, self.peer(end).map(|far| (far, self.owner(far).kind))) {
            (Kind::Port(port), _) => Some(Place::Port(port)),
            (Kind::Process { name, .. }, _) => Some(Place::Held(name, slot(end))),
            (_, Some((far, Kind::Process { name, .. }))) => Some(Place::Facing(name, slot(far))),
            _ => None,
        }
    }

    /// A dead end, for a node to take.
    pub(super) fn new_end(&mut self, ty: Type, provides: bool) -> End {
        let joint = Joint { far: Far::Dead, owner: NodeId::FIRST, ty, provides };
        let end = self.free_ends.pop().unwrap_or_else(|| {
            self.joints.push(joint);
            End::at(self.joints.len() - 1)
        });
        self.joints[end] = joint;
        end
    }

    /// A new end across from `end`.
    pub(super) fn opposite(&mut self, end: End) -> End {
        let new = self.new_end(self.joints[end].ty, !self.joints[end].provides);
        self.join(Far::End(end), Far::End(new));
        new
    }

    /// Frees an end, and gives what faced it, which must be joined anew.
    pub(super) fn release(&mut self, end: End) -> Far {
        self.free_ends.push(end);
        self.joints[end].far
    }

    #[inline]
    pub(super) fn join(&mut self, a: Far, b: Far) {
        match (a, b) {
            (Far::End(one), Far::End(other)) => {
                (self.joints[one].far, self.joints[other].far) = (b, a)
            }
            (Far::End(end), loose) | (loose, Far::End(end)) => self.leave_loose(end, loose),
            _ => {}
        }
    }

    fn leave_loose(&mut self, end: End, loose: Far) {
        let mut pending: SmallVec<[End; 4]> = smallvec![end];
        while let Some(end) = pending.pop() {
            self.joints[end].far = loose;
            if self.offers(end).is_some() {
                for own in self.remove(self.joints[end].owner).into_iter().flatten() {
                    pending.extend(self.peer(own));
                    self.release(own);
                }
            }
        }
    }

    /// Parts a channel: `end` then faces `near`, and its peer `far`.
    pub(super) fn sever(&mut self, end: End, near: Far, far: Far) {
        let peer = self.joints[end].far;
        self.join(Far::End(end), near);
        self.join(peer, far);
    }

    /// Adds a node, which takes the ends that it names.
    pub(super) fn add(&mut self, kind: Kind, ends: Ends) -> NodeId {
        let id = self.free_nodes.pop().unwrap_or_else(|| {
            self.nodes.push(Node { kind, ends: Ends::new() });
            NodeId::at(self.nodes.len() - 1)
        });
        ends.iter().flatten().for_each(|&end| self.joints[end].owner = id);
        self.nodes[id] = Node { kind, ends };
        id
    }

    pub(super) fn fresh_name(&mut self) -> ProcessName {
        let name = ProcessName::at(self.named as usize);
        self.named = self.named.wrapping_add(1);
        name
    }

    pub(super) fn spawn(&mut self, term: TermId, ends: Ends) {
        let name = self.fresh_name();
        self.add(Kind::Process { name, term, origin: term }, ends);
    }

    pub(super) fn remove(&mut self, node: NodeId) -> Ends {
        self.free_nodes.push(node);
        self.nodes[node].kind = Kind::Free;
        std::mem::take(&mut self.nodes[node].ends)
    }

    pub(super) fn add_port(&mut self, port: PortId, end: End) {
        self.add(Kind::Port(port), smallvec![Some(end)]);
        self.ports.insert(self.ports.partition_point(|&(id, _)| id < port), (port, end));
    }

    pub(super) fn add_port_facing(&mut self, port: PortId, far: End) {
        let end = self.opposite(far);
        self.add_port(port, end);
    }

    /// Takes a port out, and leaves what faced it dead.
    pub fn close_port(&mut self, port: PortId) {
        if let Ok(at) = self.ports.binary_search_by_key(&port, |&(id, _)| id) {
            let (_, end) = self.ports.remove(at);
            self.remove(self.joints[end].owner);
            let far = self.release(end);
            self.join(far, Far::Dead);
        }
    }

    /// For each message that has arrived at `end`, its end that faces the sender.
    pub(super) fn queue(&self, end: End) -> impl Iterator<Item = Option<End>> {
        let behind = move |end: &Option<End>| {
            self.arrived((*end)?)?;
            Some(self.across((*end)?)?.ends[REST])
        };
        std::iter::successors(Some(Some(end)), behind).skip(1)
    }
}
