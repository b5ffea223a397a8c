//! With a fault planted in the search, an answer is the right one or none.

use overhear::Fault;
use overhear::wire::Verdict;

use super::{PAIRS, Pair, can_run, exact, generated, is_refused, timing, written_pairs};
use crate::reference::Tree;
use crate::support::{compare, on, seeds};

const BUDGET: u64 = 200_000;
const DEPTH: u32 = 10;
const FAULTS: [Fault; 11] = [
    Fault::QueueLeftOutOfKey,
    Fault::SlowIsSilent,
    Fault::KeyIgnoresLabels,
    Fault::ClassIgnoresLabels,
    Fault::OnlyFirstBranchIsRead,
    Fault::InputsAreDropped,
    Fault::LastCaseIsSkipped,
    Fault::OutputsAreNotCompared,
    Fault::InductionWithoutStep,
    Fault::EverythingIsABurden,
    Fault::TreeIsMergedTooSoon,
];

/// A tree that repeats with a longer period than its first messages show.
const WALTZ: &str = "type beats = +{strong: beats, weak: beats}
proc waltz |- o: beats = o.strong; o.weak; o.weak; waltz
proc march |- o: beats = o.strong; o.weak; march";

/// Pairs that are decided without a fault. Other tests hold those verdicts to the reference.
fn pairs() -> Vec<Pair> {
    let mut pairs = written_pairs();
    pairs.push(Pair::new(WALTZ, ["waltz", "march"], Verdict::Distinguished));
    pairs.extend(timing::written_pairs());
    pairs.extend(timing::sweep().step_by(97).flat_map(|source| timing::pairs(&source)));
    for generator in seeds(20).flat_map(generated) {
        let source = generator.program.to_string();
        let verdict = compare(&source, "main", "main'", BUDGET).verdict;
        pairs.push(Pair::new(&source, ["main", "main'"], verdict));
    }
    pairs.retain(|pair| pair.verdict != Verdict::Unknown);
    pairs
}

/// The exact trees of a pair's first process, and whether the kernel refused them.
fn trees(pair: &Pair) -> (Option<Vec<Tree>>, bool) {
    let observations = exact(&pair.source, &pair.names[0], BUDGET / 4);
    let trees = observations.iter().map(|each| each.exact.then(|| Tree::of(each, DEPTH)));
    (trees.collect(), observations[0].refusal.is_some())
}

#[test]
fn no_fault_gets_a_wrong_answer_out() {
    let mut refusals = FAULTS.map(|fault| (fault, 0));
    for (pair, number) in pairs().iter().zip(0..) {
        let right_trees = can_run(&pair.source, &pair.names[0]).then(|| trees(pair).0).flatten();
        let shown = if pair.source == PAIRS { "pairs.sill" } else { &pair.source };
        for (fault, refused) in &mut refusals {
            on(number, &format!("{fault:?} {:?}\n{shown}", pair.names), || {
                let comparison = fault.plant(|| pair.compare(BUDGET));
                assert!([pair.verdict, Verdict::Unknown].contains(&comparison.verdict));
                *refused += u32::from(is_refused(&comparison));
                if right_trees.is_some() {
                    let (trees, is_refused) = fault.plant(|| trees(pair));
                    assert!(trees.is_none() || trees == right_trees, "{trees:?}");
                    *refused += u32::from(is_refused);
                }
            });
        }
    }
    println!("refusals: {refusals:?}");
    assert!(refusals.iter().all(|&(_, count)| count > 0), "a fault is harmless: {refusals:?}");
}
