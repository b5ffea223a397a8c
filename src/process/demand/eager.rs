//! Steps that no demand asks for. Without them, a loop that leaves a little work undone each time
//! round never comes back to a configuration, though a fair run of it would.

use rustc_hash::FxHashMap;

use super::{End, Evaluator, Net, Node, NodeId, Outcome, Reach, Slice};
use crate::process::code::{NONE, Op};

const STEPS_IN_A_TURN: usize = 16;
const MOST_SWEEPS: usize = 32;
const LEAST_STEPS: usize = 256;
/// A larger configuration is taken to be spawning without end.
const MOST_NODES: usize = 100_000;

/// How far processes run beyond what is demanded of them.
#[derive(Clone, Copy)]
pub enum Pace {
    /// Just far enough to receive what is queued. That copes with endless spawning.
    Lazy,
    /// As far as they can, with queues of up to `slack` messages.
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
        let Pace::Eager { slack } = self.pace else { return true };
        let mut round = |evaluator: &mut Self, net: &mut Net, _| !evaluator.run_briefly(net, slack);
        self.repeat(slice, deadline, &mut round) != Ending::Unfinished
    }

    /// As [`Evaluator::demand`]. At an eager pace, the loop that proves silence may include steps
    /// that are not needed, as long as it has one that is.
    pub fn ask(&mut self, net: &mut Net, end: End, deadline: u64) -> Outcome {
        let Pace::Eager { slack } = self.pace else { return self.demand(net, end, deadline) };
        let outcome = self.demand(net, end, self.spent + LEAST_STEPS as u64);
        if outcome != Outcome::Unfinished {
            return outcome;
        }
        // A loop that never waits for a port goes on without the ports, and what it sends there
        // does not pile up.
        let mut trial = self.slice(net, end, &mut |_| None);
        let ending = self.repeat(&mut trial, deadline, &mut |evaluator, net, end| {
            // Enough to find a step that is needed, however far away, and to take it.
            let one_step = evaluator.spent + 2 * net.size() as u64 + 8;
            let goes_on = evaluator.demand(net, end, one_step) == Outcome::Unfinished;
            evaluator.run_briefly(net, slack);
            goes_on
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
        round: &mut dyn FnMut(&mut Self, &mut Net, End) -> bool,
    ) -> Ending {
        let (mut rounds, mut earlier) = (0u64, None);
        loop {
            let end = slice.end();
            if !round(self, &mut slice.net, end) {
                return Ending::Stops;
            }
            *slice = self.slice(&slice.net, end, &mut Some);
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

    /// Gives every process a few turns, but lets no queue grow past `slack` messages. Says whether
    /// they have all come to rest. After the first turn, a cut waits until nothing else can step,
    /// so that no loop spawns work faster than it is done.
    fn run_briefly(&mut self, net: &mut Net, slack: usize) -> bool {
        (0..net.size() as NodeId).for_each(|node| net.discard_if_lost(node));
        let (mut left, mut may_cut) = (LEAST_STEPS + STEPS_IN_A_TURN * net.size(), true);
        for sweep in 0..MOST_SWEEPS {
            let (before, size) = (left, net.size() as NodeId);
            // Back and forth, so that a message runs the length of a chain whichever way it lies.
            for node in (0..size).map(|at| if sweep % 2 == 0 { size - 1 - at } else { at }) {
                let turn = 0..STEPS_IN_A_TURN.min(left);
                left -= turn.take_while(|_| self.try_step(net, node, slack, may_cut)).count();
            }
            self.spent += u64::from(1 + size / 2) + (before - left) as u64;
            if left == 0 || left == before && may_cut {
                return left > 0;
            }
            may_cut = left == before;
        }
        false
    }

    fn try_step(&self, net: &mut Net, node: NodeId, slack: usize, may_cut: bool) -> bool {
        let (code, Node::Process { pc, slots }) = (&self.program.code, net.node(node)) else {
            return false;
        };
        let may_step = match (code.op(*pc), net.awaited(node, code)) {
            (_, Some(end)) if net.peer(end) == NONE => {
                net.abandon(node);
                return true;
            }
            (_, Some(end)) => net.message_at(end).is_some(),
            (Op::Send { on, .. } | Op::SendChannel { on, .. }, _) => {
                let end = slots.get(on as usize).copied().unwrap_or(NONE);
                sent_before(net, end).nth(slack - 1).is_none()
            }
            (op, _) => may_cut || !matches!(op, Op::Cut { .. }),
        };
        may_step && self.step(net, node)
    }

    /// At an eager pace, a port that holds up one of many processes that wait at the same code.
    pub(super) fn pile(&mut self, net: &mut Net) -> Option<u32> {
        let Pace::Eager { slack } = self.pace else { return None };
        let mut waiting: FxHashMap<u32, usize> = FxHashMap::default();
        self.spent += net.size() as u64;
        let deadline = self.little_work(net);
        let piled = (0..net.size() as NodeId).find_map(|node| {
            let end = net.awaited(node, &self.program.code)?;
            let alike = waiting.entry(self.class(net.pc(node)?)).or_default();
            *alike += 1;
            (*alike >= slack).then_some(end)
        })?;
        match self.demand(net, piled, deadline) {
            Outcome::Blocked(port) => Some(port),
            _ => None,
        }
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
