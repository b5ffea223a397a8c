//! Keeps queues short. Demand alone would let messages pile up before a process that nothing
//! waits for yet, and no configuration would recur.

use super::net::ON;
use super::{Deadline, End, Evaluator, Kind, Net, NodeId, Outcome, Pace, Wait};
use crate::process::core::Term;
use crate::process::kernel::proof::PortId;

/// A queue of this many messages is worth an input that the demand does not need.
const LONG_QUEUE: usize = 3;

impl Evaluator<'_> {
    /// Removes forwarders, and has queued messages received where that takes little work. One that
    /// is never received is dropped.
    pub fn drain_queues(&mut self, net: &mut Net) {
        // The eager pace holds some forwarders back.
        if self.pace == Pace::Lazy {
            self.remove_forwarders(net);
        }
        let deadline = self.little_work(net);
        let mut progressed = true;
        while std::mem::take(&mut progressed) {
            self.budget.spend(net.size() / 4);
            for node in net.node_ids() {
                match queue_head(net, node).map(|head| self.demand(net, head, deadline)) {
                    Some(Outcome::Ready) => progressed = true,
                    Some(Outcome::Unfinished) => return,
                    _ => {}
                }
            }
        }
    }

    fn remove_forwarders(&mut self, net: &mut Net) {
        let forwards = |term: Term| {
            matches!(term, Term::Forward { .. })
                || term.callee().is_some_and(|callee| self.forwarders.contains(&callee))
        };
        for node in net.node_ids() {
            if net.term(node).is_some_and(|term| forwards(self.program.core.term(term))) {
                self.step_aside(net, node);
            }
        }
    }

    /// Each port that holds up a backlog, with the size of that backlog.
    pub fn backlogs(&mut self, net: &mut Net) -> Vec<(PortId, usize)> {
        let (deadline, mut backlogs) = (self.little_work(net), Vec::new());
        for node in net.node_ids() {
            if let Some(head) = queue_head(net, node)
                && let Some(length) = self.long_queue(net, head)
                && let Outcome::Blocked(port) = self.demand(net, head, deadline)
            {
                backlogs.push((port, length));
            }
        }
        for (process, size) in self.crowds(net) {
            let awaited = net.awaited(process, &self.program.core);
            backlogs.extend(awaited.and_then(|end| self.blocking_port(net, end)).zip(Some(size)));
        }
        backlogs
    }

    /// The length of the queue that starts at `head`, if it is long. At an eager pace, a process
    /// fills its queue as a matter of course.
    fn long_queue(&self, net: &Net, head: End) -> Option<usize> {
        let (length, last) = (1..).zip(net.queue(net.peer(head)?)).last()?;
        let sender = last.and_then(|last| net.across(last));
        let is_input = sender.is_some_and(|node| matches!(node.kind, Kind::Port(_)));
        match self.pace {
            Pace::Eager { slack } if !is_input => (length > slack).then_some(length),
            _ => (length >= LONG_QUEUE).then_some(length),
        }
    }

    /// The port at the end of the chain of waiting processes that starts across from `end`.
    fn blocking_port(&self, net: &Net, end: End) -> Option<PortId> {
        if let (_, Wait::Port(port)) = self.follow(net, end, usize::MAX) {
            Some(port)
        } else {
            None
        }
    }

    fn little_work(&self, net: &Net) -> Deadline {
        self.budget.after(256 + 16 * net.size() as u64)
    }
}

/// The end by which `node` faces a process, if it is the next message for that process.
fn queue_head(net: &Net, node: NodeId) -> Option<End> {
    let on = net.held(node, ON).filter(|&on| net.offers(on).is_some())?;
    matches!(net.across(on)?.kind, Kind::Process { .. }).then_some(on)
}
