//! The search for a relation, or for inputs after which two processes differ.
//!
//! A claim says that two configurations agree on one channel, its focus, whatever input comes.
//! It is reduced to further claims by matching the next output there, or by cases on the next
//! input that either side needs. When no new claim arises, those made are the relation.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::frontier::{Claim, Frontier};
use super::pair::{Next, Pair, PairKey, Position, PositionRef, SIDES};
use super::relation::{Move, Origin, Reason, Relation};
use super::{burden, lemmas, share};
use crate::process::code::{NONE, Pc};
use crate::process::demand::Evaluator;
use crate::process::types::Type;

/// A pair of more nodes than this is compared with others only once as much other work is done.
const SMALL: usize = 128;
const CLAIM_COST: u64 = 40;

/// The most memory that a search takes, by a rough count.
const MAX_BYTES: usize = 512 << 20;
const BYTES_PER_NODE: usize = 96;

#[derive(Clone, Copy)]
pub struct Input {
    pub position: PositionRef,
    pub label: u32,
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

/// Why a claim was not reduced.
enum Halt {
    Differs { port: u32, speaker: usize },
    Obstacle,
    Unfinished,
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
    /// The pairs of processes that are proved alike together, by induction on calls.
    pub hypotheses: Vec<[Pc; 2]>,
    pub relation: Relation,
    pub depth: u32,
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
            hypotheses: Vec::new(),
            relation: Relation::default(),
            depth: 0,
        }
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
            if history + self.key_bytes + self.frontier.size() * BYTES_PER_NODE > MAX_BYTES {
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
                    self.frontier.retry(claim);
                    None
                }
            };
            self.frontier.charge(was_fresh, evaluator.spent - before);
            if let Some(finding) = finding {
                return finding;
            }
        }
        Finding::Exhausted
    }

    /// What each side does next on the focus; nothing if the claim is settled without asking.
    fn examine(
        &mut self,
        evaluator: &mut Evaluator,
        claim: &mut Claim,
        deadline: u64,
    ) -> Result<Option<[Next; 2]>, Halt> {
        let focus = *claim.pair.port(claim.focus);
        if focus.ty == Type::ERROR {
            return Err(Halt::Obstacle);
        }
        let can_speak = evaluator.speakers(focus.ty, focus.outside_provides).process;
        if !can_speak || !self.with_inputs && focus.is_input(evaluator.program) {
            return Ok(None);
        }
        if claim.number.is_none() && claim.rent == 0 && !self.is_new(evaluator, claim, deadline)? {
            return Ok(None);
        }
        loop {
            let next = lemmas::next_or_calls(
                evaluator,
                &mut claim.pair,
                claim.focus,
                &self.hypotheses,
                deadline,
            );
            if next.contains(&Next::Unfinished) {
                return Err(Halt::Unfinished);
            }
            if !next.iter().any(|next| matches!(next, Next::Ahead(_))) {
                return compare(next, claim.focus).map(|()| Some(next));
            }
            self.catch_up(evaluator, claim, deadline)?;
        }
    }

    /// Puts a claim in normal form, and says whether it is new and not trivially true.
    fn is_new(
        &mut self,
        evaluator: &mut Evaluator,
        claim: &mut Claim,
        deadline: u64,
    ) -> Result<bool, Halt> {
        let idle = |claim: &Claim, side| claim.pair.output(side, claim.focus).is_none();
        for side in SIDES {
            if claim.is_fresh() && idle(claim, side) {
                evaluator.drain_queues(&mut claim.pair.nets[side]);
            }
        }
        self.catch_up(evaluator, claim, deadline)?;
        let before = evaluator.spent;
        (claim.pair, claim.focus) =
            (claim.pair.narrowed(evaluator, claim.focus, self.with_inputs), 0);
        let key = claim.pair.key(evaluator);
        claim.rent = if claim.pair.size() > SMALL { 2 * (evaluator.spent - before) } else { 0 };
        let (is_trivial, fresh) = (key.sides[0] == key.sides[1], self.seen.len() as u32);
        let reason = if key.sides[0].is_silent() { Reason::Silent } else { Reason::Same };
        let bytes = key.bytes();
        let number = *self.seen.entry((key, claim.is_hurried)).or_insert(fresh);
        self.key_bytes += if number == fresh { bytes } else { 0 };
        self.relation.arrive(evaluator.program, claim.origin, number, &claim.pair);
        claim.number = Some(number);
        if is_trivial {
            self.relation.explain(number, reason);
        }
        Ok(number == fresh && !is_trivial)
    }

    /// Takes the outputs that wait on other ports, and has the side that is behind send them too.
    fn catch_up(
        &mut self,
        evaluator: &mut Evaluator,
        claim: &mut Claim,
        deadline: u64,
    ) -> Result<(), Halt> {
        for leader in SIDES {
            let mut port = 0;
            while (port as usize) < claim.pair.ports.len() {
                evaluator.spent += 1;
                let Some(label) = claim.pair.output(leader, port).filter(|_| port != claim.focus)
                else {
                    port += 1;
                    continue;
                };
                if claim.pair.port(port).ends[1 - leader] != NONE {
                    match evaluator.without_stops(|evaluator| {
                        claim.pair.next(evaluator, 1 - leader, port, deadline)
                    }) {
                        Next::Speaks(other) if other == label => {}
                        Next::Unfinished => return Err(Halt::Unfinished),
                        Next::Assumed(_) => return Err(Halt::Obstacle),
                        _ => return Err(Halt::Differs { port, speaker: leader }),
                    }
                }
                self.take_output(evaluator, &mut claim.pair, port, label);
            }
        }
        Ok(())
    }

    fn take_output(
        &mut self,
        evaluator: &mut Evaluator,
        pair: &mut Pair,
        port: u32,
        label: u32,
    ) -> Option<u32> {
        evaluator.spent += 8;
        let payload = pair.pass(evaluator.program, port, label, &mut self.positions);
        if let Some(payload) = payload.filter(|_| self.with_inputs) {
            burden::note(evaluator, pair, port, payload);
        }
        payload
    }

    /// Replaces a claim with those that imply it.
    fn reduce(
        &mut self,
        evaluator: &mut Evaluator,
        mut claim: Claim,
        next: [Next; 2],
    ) -> Option<Finding> {
        let wanted =
            |side: usize| if let Next::Wants(port) = next[side] { Some(port) } else { None };
        // Feeding the side that holds more keeps the queues short.
        let fuller = usize::from(claim.pair.nets[1].size() > claim.pair.nets[0].size());
        let may_detour = !std::mem::take(&mut claim.is_hurried) && next.contains(&Next::Listens);
        let needed = wanted(fuller).or(wanted(1 - fuller));
        let detour = if needed.is_none() && may_detour { claim.pair.jam(evaluator) } else { None };
        if let [Next::Speaks(label), _] = next {
            let (focus, ty) = (claim.focus, claim.pair.port(claim.focus).ty);
            self.explain(&claim, Reason::Output);
            let payload = self.take_output(evaluator, &mut claim.pair, focus, label);
            self.follow_focus(evaluator, claim, Move::Output(ty, label), payload);
        } else if let Some(port) = needed.or(detour.filter(|&port| port != claim.focus)) {
            self.explain(&claim, Reason::Cases(port));
            self.split(evaluator, &claim, port);
            let both_stop =
                next.iter().all(|&next| next == Next::Never || next == Next::Wants(port));
            claim.pair.silence(port);
            let origin = self.origin(evaluator, &claim, Move::Silence(port));
            if !both_stop {
                self.frontier.add(Claim { origin, is_hurried: needed.is_none(), ..claim });
            }
        } else if next.iter().any(|next| matches!(next, Next::Assumed(_))) {
            let Some(ports) = self.share(evaluator, &mut claim.pair, next) else {
                return Some(Finding::Obstacle);
            };
            self.explain(&claim, Reason::Assumed);
            for focus in ports.chain([claim.focus]) {
                let (pair, origin) = (
                    claim.pair.copy(evaluator),
                    self.origin(evaluator, &claim, Move::Shared(focus == claim.focus)),
                );
                self.frontier.add(Claim { pair, focus, origin, rent: 0, ..claim });
            }
        } else if next.contains(&Next::Listens) {
            self.explain(&claim, Reason::Input);
            self.split(evaluator, &claim, claim.focus);
        } else {
            self.explain(&claim, Reason::Silent);
        }
        None
    }

    /// Counts what both sides wait for as part of the context, and gives its ports.
    fn share(
        &mut self,
        evaluator: &mut Evaluator,
        pair: &mut Pair,
        next: [Next; 2],
    ) -> Option<Range<u32>> {
        let program = evaluator.program;
        let [Some(left), Some(right)] = pair.calls(program, next) else {
            return share::assumed(evaluator, pair, next);
        };
        let entries = [left.1, right.1];
        evaluator.spent += self.hypotheses.len() as u64;
        if evaluator.class(left.1) != evaluator.class(right.1)
            && !self.hypotheses.contains(&entries)
        {
            self.hypotheses.push(entries);
            let bodies = Pair::start(
                evaluator,
                entries.map(|pc| &program.definitions[program.owner(pc)]),
                &mut self.positions,
            );
            for port in 0..bodies.ports.len() as u32 {
                self.frontier.add(Claim::root(bodies.narrowed(evaluator, port, true)));
            }
        }
        Some(share::calls(evaluator, pair, [left, right]))
    }

    /// A claim for each message that the outside world can send on a port.
    fn split(&mut self, evaluator: &mut Evaluator, claim: &Claim, port: u32) {
        let before = *claim.pair.port(port);
        for label in before.inputs(evaluator.program) {
            self.inputs.push(Input { position: before.position, label, earlier: claim.input });
            let mut next = Claim {
                pair: claim.pair.copy(evaluator),
                input: Some(self.inputs.len() as u32 - 1),
                rent: 0,
                ..*claim
            };
            let payload = next.pair.pass(evaluator.program, port, label, &mut self.positions);
            let step = Move::Input(port, before.ty, label);
            if port == claim.focus {
                self.follow_focus(evaluator, next, step, payload);
            } else {
                let origin = self.origin(evaluator, claim, step);
                self.frontier.add(Claim { origin, depth: claim.depth + 1, ..next });
            }
        }
    }

    /// After a message on the focus: a claim for the channel in it, and one for its continuation.
    fn follow_focus(
        &mut self,
        evaluator: &mut Evaluator,
        mut claim: Claim,
        step: Move,
        payload: Option<u32>,
    ) {
        claim.depth += 1;
        if let Some(payload) = payload {
            let origin = self.origin(evaluator, &claim, Move::Payload(Box::new(step.clone())));
            let pair = claim.pair.narrowed(evaluator, payload, self.with_inputs);
            self.frontier.add(Claim { pair, focus: 0, origin, rent: 0, ..claim });
        }
        let origin = self.origin(evaluator, &claim, step);
        if claim.pair.port(claim.focus).ends != [NONE; 2] {
            self.frontier.add(Claim { origin, ..claim });
        }
    }

    fn explain(&mut self, claim: &Claim, reason: Reason) {
        if let Some(number) = claim.number {
            self.relation.explain(number, reason);
        }
    }

    /// A claim that was not numbered passes its own origin on.
    fn origin(&mut self, evaluator: &Evaluator, claim: &Claim, step: Move) -> Origin {
        claim
            .number
            .map_or(claim.origin, |number| self.relation.depart(evaluator.program, number, &step))
    }
}

/// Fails unless both sides send the same message, or neither sends one.
fn compare(next: [Next; 2], port: u32) -> Result<(), Halt> {
    match next {
        [Next::Speaks(left), Next::Speaks(right)] if left == right => Ok(()),
        [Next::Speaks(_), Next::Assumed(_)] | [Next::Assumed(_), Next::Speaks(_)] => {
            Err(Halt::Obstacle)
        }
        [Next::Speaks(_), _] => Err(Halt::Differs { port, speaker: 0 }),
        [_, Next::Speaks(_)] => Err(Halt::Differs { port, speaker: 1 }),
        _ => Ok(()),
    }
}
