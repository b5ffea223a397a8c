//! Help at the cursor: where a name comes from, and which predicates could stand there.

use rustc_hash::FxHashSet;

use super::syntax::{Fact, System, Token, is_capitalised, tokens};
use crate::source::{Source, Span};

/// A variable's binder or first match, or a predicate's first use.
pub fn definition(source: &Source, system: &System, offset: u32) -> Option<Span> {
    let facts = system.facts();
    if let Some(fact) = facts.iter().find(|fact| fact.name.touches(offset)) {
        let name = source.slice(fact.name);
        return facts.iter().map(|fact| fact.name).find(|&span| source.slice(span) == name);
    }
    let rule = system.rules_and_patterns().find(|rule| rule.span.touches(offset))?;
    let leaves = || system.leaves(rule.left.iter().chain(rule.guard_sides()).chain(&rule.right));
    let name = source.slice(leaves().find(|leaf| leaf.touches(offset))?);
    let fresh = rule.exists.iter().filter(|_| offset >= rule.right_start);
    let matched = system.leaves(&rule.left).filter(|_| is_capitalised(name));
    fresh.chain(&rule.forall).copied().chain(matched).find(|&span| source.slice(span) == name)
}

/// Where the word at `offset` starts, and the first use of each predicate that could replace it.
pub fn completions<'a>(source: &Source, system: &'a System, offset: u32) -> (u32, Vec<&'a Fact>) {
    let text = &source.text()[..offset as usize];
    let mut tokens = tokens(text, &mut Vec::new());
    let word = tokens.pop_if(|(token, span)| *token == Token::Name && span.end == offset);
    let bang = tokens.pop_if(|(token, _)| *token == Token::Bang);
    let start = bang.or(word).map_or(offset, |(_, span)| span.start);

    let (mut depth, mut binding) = (0, false);
    for (token, _) in &tokens {
        match token {
            Token::Rule | Token::Init | Token::Question(_) | Token::Dot | Token::Arrow => {
                (depth, binding) = (0, false)
            }
            Token::Forall | Token::Exists => binding = true,
            Token::Open => depth += 1,
            Token::Close => depth -= 1,
            _ => {}
        }
    }
    use Token::{Arrow, Colon, Comma, Dollar, Dot, Init};
    let wants_fact =
        matches!(tokens.last(), Some((Init | Colon | Arrow | Dot | Comma | Dollar, _)));
    let in_comment = text.rsplit('\n').next().is_some_and(|line| line.contains("//"));
    if !wants_fact || depth > 0 || binding || in_comment {
        return (start, Vec::new());
    }
    let mut seen = FxHashSet::default();
    let mut facts = system.facts();
    facts.retain(|fact| {
        let fits = !fact.name.touches(offset) && (bang.is_none() || fact.bang.is_some());
        fits && seen.insert(source.slice(fact.name))
    });
    (start, facts)
}
