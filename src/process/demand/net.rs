//! A configuration as a forest: processes, messages and ports, joined by channels.
//!
//! A channel is two ends that name each other, so channels have no names to rename, and a
//! forwarder is just two ends joined. An end without a peer is dead: what is sent there is lost,
//! and nothing comes from it. [`NONE`] serves as such an end too.

use smallvec::SmallVec;

use crate::process::demand::code::{NONE, Pc};
use crate::process::types::Type;

pub type End = u32;
pub type NodeId = u32;

#[derive(Clone)]
pub enum Node {
    Free,
    Process {
        pc: Pc,
        /// Where it started, which only the eager pace looks at.
        origin: Pc,
        slots: SmallVec<[End; 6]>,
    },
    /// `on` faces the receiver, `rest` the sender, and `payload` the provider of a channel sent.
    Message {
        ty: Type,
        label: u32,
        on: End,
        rest: End,
        payload: End,
    },
    /// The outside world's end of a channel.
    Port {
        port: u32,
        end: End,
    },
}

#[derive(Clone, Copy)]
struct Joint {
    peer: End,
    owner: NodeId,
}

#[derive(Clone, Default)]
pub struct Net {
    nodes: Vec<Node>,
    free_nodes: Vec<NodeId>,
    joints: Vec<Joint>,
    free_ends: Vec<End>,
}

impl Net {
    /// A process at `pc`, with the channel in slot `i` on port `i`. Also gives the ports' ends.
    pub fn start(pc: Pc, channels: usize) -> (Net, Vec<End>) {
        let mut net = Net::default();
        let slots = (0..channels).map(|_| net.new_end()).collect::<SmallVec<_>>();
        let ends = (0..).zip(&slots).map(|(port, &end)| net.add_port(port, end)).collect();
        net.add(Node::Process { pc, origin: pc, slots });
        (net, ends)
    }

    /// One more than the greatest node.
    pub fn size(&self) -> usize {
        self.nodes.len()
    }

    pub fn node(&self, node: NodeId) -> &Node {
        &self.nodes[node as usize]
    }

    pub(super) fn node_mut(&mut self, node: NodeId) -> &mut Node {
        &mut self.nodes[node as usize]
    }

    pub fn peer(&self, end: End) -> End {
        self.joints.get(end as usize).map_or(NONE, |joint| joint.peer)
    }

    pub fn owner(&self, end: End) -> NodeId {
        self.joints[end as usize].owner
    }

    /// The node across the channel from `end`.
    pub(super) fn across(&self, end: End) -> Option<&Node> {
        let far = self.peer(end);
        (far != NONE).then(|| self.node(self.owner(far)))
    }

    /// The label of the message that has arrived at `end`, if one has.
    pub fn message_at(&self, end: End) -> Option<u32> {
        match self.across(end)? {
            Node::Message { label, on, .. } if *on == self.peer(end) => Some(*label),
            _ => None,
        }
    }

    pub(super) fn new_end(&mut self) -> End {
        let end = self.free_ends.pop().unwrap_or_else(|| {
            self.joints.push(Joint { peer: NONE, owner: NONE });
            self.joints.len() as End - 1
        });
        self.joints[end as usize].peer = NONE;
        end
    }

    /// Frees an end, and gives its peer, which must be joined anew.
    pub(super) fn release(&mut self, end: End) -> End {
        self.free_ends.extend((end != NONE).then_some(end));
        self.peer(end)
    }

    pub(super) fn join(&mut self, a: End, b: End) {
        for (end, peer) in [(a, b), (b, a)] {
            if let Some(joint) = self.joints.get_mut(end as usize) {
                joint.peer = peer;
            }
        }
    }

    /// Makes both ends of a channel dead.
    pub fn sever(&mut self, end: End) {
        self.join(self.peer(end), NONE);
        self.join(end, NONE);
    }

    pub(super) fn give(&mut self, end: End, owner: NodeId) {
        if let Some(joint) = self.joints.get_mut(end as usize) {
            joint.owner = owner;
        }
    }

    /// Adds a node, which takes the ends that it names.
    pub(super) fn add(&mut self, node: Node) -> NodeId {
        let id = self.free_nodes.pop().unwrap_or_else(|| {
            self.nodes.push(Node::Free);
            self.nodes.len() as NodeId - 1
        });
        node.ends().into_iter().for_each(|end| self.give(end, id));
        *self.node_mut(id) = node;
        id
    }

    pub(super) fn remove(&mut self, node: NodeId) -> Node {
        self.free_nodes.push(node);
        std::mem::replace(self.node_mut(node), Node::Free)
    }

    /// Puts a port across from `far`, and gives the port's end.
    pub(super) fn add_port(&mut self, port: u32, far: End) -> End {
        let end = self.new_end();
        self.join(end, far);
        self.add(Node::Port { port, end });
        end
    }

    /// For each message that has arrived at `end`, its end that faces the sender.
    pub(super) fn queue(&self, end: End) -> impl Iterator<Item = End> {
        let behind = move |&end: &End| match self.across(end)? {
            Node::Message { on, rest, .. } if *on == self.peer(end) => Some(*rest),
            _ => None,
        };
        std::iter::successors(Some(end), behind).skip(1)
    }

    /// Whether the message that has arrived at `end` carries a channel that leads anywhere.
    pub fn carries_channel(&self, end: End) -> bool {
        matches!(self.across(end), Some(Node::Message { payload, .. }) if self.peer(*payload) != NONE)
    }

    /// The outside world takes the message at the port's `end`, which goes on as the
    /// continuation. Gives the end of `payload_port`, a new port for any channel in the message.
    pub fn take_output(&mut self, end: End, payload_port: Option<u32>) -> End {
        let (_, payload) = self.receive(end);
        let far = self.release(payload);
        payload_port.map_or(NONE, |port| self.add_port(port, far))
    }

    /// The outside world sends a message from the port's `end`, as [`Net::take_output`].
    pub fn give_input(&mut self, end: End, ty: Type, label: u32, payload_port: Option<u32>) -> End {
        let payload = payload_port.map_or(NONE, |_| self.new_end());
        let kept = payload_port.map_or(NONE, |port| self.add_port(port, payload));
        self.send(end, ty, label, payload);
        kept
    }

    /// Takes a process out, and puts ports from `first_port` on in the place of its channels.
    pub fn replace_with_ports(
        &mut self,
        process: NodeId,
        first_port: u32,
        channels: usize,
    ) -> Vec<End> {
        let slots = self.remove(process).ends();
        let replace = |(port, slot): (u32, usize)| {
            let far = self.release(slots.get(slot).copied().unwrap_or(NONE));
            self.add_port(port, far)
        };
        (first_port..).zip(0..channels).map(replace).collect()
    }
}

impl Node {
    /// By slot, or as `on`, `rest` and `payload`.
    pub(super) fn ends(&self) -> SmallVec<[End; 6]> {
        match self {
            Node::Free => SmallVec::new(),
            Node::Process { slots, .. } => SmallVec::from_slice(slots),
            Node::Message { on, rest, payload, .. } => {
                SmallVec::from_slice(&[*on, *rest, *payload])
            }
            Node::Port { end, .. } => SmallVec::from_slice(&[*end]),
        }
    }
}
