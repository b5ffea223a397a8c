//! The terms of one rule, each stored once, and the tests that match them.

use rustc_hash::FxHashMap;

use crate::rewriting::arithmetic::{Operator, Register};
use crate::rewriting::program::Test;
use crate::rewriting::store::{INTEGER, Id, Make, NONE, Symbol, Terms};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Pattern {
    Closed(Id),
    /// By where it first stands among the rule's variables.
    Matched(u32),
    /// By its place after `exists`.
    Fresh(u32),
    Apply(Symbol, [u32; 2]),
    /// Never in a premise.
    Compute(Operator, [u32; 2]),
}

/// A fact of a rule.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Atom {
    pub predicate: Symbol,
    pub args: [u32; 2],
}

/// Each comes after its arguments, and the first is the absent argument.
pub struct Patterns(pub Vec<Pattern>);

/// How to match a premise.
pub struct Matcher {
    pub tests: Vec<Test>,
    /// The register that each of its open subpatterns lands in.
    pub registers: Vec<(u32, Register)>,
    pub width: u32,
}

pub struct Interner {
    pub patterns: Patterns,
    ids: FxHashMap<Pattern, u32>,
}

impl Interner {
    pub fn new() -> Self {
        Interner { patterns: Patterns(vec![Pattern::Closed(NONE)]), ids: FxHashMap::default() }
    }

    pub fn intern(&mut self, pattern: Pattern) -> u32 {
        *self.ids.entry(pattern).or_insert_with(|| {
            self.patterns.0.push(pattern);
            self.patterns.0.len() as u32 - 1
        })
    }

    /// A pattern without variables becomes a term, which one comparison matches.
    pub fn apply(&mut self, symbol: Symbol, args: [u32; 2], terms: &mut Terms) -> u32 {
        let [Pattern::Closed(first), Pattern::Closed(second)] = args.map(|a| self.patterns.get(a))
        else {
            return self.intern(Pattern::Apply(symbol, args));
        };
        let term = terms.make(symbol, [first, second]);
        terms.retain(term);
        self.intern(Pattern::Closed(term))
    }
}

impl Patterns {
    pub fn get(&self, id: u32) -> Pattern {
        self.0[id as usize]
    }

    pub fn matcher(&self, atom: Atom) -> Matcher {
        let (mut tests, mut registers) = (Vec::new(), Vec::new());
        let mut seen = FxHashMap::default();
        let mut held = atom.args.to_vec();
        let mut at = 0;
        while let Some(&id) = held.get(at as usize) {
            match (self.get(id), *seen.entry(id).or_insert(at)) {
                (Pattern::Closed(NONE), _) => {}
                (Pattern::Closed(term), _) => tests.push(Test::Is { at, term }),
                (_, other) if other != at => tests.push(Test::Same { at, other }),
                (pattern, _) => {
                    registers.push((id, at));
                    if let Pattern::Apply(symbol, args) = pattern {
                        tests.push(Test::Open { at, symbol, into: held.len() as Register });
                        held.extend(args);
                    }
                }
            }
            at += 1;
        }
        Matcher { tests, registers, width: at }
    }

    /// The symbol at the root of a pattern and its arguments, unless it is a variable.
    pub fn open(&self, pattern: Pattern, terms: &Terms) -> Option<(Symbol, [Pattern; 2])> {
        match pattern {
            Pattern::Apply(symbol, args) => Some((symbol, args.map(|arg| self.get(arg)))),
            Pattern::Closed(term) => {
                let (symbol, args) = terms.get(term);
                let args = if symbol == INTEGER { [NONE; 2] } else { args };
                Some((symbol, args.map(Pattern::Closed)))
            }
            Pattern::Matched(_) | Pattern::Fresh(_) | Pattern::Compute(..) => None,
        }
    }
}
