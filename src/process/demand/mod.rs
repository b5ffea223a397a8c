//! Evaluation on demand, for questions about all of a run: what comes next on this channel?
//!
//! Processes are deterministic and confluent, so any order of steps gives the messages of a fair
//! execution. Here only the steps that one channel needs are taken. The answer is a message, an
//! input that must come first, or a proof that no message ever comes.

mod facts;
mod net;
mod queues;
mod rules;
mod show;
mod slice;
mod watch;

use super::code::NONE;
use super::program::Program;
use crate::execution::OnProgress;
use facts::Facts;
pub use net::{End, Net, Node, NodeId};
pub use slice::{Key, Reach};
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
    /// It depends on this `assume`d process.
    Assumed(NodeId),
    /// The steps ran out. The configuration keeps the progress made.
    Unfinished,
}

pub struct Evaluator<'a> {
    pub program: &'a Program,
    facts: Facts,
    /// Steps of work: one for each rule applied, and more for each node copied or compared.
    pub spent: u64,
    pub cancelled: bool,
    on_progress: OnProgress<'a>,
    next_report: u64,
}

impl<'a> Evaluator<'a> {
    /// `spent` is the work that has been done before.
    pub fn new(program: &'a Program, spent: u64, on_progress: OnProgress<'a>) -> Self {
        Evaluator {
            program,
            facts: Facts::new(&program.code),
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

    /// Takes the steps that the far side of `end` needs before it acts on that channel.
    pub fn demand(&mut self, net: &mut Net, end: End, deadline: u64) -> Outcome {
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
            let node = net.owner(far);
            let is_met = match net.node(node) {
                Node::Port { port, .. } => return Outcome::Blocked(*port),
                Node::Message { on, .. } if *on == far => true,
                // This channel is travelling in a message, which must be received first.
                Node::Message { on, .. } => {
                    goals.push(*on);
                    watch.followed_message = true;
                    false
                }
                _ => match net.awaited(node, &self.program.code) {
                    Some(awaited) if net.message_at(awaited).is_none() => {
                        goals.extend((awaited != far).then_some(awaited));
                        awaited == far
                    }
                    _ if !net.step(node, &self.program.code) => return Outcome::Assumed(node),
                    awaited => awaited == Some(far),
                },
            };
            if is_met {
                goals.pop();
                watch.lowest = watch.lowest.min(goals.len());
            }
        }
        Outcome::Ready
    }
}
