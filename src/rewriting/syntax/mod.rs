//! A system as it is written. Terms are flat, arguments before their symbol, so that no pass
//! recurses on their depth.

mod errors;
mod lexer;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    grammar,
    "/rewriting/syntax/grammar.rs"
);

use std::ops::Range;

pub use lexer::{Lexeme, Token, tokens};

use crate::source::{Diagnostic, MAX_DIAGNOSTICS, Sort, Source, Span};

#[derive(Default)]
pub struct System {
    pub rules: Vec<Rule>,
    pub init: Vec<Fact>,
    /// The names of the rules that have syntax errors.
    pub broken_rules: Vec<Span>,
    nodes: Vec<Node>,
}

pub struct Rule {
    pub span: Span,
    pub name: Span,
    pub forall: Vec<Span>,
    pub left: Vec<Fact>,
    pub exists: Vec<Span>,
    pub right_start: u32,
    pub right: Vec<Fact>,
}

pub struct Fact {
    pub bang: Option<Span>,
    pub name: Span,
    pub arity: u32,
    nodes: Range<u32>,
}

/// A symbol, applied to the `arity` terms before it.
#[derive(Clone, Copy)]
pub struct Node {
    pub name: Span,
    pub arity: u32,
}

pub enum Declaration {
    Rule(Box<Rule>),
    Init(Vec<Fact>),
}

/// The declarations that are well formed, and an error for each of the others.
pub fn parse(source: &Source) -> (System, Vec<Diagnostic>) {
    let (mut system, mut diagnostics) = (System::default(), Vec::new());
    let tokens = tokens(source.text(), &mut diagnostics);
    let parser = grammar::DeclarationParser::new();
    let mut errors = Vec::new();
    for tokens in lexer::declarations(&tokens) {
        let located = tokens.iter().map(|&(token, span)| Ok((span.start, token, span.end)));
        match parser.parse(&mut system.nodes, located) {
            Ok(Declaration::Rule(rule)) => system.rules.push(*rule),
            Ok(Declaration::Init(facts)) => system.init.extend(facts),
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

impl System {
    pub fn nodes(&self, fact: &Fact) -> &[Node] {
        &self.nodes[fact.nodes.start as usize..fact.nodes.end as usize]
    }

    /// The arguments that have none of their own: constants and variables.
    pub fn leaves<'a>(&'a self, facts: &'a [Fact]) -> impl Iterator<Item = Span> + 'a {
        let nodes = facts.iter().flat_map(|fact| self.nodes(fact));
        nodes.filter(|node| node.arity == 0).map(|node| node.name)
    }

    /// Every fact, in the order of the text.
    pub fn facts(&self) -> Vec<&Fact> {
        let in_rules = self.rules.iter().flat_map(|rule| rule.left.iter().chain(&rule.right));
        let mut facts: Vec<&Fact> = in_rules.chain(&self.init).collect();
        facts.order_by_key(|fact| fact.name.start);
        facts
    }
}

impl Fact {
    fn new(bang: Option<Span>, name: Span, (first, arity): (u32, u32), nodes: &[Node]) -> Self {
        Fact { bang, name, arity, nodes: first..nodes.len() as u32 }
    }
}

pub fn is_capitalised(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}
