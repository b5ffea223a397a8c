//! Smaller systems that reach a pattern exactly when the whole one does, or at least then.
//!
//! All rest on one thing: no rule and no pattern can ask that a fact is absent, so more facts
//! never disable anything.

use rustc_hash::FxHashMap;

use crate::rewriting::engine::{Contents, ENDLESS, Visitor};
use crate::rewriting::program::{Build, Fate, Program, Rule};

/// An empty list leaves everything as it is.
#[derive(Clone, Default)]
pub struct Reduction {
    /// The rules that are matched, and the predicates whose facts are kept.
    pub rules: Vec<bool>,
    predicates: Vec<bool>,
    /// The rules that fire as soon as they can, and all at once.
    pub eager: Vec<bool>,
    /// A fact with more copies than this has endlessly many.
    pub most_copies: Option<u32>,
}

impl Reduction {
    /// Only what can help to make a question's pattern hold. Shortest traces stay as they are.
    pub fn to_causes(program: &Program, question: u32) -> Self {
        let mut makers: FxHashMap<u32, Vec<usize>> = FxHashMap::default();
        for (at, rule) in program.rules.iter().enumerate() {
            rule.made().for_each(|predicate| makers.entry(predicate).or_default().push(at));
        }
        let mut rules = vec![false; program.rules.len()];
        let mut predicates = vec![false; program.predicates.len()];
        let mut pending = vec![question as usize];
        while let Some(rule) = pending.pop() {
            if !std::mem::replace(&mut rules[rule], true) {
                for premise in &program.rules[rule].premises {
                    predicates[premise.predicate as usize] = true;
                    pending.extend(makers.remove(&premise.predicate).unwrap_or_default());
                }
            }
        }
        Reduction { rules, predicates, ..Reduction::default() }
    }

    pub fn leaves_out_anything(&self, program: &Program) -> bool {
        let is_whole = |(rule, &is_kept): (&Rule, &bool)| {
            rule.is_question || is_kept && rule.made().all(|it| self.predicates[it as usize])
        };
        !program.rules.iter().zip(&self.rules).all(is_whole)
    }

    /// With the harmless rules eager: those that only add persistent facts. Since rules that build
    /// terms may never be done, a second reduction leaves those out.
    pub fn hastened(&self, program: &Program) -> Vec<Reduction> {
        let is_harmless = |(at, rule): (usize, &Rule)| {
            self.rules.get(at) != Some(&false)
                && rule.fresh.is_empty()
                && rule.premises.iter().all(|premise| premise.fate != Fate::Consumed)
                && rule.made().next().is_some()
                && rule.made().all(|it| program.predicates[it as usize].persistent)
        };
        let all: Vec<bool> = program.rules.iter().enumerate().map(is_harmless).collect();
        let builds =
            |rule: &Rule| rule.right.terms.iter().any(|it| !matches!(it, Build::Closed(_)));
        let plain = program.rules.iter().zip(&all).map(|(rule, &it)| it && !builds(rule)).collect();
        let mut choices = vec![all, plain];
        choices.dedup();
        choices.retain(|eager| eager.contains(&true));
        choices.into_iter().map(|eager| Reduction { eager, ..self.clone() }).collect()
    }

    pub fn shrink(&self, contents: &mut Contents, visitor: &Visitor) {
        if !self.predicates.is_empty() {
            contents.retain(|&(fact, _)| self.predicates[visitor.predicate(fact) as usize]);
        }
        if let Some(most) = self.most_copies {
            contents.iter_mut().filter(|it| it.1 > most).for_each(|it| it.1 = ENDLESS);
        }
    }
}
