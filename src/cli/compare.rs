//! `overhear compare`: the verdict, then the witness, the relation, or what was tried.

use std::io::{ErrorKind, Result, Write};
use std::path::absolute;

use overhear::wire::{
    Comparison, Effort, Language, Observation, RelatedPair, SearchOptions, Verdict, Witness,
};

use super::arguments::Compare;
use super::diagnostics;
use super::outcome::{Exit, Outcome, wrong_call};
use super::progress::Meter;
use super::report::{self, count};

/// More than these would bury the answer.
const MOST_FIRINGS: usize = 500;

pub fn command(arguments: &Compare, out: &mut dyn Write) -> Outcome {
    let Compare { search, first, second, .. } = arguments;
    let (input, language) = search.program.read(Language::Sill)?;
    if language == Language::Mrs {
        return Err(wrong_call("compare is for processes; `relate` compares two rewriting runs"));
    }
    if arguments.witness.as_ref().is_some_and(|path| path.as_os_str() == "-") {
        return Err(wrong_call(
            "--witness needs a file; the witness is on standard output already",
        ));
    }
    if let (Some(witness), Some(proof)) = (&arguments.witness, &arguments.proof)
        && absolute(witness).ok() == absolute(proof).ok()
    {
        return Err(wrong_call("--witness and --proof name one file"));
    }
    diagnostics::warn(&input, &overhear::check(&input.text, &Default::default()).warnings);
    let mut meter = Meter::new();
    let options = SearchOptions { budget: search.budget };
    let comparison = overhear::compare(&input.text, first, second, options, &mut move |at, of| {
        meter.show(at, of)
    });
    let comparison = comparison.map_err(|error| input.blame(error))?;
    let printed =
        if search.json { report::json(out, &comparison) } else { print(out, &comparison) };
    // The verdict and the witness stand even if nobody reads all of the evidence.
    printed
        .or_else(|error| if error.kind() == ErrorKind::BrokenPipe { Ok(()) } else { Err(error) })?;
    if let Some(path) = &arguments.witness {
        // FILE may end in a comment without a line break.
        let source = comparison.witness.as_ref().map(|each| format!("\n{}\n", each.source.trim()));
        input.write_evidence("witness", path, source.as_deref())?;
    }
    if let Some(path) = &arguments.proof {
        input.write_evidence("proof", path, comparison.proof.as_deref())?;
    }
    Ok(match comparison.verdict {
        Verdict::Congruent => Exit::Done,
        Verdict::Distinguished => Exit::Distinguished,
        Verdict::Unknown => Exit::Unknown,
    })
}

fn print(out: &mut dyn Write, comparison: &Comparison) -> Result<()> {
    let verdict = match comparison.verdict {
        Verdict::Congruent => "congruent",
        Verdict::Distinguished => "distinguished",
        Verdict::Unknown => "unknown",
    };
    writeln!(out, "{verdict}\n\n{}", comparison.explanation)?;
    let Effort { budget, pairs, .. } = comparison.effort;
    match (&comparison.witness, comparison.verdict) {
        (Some(found), _) => witness(out, found),
        (None, Verdict::Congruent) => {
            comparison
                .relation
                .iter()
                .enumerate()
                .try_for_each(|(at, each)| pair(out, at, each))?;
            report::more(out, (pairs as usize).saturating_sub(comparison.relation.len()))
        }
        (None, _) => writeln!(out, "That was with a --budget of {budget}."),
    }
}

/// Pairs are numbered from 1.
fn pair(out: &mut dyn Write, index: usize, pair: &RelatedPair) -> Result<()> {
    writeln!(out, "\n({}) on {}: {}", index + 1, pair.channel, pair.reason)?;
    for (side, facts) in [("left ", &pair.left), ("right", &pair.right)] {
        let facts = if facts.is_empty() { "()".to_owned() } else { facts.join("\n         ") };
        writeln!(out, "  {side}  {facts}")?;
    }
    pair.moves.iter().try_for_each(|each| match each.to {
        Some(to) => writeln!(out, "  {}  ⟶  ({})", each.label, to + 1),
        None => writeln!(out, "  {}", each.label),
    })
}

fn witness(out: &mut dyn Write, witness: &Witness) -> Result<()> {
    if !witness.source.trim().is_empty() {
        writeln!(out, "\n{}", witness.source.trim())?;
    }
    for run in &witness.runs {
        writeln!(out, "\n{}, after {}:", run.proc, count(run.steps, "step"))?;
        for (observation, index) in run.observations.iter().zip(0..) {
            let text = match index == witness.channel {
                true => marked(observation, run.difference),
                false => observation.text.clone(),
            };
            writeln!(out, "  {}: {text}", observation.channel)?;
        }
        if run.choices.len() > MOST_FIRINGS {
            writeln!(out, "  To repeat this run, take its `choices` from --json.")?;
        } else if !run.choices.is_empty() {
            let fire = report::fire_flag(&run.choices);
            writeln!(out, "  To get there, run with: --steps {}{fire}", run.steps)?;
        }
    }
    Ok(())
}

/// The text of an observation, with the tree at `node` between ⟦ and ⟧.
fn marked(observation: &Observation, mut node: u32) -> String {
    // From the node up to the root: whether each is the sent channel of a pair.
    let mut path = Vec::new();
    for (index, parent) in observation.nodes.iter().enumerate().take(node as usize).rev() {
        if parent.children.contains(&node) {
            path.push(parent.children.last() != Some(&node));
            node = index as u32;
        }
    }
    let mut rest = observation.text.as_str();
    for sent in path.into_iter().rev() {
        rest = rest.split_once('(').map_or(rest, |(_, inside)| inside);
        if !sent {
            rest = split_tree(rest).1.trim_start_matches([',', ' ']);
        }
    }
    let before = &observation.text[..observation.text.len() - rest.len()];
    let (tree, after) = split_tree(rest);
    format!("{before}⟦{tree}⟧{after}")
}

/// The tree or label that `text` starts with, and the rest.
fn split_tree(text: &str) -> (&str, &str) {
    let mut depth = 0;
    let end = text.find(|c| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        depth < 0 || (depth == 0 && c == ',')
    });
    text.split_at(end.unwrap_or(text.len()))
}
