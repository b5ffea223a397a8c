//! The search for a relation, or for inputs after which two processes differ.
//!
//! A claim says that two configurations agree on one channel, its focus, whatever input comes.
//! It is reduced to further claims by matching the next output there, or by cases on the next
//! input that either side needs. When no new claim arises, those made are the relation.

mod examine;
mod reduce;

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::burden::Burdens;
use super::frontier::{Claim, Frontier};
use super::pair::{BYTES_PER_NODE, Pair, PairKey, Position, PositionRef};
use super::relation::Relation;
use super::transitivity::Partners;
use crate::process::demand::Evaluator;
use crate::process::demand::code::Pc;
use examine::Halt;

const CLAIM_COST: u64 = 40;
const SWELLING: usize = 256;

/// The most memory that a search takes, by a rough count.
const MAX_BYTES: usize = 512 << 20;

#[derive(Clone, Copy)]
pub struct Input {
    pub position: PositionRef,
    pub label: u32,
    /// The provider of the channel that this sends takes all that the sender holds.
    pub is_gift: bool,
    earlier: Option<u32>,
}

/// After some inputs, `speaker` sends a message at `position` that the other side does not.
pub struct Difference {
    pub position: PositionRef,
    pub speaker: usize,
    /// The other side sends another message. Otherwise it sends none.
    pub both_speak: bool,
    input: Option<u32>,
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

pub struct Game {
    with_inputs: bool,
    pub positions: Vec<Position>,
    inputs: Vec<Input>,
    seen: FxHashMap<(PairKey, bool), u32>,
    key_bytes: usize,
    /// The pair at the start, and its ports on which no claim has been made yet.
    start: (Pair, Range<u32>),
    frontier: Frontier,
    /// Nothing while every input is taken to be one that a context can send.
    burdens: Option<Burdens>,
    /// A provider of the context has been sent a channel.
    may_have_burdens: bool,
    /// The pairs of processes that are proved alike together, by induction on calls.
    pub hypotheses: Vec<[Pc; 2]>,
    /// For a relation up to transitivity. It goes with neither hypotheses nor burdens.
    pub partners: Option<Partners>,
    pub relation: Relation,
    pub depth: u32,
    /// The size of the largest pair, and the depth at which it came.
    largest: (usize, u32),
    /// A pair has grown far past that while it was being evaluated.
    has_swollen: bool,
}

impl Game {
    /// Claims that the pair agrees on every port. Without inputs, the outside world is silent.
    pub fn new(pair: Pair, positions: Vec<Position>, with_inputs: bool) -> Game {
        let ports = 0..pair.ports.len() as u32;
        Game {
            with_inputs,
            positions,
            inputs: Vec::new(),
            seen: FxHashMap::default(),
            key_bytes: 0,
            start: (pair, ports),
            frontier: Frontier::default(),
            burdens: None,
            may_have_burdens: false,
            hypotheses: Vec::new(),
            partners: None,
            relation: Relation::default(),
            depth: 0,
            largest: (0, 0),
            has_swollen: false,
        }
    }

    /// The same game from the start, without the inputs that burdens rule out. Nothing if that
    /// would be this one again. Few pairs need it, and the others are spared its cost.
    pub fn heeding_burdens(&self, budget: u64) -> Option<Game> {
        let pair = (self.may_have_burdens && self.burdens.is_none() && self.partners.is_none())
            .then_some(&self.start.0)?;
        let roots = self.positions.iter().take(pair.ports.len()).copied().collect();
        Some(Game {
            burdens: Some(Burdens::new(budget)),
            hypotheses: self.hypotheses.first().into_iter().copied().collect(),
            ..Game::new(pair.clone(), roots, self.with_inputs)
        })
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

    /// The inputs that lead to a difference, in order.
    pub fn inputs_to(&self, difference: &Difference) -> Vec<Input> {
        let input = |index: Option<u32>| index.map(|index| self.inputs[index as usize]);
        let mut inputs: Vec<Input> =
            std::iter::successors(input(difference.input), |last| input(last.earlier)).collect();
        inputs.reverse();
        inputs
    }

    /// Goes on until it finds something. It can be resumed after any finding.
    pub fn search(&mut self, evaluator: &mut Evaluator, deadline: u64) -> Finding {
        while !self.frontier.is_empty() || !self.start.1.is_empty() {
            if evaluator.is_past(deadline) {
                return Finding::OutOfSteps;
            }
            let history = size_of_val(&self.positions[..]) + size_of_val(&self.inputs[..]);
            let keys = self.key_bytes
                + self.burdens.as_ref().map_or(0, |burdens| burdens.bytes)
                + self.partners.as_ref().map_or(0, |partners| partners.bytes);
            if history + keys + self.frontier.size() * BYTES_PER_NODE > MAX_BYTES {
                return Finding::OutOfMemory;
            }
            let root = self
                .start
                .1
                .next()
                .map(|port| self.start.0.narrowed(evaluator, port, self.with_inputs));
            let Some(mut claim) = root.map(Claim::root).or_else(|| self.frontier.pop()) else {
                break;
            };
            let was_fresh = claim.is_fresh();
            let before = evaluator.spent;
            evaluator.spent += CLAIM_COST;
            self.depth = self.depth.max(claim.depth);
            let deadline = deadline.min(before.saturating_add(claim.fuel));
            let finding = match self.examine(evaluator, &mut claim, deadline) {
                Ok(None) => None,
                Ok(Some(next)) => {
                    claim.rent = claim.rent.saturating_sub(evaluator.spent - before);
                    self.reduce(evaluator, claim, next)
                }
                Err(Halt::Obstacle) => Some(Finding::Obstacle),
                Err(Halt::Differs { port, speaker }) => {
                    let position = claim.pair.port(port).position;
                    let both_speak = claim.pair.output(1 - speaker, port).is_some();
                    Some(Finding::Difference(Difference {
                        position,
                        speaker,
                        both_speak,
                        input: claim.input,
                    }))
                }
                Err(Halt::Unfinished) => {
                    self.has_swollen |= claim.pair.size() > self.largest.0 + SWELLING;
                    self.frontier.retry(claim);
                    None
                }
            };
            self.frontier.charge(was_fresh, evaluator.spent - before);
            if let Some(finding) = finding {
                return finding;
            }
        }
        // Past their limit, types allow no messages, so cases may have been missed.
        if evaluator.program.types().is_exhausted() {
            Finding::OutOfMemory
        } else {
            Finding::Exhausted
        }
    }
}
