//! What is still to be searched for in a document.
//!
//! As in the playground, everything gets a brief search before anything gets the full budget of
//! the command line, so that one hard law keeps no other waiting.

use std::collections::BTreeSet;

use overhear::wire::{Diagnostic, Language, ProveOptions, SearchOptions};
use overhear::{Error, OnProgress};

use super::document::Analysis;
use super::panics::unless_it_panics;
use super::program::Program;
use super::verdict::{Standing, Verdict};
use crate::cli::markdown;

const BRIEF_STEPS: u64 = 2_000_000;
const BRIEF_STATES: u64 = 20_000;

#[derive(Clone, Copy, PartialEq)]
pub enum Effort {
    Brief,
    Full,
}

pub enum Task {
    Decide(Claims),
    /// The exercises of this Markdown.
    Mark(String),
}

/// One law, or all the open questions of a program.
pub struct Claims {
    program: usize,
    source: String,
    effort: Effort,
    /// Where each starts.
    starts: Vec<u32>,
    /// Nothing for questions.
    law: Option<ProveOptions>,
}

pub enum Results {
    Decided { program: usize, standings: Vec<(u32, Standing)> },
    Marked(Vec<Diagnostic>),
}

impl Task {
    /// The first that is waiting for this effort.
    pub fn next(analysis: &Analysis, effort: Effort) -> Option<Task> {
        let programs = &analysis.programs;
        let claims = (0..programs.len()).find_map(|index| Claims::next(programs, index, effort));
        claims.map(Task::Decide).or_else(|| {
            let is_due = effort == Effort::Full && analysis.awaits_marking;
            is_due.then(|| Task::Mark(analysis.file.places.text().to_owned()))
        })
    }

    pub fn run(self, on_progress: OnProgress) -> Results {
        match self {
            Task::Decide(claims) => claims.decide(on_progress),
            Task::Mark(notes) => {
                let errors = unless_it_panics(|| markdown::check_exercises(&notes, on_progress));
                Results::Marked(errors.unwrap_or_default())
            }
        }
    }
}

impl Claims {
    fn next(programs: &[Program], index: usize, effort: Effort) -> Option<Claims> {
        let program = &programs[index];
        let mut waiting = program.standings.iter().filter_map(|(&at, standing)| {
            let is_due = matches!(
                (standing, effort),
                (Standing::Untried, Effort::Brief) | (Standing::Hard, Effort::Full)
            );
            is_due.then_some(at)
        });
        let first = waiting.next()?;
        let (starts, law) = match program.language {
            Language::Sill => (vec![first], Some(law_options(program, first, programs))),
            Language::Mrs => ([first].into_iter().chain(waiting).collect(), None),
        };
        let source = program.places.text().to_owned();
        Some(Claims { program: index, source, effort, starts, law })
    }

    fn decide(self, on_progress: OnProgress) -> Results {
        let found = unless_it_panics(|| self.verdicts(on_progress).map_err(|it| it.to_string()));
        let found = found.unwrap_or_else(|failure| Err(failure.to_owned()));
        let standing = |&at: &u32| {
            let verdict = match &found {
                Ok(found) => found.iter().find(|(start, _)| *start == at).map(|it| it.1.clone()),
                Err(reason) => Some(Verdict::unknown(reason.clone())),
            };
            match verdict.unwrap_or_else(|| Verdict::unknown(String::new())) {
                verdict if verdict.is_open && self.effort == Effort::Brief => (at, Standing::Hard),
                verdict => (at, Standing::Settled(verdict)),
            }
        };
        let standings = self.starts.iter().map(standing).collect();
        Results::Decided { program: self.program, standings }
    }

    fn verdicts(&self, on_progress: OnProgress) -> Result<Vec<(u32, Verdict)>, Error> {
        let budget = |brief| (self.effort == Effort::Brief).then_some(brief);
        let Some(mut options) = self.law.clone() else {
            let options = SearchOptions { budget: budget(BRIEF_STATES) };
            let questions = overhear::explore(&self.source, options, on_progress)?.questions;
            return Ok(questions
                .iter()
                .map(|it| (it.range.from, Verdict::of_question(it)))
                .collect());
        };
        options.budget = budget(BRIEF_STEPS);
        let laws = overhear::prove(&self.source, &options, on_progress)?.laws;
        Ok(laws.iter().map(|law| (law.range.from, Verdict::of_law(law))).collect())
    }
}

/// Asks for the law that starts at `at`. A law of a prelude is a lemma once its own block has proved it.
fn law_options(program: &Program, at: u32, all: &[Program]) -> ProveOptions {
    let mut proved = BTreeSet::new();
    for each in all {
        proved.extend(each.standings.iter().filter_map(|(&start, standing)| match standing {
            Standing::Settled(verdict) if verdict.is_proved() => Some(each.origin(start)),
            _ => None,
        }));
    }
    let (laws, mut options) = (&program.checked.laws, ProveOptions::default());
    let lemmas = laws.iter().filter(|law| proved.contains(&program.origin(law.range.from)));
    options.proved = Some(lemmas.map(|law| law.name.clone()).collect());
    options.law = laws.iter().find(|law| law.range.from == at).map(|law| law.name.clone());
    options
}
