//! Checks a witness against the reference checker and the literal stepper.

use overhear::wire::{Observation, StartOptions, Witness};

use crate::reference::{Configuration, Lockstep, Tree, accept};
use crate::support::of_process;

/// The context is well typed, and at the marked place the literal stepper sees what is claimed.
pub fn replay(source: &str, witness: &Witness) {
    let (source, context) = (witness.program.as_deref().unwrap_or(source), &witness.source);
    let whole = format!("{source}\n{context}");
    let program = accept(&whole).unwrap_or_else(|| panic!("ill typed: {context}"));
    let ends = [0, 1].map(|side| {
        let claim = &witness.runs[side];
        let observation = &claim.observations[witness.channel as usize];
        let path = path_to(observation, claim.difference);
        let mut literal = if claim.choices.is_empty() {
            Configuration::start(&program, &claim.proc)
        } else {
            let options =
                StartOptions { choices: claim.choices.clone(), ..of_process(&claim.proc) };
            let mut both = Lockstep::start(&whole, &program, &options);
            assert!((0..claim.steps).all(|_| both.step()), "a chosen step is missing: {context}");
            both.literal
        };
        // A claim of silence must outlast many more steps than were shown.
        literal.run_fairly(2 * claim.steps + 500);
        let depth = path.len() as u32 + 1;
        let seen = literal.observe(depth).remove(witness.channel as usize);
        let claimed = Tree::of(observation, depth);
        assert!(
            claimed.is_within(&seen) && !claimed.contradicts(&seen),
            "{claimed}, not {seen}: {context}"
        );
        let end = path.iter().fold(claimed, |tree, &child| match tree {
            Tree::Message(_, mut children) => children.swap_remove(child),
            leaf => panic!("the difference lies below {leaf}"),
        });
        (path, end)
    });
    assert_eq!(ends[0].0, ends[1].0, "the marks are at two places");
    let head = |tree: &Tree| match tree {
        Tree::Message(word, _) => Some(word.clone()),
        Tree::Silent => None,
        _ => panic!("the difference is not certain: {context}"),
    };
    assert_ne!(head(&ends[0].1), head(&ends[1].1), "{context}");
}

fn path_to(observation: &Observation, node: u32) -> Vec<usize> {
    let mut places = observation.nodes.iter().zip(0..);
    let parent =
        places.find_map(|(each, at)| Some((at, each.children.iter().position(|&c| c == node)?)));
    parent
        .map_or(Vec::new(), |(parent, child)| [path_to(observation, parent), vec![child]].concat())
}
