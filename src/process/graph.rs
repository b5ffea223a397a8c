//! The strongly connected components of a directed graph.

use petgraph::Graph;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::NodeIndex;

pub struct Components {
    /// Each comes after all that it leads to, and has its vertices in order.
    pub members: Vec<Vec<usize>>,
    /// The index of each vertex's.
    pub of: Vec<usize>,
}

/// `successors` lists the edges out of each vertex.
pub fn components(successors: &[Vec<usize>]) -> Components {
    let mut graph = Graph::<(), ()>::new();
    successors.iter().for_each(|_| _ = graph.add_node(()));
    for (from, targets) in successors.iter().enumerate() {
        for &to in targets {
            graph.add_edge(NodeIndex::new(from), NodeIndex::new(to), ());
        }
    }
    // Unlike the library's Tarjan, this does not recurse.
    let (found, mut of) = (kosaraju_scc(&graph), vec![0; successors.len()]);
    for (component, vertices) in found.iter().enumerate() {
        vertices.iter().for_each(|vertex| of[vertex.index()] = component);
    }
    let mut members = vec![Vec::new(); found.len()];
    of.iter().enumerate().for_each(|(vertex, &component)| members[component].push(vertex));
    Components { members, of }
}
