//! Finds the matches that a new fact makes, and no others.
//!
//! No partial match is kept between steps, so removing a fact costs only its index entries.

use super::owed::Owed;
use crate::rewriting::limits::{MAX_INDEX_ENTRIES, MAX_MATCHING_WORK, MAX_OWED};
use crate::rewriting::program::{
    FIRST_BASE, Join, Predicate, Premise, Probe, Program, Register, Rule, Switch, Test, Watcher,
};
use crate::rewriting::store::{Facts, Id, Indexes, NONE, Terms, index_key};

/// A multiset that is ready to be matched.
#[derive(Clone)]
pub struct Multiset {
    pub terms: Terms,
    pub facts: Facts,
    pub indexes: Indexes,
    pub registers: Vec<Id>,
    /// The facts of the partial match, in the order of its join.
    trail: Vec<Id>,
    /// For each probe that has a fact: the entry to try next, and the key.
    cursors: Vec<(Id, u32)>,
    /// Comparisons made in this step.
    pub work: u64,
}

/// Matching was given up, at this rule.
#[derive(Clone, Copy)]
pub enum Overflow {
    Work(u32),
    Matches(u32),
    Entries,
}

impl Multiset {
    pub fn new(program: &Program, terms: Terms, facts: Facts) -> Self {
        Multiset {
            terms,
            facts,
            indexes: Indexes::new(program.indexes),
            registers: vec![NONE; program.registers],
            trail: vec![NONE; program.most_premises],
            cursors: vec![(NONE, 0); program.most_premises],
            work: 0,
        }
    }

    /// `fact` had `before` copies and has more: indexes it, and finds the matches that need them.
    #[inline(always)]
    pub fn arrive(
        &mut self,
        program: &Program,
        fact: Id,
        before: u32,
        owed: &mut Owed,
    ) -> Result<(), Overflow> {
        self.watch(program, fact, before == 0, |join| before < join.most_wanted, owed)
    }

    /// Indexes `fact` if `is_new`, and runs those of its joins that are `wanted`.
    #[inline(always)]
    pub fn watch(
        &mut self,
        program: &Program,
        fact: Id,
        is_new: bool,
        wanted: impl Fn(&Join) -> bool,
        owed: &mut Owed,
    ) -> Result<(), Overflow> {
        let (predicate, args) = self.facts.get(fact);
        let predicate = &program.predicates[predicate as usize];
        let mut watchers = &predicate.watchers[..];
        let mut switch = predicate.switch.as_ref();
        loop {
            for watcher in watchers {
                self.work += watcher.tests.len() as u64;
                if !unpack(&watcher.tests, args, &self.terms, &mut self.registers, FIRST_BASE) {
                    continue;
                }
                if is_new && !watcher.indexes.is_empty() {
                    self.enter(watcher, fact)?;
                }
                for join in &watcher.joins {
                    if wanted(join) {
                        self.join(&program.rules[join.rule as usize], join, fact, owed)?;
                    }
                }
            }
            let Some(switch) = switch.take() else { return Ok(()) };
            watchers = self.case(predicate, switch, args);
        }
    }

    pub fn case<'a>(
        &self,
        predicate: &Predicate,
        switch: &'a Switch,
        args: [Id; 2],
    ) -> &'a [Watcher] {
        let open = |rest| Some(self.terms.get(rest).1);
        let argument = Switch::select(args, switch.argument, predicate.arity, open);
        argument
            .and_then(|term| switch.cases.get(&self.terms.get(term).0))
            .map_or(&[], Vec::as_slice)
    }

    #[inline(always)]
    fn enter(&mut self, watcher: &Watcher, fact: Id) -> Result<(), Overflow> {
        for (index, key) in &watcher.indexes {
            let key = index_key(key.iter().map(|&register| self.registers[register as usize]));
            self.indexes.insert(*index, key, fact, &mut self.facts[fact].entries);
        }
        if self.indexes.peak() > MAX_INDEX_ENTRIES { Err(Overflow::Entries) } else { Ok(()) }
    }

    #[inline(always)]
    fn join(
        &mut self,
        rule: &Rule,
        join: &Join,
        fact: Id,
        owed: &mut Owed,
    ) -> Result<(), Overflow> {
        let Some(mut probe) = join.probes.first() else {
            owed.propose(join.rule, 1).fill(fact);
            return if owed.len() > MAX_OWED { Err(Overflow::Matches(join.rule)) } else { Ok(()) };
        };
        self.trail[0] = fact;
        let mut depth = 0;
        let (mut cursor, mut key) = self.open(probe);
        loop {
            if cursor == NONE {
                if depth == 0 {
                    return Ok(());
                }
                depth -= 1;
                (probe, (cursor, key)) = (&join.probes[depth], self.cursors[depth]);
                continue;
            }
            self.work += 1;
            if self.work > MAX_MATCHING_WORK {
                return Err(Overflow::Work(join.rule));
            }
            let entry = *self.indexes.entry(cursor);
            cursor = entry.next;
            if entry.key != key || !self.fits(rule, probe, entry.fact, depth) {
                continue;
            }
            self.trail[depth + 1] = entry.fact;
            if let Some(next) = join.probes.get(depth + 1) {
                self.cursors[depth] = (cursor, key);
                (depth, probe, (cursor, key)) = (depth + 1, next, self.open(next));
                continue;
            }
            self.work += join.places.len() as u64;
            for (premise, &place) in
                owed.propose(join.rule, join.places.len()).iter_mut().zip(&join.places)
            {
                *premise = self.trail[place as usize];
            }
            if owed.len() > MAX_OWED {
                return Err(Overflow::Matches(join.rule));
            }
        }
    }

    #[inline(always)]
    pub fn open(&self, probe: &Probe) -> (Id, u32) {
        let key = index_key(probe.key.iter().map(|&[earlier, _]| self.registers[earlier as usize]));
        (self.indexes.first(probe.index, key), key)
    }

    /// Whether `fact` agrees with the partial match, and has a copy left for it.
    #[inline(always)]
    fn fits(&mut self, rule: &Rule, probe: &Probe, fact: Id, depth: usize) -> bool {
        let premise = &rule.premises[probe.premise as usize];
        let copies = self.facts[fact].copies;
        if copies < premise.most_wanted {
            self.work += depth as u64;
            if occurrences(&self.trail[..=depth], fact) >= copies {
                return false;
            }
        }
        self.work += premise.tests.len() as u64;
        self.agrees(premise, probe, fact)
    }

    #[inline(always)]
    pub fn agrees(&mut self, premise: &Premise, probe: &Probe, fact: Id) -> bool {
        let (args, registers) = (self.facts.get(fact).1, &mut self.registers[..]);
        unpack(&premise.tests, args, &self.terms, registers, probe.base)
            && probe.key.iter().all(|&[a, b]| registers[a as usize] == registers[b as usize])
    }

    #[inline(always)]
    pub fn applies(&self, rule: &Rule, premises: &[Id]) -> bool {
        rule.premises.iter().zip(premises).all(|(premise, &fact)| {
            let copies = self.facts[fact].copies;
            copies >= premise.most_wanted || copies > 0 && copies >= occurrences(premises, fact)
        })
    }

    pub fn footprint(&self) -> usize {
        let stores = self.terms.footprint() + self.facts.footprint() + self.indexes.footprint();
        stores + size_of_val(&self.registers[..])
    }
}

pub fn occurrences(facts: &[Id], fact: Id) -> u32 {
    facts.iter().filter(|&&other| other == fact).count() as u32
}

/// Fills the registers of a match's premises.
#[inline(always)]
pub fn bind(rule: &Rule, premises: &[Id], facts: &Facts, terms: &Terms, registers: &mut [Id]) {
    for (premise, &fact) in rule.premises.iter().zip(premises) {
        unpack(&premise.tests, facts.get(fact).1, terms, registers, premise.base);
    }
}

/// Takes a fact's arguments apart into the registers from `base`, and says whether they match.
#[inline(always)]
pub fn unpack(
    tests: &[Test],
    args: [Id; 2],
    terms: &Terms,
    registers: &mut [Id],
    base: Register,
) -> bool {
    let registers = &mut registers[base as usize..];
    registers[..2].copy_from_slice(&args);
    for test in tests {
        let holds = match *test {
            Test::Open { at, symbol, into } => {
                let (found, args) = terms.get(registers[at as usize]);
                registers[into as usize..into as usize + 2].copy_from_slice(&args);
                found == symbol
            }
            Test::Is { at, term } => registers[at as usize] == term,
            Test::Same { at, other } => registers[at as usize] == registers[other as usize],
        };
        if !holds {
            return false;
        }
    }
    true
}
