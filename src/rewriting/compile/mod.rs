//! From a checked system to a [`Program`] and its first multiset.

mod building;
mod dispatch;
mod joins;
mod patterns;
mod rule;
mod symmetry;

use rustc_hash::FxHashMap;

pub use patterns::{Atom, Pattern};
pub use rule::Sides;

use super::arithmetic::{Operator, Value};
use super::limits::MAX_FACTS;
use super::print::Printer;
use super::program::{Predicate, Program};
use super::store::{Draft, Facts, Id, Make, NONE, REST, Symbol, Terms, UNDEFINED};
use super::syntax::{Fact, Node, System};
use crate::source::Source;

pub struct Compiled {
    pub program: Program,
    pub terms: Terms,
    pub facts: Facts,
    /// Each rule's patterns, for arguments about the rules.
    pub sides: Vec<Sides>,
}

/// The name of the fresh constants that a search makes.
pub const SEARCH_NAME: Symbol = 0;

/// Leaves out the questions, as a run does.
pub fn compile(source: &Source, system: &System) -> Compiled {
    compile_first(source, system, system.rules.len())
}

pub fn compile_with_questions(source: &Source, system: &System) -> Compiled {
    compile_first(source, system, usize::MAX)
}

fn compile_first(source: &Source, system: &System, count: usize) -> Compiled {
    let (functions, atoms) = (vec!["".into(), "".into()], vec!["n".into()]);
    let mut program = Program { functions, atoms, ..Program::default() };
    let mut compiler = Compiler {
        source,
        system,
        terms: Terms::new(program.add_atom("undefined")),
        program,
        facts: Facts::new(),
        predicates: FxHashMap::default(),
        functions: FxHashMap::default(),
        constants: FxHashMap::default(),
        placeholders: Vec::new(),
    };
    for fact in &system.init {
        compiler.add_initial(fact);
    }
    let rules = || system.rules_and_patterns().take(count);
    let sides: Vec<Sides> = rules().map(|rule| compiler.sides(rule)).collect();
    let rivalled = rule::rivalled(&sides[..system.rules.len()], &compiler.program);
    for (at, (rule, sides)) in rules().zip(&sides).enumerate() {
        compiler.add_rule(rule, sides, rivalled.get(at).copied());
    }
    let Compiler { mut program, terms, facts, .. } = compiler;
    joins::plan(&mut program, &sides);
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

/// What is applied to a pair of arguments.
#[derive(Clone, Copy)]
enum Head {
    Symbol(Symbol),
    Operator(Operator),
}

impl<'a> Compiler<'a> {
    fn add_initial(&mut self, fact: &Fact) {
        let args = self.arguments(fact, Self::constant, Self::evaluate);
        let predicate = self.predicate(fact);
        let id = self.facts.make(predicate, args, &mut self.terms);
        // One copy past the limit is enough for a run to report it.
        let room = (MAX_FACTS + 1).saturating_sub(self.facts.total()).max(1);
        for _ in 0..if fact.bang.is_some() { 1 } else { room.min(fact.copies as usize) } {
            self.facts.add(id, fact.bang.is_some(), 0);
        }
    }

    fn evaluate(&mut self, head: Head, [a, b]: [Id; 2]) -> Id {
        let result = match head {
            Head::Symbol(symbol) => return self.terms.make(symbol, [a, b]),
            Head::Operator(operator) => operator.apply(Value::Term(a), Value::Term(b), &self.terms),
        };
        result.map(|value| self.terms.integer(value)).unwrap_or_else(|fault| {
            let printer = Printer { program: &self.program, terms: &Draft::new(&self.terms) };
            let message = printer.fault("`init`", fault);
            self.program.flaw.get_or_insert(message);
            UNDEFINED
        })
    }

    /// Folds the arguments of `fact` from their leaves, two at a time.
    fn arguments(
        &mut self,
        fact: &Fact,
        mut leaf: impl FnMut(&mut Self, &'a str) -> u32,
        mut apply: impl FnMut(&mut Self, Head, [u32; 2]) -> u32,
    ) -> [u32; 2] {
        let mut stack = Vec::new();
        let root = Node { name: fact.name, arity: fact.arity, operator: None };
        let nodes = self.system.nodes(fact);
        let mut args = [NONE; 2];
        for (at, node) in nodes.iter().chain([&root]).enumerate() {
            args = [NONE; 2];
            if node.arity > 1 {
                args[1] = stack.pop().unwrap_or(NONE);
            }
            for _ in 2..node.arity {
                args[1] = apply(self, Head::Symbol(REST), [stack.pop().unwrap_or(NONE), args[1]]);
            }
            if node.arity > 0 {
                args[0] = stack.pop().unwrap_or(NONE);
            }
            let name = self.source.slice(node.name);
            if let Some(operator) = node.operator {
                let args = if node.arity == 1 { [leaf(self, "0"), args[0]] } else { args };
                stack.push(apply(self, Head::Operator(operator), args));
            } else if at < nodes.len() && node.arity == 0 {
                stack.push(leaf(self, name));
            } else if at < nodes.len() {
                let symbol = self.function(name, node.arity);
                stack.push(apply(self, Head::Symbol(symbol), args));
            }
        }
        args
    }

    fn predicate(&mut self, fact: &Fact) -> Symbol {
        let name = self.source.slice(fact.name);
        *self.predicates.entry(name).or_insert_with(|| {
            let persistent = fact.bang.is_some();
            let predicate = Predicate { name: name.into(), persistent, ..Predicate::default() };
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
        let value = name.parse::<i64>().ok();
        if let Some(value) = value.filter(|_| name == "0" || !name.starts_with('0')) {
            let term = self.terms.integer(value);
            self.terms.retain(term);
            return term;
        }
        *self.constants.entry(name).or_insert_with(|| {
            let term = self.terms.add_constant(self.program.add_atom(name));
            if let Some(value) = value {
                self.terms.give_value(term, value);
            }
            term
        })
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
