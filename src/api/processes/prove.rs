//! The laws of a program, in order. Each that is proved is a lemma for those after it.

use super::compare::{Answer, answer};
use super::decide::Decider;
use super::proof::Part;
use super::settled::{Settled, sides};
use super::{DEFAULT_SEARCH_BUDGET, compile, proof};
use crate::api::wire::{LawRelation, LawResult, LawVerdict, Verdict};
use crate::api::{Error, OnProgress, convert, wire};
use crate::process::congruence::Question;
use crate::process::program::{Program, Relation};
use crate::source::Source;

pub fn prove(
    source: &Source,
    options: &wire::ProveOptions,
    on_progress: OnProgress,
) -> Result<wire::Proving, Error> {
    let program = compile(source)?;
    let place = |name: &String| {
        let found = program.laws.iter().position(|law| law.name == *name);
        found.ok_or_else(|| Error::Misuse(format!("there is no law `{name}`")))
    };
    let alone = options.law.as_ref().map(place).transpose()?;
    let known = options.proved.as_ref().filter(|_| alone.is_some());
    known.into_iter().flatten().try_for_each(|name| place(name).map(drop))?;
    let count = alone.map_or(program.laws.len(), |last| last + 1);
    let first = if known.is_some() { count - 1 } else { 0 };
    let each = options.budget.unwrap_or(DEFAULT_SEARCH_BUDGET);

    let whole = each.saturating_mul((count - first) as u64);
    let mut prover = Prover::new(source, program, whole, on_progress);
    for at in 0..first {
        if known.is_some_and(|known| known.contains(&prover.program.laws[at].name)) {
            prover.take_as_lemma(at);
        }
    }
    let (mut laws, mut parts) = (Vec::new(), Vec::new());
    for at in first..count {
        let (law, proofs) = prover.settle(at, each)?;
        if alone.is_none_or(|asked| asked == at) {
            laws.push(law);
            parts.extend(proofs);
        }
    }
    Ok(wire::Proving { laws, proof: (!parts.is_empty()).then(|| proof::write(source, parts)) })
}

pub struct Prover<'a> {
    source: &'a Source,
    pub program: Program,
    lemmas: Vec<Question>,
    on_progress: OnProgress<'a>,
    /// The budgets of the laws that have been tried, and of all.
    done: u64,
    whole: u64,
    is_cancelled: bool,
}

impl<'a> Prover<'a> {
    pub fn new(
        source: &'a Source,
        program: Program,
        whole: u64,
        on_progress: OnProgress<'a>,
    ) -> Self {
        let lemmas = Vec::new();
        Prover { source, program, lemmas, on_progress, done: 0, whole, is_cancelled: false }
    }

    fn question(&self, at: usize) -> Question {
        let law = &self.program.laws[at];
        Question { names: sides(&self.program, law), is_symmetric: law.relation != Relation::Below }
    }

    fn take_as_lemma(&mut self, at: usize) {
        if self.program.laws[at].relation != Relation::Apart {
            self.lemmas.push(self.question(at));
        }
    }

    /// The verdict on the law in this place, and its proofs.
    pub fn settle(&mut self, at: usize, budget: u64) -> Result<(LawResult, Vec<Part>), Error> {
        // What one law has made of the types must not count against the next.
        if self.program.types().is_exhausted() {
            self.program = compile(self.source)?;
        }
        let Answer { mut comparison, mut proofs, uses } = self.ask(&self.question(at), budget)?;
        let law = &self.program.laws[at];
        let has_bodies = comparison.witness.as_ref().is_some_and(|found| found.program.is_some());
        let verdict = match (comparison.verdict, law.relation == Relation::Apart) {
            (Verdict::Distinguished, true) if has_bodies => {
                comparison.explanation += " But a law must hold whatever the assumed processes do, and this shows it only for these bodies.";
                LawVerdict::Unknown
            }
            (Verdict::Distinguished, true) if self.program.reaches_gap(&law.sides) => {
                comparison.explanation += " But a law that reaches a gap is never proved.";
                LawVerdict::Unknown
            }
            (Verdict::Congruent, false) | (Verdict::Distinguished, true) => LawVerdict::Proved,
            (Verdict::Congruent, true) | (Verdict::Distinguished, false) => LawVerdict::Refuted,
            (Verdict::Unknown, _) => LawVerdict::Unknown,
        };
        let holds = verdict == LawVerdict::Proved;
        match verdict {
            LawVerdict::Unknown => proofs.clear(),
            _ => proofs[0].settles = Some(Settled { law: law.name.clone(), holds }),
        }
        let result = LawResult {
            name: law.name.clone(),
            sign: match law.relation {
                Relation::Equal => LawRelation::Equal,
                Relation::Below => LawRelation::Below,
                Relation::Apart => LawRelation::Apart,
            },
            range: convert::range(self.source, law.span),
            verdict,
            explanation: comparison.explanation,
            witness: comparison.witness,
            difference: comparison.difference,
            relation: comparison.relation,
            lemmas: comparison.lemmas,
            uses,
            stuck: comparison.stuck,
            effort: comparison.effort,
        };
        if holds {
            self.take_as_lemma(at);
        }
        Ok((result, proofs))
    }

    fn ask(&mut self, question: &Question, budget: u64) -> Result<Answer, Error> {
        let Prover { source, program, lemmas, on_progress, done, whole, is_cancelled } = self;
        let mut report = |spent: u64, _| {
            *is_cancelled = *is_cancelled || !on_progress(done.saturating_add(spent), *whole);
            !*is_cancelled
        };
        let mut decider = Decider { source, program, given: lemmas, writes_bodies: true };
        let options = wire::SearchOptions { budget: Some(budget) };
        let answered = proof::with_budget(options, &mut report, |budget| {
            answer(&mut decider, question, ["the left side", "the right side"], budget)
        });
        *done = done.saturating_add(budget);
        answered
    }
}
