//! Finds the matches that a new fact makes, and no others.
//!
//! No partial match is kept between steps, so removing a fact costs only its index entries.

use smallvec::SmallVec;

use super::dispatch::OpenGates;
use super::owed::Owed;
use crate::rewriting::arithmetic::Register;
use crate::rewriting::limits::{MAX_INDEX_ENTRIES, MAX_MATCHING_WORK, MAX_OWED};
use crate::rewriting::print::Printer;
use crate::rewriting::program::{
    FIRST_BASE, Guard, Join, Premise, Probe, Program, Rule, Test, Watcher,
};
use crate::rewriting::store::{Draft, Facts, Id, Indexes, NONE, Terms, index_key};

/// A multiset that is ready to be matched.
#[derive(Clone)]
pub struct Multiset {
    pub terms: Terms,
    pub facts: Facts,
    pub indexes: Indexes,
    pub registers: Vec<Id>,
    /// The facts of the partial match, in the order of its join.
    pub(super) trail: Vec<Id>,
    /// For each probe that has a fact: the entry to try next, and the key.
    cursors: Vec<(Id, u32)>,
    /// Comparisons made in this step.
    pub work: u64,
    /// For guards, which are tried while a join holds the other registers.
    spare: Vec<Id>,
    pub(super) open_gates: OpenGates,
    /// What the last guard to go wrong ran into.
    pub fault: Option<String>,
    /// The match that answered the last question.
    pub answer: Vec<Id>,
}

/// Matching was given up, at this rule.
#[derive(Clone, Copy)]
pub enum Overflow {
    Work(u32),
    Matches(u32),
    Entries,
    /// A guard went wrong.
    Fault,
    /// A question needs only one match.
    Answered,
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
            spare: vec![NONE; program.registers],
            open_gates: OpenGates::new(program),
            fault: None,
            answer: Vec::new(),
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
        for watcher in &predicate.watchers {
            self.show(program, watcher, (fact, args), is_new, &wanted, owed)?;
        }
        match predicate.sieves.is_empty() {
            true => Ok(()),
            false => self.show_sifted(program, fact, is_new, &wanted, owed),
        }
    }

    #[inline(always)]
    pub(super) fn show(
        &mut self,
        program: &Program,
        watcher: &Watcher,
        (fact, args): (Id, [Id; 2]),
        is_new: bool,
        wanted: &(impl Fn(&Join) -> bool + ?Sized),
        owed: &mut Owed,
    ) -> Result<(), Overflow> {
        self.work += watcher.tests.len() as u64;
        if !unpack(&watcher.tests, args, &self.terms, &mut self.registers, FIRST_BASE) {
            return Ok(());
        }
        if is_new && !watcher.indexes.is_empty() {
            self.enter(program, watcher, fact)?;
        }
        for join in &watcher.joins {
            if wanted(join) {
                self.join(program, join, fact, owed)?;
            }
        }
        match watcher.gated.is_empty() {
            true => Ok(()),
            false => self.join_gated(program, watcher, fact, &|join| wanted(join), owed),
        }
    }

    #[inline(always)]
    fn enter(&mut self, program: &Program, watcher: &Watcher, fact: Id) -> Result<(), Overflow> {
        for (index, key) in &watcher.indexes {
            let key = index_key(key.iter().map(|&register| self.registers[register as usize]));
            self.indexes.insert(*index, key, fact, &mut self.facts[fact].entries);
            if let Some(gates) = program.gates.get(*index as usize) {
                self.open_gates.open(gates);
            }
        }
        if self.indexes.peak() > MAX_INDEX_ENTRIES { Err(Overflow::Entries) } else { Ok(()) }
    }

    #[inline(always)]
    pub(super) fn join(
        &mut self,
        program: &Program,
        join: &Join,
        fact: Id,
        owed: &mut Owed,
    ) -> Result<(), Overflow> {
        let rule = &program.rules[join.rule as usize];
        let Some(mut probe) = join.probes.first() else {
            if rule.is_checked {
                self.trail[0] = fact;
                return self.check(program, join.rule, &join.places, owed);
            }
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
            if rule.is_checked {
                self.check(program, join.rule, &join.places, owed)?;
                continue;
            }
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

    /// Proposes the match at these places of the trail, if it has its copies and passes its guards.
    #[inline(never)]
    pub fn check(
        &mut self,
        program: &Program,
        at: u32,
        places: &[u32],
        owed: &mut Owed,
    ) -> Result<(), Overflow> {
        let rule = &program.rules[at as usize];
        let premises: SmallVec<[Id; 8]> =
            places.iter().map(|&it| self.trail[it as usize]).collect();
        if !self.applies(rule, &premises) {
            return Ok(());
        }
        if !rule.guards.is_empty() {
            let size =
                |it: &Guard| it.terms.terms.len() + it.sides[0].0.len() + it.sides[1].0.len();
            self.work += rule.guards.iter().map(size).sum::<usize>() as u64 / 4;
            bind(rule, &premises, &self.facts, &self.terms, &mut self.spare);
            let mut draft = Draft::new(&self.terms);
            match rule.admits(&mut self.spare, &mut draft) {
                Ok(true) => {}
                Ok(false) => return Ok(()),
                Err(fault) => {
                    self.fault =
                        Some(Printer { program, terms: &draft }.fault(&rule.title(), fault));
                    return if rule.is_question { Ok(()) } else { Err(Overflow::Fault) };
                }
            }
        }
        if rule.is_question {
            self.answer = premises.to_vec();
            return Err(Overflow::Answered);
        }
        owed.propose(at, premises.len()).copy_from_slice(&premises);
        if owed.len() > MAX_OWED { Err(Overflow::Matches(at)) } else { Ok(()) }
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
        if premise.most_wanted > 1 || probe.bounds != [None; 2] {
            let age = |place: u32| self.facts[self.trail[place as usize]].arrival;
            let ([older, younger], own) = (probe.bounds, self.facts[fact].arrival);
            if older.is_some_and(|it| own < age(it)) || younger.is_some_and(|it| own > age(it)) {
                return false;
            }
            if copies < premise.most_wanted {
                self.work += depth as u64 / 4;
                if occurrences(&self.trail[..=depth], fact) + premise.least_wanted > copies {
                    return false;
                }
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
            copies >= premise.most_wanted
                || copies >= premise.least_wanted && copies >= occurrences(premises, fact)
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
