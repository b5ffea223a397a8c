//! From text to declarations. Each is parsed by itself, so an error in one spoils no other.

pub mod ast;
mod foreign;
mod habits;
mod law;
mod recovery;
mod report;
mod respell;
mod token;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, unused_imports)]
    grammar,
    "/process/syntax/grammar.rs"
);

use std::borrow::Cow;

use lalrpop_util::ParseError;

use super::MAX_NESTING;
use super::symbols::{Symbol, Symbols};
use crate::source::{Diagnostic, MAX_DIAGNOSTICS, Source, Span};
use ast::{Declaration, Form, Name, Parts, TypeExpr, TypeRef};
pub use report::SPAWN_FIRST;
use respell::Speller;
use token::{Spanned, Token};

/// After this many syntax errors in one declaration, the rest of it is passed over.
const MAX_REPAIRS: usize = 8;
/// A habit is one error however often it shows, so it is mended more often.
const MAX_RESPELLINGS: usize = 200;
/// Each repair parses the declaration again, so a huge one gets fewer.
const MAX_TOKENS_REPARSED: usize = 2_000_000;

pub fn parse(
    source: &Source,
    symbols: &mut Symbols,
    errors: &mut Vec<Diagnostic>,
) -> Vec<Declaration> {
    let tokens = token::tokenize(source.text(), symbols, errors);
    let names = |keywords: &[Token]| {
        let groups = groups(&tokens).filter(|group| keywords.contains(&group[0].0));
        groups.filter_map(|group| Some(declared(group)?.symbol)).collect()
    };
    let (processes, types) = (names(&[Token::Proc, Token::Assume]), names(&[Token::Type]));
    let (mut speller, mut groups) =
        (Speller { source, symbols, processes, types }, groups(&tokens).peekable());
    let mut declarations = Vec::new();
    while let Some(group) = groups.next()
        && errors.len() <= MAX_DIAGNOSTICS
    {
        let end = groups.peek().map_or(source.text().len() as u32, |next| next[0].1.start);
        declarations.extend(match group[0].0 {
            Token::Foreign => {
                errors.push(foreign::declaration(source, group));
                None
            }
            Token::Law => law::law(&mut speller, group, end, errors),
            _ => declaration(&mut speller, group, end, errors).or_else(|| broken(group)),
        });
    }
    if !errors.is_empty()
        && let Some(only) = foreign::dialect(source, &tokens)
    {
        (*errors, declarations) = (vec![only], Vec::new());
    }
    declarations
}

/// The keyword, the name and the whole of each declaration, whether or not it is well formed.
#[cfg(not(embed))]
pub fn outline(source: &Source) -> Vec<[Span; 3]> {
    let tokens = token::tokenize(source.text(), &mut Symbols::default(), &mut Vec::new());
    let heading = |group: &[Spanned]| {
        let (&(keyword, first), &(_, last)) = (group.first()?, group.last()?);
        Some([first, declared(group).filter(|_| keyword != Token::Foreign)?.span, first.to(last)])
    };
    groups(&tokens).filter_map(heading).collect()
}

/// The tokens of each declaration.
fn groups(tokens: &[Spanned]) -> impl Iterator<Item = &[Spanned]> {
    tokens.chunk_by(|_, (next, _)| !next.starts_declaration())
}

/// The types of `[A, …]`, which is all of `source`.
pub fn parse_type_arguments(
    source: &Source,
    symbols: &mut Symbols,
) -> Result<(Parts, Vec<TypeRef>), Diagnostic> {
    // They are read as those of `type _ = _[A, …]`, since a second parser would be a second table.
    let (name, mut errors) = (Token::Name(Symbol::ANONYMOUS), Vec::new());
    let header = [Token::Type, name, Token::Equals, name].map(|token| (token, Span::default()));
    let tokens = [&header[..], &token::tokenize(source.text(), symbols, &mut errors)].concat();
    let mut speller =
        Speller { source, symbols, processes: Default::default(), types: Default::default() };
    let parsed = declaration(&mut speller, &tokens, source.text().len() as u32, &mut errors);
    if let Some(Declaration { mut parts, .. }) = parsed.filter(|_| errors.is_empty())
        && let Some((TypeExpr::Named(_, arguments), _)) = parts.types.pop()
    {
        return Ok((parts, arguments));
    }
    errors.push(Diagnostic::new(Span::default(), "expected one list of types in brackets"));
    Err(errors.remove(0))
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
    speller: &mut Speller,
    written: &[Spanned],
    end: u32,
    errors: &mut Vec<Diagnostic>,
) -> Option<Declaration> {
    if let Some(span) = too_deep(written) {
        errors.push(super::too_deep(span));
        return None;
    }
    let (source, mut tokens) = (speller.source, Cow::Borrowed(written));
    let (mut skipped, mut habits) = (Vec::new(), report::Habits::default());
    let (mut parsed, most_errors) = (None, errors.len() + MAX_REPAIRS);
    for _ in 0..=(MAX_TOKENS_REPARSED / written.len()).clamp(1, MAX_RESPELLINGS) {
        let failure = match attempt(&tokens, end) {
            Ok(declaration) => {
                parsed = Some(declaration);
                break;
            }
            Err(_) if errors.len() > most_errors => break,
            Err(failure) => failure,
        };
        if let Some(respelling) = speller.respell(&tokens, &failure) {
            habits.add(respelling.lesson, respelling.edits);
            tokens = Cow::Owned(respelling.tokens);
        } else if let Some(separator) = recovery::missing_separator(&tokens, &failure, end) {
            errors.push(report::missing(source, &tokens, failure.at, separator.1));
            let place = tokens[failure.at - 1].1.after();
            tokens.to_mut().insert(failure.at, (separator.0, place));
        } else {
            errors.extend(report::unexpected(source, &tokens, &failure));
            let taken = recovery::skip_process(tokens.to_mut(), failure.at, end);
            // Skipping the same process again would get no further.
            match taken.filter(|taken| !matches!(taken[..], [(Token::Unreadable, _)])) {
                Some(taken) => skipped.extend(taken),
                None => break,
            }
        }
    }
    errors.extend(habits.errors(source));
    let mut declaration = parsed?;
    // A name in unreadable text may be a channel's, so it counts as written.
    declaration.parts.mentions.extend(skipped.iter().filter_map(name));
    declaration.parts.mentions.sort_by_key(|name| name.span);
    Some(declaration)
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
    let form = if tokens[0].0 == Token::Type { Form::BrokenType } else { Form::BrokenProcess };
    let name = declared(tokens)?;
    Some(Declaration { name, span: name.span, form, parts: Parts::default() })
}

/// The name that a declaration is for. In Rast's `proc c <- f`, it comes second.
fn declared(tokens: &[Spanned]) -> Option<Name> {
    match tokens {
        [(Token::Proc, _), _, (Token::LeftArrow, _), second, ..] => name(second),
        [(keyword, _), first, ..] if keyword.starts_declaration() => name(first),
        _ => None,
    }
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
