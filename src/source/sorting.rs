//! One sort for all that is not on a hot path. The standard ones are compiled anew for each type and
//! each closure, which the embed has no room for.

use std::cmp::Ordering;

/// Both are stable.
pub trait Sort<T> {
    fn order(&mut self)
    where
        T: Ord;

    fn order_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K);
}

impl<T> Sort<T> for [T] {
    fn order(&mut self)
    where
        T: Ord,
    {
        let places = places(self.len(), &|a, b| self[a].cmp(&self[b]));
        arrange(places, &mut |a, b| self.swap(a, b));
    }

    fn order_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        let places = places(self.len(), &|a, b| key(&self[a]).cmp(&key(&self[b])));
        arrange(places, &mut |a, b| self.swap(a, b));
    }
}

/// For each place, the index of what belongs there. Empty if all is in order.
#[inline(never)]
fn places(length: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    if (1..length).all(|at| compare(at - 1, at).is_le()) {
        return Vec::new();
    }
    let mut places: Vec<usize> = (0..length).collect();
    places.sort_unstable_by(|&a, &b| compare(a, b).then(a.cmp(&b)));
    places
}

#[inline(never)]
fn arrange(mut places: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    for start in 0..places.len() {
        let mut at = start;
        while places[at] != start {
            let from = std::mem::replace(&mut places[at], at);
            swap(at, from);
            at = from;
        }
        places[at] = at;
    }
}

#[cfg(test)]
mod tests {
    use super::Sort;

    #[test]
    fn it_agrees_with_the_standard_stable_sort() {
        for length in 0..200 {
            let mut items: Vec<(usize, usize)> =
                (0..length).map(|at| ((at * at + length * at) % 11, at)).collect();
            let (mut expected, mut whole) = (items.clone(), items.clone());
            expected.sort_by_key(|item| item.0);
            items.order_by_key(|item| item.0);
            whole.reverse();
            whole.order();
            assert_eq!((&items, &whole), (&expected, &expected));
        }
    }
}
