//! From a checked system to a [`Program`] and its first multiset.

mod joins;
mod patterns;
mod rule;

use rustc_hash::FxHashMap;

pub use patterns::{Atom, Pattern};
pub use rule::Sides;

use super::program::{Predicate, Program};
use super::store::{Facts, Id, Make, NONE, REST, Symbol, Terms};
use super::syntax::{Fact, Node, System};
use crate::source::Source;

pub struct Compiled {
    pub program: Program,
    pub terms: Terms,
    pub facts: Facts,
    /// Each rule's patterns, for arguments about the rules.
    pub sides: Vec<Sides>,
}

pub fn compile(source: &Source, system: &System) -> Compiled {
    let mut compiler = Compiler {
        source,
        system,
        program: Program { functions: vec!["".into()], ..Program::default() },
        terms: Terms::new(),
        facts: Facts::new(),
        predicates: FxHashMap::default(),
        functions: FxHashMap::default(),
        constants: FxHashMap::default(),
        placeholders: Vec::new(),
    };
    for fact in &system.init {
        compiler.add_initial(fact);
    }
    let sides: Vec<Sides> = system.rules.iter().map(|rule| compiler.sides(rule)).collect();
    let rivalled = rule::rivalled(&sides, &compiler.program);
    for ((rule, sides), rivalled) in system.rules.iter().zip(&sides).zip(rivalled) {
        compiler.add_rule(rule, sides, rivalled);
    }
    let Compiler { mut program, terms, facts, .. } = compiler;
    joins::plan(&mut program, &sides, &terms);
    Compiled { program, terms, facts, sides }
}

struct Compiler<'a> {
    source: &'a Source,
    system: &'a System,
    program: Program,
    terms: Terms,
    facts: Facts,
    predicates: FxHashMap<&'a str, Symbol>,
    functions: FxHashMap<(&'a str, u32), Symbol>,
    constants: FxHashMap<&'a str, Id>,
    /// Constants that no program can write, which stand for fresh ones in outlines.
    placeholders: Vec<Id>,
}

impl<'a> Compiler<'a> {
    fn add_initial(&mut self, fact: &Fact) {
        let apply = |this: &mut Self, symbol, args| this.terms.make(symbol, args);
        let args = self.arguments(fact, Self::constant, apply);
        let predicate = self.predicate(fact);
        let id = self.facts.make(predicate, args, &mut self.terms);
        self.facts.add(id, fact.bang.is_some(), 0);
    }

    /// Folds the arguments of `fact` from their leaves, two at a time.
    fn arguments(
        &mut self,
        fact: &Fact,
        mut leaf: impl FnMut(&mut Self, &'a str) -> u32,
        mut apply: impl FnMut(&mut Self, Symbol, [u32; 2]) -> u32,
    ) -> [u32; 2] {
        let mut stack = Vec::new();
        let root = Node { name: fact.name, arity: fact.arity };
        let nodes = self.system.nodes(fact);
        let mut args = [NONE; 2];
        for (at, node) in nodes.iter().chain([&root]).enumerate() {
            args = [NONE; 2];
            if node.arity > 1 {
                args[1] = stack.pop().unwrap_or(NONE);
            }
            for _ in 2..node.arity {
                args[1] = apply(self, REST, [stack.pop().unwrap_or(NONE), args[1]]);
            }
            if node.arity > 0 {
                args[0] = stack.pop().unwrap_or(NONE);
            }
            let name = self.source.slice(node.name);
            if at < nodes.len() && node.arity == 0 {
                stack.push(leaf(self, name));
            } else if at < nodes.len() {
                let symbol = self.function(name, node.arity);
                stack.push(apply(self, symbol, args));
            }
        }
        args
    }

    fn predicate(&mut self, fact: &Fact) -> Symbol {
        let name = self.source.slice(fact.name);
        *self.predicates.entry(name).or_insert_with(|| {
            let (arity, persistent) = (fact.arity, fact.bang.is_some());
            let predicate =
                Predicate { name: name.into(), arity, persistent, ..Predicate::default() };
            self.program.predicates.push(predicate);
            self.facts.add_predicate()
        })
    }

    /// One name at two arities is two symbols, or `f(X, Y)` would match `f(a, b, c)`.
    fn function(&mut self, name: &'a str, arity: u32) -> Symbol {
        *self.functions.entry((name, arity)).or_insert_with(|| {
            self.program.functions.push(name.into());
            self.terms.add_symbol()
        })
    }

    fn constant(&mut self, name: &'a str) -> Id {
        *self
            .constants
            .entry(name)
            .or_insert_with(|| self.terms.add_constant(self.program.add_atom(name)))
    }

    fn placeholder(&mut self, number: usize) -> Id {
        while self.placeholders.len() <= number {
            self.placeholders.push(self.terms.add_constant(self.program.add_atom("")));
        }
        self.placeholders[number]
    }
}

impl Program {
    fn add_atom(&mut self, name: &str) -> Symbol {
        self.atoms.push(name.into());
        self.atoms.len() as Symbol - 1
    }
}
