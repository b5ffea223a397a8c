//! Tokens, a declaration at a time, so that an error in one hides nothing in the next.

use logos::Logos;

use super::QuestionKind;
use super::foreign::foreign;
use super::token::{Lexeme, Token, digits};
use crate::source::lexing::{name_length, stray};
use crate::source::{Diagnostic, MAX_DIAGNOSTICS, Span};

/// The tokens of `text`, without its comments, as far as errors are reported.
pub fn tokens(text: &str, diagnostics: &mut Vec<Diagnostic>) -> Vec<Lexeme> {
    let mut tokens: Vec<Lexeme> = Vec::new();
    let mut lexer = Token::lexer(text);
    let (mut base, mut depth) = (0, 0u32);
    while let Some(token) = lexer.next().filter(|_| diagnostics.len() <= MAX_DIAGNOSTICS) {
        let start = base + lexer.span().start;
        let rest = &text[start..];
        let follows_term = tokens.last().is_some_and(|(token, _)| token.ends_term());
        let name = name_length(rest);
        let odd = (name == 0).then(|| foreign(text, start, &tokens, depth > 0)).flatten();
        let (token, length) = match (token, odd) {
            (Err(()), None) if name > 0 => (Token::Name, name),
            (Ok(Token::Comment), _) => (Token::Comment, rest.find('\n').unwrap_or(rest.len())),
            (Ok(Token::Minus), None) if !follows_term && digits(&rest[1..]) > 0 => {
                (Token::Numeral, 1 + digits(&rest[1..]))
            }
            (Ok(Token::Minus), None)
                if depth == 0 && name_length(&rest[1..]) == 1 && rest.starts_with("-o") =>
            {
                (Token::ForeignArrow, 2)
            }
            (Ok(token), None) => (token, lexer.span().len()),
            (_, odd) => {
                let found = odd.unwrap_or_else(|| stray(text, start));
                diagnostics.push(found.diagnostic);
                (if found.is_comment { Token::Comment } else { Token::Stray }, found.end - start)
            }
        };
        match token {
            Token::Open => depth += 1,
            Token::Close => depth = depth.saturating_sub(1),
            Token::Colon => depth = 0,
            _ => {}
        }
        if token != Token::Comment {
            tokens.push((token, Span::new(start, start + length)));
        }
        base = start + length;
        lexer = Token::lexer(&text[base..]);
    }
    mark_keywords(text, &mut tokens);
    mark_guards(tokens)
}

/// A reserved word is a name where an argument stands. One that a fact or a name follows is no
/// argument, so a missing `)` does not swallow the next declaration. The other keywords are such
/// only where no name could stand.
fn mark_keywords(text: &str, tokens: &mut [Lexeme]) {
    let word = |(_, span): Lexeme| &text[span.start as usize..span.end as usize];
    let mut depth = 0u32;
    for at in 0..tokens.len() {
        let token = tokens[at].0;
        let [next, second] = [1, 2].map(|ahead| tokens.get(at + ahead).map(|it| it.0));
        let before = at.checked_sub(1).map(|at| tokens[at].0);
        let asks = next == Some(Token::Name)
            && (second == Some(Token::Colon) || depth == 0 && word(tokens[at + 1]) != "mod")
            && !matches!(word(tokens[at + 1]), "rule" | "init")
            && (second == Some(Token::Colon)
                || QuestionKind::named(word(tokens[at + 1])).is_none())
            && before != Some(Token::Rule);
        let keyword = match (token, word(tokens[at])) {
            (Token::Name, "rule") => Token::Rule,
            (Token::Name, "init") => Token::Init,
            (Token::Name, "forall") => Token::Forall,
            (Token::Name, "exists") => Token::Exists,
            (Token::Name, "mod") if before.is_some_and(Token::ends_term) => {
                let is_kept_fact = depth == 0 && before == Some(Token::Dollar);
                tokens[at].0 = if is_kept_fact { token } else { Token::Mod };
                continue;
            }
            (Token::Name, word) if asks && QuestionKind::named(word).is_some() => {
                QuestionKind::named(word).map_or(token, Token::Question)
            }
            _ => {
                depth += u32::from(token == Token::Open);
                depth = depth.saturating_sub(u32::from(token == Token::Close));
                continue;
            }
        };
        let is_argument = depth > 0
            && matches!(before, Some(Token::Open | Token::Comma))
            && !matches!(next, Some(Token::Name | Token::Bang));
        if !is_argument {
            tokens[at].0 = keyword;
            depth = 0;
        }
    }
}

/// `3 * p` and `3 * P > 1` start alike, so the parser is told which is a guard.
fn mark_guards(tokens: Vec<Lexeme>) -> Vec<Lexeme> {
    if !tokens.iter().any(|(token, _)| matches!(token, Token::Relation(_))) {
        return tokens;
    }
    let mut marked: Vec<Lexeme> = Vec::with_capacity(tokens.len());
    let (mut depth, mut item) = (0u32, Some(0));
    for (token, span) in tokens {
        marked.push((token, span));
        match token {
            Token::Open => depth += 1,
            Token::Close => depth = depth.saturating_sub(1),
            _ if token.starts_declaration() => (depth, item) = (0, Some(marked.len())),
            _ if depth > 0 => {}
            Token::Comma | Token::Colon | Token::Dot | Token::Arrow | Token::ForeignArrow => {
                item = Some(marked.len());
            }
            Token::Relation(_) => {
                if let Some(at) = item.take() {
                    marked.insert(at, (Token::Guard, marked[at].1.before()));
                }
            }
            _ => {}
        }
    }
    marked
}

/// Cuts before each keyword that starts a declaration, unless it only stands where a name should.
pub fn declarations(tokens: &[Lexeme]) -> impl Iterator<Item = &[Lexeme]> {
    let mut rest = tokens;
    std::iter::from_fn(move || {
        let starts = |&at: &usize| {
            let is_name = matches!(rest[at - 1].0, Token::Bang | Token::Rule | Token::Question(_))
                || matches!(rest.get(at + 1), Some((Token::Comma | Token::Arrow, _)))
                || matches!(rest.get(at + 1..at + 3), Some([(Token::Open, _), (next, _)]) if *next != Token::Close);
            rest[at].0.starts_declaration() && !is_name
        };
        let declaration;
        (declaration, rest) = rest.split_at((1..rest.len()).find(starts).unwrap_or(rest.len()));
        (!declaration.is_empty()).then_some(declaration)
    })
}
