//! A proof by induction as a reader would follow it: the claims that matter, and how each leads on.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Prover;
use super::text::{LawText, Writer};
use crate::process::congruence::pair::Pair;
use crate::process::congruence::relation::{ClaimId, Edge, Entry, Relation};
use crate::process::kernel::proof::{PortId, ScriptId};
use crate::process::program::Program;
use crate::process::types::{Label, Message};
use crate::source::count;

pub struct Outline {
    /// The claim that the kernel knows it as, if a later one may come back to it.
    pub claim: Option<ScriptId>,
    pub law: Option<LawText>,
    pub focus: String,
    pub sides: [Vec<String>; 2],
    /// It is in the middle of a call, and is shown only if something comes back to it.
    pub is_passing: bool,
    pub argument: Argument,
}

pub enum Argument {
    Same,
    /// A relation of this many pairs.
    Finite(usize),
    Again(ScriptId),
    Moves(Vec<(Passage, Outline)>),
    /// These stand for parts of it, and what that leaves follows from some lemmas.
    Lemmas(Vec<Source>, Vec<Outline>),
}

#[derive(Clone, Copy)]
pub enum Source {
    Hypothesis(ScriptId),
    /// One of the prover's theorems.
    Theorem(usize),
}

/// A message, or its absence, in words and in short.
#[derive(Clone, Default)]
pub struct Passage {
    label: String,
    brief: String,
}

impl Passage {
    pub fn out(program: &Program, pair: &Pair, label: Label) -> Passage {
        Passage::of(program, pair, (pair.focus, label), ("out", '!'))
    }

    pub fn inward(program: &Program, pair: &Pair, port: PortId, label: Option<Label>) -> Passage {
        let Some(label) = label else {
            let name = name(program, pair, port);
            return Passage {
                label: format!("nothing comes on {name}"),
                brief: format!("{name}?⊥"),
            };
        };
        Passage::of(program, pair, (port, label), ("in", '?'))
    }

    fn of(
        program: &Program,
        pair: &Pair,
        (port, label): (PortId, Label),
        (way, sign): (&str, char),
    ) -> Passage {
        let message = program.types().message(pair.port(port).ty, label);
        let (name, word) = (name(program, pair, port), program.message_word(message));
        let article = if message == Message::Channel { "a " } else { "" };
        // Beside a label, an `unfold` or a channel would only take up room.
        let is_telling = matches!(message, Message::Label(_));
        let brief = if is_telling { format!("{name}{sign}{word}") } else { String::new() };
        Passage { label: format!("{name} carries {article}{word} {way}"), brief }
    }

    pub fn within(&self) -> Passage {
        Passage { label: format!("{}: on that channel", self.label), brief: "inside it".to_owned() }
    }

    fn then(&self, next: &Passage) -> Passage {
        let comma = if self.label.is_empty() { "" } else { ", " };
        let brief = format!("{} {}", self.brief, next.brief).trim().to_owned();
        Passage { label: format!("{}{comma}{}", self.label, next.label), brief }
    }
}

fn name(program: &Program, pair: &Pair, port: PortId) -> String {
    Writer::names(program, pair).remove(&port).unwrap_or_default()
}

impl Outline {
    /// Of a focus that has closed.
    pub fn done() -> Outline {
        let (focus, sides) = Default::default();
        Outline { claim: None, law: None, focus, sides, is_passing: true, argument: Argument::Same }
    }

    /// It and all below it, a parent first.
    pub fn all(&self) -> Vec<&Outline> {
        let (mut all, mut pending) = (Vec::new(), vec![self]);
        while let Some(outline) = pending.pop() {
            all.push(outline);
            match &outline.argument {
                Argument::Moves(moves) => pending.extend(moves.iter().rev().map(|(_, next)| next)),
                Argument::Lemmas(_, lemmas) => pending.extend(lemmas.iter().rev()),
                Argument::Same | Argument::Finite(_) | Argument::Again(_) => {}
            }
        }
        all
    }

    pub fn sources(&self) -> &[Source] {
        if let Argument::Lemmas(sources, _) = &self.argument { sources } else { &[] }
    }

    /// The lemmas that it rests on directly, but for those that are evident.
    pub fn lemmas(&self) -> impl Iterator<Item = &Outline> {
        let lemmas =
            if let Argument::Lemmas(_, lemmas) = &self.argument { &lemmas[..] } else { &[] };
        lemmas.iter().filter(|lemma| !matches!(lemma.argument, Argument::Same))
    }
}

impl Prover<'_> {
    pub fn outline(&self, pair: &Pair, argument: Argument) -> Outline {
        if let Argument::Same = argument {
            return Outline::done();
        }
        let (program, names) =
            (self.evaluator.program, Writer::names(self.evaluator.program, pair));
        let law = Writer::new(program, pair).and_then(|mut writer| writer.law());
        let judgments = || pair.nets.each_ref().map(|net| net.show(program, &names));
        let sides =
            law.as_ref().map_or_else(judgments, |law| law.sides.clone().map(|side| vec![side]));
        let is_passing = !self.is_between_calls(pair) && matches!(argument, Argument::Moves(_));
        Outline { claim: None, law, focus: names[&pair.focus].clone(), sides, is_passing, argument }
    }
}

/// Numbers the claims of some proofs. `cite` gives the name of a theorem or a lemma.
pub fn relation(
    roots: &[&Outline],
    cite: &dyn Fn(Result<usize, &LawText>) -> Option<String>,
) -> Relation {
    let all: Vec<&Outline> = roots.iter().flat_map(|root| root.all()).collect();
    let comes_back = |outline: &&Outline| {
        if let Argument::Again(claim) = outline.argument { Some(claim) } else { None }
    };
    let hypotheses =
        all.iter().flat_map(|outline| outline.sources()).filter_map(|source| match *source {
            Source::Hypothesis(claim) => Some(claim),
            Source::Theorem(_) => None,
        });
    let cited: FxHashSet<ScriptId> = all.iter().filter_map(comes_back).chain(hypotheses).collect();
    let starts: FxHashSet<*const Outline> = roots
        .iter()
        .copied()
        .chain(all.iter().flat_map(|each| each.lemmas()))
        .map(std::ptr::from_ref)
        .collect();
    let is_shown = |outline: &Outline| match outline.argument {
        Argument::Same | Argument::Again(_) => false,
        _ => {
            !outline.is_passing
                || starts.contains(&std::ptr::from_ref(outline))
                || outline.claim.is_some_and(|claim| cited.contains(&claim))
        }
    };
    let shown: Vec<&Outline> = all.iter().copied().filter(|outline| is_shown(outline)).collect();
    let numbered = || shown.iter().copied().zip(ClaimId::range(shown.len()));
    let numbers: FxHashMap<*const Outline, ClaimId> =
        numbered().map(|(each, id)| (std::ptr::from_ref(each), id)).collect();
    let claims: FxHashMap<ScriptId, ClaimId> =
        numbered().filter_map(|(each, id)| Some((each.claim?, id))).collect();
    let target = |outline: &Outline| match outline.argument {
        Argument::Again(claim) => claims.get(&claim).copied(),
        _ => numbers.get(&std::ptr::from_ref(outline)).copied(),
    };
    let entry = |outline: &Outline| {
        let mut moves = Vec::new();
        let reason = match &outline.argument {
            Argument::Finite(size) => format!(
                "A relation of {} is closed under every input and output.",
                count(*size, "pair")
            ),
            Argument::Lemmas(sources, _) => {
                let edge = |label, brief: &str, to| Edge { label, brief: brief.to_owned(), to };
                moves.extend(sources.iter().map(|source| match *source {
                    Source::Hypothesis(claim) => {
                        let label = "the hypothesis stands for a part".to_owned();
                        edge(label, "hypothesis", claims.get(&claim).copied())
                    }
                    Source::Theorem(at) => {
                        let name = cite(Ok(at)).unwrap_or_default();
                        edge(format!("`{name}` stands for a part"), &name, None)
                    }
                }));
                moves.extend(outline.lemmas().map(|lemma| {
                    match lemma.law.as_ref().and_then(|law| cite(Err(law))) {
                        Some(name) => edge(
                            format!("what is left follows from `{name}`"),
                            "lemma",
                            target(lemma),
                        ),
                        None => edge("what is left".to_owned(), "the rest", target(lemma)),
                    }
                }));
                let is_closed = outline.lemmas().next().is_none();
                if is_closed {
                    "With a claim in place of a part, the sides are the same."
                } else {
                    "It comes down to other claims."
                }
                .to_owned()
            }
            _ => {
                let mut pending = vec![(Passage::default(), outline)];
                while let Some((way, next)) = pending.pop() {
                    match &next.argument {
                        Argument::Moves(onward) if way.label.is_empty() || !is_shown(next) => {
                            pending.extend(
                                onward
                                    .iter()
                                    .rev()
                                    .map(|(passage, next)| (way.then(passage), next)),
                            );
                        }
                        _ => moves.push(Edge {
                            label: way.label,
                            brief: way.brief,
                            to: target(next),
                        }),
                    }
                }
                "By the messages that come next.".to_owned()
            }
        };
        Entry::new(outline.focus.clone(), outline.sides.clone(), reason, moves)
    };
    Relation::of(shown.iter().map(|outline| entry(outline)).collect())
}
