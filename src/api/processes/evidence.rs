//! The evidence for a verdict, in words and in its wire form.

use super::decide::Example;
use super::{proof, views};
use crate::api::{convert, wire};
use crate::process::congruence::{Doubt, Edge, Premises, Relation, Witness};
use crate::process::machine::EntryId;
use crate::process::observation::Kind;
use crate::process::types::Message;
use crate::source::{Source, count, grouped, list};

pub fn argument(relation: &Relation, premises: &Premises) -> String {
    let mut text = match (relation.size, relation.has_moves) {
        (0, _) => "Their types let neither send anything.".to_owned(),
        (_, false) => "Both reach one configuration, up to renaming.".to_owned(),
        (size, true) => format!(
            "A relation of {} of configurations holds at the start, and is closed under every input and output.",
            count(size, "pair")
        ),
    };
    if relation.needs_transitivity {
        text +=
            " That is up to transitivity: a move may lead to a pair that two of its pairs imply.";
    }
    if relation.ignores_outputs {
        text += " Where the sides send on two channels at different rates and wait for no answer, each channel is followed by itself.";
    }
    let Premises { forwarders, shared, hypotheses, lemmas, given } = premises;
    if !forwarders.is_empty() {
        let forwarders = list(forwarders.iter().map(String::as_str), "or");
        text += &format!(
            " A call of {forwarders} stands as a forwarder, to which it was first proved congruent in the same way."
        );
    }
    if !hypotheses.is_empty() {
        let pairs: Vec<String> = hypotheses.iter().map(|[p, q]| format!("{p} ≈ {q}")).collect();
        let pairs = list(pairs.iter().map(String::as_str), "and");
        text += &format!(
            " It shows {pairs} by induction on the number of calls, supposing that of the recursive ones."
        );
    }
    if !shared.is_empty() {
        let shared = list(shared.iter().map(String::as_str), "and");
        text += &format!(
            " Both call {shared}; the argument counts that as part of the context, whatever it does."
        );
    }
    if !given.is_empty() {
        let noun = if given.len() == 1 { "law" } else { "laws" };
        text += &format!(
            " It uses the earlier {noun} {}.",
            list(given.iter().map(String::as_str), "and")
        );
    }
    if !lemmas.is_empty() {
        text += &format!(
            " It rests on {} that the search found and proved.",
            count(lemmas.len(), "lemma")
        );
    }
    text
}

pub fn related_pairs(relation: Relation) -> Vec<wire::RelatedPair> {
    let mut origins = vec![None; relation.shown.len()];
    let pairs = relation.shown.into_iter().zip(0..).map(|(entry, number)| {
        let [left, right] = entry.sides;
        let moves = entry.moves.into_iter().map(|Edge { label, brief, to }| {
            let to = to.map(|to| to.index() as u32);
            if let Some(origin) =
                to.filter(|&to| to > number).and_then(|to| origins.get_mut(to as usize))
            {
                origin.get_or_insert(number);
            }
            wire::RelationMove { label, to, brief }
        });
        let (moves, origin) = (moves.collect(), origins[number as usize]);
        wire::RelatedPair { channel: entry.focus, left, right, reason: entry.reason, moves, origin }
    });
    pairs.collect()
}

/// What one side sends at the place of the difference.
pub fn message(witness: &Witness, side: usize) -> Option<Message> {
    let run = &witness.runs[side];
    let kind = run.trees[witness.channel as usize].0[run.difference as usize].kind;
    if let Kind::Message(message) = kind { Some(message) } else { None }
}

/// As a clause.
pub fn experiment(witness: &Witness, own: Option<&str>) -> String {
    own.map_or(witness.experiment.clone(), |own| format!("put each into the context `{own}`"))
}

pub fn capital(clause: &str) -> String {
    let mut letters = clause.chars();
    letters.next().map(|first| first.to_ascii_uppercase()).into_iter().chain(letters).collect()
}

/// What a witness has picked, as sentences that each follow a space.
pub fn picked(example: &Example) -> String {
    let mut text = example
        .instance
        .map_or(String::new(), |ty| format!(" Each type parameter is taken to be `{ty}`."));
    if !example.bodies.is_empty() {
        let names = list(example.bodies.keys().map(String::as_str), "and");
        text += &format!(" Simple bodies stand for the assumed {names}.");
    }
    text
}

pub fn difference(witness: &Witness, titles: [&str; 2], own: Option<&str>) -> String {
    let [first, second] = [0, 1].map(|side| {
        let seen = match message(witness, side) {
            Some(Message::Channel) => "a channel".to_owned(),
            Some(message) => {
                format!("`{}`", witness.runs[side].machine.program().message_word(message))
            }
            None => "nothing, ever".to_owned(),
        };
        format!("with {} it carries {seen}", titles[side])
    });
    let machine = &witness.runs[0].machine;
    let channel =
        &machine.program().symbols[machine.definition().signature.0[witness.channel as usize].name];
    let context = own.map_or(format!("The context `{}`", witness.context), |own| {
        format!("The program's own context `{own}`")
    });
    let steered = match witness.runs.iter().any(|run| !run.choices.is_empty()) {
        true => {
            " The fair scheduler is kept too busy to get there, so only the steps that this place needs were taken."
        }
        false => "",
    };
    format!(
        "{context} tells them apart on `{channel}`. At the marked place, {first}, and {second}.{steered}"
    )
}

pub fn wired_witness(
    source: &Source,
    witness: &Witness,
    experiment: String,
    example: &Example,
) -> wire::Witness {
    let filled = example.filled.as_ref();
    let source = filled.map_or(source, |filled| &filled.source);
    let runs = witness.runs.iter().map(|run| wire::WitnessRun {
        proc: run.machine.definition().name.clone(),
        steps: run.steps,
        choices: run.choices.iter().map(convert::choice).collect(),
        observations: EntryId::range(run.trees.len())
            .zip(&run.trees)
            .map(|(root, tree)| views::observed(source, &run.machine, root, tree))
            .collect(),
        difference: run.difference,
    });
    wire::Witness {
        runs: runs.collect(),
        source: witness.source.clone(),
        context: witness.context.clone(),
        channel: witness.channel,
        experiment,
        instance: example.instance.map(str::to_owned),
        bodies: filled.map_or(Vec::new(), |filled| filled.declarations.clone()),
        program: filled.map(|filled| filled.source.text().to_owned()),
    }
}

pub fn attempt(doubt: Doubt, effort: wire::Effort, is_stuck: bool) -> String {
    let reason = match doubt {
        _ if effort.cancelled => "The search was cancelled.",
        Doubt::Refused(refusal) => return proof::bug(&refusal),
        Doubt::Generic => {
            "No proof was found that holds at every instance, and no instance at which they differ."
        }
        Doubt::Gap => "A process that reaches a gap is still to be written.",
        Doubt::OutOfSteps if !effort.wants_more => {
            "Neither a proof nor a difference was found. The configurations keep growing, so it needs a lemma that says what they have in common."
        }
        Doubt::OutOfSteps => {
            "Neither a proof nor a difference was found; a larger budget may decide it."
        }
        Doubt::TooLarge => "The search has outgrown its limits on memory or on type nodes.",
        Doubt::Unconfirmed => {
            "A difference was found, but the context for it could not be checked, or run as far as the difference, within the limits."
        }
        Doubt::Assumed => {
            "No proof was found that holds whatever the assumed processes do. To refute that takes a law, and simple bodies for them that show a difference."
        }
        Doubt::Unrealized => {
            "They differ only after a close message that a context may be unable to send: no typed context was found that sends it, and none was ruled out."
        }
    };
    let stuck = if is_stuck {
        " It got stuck at the law below, which might help if it is proved first."
    } else {
        ""
    };
    format!(
        "{reason} It tried {}, up to {} deep, in {} of {} steps.{stuck}",
        count(effort.contexts as usize, "context"),
        count(effort.depth as usize, "message"),
        grouped(effort.steps.min(effort.budget)),
        grouped(effort.budget)
    )
}
