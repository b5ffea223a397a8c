//! For each pattern that a rule joins on, the facts that match it, by the values joined on.

use super::pool::{Table, key};
use super::{Id, NONE};

#[derive(Clone)]
pub struct Indexes {
    tables: Vec<Table>,
    entries: Vec<Entry>,
    free: Id,
}

#[derive(Clone, Copy, Default)]
pub struct Entry {
    pub fact: Id,
    pub key: u32,
    pub next: Id,
    previous: Id,
    index: u32,
    /// The fact's next entry, or the next free one.
    sibling: Id,
}

/// A hash of the values joined on. Whoever finds an entry still compares them.
#[inline(always)]
pub fn index_key(values: impl Iterator<Item = Id>) -> u32 {
    values.fold(0, |hash, value| key([value, hash]))
}

impl Indexes {
    pub fn new(count: usize) -> Self {
        Indexes { tables: vec![Table::new(); count], entries: vec![Entry::default()], free: NONE }
    }

    /// The most entries that there have been at once.
    pub fn peak(&self) -> usize {
        self.entries.len() - 1
    }

    /// The first of a chain that holds all entries with this key, the youngest first.
    #[inline(always)]
    pub fn first(&self, index: u32, key: u32) -> Id {
        self.tables[index as usize].first(key)
    }

    /// How many facts an index holds.
    #[inline(always)]
    pub fn count(&self, index: u32) -> u32 {
        self.tables[index as usize].count()
    }

    #[inline(always)]
    pub fn entry(&self, id: Id) -> &Entry {
        &self.entries[id as usize]
    }

    /// Enters `fact`, whose list of entries is `siblings`.
    #[inline(always)]
    pub fn insert(&mut self, index: u32, key: u32, fact: Id, siblings: &mut Id) {
        if self.free == NONE {
            self.free = self.entries.len() as Id;
            self.entries.push(Entry::default());
        }
        let id = self.free;
        let table = &mut self.tables[index as usize];
        let next = std::mem::replace(table.head(key), id);
        let sibling = std::mem::replace(siblings, id);
        let entry = Entry { fact, key, next, previous: NONE, index, sibling };
        self.free = std::mem::replace(&mut self.entries[id as usize], entry).sibling;
        if next != NONE {
            self.entries[next as usize].previous = id;
        }
        if table.count_in() {
            self.grow(index);
        }
    }

    /// Removes all the entries of a fact.
    #[inline(always)]
    pub fn remove(&mut self, siblings: &mut Id) {
        while *siblings != NONE {
            let id = *siblings;
            let entry = &mut self.entries[id as usize];
            *siblings = std::mem::replace(&mut entry.sibling, self.free);
            self.free = id;
            let Entry { key, next, previous, index, .. } = *entry;
            let table = &mut self.tables[index as usize];
            table.count_out();
            match previous {
                NONE => *table.head(key) = next,
                _ => self.entries[previous as usize].next = next,
            }
            if next != NONE {
                self.entries[next as usize].previous = previous;
            }
        }
    }

    #[cold]
    fn grow(&mut self, index: u32) {
        let table = &mut self.tables[index as usize];
        for mut id in table.grow() {
            // From the end, so that the youngest stays first.
            while id != NONE && self.entries[id as usize].next != NONE {
                id = self.entries[id as usize].next;
            }
            while id != NONE {
                let entry = &mut self.entries[id as usize];
                let next = std::mem::replace(table.head(entry.key), id);
                let rest = entry.previous;
                (entry.next, entry.previous) = (next, NONE);
                self.entries[next as usize].previous = id;
                id = rest;
            }
        }
    }

    pub fn footprint(&self) -> usize {
        size_of_val(&self.entries[..]) + self.tables.iter().map(Table::footprint).sum::<usize>()
    }
}
