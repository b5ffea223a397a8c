//! Keeps queues short. Demand alone would let messages pile up before a process that nothing
//! waits for yet, and no configuration would recur.

use super::{End, Evaluator, Net, Node, NodeId, Outcome, Pace};
use crate::process::demand::code::Op;

/// A queue of this many messages is worth an input that the demand does not need.
const LONG_QUEUE: usize = 3;

impl Evaluator<'_> {
    /// Removes forwarders, and has queued messages received where that takes little work.
    pub fn drain_queues(&mut self, net: &mut Net) {
        // The eager pace holds some forwarders back.
        if let Pace::Lazy = self.pace {
            self.remove_forwarders(net);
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

    fn remove_forwarders(&mut self, net: &mut Net) {
        for node in 0..net.size() as NodeId {
            let forwards = |op: Op| {
                matches!(op, Op::Forward { .. })
                    || op.callee().is_some_and(|callee| self.forwarders.contains(&callee))
            };
            if net.pc(node).is_some_and(|pc| forwards(self.code.op(pc))) {
                self.step(net, node);
            }
        }
    }

    /// Each port that holds up the receiver of a long queue, or a process in a pile, with the size
    /// of that queue or pile.
    pub fn jams(&mut self, net: &mut Net) -> Vec<(u32, usize)> {
        let (deadline, mut jams) = (self.little_work(net), Vec::new());
        for node in 0..net.size() as NodeId {
            if let Some(head) = queue_head(net, node)
                && let Some(length) = self.long_queue(net, net.peer(head))
                && let Outcome::Blocked(port) = self.demand(net, head, deadline)
            {
                jams.push((port, length));
            }
        }
        let piles = self.piles(net).into_iter();
        jams.extend(piles.filter_map(|(end, size)| Some((self.holdup(net, end)?, size))));
        jams
    }

    /// The length of the queue at `end`, if it is long. At an eager pace, a process fills its queue
    /// as a matter of course.
    fn long_queue(&self, net: &Net, end: End) -> Option<usize> {
        let (length, last) = (1..).zip(net.queue(end)).last()?;
        let is_input = matches!(net.across(last), Some(Node::Port { .. }));
        match self.pace {
            Pace::Eager { slack } if !is_input => (length > slack).then_some(length),
            _ => (length >= LONG_QUEUE).then_some(length),
        }
    }

    /// The port at the end of the chain of waiting processes that starts across from `end`.
    fn holdup(&mut self, net: &Net, mut end: End) -> Option<u32> {
        loop {
            self.spent += 1;
            end = match net.across(end)? {
                Node::Port { port, .. } => return Some(*port),
                Node::Process { .. } => net
                    .awaited(net.owner(net.peer(end)), self.code)
                    .filter(|&next| next != net.peer(end))?,
                _ => return None,
            };
        }
    }

    fn little_work(&self, net: &Net) -> u64 {
        self.spent + 256 + 16 * net.size() as u64
    }
}

/// The end by which `node` faces a process, if it is the next message for that process.
fn queue_head(net: &Net, node: NodeId) -> Option<End> {
    let Node::Message { on, .. } = *net.node(node) else { return None };
    matches!(net.across(on), Some(Node::Process { .. })).then_some(on)
}
