//! Finds premises that can swap their facts and leave the instantiation the same.
//!
//! Of the matches that differ so, the one that is owed has its facts in order of age, and a join
//! need look for no other.

use rustc_hash::FxHashMap;

use super::rule::tally;
use super::{Atom, Pattern, Sides};

/// The most patterns that are looked at for one rule.
const MOST_WORK: usize = 1_000_000;

/// For each premise, the first that it can swap with.
pub fn interchangeable(sides: &Sides) -> Vec<usize> {
    let count = sides.left.len();
    let mut classes: Vec<usize> = (0..count).collect();
    let is_alike = |a: usize, b: usize| {
        sides.left[a].predicate == sides.left[b].predicate
            && sides.matchers[a].tests == sides.matchers[b].tests
    };
    let mut work = 0;
    for later in 1..count {
        let candidates =
            (0..later).filter(|&first| classes[first] == first && is_alike(first, later));
        let found = candidates
            .take_while(|_| {
                work += sides.patterns.0.len() + count + sides.right.len();
                work <= MOST_WORK
            })
            .find(|&first| can_swap(sides, first, later));
        classes[later] = found.unwrap_or(later);
    }
    classes
}

fn can_swap(sides: &Sides, first: usize, second: usize) -> bool {
    let repeats = tally(&sides.left);
    if [first, second].iter().any(|&at| repeats[&sides.left[at]] > 1) {
        return false;
    }
    let mut swap = FxHashMap::default();
    for ((a, _), (b, _)) in sides.variables(first).zip(sides.variables(second)) {
        if *swap.entry(a).or_insert(b) != b || *swap.entry(b).or_insert(a) != a {
            return false;
        }
    }
    // What each pattern becomes, if the rule has that too.
    let ids: FxHashMap<Pattern, u32> = sides.patterns.0.iter().copied().zip(0..).collect();
    let mut images: Vec<Option<u32>> = Vec::new();
    for &pattern in &sides.patterns.0 {
        let both = |[a, b]: [u32; 2]| Some([images[a as usize]?, images[b as usize]?]);
        let image = match pattern {
            Pattern::Closed(_) | Pattern::Fresh(_) => Some(pattern),
            Pattern::Matched(it) => Some(Pattern::Matched(*swap.get(&it).unwrap_or(&it))),
            Pattern::Apply(symbol, args) => both(args).map(|args| Pattern::Apply(symbol, args)),
            Pattern::Compute(sign, args) => both(args).map(|args| Pattern::Compute(sign, args)),
        };
        images.push(image.and_then(|image| ids.get(&image).copied()));
    }
    let both = |[a, b]: [u32; 2]| Some([images[a as usize]?, images[b as usize]?]);
    let image = |atom: &Atom| Some(Atom { args: both(atom.args)?, ..*atom });
    let swapped = |at| {
        if at == first {
            second
        } else if at == second {
            first
        } else {
            at
        }
    };
    let [mut right, mut new_right]: [Vec<Option<Atom>>; 2] =
        [sides.right.iter().copied().map(Some).collect(), sides.right.iter().map(image).collect()];
    right.sort();
    new_right.sort();
    right == new_right
        && sides.guards.iter().all(|&(_, operands)| both(operands) == Some(operands))
        && sides.left.iter().enumerate().all(|(at, it)| image(it) == Some(sides.left[swapped(at)]))
}
