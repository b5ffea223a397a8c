//! The strongly connected components of a directed graph, by Tarjan's algorithm.

pub struct Components {
    /// Each comes after all that it leads to.
    pub members: Vec<Vec<usize>>,
    /// The index of each vertex's.
    pub of: Vec<usize>,
}

/// `successors` lists the edges out of each vertex.
pub fn components(successors: &[Vec<usize>]) -> Components {
    let count = successors.len();
    let (mut members, mut of) = (Vec::new(), vec![None; count]);
    // The vertices that have no component yet, and the lowest place among them that each reaches.
    let (mut open, mut lowest) = (Vec::new(), vec![None; count]);
    for root in 0..count {
        if lowest[root].is_some() {
            continue;
        }
        // Each vertex with its place in `open`, and how many of its edges have been followed.
        let mut path = vec![(root, 0, 0)];
        lowest[root] = Some(0);
        open.push(root);
        while let Some((vertex, place, followed)) = path.last_mut() {
            let (vertex, place) = (*vertex, *place);
            match successors[vertex].get(*followed) {
                Some(&next) if lowest[next].is_none() => {
                    lowest[next] = Some(open.len());
                    path.push((next, open.len(), 0));
                    open.push(next);
                }
                Some(&next) => {
                    *followed += 1;
                    if of[next].is_none() {
                        lowest[vertex] = lowest[vertex].min(lowest[next]);
                    }
                }
                None => {
                    path.pop();
                    if lowest[vertex] == Some(place) {
                        open[place..].iter().for_each(|&member| of[member] = Some(members.len()));
                        members.push(open.split_off(place));
                    }
                }
            }
        }
    }
    Components { members, of: of.into_iter().flatten().collect() }
}
