//! Rules as the engine reads them: straight-line code over registers that hold terms.
//!
//! Register 0 is always the absent argument. A pattern counts its own registers from its base,
//! and its first two are the fact's arguments.

use rustc_hash::FxHashMap;

use super::store::{Id, Make, Symbol};
use crate::source::Span;

pub type Register = u32;
/// The base of the first pattern of a rule or a join.
pub const FIRST_BASE: Register = 1;

#[derive(Default)]
pub struct Program {
    pub rules: Vec<Rule>,
    /// The rules without premises.
    pub axioms: Vec<u32>,
    pub predicates: Vec<Predicate>,
    /// The names of function symbols, and of constants.
    pub functions: Vec<Box<str>>,
    pub atoms: Vec<Box<str>>,
    pub indexes: usize,
    pub registers: usize,
    pub most_premises: usize,
    pub most_fresh: usize,
}

#[derive(Default)]
pub struct Predicate {
    pub name: Box<str>,
    pub arity: u32,
    pub persistent: bool,
    /// No rule takes more copies of one fact, so further ones make nothing applicable.
    pub most_wanted: u32,
    /// The patterns that each of its facts is tried against.
    pub watchers: Vec<Watcher>,
    pub switch: Option<Switch>,
    /// Some join of its watchers has a relay.
    pub is_relayed: bool,
}

/// Where a predicate has many patterns, those that fix the symbol at the root of one argument.
pub struct Switch {
    pub argument: u32,
    pub cases: FxHashMap<Symbol, Vec<Watcher>>,
}

/// A pattern, and what to do with a new fact that matches it.
pub struct Watcher {
    pub tests: Vec<Test>,
    /// Some test writes to registers.
    pub opens: bool,
    /// Each index of the pattern, with the registers that are its key.
    pub indexes: Vec<(u32, Vec<Register>)>,
    pub joins: Vec<Join>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Test {
    /// The term has this symbol; its arguments go to `into` and the register after.
    Open {
        at: Register,
        symbol: Symbol,
        into: Register,
    },
    Is {
        at: Register,
        term: Id,
    },
    Same {
        at: Register,
        other: Register,
    },
}

/// Finds the matches of a rule in which a given fact is a given premise.
pub struct Join {
    pub rule: u32,
    /// One join of each rule is enough to find all its matches in a multiset.
    pub is_opening: bool,
    /// How many of the rule's premises could be copies of the given fact.
    pub most_wanted: u32,
    pub probes: Vec<Probe>,
    /// For each premise, where it is found: 0 for the given fact, `n + 1` for probe `n`.
    pub places: Vec<u32>,
    pub relay: Option<Relay>,
}

/// The rule only trades the given fact for another, beside at most one premise that stays.
#[derive(Clone, Copy)]
pub struct Relay {
    pub premise: u32,
    pub conclusion: u32,
    /// The other premise is ephemeral.
    pub gives_back: bool,
}

/// Looks up the facts for one more premise.
pub struct Probe {
    pub premise: u32,
    pub index: u32,
    pub base: Register,
    /// Pairs of an earlier register and one of this premise, which hold the same variable.
    pub key: Vec<[Register; 2]>,
}

pub struct Rule {
    pub name: Box<str>,
    pub span: Span,
    pub premises: Vec<Premise>,
    /// The names of its fresh constants.
    pub fresh: Vec<Symbol>,
    pub right: Right,
    /// It changes nothing the second time, so an instantiation fires once.
    pub once: bool,
    /// Where different matches, or another rule's, may be one instantiation: the right side with
    /// the fresh constants of each fact numbered on their own.
    pub outline: Option<Right>,
}

pub struct Premise {
    pub tests: Vec<Test>,
    pub base: Register,
    pub fate: Fate,
    /// How many of the rule's premises could be copies of its fact.
    pub most_wanted: u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fate {
    Read,
    /// It is written on the right too.
    GivenBack,
    Consumed,
}

#[derive(Default)]
pub struct Right {
    /// Each fills the next register, from `base`.
    pub terms: Vec<Build>,
    pub base: Register,
    /// As written.
    pub conclusions: Vec<Conclusion>,
}

#[derive(Clone, Copy)]
pub enum Build {
    Closed(Id),
    /// By its place in [`Rule::fresh`].
    Fresh(u32),
    Apply(Symbol, [Register; 2]),
}

pub struct Conclusion {
    pub predicate: Symbol,
    pub args: [Register; 2],
    /// It repeats a premise, so firing need not make it.
    pub is_kept: bool,
    /// In an outline, its fresh constants in the order of their numbers.
    pub fresh: Vec<u32>,
}

impl Switch {
    /// One of `arity` arguments that are held as a pair, whose second `open` takes apart.
    pub fn select<T: Copy>(
        mut args: [T; 2],
        argument: u32,
        arity: u32,
        open: impl Fn(T) -> Option<[T; 2]>,
    ) -> Option<T> {
        let is_last = argument > 0 && argument + 1 == arity;
        for _ in 0..argument - u32::from(is_last) {
            args = open(args[1])?;
        }
        Some(args[usize::from(is_last)])
    }
}

impl Right {
    /// Fills its registers, after those of the premises. `fresh` makes a fresh constant.
    #[inline(always)]
    pub fn build<T: Make>(
        &self,
        registers: &mut [Id],
        terms: &mut T,
        mut fresh: impl FnMut(&mut T, u32) -> Id,
    ) {
        for (build, into) in self.terms.iter().zip(self.base as usize..) {
            registers[into] = match *build {
                Build::Closed(term) => term,
                Build::Fresh(place) => fresh(terms, place),
                Build::Apply(symbol, [a, b]) => {
                    terms.make(symbol, [registers[a as usize], registers[b as usize]])
                }
            };
        }
    }
}

impl Conclusion {
    #[inline(always)]
    pub fn args(&self, registers: &[Id]) -> [Id; 2] {
        [registers[self.args[0] as usize], registers[self.args[1] as usize]]
    }
}
