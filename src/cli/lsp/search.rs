//! The search for verdicts: one task at a time, on a thread of its own.
//!
//! As in the playground, everything gets a brief search before anything gets the full budget of
//! the command line, so that one hard law keeps no other waiting.

use std::collections::BTreeSet;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use gen_lsp_types::Uri;
use overhear::wire::{Language, ProveOptions, SearchOptions};
use overhear::{Error, OnProgress};

use super::document::Document;
use super::panics::unless_it_panics;
use super::program::Program;
use super::verdict::{Standing, Verdict};

const BRIEF_STEPS: u64 = 2_000_000;
const BRIEF_STATES: u64 = 20_000;

#[derive(Clone, Copy, PartialEq)]
pub enum Effort {
    Brief,
    Full,
}

pub struct Task {
    uri: Uri,
    program: usize,
    source: String,
    effort: Effort,
    /// Where the laws or questions start that it is to settle.
    claims: Vec<u32>,
    /// Nothing for questions, which are all answered at once.
    law: Option<ProveOptions>,
}

pub struct Results {
    pub uri: Uri,
    pub program: usize,
    pub standings: Vec<(u32, Standing)>,
}

/// A task that has not yet sent its results.
pub struct Search {
    is_cancelled: Arc<AtomicBool>,
}

impl Search {
    pub fn start(task: Task, deliver: impl FnOnce(Results) + Send + 'static) -> Search {
        let is_cancelled = Arc::new(AtomicBool::new(false));
        let search = Search { is_cancelled: is_cancelled.clone() };
        std::thread::spawn(move || {
            deliver(task.run(&mut |_, _| !is_cancelled.load(Ordering::Relaxed)));
        });
        search
    }

    pub fn cancel(&self) {
        self.is_cancelled.store(true, Ordering::Relaxed);
    }

    pub fn is_cancelled(&self) -> bool {
        self.is_cancelled.load(Ordering::Relaxed)
    }
}

impl Task {
    /// The first in a document that is waiting for this effort.
    pub fn next(document: &Document, effort: Effort) -> Option<Task> {
        let programs = &document.analysis.programs;
        programs.iter().enumerate().find_map(|(index, program)| {
            let mut waiting = program.standings.iter().filter_map(|(&at, standing)| {
                let is_due = matches!(
                    (standing, effort),
                    (Standing::Untried, Effort::Brief) | (Standing::Hard, Effort::Full)
                );
                is_due.then_some(at)
            });
            let first = waiting.next()?;
            let (claims, law) = match program.language {
                Language::Sill => (vec![first], Some(law_options(program, first, programs))),
                Language::Mrs => ([first].into_iter().chain(waiting).collect(), None),
            };
            let (uri, source) = (document.uri.clone(), program.places.text().to_owned());
            Some(Task { uri, program: index, source, effort, claims, law })
        })
    }

    fn run(self, on_progress: OnProgress) -> Results {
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
        let standings = self.claims.iter().map(standing).collect();
        Results { uri: self.uri, program: self.program, standings }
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
