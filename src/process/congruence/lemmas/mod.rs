//! Proofs by induction, for pairs whose configurations never recur.
//!
//! The claim is its own hypothesis. Messages pass (`induct`) until the hypothesis, or a law proved
//! before, can stand for a part of a side (`rewrite`), which needs something to have become smaller
//! (`trace`, `pacing`). What is left is cut into more general claims (`generalize`), and each of those
//! is tested and then proved by itself (`attempt`). Where that gets stuck, lemmas are guessed
//! (`conjecture`), and the whole is tried again with those that pass a test (`rounds`).

mod attempt;
mod conjecture;
mod generalize;
mod induct;
mod normal;
mod outline;
mod pacing;
mod rewrite;
mod rounds;
mod text;
mod trace;

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Question;
use super::game::Mode;
use super::pair::{Pair, PairKey};
use super::transitivity::Partners;
use crate::process::core::DefinitionId;
use crate::process::demand::{Budget, Deadline, Evaluator, MAX_BYTES, Pace};
use crate::process::kernel::proof::{PortId, Side, Theorem};
use crate::process::program::{Kind, Program};
use crate::process::types::Type;
use normal::Entries;
use outline::{Outline, Source};
use rewrite::Rule;
pub use rounds::Task;
use trace::Trace;

/// The most processes that a guess may call, and the most channels that each may use.
const LARGEST_VOCABULARY: usize = 32;
const MOST_PARAMETERS: usize = 3;
const MOST_STUCK_KEPT: usize = 256;
/// For each of the other ways in which a law that has been proved may have been.
const STEPS_TO_PROVE_AGAIN: u64 = 1_000_000;

struct Prover<'a> {
    evaluator: Evaluator<'a>,
    deadline: Deadline,
    entries: Entries,
    /// The goal does the same at every instance, so type variables can be taken for atoms.
    is_parametric: bool,
    /// The processes that guesses are made of, and the types of their channels.
    vocabulary: Vec<DefinitionId>,
    argument_types: FxHashSet<Type>,
    /// What has been proved, with the proof on each port; and the rules that this gives.
    theorems: Vec<(Theorem, Vec<Outline>)>,
    rules: Vec<Rc<Rule>>,
    /// With the sides that speak.
    known: FxHashMap<(PairKey, [bool; 2]), Known>,
    bytes: usize,
    /// Claims that passed their test and were not proved.
    stuck: Vec<Pair>,
}

enum Known {
    Refuted,
    /// It has been played for so many steps, and induction has been tried this deep.
    Open {
        tested: u64,
        nesting: u32,
    },
}

#[derive(PartialEq)]
enum Failure {
    Refuted,
    Open,
}

/// How hard to try.
#[derive(Clone, Copy, PartialEq)]
enum Effort {
    /// With up to this many inductions inside each other.
    Nested(u32),
    /// The law has been proved, so every way is tried.
    Again,
}

impl<'a> Prover<'a> {
    fn new(
        program: &'a Program,
        budget: &'a Budget<'a>,
        goal: [DefinitionId; 2],
        deadline: Deadline,
    ) -> Self {
        let mut vocabulary = program.reached_from(&goal);
        let channels = vocabulary.iter().flat_map(|&id| &program.definitions[id].signature.0);
        let argument_types =
            channels.map(|channel| program.types().canonical(channel.ty)).collect();
        vocabulary.retain(|&id| {
            let definition = &program.definitions[id];
            matches!(definition.kind, Kind::Proc)
                && definition.signature.0.len() <= 1 + MOST_PARAMETERS
        });
        vocabulary.truncate(LARGEST_VOCABULARY);
        budget.spend(program.core.terms().len());
        Prover {
            evaluator: Evaluator::new(program, budget),
            deadline,
            entries: Entries::new(program),
            is_parametric: program.is_parametric(&goal),
            vocabulary,
            argument_types,
            theorems: Vec::new(),
            rules: Vec::new(),
            known: FxHashMap::default(),
            bytes: 0,
            stuck: Vec::new(),
        }
    }

    fn is_out_of_time(&self) -> bool {
        self.evaluator.budget.is_past(self.deadline)
            || self.bytes + self.evaluator.scripts.bytes() > MAX_BYTES / 4
    }

    fn is_speechless(&mut self, ty: Type, provides: bool) -> bool {
        self.evaluator.is_speechless_with(ty, provides, self.is_parametric)
    }

    fn note_stuck(&mut self, pair: &Pair) {
        if self.stuck.len() < MOST_STUCK_KEPT {
            self.stuck.push(pair.clone());
        }
    }

    /// Proves a question about two definitions on each of their ports. It is then a rule.
    fn prove(
        &mut self,
        question: &Question,
        processes: [DefinitionId; 2],
        effort: Effort,
    ) -> Result<(), Failure> {
        let (program, scripts) = (self.evaluator.program, self.evaluator.scripts.count());
        let mut start = Pair::start(
            &mut self.evaluator,
            processes.map(|id| &program.definitions[id]),
            question.speaks(),
        );
        start.ports.iter_mut().for_each(|port| port.position = None);
        start.widen();
        let (script, count, mut rule) = (start.journal.script, start.ports.len(), None);
        let each = PortId::range(count).zip(start.each(&mut self.evaluator, count)).map(|root| {
            let mut pair = start.part(&mut self.evaluator, root, &Side::BOTH, false);
            self.normalize(&mut pair, &mut Trace::default()).ok_or(Failure::Open)?;
            if pair.focus == PortId::FIRST && !pair.key(&self.evaluator).is_same() {
                pair.claim(&mut self.evaluator);
                rule = Rule::new(&pair, Source::Theorem(self.theorems.len()));
            }
            self.deepen(pair, effort)
        });
        let outlines = each
            .collect::<Result<_, _>>()
            .inspect_err(|_| self.evaluator.scripts.truncate(scripts))?;
        self.theorems
            .push((Theorem { statement: question.statement(), scripts: vec![script] }, outlines));
        self.rules.extend(rule);
        // With one more rule, what was open may not be.
        self.known.values_mut().for_each(|known| {
            if let Known::Open { nesting, .. } = known {
                *nesting = 0;
            }
        });
        Ok(())
    }

    fn deepen(&mut self, pair: Pair, effort: Effort) -> Result<Outline, Failure> {
        let deepest =
            if let Effort::Nested(deepest) = effort { deepest } else { rounds::DEEPEST_NESTING };
        for nesting in deepest.min(1)..=deepest {
            match self.attempt(pair.clone(), nesting) {
                Err(Failure::Open) if effort == Effort::Again && nesting == 1 => {
                    if let Some(outline) = self.play_longer(&pair) {
                        return Ok(outline);
                    }
                }
                Err(Failure::Open) => {}
                decided => return decided,
            }
        }
        Err(Failure::Open)
    }

    fn play_longer(&mut self, pair: &Pair) -> Option<Outline> {
        let transitive =
            Side::BOTH.map(|leader| (Pace::SHORT_QUEUES, Mode::Transitive(Partners::new(leader))));
        let mut games =
            [(Pace::Lazy, Mode::Direct(None)), (Pace::SHORT_QUEUES, Mode::Direct(None))]
                .into_iter()
                .chain(transitive);
        games.find_map(|(pace, mode)| {
            self.evaluator.pace = pace;
            let outline = self.play(&mut pair.clone(), mode, STEPS_TO_PROVE_AGAIN / 4);
            self.evaluator.pace = Pace::Lazy;
            outline.ok()?
        })
    }
}
