//! Evaluation on demand, for questions about all of a run: what comes next on this channel?
//!
//! Processes are deterministic and confluent, so any order of steps gives the messages of a fair
//! execution. Here only the steps that one channel needs are taken. Nothing here is trusted: all
//! that is done to a configuration goes into a `journal`, for the kernel to check.
//!
//! | word | meaning | in |
//! |---|---|---|
//! | net | a configuration, as a forest of nodes joined by the *ends* of channels | `net`, `rules` |
//! | port | an end that the outside world holds | `net` |
//! | goal | an end whose far side must act before a demand is met | this file |
//! | slice | the part of a net that can affect one end | `slice`, `facts`, `key` |
//! | pace | how far processes run beyond what is demanded | `eager`, `queues` |
//! | backlog | a long queue, or many waiting processes from one cut | `queues` |

mod budget;
mod eager;
mod facts;
mod faults;
mod journal;
mod key;
mod net;
mod queues;
mod replace;
mod rules;
mod show;
mod silence;
mod slice;

use rustc_hash::FxHashSet;

use super::core::{DefinitionId, Slot};
use super::kernel::proof::{Place, PortId, ScriptId, Theorem, Work};
use super::kernel::{self, Accepted, Refusal};
use super::program::Program;
pub use budget::{Budget, Deadline, MAX_BYTES};
pub use eager::Pace;
use facts::Facts;
pub use faults::Fault;
pub use journal::{Journal, Scripts};
pub use key::{Key, PortOrder};
pub use net::{End, Far, Kind, Net, NodeId, ON, PAYLOAD, REST};
pub use replace::Bindings;
use silence::{Demand, LoopFinder};
pub use slice::Border;

/// The most nodes in one configuration.
const MAX_NODES: usize = 1_000_000;

#[derive(Clone, Copy, PartialEq)]
pub enum Outcome {
    /// A message has arrived; or, where the demand is to send, the receiver is ready.
    Ready,
    /// Nothing happens until the outside world acts on this port.
    Blocked(PortId),
    /// Nothing ever happens. The end is dead from now on.
    Silent,
    /// It depends on a part that has been left out.
    Unknown,
    /// It depends on this `assume`d process, or on this call of one of the `stops`.
    Assumed(NodeId),
    /// The steps ran out. The configuration keeps the progress made.
    Unfinished,
}

/// What keeps a goal from being met.
#[derive(Clone, Copy, PartialEq)]
enum Wait {
    Nothing,
    Goal(End),
    Step(NodeId),
    Port(PortId),
    Loose(Far),
}

pub struct Evaluator<'a> {
    pub program: &'a Program,
    pub budget: &'a Budget<'a>,
    pub scripts: Scripts,
    facts: Facts,
    /// What has been proved so far, for later proofs to use.
    pub lemmas: Vec<Theorem>,
    /// Those of the lemmas that say that a process is a forwarder.
    forwarders: FxHashSet<DefinitionId>,
    /// Processes whose calls are treated as `assume`d.
    pub stops: FxHashSet<DefinitionId>,
    pub pace: Pace,
}

impl<'a> Evaluator<'a> {
    pub fn new(program: &'a Program, budget: &'a Budget<'a>) -> Self {
        Evaluator {
            program,
            budget,
            scripts: Scripts::default(),
            facts: Facts::new(&program.core, &FxHashSet::default()),
            lemmas: Vec::new(),
            forwarders: FxHashSet::default(),
            stops: FxHashSet::default(),
            pace: Pace::Lazy,
        }
    }

    /// Puts a theorem, after the lemmas, before the kernel.
    pub fn submit(&self, theorem: Theorem) -> Result<Accepted, Refusal> {
        let proof = self.scripts.proof([&self.lemmas[..], &[theorem]].concat());
        kernel::check(self.program, proof, &mut |work| self.budget.draw(work))
    }

    /// From now on a call of each of these steps to a forwarder, which is other code than it was.
    pub fn add_forwarders(&mut self, processes: impl IntoIterator<Item = DefinitionId>) {
        let known = self.forwarders.len();
        self.forwarders.extend(processes);
        if self.forwarders.len() > known {
            self.budget.spend(self.program.core.terms().len());
            self.facts = Facts::new(&self.program.core, &self.forwarders);
        }
    }

    pub fn without_stops<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let stops = std::mem::take(&mut self.stops);
        let result = work(self);
        self.stops = stops;
        result
    }

    /// Steps a process that is not waiting, unless it stops here.
    #[inline]
    fn step(&self, net: &mut Net, process: NodeId) -> Option<()> {
        let core = &self.program.core;
        let is_plain = self.forwarders.is_empty() && self.stops.is_empty();
        match net.term(process).filter(|_| !is_plain).and_then(|term| core.term(term).callee()) {
            Some(callee) if self.forwarders.contains(&callee) => {
                net.step(process, core)?;
                net.forward(process, Slot::at(1))
            }
            Some(callee) if self.stops.contains(&callee) => None,
            _ => net.step(process, core),
        }
    }

    /// Steps a process that no demand asks for. Says whether it could step.
    pub fn step_aside(&self, net: &mut Net, process: NodeId) -> bool {
        let Some((name, _)) = net.process(process) else { return false };
        let has_stepped = self.step(net, process).is_some();
        match net.log.last_mut() {
            _ if !has_stepped => {}
            Some(Work::Step(last, steps)) if *last == name => *steps += 1,
            _ => net.log.push(Work::Step(name, 1)),
        }
        has_stepped
    }

    /// Takes the one step that a port waits for, even if that is a call of one of the `stops`.
    pub fn unfold_call(&mut self, net: &mut Net, port: PortId) {
        let Some(end) = net.port(port) else { return };
        let (_, steps, _) =
            self.without_stops(|this| this.pursue(net, end, Deadline::OVERDRAFT, Some(1)));
        log_run(net, Place::Port(port), steps);
    }

    #[inline(always)]
    fn wait(&self, net: &Net, goal: End) -> Wait {
        let Some(far) = net.peer(goal) else { return Wait::Loose(net.joint(goal).far) };
        let node = net.joint(far).owner;
        let next = match net.node(node).kind {
            Kind::Port(port) => return Wait::Port(port),
            // Unless the message is for the goal, the channel travels in it or goes on after it.
            Kind::Message(_) => net.held(node, net::ON),
            _ => net.awaited(node, &self.program.core).filter(|&end| net.arrived(end).is_none()),
        };
        next.map_or(
            Wait::Step(node),
            |next| if next == far { Wait::Nothing } else { Wait::Goal(next) },
        )
    }

    /// The goal that `end` waits for, `links` along the chain or at its end.
    fn follow(&self, net: &Net, mut end: End, mut links: usize) -> (End, Wait) {
        loop {
            self.budget.spend(1);
            match self.wait(net, end) {
                Wait::Goal(next) if links > 0 => (end, links) = (next, links - 1),
                wait => return (end, wait),
            }
        }
    }

    /// Takes the steps that the far side of `end` needs before it acts on that channel.
    fn demand(&mut self, net: &mut Net, end: End, deadline: Deadline) -> Outcome {
        let Some(place) = net.place(end) else { return Outcome::Unknown };
        let (outcome, steps, proof) = self.pursue(net, end, deadline, None);
        match outcome == Outcome::Silent && net.peer(end).is_some() {
            true => self.silence(net, end, Work::Silence(place, steps, proof)),
            false => log_run(net, place, steps),
        }
        outcome
    }

    fn silence(&self, net: &mut Net, end: End, work: Work) {
        let (joint, types) = (net.joint(end), self.program.types());
        let is_their_turn =
            !types.is_opaque(joint.ty) && types.is_sent_from(joint.ty, !joint.provides);
        let left_behind =
            if is_their_turn || net.offers(end).is_some() { Far::Dead } else { Far::Unknown };
        net.sever(end, Far::Dead, left_behind);
        net.log.push(work);
    }

    /// Also gives the steps taken, and the proof of a silence that is a loop. With `most` steps,
    /// it looks for no loop.
    fn pursue(
        &mut self,
        net: &mut Net,
        end: End,
        deadline: Deadline,
        most: Option<u64>,
    ) -> (Outcome, u64, Option<ScriptId>) {
        let (mut goals, mut steps) = (vec![end], 0);
        let mut finder = LoopFinder::new(most.map_or(self.budget.spent(), |_| u64::MAX), net);
        while let Some(&goal) = goals.last() {
            self.budget.spend(1);
            if self.budget.is_past(deadline) || net.size() > MAX_NODES || most == Some(steps) {
                return (Outcome::Unfinished, steps, None);
            }
            let mut proof = None;
            match self.wait(net, goal) {
                Wait::Port(port) => return (Outcome::Blocked(port), steps, None),
                Wait::Loose(Far::Dead) => return (Outcome::Silent, steps, None),
                Wait::Loose(_) => return (Outcome::Unknown, steps, None),
                _ if self.budget.spent() >= finder.next => {
                    proof = finder.recurrence(self, Demand { net, goals: &goals, steps });
                }
                Wait::Nothing => {
                    goals.pop();
                    finder.note_met(goals.len());
                }
                Wait::Goal(next) => {
                    goals.push(next);
                    finder.followed_message |= net.offers(next).is_some();
                    proof = finder.descent(self, Demand { net, goals: &goals, steps });
                }
                Wait::Step(process) => {
                    let is_met = net.awaited(process, &self.program.core) == net.peer(goal);
                    if self.step(net, process).is_none() {
                        return (Outcome::Assumed(process), steps, None);
                    }
                    steps += 1;
                    if is_met {
                        goals.pop();
                        finder.note_met(goals.len());
                    }
                }
            }
            if proof.is_some() {
                return (Outcome::Silent, steps, proof);
            }
        }
        (Outcome::Ready, steps, None)
    }
}

fn log_run(net: &mut Net, place: Place, steps: u64) {
    match (net.log.last_mut(), place) {
        _ if steps == 0 => {}
        (Some(Work::Run(last, before)), Place::Port(_)) if *last == place => *before += steps,
        _ => net.log.push(Work::Run(place, steps)),
    }
}
