//! The laws of a program, in order. Each that is proved is a lemma for those after it.

use super::compare::{Answer, answer};
use super::decide::Decider;
use super::settled::{Settled, sides};
use super::{DEFAULT_SEARCH_BUDGET, compile, proof};
use crate::api::wire::{LawRelation, LawResult, LawVerdict, Verdict};
use crate::api::{Error, OnProgress, convert, wire};
use crate::process::congruence::Question;
use crate::process::program::Relation;
use crate::source::Source;

pub fn prove(
    source: &Source,
    options: &wire::ProveOptions,
    on_progress: OnProgress,
) -> Result<wire::Proving, Error> {
    let mut program = compile(source)?;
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

    let (mut given, mut laws, mut parts, mut goes_on) = (Vec::new(), Vec::new(), Vec::new(), true);
    for at in 0..count {
        let law = &program.laws[at];
        let (name, relation, range) =
            (law.name.clone(), law.relation, convert::range(source, law.span));
        let question =
            Question { names: sides(&program, law), is_symmetric: relation != Relation::Below };
        if at < first {
            let is_lemma =
                relation != Relation::Apart && known.is_some_and(|known| known.contains(&name));
            given.extend(is_lemma.then_some(question));
            continue;
        }
        // What one law has made of the types must not count against the next.
        if program.types().is_exhausted() {
            program = compile(source)?;
        }
        let [done, whole] = [at, count].map(|laws| each.saturating_mul((laws - first) as u64));
        let mut report = |spent: u64, _| {
            goes_on = goes_on && on_progress(done.saturating_add(spent), whole);
            goes_on
        };
        let mut decider =
            Decider { source, program: &mut program, given: &given, writes_bodies: true };
        let Answer { mut comparison, proofs, uses } = proof::with_budget(
            wire::SearchOptions { budget: Some(each) },
            &mut report,
            |budget| answer(&mut decider, &question, ["the left side", "the right side"], budget),
        )?;
        let has_bodies = comparison.witness.as_ref().is_some_and(|found| found.program.is_some());
        let verdict = match (comparison.verdict, relation == Relation::Apart) {
            (Verdict::Distinguished, true) if has_bodies => {
                comparison.explanation += " But a law must hold whatever the assumed processes do, and this shows it only for these bodies.";
                LawVerdict::Unknown
            }
            (Verdict::Congruent, false) | (Verdict::Distinguished, true) => LawVerdict::Proved,
            (Verdict::Congruent, true) | (Verdict::Distinguished, false) => LawVerdict::Refuted,
            (Verdict::Unknown, _) => LawVerdict::Unknown,
        };
        let holds = verdict == LawVerdict::Proved;
        given.extend((holds && relation != Relation::Apart).then_some(question));
        if alone.is_some_and(|asked| asked != at) {
            continue;
        }
        if verdict != LawVerdict::Unknown {
            let first = parts.len();
            parts.extend(proofs);
            parts[first].settles = Some(Settled { law: name.clone(), holds });
        }
        let sign = match relation {
            Relation::Equal => LawRelation::Equal,
            Relation::Below => LawRelation::Below,
            Relation::Apart => LawRelation::Apart,
        };
        let wire::Comparison {
            explanation,
            witness,
            relation,
            effort,
            difference,
            lemmas,
            stuck,
            ..
        } = comparison;
        laws.push(LawResult {
            name,
            sign,
            range,
            verdict,
            explanation,
            witness,
            difference,
            relation,
            lemmas,
            uses,
            stuck,
            effort,
        });
    }
    Ok(wire::Proving { laws, proof: (!parts.is_empty()).then(|| proof::write(source, parts)) })
}
