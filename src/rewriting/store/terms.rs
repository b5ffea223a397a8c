//! Closed terms, freed when nothing refers to them.

use super::pool::Pool;
use super::{ATOM, Id, Make, NONE, REST, Symbol};
use crate::execution::mix;

#[derive(Clone)]
pub struct Terms {
    pool: Pool<Term>,
    /// Those that [`Terms::free`] has yet to free.
    dying: Vec<Id>,
}

#[derive(Clone, Copy, Default)]
struct Term {
    references: u32,
    /// Odd when a fresh constant occurs in the term. A fresh constant's holds its place.
    hash: u64,
}

impl Terms {
    pub fn new() -> Self {
        let mut terms = Terms { pool: Pool::new(), dying: Vec::new() };
        assert_eq!(terms.add_symbol(), REST);
        terms.retain(NONE);
        terms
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
            let [first, second] = self.pool.remove(term);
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
}
