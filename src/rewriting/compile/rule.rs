//! Compiles one rule: how to read its premises, and how to build its conclusions.

use std::hash::Hash;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Compiler;
use super::patterns::{Atom, Interner, Matcher, Pattern, Patterns};
use crate::rewriting::program::{
    Build, Conclusion, FIRST_BASE, Fate, Premise, Program, Register, Right, Rule,
};
use crate::rewriting::store::Symbol;
use crate::rewriting::syntax::{self, Fact, is_capitalised};
use crate::source::Sort;

pub struct Sides {
    pub patterns: Patterns,
    pub left: Vec<Atom>,
    pub right: Vec<Atom>,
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
            predicates.order();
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

fn tally<T: Hash + Eq>(items: impl IntoIterator<Item = T>) -> FxHashMap<T, u32> {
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
        let fresh = rule.exists.iter().zip(0..);
        variables.extend(fresh.map(|(&name, place)| (source.slice(name), Pattern::Fresh(place))));
        let right = self.atoms(&rule.right, &variables, &mut interner);
        let patterns = interner.patterns;
        let matchers = left.iter().map(|&atom| patterns.matcher(atom)).collect();
        Sides { patterns, left, right, matchers }
    }

    fn atoms(
        &mut self,
        facts: &[Fact],
        variables: &FxHashMap<&str, Pattern>,
        interner: &mut Interner,
    ) -> Vec<Atom> {
        let interner = std::cell::RefCell::new(interner);
        let leaf = |this: &mut Self, name: &'a str| {
            let variable = variables.get(name).copied();
            interner
                .borrow_mut()
                .intern(variable.unwrap_or_else(|| Pattern::Closed(this.constant(name))))
        };
        let apply = |this: &mut Self, symbol, args| {
            interner.borrow_mut().apply(symbol, args, &mut this.terms)
        };
        let atom = |fact| Atom {
            predicate: self.predicate(fact),
            args: self.arguments(fact, leaf, apply),
        };
        facts.iter().map(atom).collect()
    }

    pub(super) fn add_rule(&mut self, rule: &syntax::Rule, sides: &Sides, rivalled: bool) {
        let uses = tally(sides.left.iter().map(|atom| atom.predicate));
        let mut unclaimed = tally(sides.right.iter().copied());
        let mut kept: FxHashMap<Atom, u32> = FxHashMap::default();
        let mut known: FxHashMap<u32, Register> = FxHashMap::from_iter([(0, 0)]);
        let (mut premises, mut base) = (Vec::new(), FIRST_BASE);
        for (atom, matcher) in sides.left.iter().zip(&sides.matchers) {
            let predicate = &mut self.program.predicates[atom.predicate as usize];
            let most_wanted = if predicate.persistent { 1 } else { uses[&atom.predicate] };
            predicate.most_wanted = predicate.most_wanted.max(most_wanted);
            let is_repeated = take_one(&mut unclaimed, atom);
            *kept.entry(*atom).or_default() += u32::from(is_repeated);
            let fate = match (predicate.persistent, is_repeated) {
                (true, _) => Fate::Read,
                (false, true) => Fate::GivenBack,
                (false, false) => Fate::Consumed,
            };
            known.extend(matcher.registers.iter().map(|&(id, register)| (id, base + register)));
            premises.push(Premise { tests: matcher.tests.clone(), base, fate, most_wanted });
            base += matcher.width;
        }

        let is_ambiguous = rivalled || uses.len() < premises.len();
        let outline = is_ambiguous.then(|| self.right(sides, &known, base, true));
        let mut right = self.right(sides, &known, base, false);
        for (conclusion, atom) in right.conclusions.iter_mut().zip(&sides.right) {
            conclusion.is_kept = take_one(&mut kept, atom);
        }
        let built = outline.as_ref().map_or(0, |it| it.terms.len()).max(right.terms.len());
        let program = &mut self.program;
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
        if premises.is_empty() {
            program.axioms.push(program.rules.len() as u32);
        }
        program.rules.push(Rule { name, span, premises, fresh, right, once, outline });
    }

    /// `matched` has the registers of the patterns on the left, which need not be built again.
    fn right(
        &mut self,
        sides: &Sides,
        matched: &FxHashMap<u32, Register>,
        base: Register,
        is_outline: bool,
    ) -> Right {
        let mut right = Right { base, ..Right::default() };
        let mut built: FxHashMap<u32, Register> = FxHashMap::default();
        for atom in &sides.right {
            if is_outline {
                built = FxHashMap::default();
            }
            let register =
                |built: &FxHashMap<_, _>, id| matched.get(&id).or(built.get(&id)).copied();
            let mut fresh = Vec::new();
            let mut stack = vec![atom.args[1], atom.args[0]];
            while let Some(id) = stack.pop() {
                let build = match sides.patterns.get(id) {
                    _ if register(&built, id).is_some() => continue,
                    Pattern::Matched(_) => unreachable!("the checker has found it on the left"),
                    Pattern::Closed(term) => Build::Closed(term),
                    Pattern::Fresh(place) if is_outline => {
                        fresh.push(place);
                        Build::Closed(self.placeholder(fresh.len() - 1))
                    }
                    Pattern::Fresh(place) => Build::Fresh(place),
                    Pattern::Apply(symbol, args) => match args.map(|arg| register(&built, arg)) {
                        [Some(first), Some(second)] => Build::Apply(symbol, [first, second]),
                        _ => {
                            stack.extend([id, args[1], args[0]]);
                            continue;
                        }
                    },
                };
                built.insert(id, base + right.terms.len() as Register);
                right.terms.push(build);
            }
            let args = atom.args.map(|arg| register(&built, arg).unwrap_or(0));
            let predicate = atom.predicate;
            right.conclusions.push(Conclusion { predicate, args, is_kept: false, fresh });
        }
        right
    }
}

fn take_one(counts: &mut FxHashMap<Atom, u32>, atom: &Atom) -> bool {
    counts.get_mut(atom).filter(|count| **count > 0).map(|count| *count -= 1).is_some()
}
