//! Finds the canonical forms of new types.
//!
//! A connective over canonical forms is one itself, unless it is known already. What names an
//! abbreviation is unsettled at first. Settling expands those names until no new one appears, which
//! gives a finite graph, and then works up that graph one strongly connected component at a time.

use rustc_hash::FxHashMap;

use super::refine::local;
use super::substitute::Substitution;
use super::{Entry, Field, Node, Type, Types};
use crate::process::graph::components;
use crate::process::symbols::Symbol;

impl Types {
    /// The entry for `node`, which may be left unsettled.
    pub(super) fn intern(&mut self, node: Node) -> Type {
        if let Some(&known) = self.numbers.get(&node) {
            return known;
        }
        if node == Node::Error || node.children().any(|child| child == Type::ERROR) {
            return Type::ERROR;
        }
        let plain = self.plain(&node);
        // A plain node is its own plain form, so this goes one call deep.
        let same = (plain != node).then(|| self.intern(plain)).map(|same| self.canonical(same));
        let made = Type(self.entries.len() as u32);
        let is_settled = match same {
            Some(Type::ERROR) => return Type::ERROR,
            Some(same) => self.entry(same).is_settled,
            None => {
                !matches!(node, Node::Abbreviation(..))
                    && node.children().all(|child| self.entry(child).is_settled)
            }
        };
        let mut entry = Entry {
            canonical: same.unwrap_or(made),
            is_settled,
            spelling: None,
            free: if let Node::Bound(index) = node { index + 1 } else { 0 },
            has_parameters: matches!(node, Node::Parameter(..)),
            depth: 1,
            can_end: self.ends_at(&node),
            node: node.clone(),
        };
        for child in node.children().map(|child| self.entry(child)) {
            entry.free = entry.free.max(child.free.saturating_sub(node.binders()));
            entry.has_parameters |= child.has_parameters;
            entry.depth = entry.depth.max(child.depth + 1);
        }
        self.entries.push(entry);
        self.numbers.insert(node, made);
        self.unsettled.extend((!is_settled).then_some(made));
        made
    }

    /// Without bound names, the order of labels, and the arguments that an abbreviation ignores.
    fn plain(&mut self, node: &Node) -> Node {
        match node.map(|child| self.canonical(child)) {
            Node::Abbreviation(name, arguments) => {
                let (one, uses) = (self.intern(Node::One), &self.abbreviations[&name].uses);
                let kept = arguments.iter().zip(uses).map(|(&a, &used)| if used { a } else { one });
                Node::Abbreviation(name, kept.collect())
            }
            Node::Recursive(polarity, _, body) => {
                Node::Recursive(polarity, Symbol::ANONYMOUS, body)
            }
            Node::Choice(polarity, fields) => Node::Choice(
                polarity,
                fields.iter().map(|&field| Field { place: 0, ..field }).collect(),
            ),
            Node::Parameter(index, _) => Node::Parameter(index, Symbol::ANONYMOUS),
            plain @ (Node::Error | Node::One | Node::Pair(..) | Node::Bound(_)) => plain,
        }
    }

    /// Whether `node` can end, by what is known of its children.
    pub(super) fn ends_at(&self, node: &Node) -> bool {
        let ends = |child| self.entry(child).can_end;
        match node {
            Node::Choice(..) => node.children().any(ends),
            // The shortest way to an end never comes back to a `rec`.
            Node::Bound(_) => false,
            Node::Error
            | Node::One
            | Node::Pair(..)
            | Node::Recursive(..)
            | Node::Parameter(..)
            | Node::Abbreviation(..) => node.children().all(ends),
        }
    }

    /// `ty` once all is settled, or [`Type::ERROR`] if it has no canonical form.
    pub(super) fn settled(&mut self, ty: Type) -> Type {
        self.settle();
        if self.canonical(ty) == Type::ERROR { Type::ERROR } else { ty }
    }

    pub(super) fn settle(&mut self) {
        if self.is_defining || self.unsettled.is_empty() {
            return;
        }
        let mut synonyms = self.expand();
        let all = std::mem::take(&mut self.unsettled);
        shorten(&mut synonyms, &all);
        let meaning = |ty: Type| synonyms.get(&ty).copied().unwrap_or(ty);
        let open: Vec<Type> = all.iter().copied().filter(|&ty| meaning(ty) == ty).collect();
        let vertex = |child: Type| open.binary_search(&meaning(child)).ok();
        let edges = |&ty: &Type| self.entry(ty).node.children().filter_map(vertex).collect();
        let successors: Vec<Vec<usize>> = open.iter().map(edges).collect();
        let mut spellings = open.clone();
        for &ty in all.iter().rev() {
            let entry = self.entry(ty);
            if let (Node::Abbreviation(..), Some(at)) = (&entry.node, vertex(ty))
                && entry.canonical == ty
            {
                spellings[at] = ty;
            }
        }
        let (components, mut places) = (components(&successors), vec![0; open.len()]);
        for (component, members) in components.members.iter().enumerate() {
            members.iter().enumerate().for_each(|(place, &member)| places[member] = place);
            let child = |child: Type| match vertex(child) {
                Some(at) if components.of[at] == component => local(places[at]),
                _ => self.canonical(meaning(child)),
            };
            let mut nodes: Vec<Node> =
                members.iter().map(|&at| self.entry(open[at]).node.map(child)).collect();
            let forms = match members[..] {
                [only] if !successors[only].contains(&only) => vec![self.intern(nodes.remove(0))],
                _ => self.cycle(&nodes, &Vec::from_iter(members.iter().map(|&at| spellings[at]))),
            };
            for (&member, form) in members.iter().zip(forms) {
                self.entry_mut(open[member]).canonical = form;
            }
        }
        for ty in all {
            let canonical = self.canonical(meaning(ty));
            let entry = self.entry_mut(ty);
            (entry.canonical, entry.is_settled) = (canonical, true);
        }
    }

    /// For each unsettled type but the plain connectives, an equal type that is nearer to one.
    fn expand(&mut self) -> FxHashMap<Type, Type> {
        let (mut synonyms, mut done) = (FxHashMap::default(), 0);
        while let Some(&ty) = self.unsettled.get(done) {
            done += 1;
            if self.canonical(ty) != ty {
                synonyms.insert(ty, self.canonical(ty));
            } else if let Node::Abbreviation(name, arguments) = self.entry(ty).node.clone() {
                let body = self.abbreviations[&name].plain;
                synonyms.insert(ty, self.rewrite(body, Substitution::Parameters(&arguments)));
            }
        }
        synonyms
    }
}

/// Makes each synonym the last of its chain. A chain that comes round to itself is an error.
fn shorten(synonyms: &mut FxHashMap<Type, Type>, all: &[Type]) {
    let mut chain = Vec::new();
    for &first in all {
        let mut last = first;
        while let Some(next) = synonyms.get_mut(&last) {
            chain.push(last);
            last = std::mem::replace(next, Type::ERROR);
        }
        synonyms.extend(chain.drain(..).map(|ty| (ty, last)));
    }
}
