//! Plans, for each premise that a new fact could be, how to find the rule's other premises.
//!
//! The plan decides only how fast matches are found: they are sorted before they are owed.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Atom, Sides};
use crate::rewriting::program::{
    FIRST_BASE, Fate, Join, Predicate, Premise, Probe, Program, Register, Relay, Rule, Switch,
    Test, Watcher,
};
use crate::rewriting::store::{Symbol, Terms};

/// With more patterns than this, a predicate gets a [`Switch`], on one of its first arguments.
const FEW_PATTERNS: usize = 8;
const SWITCHABLE_ARGUMENTS: u32 = 8;

pub fn plan(program: &mut Program, rules: &[Sides], terms: &Terms) {
    let conclusions = program.rules.iter().flat_map(|rule| &rule.right.conclusions);
    let produced: FxHashSet<Symbol> =
        conclusions.filter(|it| !it.is_kept).map(|it| it.predicate).collect();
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
        for &start in &starts {
            let (probes, places) = planner.probes(sides, &watchers, start);
            let most_wanted = program.rules[rule].premises[start].most_wanted;
            let join = Join {
                rule: rule as u32,
                is_opening: start == starts[0],
                most_wanted,
                probes,
                places,
                relay: relay(program, &program.rules[rule], start),
            };
            planner.watchers[watchers[start]].0.joins.push(join);
        }
    }
    program.indexes = planner.indexes.len();
    let mut by_predicate: Vec<Vec<Watching>> = program.predicates.iter().map(|_| vec![]).collect();
    for watching in planner.watchers {
        by_predicate[watching.2.predicate as usize].push(watching);
    }
    for (predicate, watchers) in program.predicates.iter_mut().zip(by_predicate) {
        attach(predicate, watchers, terms);
    }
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

/// A watcher, with a premise that it watches for.
type Watching<'a> = (Watcher, &'a Sides, Atom);

#[derive(Default)]
struct Planner<'a> {
    watchers: Vec<Watching<'a>>,
    watcher_ids: FxHashMap<(Symbol, &'a [Test]), usize>,
    indexes: FxHashMap<(usize, Vec<Register>), u32>,
}

impl<'a> Planner<'a> {
    fn watcher(&mut self, sides: &'a Sides, premise: usize) -> usize {
        let (atom, tests) = (sides.left[premise], &sides.matchers[premise].tests);
        *self.watcher_ids.entry((atom.predicate, tests)).or_insert_with(|| {
            let opens = tests.iter().any(|test| matches!(test, Test::Open { .. }));
            let watcher =
                Watcher { tests: tests.clone(), opens, indexes: Vec::new(), joins: Vec::new() };
            self.watchers.push((watcher, sides, atom));
            self.watchers.len() - 1
        })
    }

    fn index(&mut self, watcher: usize, key: Vec<Register>) -> u32 {
        let next = self.indexes.len() as u32;
        *self.indexes.entry((watcher, key)).or_insert_with_key(|(_, key)| {
            self.watchers[watcher].0.indexes.push((next, key.clone()));
            next
        })
    }

    fn probes(
        &mut self,
        sides: &Sides,
        watchers: &[usize],
        start: usize,
    ) -> (Vec<Probe>, Vec<u32>) {
        let mut bound: FxHashMap<u32, Register> = FxHashMap::default();
        let (mut probes, mut places) = (Vec::new(), vec![0; sides.left.len()]);
        let mut base = FIRST_BASE;
        for premise in order(sides, start) {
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
                probes.push(Probe { premise: premise as u32, index, base, key });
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

fn attach(predicate: &mut Predicate, mut watchers: Vec<Watching>, terms: &Terms) {
    watchers.retain(|(watcher, ..)| !watcher.indexes.is_empty() || !watcher.joins.is_empty());
    predicate.is_relayed = watchers.iter().flat_map(|it| &it.0.joins).any(|it| it.relay.is_some());
    let arity = predicate.arity;
    let root = |(_, sides, atom): &Watching, argument| {
        let open = |pattern| sides.patterns.open(pattern, terms);
        let args = atom.args.map(|arg| sides.patterns.get(arg));
        Some(open(Switch::select(args, argument, arity, |rest| Some(open(rest)?.1))?)?.0)
    };
    let variety = |&argument: &u32| {
        watchers.iter().filter_map(|it| root(it, argument)).collect::<FxHashSet<_>>().len()
    };
    let best = (0..arity.min(SWITCHABLE_ARGUMENTS)).max_by_key(variety);
    predicate.switch = best
        .filter(|_| watchers.len() > FEW_PATTERNS)
        .map(|argument| Switch { argument, cases: FxHashMap::default() });
    for watching in watchers {
        match predicate.switch.as_mut().and_then(|it| Some((root(&watching, it.argument)?, it))) {
            Some((symbol, switch)) => switch.cases.entry(symbol).or_default().push(watching.0),
            None => predicate.watchers.push(watching.0),
        }
    }
}
