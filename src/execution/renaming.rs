//! Whether two multisets are the same up to a renaming of their fresh names.
//!
//! Names are first coloured by where they stand. What colours leave open is settled by
//! backtracking, one connected part at a time. A renaming that is found has been checked item by
//! item, so only the time it takes depends on the hashes.

use rustc_hash::{FxHashMap, FxHashSet};

use super::mix;

/// Colours see this far. Backtracking follows a long chain faster than they would.
const MOST_ROUNDS: usize = 12;
const UNSET: u32 = u32::MAX;

/// Something with names in it: `shape` is all of it but which names they are.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Item {
    pub shape: u64,
    pub names: Vec<u64>,
}

pub struct OutOfBudget;

/// For each of `left`, its counterpart in `right`, if one renaming makes them all equal.
pub fn find_renaming(
    left: &[Item],
    right: &[Item],
    budget: &mut u64,
) -> Result<Option<Vec<u32>>, OutOfBudget> {
    if left.len() != right.len() {
        return Ok(None);
    }
    let (left, right) = (Coloured::new(left), Coloured::new(right));
    spend(budget, left.work + right.work)?;
    if left.invariant() != right.invariant() || left.name_colours.len() != right.name_colours.len()
    {
        return Ok(None);
    }
    Search::new(&left, &right).run(budget)
}

/// A hash that no renaming changes, and the work that it took.
pub fn invariant(items: &[Item]) -> (u64, u64) {
    let coloured = Coloured::new(items);
    (coloured.invariant(), coloured.work)
}

fn spend(budget: &mut u64, work: u64) -> Result<(), OutOfBudget> {
    let left = budget.checked_sub(work);
    *budget = left.unwrap_or(0);
    left.map(drop).ok_or(OutOfBudget)
}

/// Items whose names are numbered from 0.
struct Coloured<'a> {
    items: &'a [Item],
    names: Vec<u32>,
    starts: Vec<usize>,
    colours: Vec<u64>,
    name_colours: Vec<u64>,
    work: u64,
}

impl<'a> Coloured<'a> {
    fn new(items: &'a [Item]) -> Self {
        let mut numbers = FxHashMap::default();
        let (mut names, mut starts) = (Vec::new(), vec![0]);
        for item in items {
            for name in &item.names {
                let next = numbers.len() as u32;
                names.push(*numbers.entry(name).or_insert(next));
            }
            starts.push(names.len());
        }
        let colours = items.iter().map(|item| mix(item.shape, 0)).collect();
        let name_colours = vec![0; numbers.len()];
        let mut this = Coloured { items, names, starts, colours, name_colours, work: 0 };
        let mut classes = 0;
        for _ in 0..MOST_ROUNDS {
            this.refine();
            let before = classes;
            classes = this.name_colours.iter().collect::<FxHashSet<_>>().len();
            if classes == before || classes == this.name_colours.len() {
                break;
            }
        }
        this
    }

    fn refine(&mut self) {
        self.name_colours.fill(0);
        for (ends, &colour) in self.starts.windows(2).zip(&self.colours) {
            for (&name, position) in self.names[ends[0]..ends[1]].iter().zip(0..) {
                let sum = &mut self.name_colours[name as usize];
                *sum = sum.wrapping_add(mix(colour, position));
            }
        }
        for (ends, colour) in self.starts.windows(2).zip(&mut self.colours) {
            for &name in &self.names[ends[0]..ends[1]] {
                *colour = mix(*colour, self.name_colours[name as usize]);
            }
        }
        self.work += 1 + (self.items.len() + self.names.len()) as u64 / 4;
    }

    fn invariant(&self) -> u64 {
        self.colours.iter().fold(0, |sum, colour| sum.wrapping_add(*colour))
    }

    fn names(&self, item: u32) -> &[u32] {
        &self.names[self.starts[item as usize]..self.starts[item as usize + 1]]
    }

    /// The items that each name stands in.
    fn places(&self) -> Vec<Vec<u32>> {
        let mut places = vec![Vec::new(); self.name_colours.len()];
        for item in 0..self.items.len() as u32 {
            self.names(item).iter().for_each(|&name| places[name as usize].push(item));
        }
        places
    }
}

fn classes(colours: &[u64]) -> FxHashMap<u64, Vec<u32>> {
    let mut classes: FxHashMap<u64, Vec<u32>> = FxHashMap::default();
    for (at, &colour) in colours.iter().enumerate().rev() {
        classes.entry(colour).or_default().push(at as u32);
    }
    classes
}

struct Search<'a> {
    left: &'a Coloured<'a>,
    right: &'a Coloured<'a>,
    left_places: Vec<Vec<u32>>,
    right_places: Vec<Vec<u32>>,
    /// The right items of each colour, less some that are taken.
    unmatched: FxHashMap<u64, Vec<u32>>,
    renaming: Vec<u32>,
    is_name_taken: Vec<bool>,
    counterparts: Vec<u32>,
    is_taken: Vec<bool>,
    /// The left names in the order they were renamed, for undoing.
    trail: Vec<u32>,
}

impl<'a> Search<'a> {
    fn new(left: &'a Coloured, right: &'a Coloured) -> Self {
        let (names, items) = (left.name_colours.len(), left.items.len());
        let mut search = Search {
            left,
            right,
            left_places: left.places(),
            right_places: right.places(),
            unmatched: classes(&right.colours),
            renaming: vec![UNSET; names],
            is_name_taken: vec![false; names],
            counterparts: vec![UNSET; items],
            is_taken: vec![false; items],
            trail: Vec::new(),
        };
        // A name that is alone in its colour leaves no choice, and then connects nothing.
        let classes = classes(&right.name_colours);
        for (name, colour) in left.name_colours.iter().enumerate() {
            if let Some(&[only]) = classes.get(colour).map(Vec::as_slice) {
                search.rename(name as u32, only);
            }
        }
        search
    }

    fn run(mut self, budget: &mut u64) -> Result<Option<Vec<u32>>, OutOfBudget> {
        let mut roots: Vec<u32> = (0..self.left.items.len() as u32).collect();
        let rivals =
            |item: &u32| self.unmatched.get(&self.left.colours[*item as usize]).map(Vec::len);
        roots.sort_by_key(rivals);
        let mut is_reached = vec![false; roots.len()];
        let mut is_followed: Vec<bool> = self.renaming.iter().map(|&name| name != UNSET).collect();
        for root in roots {
            if std::mem::replace(&mut is_reached[root as usize], true) {
                continue;
            }
            // Each item of the root's part, with the name by which it was reached.
            let mut part = vec![(root, UNSET)];
            let mut next = 0;
            while let Some(&(item, _)) = part.get(next) {
                for &name in self.left.names(item) {
                    if !std::mem::replace(&mut is_followed[name as usize], true) {
                        let others = self.left_places[name as usize].iter();
                        let new = others
                            .filter(|&&it| !std::mem::replace(&mut is_reached[it as usize], true));
                        part.extend(new.map(|&other| (other, name)));
                    }
                }
                next += 1;
            }
            // Parts that are alike can swap, so no part's match is ever taken back.
            if !self.match_part(&part, budget)? {
                return Ok(None);
            }
        }
        Ok(Some(self.counterparts))
    }

    fn match_part(&mut self, part: &[(u32, u32)], budget: &mut u64) -> Result<bool, OutOfBudget> {
        let root_colour = self.left.colours[part[0].0 as usize];
        let Some(roots) = self.unmatched.get_mut(&root_colour) else { return Ok(false) };
        while roots.pop_if(|root| self.is_taken[*root as usize]).is_some() {}
        // For each item matched: how many candidates it has tried, and the trail before it.
        let mut choices: Vec<(usize, usize)> = Vec::new();
        let mut tried = 0;
        while let Some(&(item, link)) = part.get(choices.len()) {
            spend(budget, 1)?;
            let candidates = match link {
                UNSET => &self.unmatched[&root_colour],
                _ => &self.right_places[self.renaming[link as usize] as usize],
            };
            let mut mark = self.trail.len();
            if let Some(&candidate) = candidates.iter().rev().nth(tried) {
                tried += 1;
                if self.pair(item, candidate) {
                    choices.push((std::mem::take(&mut tried), mark));
                    continue;
                }
            } else {
                let Some(choice) = choices.pop() else { return Ok(false) };
                (tried, mark) = choice;
                self.is_taken[self.counterparts[part[choices.len()].0 as usize] as usize] = false;
            }
            for name in self.trail.drain(mark..) {
                let image = std::mem::replace(&mut self.renaming[name as usize], UNSET);
                self.is_name_taken[image as usize] = false;
            }
        }
        Ok(true)
    }

    fn pair(&mut self, item: u32, candidate: u32) -> bool {
        let (left, right, i, c) = (self.left, self.right, item as usize, candidate as usize);
        let (names, images) = (left.names(item), right.names(candidate));
        let fits = !self.is_taken[c]
            && left.colours[i] == right.colours[c]
            && left.items[i].shape == right.items[c].shape
            && names.len() == images.len()
            && names.iter().zip(images).all(|(&name, &image)| self.rename(name, image));
        if fits {
            self.counterparts[i] = candidate;
            self.is_taken[c] = true;
        }
        fits
    }

    fn rename(&mut self, name: u32, image: u32) -> bool {
        if self.renaming[name as usize] == UNSET && !self.is_name_taken[image as usize] {
            self.renaming[name as usize] = image;
            self.is_name_taken[image as usize] = true;
            self.trail.push(name);
        }
        self.renaming[name as usize] == image
    }
}
