//! When two matches are one instantiation: the same premises and, up to the names of fresh
//! constants, the same conclusions. Persistent facts count as a set on each side, and a persistent
//! premise is a conclusion whether or not it is written as one.

use smallvec::SmallVec;

use super::matching::{Multiset, Overflow, bind};
use crate::execution::{Item, OutOfBudget, find_renaming, mix, mix_all, mix_unordered};
use crate::rewriting::limits::MAX_MATCHING_WORK;
use crate::rewriting::program::{Program, Right};
use crate::rewriting::store::{Draft, Facts, Id, NONE, Symbol, combine};

/// A rule, and facts for its premises.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Match {
    pub rule: u32,
    /// In the order of the rule.
    pub premises: SmallVec<[Id; 4]>,
}

/// A hash that equivalent matches share.
pub fn digest(program: &Program, multiset: &mut Multiset, found: &Match) -> u64 {
    let Some(right) = &program.rules[found.rule as usize].outline else {
        return mix_all(found.rule.into(), found.premises.iter().map(|&fact| fact.into()));
    };
    let Multiset { terms, facts, registers, .. } = multiset;
    bind(&program.rules[found.rule as usize], &found.premises, facts, terms, registers);
    let mut draft = Draft::new(terms);
    right.build(registers, &mut draft, |_, _| NONE);
    let outline = Outline::new(program, facts, registers, found, right);
    let hash =
        |(predicate, args, _): &Conclusion| combine(*predicate, args.map(|it| draft.hash(it)));
    let premises = mix_all(0, outline.premises.iter().map(|&fact| fact.into()));
    mix(premises, mix_unordered(outline.conclusions.iter().map(hash)))
}

pub fn equivalent(
    program: &Program,
    multiset: &mut Multiset,
    first: &Match,
    second: &Match,
) -> Result<bool, Overflow> {
    if first.rule == second.rule && first.premises == second.premises {
        return Ok(true);
    }
    let Multiset { terms, facts, registers, work, .. } = multiset;
    let mut draft = Draft::new(terms);
    let outlines = [first, second].map(|found| {
        let rule = &program.rules[found.rule as usize];
        let right = rule.outline.as_ref()?;
        *work += (COMPARISON_WORK + right.terms.len() + right.conclusions.len()) as u64;
        bind(rule, &found.premises, facts, terms, registers);
        right.build(registers, &mut draft, |_, _| NONE);
        Some((rule.once, Outline::new(program, facts, registers, found, right)))
    });
    let mut budget = MAX_MATCHING_WORK.checked_sub(*work).ok_or(Overflow::Work(second.rule))?;
    let [Some((once, a)), Some((other_once, b))] = outlines else { return Ok(false) };
    if once != other_once || a.premises != b.premises {
        return Ok(false);
    }
    if a.conclusions == b.conclusions {
        return Ok(true);
    }
    let mut shapes: Vec<_> =
        a.conclusions.iter().chain(&b.conclusions).map(|c| (c.0, c.1)).collect();
    shapes.sort_unstable();
    let item = |&(predicate, args, fresh): &Conclusion| Item {
        shape: shapes.partition_point(|shape| *shape < (predicate, args)) as u64,
        names: fresh.iter().map(|&place| place.into()).collect(),
    };
    let [a, b] = [a, b].map(|outline| outline.conclusions.iter().map(item).collect::<Vec<_>>());
    let renaming = find_renaming(&a, &b, &mut budget);
    *work = MAX_MATCHING_WORK - budget;
    Ok(renaming.map_err(|OutOfBudget| Overflow::Work(second.rule))?.is_some())
}

/// What making one outline counts as, beside its size.
const COMPARISON_WORK: usize = 16;

/// A fact with placeholders, and the fresh constants that they stand for.
type Conclusion<'a> = (Symbol, [Id; 2], &'a [u32]);

struct Outline<'a> {
    premises: Vec<Id>,
    conclusions: Vec<Conclusion<'a>>,
}

impl<'a> Outline<'a> {
    fn new(
        program: &Program,
        facts: &Facts,
        registers: &[Id],
        found: &Match,
        right: &'a Right,
    ) -> Self {
        let is_persistent = |predicate: Symbol| program.predicates[predicate as usize].persistent;
        let mut premises = found.premises.to_vec();
        premises.sort_unstable();
        premises.dedup_by(|a, b| a == b && is_persistent(facts.get(*a).0));
        let is_read = |&(predicate, args, _): &Conclusion| {
            is_persistent(predicate)
                && facts.find(predicate, args).is_some_and(|it| premises.binary_search(&it).is_ok())
        };
        let written =
            right.conclusions.iter().map(|it| (it.predicate, it.args(registers), &it.fresh[..]));
        let mut conclusions: Vec<Conclusion> = written.filter(|it| !is_read(it)).collect();
        conclusions.sort_unstable();
        conclusions.dedup_by(|a, b| a == b && is_persistent(a.0));
        Outline { premises, conclusions }
    }
}
