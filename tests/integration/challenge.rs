//! Challenges a proof: both sides get the same random inputs, on the ordinary machine. They
//! stop anywhere, and are compared after each, so most inputs are partial.

use overhear::Run;
use overhear::wire::{Action, Message, Node, NodeKind, Observation, Status};

use crate::reference::Tree;
use crate::support::{observe, of_process, run};

const DEPTH: u32 = 14;
/// What one side says in the first of these, the other must say in the second.
const STEPS: [u64; 2] = [60, 1500];

#[derive(Clone, Copy)]
pub struct Challenge {
    pub plays: usize,
    /// In each play.
    pub inputs: usize,
    /// Otherwise the first may say less than the second.
    pub is_symmetric: bool,
}

impl Challenge {
    /// Whether one is seen to say what the other does not.
    pub fn tells_apart(self, source: &str, sides: [&str; 2], seed: u64) -> bool {
        let mut random = fastrand::Rng::with_seed(seed);
        let start = || sides.map(|side| run(source, &of_process(side), 0));
        (0..self.plays).any(|_| play(start(), self, &mut random))
    }
}

fn play(
    mut runs: [Run; 2],
    Challenge { inputs, is_symmetric, .. }: Challenge,
    random: &mut fastrand::Rng,
) -> bool {
    for _ in 0..inputs {
        let [early, late] = STEPS.map(|steps| runs.each_mut().map(|run| after(run, steps)));
        for (side, other) in [(0, 1), (1, 0)].into_iter().take(1 + usize::from(is_symmetric)) {
            let is_over = runs[other].progress().status == Status::Finished;
            // Among many processes, a fair run is too slow to catch up.
            let is_brisk = is_over || runs[other].network(Default::default()).processes < 12;
            let said = if is_over { &late[side] } else { &early[side] };
            let differs = |(said, heard)| {
                let (said, heard) = (Tree::of(said, DEPTH), Tree::of(heard, DEPTH));
                clashes(&said, &heard) || is_brisk && !said.is_within(&heard)
            };
            if said.iter().zip(&late[other]).any(differs) {
                return true;
            }
        }
        let mut leaves = Vec::new();
        for (a, b) in late[0].iter().zip(&late[1]) {
            open_leaves([a, b], [0, 0], false, &mut leaves);
        }
        let Some(leaves) = random.choice(leaves) else { break };
        let message = random.choice(leaves[0].inputs.as_ref().unwrap()).unwrap();
        for (run, leaf) in runs.iter_mut().zip(leaves) {
            run.choose(Action::Send { channel: leaf.id.unwrap(), message: message.clone() })
                .unwrap();
        }
    }
    false
}

/// Whether `said` has a message where `heard` has another, or is certain to have none.
fn clashes(said: &Tree, heard: &Tree) -> bool {
    match (said, heard) {
        (Tree::Message(a, left), Tree::Message(b, right)) => {
            a != b || left.iter().zip(right).any(|(said, heard)| clashes(said, heard))
        }
        _ => *said != Tree::Silent && said.contradicts(heard),
    }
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
