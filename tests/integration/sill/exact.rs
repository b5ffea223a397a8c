use overhear::wire::{NodeKind, ObservationOptions};

use super::{CORNERS, NUMBERS, PAIRS, PAPER, start};

fn exact(source: &str, process: &str) -> Option<Vec<String>> {
    let options = ObservationOptions { exact: true, budget: Some(5_000_000), ..Default::default() };
    let observations = start(source, process).observation(options).unwrap();
    observations
        .into_iter()
        .map(|observation| observation.exact.then_some(observation.text))
        .collect()
}

#[test]
fn regular_trees_are_whole_and_smallest() {
    let nested = "type t = rec t. (rec u. +{x: u}) * t
        proc f |- o: t = fix p. send o unfold; a: rec u. +{x: u} <- (fix q. send a unfold; a.x; q); send o a; p";
    for (source, process, expected) in [
        (PAPER, "both", &["μx. (unfold, (l, x))"][..]),
        (PAPER, "spin", &["⊥"]),
        (PAPER, "left_first", &["(r, ⊥)", "(l, ⊥)"]),
        (CORNERS, "tree", &["μx. (unfold, (x, x))"]),
        (CORNERS, "relayed", &["(hi, *)"]),
        (PAIRS, "left_heavy", &["μx. (unfold, (tick, x))", "μx. (unfold, (tick, x))"]),
        (PAIRS, "slow_yes", &["(t, *)"]),
        (PAIRS, "descends", &["⊥"]),
        (PAIRS, "hoards", &["⊥"]),
        (PAIRS, "churning", &["⊥"]),
        (PAIRS, "hiring", &["⊥"]),
        (PAIRS, "ticks_and_churns", &["⊥", "μx. (unfold, (tick, x))"]),
        (nested, "f", &["μy. (unfold, (μz. (unfold, (x, z)), y))"]),
    ] {
        assert_eq!(exact(source, process).unwrap(), expected, "{process}");
    }
}

#[test]
fn a_tree_that_is_not_regular_is_not_called_exact() {
    assert_eq!(exact(NUMBERS, "naturals"), None);
}

#[test]
fn a_back_edge_names_its_ancestor() {
    let options = ObservationOptions { exact: true, ..Default::default() };
    let nodes = start(PAPER, "both").observation(options).unwrap().remove(0).nodes;
    let shape: Vec<_> = nodes.iter().map(|node| (node.kind, node.target)).collect();
    assert_eq!(
        shape,
        [(NodeKind::Unfold, None), (NodeKind::Label, None), (NodeKind::Back, Some(0))]
    );
}
