//! The moves of the game: from a claim to those that imply it.

use super::{Finding, Game, Input, InputId, Mode};
use crate::process::congruence::frontier::{Arrival, Claim};
use crate::process::congruence::next::Next;
use crate::process::congruence::pair::{Case, Pair};
use crate::process::congruence::port::Burden;
use crate::process::congruence::relation::{Origin, Reason, Step};
use crate::process::congruence::share::{self, Watched};
use crate::process::demand::{Evaluator, Fault};
use crate::process::kernel::proof::{Move, PortId, Side};

impl Game {
    pub(super) fn reduce(
        &mut self,
        evaluator: &mut Evaluator,
        mut claim: Claim,
        next: [Next; 2],
    ) -> Option<Finding> {
        let (focus, may_detour) = (claim.pair.focus, claim.arrival != Arrival::Detour);
        let leader =
            if let Mode::Transitive(partners) = &self.mode { Some(partners.leader) } else { None };
        let wanted =
            |side: Side| if let Next::Wants(port) = next[side] { Some(port) } else { None };
        // Feeding the side that holds more keeps the queues short.
        let fuller = Side::BOTH[usize::from(claim.pair.nets[1].size() > claim.pair.nets[0].size())];
        let first = leader.unwrap_or(fuller);
        let needed = wanted(first).or(wanted(first.other()));
        let takes_input = needed.is_some() || next.contains(&Next::Listens);
        let fed = leader.as_ref().map_or(&Side::BOTH[..], std::slice::from_ref);
        let held_up =
            (may_detour && takes_input).then(|| claim.pair.most_held_up(evaluator, fed)).flatten();
        claim.arrival = Arrival::Other;
        if let [Next::Speaks(label), _] = next {
            self.explain(&claim, Reason::Output);
            let step = Step::Output(claim.pair.port(focus).ty, label);
            let payload = self.take_output(evaluator, &mut claim.pair, focus, label);
            self.follow_focus(evaluator, claim, step, payload);
        } else if let [Next::Relays(_), _] = next {
            self.explain(&claim, Reason::Same);
            claim.pair.end(evaluator, Some(Move::Same));
        } else if let Some(port) = held_up.or(needed).filter(|&port| port != focus) {
            self.explain(&claim, Reason::Cases(port));
            self.split(evaluator, &mut claim, port);
            let origin = self.origin(evaluator, &claim, Step::Silence(port));
            let stops = |side: Side| next[side] == Next::Never || next[side] == Next::Wants(port);
            let arrival =
                if next.contains(&Next::Wants(port)) { Arrival::Other } else { Arrival::Detour };
            match claim.pair.speakers().all(stops) {
                true => claim.pair.end(evaluator, None),
                false => self.frontier.add(Claim { origin, arrival, ..claim }),
            }
        } else if held_up.is_none() && next.iter().any(|next| matches!(next, Next::Assumed(_))) {
            let Some(watched) = self.share(evaluator, &mut claim.pair, next) else {
                return Some(Finding::Obstacle);
            };
            self.explain(&claim, Reason::Assumed);
            self.follow_each(evaluator, claim, watched);
        } else {
            let silence =
                if claim.pair.speaks[Side::Right] { Reason::Silent } else { Reason::SaysLess };
            self.explain(&claim, if takes_input { Reason::Input } else { silence });
            if takes_input {
                self.split(evaluator, &mut claim, focus);
            }
            claim.pair.end(evaluator, None);
        }
        None
    }

    /// Cuts out what both sides wait for, and gives the new ports.
    fn share(
        &mut self,
        evaluator: &mut Evaluator,
        pair: &mut Pair,
        next: [Next; 2],
    ) -> Option<Vec<Watched>> {
        let (Mode::Induction(hypotheses, _), [Some(left), Some(right)]) =
            (&mut self.mode, pair.calls(evaluator.program, next))
        else {
            return share::assumed(evaluator, pair, next);
        };
        let watched = share::calls(evaluator, pair, [left.0, right.0])?;
        evaluator.budget.spend(hypotheses.len());
        if matches!(watched[0], Watched::Inner { is_same: false, .. })
            && !hypotheses.contains(&[left.1, right.1])
        {
            hypotheses.push([left.1, right.1]);
        }
        Some(watched)
    }

    /// After a part is cut out: a claim for the focus, and one for each of the new ports.
    fn follow_each(&mut self, evaluator: &mut Evaluator, mut claim: Claim, new: Vec<Watched>) {
        let focus = claim.pair.focus;
        let journals = claim.pair.each(evaluator, 1 + new.len());
        for (watched, mut journal) in [Watched::Outer(focus)].into_iter().chain(new).zip(journals) {
            let (port, origin) = match watched {
                Watched::Inner { is_same: true, .. } => {
                    evaluator.scripts.end(&mut journal, Some(Move::Same));
                    continue;
                }
                Watched::Inner { port, .. } => (port, None),
                Watched::Outer(port) => {
                    (port, self.origin(evaluator, &claim, Step::Shared(port == focus)))
                }
            };
            let pair = claim.pair.part(evaluator, (port, journal), &Side::BOTH, false);
            self.frontier.add(Claim { pair, origin, work_before_comparing: 0, ..claim });
        }
    }

    /// A claim for each message that the outside world can send on a port. `claim` is left as the
    /// case of none.
    fn split(&mut self, evaluator: &mut Evaluator, claim: &mut Claim, port: PortId) {
        let (before, mut cases) = (*claim.pair.port(port), claim.pair.cases(evaluator, port));
        if cases.is_empty()
            && before.burden == Burden::Unfinishable
            && evaluator.program.types().can_end(before.ty)
        {
            self.explain(claim, Reason::Burdened(port));
        }
        if Fault::LastCaseIsSkipped.is_planted() && cases.len() > 1 {
            cases.pop();
        }
        for Case { label, is_gift, payload, mut pair } in cases {
            let input = Some(InputId::at(self.inputs.len()));
            self.inputs.push(Input {
                position: before.position,
                label,
                is_gift,
                earlier: claim.input,
            });
            self.advance(&mut pair, port, label, payload);
            let next = Claim {
                pair,
                input,
                work_before_comparing: 0,
                arrival: Arrival::Message,
                ..*claim
            };
            let step = if is_gift { Step::Gift(port) } else { Step::Input(port, before.ty, label) };
            if port == claim.pair.focus {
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
        step: Step,
        payload: Option<PortId>,
    ) {
        (claim.depth, claim.arrival) = (claim.depth + 1, Arrival::Message);
        if let Some(payload) = payload {
            let mut journals = claim.pair.each(evaluator, 2);
            claim.pair.journal = journals.remove(0);
            let origin = self.origin(evaluator, &claim, Step::Payload(Box::new(step.clone())));
            let pair = claim.pair.part(
                evaluator,
                (payload, journals.remove(0)),
                &Side::BOTH,
                self.mode.is_silent(),
            );
            self.frontier.add(Claim { pair, origin, work_before_comparing: 0, ..claim });
        }
        let origin = self.origin(evaluator, &claim, step);
        match claim.pair.nets.iter().any(|net| net.port(claim.pair.focus).is_some()) {
            true => self.frontier.add(Claim { origin, ..claim }),
            false => claim.pair.end(evaluator, None),
        }
    }

    fn explain(&mut self, claim: &Claim, reason: Reason) {
        if let Some(number) = claim.number {
            self.relation.explain(number, reason);
        }
    }

    /// A claim that was not numbered passes its own origin on.
    fn origin(&mut self, evaluator: &Evaluator, claim: &Claim, step: Step) -> Origin {
        claim
            .number
            .map_or(claim.origin, |number| self.relation.depart(evaluator.program, number, &step))
    }
}
