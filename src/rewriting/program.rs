//! Rules as the engine reads them: straight-line code over registers that hold terms.
//!
//! Register 0 is always the absent argument. A pattern counts its own registers from its base,
//! and its first two are the fact's arguments.

use rustc_hash::FxHashMap;

use super::arithmetic::{Fault, Register, Relation, Sum, Value};
use super::store::{Id, Make, Symbol, UNDEFINED};
use crate::source::Span;

/// The base of the first pattern of a rule or a join.
pub const FIRST_BASE: Register = 1;

#[derive(Default)]
pub struct Program {
    /// Where questions are compiled too, their patterns come last.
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
    /// Some conclusion holds arithmetic.
    pub computes: bool,
    /// What went wrong in the arithmetic of `init`.
    pub flaw: Option<String>,
    /// For each index, the joins that can find nothing while it is empty. Empty if no join has a gate.
    pub gates: Vec<Vec<Gate>>,
    /// How many watchers have joins with gates.
    pub crowds: usize,
}

/// One of the `gated` joins of a watcher.
#[derive(Clone, Copy)]
pub struct Gate {
    pub crowd: u32,
    pub join: u32,
}

#[derive(Default)]
pub struct Predicate {
    pub name: Box<str>,
    pub persistent: bool,
    /// No rule takes more copies of one fact, so further ones make nothing applicable.
    pub most_wanted: u32,
    /// The patterns that each of its facts is tried against.
    pub watchers: Vec<Watcher>,
    /// Further patterns, where it has many. Only those that the first sieve lets through are tried.
    pub sieves: Vec<Sieve>,
    /// Some join of its watchers has a relay.
    pub is_relayed: bool,
    /// Its places in rules with two premises. Empty if they are many.
    pub pairings: Vec<Pairing>,
}

/// A premise of a rule that has one other, and whose matches are all different instantiations.
pub struct Pairing {
    pub rule: u32,
    pub premise: u32,
    /// Finds the other.
    pub probe: Probe,
}

#[derive(Default)]
pub struct Sieve {
    pub watchers: Vec<Watcher>,
    pub switches: Vec<Switch>,
}

/// Chooses a further sieve by what a fact has in one place.
pub struct Switch {
    pub place: Place,
    pub cases: FxHashMap<u32, u32>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Place {
    /// After a leading 1, a bit for each choice between a node's two arguments, from the root down.
    pub path: u128,
    /// Whether the term there counts, or only its symbol.
    pub is_whole: bool,
}

/// A pattern, and what to do with a new fact that matches it.
#[derive(Default)]
pub struct Watcher {
    pub tests: Vec<Test>,
    /// Some test writes to registers.
    pub opens: bool,
    /// Each index of the pattern, with the registers that are its key.
    pub indexes: Vec<(u32, Vec<Register>)>,
    pub joins: Vec<Join>,
    /// Where many rules share the pattern: joins, each with an index that it needs a fact of.
    pub gated: Vec<(Join, u32)>,
    /// Its place among the watchers that have such joins.
    pub crowd: u32,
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
#[derive(Clone)]
pub struct Probe {
    pub premise: u32,
    pub index: u32,
    pub base: Register,
    /// Pairs of an earlier register and one of this premise, which hold the same variable.
    pub key: Vec<[Register; 2]>,
    /// Where premises can swap to no effect, their facts must be in order of age. These are the
    /// places in the join of a fact that this one must not be older than, and of one not younger.
    pub bounds: [Option<u32>; 2],
}

pub struct Rule {
    pub name: Box<str>,
    pub span: Span,
    pub premises: Vec<Premise>,
    pub guards: Vec<Guard>,
    /// A join that has found its facts must still try the guards or count copies, or it is a question's.
    pub is_checked: bool,
    pub is_question: bool,
    /// It has no variables.
    pub is_closed: bool,
    /// Where any two facts for its two premises are a match: the index of each premise's facts.
    pub product: Option<[u32; 2]>,
    /// The predicate of the premise from which all its matches in a multiset are found.
    pub opening: Option<Symbol>,
    /// The names of its fresh constants.
    pub fresh: Vec<Symbol>,
    pub right: Right,
    /// It changes nothing the second time, so an instantiation fires once.
    pub once: bool,
    /// Where different matches, or another rule's, may be one instantiation: the right side with
    /// the fresh constants of each fact numbered on their own.
    pub outline: Option<Right>,
}

pub struct Guard {
    /// Builds the terms that its sides mention.
    pub terms: Right,
    pub relation: Relation,
    pub sides: [Sum; 2],
}

pub struct Premise {
    pub predicate: Symbol,
    pub tests: Vec<Test>,
    pub base: Register,
    pub fate: Fate,
    /// How many of the rule's premises are certainly copies of its fact.
    pub least_wanted: u32,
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
    pub sums: Vec<Sum>,
    /// As written.
    pub conclusions: Vec<Conclusion>,
}

#[derive(Clone, Copy)]
pub enum Build {
    Closed(Id),
    /// By its place in [`Rule::fresh`].
    Fresh(u32),
    Apply(Symbol, [Register; 2]),
    /// By its place in [`Right::sums`].
    Compute(u32),
}

pub struct Conclusion {
    pub predicate: Symbol,
    pub args: [Register; 2],
    /// It repeats a premise, so firing need not make it.
    pub is_kept: bool,
    /// In an outline, its fresh constants in the order of their numbers.
    pub fresh: Vec<u32>,
}

impl Right {
    /// Fills its registers, after those of the premises. `fresh` makes a fresh constant.
    /// Gives the first fault, if a sum has no value.
    #[inline(always)]
    pub fn build<T: Make>(
        &self,
        registers: &mut [Id],
        terms: &mut T,
        mut fresh: impl FnMut(&mut T, u32) -> Id,
    ) -> Option<Fault> {
        let mut fault = None;
        for (build, into) in self.terms.iter().zip(self.base as usize..) {
            registers[into] = match *build {
                Build::Closed(term) => term,
                Build::Fresh(place) => fresh(terms, place),
                Build::Apply(symbol, [a, b]) => {
                    terms.make(symbol, [registers[a as usize], registers[b as usize]])
                }
                Build::Compute(sum) => self.compute(sum, registers, terms, &mut fault),
            };
        }
        fault
    }

    #[inline(never)]
    fn compute(
        &self,
        sum: u32,
        registers: &[Id],
        terms: &mut impl Make,
        fault: &mut Option<Fault>,
    ) -> Id {
        match self.sums[sum as usize].evaluate(registers, terms) {
            Ok(Value::Number(number)) => terms.integer(number),
            Ok(Value::Term(term)) => term,
            Err(found) => {
                fault.get_or_insert(found);
                UNDEFINED
            }
        }
    }
}

impl Rule {
    /// Tries the guards from left to right, on registers that hold the premises.
    pub fn admits(&self, registers: &mut [Id], terms: &mut impl Make) -> Result<bool, Fault> {
        for Guard { terms: built, relation, sides: [left, right] } in &self.guards {
            built.build(registers, terms, |_, _| UNDEFINED).map_or(Ok(()), Err)?;
            let (left, right) =
                (left.evaluate(registers, terms)?, right.evaluate(registers, terms)?);
            if !relation.holds(left, right, terms)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The predicates of the conclusions that repeat no premise.
    pub fn made(&self) -> impl Iterator<Item = Symbol> + '_ {
        self.right.conclusions.iter().filter(|it| !it.is_kept).map(|it| it.predicate)
    }

    /// As a message names it.
    pub fn title(&self) -> String {
        format!("{} `{}`", if self.is_question { "question" } else { "rule" }, self.name)
    }
}

impl Conclusion {
    #[inline(always)]
    pub fn args(&self, registers: &[Id]) -> [Id; 2] {
        [registers[self.args[0] as usize], registers[self.args[1] as usize]]
    }
}
