//! Multiset rewriting, and the timeline and traces that it shares with processes.

mod analysis;
mod brute;
mod crowds;
mod diagnostics;
mod diagrams;
mod exploring;
mod fuzz;
mod generate;
mod habits;
mod integers;
mod limits;
mod matching;
mod model;
mod process_traces;
mod questions;
mod runs;
mod timeline;
mod traces;

use overhear::wire::{CheckOptions, Checked, Language, Scheduler, StartOptions, Step, Window};
use overhear::{Run, check};

use crate::support::{read, run as run_with};

const SCHEDULERS: [Scheduler; 3] = [Scheduler::Fair, Scheduler::Random, Scheduler::Unfair];

fn options(scheduler: Scheduler, seed: u64) -> StartOptions {
    StartOptions { language: Language::Mrs, scheduler, seed, ..StartOptions::default() }
}

fn checked(source: &str) -> Checked {
    check(source, &CheckOptions { language: Language::Mrs, ..CheckOptions::default() })
}

fn fair(source: &str, steps: u64) -> Run {
    run_with(source, &options(Scheduler::Fair, 0), steps)
}

/// The multiset, a fact for each copy.
fn facts(run: &Run) -> Vec<String> {
    let facts = run.configuration(Window::default()).facts.into_iter();
    facts.flat_map(|fact| vec![fact.text; fact.copies as usize]).collect()
}

fn trace(run: &Run) -> Vec<Step> {
    run.trace(0, u64::MAX).unwrap()
}

fn rules(run: &Run) -> String {
    trace(run).into_iter().map(|step| step.rule).collect::<Vec<_>>().join(" ")
}

fn example(name: &str) -> String {
    read(format!("www/examples/{name}.mrs"))
}

/// `inner`, inside `depth` applications of `s`.
fn nested(depth: usize, inner: &str) -> String {
    format!("{}{inner}{}", "s(".repeat(depth), ")".repeat(depth))
}

/// `predicate(0), predicate(1), …`
fn numbered(predicate: &str, count: usize) -> String {
    (0..count).map(|n| format!("{predicate}({n})")).collect::<Vec<_>>().join(", ")
}
