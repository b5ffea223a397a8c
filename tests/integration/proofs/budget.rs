//! A search keeps to its budget, and a proof does not grow with the steps that it speaks of.

use overhear::wire::Verdict;

use super::{Pair, exact_proof, generated, verify, written_pairs};
use crate::support::{compare, of_process, on, run, seeds};

const SMALL_PROOF: usize = 2000;

/// `steady` and `swelling` each work over a million steps before they speak. The second comes to
/// hold a process for each of 131,072 numerals.
const SLOW: &str = "type nat = rec n. +{z: 1, s: n}
type bool = +{t: 1, f: 1}
proc zero |- o: nat = send o unfold; o.z; close o
proc double(i: nat) |- o: nat =
  unfold <- recv i; case i { z => wait i; zero() | s => send o unfold; o.s; send o unfold; o.s; double(i) }
proc times16(i: nat) |- o: nat = i <- double(i); i <- double(i); i <- double(i); double(i)
proc many |- o: nat =
  n: nat <- (send n unfold; n.s; send n unfold; n.s; zero());
  n <- times16(n); n <- times16(n); n <- times16(n); times16(n)
proc drop(i: nat) |- o: 1 = unfold <- recv i; case i { z => i -> o | s => drop(i) }
proc deep(i: nat) |- o: 1 = unfold <- recv i; case i { z => i -> o | s => x <- deep(i); wait x; close o }
proc yes |- o: bool = o.t; close o
proc no |- o: bool = o.f; close o
proc steady |- o: bool = n <- many(); d <- drop(n); wait d; yes()
proc swelling |- o: bool = n <- many(); d <- deep(n); wait d; yes()";

fn assert_within(pair: &Pair, budget: u64) {
    let steps = pair.compare(budget).effort.steps;
    assert!(steps <= 4 * budget + 10_000, "{:?} took {steps} steps of {budget}", pair.names);
}

#[test]
fn a_search_keeps_to_four_budgets_and_a_little() {
    let mut pairs = written_pairs();
    pairs.push(Pair::new(SLOW, ["swelling", "no"], Verdict::Distinguished));
    for pair in &pairs {
        [0, 10, 300, 3000, 40_000].into_iter().for_each(|budget| assert_within(pair, budget));
    }
    for seed in seeds(50) {
        for source in generated(seed).map(|generator| generator.program.to_string()) {
            let pair = Pair::new(&source, ["main", "main'"], Verdict::Unknown);
            on(seed, &source, || [10, 300, 3000].map(|budget| assert_within(&pair, budget)));
        }
    }
}

#[test]
fn the_proof_of_a_million_quiet_steps_is_small() {
    for process in ["steady", "swelling"] {
        let early = run(SLOW, &of_process(process), 1_000_000).observation(Default::default());
        assert_eq!(early.unwrap()[0].text, "?");
        let budgets =
            [(20_000_000, "yes"), (100_000_000, "yes"), (100_000_000, "no"), (1 << 30, "yes")];
        let verdicts =
            budgets.map(|(budget, other)| (compare(SLOW, process, other, budget).proof, budget));
        let tree = (exact_proof(SLOW, process, 20_000_000), 20_000_000);
        for (proof, budget) in verdicts.into_iter().chain([tree]) {
            let proof = proof.unwrap_or_else(|| panic!("{process} is undecided within {budget}"));
            assert!(proof.len() < SMALL_PROOF, "{process}, {budget}: {} bytes", proof.len());
            assert!(verify(SLOW, &proof, budget).holds);
        }
    }
}
