//! Closed terms, freed when nothing refers to them.

use rustc_hash::FxHashMap;

use super::pool::Pool;
use super::{ATOM, INTEGER, Id, Make, NONE, REST, Symbol, UNDEFINED, halves, whole};
use crate::execution::mix;

#[derive(Clone)]
pub struct Terms {
    pool: Pool<Term>,
    /// Those that [`Terms::free`] has yet to free.
    dying: Vec<Id>,
    /// `007` is a constant apart from `7`, with the same value.
    padded: FxHashMap<Id, i64>,
}

#[derive(Clone, Copy, Default)]
struct Term {
    references: u32,
    /// Odd when a fresh constant occurs in the term. A fresh constant's holds its place.
    hash: u64,
}

impl Terms {
    /// `undefined` is the name of that constant.
    pub fn new(undefined: Symbol) -> Self {
        let mut terms =
            Terms { pool: Pool::new(), dying: Vec::new(), padded: FxHashMap::default() };
        assert_eq!([terms.add_symbol(), terms.add_symbol()], [REST, INTEGER]);
        assert_eq!(terms.add_constant(undefined), UNDEFINED);
        terms.retain(NONE);
        terms
    }

    pub fn give_value(&mut self, constant: Id, value: i64) {
        self.padded.insert(constant, value);
    }

    pub fn add_symbol(&mut self) -> Symbol {
        self.pool.add_symbol()
    }

    pub fn live(&self) -> usize {
        self.pool.live()
    }

    /// A constant that is never freed.
    pub fn add_constant(&mut self, name: Symbol) -> Id {
        self.pool.add_unique(ATOM | name, Term { references: 1, hash: mix(!0, name.into()) << 1 })
    }

    pub fn add_fresh(&mut self, name: Symbol, place: u64) -> Id {
        self.pool.add_unique(ATOM | name, Term { references: 0, hash: fresh_hash(place) })
    }

    #[inline(always)]
    pub fn get(&self, term: Id) -> (Symbol, [Id; 2]) {
        let node = &self.pool[term];
        (node.symbol, node.args)
    }

    /// The same for equal terms, whichever run made them.
    #[inline(always)]
    pub fn hash(&self, term: Id) -> u64 {
        self.pool[term].data.hash
    }

    pub fn find(&self, symbol: Symbol, args: [Id; 2]) -> Option<Id> {
        Some(self.pool.find(symbol, args)).filter(|&term| term != NONE)
    }

    #[inline(always)]
    pub fn retain(&mut self, term: Id) {
        self.pool[term].data.references += 1;
    }

    #[inline(always)]
    pub fn retain_both(&mut self, [first, second]: [Id; 2]) {
        if first != NONE {
            self.retain(first);
        }
        if second != NONE {
            self.retain(second);
        }
    }

    #[inline(always)]
    pub fn release_both(&mut self, [first, second]: [Id; 2]) {
        if self.was_last(first) {
            self.free(first);
        }
        if self.was_last(second) {
            self.free(second);
        }
    }

    #[inline(always)]
    fn was_last(&mut self, term: Id) -> bool {
        term != NONE && {
            let references = &mut self.pool[term].data.references;
            *references -= 1;
            *references == 0
        }
    }

    #[inline]
    fn free(&mut self, mut term: Id) {
        loop {
            let is_integer = self.pool[term].symbol == INTEGER;
            let args = self.pool.remove(term);
            let [first, second] = if is_integer { [NONE; 2] } else { args };
            if self.was_last(second) {
                self.dying.push(second);
            }
            let next = if self.was_last(first) { Some(first) } else { self.dying.pop() };
            let Some(next) = next else { return };
            term = next;
        }
    }

    pub fn footprint(&self) -> usize {
        self.pool.footprint()
    }
}

/// The hash of a node, from those of its arguments.
#[inline(always)]
pub fn combine(symbol: Symbol, [first, second]: [u64; 2]) -> u64 {
    // Lighter than `mix`, since a step does this for each term it makes.
    let z = first.wrapping_add(u64::from(symbol + 1) << 40).wrapping_mul(0xD6E8_FEB8_6659_FD93);
    let z = (z.rotate_left(29) ^ second).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    (z ^ z >> 31) << 1 | (first | second) & 1
}

pub fn integer_hash(value: i64) -> u64 {
    mix(!1, value as u64) << 1
}

pub fn fresh_hash(place: u64) -> u64 {
    place << 1 | 1
}

impl Make for Terms {
    /// Whoever makes a term retains it, or puts it in one that is retained.
    #[inline(always)]
    fn make(&mut self, symbol: Symbol, args: [Id; 2]) -> Id {
        let hash = combine(symbol, [self.hash(args[0]), self.hash(args[1])]);
        let (term, is_new) = self.pool.intern(symbol, args, Term { references: 0, hash });
        if is_new {
            self.retain_both(args);
        }
        term
    }

    fn integer(&mut self, value: i64) -> Id {
        let data = Term { references: 0, hash: integer_hash(value) };
        self.pool.intern(INTEGER, halves(value), data).0
    }

    #[inline]
    fn value(&self, term: Id) -> Option<i64> {
        match self.get(term) {
            (INTEGER, halves) => Some(whole(halves)),
            _ => self.padded.get(&term).copied(),
        }
    }

    fn is_integer(&self, term: Id, value: i64) -> bool {
        self.get(term) == (INTEGER, halves(value))
    }
}

/// Makes nothing. That is enough to learn whether arithmetic will go wrong, since what a rule
/// builds is no integer, and its sums do not pass through terms.
pub struct DryRun<'a>(pub &'a Terms);

impl Make for DryRun<'_> {
    fn make(&mut self, _: Symbol, _: [Id; 2]) -> Id {
        UNDEFINED
    }

    fn integer(&mut self, _: i64) -> Id {
        UNDEFINED
    }

    fn value(&self, term: Id) -> Option<i64> {
        self.0.value(term)
    }

    fn is_integer(&self, term: Id, value: i64) -> bool {
        self.0.is_integer(term, value)
    }
}
