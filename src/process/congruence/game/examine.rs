//! Puts a claim in normal form, and asks both sides what they do next.

use super::{Game, Mode};
use crate::process::congruence::frontier::{Arrival, Claim};
use crate::process::congruence::induction;
use crate::process::congruence::next::Next;
use crate::process::congruence::pair::{Pair, PairKey};
use crate::process::congruence::relation::{ClaimId, Reason};
use crate::process::demand::{Deadline, Evaluator, Fault};
use crate::process::kernel::proof::{Move, PortId, Side};
use crate::process::types::Label;

/// A pair of more nodes than this is compared with others only once as much other work is done.
const SMALL: usize = 128;

/// Why a claim was not reduced.
pub enum Halt {
    Differs { port: PortId, speaker: Side },
    Obstacle,
    Unfinished,
}

impl Game {
    /// What each side does next on the focus; nothing if the claim is settled without asking.
    pub(super) fn examine(
        &mut self,
        evaluator: &mut Evaluator,
        claim: &mut Claim,
        deadline: Deadline,
    ) -> Result<Option<[Next; 2]>, Halt> {
        let focus = *claim.pair.port(claim.pair.focus);
        if evaluator.is_speechless(focus.ty, !focus.outside_provides)
            || self.mode.is_silent() && focus.is_input(evaluator.program)
        {
            claim.pair.end(evaluator, Some(Move::Speechless));
            return Ok(None);
        }
        let is_due = claim.number.is_none() && claim.work_before_comparing == 0;
        if is_due && !self.is_new(evaluator, claim, deadline)? {
            return Ok(None);
        }
        loop {
            let next = self.ask(evaluator, &mut claim.pair, deadline);
            if next.contains(&Next::Unfinished) {
                return Err(Halt::Unfinished);
            }
            // A side that need not speak may stay ahead.
            if !claim.pair.speakers().any(|side| matches!(next[side], Next::Ahead(_))) {
                return compare(next, &claim.pair).map(|()| Some(next));
            }
            self.catch_up(evaluator, claim, deadline)?;
        }
    }

    fn ask(&self, evaluator: &mut Evaluator, pair: &mut Pair, deadline: Deadline) -> [Next; 2] {
        // Where only the left speaks, the right does not matter once that is silent.
        if !pair.speaks[Side::Right]
            && pair.next(evaluator, Side::Left, pair.focus, deadline) == Next::Never
        {
            return [Next::Never; 2];
        }
        match &self.mode {
            Mode::Induction(hypotheses, _) => {
                induction::next_or_calls(evaluator, pair, hypotheses, deadline)
            }
            _ => pair.next_on_focus(evaluator, deadline),
        }
    }

    /// Puts a claim in normal form, and says whether it is new and not trivially true.
    fn is_new(
        &mut self,
        evaluator: &mut Evaluator,
        claim: &mut Claim,
        deadline: Deadline,
    ) -> Result<bool, Halt> {
        let (focus, is_silent) = (claim.pair.focus, self.mode.is_silent());
        for side in Side::BOTH {
            if claim.is_fresh() && claim.pair.output(side, focus).is_none() {
                evaluator.drain_queues(&mut claim.pair.nets[side]);
            }
        }
        if !claim.pair.settle(evaluator, is_silent, deadline) {
            return Err(Halt::Unfinished);
        }
        self.catch_up(evaluator, claim, deadline)?;
        let before = evaluator.budget.spent();
        claim.pair.narrow(evaluator, is_silent);
        let mut key = (claim.pair.key(evaluator), claim.arrival == Arrival::Detour);
        // Only a message makes a difference shorter, which a cycle through transitivity needs.
        if claim.arrival == Arrival::Message && self.substitute(evaluator, claim, &key) {
            key.0 = claim.pair.key(evaluator);
        }
        let is_large = claim.pair.size() > SMALL;
        claim.work_before_comparing =
            if is_large { 2 * (evaluator.budget.spent() - before) } else { 0 };
        if claim.pair.size() > self.largest.0 {
            self.largest = (claim.pair.size(), claim.depth);
        }

        let (pair, known) = (&mut claim.pair, self.seen.get(&key).copied());
        let number = known.map_or(ClaimId::at(self.seen.len()), |(number, _)| number);
        self.relation.arrive(evaluator.program, claim.origin, number, pair);
        claim.number = Some(number);
        let is_same = key.0.is_same();
        match known {
            _ if is_same => {
                let is_silent = key.0.sides[0].is_silent();
                self.relation
                    .explain(number, if is_silent { Reason::Silent } else { Reason::Same });
                pair.end(evaluator, Some(Move::Same));
            }
            Some((_, script)) => pair.end(evaluator, Some(Move::Link(script, Side::Left))),
            None => {
                pair.claim(evaluator);
                if let Mode::Transitive(partners) = &mut self.mode {
                    partners.add(evaluator, pair, number);
                }
            }
        }
        if known.is_none() {
            self.key_bytes += key.0.bytes();
            self.seen.insert(key, (number, pair.journal.script));
        }
        Ok(known.is_none() && !is_same)
    }

    /// By transitivity, replaces the leader of an open claim by its partner in an earlier one.
    fn substitute(
        &mut self,
        evaluator: &mut Evaluator,
        claim: &mut Claim,
        key: &(PairKey, bool),
    ) -> bool {
        let Mode::Transitive(partners) = &self.mode else { return false };
        if key.0.is_same()
            || key.0.sides[partners.leader].is_silent()
            || self.seen.contains_key(key)
        {
            return false;
        }
        let Some(earlier) = partners.substitute(evaluator, &mut claim.pair) else { return false };
        self.relation.substitute(claim.origin, partners.leader, earlier);
        claim.pair.narrow(evaluator, false);
        true
    }

    /// Takes the outputs that wait on other ports, and has the side that is behind send them too.
    fn catch_up(
        &mut self,
        evaluator: &mut Evaluator,
        claim: &mut Claim,
        deadline: Deadline,
    ) -> Result<(), Halt> {
        let pair = &mut claim.pair;
        for leader in Side::BOTH
            .into_iter()
            .filter(|_| !matches!(self.mode, Mode::Silent))
            .collect::<Vec<_>>()
        {
            let mut at = 0;
            while let Some(port) = pair.ports.get(at).map(|port| port.id) {
                evaluator.budget.spend(1);
                match pair.output(leader, port).filter(|_| port != pair.focus) {
                    Some(label)
                        if self.follows(evaluator, pair, (leader, port, label), deadline)? =>
                    {
                        self.take_output(evaluator, pair, port, label);
                    }
                    _ => at += 1,
                }
            }
        }
        Ok(())
    }

    /// Whether the other side has sent what the leader has on a port, or has no bearing there.
    fn follows(
        &mut self,
        evaluator: &mut Evaluator,
        pair: &mut Pair,
        (leader, port, label): (Side, PortId, Label),
        deadline: Deadline,
    ) -> Result<bool, Halt> {
        let other = leader.other();
        if !pair.reaches(other, port) {
            return Ok(true);
        }
        // A side that is behind here and far ahead elsewhere stays so, if the two send at different
        // rates. The port is then left out, on the chance that neither side waits for an answer.
        let may_forget =
            !matches!(self.mode, Mode::Transitive(_)) && pair.output(other, port).is_none();
        let is_far_ahead = |side: Side| evaluator.has_overlong_queue(&pair.nets[side]);
        if may_forget && (is_far_ahead(other) || !pair.speaks[leader] && is_far_ahead(leader)) {
            pair.nets.iter_mut().for_each(|net| net.forget_port(port));
            self.relation.ignores_outputs = true;
            return Ok(false);
        }
        match evaluator.without_stops(|evaluator| pair.next(evaluator, other, port, deadline)) {
            Next::Speaks(same) if same == label => Ok(true),
            Next::Speaks(_) if !pair.speaks[leader] => Err(Halt::Differs { port, speaker: other }),
            Next::Unfinished => Err(Halt::Unfinished),
            next if !pair.speaks[leader] => Ok(next == Next::Never),
            Next::Assumed(_) | Next::Unknown => Err(Halt::Obstacle),
            _ => Err(Halt::Differs { port, speaker: leader }),
        }
    }

    pub(super) fn take_output(
        &mut self,
        evaluator: &mut Evaluator,
        pair: &mut Pair,
        port: PortId,
        label: Label,
    ) -> Option<PortId> {
        evaluator.budget.spend(8);
        let payload = pair.pass(evaluator.program, port, label);
        self.advance(pair, port, label, payload);
        let sent_down = payload.filter(|_| pair.port(port).outside_provides);
        self.may_have_burdens |= sent_down.is_some();
        let burden =
            sent_down.and_then(|sent| self.mode.burdens()?.note(evaluator, pair, port, sent));
        pair.write(burden.unwrap_or(Move::Output(port)));
        payload
    }
}

/// Fails if a side that speaks has a message, or a way to one, that the other lacks.
fn compare(next: [Next; 2], pair: &Pair) -> Result<(), Halt> {
    if let [Next::Speaks(_), Next::Speaks(_)] = next
        && Fault::OutputsAreNotCompared.is_planted()
    {
        return Ok(());
    }
    pair.speakers().try_for_each(|speaker| match (next[speaker], next[speaker.other()]) {
        (Next::Unknown, _) | (Next::Speaks(_), Next::Unknown | Next::Assumed(_)) => {
            Err(Halt::Obstacle)
        }
        (own, other) if own == other => Ok(()),
        (Next::Speaks(_), _) => Err(Halt::Differs { port: pair.focus, speaker }),
        (Next::Relays(_), _) => Err(Halt::Obstacle),
        _ => Ok(()),
    })
}
