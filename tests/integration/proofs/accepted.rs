//! The kernel never refuses the search, and each proof still holds once it has been a file.

use overhear::wire::{Comparison, Verdict};

use super::{PAIRS, can_run, exact, exact_proof, generated, is_refused, verify, written_pairs};
use crate::reference::accept;
use crate::support::{compare, on, seeds};

/// Says whether there was a proof.
fn assert_verified(source: &str, [p, q]: [&str; 2], comparison: Comparison) -> bool {
    assert!(!is_refused(&comparison), "{p} {q}: {}", comparison.explanation);
    assert_eq!(comparison.proof.is_some(), comparison.verdict != Verdict::Unknown, "{p} {q}");
    let Some(proof) = comparison.proof else { return false };
    let checked = verify(source, &proof, comparison.effort.budget);
    assert!(checked.holds, "{p} {q}: {}", checked.explanation);
    let statement = match comparison.witness {
        Some(witness) => format!("{p} ≉ {q}, in the context {}", witness.context),
        None => format!("{p} ≈ {q}"),
    };
    assert!(checked.statements.contains(&statement), "{:?}", checked.statements);
    true
}

/// Says whether there was an exact tree.
fn assert_tree_verified(source: &str, process: &str, budget: u64) -> bool {
    let observation = exact(source, process, budget).remove(0);
    assert_eq!(observation.refusal, None, "{process}");
    if observation.exact {
        let checked = verify(source, &exact_proof(source, process, budget).unwrap(), budget);
        assert!(checked.holds, "{process}: {}", checked.explanation);
    }
    observation.exact
}

#[test]
fn the_proofs_of_the_written_pairs_hold() {
    let pairs = written_pairs();
    assert!(pairs.len() > 80);
    for pair in pairs {
        let [p, q] = &pair.names;
        assert!(assert_verified(&pair.source, [p, q], pair.compare(20_000_000)), "{p} {q}");
    }
}

#[test]
fn the_proofs_of_the_written_trees_hold() {
    let definitions = accept(PAIRS).unwrap().definitions;
    let is_shown = |name: &&str| can_run(PAIRS, name) && assert_tree_verified(PAIRS, name, 100_000);
    let shown = definitions.iter().map(|each| &each.name[..]).filter(is_shown).count();
    assert!(shown * 4 > definitions.len() * 3, "{shown} of {}", definitions.len());
}

#[test]
fn generated_proofs_hold() {
    let (seeds, mut verdicts, mut trees) = (seeds(200), 0, 0);
    for seed in seeds.clone() {
        for source in generated(seed).map(|generator| generator.program.to_string()) {
            on(seed, &source, || {
                let comparison = compare(&source, "main", "main'", 300_000);
                verdicts += u64::from(assert_verified(&source, ["main", "main'"], comparison));
                trees += u64::from(assert_tree_verified(&source, "main'", 50_000));
            });
        }
    }
    assert!(verdicts.min(trees) * 2 > seeds.end * 3, "{verdicts} verdicts and {trees} trees");
}
