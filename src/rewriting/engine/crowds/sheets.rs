//! Debts that are owed by the rectangle, and listed only when their turn comes.
//!
//! A rule whose two premises share no variable has a debt for each pair of facts. Those that new
//! facts bring are numbered row by row, so two ranges and a first ticket say all about them.

use std::collections::BTreeSet;
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::rewriting::store::{Facts, Id, Terms};

/// A fact for each premise, by its place in that side's log.
type Pair = [u32; 2];

/// A debt in a sheet.
#[derive(Clone, Copy)]
pub struct Cell {
    pub ticket: u64,
    pub since: u64,
    sheet: usize,
    pair: Pair,
}

/// Of one rule.
#[derive(Clone, Default)]
pub struct Sheets {
    sides: [Side; 2],
    sheets: Vec<Sheet>,
    /// No sheet before this one has a cell that applies.
    cursor: usize,
    /// The cells that have become ordinary debts.
    listed: FxHashSet<Pair>,
    pub unlisted: u64,
}

#[derive(Clone, Default)]
struct Side {
    /// The facts in sheets, oldest first. Each is claimed, so it keeps its number.
    log: Vec<Id>,
    places: FxHashMap<Id, u32>,
    was_listed: Vec<bool>,
    present: BTreeSet<u32>,
    /// Those of them that have come back, and so are out of order; and those in a listed cell.
    returned: BTreeSet<u32>,
    listed: BTreeSet<u32>,
    /// Facts that are in no sheet, oldest first, each with its arrival. Some have gone.
    others: Vec<(Id, u64)>,
}

#[derive(Clone)]
struct Sheet {
    ranges: [Range<u32>; 2],
    first_ticket: u64,
    since: u64,
    /// All cells before this one are listed.
    next: u64,
}

impl Sheet {
    fn size(&self) -> u64 {
        self.ranges[0].len() as u64 * self.ranges[1].len() as u64
    }

    fn pair(&self, offset: u64) -> Pair {
        let width = self.ranges[1].len() as u64;
        [
            self.ranges[0].start + (offset / width) as u32,
            self.ranges[1].start + (offset % width) as u32,
        ]
    }
}

impl Side {
    fn forget_gone(&mut self, facts: &Facts) {
        self.others
            .retain(|&(fact, arrival)| facts[fact].copies > 0 && facts[fact].arrival == arrival);
    }

    /// The places that the present facts would have in the log, if that is a range in order of age.
    fn range(&self) -> Option<Range<u32>> {
        let (end, more) = (self.log.len() as u32, self.others.len() as u32);
        let (first, last) =
            self.present.first().zip(self.present.last()).map_or((end, end), |(a, b)| (*a, b + 1));
        let is_whole = (last - first) as usize == self.present.len() && (more == 0 || last == end);
        (is_whole && self.returned.is_empty()).then_some(first..last + more)
    }
}

impl Sheets {
    pub fn len(&self) -> usize {
        self.sheets.len()
    }

    pub fn leave(&mut self, fact: Id) {
        for side in &mut self.sides {
            if let Some(place) = side.places.get(&fact) {
                for set in [&mut side.present, &mut side.returned, &mut side.listed] {
                    set.remove(place);
                }
            }
        }
    }

    /// Says whether the fact is in a sheet already.
    pub fn arrive(&mut self, at: usize, fact: Id, facts: &Facts) -> bool {
        let side = &mut self.sides[at];
        let Some(&place) = side.places.get(&fact) else {
            if side.others.len() == side.others.capacity() {
                side.forget_gone(facts);
                side.others.reserve(side.others.len());
            }
            side.others.push((fact, facts[fact].arrival));
            return false;
        };
        side.present.insert(place);
        side.returned.insert(place);
        side.listed.extend(side.was_listed[place as usize].then_some(place));
        let first = self.sheets[..self.cursor].iter().position(|it| it.ranges[at].contains(&place));
        self.cursor = first.unwrap_or(self.cursor);
        true
    }

    /// The facts with which one that has arrived makes an ordinary debt, and no unlisted one.
    pub fn partners(&mut self, at: usize, fact: Id, facts: &Facts) -> Vec<Id> {
        self.sides[1 - at].forget_gone(facts);
        let (own, side) = (self.sides[at].places.get(&fact).copied(), &self.sides[1 - at]);
        let (mut places, mut from): (Vec<u32>, _) = (Vec::new(), 0);
        if let Some(own) = own {
            let sheets = self.sheets.iter().filter(|sheet| sheet.ranges[at].contains(&own));
            let mut covered: Vec<[u32; 2]> =
                sheets.map(|it| [it.ranges[1 - at].start, it.ranges[1 - at].end]).collect();
            covered.sort();
            for [start, end] in covered {
                places.extend(side.present.range(from..start));
                from = end;
            }
            let pair = |other| if at == 0 { [own, other] } else { [other, own] };
            places.extend(side.listed.iter().filter(|&&other| self.listed.contains(&pair(other))));
        }
        places.extend(side.present.range(from..));
        let logged = places.into_iter().map(|place| side.log[place as usize]);
        logged.chain(side.others.iter().map(|&(fact, _)| fact)).collect()
    }

    /// Where the present facts would stand, if sheets can be made of them.
    pub fn ranges(&mut self, facts: &Facts) -> Option<[Range<u32>; 2]> {
        self.sides.iter_mut().for_each(|side| side.forget_gone(facts));
        Some([self.sides[0].range()?, self.sides[1].range()?])
    }

    /// Owes the pairs with one of the `new` youngest facts of a side.
    pub fn add(
        &mut self,
        [rows, columns]: [Range<u32>; 2],
        new: [u32; 2],
        facts: &mut Facts,
        since: u64,
        mut first_ticket: u64,
    ) {
        for side in &mut self.sides {
            for (fact, _) in side.others.drain(..) {
                facts[fact].claims += 1;
                side.places.insert(fact, side.log.len() as u32);
                side.present.insert(side.log.len() as u32);
                side.log.push(fact);
                side.was_listed.push(false);
            }
        }
        let (row, column) = (rows.end - new[0], columns.end - new[1]);
        for ranges in [[rows.start..row, column..columns.end], [row..rows.end, columns]] {
            let sheet = Sheet { ranges, first_ticket, since, next: 0 };
            first_ticket += sheet.size();
            self.unlisted += sheet.size();
            self.sheets.extend((sheet.size() > 0).then_some(sheet));
        }
    }

    fn cell(&self, at: usize, pair: Pair) -> Cell {
        let Sheet { ranges: [rows, columns], first_ticket, since, .. } = &self.sheets[at];
        let offset = u64::from(pair[0] - rows.start) * columns.len() as u64
            + u64::from(pair[1] - columns.start);
        Cell { ticket: first_ticket + offset, since: *since, sheet: at, pair }
    }

    /// The unlisted cells of a sheet that apply, in order.
    fn applicable_in(&self, at: usize) -> impl Iterator<Item = Cell> + '_ {
        let sheet = &self.sheets[at];
        let ([rows, columns], [row, column]) = (&sheet.ranges, sheet.pair(sheet.next));
        let present =
            |side: usize, range: Range<u32>| self.sides[side].present.range(range).copied();
        let has_columns = present(1, columns.clone()).next().is_some();
        let rows = present(0, row..if has_columns { rows.end } else { row });
        let pairs = rows.flat_map(move |own| {
            present(1, if own == row { column } else { columns.start }..columns.end)
                .map(move |it| [own, it])
        });
        pairs.filter(|pair| !self.listed.contains(pair)).map(move |pair| self.cell(at, pair))
    }

    pub fn first_applicable(&mut self) -> Option<Cell> {
        while self.cursor < self.sheets.len() {
            if let Some(cell) = self.applicable_in(self.cursor).next() {
                return Some(cell);
            }
            self.cursor += 1;
        }
        None
    }

    /// The first `most` unlisted cells, or of those that apply.
    pub fn cells(&self, only_applicable: bool, most: usize) -> Vec<Cell> {
        let sheets = 0..self.sheets.len();
        if only_applicable {
            return sheets.flat_map(|at| self.applicable_in(at)).take(most).collect();
        }
        let all = |at: usize| {
            let sheet = &self.sheets[at];
            (sheet.next..sheet.size()).map(move |offset| self.cell(at, sheet.pair(offset)))
        };
        sheets.flat_map(all).filter(|cell| !self.listed.contains(&cell.pair)).take(most).collect()
    }

    pub fn count_applicable(&self) -> u64 {
        let present =
            |side: usize, sheet: &Sheet| self.sides[side].present.range(sheet.ranges[side].clone());
        let is_live = |sheet: &&Sheet| (0..2).all(|side| present(side, sheet).next().is_some());
        let size = |sheet| present(0, sheet).count() as u64 * present(1, sheet).count() as u64;
        let applies =
            |pair: &&Pair| (0..2).all(|side| self.sides[side].present.contains(&pair[side]));
        self.sheets.iter().filter(is_live).map(size).sum::<u64>()
            - self.listed.iter().filter(applies).count() as u64
    }

    pub fn with_ticket(&self, ticket: u64) -> Option<Cell> {
        let at =
            self.sheets.partition_point(|sheet| sheet.first_ticket <= ticket).checked_sub(1)?;
        let offset = Some(ticket - self.sheets[at].first_ticket)
            .filter(|&it| it < self.sheets[at].size())?;
        Some(self.cell(at, self.sheets[at].pair(offset)))
            .filter(|cell| !self.listed.contains(&cell.pair))
    }

    pub fn facts(&self, cell: Cell) -> [Id; 2] {
        [0, 1].map(|side| self.sides[side].log[cell.pair[side] as usize])
    }

    /// The cell becomes an ordinary debt.
    pub fn list(&mut self, cell: Cell) {
        self.listed.insert(cell.pair);
        self.unlisted -= 1;
        for (side, place) in self.sides.iter_mut().zip(cell.pair) {
            side.was_listed[place as usize] = true;
            side.listed.extend(side.present.contains(&place).then_some(place));
        }
        let sheet = &mut self.sheets[cell.sheet];
        while sheet.next < sheet.size() && self.listed.contains(&sheet.pair(sheet.next)) {
            sheet.next += 1;
        }
    }

    pub fn release(&self, facts: &mut Facts, terms: &mut Terms) {
        self.sides.iter().flat_map(|side| &side.log).for_each(|&fact| facts.release(fact, terms));
    }

    pub fn footprint(&self) -> usize {
        size_of_val(&self.sheets[..])
            + 16 * self.listed.len()
            + 32 * (self.sides[0].log.len() + self.sides[1].log.len())
    }
}
