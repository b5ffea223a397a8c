//! Proofs: the kernel accepts those that the search writes, and no false claim whoever writes it.

mod accepted;
mod altered;
mod budget;
mod edits;
mod faults;
mod files;
mod timing;
mod truth;

use overhear::wire::{
    Comparison, Observation, ObservationOptions, SearchOptions, Verdict, Verification,
};

use crate::generate::Generator;
use crate::support::{compare, of_process, run};

const PAIRS: &str = include_str!("../../programs/pairs.sill");
const CASES: &str = include_str!("../../cases/congruence.sill");

/// Two processes whose verdict is known.
#[derive(Clone)]
struct Pair {
    source: String,
    names: [String; 2],
    verdict: Verdict,
}

impl Pair {
    fn new(source: &str, names: [&str; 2], verdict: Verdict) -> Pair {
        Pair { source: source.to_owned(), names: names.map(str::to_owned), verdict }
    }

    fn compare(&self, budget: u64) -> Comparison {
        compare(&self.source, &self.names[0], &self.names[1], budget)
    }
}

/// The decided pairs of `pairs.sill`, and those of `congruence.sill` in the transcript.
fn written_pairs() -> Vec<Pair> {
    let marked = PAIRS.lines().filter_map(|line| {
        let (word, names) = line.strip_prefix("// ")?.split_once(": ")?;
        Some((PAIRS, names, word))
    });
    let commands = include_str!("../../cases/expected.txt").split("compare congruence.sill ");
    let transcribed = commands.skip(1).filter_map(|case| {
        let mut lines = case.lines();
        Some((CASES, lines.next()?, lines.next()?))
    });
    let pair = |(source, names, word): (&str, &str, &str)| {
        let verdict = match word {
            "congruent" => Verdict::Congruent,
            "distinguished" => Verdict::Distinguished,
            _ => return None,
        };
        Some(Pair::new(source, names.split_once(' ')?.into(), verdict))
    };
    marked.chain(transcribed).filter_map(pair).collect()
}

/// Programs with `main` and `main'`: a lawful copy, and a mutant.
fn generated(seed: u64) -> [Generator; 2] {
    [Generator::add_lawful_copy, Generator::add_mutant].map(|add| {
        let mut generator = Generator::new(seed);
        add(&mut generator);
        generator
    })
}

fn verify(source: &str, proof: &str, budget: u64) -> Verification {
    let options = SearchOptions { budget: Some(budget) };
    overhear::verify(source, proof, options, &mut |_, _| true).unwrap()
}

/// It reaches no `assume`.
fn can_run(source: &str, process: &str) -> bool {
    overhear::start(source, &of_process(process)).is_ok()
}

fn exact(source: &str, process: &str, budget: u64) -> Vec<Observation> {
    let options = ObservationOptions { exact: true, budget: Some(budget), ..Default::default() };
    run(source, &of_process(process), 0).observation(options).unwrap()
}

fn exact_proof(source: &str, process: &str, budget: u64) -> Option<String> {
    run(source, &of_process(process), 0).proof(Some(budget))
}

/// Whether the kernel refused what the search found.
fn is_refused(comparison: &Comparison) -> bool {
    comparison.explanation.contains("bug")
}
