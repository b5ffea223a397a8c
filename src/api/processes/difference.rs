//! Which kind of difference a witness shows: a contradiction, or only that one says less.

use super::decide::{Decider, Decision, within};
use super::evidence::{self, capital};
use super::proof::Part;
use crate::api::wire::Difference;
use crate::process::congruence::{Question, Verdict, Witness};
use crate::process::demand::Budget;

/// The directed question is an aside, so it gets only this part of the budget.
const PARTS_FOR_THE_DIRECTION: u64 = 64;

#[derive(Default)]
pub struct Kind {
    pub difference: Option<Difference>,
    pub sentence: String,
    pub proof: Option<Part>,
    pub lemmas: Vec<String>,
}

pub fn kind(
    decider: &mut Decider,
    (question, titles): (&Question, [&str; 2]),
    witness: &Witness,
    budget: &Budget,
) -> Kind {
    let Some(quiet) = silent_side(witness) else {
        let sentence = "So they contradict each other.".to_owned();
        return Kind { difference: Some(Difference::Contradiction), sentence, ..Kind::default() };
    };
    if !question.is_symmetric {
        return Kind::default();
    }
    let (names, less, more) = (
        [quiet, 1 - quiet].map(|side| question.names[side].clone()),
        titles[quiet],
        titles[1 - quiet],
    );
    let directed = Question { names, is_symmetric: false };
    let steps = budget.total() / PARTS_FOR_THE_DIRECTION;
    match within(budget, steps, |part| decider.decide(&directed, part)) {
        Ok(Decision { verdict: Verdict::Proved { proof, appended, premises, .. }, .. }) => Kind {
            difference: Some([Difference::FirstSaysLess, Difference::SecondSaysLess][quiet]),
            sentence: format!(
                "They never contradict each other: {less} is proved to say only less than {more}."
            ),
            proof: Some((appended, proof).into()),
            lemmas: premises.lemmas,
        },
        Ok(Decision { verdict: Verdict::Distinguished { witness, own }, example, .. }) => {
            let experiment = evidence::experiment(&witness, own.as_deref());
            let (difference, outcome) = match silent_side(&witness) {
                None => (Difference::Contradiction, "they also contradict each other".to_owned()),
                Some(_) => (
                    Difference::EachSaysMore,
                    format!(
                        "neither says only less, since {less} can also speak where {more} is silent"
                    ),
                ),
            };
            let bodies = if example.bodies.is_empty() { "" } else { ", with some bodies" };
            let mut proof = Part::from((witness.source, witness.proof));
            proof.bodies = example.bodies;
            let sentence = format!("{}{bodies}: {experiment}.", capital(&outcome));
            Kind { difference: Some(difference), sentence, proof: Some(proof), lemmas: Vec::new() }
        }
        _ => Kind {
            sentence: format!(
                "Whether {less} says only less was not found; a law with `<=` asks that with the whole budget."
            ),
            ..Kind::default()
        },
    }
}

fn silent_side(witness: &Witness) -> Option<usize> {
    (0..2).find(|&side| evidence::message(witness, side).is_none())
}
