//! The search for a relation, or for inputs after which two processes differ.
//!
//! A claim says that two configurations agree on one channel, its focus, whatever input comes.
//! It is reduced to further claims by matching the next output there, or by cases on the next
//! input that either side needs. When no new claim arises, those made are the relation.

mod examine;
mod reduce;

use rustc_hash::FxHashMap;

use super::burden::Burdens;
use super::frontier::{Claim, Frontier, InputId};
use super::induction::Hypotheses;
use super::pair::{Pair, PairKey};
use super::port::{Position, PositionId};
use super::relation::{ClaimId, Relation};
use super::share::Watched;
use super::transitivity::Partners;
use crate::process::demand::{Deadline, Evaluator, Journal};
use crate::process::kernel::proof::{Move, PortId, ScriptId, Side};
use crate::process::types::Label;
use examine::Halt;

const CLAIM_COST: u64 = 40;
const SWELLING: usize = 256;

#[derive(Clone, Copy)]
pub struct Input {
    pub position: Option<PositionId>,
    pub label: Label,
    /// The provider of the channel that this sends takes all that the sender holds.
    pub is_gift: bool,
    earlier: Option<InputId>,
}

/// After some inputs, `speaker` sends a message at `position` that the other side does not.
pub struct Difference {
    pub position: Option<PositionId>,
    pub port: PortId,
    pub speaker: Side,
    /// What each side sends there.
    pub labels: [Option<Label>; 2],
    /// It ends with the two sides as they are then.
    pub script: ScriptId,
    input: Option<InputId>,
}

pub enum Finding {
    /// No claim is left.
    Exhausted,
    Difference(Difference),
    /// A claim can be neither proved nor refuted by this method.
    Obstacle,
    OutOfSteps,
    OutOfMemory,
}

/// How a game is played. With burdens, it leaves out the inputs that no context can send.
pub enum Mode {
    /// The outside world sends nothing.
    Silent,
    Direct(Option<Burdens>),
    Induction(Hypotheses, Option<Burdens>),
    Transitive(Partners),
}

/// The pair with which a game starts, and the ports that it is about, in order.
#[derive(Clone)]
pub struct Opening {
    pub pair: Pair,
    pub watched: Vec<Watched>,
}

pub struct Game {
    pub mode: Mode,
    opening: Opening,
    /// The script of the whole game.
    pub script: ScriptId,
    /// The opening's ports on which no claim has been made yet, last first.
    unclaimed: Vec<(PortId, Journal)>,
    pub positions: Vec<Position>,
    inputs: Vec<Input>,
    /// With whether the claim came by a detour.
    seen: FxHashMap<(PairKey, bool), (ClaimId, ScriptId)>,
    key_bytes: usize,
    frontier: Frontier,
    /// A provider of the context has been sent a channel.
    may_have_burdens: bool,
    pub relation: Relation,
    pub depth: u32,
    /// The size of the largest pair, and the depth at which it came.
    largest: (usize, u32),
    /// A pair has grown far past that while it was being evaluated.
    has_swollen: bool,
}

impl Opening {
    pub fn of(pair: Pair) -> Opening {
        Opening { watched: pair.ports.iter().map(|port| Watched::Outer(port.id)).collect(), pair }
    }
}

impl Mode {
    fn burdens(&mut self) -> Option<&mut Burdens> {
        match self {
            Mode::Direct(burdens) | Mode::Induction(_, burdens) => burdens.as_mut(),
            Mode::Silent | Mode::Transitive(_) => None,
        }
    }

    fn is_silent(&self) -> bool {
        matches!(self, Mode::Silent)
    }

    fn bytes(&self) -> usize {
        match self {
            Mode::Direct(burdens) | Mode::Induction(_, burdens) => {
                burdens.as_ref().map_or(0, |b| b.bytes)
            }
            Mode::Transitive(partners) => partners.bytes,
            Mode::Silent => 0,
        }
    }
}

impl Game {
    pub fn new(evaluator: &mut Evaluator, mut opening: Opening, mut mode: Mode) -> Game {
        let mut pair = opening.pair.fork(evaluator);
        pair.journal.moves.clone_from(&opening.pair.journal.moves);
        if mode.burdens().is_none() {
            pair.widen();
        }
        let (script, mut unclaimed) = (pair.journal.script, Vec::new());
        for (&watched, mut journal) in
            opening.watched.iter().zip(pair.each(evaluator, opening.watched.len()))
        {
            match watched {
                Watched::Inner { is_same: true, .. } => {
                    evaluator.scripts.end(&mut journal, Some(Move::Same))
                }
                Watched::Outer(port) | Watched::Inner { port, .. } => {
                    unclaimed.push((port, journal))
                }
            }
        }
        unclaimed.reverse();
        let roots = pair.ports.iter().filter(|port| port.position.is_some());
        Game {
            positions: roots.map(|port| Position::Root(port.id)).collect(),
            mode,
            opening,
            script,
            unclaimed,
            inputs: Vec::new(),
            seen: FxHashMap::default(),
            key_bytes: 0,
            frontier: Frontier::default(),
            may_have_burdens: false,
            relation: Relation::default(),
            depth: 0,
            largest: (0, 0),
            has_swollen: false,
        }
    }

    /// The same game from the start, without the inputs that burdens rule out. Nothing if that
    /// would be this one again. Few pairs need it, and the others are spared its cost.
    pub fn heeding_burdens(&self, evaluator: &mut Evaluator) -> Option<Game> {
        let burdens = self.may_have_burdens.then(Burdens::default)?;
        let mode = match &self.mode {
            Mode::Direct(None) => Mode::Direct(Some(burdens)),
            Mode::Induction(hypotheses, None) => {
                Mode::Induction(hypotheses[..1].to_vec(), Some(burdens))
            }
            _ => return None,
        };
        Some(Game::new(evaluator, self.opening.clone(), mode))
    }

    /// Whether its configurations were still growing when it stopped.
    pub fn is_growing(&self) -> bool {
        self.has_swollen || self.largest.1 > self.depth / 2
    }

    pub fn pairs(&self) -> u32 {
        self.seen.len() as u32
    }

    /// How many sequences of inputs have been tried, the empty one included.
    pub fn contexts(&self) -> u32 {
        self.inputs.len() as u32 + 1
    }

    pub fn bytes(&self) -> usize {
        let history = self.positions.capacity() * size_of::<Position>()
            + self.inputs.capacity() * size_of::<Input>();
        history + self.key_bytes + self.mode.bytes() + self.frontier.bytes()
    }

    /// The inputs that lead to a difference, in order.
    pub fn inputs_to(&self, difference: &Difference) -> Vec<Input> {
        let input = |id: Option<InputId>| id.map(|id| self.inputs[id]);
        let mut inputs: Vec<Input> =
            std::iter::successors(input(difference.input), |last| input(last.earlier)).collect();
        inputs.reverse();
        inputs
    }

    /// Goes on until it finds something, in `room` bytes. It can be resumed after any finding.
    pub fn search(
        &mut self,
        evaluator: &mut Evaluator,
        deadline: Deadline,
        room: usize,
    ) -> Finding {
        while !self.frontier.is_empty() || !self.unclaimed.is_empty() {
            if evaluator.budget.is_past(deadline) {
                return Finding::OutOfSteps;
            }
            if self.bytes() + evaluator.scripts.bytes() > room {
                return Finding::OutOfMemory;
            }
            let Some(claim) = self.next_root(evaluator).or_else(|| self.frontier.pop()) else {
                break;
            };
            let (was_fresh, before) = (claim.is_fresh(), evaluator.budget.spent());
            let finding = self.play(evaluator, claim, deadline);
            self.frontier.charge(was_fresh, evaluator.budget.spent() - before);
            match finding {
                _ if evaluator.budget.is_past(Deadline::OVERDRAFT) => return Finding::OutOfSteps,
                Some(finding) => return finding,
                None => {}
            }
        }
        // Past their limit, types allow no messages, so cases may have been missed.
        if evaluator.program.types().is_exhausted() {
            Finding::OutOfMemory
        } else {
            Finding::Exhausted
        }
    }

    fn next_root(&mut self, evaluator: &mut Evaluator) -> Option<Claim> {
        let root = self.unclaimed.pop()?;
        let mut pair = self.opening.pair.part(evaluator, root, &Side::BOTH, self.mode.is_silent());
        if self.mode.burdens().is_none() {
            pair.inputs = super::pair::Inputs::Any;
        }
        Some(Claim::root(pair))
    }

    fn play(
        &mut self,
        evaluator: &mut Evaluator,
        mut claim: Claim,
        deadline: Deadline,
    ) -> Option<Finding> {
        let (before, deadline) =
            (evaluator.budget.spent(), deadline.min(evaluator.budget.after(claim.fuel)));
        evaluator.budget.spend(CLAIM_COST);
        self.depth = self.depth.max(claim.depth);
        match self.examine(evaluator, &mut claim, deadline) {
            Ok(None) => None,
            Ok(Some(next)) => {
                let work = evaluator.budget.spent() - before;
                claim.work_before_comparing = claim.work_before_comparing.saturating_sub(work);
                self.reduce(evaluator, claim, next)
            }
            Err(Halt::Obstacle) => Some(Finding::Obstacle),
            Err(Halt::Differs { port, speaker }) => {
                let Claim { mut pair, input, .. } = claim;
                pair.end(evaluator, None);
                let (position, script) = (pair.port(port).position, pair.journal.script);
                let labels = Side::BOTH.map(|side| pair.output(side, port));
                Some(Finding::Difference(Difference {
                    position,
                    port,
                    speaker,
                    labels,
                    script,
                    input,
                }))
            }
            Err(Halt::Unfinished) => {
                self.has_swollen |= claim.pair.size() > self.largest.0 + SWELLING;
                self.frontier.retry(claim);
                None
            }
        }
    }

    /// Gives the ports of a message that has just passed their positions.
    fn advance(&mut self, pair: &mut Pair, port: PortId, label: Label, payload: Option<PortId>) {
        let Some(parent) = pair.port(port).position else { return };
        for (port, is_payload) in payload.zip(Some(true)).into_iter().chain([(port, false)]) {
            pair.port_mut(port).position = Some(PositionId::at(self.positions.len()));
            self.positions.push(Position::Below { parent, label, is_payload });
        }
    }
}
