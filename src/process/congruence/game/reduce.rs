//! The moves of the game: from a claim to those that imply it.

use std::ops::Range;

use super::{Finding, Game, Input};
use crate::process::congruence::burden::Burden;
use crate::process::congruence::frontier::Claim;
use crate::process::congruence::pair::{Next, Pair, SIDES};
use crate::process::congruence::relation::{Move, Origin, Reason};
use crate::process::congruence::share;
use crate::process::demand::Evaluator;
use crate::process::demand::code::NONE;
use crate::process::types::Message;

impl Game {
    pub(super) fn reduce(
        &mut self,
        evaluator: &mut Evaluator,
        mut claim: Claim,
        next: [Next; 2],
    ) -> Option<Finding> {
        let wanted =
            |side: usize| if let Next::Wants(port) = next[side] { Some(port) } else { None };
        // Feeding the side that holds more keeps the queues short.
        let fuller = usize::from(claim.pair.nets[1].size() > claim.pair.nets[0].size());
        let leader = self.partners.as_ref().map(|partners| partners.leader);
        let first = leader.unwrap_or(fuller);
        let needed = wanted(first).or(wanted(1 - first));
        let takes_input = needed.is_some() || next.contains(&Next::Listens);
        let may_detour = !std::mem::take(&mut claim.is_hurried) && takes_input;
        let fed = leader.map_or(&SIDES[..], |leader| &SIDES[leader..=leader]);
        let jam = if may_detour { claim.pair.jam(evaluator, fed) } else { None };
        claim.follows_message = false;
        let detour = jam.filter(|&port| !next.contains(&Next::Wants(port)));
        if let [Next::Speaks(label), _] = next {
            let (focus, ty) = (claim.focus, claim.pair.port(claim.focus).ty);
            self.explain(&claim, Reason::Output);
            let payload = self.take_output(evaluator, &mut claim.pair, focus, label);
            self.follow_focus(evaluator, claim, Move::Output(ty, label), payload);
        } else if let Some(port) = jam.or(needed).filter(|&port| port != claim.focus) {
            self.explain(&claim, Reason::Cases(port));
            self.split(evaluator, &claim, port);
            let both_stop =
                next.iter().all(|&next| next == Next::Never || next == Next::Wants(port));
            claim.pair.silence(port);
            let origin = self.origin(evaluator, &claim, Move::Silence(port));
            if !both_stop {
                self.frontier.add(Claim { origin, is_hurried: detour.is_some(), ..claim });
            }
        } else if jam.is_none() && next.iter().any(|next| matches!(next, Next::Assumed(_))) {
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
        } else if takes_input {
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
                entries.map(|pc| &program.definitions[program.owner_at(pc)]),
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
        let mut inputs = Vec::new();
        for label in before.inputs(evaluator.program) {
            inputs.push((label, false));
            let message = evaluator.program.types().message_at(before.ty, label);
            if message == Message::Channel && before.burden != Burden::Nothing {
                inputs.push((label, true));
            }
        }
        if inputs.is_empty()
            && before.burden == Burden::Unfinishable
            && evaluator.program.types().can_end(before.ty)
        {
            self.explain(claim, Reason::Burdened(port));
        }
        for (label, is_gift) in inputs {
            let position = before.position;
            self.inputs.push(Input { position, label, is_gift, earlier: claim.input });
            let mut next = Claim {
                pair: claim.pair.copy(evaluator),
                input: Some(self.inputs.len() as u32 - 1),
                rent: 0,
                follows_message: true,
                ..*claim
            };
            let payload = next.pair.pass(evaluator.program, port, label, &mut self.positions);
            let mut step = Move::Input(port, before.ty, label);
            if let Some(payload) = payload.filter(|_| is_gift) {
                next.pair.ports[payload as usize].burden =
                    std::mem::take(&mut next.pair.ports[port as usize].burden);
                step = Move::Gift(port);
            }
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
        claim.follows_message = true;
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
