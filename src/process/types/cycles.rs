//! The canonical forms of types that lead to each other.
//!
//! If one such type is known, all are, and their forms lie on one known cycle. Either they name no
//! type of that cycle, and then their smallest graph is that cycle, which a table finds. Or they
//! do, as `type a = +{l: a, r: b}` does after `type b = +{l: b, r: b}`. Then that cycle is the last
//! made of all that they name, since it leads to the others.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::refine::{local, local_index, smallest};
use super::{Entry, Node, Type, Types};

#[derive(Default)]
pub struct Cycles {
    /// The forms of each smallest graph that has been met.
    known: FxHashMap<Vec<Node>, Vec<Type>>,
    /// The forms on a cycle that have a child on it: by that child, its position, and their shape.
    parents: FxHashMap<(Type, usize, u64), Vec<Type>>,
}

fn fingerprint(node: &Node) -> u64 {
    FxBuildHasher.hash_one(node.shape())
}

impl Types {
    /// The form of each node of a strongly connected graph, whose children are [`local`] or
    /// canonical. `spellings` are equal to the nodes, and finite.
    pub(super) fn cycle(&mut self, nodes: &[Node], spellings: &[Type]) -> Vec<Type> {
        if nodes.iter().flat_map(Node::children).any(|child| child == Type::ERROR) {
            return vec![Type::ERROR; nodes.len()];
        }
        let (graph, classes) = smallest(nodes);
        if let Some(forms) = self.cycles.known.get(&graph) {
            return classes.iter().map(|&class| forms[class]).collect();
        }
        let forms = self.find_among_named(&graph).unwrap_or_else(|| {
            let mut chosen = vec![Type::ERROR; graph.len()];
            for (&class, &spelling) in classes.iter().zip(spellings) {
                if !matches!(self.entry(chosen[class]).node, Node::Abbreviation(..)) {
                    chosen[class] = spelling;
                }
            }
            self.add_cycle(&graph, &chosen)
        });
        let result = classes.iter().map(|&class| forms[class]).collect();
        self.cycles.known.insert(graph, forms);
        result
    }

    /// The forms of `graph`, if they are on a cycle that it names.
    fn find_among_named(&mut self, graph: &[Node]) -> Option<Vec<Type>> {
        let named = graph.iter().flat_map(Node::children).filter(|&c| local_index(c).is_none());
        let last = named.max().filter(|&last| self.entry(last).spelling.is_some())?;
        let mut fewest: Option<(usize, &Vec<Type>)> = None;
        for (index, node) in graph.iter().enumerate() {
            if let Some(position) = node.children().position(|child| child == last) {
                let candidates = self.cycles.parents.get(&(last, position, fingerprint(node)))?;
                if fewest.is_none_or(|(_, others)| candidates.len() < others.len()) {
                    fewest = Some((index, candidates));
                }
            }
        }
        let (start, candidates) = fewest.map(|(start, all)| (start, all.clone()))?;
        candidates.into_iter().find_map(|candidate| match self.is_exhausted() {
            true => Some(vec![Type::ERROR; graph.len()]),
            false => self.overlay(graph, start, candidate),
        })
    }

    /// The forms of `graph`, if that of the node `start` is `form`.
    fn overlay(&mut self, graph: &[Node], start: usize, form: Type) -> Option<Vec<Type>> {
        let (mut forms, mut pending) = (FxHashMap::default(), vec![(local(start), form)]);
        while let Some((child, form)) = pending.pop() {
            let Some(index) = local_index(child) else {
                (child == form).then_some(())?;
                continue;
            };
            if let Some(earlier) = forms.insert(index, form) {
                (earlier == form).then_some(())?;
                continue;
            }
            self.visited += graph[index].children().count();
            let known = &self.entry(form).node;
            (known.shape() == graph[index].shape()).then_some(())?;
            pending.extend(graph[index].children().zip(known.children()));
        }
        (0..graph.len()).map(|index| forms.get(&index).copied()).collect()
    }

    fn add_cycle(&mut self, graph: &[Node], spellings: &[Type]) -> Vec<Type> {
        let first = self.entries.len();
        let form = |index: usize| Type((first + index) as u32);
        let (mut free, mut has_parameters) = (0, false);
        let mut parents = vec![Vec::new(); graph.len()];
        for (index, node) in graph.iter().enumerate() {
            let shape = fingerprint(node);
            for (position, child) in node.children().enumerate() {
                if let Some(child) = local_index(child) {
                    parents[child].push(index);
                    let key = (form(child), position, shape);
                    self.cycles.parents.entry(key).or_default().push(form(index));
                } else {
                    free = free.max(self.entry(child).free);
                    has_parameters |= self.entry(child).has_parameters;
                }
            }
        }
        for (index, (node, &spelling)) in graph.iter().zip(spellings).enumerate() {
            let node = node.map(|child| local_index(child).map_or(child, form));
            self.numbers.insert(node.clone(), form(index));
            self.entries.push(Entry {
                node,
                canonical: form(index),
                is_settled: true,
                spelling: Some(spelling),
                free,
                has_parameters,
                depth: 1,
                can_end: false,
            });
        }
        // The least fixed point: nothing on the cycle ends until a child of it is seen to.
        let mut pending: Vec<usize> = (0..graph.len()).collect();
        while let Some(index) = pending.pop() {
            let entry = self.entry(form(index));
            if !entry.can_end && self.ends_at(&entry.node) {
                self.entry_mut(form(index)).can_end = true;
                pending.extend(&parents[index]);
            }
        }
        (0..graph.len()).map(form).collect()
    }
}
