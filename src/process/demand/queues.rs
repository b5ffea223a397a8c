//! Keeps queues short. Demand alone would let messages pile up before a process that nothing
//! waits for yet, and no configuration would recur.

use super::{End, Evaluator, Net, Node, NodeId, Outcome};
use crate::process::code::Op;

/// A queue of this many messages is worth an input that the demand does not need.
const LONG_QUEUE: usize = 3;

impl Evaluator<'_> {
    /// Removes forwarders, and has queued messages received where that takes little work.
    pub fn drain_queues(&mut self, net: &mut Net) {
        for node in 0..net.size() as NodeId {
            let forwards = |op: Op| {
                matches!(op, Op::Forward { .. })
                    || op.callee().is_some_and(|callee| self.forwarders.contains(&callee))
            };
            if net.pc(node).is_some_and(|pc| forwards(self.program.code.op(pc))) {
                self.step(net, node);
            }
        }
        let deadline = self.little_work(net);
        let mut progressed = true;
        while std::mem::take(&mut progressed) {
            self.spent += net.size() as u64 / 4;
            for node in 0..net.size() as NodeId {
                net.discard_if_lost(node);
                let Some(head) = queue_head(net, node) else { continue };
                match self.demand(net, head, deadline) {
                    Outcome::Ready => progressed = true,
                    Outcome::Silent => {
                        net.sever(head);
                        net.discard_if_lost(node);
                    }
                    Outcome::Unfinished => return,
                    Outcome::Blocked(_) | Outcome::Assumed(_) => {}
                }
            }
        }
    }

    /// The port that the receiver of some long queue is waiting for, or a pile of processes.
    pub fn jam(&mut self, net: &mut Net) -> Option<u32> {
        self.long_queue(net).or_else(|| self.pile(net))
    }

    fn long_queue(&mut self, net: &mut Net) -> Option<u32> {
        let deadline = self.little_work(net);
        (0..net.size() as NodeId).find_map(|node| {
            let head = queue_head(net, node)?;
            let behind = |message: &&Node| match message {
                Node::Message { rest, .. } if net.message_at(*rest).is_some() => net.across(*rest),
                _ => None,
            };
            std::iter::successors(Some(net.node(node)), behind).nth(LONG_QUEUE - 1)?;
            match self.demand(net, head, deadline) {
                Outcome::Blocked(port) => Some(port),
                _ => None,
            }
        })
    }

    pub(super) fn little_work(&self, net: &Net) -> u64 {
        self.spent + 256 + 16 * net.size() as u64
    }
}

/// The end by which `node` faces a process, if it is the next message for that process.
fn queue_head(net: &Net, node: NodeId) -> Option<End> {
    let Node::Message { on, .. } = *net.node(node) else { return None };
    matches!(net.across(on), Some(Node::Process { .. })).then_some(on)
}
