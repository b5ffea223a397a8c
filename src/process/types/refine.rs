//! Merges the nodes of a graph that unroll to one tree, by Hopcroft's refinement of a partition.

use super::{Node, Type};

/// No entry has a number this high.
const FIRST_LOCAL: u32 = 1 << 31;

/// In a graph of nodes, stands for the node at `index`.
pub fn local(index: usize) -> Type {
    Type(FIRST_LOCAL + index as u32)
}

pub fn local_index(ty: Type) -> Option<usize> {
    ty.0.checked_sub(FIRST_LOCAL).map(|index| index as usize)
}

/// The smallest graph with the trees of `nodes`, and the index in it of each of them. Graphs with
/// the same trees give the same nodes, in the same order.
pub fn smallest(nodes: &[Node]) -> (Vec<Node>, Vec<usize>) {
    let (merged, classes) = quotient(nodes);
    if merged.len() == nodes.len() {
        return (merged, classes);
    }
    // The order of the classes depends on their sizes, so it is taken where each has one node.
    let (ordered, places) = quotient(&merged);
    (ordered, classes.into_iter().map(|class| places[class]).collect())
}

/// No choice here looks at how the nodes are numbered, so neither do the numbers of the classes.
fn quotient(nodes: &[Node]) -> (Vec<Node>, Vec<usize>) {
    let mut parents = vec![Vec::new(); nodes.len()];
    for (parent, node) in nodes.iter().enumerate() {
        for (position, child) in node.children().enumerate() {
            local_index(child).into_iter().for_each(|at| parents[at].push((position, parent)));
        }
    }
    let outline = |node: &Node| node.map(|child| local_index(child).map_or(child, |_| local(0)));
    let mut partition = Partition::by(&Vec::from_iter(nodes.iter().map(outline)));
    // A class that splits off comes last, so each gets its turn.
    let mut splitter = 0;
    while splitter < partition.classes.len() {
        let members = partition.members(splitter).iter();
        let mut edges: Vec<_> = members.flat_map(|&child| &parents[child]).copied().collect();
        edges.sort();
        for same_position in edges.chunk_by(|a, b| a.0 == b.0) {
            partition.split(same_position.iter().map(|&(_, parent)| parent));
        }
        splitter += 1;
    }
    let renamed = |child| local_index(child).map_or(child, |at| local(partition.class_of[at]));
    let merged = (0..splitter).map(|class| nodes[partition.members(class)[0]].map(renamed));
    (merged.collect(), partition.class_of)
}

struct Partition {
    /// The members of a class lie together.
    elements: Vec<usize>,
    places: Vec<usize>,
    class_of: Vec<usize>,
    classes: Vec<Class>,
}

struct Class {
    start: usize,
    end: usize,
    /// How many of its first members are about to be split off.
    marked: usize,
}

impl Partition {
    fn by(keys: &[Node]) -> Partition {
        let mut elements: Vec<usize> = (0..keys.len()).collect();
        elements.sort_by_key(|&element| &keys[element]);
        let (mut places, mut class_of) = (vec![0; keys.len()], vec![0; keys.len()]);
        let (mut classes, mut start) = (Vec::new(), 0);
        for members in elements.chunk_by(|&a, &b| keys[a] == keys[b]) {
            for (place, &member) in (start..).zip(members) {
                (places[member], class_of[member]) = (place, classes.len());
            }
            classes.push(Class { start, end: start + members.len(), marked: 0 });
            start += members.len();
        }
        Partition { elements, places, class_of, classes }
    }

    fn members(&self, class: usize) -> &[usize] {
        &self.elements[self.classes[class].start..self.classes[class].end]
    }

    /// Parts `chosen`, which are distinct, from the rest of their classes. The smaller part of a
    /// class becomes a new one.
    fn split(&mut self, chosen: impl Iterator<Item = usize>) {
        let mut touched = Vec::new();
        for element in chosen {
            let class = &mut self.classes[self.class_of[element]];
            touched.extend((class.marked == 0).then_some(self.class_of[element]));
            let (from, to) = (self.places[element], class.start + class.marked);
            class.marked += 1;
            self.elements.swap(from, to);
            (self.places[self.elements[from]], self.places[element]) = (from, to);
        }
        touched.sort();
        for index in touched {
            let class = &mut self.classes[index];
            let border = class.start + std::mem::take(&mut class.marked);
            let (start, end) = if border == class.end {
                continue;
            } else if border - class.start <= class.end - border {
                (std::mem::replace(&mut class.start, border), border)
            } else {
                (border, std::mem::replace(&mut class.end, border))
            };
            for &member in &self.elements[start..end] {
                self.class_of[member] = self.classes.len();
            }
            self.classes.push(Class { start, end, marked: 0 });
        }
    }
}
