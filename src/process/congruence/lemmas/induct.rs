//! Proves a claim with itself as the hypothesis: messages pass until the hypothesis, or a lemma that
//! it leaves, closes each case.

use std::rc::Rc;

use super::normal::STEPS_TO_ANSWER;
use super::outline::{Argument, Outline, Passage, Source};
use super::rewrite::{Rule, Variant};
use super::trace::{Measure, Trace};
use super::{Failure, Prover};
use crate::process::congruence::next::Next;
use crate::process::congruence::pair::{Case, Pair, PairKey};
use crate::process::kernel::proof::{Move, PortId, ScriptId, Side};

/// The longest way from the hypothesis: in moves, and in pairs that read as laws.
const MOST_MOVES: u32 = 24;
const MOST_ROUNDS: u32 = 2;
/// How many of a pair's variants are generalised.
const MOST_GENERALIZED: usize = 12;
/// A case that does not need the hypothesis is mostly settled in this many steps.
const STEPS_FOR_A_CASE: u64 = 12_000;

struct Induction {
    hypothesis: Option<Rc<Rule>>,
    nesting: u32,
    /// The claims on the way here, which a loop that keeps each port's origin may come back to.
    path: Vec<Waypoint>,
    choices: Choices,
}

/// What the cases so far have committed the induction to.
#[derive(Clone)]
struct Choices {
    measures: Vec<Measure>,
    /// A loop inside the induction has the kernel count from there, so it goes with no credit.
    has_loop: bool,
    has_credit: bool,
}

struct Waypoint {
    key: (PairKey, Vec<Option<PortId>>),
    script: ScriptId,
    focus: PortId,
    messages: u32,
}

type Proved = Result<Outline, Failure>;

impl Prover<'_> {
    pub fn induct(&mut self, mut pair: Pair, nesting: u32) -> Proved {
        let script = pair.claim(&mut self.evaluator);
        let hypothesis = Rule::new(&pair, Source::Hypothesis(script));
        let measures = hypothesis.as_ref().map_or(Vec::new(), |rule| rule.measures());
        let choices = Choices { measures, has_loop: false, has_credit: false };
        let trace = Trace::from(&pair);
        let outline = self.close(
            pair,
            trace,
            &mut Induction { hypothesis, nesting, path: Vec::new(), choices },
        )?;
        Ok(Outline { claim: Some(script), ..outline })
    }

    /// A pair that a move has led to.
    fn case(&mut self, mut pair: Pair, mut trace: Trace, induction: &mut Induction) -> Proved {
        if pair.nets.iter().all(|net| net.port(pair.focus).is_none()) {
            pair.end(&mut self.evaluator, None);
            return Ok(Outline::done());
        }
        self.normalize(&mut pair, &mut trace)
            .filter(|()| trace.moves <= MOST_MOVES)
            .ok_or(Failure::Open)?;
        let (key, order) = pair.key_of(&self.evaluator, &Side::BOTH);
        let key = (key, order.into_iter().map(|port| trace.origin(port)).collect());
        let is_loop = |earlier: &&Waypoint| earlier.key == key && earlier.messages < trace.messages;
        if let Some(earlier) =
            induction.path.iter().find(is_loop).filter(|_| !induction.choices.has_credit)
        {
            let Choices { measures, has_loop, .. } = &mut induction.choices;
            let is_paced = |measure: &Measure| matches!(measure, Measure::Paced(_));
            if earlier.focus == pair.focus || !measures.iter().all(is_paced) {
                measures.retain(|measure| earlier.focus == pair.focus || !is_paced(measure));
                *has_loop = true;
                pair.end(&mut self.evaluator, Some(Move::Link(earlier.script, Side::Left)));
                return Ok(self.outline(&pair, Argument::Again(earlier.script)));
            }
        }
        let script = pair.claim(&mut self.evaluator);
        induction.path.push(Waypoint { key, script, focus: pair.focus, messages: trace.messages });
        let outline = self.close(pair, trace, induction);
        induction.path.pop();
        Ok(Outline { claim: Some(script), ..outline? })
    }

    fn close(&mut self, mut pair: Pair, mut trace: Trace, induction: &mut Induction) -> Proved {
        let (Choices { measures, has_loop, has_credit }, is_start) =
            (induction.choices.clone(), trace.moves == 0);
        let start = Variant {
            pair: pair.clone(),
            trace: trace.clone(),
            used: Vec::new(),
            measures,
            has_credit,
        };
        let mut variants = match pair.key(&self.evaluator).is_same() {
            true => Vec::new(),
            false => self.variants(start, induction.hypothesis.as_ref(), !has_loop),
        };
        let is_closed = variants.first().is_some_and(|only| !only.used.is_empty());
        if let Some(outline) =
            if is_closed { None } else { self.test(&mut pair, STEPS_FOR_A_CASE)? }
        {
            return Ok(outline);
        }
        let is_law = self.is_between_calls(&pair);
        if is_law || variants.iter().any(Variant::uses_hypothesis) || is_closed {
            variants.sort_by_key(|variant| (!variant.uses_hypothesis(), variant.pair.size()));
            for variant in variants.into_iter().take(MOST_GENERALIZED) {
                // The hypothesis by itself is no lemma.
                let is_new = !is_start || !variant.used.is_empty();
                if let Some(lemmas) = self.by_lemmas(&variant.pair, is_new, induction.nesting - 1) {
                    let Variant { used, measures, has_credit, .. } = variant;
                    induction.choices = Choices { measures, has_loop, has_credit };
                    let sources = used.iter().map(|rule| rule.source).collect();
                    return Ok(self.outline(&pair, Argument::Lemmas(sources, lemmas)));
                }
            }
        }
        trace.rounds +=
            u32::from(is_law && !is_start && trace.shortened.len() + trace.depth as usize > 0);
        if trace.rounds > MOST_ROUNDS {
            Err(Failure::Open)
        } else {
            self.exchange(pair, &trace, induction)
        }
    }

    /// By what generalising the pair leaves, or else by the pair as it is.
    fn by_lemmas(&mut self, pair: &Pair, as_it_is: bool, nesting: u32) -> Option<Vec<Outline>> {
        let whole =
            |prover: &mut Self, nesting| as_it_is.then(|| prover.attempt(pair.clone(), nesting));
        match whole(self, 0) {
            Some(Ok(outline)) => return Some(vec![outline]),
            Some(Err(Failure::Refuted)) => return None,
            _ => {}
        }
        let general = self
            .cuts(pair)
            .into_iter()
            .find_map(|channels| self.split(pair.clone(), channels, nesting));
        general.or_else(|| Some(vec![whole(self, nesting)?.ok()?]))
    }

    /// Passes the next message on the focus, or takes cases on an input that a side needs.
    fn exchange(&mut self, mut pair: Pair, trace: &Trace, induction: &mut Induction) -> Proved {
        let (shown, focus) = (pair.clone(), pair.focus);
        let deadline = self.deadline.min(self.evaluator.budget.after(STEPS_TO_ANSWER));
        let next = pair.next_on_focus(&mut self.evaluator, deadline);
        let mut ports = Vec::new();
        match next {
            [Next::Speaks(label), Next::Speaks(same)] if label == same => {
                let passage = Passage::out(self.evaluator.program, &pair, label);
                let payload = pair.pass(self.evaluator.program, focus, label);
                pair.write(Move::Output(focus));
                let trace = trace.after(&pair, focus, false, payload);
                let moves = self.follow(pair, (passage, payload), trace, induction)?;
                return Ok(self.outline(&shown, Argument::Moves(moves)));
            }
            [Next::Speaks(_), _] => {}
            [_, Next::Speaks(_)] if pair.speaks[Side::Right] => {}
            _ => ports.extend(next.iter().filter_map(|next| match *next {
                Next::Wants(port) => Some(port),
                Next::Listens => Some(focus),
                _ => None,
            })),
        }
        // The input that has begun goes on, and another is tried in its place only between calls.
        ports.dedup();
        ports.sort_by_key(|&port| std::cmp::Reverse(pair.port(port).last_message));
        ports.truncate(if self.is_between_calls(&shown) { 2 } else { 1 });
        for port in ports {
            let choices = induction.choices.clone();
            match self.cases(pair.clone(), port, trace, induction) {
                Err(Failure::Open) => induction.choices = choices,
                decided => return Ok(self.outline(&shown, Argument::Moves(decided?))),
            }
        }
        Err(Failure::Open)
    }

    fn cases(
        &mut self,
        mut pair: Pair,
        port: PortId,
        trace: &Trace,
        induction: &mut Induction,
    ) -> Result<Vec<(Passage, Outline)>, Failure> {
        let (program, before, mut moves) = (self.evaluator.program, pair.clone(), Vec::new());
        for Case { label, payload, pair: next, .. } in pair.cases(&mut self.evaluator, port) {
            let (passage, trace) = (
                Passage::inward(program, &before, port, Some(label)),
                trace.after(&next, port, true, payload),
            );
            moves.extend(self.follow(
                next,
                (passage, payload.filter(|_| port == pair.focus)),
                trace,
                induction,
            )?);
        }
        let outline =
            self.case(pair, Trace { moves: trace.moves + 1, ..trace.clone() }, induction)?;
        moves.extend(
            (port != before.focus)
                .then(|| (Passage::inward(program, &before, port, None), outline)),
        );
        Ok(moves)
    }

    /// After a message: the focus, and any channel that has passed on it.
    fn follow(
        &mut self,
        mut pair: Pair,
        (passage, payload): (Passage, Option<PortId>),
        trace: Trace,
        induction: &mut Induction,
    ) -> Result<Vec<(Passage, Outline)>, Failure> {
        let mut moves = Vec::new();
        if let Some(payload) = payload {
            let mut journals = pair.each(&mut self.evaluator, 2);
            pair.journal = journals.remove(0);
            let sent =
                pair.part(&mut self.evaluator, (payload, journals.remove(0)), &Side::BOTH, false);
            let mut trace = trace.clone();
            trace.margins = [None; 2];
            moves.push((passage.within(), self.case(sent, trace, induction)?));
        }
        moves.push((passage, self.case(pair, trace, induction)?));
        Ok(moves)
    }
}

impl Variant {
    fn uses_hypothesis(&self) -> bool {
        self.used.iter().any(|rule| matches!(rule.source, Source::Hypothesis(_)))
    }
}
