//! Plans, for each premise that a new fact could be, how to find the rule's other premises.
//!
//! The plan decides only how fast matches are found: they are sorted before they are owed.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::dispatch::{attach, gate};
use super::symmetry::interchangeable;
use super::{Atom, Sides};
use crate::rewriting::arithmetic::Register;
use crate::rewriting::program::{
    FIRST_BASE, Fate, Join, Pairing, Premise, Probe, Program, Relay, Rule, Test, Watcher,
};
use crate::rewriting::store::Symbol;

/// A predicate that is in more rules than this is not watched for crowds of debts.
const MOST_PAIRINGS: usize = 16;

pub fn plan(program: &mut Program, rules: &[Sides]) {
    let produced: FxHashSet<Symbol> = program.rules.iter().flat_map(Rule::made).collect();
    let mut planner = Planner::default();
    for (rule, sides) in rules.iter().enumerate() {
        let watchers: Vec<usize> =
            (0..sides.left.len()).map(|at| planner.watcher(sides, at)).collect();
        // A premise whose predicate no rule produces is never the new one.
        let mut seen = FxHashSet::default();
        let is_active = |atom: Atom| produced.contains(&atom.predicate);
        let mut starts: Vec<usize> = (0..sides.left.len())
            .filter(|&at| is_active(sides.left[at]) && seen.insert(sides.left[at]))
            .collect();
        if starts.is_empty() && !sides.left.is_empty() {
            starts.push(0);
        }
        // A question is put to a whole multiset, and never to a new fact.
        let is_question = program.rules[rule].is_question;
        starts.truncate(if is_question { 1 } else { usize::MAX });
        program.rules[rule].opening = starts.first().map(|&start| sides.left[start].predicate);
        let own = &program.rules[rule];
        let is_pairing = sides.left.len() == 2 && own.outline.is_none() && !is_question;
        let is_product = is_pairing && own.guards.is_empty() && is_product(sides);
        if is_product && starts.len() == 1 {
            starts.push(1 - starts[0]);
        }
        let mut indexes = [0; 2];
        let classes = interchangeable(sides);
        for &start in &starts {
            let (probes, places) = planner.probes(sides, &watchers, &classes, start);
            let most_wanted =
                if is_question { 0 } else { program.rules[rule].premises[start].most_wanted };
            if is_pairing {
                indexes[1 - start] = probes[0].index;
                let pairing =
                    Pairing { rule: rule as u32, premise: start as u32, probe: probes[0].clone() };
                program.predicates[sides.left[start].predicate as usize].pairings.push(pairing);
            }
            let join = Join {
                rule: rule as u32,
                is_opening: start == starts[0],
                most_wanted,
                probes,
                places,
                relay: relay(program, &program.rules[rule], start),
            };
            planner.watchers[watchers[start]].1.joins.push(join);
        }
        program.rules[rule].product = is_product.then_some(indexes);
    }
    program.indexes = planner.indexes.len();
    gate(program, planner.watchers.iter_mut().map(|(_, watcher)| watcher).collect());
    for (predicate, watcher) in planner.watchers {
        program.predicates[predicate as usize].watchers.push(watcher);
    }
    for predicate in &mut program.predicates {
        attach(predicate);
        if predicate.pairings.len() > MOST_PAIRINGS {
            predicate.pairings = Vec::new();
        }
    }
}

/// Whether both premises have variables, and share none.
fn is_product(sides: &Sides) -> bool {
    let first: FxHashSet<u32> = sides.variables(0).map(|(variable, _)| variable).collect();
    let mut second = sides.variables(1).peekable();
    !first.is_empty() && second.peek().is_some() && second.all(|(it, _)| !first.contains(&it))
}

fn relay(program: &Program, rule: &Rule, start: usize) -> Option<Relay> {
    let mut made = rule.right.conclusions.iter().zip(0..).filter(|(it, _)| !it.is_kept);
    let (only, conclusion) = made.next().filter(|_| made.next().is_none())?;
    let fits = |(at, premise): (usize, &Premise)| {
        premise.most_wanted == 1 && (premise.fate == Fate::Consumed) == (at == start)
    };
    let gives_back = rule.premises.iter().any(|premise| premise.fate == Fate::GivenBack);
    let is_ephemeral = !program.predicates[only.predicate as usize].persistent;
    (rule.premises.len() <= 2 && is_ephemeral && rule.premises.iter().enumerate().all(fits))
        .then_some(Relay { premise: start as u32, conclusion, gives_back })
}

#[derive(Default)]
struct Planner<'a> {
    watchers: Vec<(Symbol, Watcher)>,
    watcher_ids: FxHashMap<(Symbol, &'a [Test]), usize>,
    indexes: FxHashMap<(usize, Vec<Register>), u32>,
}

impl<'a> Planner<'a> {
    fn watcher(&mut self, sides: &'a Sides, premise: usize) -> usize {
        let (atom, tests) = (sides.left[premise], &sides.matchers[premise].tests);
        *self.watcher_ids.entry((atom.predicate, tests)).or_insert_with(|| {
            let opens = tests.iter().any(|test| matches!(test, Test::Open { .. }));
            let watcher = Watcher { tests: tests.clone(), opens, ..Watcher::default() };
            self.watchers.push((atom.predicate, watcher));
            self.watchers.len() - 1
        })
    }

    fn index(&mut self, watcher: usize, key: Vec<Register>) -> u32 {
        let next = self.indexes.len() as u32;
        *self.indexes.entry((watcher, key)).or_insert_with_key(|(_, key)| {
            self.watchers[watcher].1.indexes.push((next, key.clone()));
            next
        })
    }

    fn probes(
        &mut self,
        sides: &Sides,
        watchers: &[usize],
        classes: &[usize],
        start: usize,
    ) -> (Vec<Probe>, Vec<u32>) {
        let mut bound: FxHashMap<u32, Register> = FxHashMap::default();
        let (mut probes, mut places) = (Vec::new(), vec![0; sides.left.len()]);
        let mut base = FIRST_BASE;
        let mut firsts: FxHashMap<Atom, usize> = FxHashMap::default();
        let mut placed: FxHashMap<usize, Vec<usize>> = FxHashMap::default();
        for premise in order(sides, start) {
            // A premise that is written twice is looked up once.
            let first = *firsts.entry(sides.left[premise]).or_insert(premise);
            if first != premise {
                places[premise] = places[first];
                continue;
            }
            let alike = placed.entry(classes[premise]).or_default();
            let at = alike.partition_point(|&other| other < premise);
            let bounds = [alike[..at].last(), alike.get(at)].map(|it| it.map(|&it| places[it]));
            alike.insert(at, premise);
            let (mut key, mut own) = (Vec::new(), Vec::new());
            for (variable, register) in sides.variables(premise) {
                let earlier = *bound.entry(variable).or_insert(base + register);
                if earlier < base {
                    key.push([earlier, base + register]);
                    own.push(FIRST_BASE + register);
                }
            }
            if premise != start {
                let index = self.index(watchers[premise], own);
                probes.push(Probe { premise: premise as u32, index, base, key, bounds });
                places[premise] = probes.len() as u32;
            }
            base += sides.matchers[premise].width;
        }
        (probes, places)
    }
}

/// The premises from `start`: next one whose variables are all known, else one that shares a
/// variable, else the first that is left.
fn order(sides: &Sides, start: usize) -> Vec<usize> {
    let count = sides.left.len();
    let mut users: FxHashMap<u32, Vec<usize>> = FxHashMap::default();
    let mut unknown = vec![0; count];
    for (premise, unknown) in unknown.iter_mut().enumerate() {
        for (variable, _) in sides.variables(premise) {
            users.entry(variable).or_default().push(premise);
            *unknown += 1;
        }
    }
    let closed = (0..count).filter(|&premise| unknown[premise] == 0);
    let mut known: VecDeque<usize> = [start].into_iter().chain(closed).collect();
    let (mut linked, mut rest) = (VecDeque::new(), 0..count);
    let (mut order, mut is_placed) = (Vec::new(), vec![false; count]);
    while let Some(next) = known.pop_front().or_else(|| linked.pop_front()).or_else(|| rest.next())
    {
        if std::mem::replace(&mut is_placed[next], true) {
            continue;
        }
        order.push(next);
        for user in sides.variables(next).filter_map(|(v, _)| users.remove(&v)).flatten() {
            unknown[user] -= 1;
            (if unknown[user] == 0 { &mut known } else { &mut linked }).push_back(user);
        }
    }
    order
}
