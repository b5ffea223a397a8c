//! What follows a verdict's explanation: the witness, the lemmas and the relation, or advice.

use std::io::{Result, Write};

use overhear::wire::{Effort, Observation, RelatedPair, Witness};

use super::report::{self, count};

/// More than these would bury the answer.
const MOST_FIRINGS: usize = 500;

pub struct Evidence<'a> {
    pub witness: &'a Option<Witness>,
    pub relation: &'a [RelatedPair],
    pub lemmas: &'a [String],
    pub stuck: &'a Option<String>,
    pub effort: &'a Effort,
}

impl Evidence<'_> {
    pub fn print(&self, out: &mut dyn Write) -> Result<()> {
        let Evidence { relation, effort, .. } = self;
        if effort.wants_more {
            writeln!(out, "That was with a --budget of {}.", effort.budget)?;
        }
        declarations(out, self.stuck.as_slice())?;
        if let Some(found) = self.witness {
            return witness(out, found);
        }
        declarations(out, self.lemmas)?;
        (0..relation.len()).try_for_each(|index| pair(out, relation, index))?;
        let size = if relation.is_empty() { 0 } else { effort.pairs as usize };
        report::more(out, size.saturating_sub(relation.len()))
    }
}

fn declarations(out: &mut dyn Write, texts: &[String]) -> Result<()> {
    if texts.is_empty() { Ok(()) } else { writeln!(out, "\n{}", texts.join("\n")) }
}

/// Pairs are numbered from 1.
fn pair(out: &mut dyn Write, relation: &[RelatedPair], index: usize) -> Result<()> {
    let pair = &relation[index];
    writeln!(out, "\n({}) on {}: {}", index + 1, pair.channel, pair.reason)?;
    let origin = pair.origin.and_then(|origin| Some((origin + 1, relation.get(origin as usize)?)));
    let left = changes(&pair.left, origin.map(|(number, before)| (number, &before.left[..])));
    let right = changes(&pair.right, origin.map(|(number, before)| (number, &before.right[..])));
    writeln!(out, "  left   {}\n  right  {}", left.join("\n         "), right.join("\n         "))?;
    pair.moves.iter().try_for_each(|each| match each.to {
        Some(to) => writeln!(out, "  {}  ⟶  ({})", each.label, to + 1),
        None => writeln!(out, "  {}", each.label),
    })
}

/// One side of a pair, without what it keeps of the pair that it came from.
fn changes(facts: &[String], origin: Option<(u32, &[String])>) -> Vec<String> {
    let (number, before) = origin.unwrap_or_default();
    let (kept, mut new): (Vec<String>, Vec<String>) =
        facts.iter().cloned().partition(|fact| before.contains(fact));
    match (before.len() - kept.len().min(before.len()), new.is_empty()) {
        _ if facts.is_empty() => vec!["()".to_owned()],
        (0, true) => vec![format!("as in ({number})")],
        (0, false) if !kept.is_empty() => {
            new.push(format!("and all that is in ({number})"));
            new
        }
        _ => facts.to_vec(),
    }
}

fn witness(out: &mut dyn Write, witness: &Witness) -> Result<()> {
    declarations(out, &witness.bodies)?;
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
