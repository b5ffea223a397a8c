//! `compare` on generated pairs. No verdict is taken on trust: a witness is replayed on the literal
//! stepper, and congruent processes are plugged into random contexts.

use std::collections::BTreeMap;

use overhear::wire::{Comparison, Status, Verdict};

use crate::generate::Generator;
use crate::reference::Tree;
use crate::support::{compare, observe, of_process, on, read, run, seeds};
use crate::witnesses::replay;

const CONTEXTS: usize = 10;
const BUDGET: u64 = 300_000;

fn decide(source: &str, [p, q]: [&str; 2]) -> Comparison {
    compare(source, p, q, BUDGET)
}

/// With `--nocapture`, this prints the share of pairs decided.
#[test]
fn verdicts_on_generated_pairs_hold() {
    let mut tally: BTreeMap<(&str, String), u64> = BTreeMap::new();
    let mut also_found_by_chance = 0;
    let seeds = seeds(100);
    for seed in seeds.clone() {
        for kind in ["lawful copy", "mutant"] {
            let mut generator = Generator::new(seed);
            if kind == "mutant" {
                generator.add_mutant()
            } else {
                generator.add_lawful_copy()
            }
            let source = generator.program.to_string();
            let contexts: Vec<String> = (0..CONTEXTS).map(|_| generator.add_context()).collect();
            let challenged = generator.program.to_string();
            let verdict = on(seed, &challenged, || {
                let Comparison { verdict, witness, explanation, .. } =
                    decide(&source, ["main", "main'"]);
                let saw_difference = ["They differ only", "A difference was"]
                    .iter()
                    .any(|start| explanation.starts_with(start));
                assert!(kind == "mutant" || !saw_difference, "inputs are said to refute a law");
                let is_decided = verdict != Verdict::Unknown;
                let telling = contexts.iter().find(|k| is_decided && tells_apart(&challenged, k));
                if verdict == Verdict::Distinguished {
                    let witness = witness.expect("a witness");
                    replay(&source, &witness);
                    assert_eq!(kind, "mutant", "a law is refuted by {}", witness.source);
                    also_found_by_chance += u64::from(telling.is_some());
                } else if verdict == Verdict::Congruent {
                    assert_eq!(telling, None, "this context tells congruent processes apart");
                }
                verdict
            });
            *tally.entry((kind, format!("{verdict:?}"))).or_default() += 1;
        }
    }
    for ((kind, verdict), count) in &tally {
        println!(
            "{kind}: {verdict}: {count} of {} ({:.1}%)",
            seeds.end,
            100.0 * *count as f64 / seeds.end as f64
        );
    }
    let found = |kind, verdict: &str| tally.get(&(kind, verdict.to_owned())).copied().unwrap_or(0);
    println!("random contexts also told {also_found_by_chance} of the distinguished apart");
    assert!(
        also_found_by_chance * 2 > found("mutant", "Distinguished"),
        "the challenge is too weak"
    );
    assert!(found("lawful copy", "Congruent") * 10 > seeds.end * 8, "too few laws are proved");
    assert!(found("mutant", "Unknown") * 10 < seeds.end, "too few mutants are decided");
}

#[test]
fn witnesses_for_the_written_pairs_replay() {
    let source = read("tests/cases/congruence.sill");
    let pairs = "forward hesitant, not same, eager patient, ask_left ask_right, spin done, true_pair false_pair";
    for (p, q) in pairs.split(", ").map(|pair| pair.split_once(' ').unwrap()) {
        replay(&source, &decide(&source, [p, q]).witness.unwrap());
        replay(&source, &decide(&source, [q, p]).witness.unwrap());
    }
}

/// Two messages differ, or one process says early what the other has not said a long time after.
fn tells_apart(source: &str, context: &str) -> bool {
    let [first, second] = ["main", "main'"].map(|process| {
        let mut run = run(source, &of_process(&format!("{context}[{process}]")), 80);
        let trees =
            |run: &_| observe(run, 16).iter().map(|each| Tree::of(each, 16)).collect::<Vec<_>>();
        let early = trees(&run);
        let finished = run.advance(8000).unwrap().status == Status::Finished;
        // Among thousands of processes, a fair run is too slow to catch up.
        (early, trees(&run), finished || run.network(Default::default()).processes < 30)
    });
    [(&first, &second), (&second, &first)].iter().any(|((early, late, _), (_, other, brisk))| {
        let differs =
            |i: usize| late[i].contradicts(&other[i]) || (*brisk && !early[i].is_within(&other[i]));
        (0..late.len()).any(differs)
    })
}
