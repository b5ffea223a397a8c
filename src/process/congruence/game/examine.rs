//! Puts a claim in normal form, and asks both sides what they do next.

use super::Game;
use crate::process::congruence::frontier::Claim;
use crate::process::congruence::lemmas;
use crate::process::congruence::pair::{Next, Pair, PairKey, SIDES};
use crate::process::congruence::relation::Reason;
use crate::process::demand::Evaluator;
use crate::process::demand::code::NONE;
use crate::process::types::Type;

/// A pair of more nodes than this is compared with others only once as much other work is done.
const SMALL: usize = 128;

/// Why a claim was not reduced.
pub enum Halt {
    Differs { port: u32, speaker: usize },
    Obstacle,
    Unfinished,
}

impl Game {
    /// What each side does next on the focus; nothing if the claim is settled without asking.
    pub(super) fn examine(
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
        if !claim.pair.settle(evaluator, &mut claim.focus, self.with_inputs, deadline) {
            return Err(Halt::Unfinished);
        }
        self.catch_up(evaluator, claim, deadline)?;
        let before = evaluator.spent;
        (claim.pair, claim.focus) =
            (claim.pair.narrowed(evaluator, claim.focus, self.with_inputs), 0);
        let mut key = (claim.pair.key(evaluator), claim.is_hurried);
        // Only a message makes a difference shorter, which the argument for transitivity needs.
        if claim.follows_message && self.substitute(evaluator, claim, &key) {
            key.0 = claim.pair.key(evaluator);
        }
        let (key, is_hurried) = key;
        claim.rent = if claim.pair.size() > SMALL { 2 * (evaluator.spent - before) } else { 0 };
        // On an ignored port the sides may be at different places, and be answered differently.
        let is_aligned = !claim.pair.ports.iter().any(|port| port.is_ignored);
        let (is_trivial, fresh) =
            (is_aligned && key.sides[0] == key.sides[1], self.seen.len() as u32);
        let reason = if key.sides[0].is_silent() { Reason::Silent } else { Reason::Same };
        let bytes = key.bytes();
        let number = *self.seen.entry((key, is_hurried)).or_insert(fresh);
        self.key_bytes += if number == fresh { bytes } else { 0 };
        self.relation.arrive(evaluator.program, claim.origin, number, &claim.pair);
        claim.number = Some(number);
        if claim.pair.size() > self.largest.0 {
            self.largest = (claim.pair.size(), claim.depth);
        }
        if is_trivial {
            self.relation.explain(number, reason);
        }
        let is_new = number == fresh && !is_trivial;
        if let Some(partners) = self.partners.as_mut().filter(|_| is_new) {
            partners.add(evaluator, &mut claim.pair, number);
        }
        Ok(is_new)
    }

    /// By transitivity, replaces the leader of an open claim by its partner in an earlier one.
    fn substitute(
        &mut self,
        evaluator: &mut Evaluator,
        claim: &mut Claim,
        key: &(PairKey, bool),
    ) -> bool {
        let (Some(partners), sides) = (&self.partners, &key.0.sides) else { return false };
        if sides[0] == sides[1] || sides[partners.leader].is_silent() || self.seen.contains_key(key)
        {
            return false;
        }
        let Some(earlier) = partners.substitute(evaluator, &mut claim.pair) else { return false };
        self.relation.substitute(claim.origin, partners.leader, earlier);
        claim.pair = claim.pair.narrowed(evaluator, 0, true);
        true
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
                if self.would_pile_up(evaluator, &claim.pair, 1 - leader, port) {
                    claim.pair.ports[port as usize].is_ignored = true;
                    self.relation.ignores_outputs = true;
                }
                if claim.pair.port(port).is_ignored {
                    claim.pair.drop_output(leader, port);
                    continue;
                }
                if claim.pair.port(port).ends[1 - leader] != NONE {
                    match evaluator.without_stops(|evaluator| {
                        claim.pair.next(evaluator, 1 - leader, port, deadline)
                    }) {
                        Next::Speaks(other) if other == label => {}
                        Next::Unfinished => return Err(Halt::Unfinished),
                        Next::Assumed(_) | Next::Unknown => return Err(Halt::Obstacle),
                        _ => return Err(Halt::Differs { port, speaker: leader }),
                    }
                }
                self.take_output(evaluator, &mut claim.pair, port, label);
            }
        }
        Ok(())
    }

    /// Whether a side that is behind on `port` is far ahead elsewhere, as it will stay if the two
    /// send at different rates. Transitivity needs both sides at one place on every port.
    fn would_pile_up(
        &self,
        evaluator: &mut Evaluator,
        pair: &Pair,
        side: usize,
        port: u32,
    ) -> bool {
        let is_behind = pair.port(port).ends[side] != NONE && pair.output(side, port).is_none();
        is_behind && self.partners.is_none() && evaluator.has_overlong_queue(&pair.nets[side])
    }

    pub(super) fn take_output(
        &mut self,
        evaluator: &mut Evaluator,
        pair: &mut Pair,
        port: u32,
        label: u32,
    ) -> Option<u32> {
        evaluator.spent += 8;
        let payload = pair.pass(evaluator.program, port, label, &mut self.positions);
        if let Some(payload) =
            payload.filter(|_| self.with_inputs && pair.port(port).outside_provides)
        {
            self.may_have_burdens = true;
            if let Some(burdens) = &mut self.burdens {
                burdens.note(evaluator, pair, port, payload);
            }
        }
        payload
    }
}

/// Fails unless both sides send the same message, or neither sends one.
fn compare(next: [Next; 2], port: u32) -> Result<(), Halt> {
    match next {
        [Next::Speaks(left), Next::Speaks(right)] if left == right => Ok(()),
        [Next::Unknown, _] | [_, Next::Unknown] => Err(Halt::Obstacle),
        [Next::Speaks(_), Next::Assumed(_)] | [Next::Assumed(_), Next::Speaks(_)] => {
            Err(Halt::Obstacle)
        }
        [Next::Speaks(_), _] => Err(Halt::Differs { port, speaker: 0 }),
        [_, Next::Speaks(_)] => Err(Halt::Differs { port, speaker: 1 }),
        _ => Ok(()),
    }
}
