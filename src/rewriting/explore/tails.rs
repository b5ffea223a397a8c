//! Where an execution can stay for ever and be fair, without a pattern holding.
//!
//! A search uses a name again once it is gone, so one move may stand for many instantiations. One
//! that has lost a name never applies again: strong fairness then asks nothing more for it, and
//! the paper's is broken if it was owed.

use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::{Components, Graph, NOWHERE};
use crate::rewriting::engine::MoveId;
use crate::rewriting::search::{Edge, Node, SearchContext, Stop};

/// Each kind of execution is also one of the kinds before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Any,
    Weak,
    Strong,
    Paper,
}

pub const KINDS: [Kind; 4] = [Kind::Any, Kind::Weak, Kind::Strong, Kind::Paper];

#[derive(Clone, Copy, PartialEq)]
pub enum Mark {
    Clear,
    /// The pattern holds.
    Goal,
    /// It is not known whether it holds, or what follows.
    Open,
}

/// A set of fresh names, by their places.
pub type Names = u128;

/// The multisets that can be reached before the pattern holds.
pub struct Arena<'a> {
    pub graph: &'a Graph,
    /// Nearest first.
    pub nodes: Vec<Node>,
    is_inside: Vec<bool>,
    /// Something that can be reached is not known.
    pub is_open: bool,
    /// The names in each node and in each move's premises. Both are empty if there are none.
    pub node_names: Vec<Names>,
    pub move_names: Vec<Names>,
}

/// For each node, the dead end or the fair part that it is in, or `NOWHERE`.
pub type Tails = Vec<u32>;

impl<'a> Arena<'a> {
    pub fn new(graph: &'a Graph, marks: &[Mark]) -> Self {
        let (mut nodes, mut is_inside, mut is_open) = (Vec::new(), vec![false; graph.len()], false);
        let mut reach = |node: Node, nodes: &mut Vec<Node>| match marks.get(node as usize) {
            Some(Mark::Clear) if !std::mem::replace(&mut is_inside[node as usize], true) => {
                nodes.push(node)
            }
            Some(Mark::Clear | Mark::Goal) => {}
            Some(Mark::Open) | None => is_open = true,
        };
        reach(0, &mut nodes);
        let mut done = 0;
        while let Some(&node) = nodes.get(done) {
            graph.from(node).iter().for_each(|edge| reach(edge.to, &mut nodes));
            done += 1;
        }
        Arena { graph, nodes, is_inside, is_open, node_names: Vec::new(), move_names: Vec::new() }
    }

    /// The names that an edge is the end of.
    pub fn lost(&self, from: Node, edge: Edge) -> Names {
        self.node_names
            .get(from as usize)
            .map_or(0, |names| names & !self.node_names[edge.to as usize])
    }

    pub fn names(&self, id: MoveId) -> Names {
        self.move_names.get(id as usize).copied().unwrap_or(0)
    }

    pub fn allows(&self, kind: Kind, from: Node, edge: Edge) -> bool {
        self.is_inside.get(edge.to as usize) == Some(&true)
            && (kind != Kind::Paper || {
                let lost = self.lost(from, edge);
                lost == 0
                    || self
                        .graph
                        .from(from)
                        .iter()
                        .all(|it| it.by == edge.by || self.names(it.by) & lost == 0)
            })
    }

    pub fn tails(&self, kind: Kind, context: &mut SearchContext) -> Result<Tails, Stop> {
        let graph = self.graph;
        let allows = |from, edge| self.allows(kind, from, edge);
        let (mut tails, mut parts) = (vec![NOWHERE; graph.len()], vec![NOWHERE; graph.len()]);
        let (mut components, mut count) = (Components::new(graph.len()), 0);
        let mut pending = vec![self.nodes.clone()];
        while let Some(nodes) = pending.pop() {
            context.spend(nodes.iter().map(|&it| 1 + graph.from(it).len() as u64).sum(), &|| 0)?;
            components.split(graph, &nodes, &allows, &mut |part| {
                count += 1;
                part.iter().for_each(|&node| parts[node as usize] = count);
                let (mut fired, mut lost) = (FxHashSet::default(), 0);
                for &node in part {
                    for &edge in graph.from(node) {
                        if allows(node, edge) && parts[edge.to as usize] == count {
                            fired.insert(edge.by);
                            lost |= self.lost(node, edge);
                        }
                    }
                }
                let is_met = |edge: &Edge| {
                    fired.contains(&edge.by)
                        || kind == Kind::Strong && self.names(edge.by) & lost != 0
                };
                let is_fair = match kind {
                    _ if fired.is_empty() => graph.from(part[0]).is_empty(),
                    Kind::Any => true,
                    Kind::Weak => {
                        let mut waits: FxHashMap<MoveId, usize> = FxHashMap::default();
                        let edges = part.iter().flat_map(|&node| graph.from(node));
                        edges
                            .filter(|it| !is_met(it))
                            .for_each(|it| *waits.entry(it.by).or_default() += 1);
                        waits.values().all(|&nodes| nodes < part.len())
                    }
                    Kind::Strong | Kind::Paper => {
                        let mut rest = part.to_vec();
                        rest.retain(|&node| graph.from(node).iter().all(is_met));
                        let is_fair = rest.len() == part.len();
                        pending.extend((!is_fair && !rest.is_empty()).then_some(rest));
                        is_fair
                    }
                };
                part.iter().filter(|_| is_fair).for_each(|&node| tails[node as usize] = count);
            });
        }
        Ok(tails)
    }

    /// A loop from `home` through its tail that is fair, and that fires all of `owed`.
    pub fn round(
        &self,
        kind: Kind,
        tails: &Tails,
        home: Node,
        owed: &[MoveId],
        context: &mut SearchContext,
    ) -> Result<Vec<Edge>, Stop> {
        let graph = self.graph;
        let allows = |from, edge: Edge| {
            self.allows(kind, from, edge) && tails[edge.to as usize] == tails[home as usize]
        };
        let enabled = |node| graph.from(node).iter().map(|edge| edge.by);
        let mut waiting: FxHashSet<MoveId> = owed.iter().copied().collect();
        waiting.extend(enabled(home).filter(|_| kind != Kind::Any));
        let (mut fired, mut lost, mut round, mut here) =
            (FxHashSet::default(), 0, Vec::new(), home);
        while !graph.from(home).is_empty()
            && (round.is_empty() || here != home || !waiting.is_empty())
        {
            let waiting_names = waiting.iter().fold(0, |names, &it| names | self.names(it));
            let helps = |from, edge: Edge| match kind {
                _ if waiting.is_empty() => edge.to == home,
                _ if waiting.contains(&edge.by) => true,
                Kind::Weak => {
                    enabled(edge.to).filter(|it| waiting.contains(it)).count() < waiting.len()
                }
                Kind::Strong => self.lost(from, edge) & waiting_names != 0,
                Kind::Any | Kind::Paper => false,
            };
            let mut work = waiting.len() as u64;
            let walk = graph.walk(here, &allows, &helps, &mut work).ok_or(Stop::OutOfBudget)?;
            context.spend(work, &|| 0)?;
            for edge in walk {
                fired.insert(edge.by);
                lost |= if kind == Kind::Strong { self.lost(here, edge) } else { 0 };
                match kind {
                    Kind::Any => {}
                    Kind::Weak => {
                        waiting = enabled(edge.to).filter(|it| waiting.contains(it)).collect()
                    }
                    Kind::Strong | Kind::Paper => waiting.extend(enabled(edge.to)),
                }
                waiting.retain(|it| !fired.contains(it) && self.names(*it) & lost == 0);
                round.push(edge);
                here = edge.to;
            }
        }
        Ok(round)
    }
}
