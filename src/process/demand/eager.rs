//! Steps that no demand asks for. Without them, a loop that leaves a little work undone each time
//! round never comes back to a configuration, though a fair run of it would.

use rustc_hash::FxHashMap;

use super::net::{ON, REST};
use super::silence::ROOT;
use super::{Border, Deadline, End, Evaluator, Kind, Net, NodeId, Outcome};
use crate::process::core::{Slot, Term, TermId};
use crate::process::kernel::proof::{Move, Place, PortId, Work};

const STEPS_IN_A_TURN: usize = 16;
const MOST_SWEEPS: usize = 32;
const BRIEF_DEMAND: u64 = 256;
const MOST_NODES: usize = 100_000;
/// Each step at this pace is written down, and a configuration gets no more of them than this.
const LONGEST_LOG: usize = 1 << 20;

/// How far processes run beyond what is demanded of them.
#[derive(Clone, Copy, PartialEq)]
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
    /// The work from this place in the log on has led back to where it started.
    Circles(usize),
    Unfinished,
}

impl Evaluator<'_> {
    /// At an eager pace, runs all processes behind a port until they rest or go round in a circle.
    /// Says whether that was done in time.
    pub fn settle(&mut self, net: &mut Net, root: PortId, deadline: Deadline) -> bool {
        match self.run_out(net, root, deadline) {
            Ending::Circles(_) => {}
            ending => return ending == Ending::Stops,
        }
        // A crowd that waits on the circle may wait for ever, and can then go.
        for (process, _) in self.crowds(net) {
            let awaited = net.awaited(process, &self.program.core);
            if awaited.is_some_and(|end| self.ask(net, end, deadline) == Outcome::Unfinished) {
                return false;
            }
        }
        self.run_out(net, root, deadline) != Ending::Unfinished
    }

    fn run_out(&mut self, net: &mut Net, root: PortId, deadline: Deadline) -> Ending {
        let Pace::Eager { slack } = self.pace else { return Ending::Stops };
        self.repeat(net, root, deadline, &mut |this, net| !this.run_briefly(net, slack))
    }

    /// Takes the steps that the far side of `end` needs before it acts on that channel. At an eager
    /// pace, the loop that proves silence may include steps that are not needed, as long as it has
    /// one that is.
    pub fn ask(&mut self, net: &mut Net, end: End, deadline: Deadline) -> Outcome {
        if self.pace == Pace::Lazy {
            return self.demand(net, end, deadline);
        }
        let outcome = self.demand(net, end, self.budget.after(BRIEF_DEMAND));
        let (Outcome::Unfinished, Some(place)) = (outcome, net.place(end)) else { return outcome };
        // A loop that never waits for a port goes on without the ports, and what it sends there
        // does not pile up.
        let mut trial = self.slice(net, (ROOT, end), false, Border::Unknown);
        let ending = self.repeat(&mut trial, ROOT, deadline, &mut |this, trial| {
            this.run_out(trial, ROOT, deadline);
            // Enough to find a step that is needed, however far away, and to take it.
            let one_step = this.budget.after(2 * trial.size() as u64 + 8);
            trial
                .port(ROOT)
                .is_some_and(|end| this.demand(trial, end, one_step) == Outcome::Unfinished)
        });
        let is_needed = |work: &Work| matches!(work, Work::Run(Place::Port(_), _));
        match ending {
            Ending::Circles(start) if trial.log[start..].iter().any(is_needed) => {
                let round = trial.log.drain(start..).map(Move::Left).collect();
                let script = self.write_loop(trial.log.into_iter().map(Move::Left), round);
                self.silence(net, end, Work::Silence(place, 0, Some(script)));
                Outcome::Silent
            }
            Ending::Stops | Ending::Circles(_) => self.demand(net, end, deadline),
            Ending::Unfinished => Outcome::Unfinished,
        }
    }

    /// Repeats `round` for as long as it says to, dropping what has no bearing each time.
    fn repeat(
        &mut self,
        net: &mut Net,
        root: PortId,
        deadline: Deadline,
        round: &mut dyn FnMut(&mut Self, &mut Net) -> bool,
    ) -> Ending {
        let (mut rounds, mut earlier) = (0u64, None);
        while round(self, net) {
            self.narrow(net, root, Border::ALL_PORTS);
            if self.budget.is_past(deadline)
                || net.size() > MOST_NODES
                || net.log.len() > LONGEST_LOG
            {
                return Ending::Unfinished;
            }
            let key = self.own_key(net, root);
            if let Some((_, start)) = earlier.take_if(|(before, _)| *before == key) {
                return Ending::Circles(start);
            }
            rounds += 1;
            if rounds.is_power_of_two() {
                // The last work is a trim, which the next may replace.
                earlier = Some((key, net.log.len().saturating_sub(1)));
            }
        }
        Ending::Stops
    }

    /// Gives every process a few turns, within the slack. Says whether they have all come to rest.
    fn run_briefly(&mut self, net: &mut Net, slack: usize) -> bool {
        let mut spawned = FxHashMap::default();
        for sweep in 0..MOST_SWEEPS {
            let (size, mut steps) = (net.size(), 0);
            spawned.clear();
            for node in net.node_ids() {
                if let Kind::Process { origin, .. } = net.node(node).kind {
                    *spawned.entry(origin).or_default() += 1;
                }
            }
            // Back and forth, so that a message runs the length of a chain whichever way it lies.
            for node in
                (0..size).map(|at| NodeId::at(if sweep % 2 == 0 { size - 1 - at } else { at }))
            {
                let turn = 0..STEPS_IN_A_TURN;
                steps += turn.take_while(|_| self.try_step(net, node, slack, &mut spawned)).count();
            }
            self.budget.spend(1 + size + steps);
            if steps == 0 || self.budget.is_past(Deadline::OVERDRAFT) {
                return steps == 0;
            }
        }
        false
    }

    fn try_step(
        &self,
        net: &mut Net,
        node: NodeId,
        slack: usize,
        spawned: &mut FxHashMap<TermId, usize>,
    ) -> bool {
        let (core, Some(term)) = (&self.program.core, net.term(node)) else { return false };
        let held = |slot: Slot| net.held(node, slot.index());
        let has_queued = |slot, length| {
            held(slot).is_some_and(|end| sent_before(net, end).nth(length).is_some())
        };
        let may_step = match (core.term(term), net.awaited(node, core)) {
            (_, Some(end)) if net.peer(end).is_none() => {
                net.abandon(node, net.joint(end).far);
                return true;
            }
            (_, Some(end)) => net.arrived(end).is_some(),
            (Term::Send { on, .. } | Term::SendChannel { on, .. }, _) => !has_queued(on, slack - 1),
            // It would join two queues.
            (Term::Forward { used }, _) => {
                ![(used, Slot::PROVIDED), (Slot::PROVIDED, used)].into_iter().any(|(from, to)| {
                    held(from).and_then(|end| net.arrived(end)).is_some() && has_queued(to, 0)
                })
            }
            (Term::Cut { left, .. }, _) => {
                let count = spawned.entry(left).or_default();
                *count += 1;
                *count <= slack
            }
            _ => true,
        };
        may_step && self.step_aside(net, node)
    }

    /// At an eager pace, whether demands have made some queue several times longer than the slack.
    pub fn has_overlong_queue(&self, net: &Net) -> bool {
        let Pace::Eager { slack } = self.pace else { return false };
        self.budget.spend(net.size());
        net.node_ids().map(|node| net.node(node)).any(|node| {
            matches!(node.kind, Kind::Message(_))
                && node.ends[REST].is_some_and(|rest| net.queue(rest).nth(4 * slack).is_some())
        })
    }

    /// At an eager pace, each process that waits, where several from one cut do, and how many do.
    pub(super) fn crowds(&self, net: &Net) -> Vec<(NodeId, usize)> {
        let Pace::Eager { slack } = self.pace else { return Vec::new() };
        let waiting = |node| match net.node(node).kind {
            Kind::Process { origin, .. } => {
                net.awaited(node, &self.program.core).and(Some((origin, node)))
            }
            _ => None,
        };
        let mut waiting: Vec<(TermId, NodeId)> = net.node_ids().filter_map(waiting).collect();
        let mut alike: FxHashMap<TermId, usize> = FxHashMap::default();
        waiting.iter().for_each(|&(origin, _)| *alike.entry(origin).or_default() += 1);
        waiting.retain(|(origin, _)| alike[origin] >= slack / 2);
        self.budget.spend(net.size());
        waiting.into_iter().map(|(origin, node)| (node, alike[&origin])).collect()
    }
}

/// The messages that were sent from `end` and are still queued, the latest first.
fn sent_before(net: &Net, end: End) -> impl Iterator<Item = End> {
    let ahead = |&end: &End| {
        let node = net.across(end).filter(|node| matches!(node.kind, Kind::Message(_)))?;
        node.ends[ON].filter(|_| node.ends[REST] == net.peer(end))
    };
    std::iter::successors(ahead(&end), ahead)
}
