//! The part of a configuration that lies behind one end: all that can affect what comes there.
//!
//! It is a tree, so writing it out from that end gives a key that is equal exactly for parts that
//! are equal up to renaming. It stops at a channel on which the far side never sends, or the
//! near side never receives.

use smallvec::smallvec;

use super::Evaluator;
use super::facts::Act;
use super::net::{End, Net, Node};
use crate::process::demand::code::{NONE, Slot};

/// The work charged for each node that is written out or copied.
const NODE_COST: u64 = 8;

/// A process with more slots is taken to receive on all of them, as asking would be quadratic.
const WIDEST_ANALYZED: usize = 32;

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Key(Vec<u32>);

/// A copy of what lies behind one end, which is port 0.
pub struct Slice {
    pub net: Net,
    /// Each port and its end, port 0 first.
    pub ports: Vec<(u32, End)>,
}

impl Slice {
    pub fn end(&self) -> End {
        self.ports[0].1
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Reach {
    All,
    /// A message that is on its way from the end is left out, with all beyond it.
    NotPastSent,
}

const DEAD: u32 = 0;
const SENT: u32 = 1;
const PORT: u32 = 2;
const MESSAGE: u32 = 3;
const PROCESS: u32 = 4;

impl Key {
    pub fn bytes(&self) -> usize {
        self.0.capacity() * size_of::<u32>()
    }

    pub fn is_silent(&self) -> bool {
        self.0 == [DEAD]
    }
}

/// The node across from `end`, and which of its ends that is.
fn entered(net: &Net, end: End) -> Option<(&Node, usize)> {
    let node = net.across(end)?;
    Some((node, node.ends().iter().position(|&own| own == net.peer(end))?))
}

impl Evaluator<'_> {
    /// As [`entered`], but nothing if no message can come from there.
    fn behind<'n>(&mut self, net: &'n Net, end: End) -> Option<(&'n Node, usize)> {
        self.spent += NODE_COST;
        let (node, entry) = entered(net, end)?;
        let is_dead = match node {
            Node::Process { pc, slots, .. } => {
                self.spent += slots.len() as u64 / 4;
                [Act::Send, Act::SendAfterWaiting]
                    .into_iter()
                    .any(|act| self.never(act, *pc, entry as Slot))
            }
            Node::Message { .. } => entry > 0 && self.is_lost(net, node),
            _ => false,
        };
        (!is_dead).then_some((node, entry))
    }

    /// Whether a message has no receiver, or one that never answers.
    fn is_lost(&mut self, net: &Net, message: &Node) -> bool {
        let on = message.ends()[0];
        match net.across(on) {
            Some(Node::Process { .. }) => self.behind(net, on).is_none(),
            receiver => receiver.is_none(),
        }
    }

    /// The other ends of a node that lead anywhere, each with its place.
    fn onward(&mut self, net: &Net, node: &Node, entry: usize) -> Vec<(usize, End)> {
        let is_narrow = node.ends().len() <= WIDEST_ANALYZED;
        let is_live = |&(place, end): &(usize, End)| {
            place != entry
                && net.peer(end) != NONE
                && !matches!(node, Node::Process { pc, .. } if is_narrow && self.never(Act::Receive, *pc, place as Slot))
        };
        node.ends().into_iter().enumerate().filter(is_live).collect()
    }

    /// Writes out what lies behind `end`.
    pub fn key(&mut self, net: &Net, end: End, reach: Reach) -> Key {
        // A message waits to be received, which matters even if no answer comes.
        let is_message = end != NONE && matches!(net.node(net.owner(end)), Node::Message { .. });
        let first = if is_message { entered(net, end) } else { self.behind(net, end) };
        let Some(first) = first else { return Key(vec![DEAD]) };
        let (mut key, mut pending) = (Vec::new(), vec![first]);
        while let Some((node, entry)) = pending.pop() {
            match node {
                Node::Message { .. } if entry > 0 && reach == Reach::NotPastSent => {
                    key.push(SENT);
                    continue;
                }
                Node::Message { label, .. } => key.extend([MESSAGE, *label]),
                Node::Process { pc, .. } => key.extend([PROCESS, self.class(*pc)]),
                Node::Port { port, .. } => key.extend([PORT, *port]),
                Node::Free => {}
            }
            key.push(entry as u32);
            for (place, end) in self.onward(net, node, entry) {
                if let Some(next) = self.behind(net, end) {
                    key.push(place as u32);
                    pending.push(next);
                }
            }
            key.push(NONE);
        }
        Key(key)
    }

    /// Copies what lies behind the port's `end`. `renumber` gives each port reached its number
    /// in the copy, or nothing to leave it dead.
    pub fn slice(
        &mut self,
        net: &Net,
        end: End,
        renumber: &mut dyn FnMut(u32) -> Option<u32>,
    ) -> Slice {
        let mut copy = Net::default();
        let mut ports = vec![(0, copy.add_port(0, NONE))];
        let mut pending = vec![(end, ports[0].1)];
        while let Some((end, copied_end)) = pending.pop() {
            let Some((node, entry)) = self.behind(net, end) else { continue };
            if let Node::Port { port, .. } = node {
                ports.extend(renumber(*port).map(|port| (port, copy.add_port(port, copied_end))));
                continue;
            }
            let mut ends = smallvec![NONE; node.ends().len()];
            ends[entry] = copy.new_end();
            copy.join(ends[entry], copied_end);
            for (place, end) in self.onward(net, node, entry) {
                ends[place] = copy.new_end();
                pending.push((end, ends[place]));
            }
            copy.add(match *node {
                Node::Message { ty, label, .. } => {
                    Node::Message { ty, label, on: ends[0], rest: ends[1], payload: ends[2] }
                }
                Node::Process { pc, origin, .. } => Node::Process { pc, origin, slots: ends },
                _ => Node::Free,
            });
        }
        Slice { net: copy, ports }
    }
}
