//! Compiles one rule: how to read its premises, and how to build its conclusions.

use std::hash::Hash;

use rustc_hash::{FxHashMap, FxHashSet};

use super::building::guard;
use super::patterns::{Atom, Interner, Matcher, Pattern, Patterns};
use super::{Compiler, Head};
use crate::rewriting::arithmetic::{Register, Relation};
use crate::rewriting::program::{FIRST_BASE, Fate, Premise, Program, Rule};
use crate::rewriting::store::Symbol;
use crate::rewriting::syntax::{self, Fact, is_capitalised};

pub struct Sides {
    pub patterns: Patterns,
    /// With each copy written out, and what `$` keeps on both sides.
    pub left: Vec<Atom>,
    pub right: Vec<Atom>,
    pub guards: Vec<(Relation, [u32; 2])>,
    pub matchers: Vec<Matcher>,
}

impl Sides {
    /// The variables of a premise, with their registers.
    pub fn variables(&self, premise: usize) -> impl Iterator<Item = (u32, Register)> + '_ {
        self.matchers[premise].registers.iter().filter_map(|&(id, register)| {
            let Pattern::Matched(variable) = self.patterns.get(id) else { return None };
            Some((variable, register))
        })
    }
}

/// For each rule, whether another has the predicates that an equivalent instantiation needs.
pub fn rivalled(rules: &[Sides], program: &Program) -> Vec<bool> {
    let is_persistent = |predicate: &Symbol| program.predicates[*predicate as usize].persistent;
    let signature = |sides: &Sides| {
        let [mut left, mut right] = [&sides.left, &sides.right].map(|side| {
            let mut predicates: Vec<Symbol> = side.iter().map(|atom| atom.predicate).collect();
            predicates.sort();
            predicates
        });
        left.dedup_by(|a, b| a == b && is_persistent(a));
        right.retain(|predicate| !is_persistent(predicate));
        (left, right)
    };
    let signatures: Vec<_> = rules.iter().map(signature).collect();
    let counts = tally(&signatures);
    signatures.iter().map(|signature| counts[signature] > 1).collect()
}

pub fn tally<T: Hash + Eq>(items: impl IntoIterator<Item = T>) -> FxHashMap<T, u32> {
    let mut counts = FxHashMap::default();
    for item in items {
        *counts.entry(item).or_default() += 1;
    }
    counts
}

impl<'a> Compiler<'a> {
    pub(super) fn sides(&mut self, rule: &syntax::Rule) -> Sides {
        let source = self.source;
        let universal: FxHashSet<&str> = rule.forall.iter().map(|&s| source.slice(s)).collect();
        let mut variables: FxHashMap<&str, Pattern> = FxHashMap::default();
        for name in self.system.leaves(&rule.left).map(|leaf| source.slice(leaf)) {
            if is_capitalised(name) || universal.contains(name) {
                let next = Pattern::Matched(variables.len() as u32);
                variables.entry(name).or_insert(next);
            }
        }
        let mut interner = Interner::new();
        let left = self.atoms(&rule.left, &variables, &mut interner);
        let guard =
            |it: &syntax::Guard| (it.relation, self.patterns(&it.sides, &variables, &mut interner));
        let guards = rule.guards.iter().map(guard).collect();
        let kept = rule.left.iter().filter(|fact| fact.is_kept);
        let mut right = self.atoms(kept, &variables, &mut interner);
        let fresh = rule.exists.iter().zip(0..);
        variables.extend(fresh.map(|(&name, place)| (source.slice(name), Pattern::Fresh(place))));
        right.extend(self.atoms(&rule.right, &variables, &mut interner));
        let patterns = interner.patterns;
        let matchers = left.iter().map(|&atom| patterns.matcher(atom)).collect();
        Sides { patterns, left, right, guards, matchers }
    }

    fn atoms<'f>(
        &mut self,
        facts: impl IntoIterator<Item = &'f Fact>,
        variables: &FxHashMap<&str, Pattern>,
        interner: &mut Interner,
    ) -> Vec<Atom> {
        let copies = |fact: &Fact| {
            let predicate = self.predicate(fact);
            let atom = Atom { predicate, args: self.patterns(fact, variables, interner) };
            std::iter::repeat_n(atom, fact.copies as usize)
        };
        facts.into_iter().flat_map(copies).collect()
    }

    fn patterns(
        &mut self,
        fact: &Fact,
        variables: &FxHashMap<&str, Pattern>,
        interner: &mut Interner,
    ) -> [u32; 2] {
        let interner = std::cell::RefCell::new(interner);
        let leaf = |this: &mut Self, name: &'a str| {
            let variable = variables.get(name).copied();
            interner
                .borrow_mut()
                .intern(variable.unwrap_or_else(|| Pattern::Closed(this.constant(name))))
        };
        let apply = |this: &mut Self, head, args| match head {
            Head::Symbol(symbol) => interner.borrow_mut().apply(symbol, args, &mut this.terms),
            Head::Operator(operator) => {
                interner.borrow_mut().intern(Pattern::Compute(operator, args))
            }
        };
        self.arguments(fact, leaf, apply)
    }

    /// A question's pattern has no `rivalled`.
    pub(super) fn add_rule(&mut self, rule: &syntax::Rule, sides: &Sides, rivalled: Option<bool>) {
        let uses = tally(sides.left.iter().map(|atom| atom.predicate));
        let repeats = tally(&sides.left);
        let mut unclaimed = tally(sides.right.iter().copied());
        let mut kept: FxHashMap<Atom, u32> = FxHashMap::default();
        let mut known: FxHashMap<u32, Register> = FxHashMap::from_iter([(0, 0)]);
        let (mut premises, mut base) = (Vec::new(), FIRST_BASE);
        for (atom, matcher) in sides.left.iter().zip(&sides.matchers) {
            let predicate = &mut self.program.predicates[atom.predicate as usize];
            let most_wanted = if predicate.persistent { 1 } else { uses[&atom.predicate] };
            let least_wanted = repeats[atom].min(most_wanted);
            predicate.most_wanted = predicate.most_wanted.max(most_wanted);
            let is_repeated = take_one(&mut unclaimed, atom);
            *kept.entry(*atom).or_default() += u32::from(is_repeated);
            let fate = match (predicate.persistent, is_repeated) {
                (true, _) => Fate::Read,
                (false, true) => Fate::GivenBack,
                (false, false) => Fate::Consumed,
            };
            known.extend(matcher.registers.iter().map(|&(id, register)| (id, base + register)));
            premises.push(Premise {
                predicate: atom.predicate,
                tests: matcher.tests.clone(),
                base,
                fate,
                least_wanted,
                most_wanted,
            });
            base += matcher.width;
        }

        let is_ambiguous = rivalled == Some(true) || uses.len() < premises.len();
        let outline = is_ambiguous.then(|| self.right(sides, &known, base, true));
        let mut right = self.right(sides, &known, base, false);
        for (conclusion, atom) in right.conclusions.iter_mut().zip(&sides.right) {
            conclusion.is_kept = take_one(&mut kept, atom);
        }
        let built = outline.as_ref().map_or(0, |it| it.terms.len()).max(right.terms.len());
        let guards: Vec<_> =
            sides.guards.iter().map(|&it| guard(sides, &known, base, it)).collect();
        let built = guards.iter().map(|guard| guard.terms.terms.len()).fold(built, usize::max);
        let program = &mut self.program;
        program.computes |= !right.sums.is_empty();
        program.registers = program.registers.max(base as usize + built);
        program.most_premises = program.most_premises.max(premises.len());
        program.most_fresh = program.most_fresh.max(rule.exists.len());
        let fresh: Vec<Symbol> = rule
            .exists
            .iter()
            .map(|&n| program.add_atom(&self.source.slice(n).to_lowercase()))
            .collect();
        let once =
            fresh.is_empty() && rule.left.iter().chain(&rule.right).all(|f| f.bang.is_some());
        let (name, span) = (self.source.slice(rule.name).into(), rule.span);
        let is_question = rivalled.is_none();
        let is_checked = is_question || !guards.is_empty() || repeats.len() < premises.len();
        if premises.is_empty() && !is_question {
            program.axioms.push(program.rules.len() as u32);
        }
        program.rules.push(Rule {
            name,
            span,
            premises,
            guards,
            is_checked,
            is_question,
            is_closed: !sides
                .patterns
                .0
                .iter()
                .any(|it| matches!(it, Pattern::Matched(_) | Pattern::Fresh(_))),
            opening: None,
            product: None,
            fresh,
            right,
            once,
            outline,
        });
    }
}

fn take_one(counts: &mut FxHashMap<Atom, u32>, atom: &Atom) -> bool {
    counts.get_mut(atom).filter(|count| **count > 0).map(|count| *count -= 1).is_some()
}
