//! Runs the ordinary machine as far as a difference, and shows what is observed there.

use rustc_hash::FxHashSet;

use super::port::{Position, PositionId};
use crate::execution::{Action, Agenda, Choice, Engine, Policy, Run, Status};
use crate::process::demand::{Budget, MAX_BYTES};
use crate::process::machine::{EntryId, Machine};
use crate::process::observation::{Kind, Observer, Tree};
use crate::process::types::{Label, MessageOf};

/// Each run takes at least this many steps, so that a short one finishes.
const FEWEST_STEPS: u64 = 1000;
const MOST_STEPS_AT_ONCE: u64 = 1 << 16;
/// For a process, a channel or an observed message, with the room that a vector keeps to grow.
const BYTES_PER_ITEM: usize = 96;
/// The processes and channels past which a fair run may be drowning.
const SWOLLEN: usize = 1 << 20;
const STEERING_COST: u64 = 8;
/// A steered run may take millions of steps, and a host must be able to carry those it lists.
const MOST_CHOICES: u64 = 10_000;
/// How many messages are shown past the depth of the difference.
const EXTRA_DEPTH: u32 = 12;
/// A larger tree is folded.
const TREE_SIZE: usize = 300;

pub struct WitnessRun {
    pub machine: Machine,
    pub steps: u64,
    /// Of a run that took only the steps that the difference needs: the first of those steps.
    pub choices: Vec<Choice<MessageOf<String>>>,
    pub trees: Vec<Tree>,
    /// The node that differs, in the tree of the witness's channel.
    pub difference: u32,
}

/// Where a difference lies: a root, and each message with whether it is in the channel sent.
pub struct Path {
    pub root: EntryId,
    pub messages: Vec<(Label, bool)>,
}

/// The end of `path`, and the message there if the process `speaks`.
#[derive(Clone, Copy)]
pub struct Goal<'a> {
    pub path: &'a Path,
    pub speaks: bool,
    pub budget: &'a Budget<'a>,
}

/// How far along a path a run's log goes.
struct Place {
    depth: usize,
    entry: EntryId,
    /// Each entry so far that sends a channel on the path.
    turns: FxHashSet<EntryId>,
}

impl Path {
    pub fn to(mut position: PositionId, positions: &[Position]) -> Path {
        let mut messages = Vec::new();
        loop {
            match positions[position] {
                Position::Root(root) => {
                    messages.reverse();
                    return Path { root: EntryId::at(root.index()), messages };
                }
                Position::Below { parent, label, is_payload } => {
                    messages.push((label, is_payload));
                    position = parent;
                }
            }
        }
    }

    pub fn depth(&self) -> u32 {
        self.messages.len() as u32 + EXTRA_DEPTH
    }
}

impl Goal<'_> {
    fn first_place(&self) -> Place {
        Place { depth: 0, entry: self.path.root, turns: FxHashSet::default() }
    }

    /// Moves `place` past every message on the path so far, and says whether one is needed there.
    fn is_ahead(&self, machine: &Machine, place: &mut Place) -> bool {
        loop {
            let entry = machine.log().entry(place.entry);
            match (self.path.messages.get(place.depth), entry.label()) {
                (None, sent) => return self.speaks && sent.is_none(),
                (Some(_), None) => return true,
                (Some(&(_, is_payload)), Some(_)) => {
                    let below = if is_payload { entry.payload } else { entry.rest };
                    // A path that goes on past a close is never reached.
                    let Some(below) = below else { return true };
                    place.turns.extend(is_payload.then_some(place.entry));
                    (place.entry, place.depth) = (below, place.depth + 1);
                }
            }
        }
    }

    /// A fair run to the goal. One that swells is set aside while a steered run is tried.
    pub fn reach(&self, start: impl Fn(&mut Agenda) -> Machine) -> Option<WitnessRun> {
        let (mut agenda, mut place) = (Agenda::new(Policy::Fair), self.first_place());
        let (mut run, mut may_steer) = (Run::new(start(&mut agenda), agenda, None, false), true);
        loop {
            let before = run.now();
            run.advance((before / 4).clamp(FEWEST_STEPS, MOST_STEPS_AT_ONCE), None).ok()?;
            let may_go_on = self.budget.draw(run.now() - before);
            if !self.is_ahead(run.engine(), &mut place) {
                let is_over = matches!(run.status(), Status::Finished);
                return Some(self.show(run.engine(), place, run.now(), is_over));
            }
            let (extent, observed) = (run.engine().extent(), run.engine().log().length());
            let is_too_large = (extent + observed) * BYTES_PER_ITEM > MAX_BYTES / 2;
            if !may_go_on || is_too_large || run.now() > self.budget.total() || !run.can_advance() {
                drop(run);
                return may_steer.then(|| self.steer(&start))?;
            }
            if extent > SWOLLEN
                && std::mem::take(&mut may_steer)
                && let Some(steered) = self.steer(&start)
            {
                return Some(steered);
            }
        }
    }

    /// Takes only the steps that the goal needs, for where processes multiply so fast that a
    /// fair run never gets there. Any trace is the start of a fair execution.
    fn steer(&self, start: impl Fn(&mut Agenda) -> Machine) -> Option<WitnessRun> {
        let deadline = self.budget.after(self.budget.total());
        let mut agenda = Agenda::new(Policy::Fair);
        let (mut machine, mut place, mut choices) =
            (start(&mut agenda), self.first_place(), Vec::new());
        while self.is_ahead(&machine, &mut place) {
            self.budget.spend(STEERING_COST + machine.extent() as u64 / 2);
            let process =
                machine.step_towards(place.entry).filter(|_| !self.budget.is_past(deadline))?;
            let (step, ticket) = (agenda.now(), agenda.begin_out_of_turn(process)?);
            if step < MOST_CHOICES {
                choices.push(Choice { step, action: Action::Fire { ticket } });
            }
            machine.fire(process, &mut agenda).ok()?;
        }
        Some(WitnessRun { choices, ..self.show(&machine, place, agenda.now(), false) })
    }

    fn show(&self, machine: &Machine, place: Place, steps: u64, is_over: bool) -> WitnessRun {
        let (Goal { path, speaks, .. }, observer) = (*self, Observer { machine, is_over });
        let Place { entry: end, mut turns, .. } = place;
        turns.insert(end);
        let tree = |root| {
            let is_small = machine.log().length() < TREE_SIZE;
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
            EntryId::range(machine.definition().signature.0.len()).map(tree).collect();
        let difference = trees[path.root].0.iter().position(|node| node.entry == Some(end));
        WitnessRun {
            machine: machine.observed_only(),
            steps,
            choices: Vec::new(),
            trees,
            difference: difference.map_or(u32::MAX, |at| at as u32),
        }
    }
}
