//! Reads a law as two processes under one header, so that an error in one side spoils no other.

use super::ast::{Declaration, Form, Parts, Relation};
use super::declaration;
use super::respell::Speller;
use super::token::{Spanned, Token};
use crate::source::Diagnostic;

const RELATIONS: &str = "a law is `P ~ Q`, `P <= Q` or `P !~ Q`";

/// The next declaration starts at `end`.
pub fn law(
    speller: &mut Speller,
    tokens: &[Spanned],
    end: u32,
    errors: &mut Vec<Diagnostic>,
) -> Option<Declaration> {
    let errors_before = errors.len();
    let Some((equals, at, relation)) = sign(tokens, errors) else {
        let only = (errors.len() == errors_before)
            .then(|| declaration(speller, tokens, end, errors))??;
        if errors.len() == errors_before {
            let message = "this law has only one side";
            errors.push(Diagnostic::new(only.span.after(), message).hint(RELATIONS));
        }
        return None;
    };
    let left = declaration(speller, &tokens[..at], tokens[at].1.start, errors)?;
    let second = [&tokens[..equals], &[(Token::Equals, tokens[at].1)], &tokens[at + 1..]].concat();
    let mut again = Vec::new();
    let right = declaration(speller, &second, end, &mut again);
    // The header's errors have been reported with the left side.
    errors.extend(again.into_iter().filter(|error| error.span.start >= tokens[at].1.start));
    let (name, span) = (left.name, tokens[0].1.to(tokens[tokens.len() - 1].1));
    let form = Form::Law { relation, sides: Box::new([left, right?]) };
    Some(Declaration { name, span, form, parts: Parts::default() })
}

/// Where the header ends, and where the sign between the sides is.
fn sign(tokens: &[Spanned], errors: &mut Vec<Diagnostic>) -> Option<(usize, usize, Relation)> {
    let equals = tokens.iter().position(|(token, _)| *token == Token::Equals)?;
    let mut body = tokens.iter().enumerate().skip(equals + 1);
    let written = body.clone().find_map(|(at, (token, _))| match token {
        Token::Equal => Some((equals, at, Relation::Equal)),
        Token::Below => Some((equals, at, Relation::Below)),
        Token::Apart => Some((equals, at, Relation::Apart)),
        _ => None,
    });
    written.or_else(|| {
        let (at, &(_, span)) = body.find(|(_, (token, _))| *token == Token::Equals)?;
        let is_doubled = matches!(tokens.get(at + 1), Some((Token::Equals, _)));
        let span = span.to(tokens[at + usize::from(is_doubled)].1);
        errors.push(Diagnostic::new(span, RELATIONS).replace(span, "~"));
        (!is_doubled).then_some((equals, at, Relation::Equal))
    })
}
