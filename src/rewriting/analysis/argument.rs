//! Shows from the rules alone that a system is non-overlapping, however many multisets it has.
//!
//! An instantiation breaks the overlap only by losing a fact that another also wants. So it is
//! enough that each premise which a rule consumes has no rival: no other premise can be the same
//! fact, for its symbols or its rule's guards, and that fact leaves its rule no choice of match.

use rustc_hash::FxHashMap;

use super::exclusion::guards_exclude;
use crate::rewriting::compile::{Atom, Compiled, Pattern, Sides};
use crate::rewriting::program::Fate;
use crate::rewriting::store::{Symbol, Terms};

/// The most pairs of subterms compared before the argument is given up.
const MOST_COMPARISONS: u64 = 5_000_000;

#[derive(Clone, Copy)]
pub enum Argument {
    NothingIsConsumed,
    NoRivals,
}

pub fn argue(compiled: &Compiled) -> Option<Argument> {
    let Compiled { program, terms, sides, .. } = compiled;
    if program.flaw.is_some() {
        return None;
    }
    let rules = rules_that_may_fire(compiled);
    let mut premises: FxHashMap<Symbol, Vec<(usize, Atom)>> = FxHashMap::default();
    for &rule in &rules {
        for &atom in &sides[rule].left {
            premises.entry(atom.predicate).or_default().push((rule, atom));
        }
    }
    let (mut argument, mut budget) = (Argument::NothingIsConsumed, MOST_COMPARISONS);
    for &rule in &rules {
        let own = &sides[rule];
        let variables =
            own.patterns.0.iter().filter(|it| matches!(it, Pattern::Matched(_))).count();
        for (at, &atom) in own.left.iter().enumerate() {
            if program.rules[rule].premises[at].fate != Fate::Consumed {
                continue;
            }
            argument = Argument::NoRivals;
            let mut others =
                premises[&atom.predicate].iter().filter(|&&other| other != (rule, atom));
            let is_apart = |&(rule, other): &(usize, Atom)| {
                are_apart((own, atom), (&sides[rule], other), terms, &mut budget)
                    || guards_exclude([(own, atom), (&sides[rule], other)], terms, &mut budget)
            };
            if own.variables(at).count() < variables || !others.all(is_apart) {
                return None;
            }
        }
    }
    Some(argument)
}

/// All but the rules that need a predicate which can never appear.
fn rules_that_may_fire(Compiled { program, facts, sides, .. }: &Compiled) -> Vec<usize> {
    let mut waiting: FxHashMap<Symbol, Vec<usize>> = FxHashMap::default();
    let mut missing = Vec::new();
    for (rule, sides) in sides.iter().enumerate() {
        sides.left.iter().for_each(|atom| waiting.entry(atom.predicate).or_default().push(rule));
        missing.push(sides.left.len());
    }
    let produced = |rule: usize| sides[rule].right.iter().map(|atom| atom.predicate);
    let mut rules: Vec<usize> = (0..sides.len()).filter(|&rule| missing[rule] == 0).collect();
    let initial = facts.present().map(|fact| facts.get(fact).0);
    let mut appearing: Vec<Symbol> =
        initial.chain(rules.iter().flat_map(|&r| produced(r))).collect();
    while let Some(predicate) = appearing.pop() {
        for rule in waiting.remove(&predicate).unwrap_or_default() {
            missing[rule] -= 1;
            if missing[rule] == 0 {
                rules.push(rule);
                appearing.extend(produced(rule));
            }
        }
    }
    rules.retain(|&rule| !program.rules[rule].is_question);
    rules
}

/// Whether two premises have different symbols in some place, so that no fact matches both.
fn are_apart(a: (&Sides, Atom), b: (&Sides, Atom), terms: &Terms, budget: &mut u64) -> bool {
    let (left, right) = (&a.0.patterns, &b.0.patterns);
    let mut pairs: Vec<_> =
        (0..2).map(|at| (left.get(a.1.args[at]), right.get(b.1.args[at]))).collect();
    while let Some(pair) = pairs.pop().filter(|_| *budget > 0) {
        *budget -= 1;
        match (pair, left.open(pair.0, terms), right.open(pair.1, terms)) {
            ((Pattern::Closed(a), Pattern::Closed(b)), ..) if a == b => {}
            ((Pattern::Closed(_), Pattern::Closed(_)), ..) => return true,
            (_, Some((f, _)), Some((g, _))) if f != g => return true,
            (_, Some((_, xs)), Some((_, ys))) => pairs.extend(xs.into_iter().zip(ys)),
            _ => {}
        }
    }
    false
}
