//! Evaluation on demand, for questions about all of a run: what comes next on this channel?
//!
//! Processes are deterministic and confluent, so any order of steps gives the messages of a fair
//! execution. Here only the steps that one channel needs are taken. The answer is a message, an
//! input that must come first, or a proof that no message ever comes.

pub mod code;
mod eager;
mod facts;
mod net;
mod queues;
mod rules;
mod show;
mod slice;
mod watch;

use rustc_hash::FxHashSet;

use self::code::{Code, NONE, Pc};
use super::program::Program;
use crate::execution::OnProgress;
pub use eager::Pace;
use facts::Facts;
pub use net::{End, Net, Node, NodeId};
pub use slice::{Key, Reach, Slice};
use watch::Watch;

/// The most nodes in one configuration.
const MAX_NODES: usize = 2_000_000;
const STEPS_BETWEEN_REPORTS: u64 = 1 << 18;

#[derive(Clone, Copy, PartialEq)]
pub enum Outcome {
    /// A message has arrived; or, where the demand is to send, the receiver is ready.
    Ready,
    /// Nothing happens until the outside world acts on this port.
    Blocked(u32),
    /// Nothing ever happens.
    Silent,
    /// It depends on this `assume`d process, or on this call of one of the `stops`.
    Assumed(NodeId),
    /// The steps ran out. The configuration keeps the progress made.
    Unfinished,
}

pub struct Evaluator<'a> {
    pub program: &'a Program,
    pub code: &'a Code,
    facts: Facts,
    /// The first instructions of processes that are known to be congruent to a forwarder.
    pub forwarders: FxHashSet<Pc>,
    /// The first instructions of processes whose calls are treated as `assume`d.
    pub stops: FxHashSet<Pc>,
    pub pace: Pace,
    /// Steps of work: one for each rule applied, and more for each node copied or compared.
    pub spent: u64,
    pub cancelled: bool,
    on_progress: OnProgress<'a>,
    next_report: u64,
}

impl<'a> Evaluator<'a> {
    /// `spent` is the work that has been done before.
    pub fn new(
        program: &'a Program,
        code: &'a Code,
        spent: u64,
        on_progress: OnProgress<'a>,
    ) -> Self {
        Evaluator {
            program,
            code,
            facts: Facts::new(code),
            forwarders: FxHashSet::default(),
            stops: FxHashSet::default(),
            pace: Pace::Lazy,
            spent,
            cancelled: false,
            on_progress,
            next_report: spent,
        }
    }

    /// Whether work must stop, because `deadline` steps are spent or the user has cancelled.
    pub fn is_past(&mut self, deadline: u64) -> bool {
        if self.spent >= self.next_report && !self.cancelled {
            self.next_report = self.spent + STEPS_BETWEEN_REPORTS;
            self.cancelled = !(self.on_progress)(self.spent);
        }
        self.cancelled || self.spent >= deadline
    }

    pub fn without_stops<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let stops = std::mem::take(&mut self.stops);
        let result = work(self);
        self.stops = stops;
        result
    }

    /// As [`Net::step`], with what is known or supposed of the process that it may call.
    fn step(&self, net: &mut Net, process: NodeId) -> bool {
        let code = self.code;
        let is_plain = self.forwarders.is_empty() && self.stops.is_empty();
        match net.pc(process).filter(|_| !is_plain).and_then(|pc| code.op(pc).callee()) {
            Some(callee) if self.forwarders.contains(&callee) => {
                net.step(process, code);
                net.forward(process, 1);
                true
            }
            Some(callee) if self.stops.contains(&callee) => false,
            _ => net.step(process, code),
        }
    }

    /// Takes the steps that the far side of `end` needs before it acts on that channel.
    fn demand(&mut self, net: &mut Net, end: End, deadline: u64) -> Outcome {
        // Each goal is an end whose far side must act before the goal below it can be met.
        let mut goals = vec![end];
        let mut watch = Watch::new(self.spent, net);
        while let Some(&goal) = goals.last() {
            self.spent += 1;
            if self.spent >= deadline.min(watch.next).min(self.next_report) {
                if self.is_past(deadline) || net.size() > MAX_NODES {
                    return Outcome::Unfinished;
                }
                if self.spent >= watch.next && watch.finds_loop(self, net, &goals) {
                    return Outcome::Silent;
                }
            }
            let far = net.peer(goal);
            if far == NONE {
                return Outcome::Silent;
            }
            let (node, depth) = (net.owner(far), goals.len());
            let is_met = match net.node(node) {
                Node::Port { port, .. } => return Outcome::Blocked(*port),
                Node::Message { on, .. } if *on == far => true,
                // This channel is travelling in a message, which must be received first.
                Node::Message { on, .. } => {
                    goals.push(*on);
                    watch.followed_message = true;
                    false
                }
                _ => match net.awaited(node, self.code) {
                    Some(awaited) if net.message_at(awaited).is_none() => {
                        goals.extend((awaited != far).then_some(awaited));
                        awaited == far
                    }
                    _ if !self.step(net, node) => return Outcome::Assumed(node),
                    awaited => awaited == Some(far),
                },
            };
            if is_met {
                goals.pop();
                watch.note_met(goals.len());
            } else if goals.len() > depth && watch.finds_descent(self, net, &goals) {
                return Outcome::Silent;
            }
        }
        Outcome::Ready
    }
}
