//! The condition on cycles: a failure that went round one for ever would shrink for ever.
//!
//! A failure of a goal has several measures. Within a strongly connected part of the proof, take
//! those that every edge hands on. Their sum never grows, so an edge that lessens one of them is
//! followed only finitely often, and can be left out. No cycle may remain in the end.

use petgraph::Graph;
use petgraph::algo::kosaraju_scc;
use rustc_hash::{FxHashMap, FxHashSet};

use super::goal::{Change, Goal, Judgment, Port};
use super::proof::{Pacing, PortId, ScriptId, Side};
use super::{Checked, Kernel, require};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Measure {
    /// The steps that the speaker takes.
    Steps,
    /// How deep the failure lies in its port.
    Depth,
    /// What a pacing counts on its port.
    Paced(Pacing),
    /// The messages that it takes on this port.
    Length(PortId),
}

/// A failure of one claim, by one speaker, leads to a failure of another.
pub struct Edge {
    ends: [(ScriptId, Side); 2],
    /// Each measure at the far end, with the one here that it is part of.
    handed_on: Vec<(Measure, Option<Measure>)>,
    lessened: Vec<Measure>,
}

impl Kernel<'_> {
    /// `goal` has come to a claim, whose side `left` is its left. `ports` pairs the claim's with its
    /// own; any other of the claim's gets no message.
    pub fn note_edges(
        &mut self,
        goal: &Goal,
        (claim, left): (ScriptId, Side),
        ports: Vec<(PortId, PortId)>,
    ) {
        let Some(source) = goal.source else { return };
        let worst = |change: &dyn Fn(&Port) -> Change| {
            goal.ports.values().filter(|port| port.is_watched).map(change).max()
        };
        let margin = |pacing: Pacing| {
            let change = |margin| if margin > 0 { Change::Less } else { Change::NoMore };
            (
                Measure::Paced(pacing),
                worst(&|port| port.margins[pacing as usize].map_or(Change::Unrelated, change)),
            )
        };
        for side in goal.speakers() {
            let (steps, depth) = (
                (Measure::Steps, Some(goal.steps[side])),
                (Measure::Depth, worst(&|port| port.depth)),
            );
            let changes: &[_] = match goal.judgment {
                Judgment::Below { .. } => {
                    &[steps, depth, margin(Pacing::Messages), margin(Pacing::Requests)]
                }
                Judgment::Shows { .. } => &[depth],
                Judgment::Mute | Judgment::Deaf => &[steps],
                Judgment::Unfinished => &[],
            };
            let origin = |port| goal.ports.get(&port)?.origin.map(Measure::Length);
            let mut edge = Edge {
                ends: [
                    (source, side),
                    (claim, if left == Side::Left { side } else { side.other() }),
                ],
                handed_on: ports
                    .iter()
                    .map(|&(far, port)| (Measure::Length(far), origin(port)))
                    .collect(),
                lessened: goal.shortened.iter().map(|&port| Measure::Length(port)).collect(),
            };
            for &(measure, change) in changes {
                let is_related = change.is_some_and(|change| change != Change::Unrelated);
                edge.handed_on.push((measure, is_related.then_some(measure)));
                edge.lessened.extend((change == Some(Change::Less)).then_some(measure));
            }
            self.held += edge.handed_on.len() + edge.lessened.len();
            self.edges.push(edge);
        }
    }

    pub fn check_progress(&mut self, mut edges: Vec<Edge>) -> Checked {
        loop {
            self.spend(edges.iter().map(|edge| edge.handed_on.len()).sum(), 0)?;
            keep_cycles(&mut edges);
            if edges.is_empty() {
                return Ok(());
            }
            let (lost, before) = (lost_measures(&edges), edges.len());
            edges.retain(|edge| edge.lessened.iter().all(|&m| lost.contains(&(edge.ends[0], m))));
            require(edges.len() < before, "a cycle of claims makes no progress")?;
        }
    }
}

fn keep_cycles(edges: &mut Vec<Edge>) {
    let (mut graph, mut nodes) = (Graph::<(), ()>::new(), FxHashMap::default());
    for edge in edges.iter() {
        let [from, to] =
            edge.ends.map(|end| *nodes.entry(end).or_insert_with(|| graph.add_node(())));
        graph.add_edge(from, to, ());
    }
    let mut parts = vec![0; graph.node_count()];
    for (part, members) in kosaraju_scc(&graph).into_iter().enumerate() {
        members.into_iter().for_each(|node| parts[node.index()] = part);
    }
    edges.retain(|edge| parts[nodes[&edge.ends[0]].index()] == parts[nodes[&edge.ends[1]].index()]);
}

/// The measures that some edge does not hand on, and all that go on from those.
fn lost_measures(edges: &[Edge]) -> FxHashSet<((ScriptId, Side), Measure)> {
    let (mut onward, mut pending) = (FxHashMap::<_, Vec<_>>::default(), Vec::new());
    for Edge { ends: [from, to], handed_on, .. } in edges {
        for &(measure, source) in handed_on {
            match source {
                Some(source) => onward.entry((*from, source)).or_default().push((*to, measure)),
                None => pending.push((*to, measure)),
            }
        }
    }
    let mut lost = FxHashSet::default();
    while let Some(measure) = pending.pop() {
        lost.insert(measure);
        pending.extend(onward.remove(&measure).into_iter().flatten());
    }
    lost
}
