//! What several test modules need.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::path::{Path, PathBuf};

use overhear::wire::{
    Comparison, Language, Observation, ObservationOptions, SearchOptions, StartOptions,
};
use overhear::{Run, start};

pub fn in_project(path: impl AsRef<Path>) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

pub fn read(path: impl AsRef<Path>) -> String {
    std::fs::read_to_string(in_project(path)).unwrap()
}

/// The files of a folder whose names end so, in order.
pub fn files(folder: &str, ending: &str) -> Vec<PathBuf> {
    let all = in_project(folder).read_dir().unwrap().map(|entry| entry.unwrap().path());
    let mut files: Vec<PathBuf> = all.filter(|p| p.to_str().unwrap().ends_with(ending)).collect();
    files.sort();
    assert!(!files.is_empty(), "{folder} has no {ending}");
    files
}

pub fn language(file: &str) -> Language {
    if file.ends_with(".mrs") { Language::Mrs } else { Language::Sill }
}

pub fn of_process(name: &str) -> StartOptions {
    StartOptions { proc: Some(name.to_owned()), ..Default::default() }
}

pub fn run(source: &str, options: &StartOptions, steps: u64) -> Run {
    let mut run = start(source, options).unwrap_or_else(|error| panic!("{error}\n{source}"));
    run.advance(steps).unwrap();
    run
}

pub fn observe(run: &Run, depth: u32) -> Vec<Observation> {
    run.observation(ObservationOptions { depth: Some(depth), ..Default::default() }).unwrap()
}

pub fn compare(source: &str, first: &str, second: &str, budget: u64) -> Comparison {
    let options = SearchOptions { budget: Some(budget) };
    overhear::compare(source, first, second, options, &mut |_, _| true).unwrap()
}

/// The first `usual` seeds, times `OVERHEAR_SEEDS` if that is set.
pub fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..usual * std::env::var("OVERHEAR_SEEDS").map_or(1, |times| times.parse().unwrap())
}

/// If `test` fails, says on which program.
pub fn on<T>(seed: u64, source: &str, test: impl FnOnce() -> T) -> T {
    catch_unwind(AssertUnwindSafe(test)).unwrap_or_else(|failure| {
        eprintln!("seed {seed}:\n{source}");
        resume_unwind(failure)
    })
}
