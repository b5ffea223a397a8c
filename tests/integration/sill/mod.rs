//! The process language through the API: what the checker says, and what a run shows.

mod comparing;
mod conversation;
mod diagnostics;
mod editor;
mod exact;
mod gaps;
mod generic;
mod limits;
mod named;
mod running;

use overhear::Run;
use overhear::wire::{CheckOptions, Diagnostic, ObservationOptions, StartOptions};

const PAPER: &str = include_str!("../../cases/paper.sill");
const CORNERS: &str = include_str!("../../cases/corners.sill");
const NUMBERS: &str = include_str!("../../cases/numbers.sill");
const SERVERS: &str = include_str!("../../cases/servers.sill");
const PAIRS: &str = include_str!("../../programs/pairs.sill");

fn errors(source: &str) -> Vec<Diagnostic> {
    overhear::check(source, &CheckOptions::default()).diagnostics
}

fn messages(source: &str) -> Vec<String> {
    errors(source).into_iter().map(|diagnostic| diagnostic.message).collect()
}

fn start(source: &str, process: &str) -> Run {
    let options = StartOptions { proc: Some(process.to_owned()), ..StartOptions::default() };
    overhear::start(source, &options).unwrap()
}

fn texts(run: &Run, options: ObservationOptions) -> Vec<String> {
    run.observation(options).unwrap().into_iter().map(|observation| observation.text).collect()
}

fn observed(run: &Run) -> Vec<String> {
    texts(run, ObservationOptions::default())
}
