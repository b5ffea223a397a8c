//! The fresh constants of a search. A step takes the first that its multiset does not hold, so a
//! system that forgets names as fast as it makes them has finitely many multisets.

use rustc_hash::{FxHashMap, FxHashSet};

use super::matching::Multiset;
use super::visiting::Visitor;
use crate::execution::{Engine, Handle, Instance, Item};
use crate::rewriting::compile::SEARCH_NAME;
use crate::rewriting::store::{Draft, Id, Make};

#[derive(Default)]
pub struct Naming {
    /// By place, from 1.
    names: Vec<Id>,
    unused: Vec<u64>,
    /// Of each fact with names. The shape is the fact with its names renamed to the first ones.
    items: FxHashMap<Id, Item>,
    bytes: usize,
}

impl Naming {
    pub fn footprint(&self) -> usize {
        self.items.capacity() * size_of::<(Id, Item)>() + self.bytes
    }
}

impl Visitor {
    /// Whether any fresh constant has been made.
    pub fn has_names(&self) -> bool {
        !self.naming.items.is_empty()
    }

    /// The places of the fresh constants in a fact.
    pub fn names(&self, fact: Id) -> &[u64] {
        self.naming.items.get(&fact).map_or(&[], |item| &item.names)
    }

    /// The facts with names, for comparing up to renaming. Their shapes are exact.
    pub fn items(&self, contents: &[(Id, u32)]) -> Vec<Item> {
        let item = |&(fact, copies): &(Id, u32)| {
            let Item { shape, names } = self.naming.items.get(&fact)?;
            Some(Item { shape: shape << 32 | u64::from(copies), names: names.clone() })
        };
        contents.iter().filter_map(item).collect()
    }

    /// An applicable instantiation, with the fresh constants that [`Visitor::apply`] gives it.
    pub fn identify(&mut self, handle: Handle) -> Instance {
        self.rewriter.fresh = self.naming.names.len() as u64;
        let mut instance = self.rewriter.identify(handle);
        let first = self.rewriter.fresh + 1;
        let names = instance.conclusions.iter_mut().flat_map(|judgment| &mut judgment.names);
        for name in names.chain(instance.fresh.iter_mut().map(|(place, _)| place)) {
            if let Some(at) = name.checked_sub(first) {
                *name = self.naming.unused[at as usize];
            }
        }
        instance
    }

    pub(super) fn choose_unused_names(&mut self) {
        let wanted = self.program().most_fresh;
        if wanted > 0 {
            let used: FxHashSet<u64> =
                self.here.iter().flat_map(|&(fact, _)| self.names(fact)).copied().collect();
            self.naming.unused = (1..).filter(|place| !used.contains(place)).take(wanted).collect();
            self.work += self.weight * (used.len() + wanted) as u64;
        }
    }

    pub(super) fn unused_name(&mut self, at: usize) -> Id {
        self.name(self.naming.unused[at])
    }

    pub(super) fn name(&mut self, place: u64) -> Id {
        let (names, terms) = (&mut self.naming.names, &mut self.rewriter.multiset.terms);
        while (names.len() as u64) < place {
            names.push(terms.add_fresh(SEARCH_NAME, names.len() as u64 + 1));
        }
        names[place as usize - 1]
    }

    /// Readies a fact for being in a multiset.
    pub(super) fn keep(&mut self, fact: Id) {
        let Multiset { terms, facts, .. } = &mut self.rewriter.multiset;
        facts[fact].arrival = fact.into();
        if self.naming.names.is_empty() || self.naming.items.contains_key(&fact) {
            return;
        }
        let (predicate, args) = facts.get(fact);
        let draft = Draft::new(terms);
        let (fresh, holders) = draft.around_fresh(args);
        if fresh.is_empty() {
            return;
        }
        let names: Vec<u64> = fresh.iter().filter_map(|&name| draft.place(name)).collect();
        self.work += self.weight * (fresh.len() + holders.len()) as u64;
        self.naming.bytes += size_of_val(&names[..]) + 16;
        let mut renamed: FxHashMap<Id, Id> =
            fresh.into_iter().zip(self.naming.names.iter().copied()).collect();
        let rename = |renamed: &FxHashMap<Id, Id>, args: [Id; 2]| {
            args.map(|it| *renamed.get(&it).unwrap_or(&it))
        };
        for term in holders {
            let (symbol, args) = terms.get(term);
            renamed.insert(term, terms.make(symbol, rename(&renamed, args)));
        }
        let shape = facts.make(predicate, rename(&renamed, args), terms).into();
        self.naming.items.insert(fact, Item { shape, names });
    }
}
