//! The multiset: how many copies there are of each fact, and which step made each.
//!
//! A fact that is gone keeps its place while an owed instantiation names it, so that the debt is
//! recognised if the fact comes back.

use super::pool::Pool;
use super::{Id, NONE, Symbol, Terms};

#[derive(Clone)]
pub struct Facts {
    pool: Pool<Fact>,
    /// The origins of second and later copies: a ring for each fact, and a free list.
    later: Vec<LaterCopy>,
    free_later: Id,
    total: usize,
    arrivals: u64,
}

#[derive(Clone, Copy, Default)]
pub struct Fact {
    pub copies: u32,
    /// How many premises of owed instantiations it is.
    pub claims: u32,
    /// The first of its index entries.
    pub entries: Id,
    /// The newest of its later copies.
    newest: Id,
    /// The step that made its oldest copy, which is the next to be consumed.
    origin: u64,
    /// Counts the times that a fact which was absent has appeared.
    pub arrival: u64,
}

#[derive(Clone, Copy, Default)]
struct LaterCopy {
    origin: u64,
    next: Id,
}

impl Facts {
    pub fn new() -> Self {
        let later = vec![LaterCopy::default()];
        Facts { pool: Pool::new(), later, free_later: NONE, total: 0, arrivals: 0 }
    }

    pub fn add_predicate(&mut self) -> Symbol {
        self.pool.add_symbol()
    }

    /// The size of the multiset, counting copies.
    pub fn total(&self) -> usize {
        self.total
    }

    pub fn present(&self) -> impl Iterator<Item = Id> + '_ {
        self.pool.ids().filter(|&fact| self[fact].copies > 0)
    }

    #[inline(always)]
    pub fn get(&self, fact: Id) -> (Symbol, [Id; 2]) {
        let node = &self.pool[fact];
        (node.symbol, node.args)
    }

    pub fn find(&self, predicate: Symbol, args: [Id; 2]) -> Option<Id> {
        Some(self.pool.find(predicate, args)).filter(|&fact| fact != NONE)
    }

    /// The fact, with no copies if it is new.
    #[inline(always)]
    pub fn make(&mut self, predicate: Symbol, args: [Id; 2], terms: &mut Terms) -> Id {
        let (fact, is_new) = self.pool.intern(predicate, args, Fact::default());
        if is_new {
            terms.retain_both(args);
        }
        fact
    }

    /// Adds a copy, unless the fact is persistent and present. Gives how many there were.
    #[inline(always)]
    pub fn add(&mut self, fact: Id, persistent: bool, step: u64) -> u32 {
        let data = &mut self.pool[fact].data;
        let before = data.copies;
        if before == 0 {
            (data.copies, data.origin, data.arrival) = (1, step, self.arrivals);
            self.arrivals += 1;
            self.total += 1;
        } else if !persistent {
            self.add_later(fact, step);
        }
        before
    }

    fn add_later(&mut self, fact: Id, origin: u64) {
        if self.free_later == NONE {
            self.free_later = self.later.len() as Id;
            self.later.push(LaterCopy::default());
        }
        let copy = self.free_later;
        self.free_later = self.later[copy as usize].next;
        let data = &mut self.pool[fact].data;
        let next = match data.copies {
            1 => copy,
            _ => std::mem::replace(&mut self.later[data.newest as usize].next, copy),
        };
        self.later[copy as usize] = LaterCopy { origin, next };
        data.newest = copy;
        data.copies += 1;
        self.total += 1;
    }

    /// Takes the oldest copy, and says whether it was the last.
    #[inline(always)]
    pub fn take(&mut self, fact: Id) -> bool {
        let data = &mut self.pool[fact].data;
        data.copies -= 1;
        self.total -= 1;
        if data.copies > 0 {
            let second = self.later[data.newest as usize].next;
            let LaterCopy { origin, next } = self.later[second as usize];
            data.origin = origin;
            self.later[data.newest as usize].next = next;
            self.later[second as usize].next = std::mem::replace(&mut self.free_later, second);
        }
        data.copies == 0
    }

    /// Takes the oldest copy and gives it back.
    #[inline(always)]
    pub fn renew(&mut self, fact: Id, step: u64) {
        if self[fact].copies == 1 {
            self[fact].origin = step;
        } else {
            self.add_later(fact, step);
            self.take(fact);
        }
    }

    /// Drops a claim, and with the last one a fact that is gone.
    #[inline(always)]
    pub fn release(&mut self, fact: Id, terms: &mut Terms) {
        let data = &mut self[fact];
        data.claims -= 1;
        if data.claims == 0 && data.copies == 0 {
            terms.release_both(self.pool.remove(fact));
        }
    }

    /// Removes a fact that has one copy and no claims. Its arguments stay retained, for the caller.
    pub fn lift(&mut self, fact: Id) {
        self.take(fact);
        self.pool.remove(fact);
    }

    /// The steps that made the copies, oldest first.
    pub fn origins(&self, fact: Id) -> impl Iterator<Item = u64> + '_ {
        let mut copy = self[fact].newest;
        let later = std::iter::repeat_with(move || {
            copy = self.later[copy as usize].next;
            self.later[copy as usize].origin
        });
        std::iter::once(self[fact].origin).chain(later).take(self[fact].copies as usize)
    }

    pub fn footprint(&self) -> usize {
        self.pool.footprint() + size_of_val(&self.later[..])
    }
}

impl std::ops::Index<Id> for Facts {
    type Output = Fact;

    #[inline(always)]
    fn index(&self, fact: Id) -> &Fact {
        &self.pool[fact].data
    }
}

impl std::ops::IndexMut<Id> for Facts {
    #[inline(always)]
    fn index_mut(&mut self, fact: Id) -> &mut Fact {
        &mut self.pool[fact].data
    }
}
