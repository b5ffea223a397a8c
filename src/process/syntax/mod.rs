//! From text to declarations. Each is parsed by itself, so an error in one spoils no other.

pub mod ast;
mod recovery;
mod report;
mod token;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, unused_imports)]
    grammar,
    "/process/syntax/grammar.rs"
);

use lalrpop_util::ParseError;

use super::MAX_NESTING;
use super::symbols::Symbols;
use crate::source::{Diagnostic, MAX_DIAGNOSTICS, Sort, Source, Span};
use ast::{Declaration, Form, Name, Parts};
use token::{Spanned, Token};

/// After this many syntax errors in one declaration, the rest of it is passed over.
const MAX_REPAIRS: usize = 8;
/// Each repair parses the declaration again, so a huge one gets fewer.
const MAX_TOKENS_REPARSED: usize = 2_000_000;

pub fn parse(
    source: &Source,
    symbols: &mut Symbols,
    errors: &mut Vec<Diagnostic>,
) -> Vec<Declaration> {
    let tokens = token::tokenize(source.text(), symbols, errors);
    let mut declarations = Vec::new();
    let mut groups = tokens.chunk_by(|_, (next, _)| !next.starts_declaration()).peekable();
    while let Some(group) = groups.next()
        && errors.len() <= MAX_DIAGNOSTICS
    {
        let end = groups.peek().map_or(source.text().len() as u32, |next| next[0].1.start);
        declarations.extend(declaration(source, group, end, errors).or_else(|| broken(group)));
    }
    declarations
}

/// The token at `at` fits none of `expected`.
struct Failure {
    at: usize,
    expected: Vec<String>,
}

impl Failure {
    fn expects(&self, token: &str) -> bool {
        self.expected.iter().any(|expected| expected == token)
    }
}

fn declaration(
    source: &Source,
    written: &[Spanned],
    end: u32,
    errors: &mut Vec<Diagnostic>,
) -> Option<Declaration> {
    if let Some(span) = too_deep(written) {
        errors.push(super::too_deep(span));
        return None;
    }
    let mut tokens = std::borrow::Cow::Borrowed(written);
    let mut skipped = Vec::new();
    for _ in 0..=(MAX_TOKENS_REPARSED / written.len()).clamp(1, MAX_REPAIRS) {
        let failure = match attempt(&tokens, end) {
            Ok(mut declaration) => {
                // A name in unreadable text may be a channel's, so it counts as written.
                declaration.parts.mentions.extend(skipped.iter().filter_map(name));
                declaration.parts.mentions.order_by_key(|name| name.span);
                return Some(declaration);
            }
            Err(failure) => failure,
        };
        if let Some(separator) = recovery::missing_separator(&tokens, &failure, end) {
            errors.push(report::missing(source, &tokens, failure.at, separator.1));
            let place = tokens[failure.at - 1].1.after();
            tokens.to_mut().insert(failure.at, (separator.0, place));
            continue;
        }
        errors.extend(report::unexpected(source, &tokens, &failure));
        skipped.extend(recovery::skip_process(tokens.to_mut(), failure.at, end)?);
    }
    None
}

fn attempt(tokens: &[Spanned], end: u32) -> Result<Declaration, Failure> {
    let mut parts = Parts::default();
    let mut read = 0;
    let input =
        tokens.iter().inspect(|_| read += 1).map(|&(token, span)| (span.start, token, span.end));
    let (at, expected) = match grammar::DeclarationParser::new().parse(&mut parts, end, input) {
        Ok((name, form)) => {
            let span = tokens[0].1.to(tokens[tokens.len() - 1].1);
            return Ok(Declaration { name, span, form, parts });
        }
        Err(ParseError::UnrecognizedToken { expected, .. }) => (read - 1, expected),
        Err(ParseError::UnrecognizedEof { expected, .. }) => (tokens.len(), expected),
        Err(_) => (read - 1, Vec::new()),
    };
    let expected = expected.iter().map(|token| token.trim_matches('"').to_owned()).collect();
    Err(Failure { at, expected })
}

fn broken(tokens: &[Spanned]) -> Option<Declaration> {
    let form = match tokens[0].0 {
        Token::Type => Form::BrokenType,
        keyword if keyword.starts_declaration() => Form::BrokenProcess,
        _ => return None,
    };
    let name = name(tokens.get(1)?)?;
    Some(Declaration { name, span: name.span, form, parts: Parts::default() })
}

fn name(&(token, span): &Spanned) -> Option<Name> {
    match token {
        Token::Name(symbol) => Some(Name { symbol, span }),
        _ => None,
    }
}

fn too_deep(tokens: &[Spanned]) -> Option<Span> {
    let mut depth = 0_usize;
    let deepest = tokens.iter().find(|(token, _)| {
        depth += usize::from(token.closer().is_some());
        depth = depth.saturating_sub(usize::from(token.closes()));
        depth > MAX_NESTING
    });
    deepest.map(|(_, span)| *span)
}
