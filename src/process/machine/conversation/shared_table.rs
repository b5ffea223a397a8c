//! A table by number, whose copies share every page that neither has changed since.
//!
//! So a checkpoint of 100,000 processes costs only what has happened to them since the one before.

use std::rc::Rc;

const PAGE_LENGTH: usize = 64;

#[derive(Clone)]
pub struct SharedTable<T> {
    pages: Vec<Option<Rc<[Option<T>; PAGE_LENGTH]>>>,
    length: usize,
}

impl<T: Copy> SharedTable<T> {
    pub fn new() -> Self {
        SharedTable { pages: Vec::new(), length: 0 }
    }

    pub fn len(&self) -> usize {
        self.length
    }

    pub fn get(&self, number: usize) -> Option<T> {
        self.pages.get(number / PAGE_LENGTH)?.as_ref()?[number % PAGE_LENGTH]
    }

    pub fn set(&mut self, number: usize, value: Option<T>) {
        let at = number / PAGE_LENGTH;
        if at >= self.pages.len() {
            self.pages.resize(at + 1, None);
        }
        let is_last = at + 1 == self.pages.len();
        let page = Rc::make_mut(self.pages[at].get_or_insert_with(|| Rc::new([None; PAGE_LENGTH])));
        let old = std::mem::replace(&mut page[number % PAGE_LENGTH], value);
        self.length = self.length + usize::from(value.is_some()) - usize::from(old.is_some());
        if value.is_none() && !is_last && page.iter().all(Option::is_none) {
            self.pages[at] = None;
        }
    }

    pub fn values(&self) -> impl Iterator<Item = T> + '_ {
        self.pages.iter().flatten().flat_map(|page| page.iter().flatten().copied())
    }

    /// The bytes that it holds alone, and its share of the others.
    pub fn footprint(&self) -> Footprint {
        let mut footprint = Footprint { own: size_of_val(&self.pages[..]), shared: 0 };
        for page in self.pages.iter().flatten() {
            match (size_of_val(&**page), Rc::strong_count(page)) {
                (bytes, 1) => footprint.own += bytes,
                (bytes, holders) => footprint.shared += bytes / holders,
            }
        }
        footprint
    }
}

pub struct Footprint {
    pub own: usize,
    pub shared: usize,
}

#[cfg(test)]
mod tests {
    use super::SharedTable;

    #[test]
    fn a_copy_keeps_its_values_and_costs_only_what_changes() {
        let mut table = SharedTable::new();
        (0..1000).for_each(|number| table.set(number, Some(number)));
        let (whole, copy) = (table.footprint().own, table.clone());
        (0..128).for_each(|number| table.set(number, None));
        table.set(500, Some(0));
        assert_eq!((table.len(), table.get(5), table.get(500)), (872, None, Some(0)));
        assert!(copy.values().eq(0..1000) && table.footprint().own < whole / 10);
    }
}
