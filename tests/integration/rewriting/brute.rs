//! States and fairness by brute force, from the definitions. For the four kinds of `eventually` it
//! tries every set of edges that an execution could take endlessly often.

use std::collections::{BTreeMap, BTreeSet};

use super::model::{Fact, Identity, Multiset, Rule, System, least_renaming, sorted};

pub struct Space {
    pub states: Vec<Multiset>,
    pub depths: Vec<usize>,
    /// From each state: an instantiation, by its place in `labels`, and where it leads.
    pub edges: Vec<Vec<(usize, usize)>>,
    labels: Vec<Identity>,
}

pub fn holds(pattern: &[Fact], multiset: &Multiset) -> bool {
    let rule = Rule { left: pattern.to_vec(), exists: Vec::new(), right: Vec::new() };
    !System { rules: vec![rule], init: Vec::new() }.matches(multiset).is_empty()
}

impl Space {
    /// Up to renaming. None if it is large.
    pub fn of(system: &System, most: usize) -> Option<Space> {
        let key = |it: &Multiset| {
            let facts = sorted(it.facts().cloned());
            let names: BTreeSet<_> =
                facts.iter().flat_map(Fact::leaves).filter(|it| it.contains('#')).collect();
            (it.is_small() && names.len() <= 4)
                .then(|| least_renaming(&facts, |it| it.contains('#')))
        };
        let start = system.start();
        let mut known = BTreeMap::from([(key(&start)?, 0)]);
        let mut space =
            Space { states: vec![start], depths: vec![0], edges: Vec::new(), labels: Vec::new() };
        while let Some(here) = space.states.get(space.edges.len()).cloned() {
            let (at, mut edges) = (space.edges.len(), Vec::new());
            for found in system.instantiations(&here) {
                let (mut next, identity) = (here.clone(), found.identity());
                next.fire(&found, 1);
                let to = *known.entry(key(&next)?).or_insert_with(|| {
                    space.states.push(next);
                    space.depths.push(space.depths[at] + 1);
                    space.states.len() - 1
                });
                if identity.0 && to == at {
                    continue;
                }
                let label =
                    space.labels.iter().position(|it| *it == identity).unwrap_or_else(|| {
                        space.labels.push(identity);
                        space.labels.len() - 1
                    });
                edges.push((label, to));
            }
            space.edges.push(edges);
            if space.states.len() > most {
                return None;
            }
        }
        Some(space)
    }

    fn enabled(&self, state: usize) -> u64 {
        self.edges[state].iter().fold(0, |set, (label, _)| set | 1 << label)
    }

    /// For any, weak, strong and the paper's fairness: whether some such execution stays among the
    /// `allowed` states. The system has no fresh names. None if there is too much to try.
    pub fn can_stay(&self, allowed: &[bool]) -> Option<[bool; 4]> {
        if self.labels.len() > 12 {
            return None;
        }
        let lasting = self
            .labels
            .iter()
            .enumerate()
            .filter(|(_, it)| !it.0)
            .fold(0, |set, (at, _)| set | 1 << at);
        let mut positions = BTreeSet::new();
        let mut pending: Vec<(usize, u64)> =
            allowed[0].then(|| (0, self.enabled(0))).into_iter().collect();
        while let Some((state, owed)) = pending.pop() {
            if positions.insert((state, owed & lasting)) {
                let onward = self.edges[state].iter().filter(|(_, to)| allowed[*to]);
                pending.extend(
                    onward.map(|&(label, to)| (to, owed & !(1 << label) | self.enabled(to))),
                );
            }
        }
        let reached: BTreeSet<usize> = positions.iter().map(|it| it.0).collect();
        let all = reached
            .iter()
            .flat_map(|&from| self.edges[from].iter().map(move |&(label, to)| (from, label, to)));
        let all: Vec<_> = all.filter(|it| allowed[it.2]).collect();
        let cyclic: Vec<_> =
            all.iter().copied().filter(|it| reachable(&all, it.2).contains(&it.0)).collect();
        if cyclic.len() > 11 {
            return None;
        }
        let mut can = [false; 4];
        for &(_, owed) in positions.iter().filter(|it| self.edges[it.0].is_empty()) {
            can = [true, true, true, can[3] || owed == 0];
        }
        for choice in 1..1u32 << cyclic.len() {
            let taken: Vec<_> =
                (0..cyclic.len()).filter(|at| choice >> at & 1 == 1).map(|at| cyclic[at]).collect();
            let states: BTreeSet<usize> = taken.iter().flat_map(|it| [it.0, it.2]).collect();
            if states.iter().any(|&state| reachable(&taken, state) != states) {
                continue;
            }
            let fired = taken.iter().fold(0, |set, it| set | 1 << it.1);
            let always = states.iter().fold(!0, |set, &state| set & self.enabled(state));
            let sometimes = states.iter().fold(0, |set, &state| set | self.enabled(state));
            let is_paid =
                positions.iter().any(|(state, owed)| states.contains(state) && owed & !fired == 0);
            let is_strong = sometimes & !fired == 0;
            let kinds = [true, always & !fired == 0, is_strong, is_strong && is_paid];
            can = [0, 1, 2, 3].map(|kind| can[kind] || kinds[kind]);
        }
        Some(can)
    }
}

fn reachable(edges: &[(usize, usize, usize)], start: usize) -> BTreeSet<usize> {
    let (mut seen, mut pending) = (BTreeSet::new(), vec![start]);
    while let Some(state) = pending.pop() {
        if seen.insert(state) {
            pending.extend(edges.iter().filter(|it| it.0 == state).map(|it| it.2));
        }
    }
    seen
}
