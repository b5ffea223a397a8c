//! A comparison, and its evidence in words.

use super::{compile, proof, views};
use crate::api::{Error, OnProgress, convert, wire};
use crate::process::congruence::{
    self, Doubt, Effort, Premises, Question, Relation, Verdict, Witness,
};
use crate::process::machine::EntryId;
use crate::process::observation::Kind;
use crate::process::types::{Message, Notation};
use crate::source::{Source, count, grouped, list};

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
    let assumptions = program.assumptions();
    let assumes = processes.iter().any(|&process| assumptions[process].is_some());
    let question = Question { names: names.map(str::to_owned), is_symmetric: true };
    let (verdict, effort) = proof::with_budget(options, on_progress, |budget| {
        let (verdict, Effort { pairs, contexts, depth, .. }) =
            congruence::compare(source, &mut program, &question, &[], budget)?;
        let (steps, cancelled) = (budget.spent(), budget.is_cancelled());
        Ok::<_, Error>((
            verdict,
            wire::Effort { steps, budget: budget.total(), pairs, contexts, depth, cancelled },
        ))
    })?;
    let unknown = wire::Comparison {
        verdict: wire::Verdict::Unknown,
        explanation: String::new(),
        witness: None,
        relation: Vec::new(),
        effort,
        proof: None,
    };
    Ok(match verdict {
        Verdict::Proved { relation, premises, proof, appended } => wire::Comparison {
            verdict: wire::Verdict::Congruent,
            explanation: argument(&relation, &premises, assumes),
            effort: wire::Effort { pairs: relation.size as u32, ..effort },
            relation: related_pairs(relation),
            proof: Some(proof::write(source, [(appended, proof)])),
            ..unknown
        },
        Verdict::Distinguished { witness, own } => wire::Comparison {
            verdict: wire::Verdict::Distinguished,
            explanation: difference(&witness, names, own),
            witness: Some(wired_witness(source, &witness)),
            proof: Some(proof::write(source, [(witness.source, witness.proof)])),
            ..unknown
        },
        Verdict::Unknown(doubt) => {
            wire::Comparison { explanation: attempt(doubt, effort), ..unknown }
        }
    })
}

fn argument(relation: &Relation, premises: &Premises, assumes: bool) -> String {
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
    let Premises { forwarders, shared, hypotheses, .. } = premises;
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
    if assumes {
        text += " This holds for all processes that could stand for the assumed ones.";
    }
    text
}

fn related_pairs(relation: Relation) -> Vec<wire::RelatedPair> {
    let pairs = relation.shown.into_iter().map(|entry| {
        let [left, right] = entry.sides;
        let moves = entry
            .moves
            .into_iter()
            .map(|(label, to)| wire::RelationMove { label, to: to.map(|to| to.index() as u32) })
            .collect();
        wire::RelatedPair { channel: entry.focus, left, right, reason: entry.reason, moves }
    });
    pairs.collect()
}

fn difference(witness: &Witness, names: [&str; 2], own: Option<String>) -> String {
    let [first, second] = [0, 1].map(|side| {
        let run = &witness.runs[side];
        let seen = match run.trees[witness.channel as usize].0[run.difference as usize].kind {
            Kind::Message(Message::Channel) => "a channel".to_owned(),
            Kind::Message(message) => format!("`{}`", run.machine.program().message_word(message)),
            _ => "nothing, ever".to_owned(),
        };
        format!("with `{}` it carries {seen}", names[side])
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

fn wired_witness(source: &Source, witness: &Witness) -> wire::Witness {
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
    }
}

fn attempt(doubt: Doubt, effort: wire::Effort) -> String {
    let reason = match doubt {
        _ if effort.cancelled => "The search was cancelled.",
        Doubt::Refused(refusal) => return proof::bug(&refusal),
        Doubt::Generic => "No proof was found that holds at every instance.",
        Doubt::Gap => "A process that reaches a gap is still to be written.",
        Doubt::OutOfSteps => {
            "Neither a proof nor a difference was found; a larger budget may decide it."
        }
        Doubt::TooLarge => "The search has outgrown its limits on memory or on type nodes.",
        Doubt::Unconfirmed => {
            "A difference was found, but the context for it could not be checked, or run as far as the difference, within the limits."
        }
        Doubt::Assumed => {
            "No proof was found that holds whatever the assumed processes do, and a process without a body cannot be run to show a difference."
        }
        Doubt::Unrealized => {
            "They differ only after a close message that a context may be unable to send: no typed context was found that sends it, and none was ruled out."
        }
    };
    format!(
        "{reason} It tried {}, up to {} deep, in {} of {} steps.",
        count(effort.contexts as usize, "context"),
        count(effort.depth as usize, "message"),
        grouped(effort.steps.min(effort.budget)),
        grouped(effort.budget)
    )
}
