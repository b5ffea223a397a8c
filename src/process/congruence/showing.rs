//! Runs the ordinary machine as far as a difference, and shows what is observed there.

use rustc_hash::FxHashSet;

use super::pair::{Position, PositionRef};
use crate::execution::{Agenda, Engine, Policy, Run, Status};
use crate::process::demand::Evaluator;
use crate::process::machine::Machine;
use crate::process::observation::{Kind, Observer, Tree};

/// Each run takes at least this many steps, so that a short one finishes.
const FEWEST_STEPS: u64 = 1000;
/// The processes and channels past which a fair run may be drowning.
const SWOLLEN: usize = 1 << 20;
const STEERING_COST: u64 = 8;
/// How many messages are shown past the depth of the difference.
const EXTRA_DEPTH: u32 = 12;
/// A larger tree is folded.
const TREE_SIZE: usize = 300;

pub struct WitnessRun {
    pub machine: Machine,
    pub steps: u64,
    /// It took only the steps that the difference needs, not the fair scheduler's.
    pub is_steered: bool,
    pub trees: Vec<Tree>,
    /// The node that differs, in the tree of the witness's channel.
    pub difference: u32,
}

/// Where a difference lies: a root, and at each message whether it is in the channel sent.
pub struct Path {
    pub root: u32,
    payloads: Vec<bool>,
}

/// The end of `path`, and the message there if the process `speaks`, within `allowance` steps.
#[derive(Clone, Copy)]
pub struct Goal<'a> {
    pub path: &'a Path,
    pub speaks: bool,
    pub allowance: u64,
}

impl Path {
    pub fn to(mut position: PositionRef, positions: &[Position]) -> Path {
        let mut payloads = Vec::new();
        loop {
            match positions[position as usize] {
                Position::Root(root) => {
                    payloads.reverse();
                    return Path { root, payloads };
                }
                Position::Below { parent, is_payload, .. } => {
                    payloads.push(is_payload);
                    position = parent;
                }
            }
        }
    }

    /// The log's entry at the end of the path, and each before it that sends a channel on it.
    fn entries(&self, machine: &Machine) -> Option<(u32, FxHashSet<u32>)> {
        let (mut index, mut turns) = (self.root, FxHashSet::default());
        for &is_payload in &self.payloads {
            let entry = machine.log().entry(index);
            entry.label()?;
            turns.extend(is_payload.then_some(index));
            index = if is_payload { entry.payload } else { entry.rest };
        }
        turns.insert(index);
        Some((index, turns))
    }

    pub fn depth(&self) -> u32 {
        self.payloads.len() as u32 + EXTRA_DEPTH
    }
}

impl Goal<'_> {
    /// The first entry of the log at which a message is still needed. The search for it starts
    /// at `from`, a depth and its entry, and leaves that at the answer.
    fn awaited(&self, machine: &Machine, from: &mut (usize, u32)) -> Option<u32> {
        loop {
            let ((depth, index), entry) = (*from, machine.log().entry(from.1));
            let is_sent = entry.label().is_some();
            match self.path.payloads.get(depth) {
                None => return (self.speaks && !is_sent).then_some(index),
                Some(_) if !is_sent => return Some(index),
                Some(&is_payload) => {
                    *from = (depth + 1, if is_payload { entry.payload } else { entry.rest })
                }
            }
        }
    }

    /// A fair run to the goal. One that swells is set aside while a steered run is tried.
    pub fn reach(
        &self,
        start: impl Fn(&mut Agenda) -> Machine,
        evaluator: &mut Evaluator,
    ) -> Option<WitnessRun> {
        let (mut agenda, mut place) = (Agenda::new(Policy::Fair), (0, self.path.root));
        let (mut run, mut may_steer) = (Run::new(start(&mut agenda), agenda, None, false), true);
        loop {
            let before = run.now();
            run.advance(FEWEST_STEPS.max(before / 4), None).ok()?;
            evaluator.spent += run.now() - before;
            if self.awaited(run.engine(), &mut place).is_none() {
                let is_over = matches!(run.status(), Status::Finished);
                return Some(self.show(run.engine(), run.now(), is_over));
            }
            let has_failed =
                run.now() > self.allowance || !run.can_advance() || evaluator.is_past(u64::MAX);
            if (has_failed || run.engine().extent() > SWOLLEN)
                && std::mem::take(&mut may_steer)
                && let Some(steered) = self.steer(&start, evaluator)
            {
                return Some(steered);
            }
            if has_failed {
                return None;
            }
        }
    }

    /// Takes only the steps that the goal needs, for where processes multiply so fast that a
    /// fair run never gets there. Any trace is the start of a fair execution.
    fn steer(
        &self,
        start: impl Fn(&mut Agenda) -> Machine,
        evaluator: &mut Evaluator,
    ) -> Option<WitnessRun> {
        let deadline = evaluator.spent.saturating_add(self.allowance);
        let mut machine = start(&mut Agenda::new(Policy::Fair));
        let (mut steps, mut place) = (0, (0, self.path.root));
        while let Some(entry) = self.awaited(&machine, &mut place) {
            evaluator.spent += STEERING_COST + machine.extent() as u64 / 2;
            let process = machine.step_towards(entry).filter(|_| !evaluator.is_past(deadline))?;
            // No scheduler will pay what this step leaves owed.
            let mut agenda = Agenda::new(Policy::Fair);
            steps += 1;
            agenda.pass(steps);
            machine.fire(process, &mut agenda).ok()?;
        }
        Some(WitnessRun { is_steered: true, ..self.show(&machine, steps, false) })
    }

    fn show(&self, machine: &Machine, steps: u64, is_over: bool) -> WitnessRun {
        let (Goal { path, speaks, .. }, observer) = (*self, Observer { machine, is_over });
        let (end, turns) = path.entries(machine).unwrap_or_default();
        let tree = |root| {
            let is_small = (machine.log().length() as usize) < TREE_SIZE;
            let mut tree = if is_small {
                observer.tree(root, path.depth())
            } else {
                observer.folded(root, path.depth(), TREE_SIZE, &turns)
            };
            for node in &mut tree.0 {
                // The places are those of the program with the witness appended.
                node.sender = None;
                if node.entry == Some(end) && node.kind == Kind::Pending && !speaks {
                    node.kind = Kind::Silent;
                }
            }
            tree
        };
        let trees: Vec<Tree> =
            (0..machine.definition().signature.0.len() as u32).map(tree).collect();
        let difference =
            trees[path.root as usize].0.iter().position(|node| node.entry == Some(end));
        WitnessRun {
            machine: machine.clone(),
            steps,
            is_steered: false,
            trees,
            difference: difference.map_or(u32::MAX, |at| at as u32),
        }
    }
}
