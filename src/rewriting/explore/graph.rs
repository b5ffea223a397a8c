//! The edges between multisets, and the parts of that graph in which a walk can go round.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use crate::rewriting::search::{Edge, Node};

pub const NOWHERE: u32 = u32::MAX;

/// Of the nodes that a search has left, in order.
pub struct Graph {
    edges: Vec<Edge>,
    ends: Vec<u32>,
}

impl Graph {
    pub fn new() -> Self {
        Graph { edges: Vec::new(), ends: vec![0] }
    }

    pub fn push(&mut self, edges: &[Edge]) {
        self.edges.extend_from_slice(edges);
        self.ends.push(self.edges.len() as u32);
    }

    pub fn len(&self) -> usize {
        self.ends.len() - 1
    }

    pub fn size(&self) -> usize {
        self.edges.len()
    }

    /// With the room that looking for loops takes.
    pub fn footprint(&self) -> usize {
        size_of_val(&self.edges[..]) + 48 * self.ends.len()
    }

    pub fn from(&self, node: Node) -> &[Edge] {
        &self.edges[self.ends[node as usize] as usize..self.ends[node as usize + 1] as usize]
    }

    /// A shortest walk that ends in an edge which `is_wanted`, through edges that `allows`.
    pub fn walk(
        &self,
        start: Node,
        allows: &dyn Fn(Node, Edge) -> bool,
        is_wanted: &dyn Fn(Node, Edge) -> bool,
        work: &mut u64,
    ) -> Option<Vec<Edge>> {
        let mut reached: FxHashMap<Node, (Node, Edge)> = FxHashMap::default();
        let mut pending = VecDeque::from([start]);
        while let Some(mut node) = pending.pop_front() {
            *work += 4 * self.from(node).len() as u64;
            for &edge in self.from(node).iter().filter(move |&&edge| allows(node, edge)) {
                if is_wanted(node, edge) {
                    let mut walk = vec![edge];
                    while let Some(&(before, edge)) = reached.get(&node) {
                        walk.push(edge);
                        node = before;
                    }
                    walk.reverse();
                    return Some(walk);
                }
                if edge.to != start {
                    reached.entry(edge.to).or_insert_with(|| {
                        pending.push_back(edge.to);
                        (node, edge)
                    });
                }
            }
        }
        None
    }
}

/// Tarjan's algorithm, with room that is used again for one set of nodes after another.
pub struct Components {
    /// When each node was reached, from 1; 0 before that, and `NOWHERE` outside the present set.
    order: Vec<u32>,
}

impl Components {
    pub fn new(nodes: usize) -> Self {
        Components { order: vec![NOWHERE; nodes] }
    }

    /// Tells of the strongly connected parts of `nodes`, each after those that it leads to.
    pub fn split(
        &mut self,
        graph: &Graph,
        nodes: &[Node],
        allows: &dyn Fn(Node, Edge) -> bool,
        tell: &mut dyn FnMut(&[Node]),
    ) {
        nodes.iter().for_each(|&node| self.order[node as usize] = 0);
        let mut open: Vec<Node> = Vec::new();
        // A node, how many of its edges have been followed, and the earliest open node it reaches.
        let mut calls: Vec<(Node, u32, u32)> = Vec::new();
        for &root in nodes {
            let mut next = Some(root).filter(|&root| self.order[root as usize] == 0);
            while next.is_some() || !calls.is_empty() {
                if let Some(node) = next.take() {
                    open.push(node);
                    self.order[node as usize] = open.len() as u32;
                    calls.push((node, 0, open.len() as u32));
                }
                let Some((node, followed, earliest)) = calls.last_mut() else { break };
                if let Some(&edge) = graph.from(*node).get(*followed as usize) {
                    *followed += 1;
                    match self.order.get(edge.to as usize).filter(|_| allows(*node, edge)) {
                        Some(0) => next = Some(edge.to),
                        Some(&order) => *earliest = order.min(*earliest),
                        None => {}
                    }
                    continue;
                }
                let (order, earliest) = (self.order[*node as usize], *earliest);
                calls.pop();
                if earliest == order {
                    let part = &open[order as usize - 1..];
                    part.iter().for_each(|&node| self.order[node as usize] = NOWHERE);
                    tell(part);
                    open.truncate(order as usize - 1);
                } else if let Some((.., callers)) = calls.last_mut() {
                    *callers = earliest.min(*callers);
                }
            }
        }
    }
}
