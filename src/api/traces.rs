//! Words what moving a step and relating two runs find.

use super::wire::{self, Answer};
use super::{Error, convert};
use crate::execution::{self, Engine, MAX_RELATED_STEPS, Moved, Obstacle, Run, Status};
use crate::source::{count, grouped};

pub fn move_step<E: Engine>(run: &mut Run<E>, from: u64, to: u64) -> Result<wire::Moved, Error> {
    let (obstacle, note) = match execution::move_step(run, from, to).map_err(Error::Misuse)? {
        Moved::Forbidden(found) => (Some(obstacle(found)), None),
        Moved::Done { dropped: 0 } => (None, None),
        Moved::Done { dropped } => {
            let (end, dropped) = (grouped(run.length()), count(dropped as usize, "later step"));
            let note = format!(
                "The run now ends at step {end}, without its {dropped}: only so much is replayed after a move."
            );
            (None, Some(note))
        }
    };
    Ok(wire::Moved { obstacle, progress: convert::progress(run), note })
}

fn obstacle(Obstacle { step, fact, other, is_taken }: Obstacle) -> wire::Obstacle {
    let reason = match other {
        Some(other) if is_taken => format!("step {other} would already have consumed it"),
        Some(other) => format!("step {other} makes it possible, and would come later"),
        None => "it would not be possible yet".to_owned(),
    };
    let explanation = format!("Step {step} needs `{fact}`, but {reason}.");
    wire::Obstacle { step, fact, explanation }
}

pub fn relate<E: Engine>(first: &Run<E>, second: &Run<E>) -> Result<wire::Correspondence, Error> {
    let has_ended = |run: &Run<E>| matches!(run.status(), Status::Finished | Status::Saturated);
    let ended = has_ended(first) && has_ended(second);
    let found = execution::relate(first, second).map_err(Error::Misuse)?;
    let explanation = match &found {
        Some(found) => explain(found, second.now() as usize, ended),
        None => format!(
            "These runs are too large to relate: the limit is {} steps each, and fewer when steps \
             hold many facts or fresh names. Go back to an earlier step.",
            grouped(MAX_RELATED_STEPS)
        ),
    };
    let execution::Correspondence { steps, permutation, union_equivalent, only } =
        found.unwrap_or_default();
    let [only_here, only_there] = only;
    let answer = |it: Option<bool>| {
        it.map_or(Answer::Unknown, |yes| if yes { Answer::Yes } else { Answer::No })
    };
    let (permutation, union_equivalent) = (answer(permutation), answer(union_equivalent));
    Ok(wire::Correspondence {
        ended,
        steps,
        permutation,
        union_equivalent,
        only_here,
        only_there,
        explanation,
    })
}

fn explain(found: &execution::Correspondence, other_steps: usize, ended: bool) -> String {
    let shared = found.steps.iter().flatten().count();
    let sharing = format!(
        "of their {} and {}, {} could be paired",
        grouped(found.steps.len() as u64),
        count(other_steps, "step"),
        grouped(shared as u64)
    );
    let subject = if ended { "The two executions" } else { "So far, the two traces" };
    let is_in_order = found.steps.iter().zip(1..).all(|(step, own)| *step == Some(own));
    let steps = match found.permutation {
        Some(true) if is_in_order => format!("{subject} take the same steps in the same order."),
        Some(true) => {
            format!("{subject} take the same {} in different orders.", count(shared, "step"))
        }
        Some(false) => format!("{subject} are not permutations of each other: {sharing}."),
        None => format!("The search for a permutation ran out of budget: {sharing}."),
    };
    let unions = match found.union_equivalent {
        Some(true) => "They are union-equivalent: up to fresh names, they show the same judgments.",
        Some(false) => {
            "They are not union-equivalent: no renaming makes them show the same judgments."
        }
        None => "The search for a renaming between their judgments ran out of budget.",
    };
    let caveat = if ended { "" } else { " A run has not ended, so later steps may change this." };
    format!("{steps} {unions}{caveat}")
}
