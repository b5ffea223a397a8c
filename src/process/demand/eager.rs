//! Steps that no demand asks for. Without them, a loop that leaves a little work undone each time
//! round never comes back to a configuration, though a fair run of it would.

use rustc_hash::FxHashMap;

use super::{End, Evaluator, Net, Node, NodeId, Outcome, Reach, Slice};
use crate::process::demand::code::{NONE, Op, Pc, Slot};

const STEPS_IN_A_TURN: usize = 16;
const MOST_SWEEPS: usize = 32;
const BRIEF_DEMAND: u64 = 256;
const MOST_NODES: usize = 100_000;

/// How far processes run beyond what is demanded of them.
#[derive(Clone, Copy)]
pub enum Pace {
    /// Just far enough to receive what is queued. That copes with endless spawning.
    Lazy,
    /// As far as they can, with up to `slack` messages in a queue, and as many processes from each
    /// cut. That leaves finitely many configurations, so they come to rest or go round.
    Eager { slack: usize },
}

impl Pace {
    /// Short queues give fewer configurations, but some loops come round only with longer ones.
    pub const SHORT_QUEUES: Pace = Pace::Eager { slack: 4 };
    pub const LONG_QUEUES: Pace = Pace::Eager { slack: 64 };
}

#[derive(PartialEq)]
enum Ending {
    Stops,
    Circles,
    Unfinished,
}

impl Evaluator<'_> {
    /// At an eager pace, runs all processes until they rest or go round in a circle. Says whether
    /// that was done in time.
    pub fn settle(&mut self, slice: &mut Slice, deadline: u64) -> bool {
        let ending = self.run_out(slice, deadline);
        if ending != Ending::Circles {
            return ending == Ending::Stops;
        }
        // A pile that waits on the circle may wait for ever, and can then go.
        for (end, _) in self.piles(&slice.net) {
            if slice.net.is_awaited(end, self.code) {
                match self.ask(&mut slice.net, end, deadline) {
                    Outcome::Silent => slice.net.sever(end),
                    Outcome::Unfinished => return false,
                    _ => {}
                }
            }
        }
        self.run_out(slice, deadline) != Ending::Unfinished
    }

    fn run_out(&mut self, slice: &mut Slice, deadline: u64) -> Ending {
        let Pace::Eager { slack } = self.pace else { return Ending::Stops };
        self.repeat(slice, deadline, &mut |evaluator, slice| {
            !evaluator.run_briefly(&mut slice.net, slack)
        })
    }

    /// As [`Evaluator::demand`]. At an eager pace, the loop that proves silence may include steps
    /// that are not needed, as long as it has one that is.
    pub fn ask(&mut self, net: &mut Net, end: End, deadline: u64) -> Outcome {
        if let Pace::Lazy = self.pace {
            return self.demand(net, end, deadline);
        }
        let outcome = self.demand(net, end, self.spent + BRIEF_DEMAND);
        if outcome != Outcome::Unfinished {
            return outcome;
        }
        // A loop that never waits for a port goes on without the ports, and what it sends there
        // does not pile up.
        let mut trial = self.slice(net, end, &mut |_| None);
        let ending = self.repeat(&mut trial, deadline, &mut |evaluator, trial| {
            evaluator.run_out(trial, deadline);
            // Enough to find a step that is needed, however far away, and to take it.
            let (end, one_step) = (trial.end(), evaluator.spent + 2 * trial.net.size() as u64 + 8);
            evaluator.demand(&mut trial.net, end, one_step) == Outcome::Unfinished
        });
        match ending {
            Ending::Stops => self.demand(net, end, deadline),
            Ending::Circles => Outcome::Silent,
            Ending::Unfinished => Outcome::Unfinished,
        }
    }

    /// Repeats `round` for as long as it says to, dropping what has no bearing each time.
    fn repeat(
        &mut self,
        slice: &mut Slice,
        deadline: u64,
        round: &mut dyn FnMut(&mut Self, &mut Slice) -> bool,
    ) -> Ending {
        let (mut rounds, mut earlier) = (0u64, None);
        loop {
            if !round(self, slice) {
                return Ending::Stops;
            }
            *slice = self.slice(&slice.net, slice.end(), &mut Some);
            if self.is_past(deadline) || slice.net.size() > MOST_NODES {
                return Ending::Unfinished;
            }
            let key = Some(self.key(&slice.net, slice.end(), Reach::All));
            if key == earlier {
                return Ending::Circles;
            }
            rounds += 1;
            if rounds.is_power_of_two() {
                earlier = key;
            }
        }
    }

    /// Gives every process a few turns, within the slack. Says whether they have all come to rest.
    fn run_briefly(&mut self, net: &mut Net, slack: usize) -> bool {
        (0..net.size() as NodeId).for_each(|node| net.discard_if_lost(node));
        let mut spawned = FxHashMap::default();
        for sweep in 0..MOST_SWEEPS {
            let (size, mut steps) = (net.size() as NodeId, 0);
            spawned.clear();
            for node in 0..size {
                if let Node::Process { origin, .. } = net.node(node) {
                    *spawned.entry(*origin).or_default() += 1;
                }
            }
            // Back and forth, so that a message runs the length of a chain whichever way it lies.
            for node in (0..size).map(|at| if sweep % 2 == 0 { size - 1 - at } else { at }) {
                let turn = 0..STEPS_IN_A_TURN;
                steps += turn.take_while(|_| self.try_step(net, node, slack, &mut spawned)).count();
            }
            self.spent += u64::from(1 + size) + steps as u64;
            if steps == 0 {
                return true;
            }
        }
        false
    }

    fn try_step(
        &self,
        net: &mut Net,
        node: NodeId,
        slack: usize,
        spawned: &mut FxHashMap<Pc, usize>,
    ) -> bool {
        let (code, Node::Process { pc, slots, .. }) = (self.code, net.node(node)) else {
            return false;
        };
        let end = |slot: Slot| slots.get(slot as usize).copied().unwrap_or(NONE);
        let may_step = match (code.op(*pc), net.awaited(node, code)) {
            (_, Some(end)) if net.peer(end) == NONE => {
                net.abandon(node);
                return true;
            }
            (_, Some(end)) => net.message_at(end).is_some(),
            (Op::Send { on, .. } | Op::SendChannel { on, .. }, _) => {
                sent_before(net, end(on)).nth(slack - 1).is_none()
            }
            // It would join two queues.
            (Op::Forward { from, to }, _) => {
                net.message_at(end(from)).is_none() || sent_before(net, end(to)).next().is_none()
            }
            (Op::Cut { left, .. }, _) => {
                let count = spawned.entry(left).or_default();
                *count += 1;
                *count <= slack
            }
            _ => true,
        };
        may_step && self.step(net, node)
    }

    /// At an eager pace, whether demands have made some queue several times longer than the slack.
    pub fn has_overlong_queue(&mut self, net: &Net) -> bool {
        let Pace::Eager { slack } = self.pace else { return false };
        self.spent += net.size() as u64;
        (0..net.size() as NodeId).any(|node| match *net.node(node) {
            Node::Message { rest, .. } => net.queue(rest).nth(4 * slack).is_some(),
            _ => false,
        })
    }

    /// At an eager pace, the end on which each process waits, where several from one cut do, and
    /// how many do.
    pub(super) fn piles(&mut self, net: &Net) -> Vec<(End, usize)> {
        let Pace::Eager { slack } = self.pace else { return Vec::new() };
        let waiting = |node| match *net.node(node) {
            Node::Process { origin, .. } => Some((origin, net.awaited(node, self.code)?)),
            _ => None,
        };
        let mut waiting: Vec<(Pc, End)> = (0..net.size() as NodeId).filter_map(waiting).collect();
        let mut alike: FxHashMap<Pc, usize> = FxHashMap::default();
        waiting.iter().for_each(|&(origin, _)| *alike.entry(origin).or_default() += 1);
        waiting.retain(|(origin, _)| alike[origin] >= slack / 2);
        self.spent += net.size() as u64;
        waiting.into_iter().map(|(origin, end)| (end, alike[&origin])).collect()
    }
}

/// The messages that were sent from `end` and are still queued, the latest first.
fn sent_before(net: &Net, end: End) -> impl Iterator<Item = End> {
    let ahead = |&end: &End| match *net.across(end)? {
        Node::Message { on, rest, .. } if rest == net.peer(end) => Some(on),
        _ => None,
    };
    std::iter::successors(ahead(&end), ahead)
}
