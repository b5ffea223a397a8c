//! The engine as a search uses it: put on any multiset, and asked what follows from it.
//!
//! Nothing is freed here, so a multiset is a list of numbers, and equal facts have equal numbers
//! in all of them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Rewriter;
use super::matching::{Multiset, bind};
use crate::execution::{Engine, Handle, Instance, Item, Limit};
use crate::rewriting::program::Fate;
use crate::rewriting::store::{Draft, Id, Make};

/// Distinct facts in order, with their copies.
pub type Contents = Box<[(Id, u32)]>;

pub struct Visitor {
    rewriter: Rewriter,
    here: Contents,
    applicable: Vec<Handle>,
    /// The fresh constants by place. A step takes the first that its multiset does not hold.
    names: Vec<Id>,
    unused_names: Vec<u64>,
    /// Of each fact that is kept. The shape is the fact with its names renamed to the first ones.
    items: FxHashMap<Id, Item>,
    name_bytes: usize,
    /// Work done since it was last taken.
    pub work: u64,
}

impl Visitor {
    /// From an engine that has matched nothing. Also gives the first multiset.
    pub fn new(rewriter: Rewriter) -> (Self, Contents) {
        let facts = &rewriter.multiset.facts;
        let first: Contents = facts.present().map(|fact| (fact, facts[fact].copies)).collect();
        let mut visitor = Visitor {
            rewriter,
            here: Box::default(),
            applicable: Vec::new(),
            names: Vec::new(),
            unused_names: Vec::new(),
            items: FxHashMap::default(),
            name_bytes: 0,
            work: 0,
        };
        for &(fact, _) in &first {
            visitor.keep(fact);
            visitor.rewriter.multiset.facts[fact].copies = 0;
        }
        (visitor, first)
    }

    pub fn rewriter(&self) -> &Rewriter {
        &self.rewriter
    }

    /// The distinct instantiations that apply, spent or not.
    pub fn applicable(&self) -> &[Handle] {
        &self.applicable
    }

    pub fn visit(&mut self, contents: &Contents) -> Result<(), Limit> {
        let Rewriter { multiset, owed, .. } = &mut self.rewriter;
        for handle in self.applicable.drain(..) {
            owed.get(handle).premises.iter().for_each(|&fact| multiset.facts[fact].claims -= 1);
            owed.paid(handle, false);
        }
        for &(fact, _) in &self.here {
            if position(contents, fact).is_err() {
                multiset.facts[fact].copies = 0;
                multiset.indexes.remove(&mut multiset.facts[fact].entries);
            }
        }
        let facts: Vec<Id> = contents.iter().map(|&(fact, _)| fact).collect();
        let mut new = facts.clone();
        new.retain(|&fact| multiset.facts[fact].copies == 0);
        contents.iter().for_each(|&(fact, copies)| multiset.facts[fact].copies = copies);
        self.here = contents.clone();

        let used: FxHashSet<u64> =
            facts.iter().flat_map(|f| &self.items[f].names).copied().collect();
        let wanted = self.rewriter.program.most_fresh;
        self.unused_names = (0..).filter(|place| !used.contains(place)).take(wanted).collect();

        let rewriter = &mut self.rewriter;
        let owe = |handle| self.applicable.push(handle);
        let matched = rewriter.index(&new).and_then(|()| rewriter.match_all(&facts, owe));
        self.work += (facts.len() + used.len() + wanted) as u64 + rewriter.multiset.work;
        rewriter.within_limits(matched, None)
    }

    /// What firing an applicable instantiation would leave, unless that is the same multiset.
    pub fn after(&mut self, handle: Handle) -> Option<Contents> {
        let program = self.rewriter.program.clone();
        let found = self.rewriter.owed.get(handle).clone();
        let rule = &program.rules[found.rule as usize];
        let fresh: Vec<Id> =
            (0..rule.fresh.len()).map(|at| self.name(self.unused_names[at])).collect();
        let Multiset { terms, facts, registers, .. } = &mut self.rewriter.multiset;
        bind(rule, &found.premises, facts, terms, registers);
        rule.right.build(registers, terms, |_, place| fresh[place as usize]);
        let made = rule.right.conclusions.iter().filter(|it| !it.is_kept);
        let made =
            made.map(|it| (it.predicate, facts.make(it.predicate, it.args(registers), terms)));
        let mut changes: Vec<(Id, i64)> = Vec::new();
        for (predicate, fact) in made.collect::<Vec<_>>() {
            self.keep(fact);
            let is_absent = || self.rewriter.copies(fact) == 0 && !changes.contains(&(fact, 1));
            if !self.rewriter.is_persistent(predicate) || is_absent() {
                changes.push((fact, 1));
            }
        }
        let taken =
            rule.premises.iter().zip(&found.premises).filter(|it| it.0.fate == Fate::Consumed);
        changes.extend(taken.map(|(_, &fact)| (fact, -1)));
        self.work += (rule.right.base as usize + rule.right.terms.len() + changes.len()) as u64;
        if changes.is_empty() {
            return None;
        }
        self.work += self.here.len() as u64;
        let mut next = self.here.to_vec();
        for (fact, change) in changes {
            match position(&next, fact) {
                Ok(at) => next[at].1 = (i64::from(next[at].1) + change) as u32,
                Err(at) => next.insert(at, (fact, 1)),
            }
        }
        next.retain(|&(_, copies)| copies > 0);
        (*next != *self.here).then(|| next.into())
    }

    /// An applicable instantiation, with the fresh constants that [`Visitor::after`] gives it.
    pub fn identify(&mut self, handle: Handle) -> Instance {
        self.rewriter.fresh = self.names.len() as u64;
        let mut instance = self.rewriter.identify(handle);
        let first = self.rewriter.fresh + 1;
        let names = instance.conclusions.iter_mut().flat_map(|judgment| &mut judgment.names);
        for name in names.chain(instance.fresh.iter_mut().map(|(place, _)| place)) {
            if let Some(at) = name.checked_sub(first) {
                *name = self.unused_names[at as usize];
            }
        }
        instance
    }

    pub fn has_names(&self, contents: &Contents) -> bool {
        !self.names.is_empty()
            && contents.iter().any(|(fact, _)| !self.items[fact].names.is_empty())
    }

    /// A multiset, for comparing up to renaming. Its shapes are exact.
    pub fn items(&self, contents: &Contents) -> Vec<Item> {
        let item = |&(fact, copies): &(Id, u32)| {
            let Item { shape, names } = &self.items[&fact];
            Item { shape: shape << 32 | u64::from(copies), names: names.clone() }
        };
        contents.iter().map(item).collect()
    }

    pub fn footprint(&self) -> usize {
        self.rewriter.footprint() + self.items.len() * 2 * size_of::<(Id, Item)>() + self.name_bytes
    }

    fn name(&mut self, place: u64) -> Id {
        while self.names.len() as u64 <= place {
            self.names.push(self.rewriter.multiset.terms.add_fresh(0, self.names.len() as u64));
        }
        self.names[place as usize]
    }

    fn keep(&mut self, fact: Id) {
        if self.items.contains_key(&fact) {
            return;
        }
        let Multiset { terms, facts, .. } = &mut self.rewriter.multiset;
        let (predicate, args) = facts.get(fact);
        facts[fact].arrival = fact.into();
        let draft = Draft::new(terms);
        let (fresh, holders) = draft.around_fresh(args);
        let names: Vec<u64> = fresh.iter().filter_map(|&name| draft.place(name)).collect();
        self.work += (fresh.len() + holders.len()) as u64;
        self.name_bytes += size_of_val(&names[..]);
        let mut renamed: FxHashMap<Id, Id> =
            fresh.into_iter().zip(self.names.iter().copied()).collect();
        let rename = |renamed: &FxHashMap<Id, Id>, args: [Id; 2]| {
            args.map(|it| *renamed.get(&it).unwrap_or(&it))
        };
        for term in holders {
            let (symbol, args) = terms.get(term);
            renamed.insert(term, terms.make(symbol, rename(&renamed, args)));
        }
        let shape = facts.make(predicate, rename(&renamed, args), terms).into();
        self.items.insert(fact, Item { shape, names });
    }
}

fn position(contents: &[(Id, u32)], fact: Id) -> Result<usize, usize> {
    contents.binary_search_by_key(&fact, |&(fact, _)| fact)
}
