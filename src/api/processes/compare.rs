//! A comparison: the verdict on a question, with its evidence and its proofs.

use super::decide::{Decider, Decision};
use super::proof::{self, Part};
use super::{compile, difference, evidence};
use crate::api::{Error, OnProgress, wire};
use crate::process::congruence::{Doubt, Effort, Question, Verdict};
use crate::process::demand::Budget;
use crate::process::types::Notation;
use crate::source::Source;

/// With less than this, configurations may only seem to grow for ever.
const STEPS_TO_SEE_GROWTH: u64 = 10_000_000;

pub struct Answer {
    /// It is `congruent` if a directed question is proved, too. It has no `proof` yet.
    pub comparison: wire::Comparison,
    /// That of the verdict comes first.
    pub proofs: Vec<Part>,
    /// The earlier laws that the proof uses.
    pub uses: Vec<String>,
}

pub fn compare(
    source: &Source,
    names: [&str; 2],
    options: wire::SearchOptions,
    on_progress: OnProgress,
) -> Result<wire::Comparison, Error> {
    let mut program = compile(source)?;
    let processes = [program.open(names[0])?, program.open(names[1])?];
    let [first, second] = processes.map(|process| &program.definitions[process]);
    if program.interface(&first.signature) != program.interface(&second.signature) {
        let [first, second] = [first, second].map(|d| {
            format!("{}: {}", d.name, program.show_signature(&d.signature, Notation::Ascii))
        });
        return Err(Error::Refused(format!(
            "the two processes have different interfaces:\n  {first}\n  {second}"
        )));
    }
    let question = Question { names: names.map(str::to_owned), is_symmetric: true };
    let [first, second] = names.map(|name| format!("`{name}`"));
    let mut decider = Decider { source, program: &mut program, given: &[], writes_bodies: false };
    let Answer { comparison, proofs, .. } = proof::with_budget(options, on_progress, |budget| {
        answer(&mut decider, &question, [&first, &second], budget)
    })?;
    let proof = (!proofs.is_empty()).then(|| proof::write(source, proofs));
    Ok(wire::Comparison { proof, ..comparison })
}

/// `titles` are what the evidence calls the two processes.
pub fn answer(
    decider: &mut Decider,
    question: &Question,
    titles: [&str; 2],
    budget: &Budget,
) -> Result<Answer, Error> {
    let Decision { verdict, effort, example } = decider.decide(question, budget)?;
    let Effort { pairs, contexts, depth, is_growing, stuck } = effort;
    let effort = wire::Effort {
        steps: budget.spent(),
        budget: budget.total(),
        pairs,
        contexts,
        depth,
        cancelled: budget.is_cancelled(),
        wants_more: false,
    };
    let mut comparison = wire::Comparison {
        verdict: wire::Verdict::Unknown,
        explanation: String::new(),
        witness: None,
        relation: Vec::new(),
        effort,
        proof: None,
        difference: None,
        lemmas: Vec::new(),
        stuck: None,
    };
    let (mut proofs, mut uses) = (Vec::new(), Vec::new());
    match verdict {
        Verdict::Proved { relation, premises, proof, appended } => {
            comparison.verdict = wire::Verdict::Congruent;
            comparison.explanation = evidence::argument(&relation, &premises);
            if decider.is_generic(question) {
                comparison.explanation += " This holds at every instance.";
            }
            if !decider.assumed(question)?.is_empty() {
                comparison.explanation +=
                    " This holds for all processes that could stand for the assumed ones.";
            }
            comparison.effort.pairs = relation.size as u32;
            comparison.relation = evidence::related_pairs(relation);
            (comparison.lemmas, uses) = (premises.lemmas, premises.given);
            proofs.push((appended, proof).into());
        }
        Verdict::Distinguished { witness, own } => {
            let experiment =
                evidence::capital(&evidence::experiment(&witness, own.as_deref())) + ".";
            let (picked, seen) = (
                evidence::picked(&example),
                evidence::difference(&witness, titles, own.as_deref()),
            );
            let kind = difference::kind(decider, (question, titles), &witness, budget);
            comparison.verdict = wire::Verdict::Distinguished;
            // A context of the program's own is named in what was seen.
            let opening = if own.is_some() { "" } else { &experiment };
            comparison.explanation =
                format!("{opening}{picked} {seen} {}", kind.sentence).trim().to_owned();
            comparison.witness =
                Some(evidence::wired_witness(decider.source, &witness, experiment, &example));
            (comparison.difference, comparison.lemmas) = (kind.difference, kind.lemmas);
            comparison.effort.steps = budget.spent();
            let mut proof = Part::from((witness.source, witness.proof));
            proof.bodies = example.bodies;
            proofs.extend([proof].into_iter().chain(kind.proof));
        }
        Verdict::Unknown(doubt) => {
            let is_early = budget.total() < STEPS_TO_SEE_GROWTH;
            comparison.effort.wants_more = match doubt {
                Doubt::OutOfSteps => is_early || !is_growing,
                Doubt::Assumed | Doubt::Generic | Doubt::Unrealized | Doubt::Unconfirmed => {
                    is_early
                }
                Doubt::TooLarge | Doubt::Gap | Doubt::Refused(_) => false,
            };
            comparison.explanation = evidence::attempt(doubt, comparison.effort, stuck.is_some());
            comparison.stuck = stuck;
        }
    }
    Ok(Answer { comparison, proofs, uses })
}
