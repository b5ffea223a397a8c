//! `compare` on generated pairs. No verdict is taken on trust: a witness is replayed on the literal
//! stepper, and congruent processes are plugged into random contexts.

use std::collections::BTreeMap;

use overhear::compare;
use overhear::wire::{Comparison, Observation, SearchOptions, Status, Verdict, Witness};

use crate::generate::Generator;
use crate::reference::{Configuration, Tree, accept};
use crate::support::{observe, of_process, on, read, run, seeds};

const CONTEXTS: usize = 10;
const BUDGET: u64 = 300_000;

fn decide(source: &str, [p, q]: [&str; 2]) -> Comparison {
    compare(source, p, q, SearchOptions { budget: Some(BUDGET) }, &mut |_, _| true).unwrap()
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

/// The context is well typed, and at the marked place the literal stepper sees what is claimed.
pub fn replay(source: &str, witness: &Witness) {
    let context = &witness.source;
    let program =
        accept(&format!("{source}\n{context}")).unwrap_or_else(|| panic!("ill typed: {context}"));
    let ends = [0, 1].map(|side| {
        let claim = &witness.runs[side];
        let observation = &claim.observations[witness.channel as usize];
        let path = path_to(observation, claim.difference);
        let mut literal = Configuration::start(&program, &claim.proc);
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
