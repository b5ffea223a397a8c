//! The stored terms, with some that a step would make, for looking at a step without taking it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::terms::{fresh_hash, integer_hash};
use super::{ATOM, INTEGER, Id, Make, Symbol, Terms, combine, halves, whole};

/// Set in the id of a term that is not stored.
const DRAFTED: Id = 1 << 31;

pub struct Draft<'a> {
    stored: &'a Terms,
    drafted: Vec<(Symbol, [Id; 2], u64)>,
    ids: FxHashMap<(Symbol, [Id; 2]), Id>,
}

impl<'a> Draft<'a> {
    pub fn new(stored: &'a Terms) -> Self {
        Draft { stored, drafted: Vec::new(), ids: FxHashMap::default() }
    }

    pub fn get(&self, term: Id) -> (Symbol, [Id; 2]) {
        self.drafted(term).map_or_else(|| self.stored.get(term), |node| (node.0, node.1))
    }

    pub fn hash(&self, term: Id) -> u64 {
        self.drafted(term).map_or_else(|| self.stored.hash(term), |node| node.2)
    }

    fn drafted(&self, term: Id) -> Option<&(Symbol, [Id; 2], u64)> {
        self.drafted.get(term.checked_sub(DRAFTED)? as usize)
    }

    /// The place among the run's fresh constants of an atom that is one.
    pub fn place(&self, atom: Id) -> Option<u64> {
        self.has_fresh(atom).then(|| self.hash(atom) >> 1)
    }

    fn has_fresh(&self, term: Id) -> bool {
        self.hash(term) & 1 == 1
    }

    pub fn add_fresh(&mut self, name: Symbol, place: u64) -> Id {
        self.push(ATOM | name, [0; 2], fresh_hash(place))
    }

    fn push(&mut self, symbol: Symbol, args: [Id; 2], hash: u64) -> Id {
        self.drafted.push((symbol, args, hash));
        DRAFTED | (self.drafted.len() - 1) as Id
    }

    /// The fresh constants in `args` from left to right, and the other subterms that hold one,
    /// each after its own. A shared subterm is listed once.
    pub fn around_fresh(&self, args: [Id; 2]) -> (Vec<Id>, Vec<Id>) {
        let (mut fresh, mut holders) = (Vec::new(), Vec::new());
        let mut seen = FxHashSet::default();
        let mut stack = vec![(args[1], false), (args[0], false)];
        while let Some((term, is_done)) = stack.pop() {
            if is_done {
                holders.push(term);
            } else if self.has_fresh(term) && seen.insert(term) {
                match self.get(term) {
                    (ATOM.., _) => fresh.push(term),
                    (_, [a, b]) => stack.extend([(term, true), (b, false), (a, false)]),
                }
            }
        }
        (fresh, holders)
    }
}

impl Draft<'_> {
    fn intern(&mut self, symbol: Symbol, args: [Id; 2], hash: u64) -> Id {
        let known =
            self.stored.find(symbol, args).or_else(|| self.ids.get(&(symbol, args)).copied());
        known.unwrap_or_else(|| {
            let term = self.push(symbol, args, hash);
            self.ids.insert((symbol, args), term);
            term
        })
    }
}

impl Make for Draft<'_> {
    fn make(&mut self, symbol: Symbol, args: [Id; 2]) -> Id {
        self.intern(symbol, args, combine(symbol, args.map(|arg| self.hash(arg))))
    }

    fn integer(&mut self, value: i64) -> Id {
        self.intern(INTEGER, halves(value), integer_hash(value))
    }

    fn value(&self, term: Id) -> Option<i64> {
        match self.drafted(term) {
            Some(&(symbol, halves, _)) => (symbol == INTEGER).then(|| whole(halves)),
            None => self.stored.value(term),
        }
    }

    fn is_integer(&self, term: Id, value: i64) -> bool {
        self.get(term) == (INTEGER, halves(value))
    }
}
