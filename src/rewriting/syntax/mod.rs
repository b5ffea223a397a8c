//! A system as it is written. Terms are flat, arguments before their symbol, so that no pass
//! recurses on their depth.

mod errors;
mod foreign;
mod habits;
mod lexer;
mod token;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    grammar,
    "/rewriting/syntax/grammar.rs"
);

use std::ops::Range;

pub use foreign::NO_NEGATION;
pub use lexer::{declarations, tokens};
pub use token::{Lexeme, Token};

use super::arithmetic::{Operator, Relation};
use crate::source::{Diagnostic, MAX_DIAGNOSTICS, Source, Span};

#[derive(Default)]
pub struct System {
    pub rules: Vec<Rule>,
    pub init: Vec<Fact>,
    /// Each pattern is a rule without conclusions.
    pub questions: Vec<(QuestionKind, Rule)>,
    /// The names of the rules that have syntax errors.
    pub broken_rules: Vec<Span>,
    nodes: Vec<Node>,
}

pub struct Rule {
    pub span: Span,
    pub name: Span,
    pub forall: Vec<Span>,
    pub left: Vec<Fact>,
    pub guards: Vec<Guard>,
    pub exists: Vec<Span>,
    pub right_start: u32,
    pub right: Vec<Fact>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum QuestionKind {
    Reach,
    Never,
    Eventually,
}

pub struct Fact {
    pub bang: Option<Span>,
    pub name: Span,
    pub arity: u32,
    /// It is written with `$`.
    pub is_kept: bool,
    pub copies: u32,
    /// The numeral before its `*`.
    pub count: Option<Span>,
    nodes: Range<u32>,
}

pub struct Guard {
    pub relation: Relation,
    /// As the two arguments of the relation's sign.
    pub sides: Fact,
}

#[derive(Default)]
pub struct Premises {
    facts: Vec<Fact>,
    guards: Vec<Guard>,
}

/// A symbol or an operator, applied to the `arity` terms before it.
#[derive(Clone, Copy)]
pub struct Node {
    pub name: Span,
    pub arity: u32,
    pub operator: Option<Operator>,
}

pub enum Declaration {
    Rule(Box<Rule>),
    Init(Vec<Fact>),
    Question(QuestionKind, Box<Rule>),
}

/// The declarations that are well formed, and an error for each of the others.
pub fn parse(source: &Source) -> (System, Vec<Diagnostic>) {
    let (mut system, mut diagnostics) = (System::default(), Vec::new());
    let tokens = tokens(source.text(), &mut diagnostics);
    let parser = grammar::DeclarationParser::new();
    let mut errors = Vec::new();
    for tokens in declarations(&tokens) {
        let located = tokens.iter().map(|&(token, span)| Ok((span.start, token, span.end)));
        match parser.parse(source.text(), &mut system.nodes, located) {
            Ok(Declaration::Rule(rule)) => system.rules.push(*rule),
            Ok(Declaration::Init(facts)) => system.init.extend(facts),
            Ok(Declaration::Question(kind, pattern)) => system.questions.push((kind, *pattern)),
            Err(error) => {
                if let [(Token::Rule, _), (Token::Name, name), ..] = tokens {
                    system.broken_rules.push(*name);
                }
                errors.extend(errors::explain(source, tokens, error));
                if errors.len() > MAX_DIAGNOSTICS {
                    break;
                }
            }
        }
    }
    diagnostics.extend(errors);
    (system, diagnostics)
}

/// The keyword, the name and the whole of each declaration, whether or not it is well formed.
#[cfg(not(embed))]
pub fn outline(source: &Source) -> Vec<[Span; 3]> {
    let heading = |tokens: &[Lexeme]| {
        let name = match *tokens {
            [(Token::Init, name), ..] => name,
            [(Token::Rule | Token::Question(_), _), (Token::Name, name), ..] => name,
            _ => return None,
        };
        Some([tokens[0].1, name, tokens[0].1.to(tokens.last()?.1)])
    };
    lexer::declarations(&tokens(source.text(), &mut Vec::new())).filter_map(heading).collect()
}

impl System {
    pub fn nodes(&self, fact: &Fact) -> &[Node] {
        &self.nodes[fact.nodes.start as usize..fact.nodes.end as usize]
    }

    /// The arguments that have none of their own: constants and variables.
    pub fn leaves<'a>(
        &'a self,
        facts: impl IntoIterator<Item = &'a Fact> + 'a,
    ) -> impl Iterator<Item = Span> + 'a {
        let nodes = facts.into_iter().flat_map(|fact| self.nodes(fact));
        nodes.filter(|node| node.arity == 0).map(|node| node.name)
    }

    /// The rules, then the questions' patterns.
    pub fn rules_and_patterns(&self) -> impl Iterator<Item = &Rule> {
        self.rules.iter().chain(self.questions.iter().map(|(_, pattern)| pattern))
    }

    /// Every fact, in the order of the text.
    pub fn facts(&self) -> Vec<&Fact> {
        let in_rules =
            self.rules_and_patterns().flat_map(|rule| rule.left.iter().chain(&rule.right));
        let mut facts: Vec<&Fact> = in_rules.chain(&self.init).collect();
        facts.sort_by_key(|fact| fact.name.start);
        facts
    }
}

impl Fact {
    fn new(bang: Option<Span>, name: Span, (first, arity): (u32, u32), nodes: &[Node]) -> Self {
        let nodes = first..nodes.len() as u32;
        Fact { bang, name, arity, is_kept: false, copies: 1, count: None, nodes }
    }

    /// A count that is negative or huge becomes the largest, which the checker or a limit meets.
    fn times(self, count: Span, text: &str) -> Self {
        let copies = text[count.start as usize..count.end as usize].parse().unwrap_or(u32::MAX);
        Fact { copies, count: Some(count), ..self }
    }
}

impl Rule {
    pub fn guard_sides(&self) -> impl Iterator<Item = &Fact> {
        self.guards.iter().map(|guard| &guard.sides)
    }
}

impl Premises {
    fn new(written: Vec<Result<Fact, Guard>>) -> Self {
        let mut premises = Premises::default();
        for premise in written {
            match premise {
                Ok(fact) if fact.copies == 0 => {}
                Ok(fact) => premises.facts.push(fact),
                Err(guard) => premises.guards.push(guard),
            }
        }
        premises
    }
}

impl QuestionKind {
    fn named(word: &str) -> Option<Self> {
        match word {
            "reach" => Some(QuestionKind::Reach),
            "never" => Some(QuestionKind::Never),
            "eventually" => Some(QuestionKind::Eventually),
            _ => None,
        }
    }
}

pub fn is_capitalised(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}
