//! A proof that is altered, or checked against an altered program, holds only if what it says is true.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::edits::edit_proof;
use super::truth::first_falsehood;
use super::{exact_proof, generated, verify, written_pairs};
use crate::generate::{mutate_bytes, mutate_tokens};
use crate::reference::accept;
use crate::support::{compare, on, seeds};

const BUDGET: u64 = 100_000;
const LONGEST_PROOF: usize = 20_000;

#[derive(Debug, Default)]
struct Tally {
    accepted: u64,
    /// Those that the kernel itself refused, not the reader of files.
    refused: u64,
    /// Each program with statements that the reference has judged.
    judged: BTreeSet<(String, String)>,
}

impl Tally {
    /// Says whether the proof holds.
    fn check(&mut self, seed: u64, source: &str, proof: &str) -> bool {
        on(seed, &format!("{source}\n{proof}"), || {
            let checked = verify(source, proof, BUDGET);
            self.accepted += u64::from(checked.holds);
            self.refused += u64::from(checked.explanation.contains("in script"));
            if checked.holds && self.judged.insert((source.to_owned(), without_scripts(proof))) {
                assert_eq!(first_falsehood(source, proof), None, "the kernel accepts a falsehood");
            }
            checked.holds
        })
    }

    fn assert_both_outcomes(&self, least: u64) {
        let Tally { accepted, refused, .. } = *self;
        println!("{accepted} accepted, {refused} refused by the kernel");
        assert!(accepted.min(refused) > least, "{accepted} accepted, {refused} refused");
    }
}

fn without_scripts(proof: &str) -> String {
    let mut file: serde_json::Value = serde_json::from_str(proof).unwrap();
    for part in file["parts"].as_array_mut().unwrap() {
        part["scripts"].take();
    }
    file.to_string()
}

/// Those of `compare` and of the exact tree, if they are short.
fn proofs(source: &str, [p, q]: [&str; 2]) -> impl Iterator<Item = String> + use<> {
    let proofs = [compare(source, p, q, BUDGET).proof, exact_proof(source, p, BUDGET / 4)];
    proofs.into_iter().flatten().filter(|proof| proof.len() < LONGEST_PROOF)
}

fn names(source: &str) -> Vec<String> {
    let plain =
        accept(source).unwrap().definitions.into_iter().filter(|it| it.parameters.is_empty());
    plain.map(|definition| definition.name).collect()
}

#[test]
fn an_altered_proof_of_a_generated_program_holds_only_if_true() {
    let mut tally = Tally::default();
    for seed in seeds(30) {
        let mut random = Rng::with_seed(seed);
        for source in generated(seed).map(|generator| generator.program.to_string()) {
            let names = names(&source);
            for proof in proofs(&source, ["main", "main'"]) {
                for _ in 0..40 {
                    tally.check(seed, &source, &edit_proof(&mut random, &proof, &names));
                }
                for _ in 0..5 {
                    let bytes = mutate_bytes(&mut random, &proof);
                    tally.check(seed, &source, &String::from_utf8_lossy(&bytes));
                }
            }
        }
    }
    tally.assert_both_outcomes(500);
}

/// These proofs have the rarer rules: cuts, burdens, transitivity, forwarders.
#[test]
fn an_altered_proof_of_a_written_pair_holds_only_if_true() {
    let (mut tally, pairs) = (Tally::default(), written_pairs());
    for pair in &pairs {
        let proof = pair.compare(20 * BUDGET).proof.filter(|proof| proof.len() < LONGEST_PROOF);
        let Some(proof) = proof else { continue };
        for seed in seeds(20) {
            let edited = edit_proof(&mut Rng::with_seed(seed), &proof, &pair.names);
            tally.check(seed, &pair.source, &edited);
        }
    }
    tally.assert_both_outcomes(50);
}

/// Each proof meets the program's other partner for `main`, and copies with edited tokens. Where
/// that makes it false, edits then try to make it hold again.
#[test]
fn a_proof_holds_of_an_altered_program_only_if_true() {
    let (mut tally, mut falsified) = (Tally::default(), 0);
    for seed in seeds(40) {
        let mut random = Rng::with_seed(seed);
        let sources = generated(seed).map(|generator| generator.program.to_string());
        for (source, other) in [(&sources[0], &sources[1]), (&sources[1], &sources[0])] {
            let edited = (0..40).map(|_| mutate_tokens(&mut random, source));
            let is_valid =
                |text: &String| overhear::check(text, &Default::default()).diagnostics.is_empty();
            let altered: Vec<_> = edited.filter(is_valid).take(3).chain([other.clone()]).collect();
            for proof in proofs(source, ["main", "main'"]) {
                for program in &altered {
                    if tally.check(seed, program, &proof) {
                        continue;
                    }
                    let is_judged = program == other
                        && !proof.contains("\"forwards\"")
                        && !proof.contains("\"appended\"");
                    falsified += u64::from(is_judged && first_falsehood(program, &proof).is_some());
                    for _ in 0..15 {
                        tally.check(seed, program, &edit_proof(&mut random, &proof, &[]));
                    }
                }
            }
        }
    }
    tally.assert_both_outcomes(200);
    println!("the reference saw {falsified} statements turn false");
    assert!(falsified > 5, "the reference saw only {falsified} statements turn false");
}
