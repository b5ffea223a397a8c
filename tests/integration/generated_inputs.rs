//! A second challenge to `congruent`: the outside world sends both processes the same random
//! inputs, on the ordinary machine. It reaches deeper than random contexts do.

use overhear::Run;
use overhear::wire::{Action, Message, Node, NodeKind, Observation, Status, Verdict};

use crate::generate::Generator;
use crate::reference::Tree;
use crate::support::{compare, observe, of_process, on, run, seeds};

const DEPTH: u32 = 14;
const PLAYS: usize = 4;
const INPUTS: usize = 10;

#[test]
fn congruent_processes_answer_random_inputs_alike() {
    let (mut distinguished, mut caught) = (0, 0);
    for seed in seeds(100) {
        let mut generator = Generator::new(seed);
        generator.add_mutant();
        let source = generator.program.to_string();
        on(seed, &source, || {
            let verdict = compare(&source, "main", "main'", 300_000).verdict;
            let mut random = fastrand::Rng::with_seed(seed);
            let differs = (0..PLAYS).any(|_| play(&source, &mut random));
            assert!(
                !(differs && verdict == Verdict::Congruent),
                "inputs tell congruent processes apart"
            );
            distinguished += u64::from(verdict == Verdict::Distinguished);
            caught += u64::from(differs && verdict == Verdict::Distinguished);
        });
    }
    assert!(caught * 3 > distinguished * 2, "too weak a challenge: {caught} of {distinguished}");
}

/// Whether the two processes are seen to differ.
fn play(source: &str, random: &mut fastrand::Rng) -> bool {
    let mut runs = ["main", "main'"].map(|process| run(source, &of_process(process), 0));
    for _ in 0..INPUTS {
        let early = runs.each_mut().map(|run| after(run, 60));
        let late = runs.each_mut().map(|run| after(run, 1500));
        for (side, other) in [(0, 1), (1, 0)] {
            // Among many processes, a fair run is too slow to catch up.
            let is_brisk = runs[other].network(Default::default()).processes < 12;
            let is_over = runs[other].progress().status == Status::Finished;
            let (said, heard) = (if is_over { &late[side] } else { &early[side] }, &late[other]);
            let differs = |(said, heard)| {
                let (said, heard) = (Tree::of(said, DEPTH), Tree::of(heard, DEPTH));
                said.contradicts(&heard) || is_brisk && !said.is_within(&heard)
            };
            if said.iter().zip(heard).any(differs) {
                return true;
            }
        }
        let mut leaves = Vec::new();
        late[0]
            .iter()
            .zip(&late[1])
            .for_each(|(a, b)| open_leaves([a, b], [0, 0], false, &mut leaves));
        let Some(leaves) = random.choice(leaves) else { break };
        let message = random.choice(leaves[0].inputs.as_ref().unwrap()).unwrap();
        for (run, leaf) in runs.iter_mut().zip(leaves) {
            run.choose(Action::Send { channel: leaf.id.unwrap(), message: message.clone() })
                .unwrap();
        }
    }
    false
}

fn after(run: &mut Run, steps: u64) -> Vec<Observation> {
    run.advance(steps).unwrap();
    observe(run, DEPTH)
}

/// The places where both trees take input. A provider that has been sent a channel may be unable
/// to close, so no such close is among them.
fn open_leaves<'a>(
    trees: [&'a Observation; 2],
    at: [u32; 2],
    was_sent_channel: bool,
    leaves: &mut Vec<[&'a Node; 2]>,
) {
    let [a, b] = [0, 1].map(|side| &trees[side].nodes[at[side] as usize]);
    let is_due = |node: &Node| node.inputs.as_ref().is_some_and(|inputs| !inputs.is_empty());
    if is_due(a) && is_due(b) && !(was_sent_channel && a.inputs == Some(vec![Message::Close])) {
        leaves.push([a, b]);
    }
    let was_sent_channel = was_sent_channel || a.kind == NodeKind::Pair && !a.incoming;
    for (&left, &right) in a.children.iter().zip(&b.children) {
        open_leaves(trees, [left, right], was_sent_channel, leaves);
    }
}
