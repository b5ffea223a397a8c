//! A rule whose two premises share no variable, while some of its debts are in sheets.

use std::ops::Range;

use super::sheets::{Cell, Sheets};
use super::{CROWD, Crowds, MOST_CROWDS};
use crate::execution::{Agenda, Debt, Handle, Limit, Unlisted};
use crate::rewriting::Rewriter;
use crate::rewriting::engine::equivalence::Match;
use crate::rewriting::engine::matching::{Multiset, Overflow};
use crate::rewriting::engine::owed::Owed;
use crate::rewriting::limits::MAX_OWED;
use crate::rewriting::program::{Program, Rule};
use crate::rewriting::store::{Facts, Id, NONE};

#[derive(Clone)]
pub struct Product {
    pub rule: u32,
    sheets: Sheets,
    /// An ordinary debt that applies, and is older than every cell that does.
    front: Option<Debt>,
    /// A fact in some sheet has come back in this step.
    is_stirred: bool,
    due: Option<DueSheets>,
}

/// The sheets that this step makes.
#[derive(Clone)]
struct DueSheets {
    ranges: [Range<u32>; 2],
    new: [u32; 2],
    size: u64,
    first_ticket: Option<u64>,
}

impl Crowds {
    pub fn has_product(&self, rule: u32) -> bool {
        self.products.iter().any(|product| product.rule == rule)
    }
}

impl Product {
    pub fn after(&mut self, handle: Handle, paid: &Match, facts: &Facts) {
        self.front.take_if(|front| front.handle == handle);
        paid.premises
            .iter()
            .filter(|&&it| facts[it].copies == 0)
            .for_each(|&it| self.sheets.leave(it));
    }

    /// Takes new facts into sheets if it can, and else proposes their matches.
    pub fn receive(
        &mut self,
        program: &Program,
        multiset: &mut Multiset,
        owed: &mut Owed,
        arrived: &[Id],
    ) -> Result<(), Overflow> {
        let mut new: [Vec<Id>; 2] = Default::default();
        for (&fact, at) in arrived.iter().flat_map(|fact| [(fact, 0), (fact, 1)]) {
            if multiset.is_premise(program, self.rule, at, fact) {
                self.is_stirred |= self.sheets.arrive(at, fact, &multiset.facts);
                new[at].push(fact);
            }
        }
        let counts = [0, 1].map(|at| new[at].len() as u32);
        let size = new_pairs(&program.rules[self.rule as usize], multiset, counts);
        let is_plain = new.iter().flatten().all(|&fact| multiset.facts[fact].claims == 0)
            && self.sheets.len() < MAX_OWED
            && !owed.proposals().any(|it| it.rule == self.rule);
        let ranges = (size >= CROWD.into() && is_plain)
            .then(|| self.sheets.ranges(&multiset.facts))
            .flatten();
        self.due = ranges.map(|ranges| DueSheets { ranges, new: counts, size, first_ticket: None });
        for at in (0..2).filter(|_| self.due.is_none() && size > 0) {
            for &fact in &new[at] {
                for partner in self.sheets.partners(at, fact, &multiset.facts) {
                    let premises = owed.propose(self.rule, 2);
                    (premises[at], premises[1 - at]) = (fact, partner);
                }
                if owed.len() > MAX_OWED {
                    return Err(Overflow::Matches(self.rule));
                }
            }
        }
        Ok(())
    }

    pub fn reserve(&mut self, agenda: &mut Agenda) {
        if let Some(DueSheets { size, first_ticket, .. }) = &mut self.due {
            first_ticket.get_or_insert_with(|| agenda.reserve(*size));
        }
    }

    /// Ends a step, and says whether there is still a crowd.
    pub fn advance(
        &mut self,
        program: &Program,
        multiset: &mut Multiset,
        owed: &mut Owed,
        agenda: &mut Agenda,
    ) -> bool {
        if let Some(DueSheets { ranges, new, first_ticket: Some(ticket), .. }) = self.due.take() {
            self.sheets.add(ranges, new, &mut multiset.facts, agenda.now(), ticket);
        }
        self.front.take_if(|front| !multiset.admits(program, owed.get(front.handle)));
        if std::mem::take(&mut self.is_stirred) | self.front.is_none() {
            let first = self.sheets.first_applicable();
            if let Some(cell) =
                first.filter(|cell| self.front.is_none_or(|it| cell.ticket < it.ticket))
            {
                self.front = Some(self.list(cell, &mut multiset.facts, owed, agenda));
            }
        }
        if self.sheets.unlisted == 0 {
            self.sheets.release(&mut multiset.facts, &mut multiset.terms);
        }
        self.sheets.unlisted > 0
    }

    fn found(&self, cell: Cell) -> Match {
        Match { rule: self.rule, premises: self.sheets.facts(cell)[..].into() }
    }

    fn list(
        &mut self,
        cell: Cell,
        facts: &mut Facts,
        owed: &mut Owed,
        agenda: &mut Agenda,
    ) -> Debt {
        self.sheets.list(cell);
        let debt = Debt {
            ticket: cell.ticket,
            since: cell.since,
            handle: owed.add(self.found(cell), facts),
        };
        agenda.list(debt);
        debt
    }

    pub fn footprint(&self) -> usize {
        self.sheets.footprint()
    }
}

/// How many pairs hold one of so many new facts, which are indexed.
fn new_pairs(rule: &Rule, multiset: &Multiset, new: [u32; 2]) -> u64 {
    let [rows, columns] =
        rule.product.unwrap_or_default().map(|it| u64::from(multiset.indexes.count(it)));
    rows * columns - (rows - u64::from(new[0])) * (columns - u64::from(new[1]))
}

impl Rewriter {
    /// Makes a product of each rule to which new facts bring a crowd of debts, in place of what it
    /// has proposed for them.
    pub(in crate::rewriting::engine) fn start_products(&mut self, arrived: &[Id]) {
        let Rewriter { program, multiset, owed, crowds, .. } = self;
        let predicates = arrived.iter().map(|&fact| multiset.facts.get(fact).0 as usize);
        let mut rules: Vec<u32> =
            predicates.flat_map(|it| &program.predicates[it].pairings).map(|it| it.rule).collect();
        rules.sort();
        rules.dedup();
        for at in rules {
            let rule = &program.rules[at as usize];
            let has_room = crowds.products.len() < MOST_CROWDS
                && !crowds.has_product(at)
                && !crowds.has_queue(at);
            let Some(indexes) = rule.product.filter(|_| has_room) else { continue };
            let mut new = [0, 1].map(|side| {
                arrived
                    .iter()
                    .copied()
                    .filter(|&it| multiset.is_premise(program, at, side, it))
                    .collect::<Vec<Id>>()
            });
            let is_fresh = new.iter().flatten().all(|&fact| multiset.facts[fact].claims == 0);
            if !is_fresh
                || new_pairs(rule, multiset, [0, 1].map(|side| new[side].len() as u32))
                    < CROWD.into()
            {
                continue;
            }
            new.iter_mut().for_each(|facts| facts.sort());
            let is_new = |side: usize, fact: &Id| new[side].binary_search(fact).is_ok();
            owed.withdraw(&|it| {
                it.rule == at && (0..2).any(|side| is_new(side, &it.premises[side]))
            });
            let mut sheets = Sheets::default();
            for (side, index) in indexes.into_iter().enumerate() {
                let entries = &multiset.indexes;
                let chain = std::iter::successors(Some(entries.first(index, 0)), |&it| {
                    Some(entries.entry(it).next)
                });
                let old: Vec<Id> =
                    chain.take_while(|&it| it != NONE).map(|it| entries.entry(it).fact).collect();
                for fact in old.into_iter().rev().filter(|fact| !is_new(side, fact)) {
                    sheets.arrive(side, fact, &multiset.facts);
                }
            }
            let place = crowds.products.partition_point(|other| other.rule < at);
            crowds.products.insert(
                place,
                Product { rule: at, sheets, front: None, is_stirred: false, due: None },
            );
        }
    }

    /// Makes products of the first multiset, whose facts are indexed.
    pub(in crate::rewriting::engine) fn start_first_products(
        &mut self,
        facts: &[Id],
    ) -> Result<(), Overflow> {
        self.start_products(facts);
        let Rewriter { program, multiset, owed, crowds, .. } = self;
        crowds.products.iter_mut().try_for_each(|it| it.receive(program, multiset, owed, facts))
    }

    pub(in crate::rewriting::engine) fn describe_unlisted(
        &self,
        only_applicable: bool,
        most: usize,
    ) -> Unlisted {
        let mut unlisted = Unlisted::default();
        for product in &self.crowds.products {
            unlisted.count += product.sheets.unlisted;
            unlisted.applicable += product.sheets.count_applicable();
            let cells = product.sheets.cells(only_applicable, most.min(MAX_OWED));
            unlisted.oldest.extend(cells.iter().map(|cell| cell.ticket));
        }
        unlisted
    }

    pub(in crate::rewriting::engine) fn unlisted_match(
        &self,
        ticket: u64,
    ) -> Option<(Match, u64, bool)> {
        self.crowds.products.iter().find_map(|product| {
            let cell = product.sheets.with_ticket(ticket)?;
            let found = product.found(cell);
            let applies = self.multiset.admits(&self.program, &found);
            Some((found, cell.since, applies))
        })
    }

    pub(in crate::rewriting::engine) fn list_ticket(&mut self, ticket: u64, agenda: &mut Agenda) {
        for product in &mut self.crowds.products {
            if let Some(cell) = product.sheets.with_ticket(ticket) {
                product.list(cell, &mut self.multiset.facts, &mut self.owed, agenda);
            }
        }
    }

    /// Lists the debts in sheets, or those that apply, as far as the limit allows. It makes no more sheets.
    pub fn list_debts(&mut self, only_applicable: bool, agenda: &mut Agenda) -> Result<(), Limit> {
        let Rewriter { multiset, owed, crowds, .. } = self;
        crowds.is_allowed = false;
        for mut product in std::mem::take(&mut crowds.products) {
            for cell in
                product.sheets.cells(only_applicable, (MAX_OWED + 1).saturating_sub(owed.len()))
            {
                product.list(cell, &mut multiset.facts, owed, agenda);
            }
            product.sheets.release(&mut multiset.facts, &mut multiset.terms);
            if owed.len() > MAX_OWED {
                return self.within_limits(Err(Overflow::Matches(product.rule)), None);
            }
        }
        Ok(())
    }
}
