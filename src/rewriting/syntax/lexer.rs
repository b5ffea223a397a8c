//! Tokens, a declaration at a time, so that an error in one hides nothing in the next.

use logos::Logos;

use crate::source::lexing::{Stray, name_length, stray};
use crate::source::{Diagnostic, MAX_DIAGNOSTICS, Span};

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\n\x0B\x0C]+")]
pub enum Token {
    Rule,
    Init,
    #[token("∀")]
    Forall,
    #[token("∃")]
    Exists,
    Name,
    /// A numeral, or `$`.
    #[regex(r"[0-9]+|\$")]
    Literal,
    #[token("->")]
    #[token("→")]
    Arrow,
    /// An arrow from another notation.
    #[regex("=>|<=>|==>|-o|⊸|⇒")]
    ForeignArrow,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token(",")]
    Comma,
    #[token(":")]
    Colon,
    #[token(".")]
    Dot,
    #[token("!")]
    Bang,
    #[token("//")]
    Comment,
    /// A character that has been reported.
    Stray,
}

pub type Lexeme = (Token, Span);

/// The tokens of `text`, without its comments, as far as errors are reported.
pub fn tokens(text: &str, diagnostics: &mut Vec<Diagnostic>) -> Vec<Lexeme> {
    let mut tokens = Vec::new();
    let mut lexer = Token::lexer(text);
    let mut base = 0;
    while let Some(token) = lexer.next().filter(|_| diagnostics.len() <= MAX_DIAGNOSTICS) {
        let start = base + lexer.span().start;
        let rest = &text[start..];
        let (token, length) = match (token, name_length(rest)) {
            (Ok(Token::Comment), _) => (Token::Comment, rest.find('\n').unwrap_or(rest.len())),
            (Ok(token), _) => (token, lexer.span().len()),
            (Err(()), 0) => {
                let found =
                    fresh_constant(text, start, &tokens).unwrap_or_else(|| stray(text, start));
                diagnostics.push(found.diagnostic);
                (if found.is_comment { Token::Comment } else { Token::Stray }, found.end - start)
            }
            (Err(()), length) => (Token::Name, length),
        };
        if token != Token::Comment {
            tokens.push((token, Span::new(start, start + length)));
        }
        base = start + length;
        lexer = Token::lexer(&text[base..]);
    }
    mark_keywords(text, &mut tokens);
    tokens
}

/// The `#` of a fresh constant that was copied from a run.
fn fresh_constant(text: &str, start: usize, before: &[Lexeme]) -> Option<Stray> {
    let &(_, name) =
        before.last().filter(|it| it.0 == Token::Name && it.1.end as usize == start)?;
    let digits = text[start..].strip_prefix('#')?.bytes().take_while(u8::is_ascii_digit).count();
    let end = start + 1 + digits;
    let diagnostic =
        Diagnostic::new(name.to(Span::new(start, end)), "only a run can make a fresh constant")
            .hint("an ordinary constant can stand for it")
            .replace(Span::new(start, start + 1), "_");
    (digits > 0).then_some(Stray { diagnostic, end, is_comment: false })
}

/// A reserved word is a name where an argument stands. One that a fact or a name follows is no
/// argument, so a missing `)` does not swallow the next declaration.
fn mark_keywords(text: &str, tokens: &mut [Lexeme]) {
    let mut depth = 0u32;
    for at in 0..tokens.len() {
        let (token, span) = tokens[at];
        let keyword = match (token, &text[span.start as usize..span.end as usize]) {
            (Token::Name, "rule") => Token::Rule,
            (Token::Name, "init") => Token::Init,
            (Token::Name, "forall") => Token::Forall,
            (Token::Name, "exists") => Token::Exists,
            _ => {
                depth += u32::from(token == Token::Open);
                depth = depth.saturating_sub(u32::from(token == Token::Close));
                continue;
            }
        };
        let is_argument = depth > 0
            && matches!(tokens[at - 1].0, Token::Open | Token::Comma)
            && !matches!(tokens.get(at + 1), Some((Token::Name | Token::Bang, _)));
        if !is_argument {
            tokens[at].0 = keyword;
            depth = 0;
        }
    }
}

/// Cuts before each `rule` and `init`, unless it only stands where a name should.
pub fn declarations(tokens: &[Lexeme]) -> impl Iterator<Item = &[Lexeme]> {
    let mut rest = tokens;
    std::iter::from_fn(move || {
        let starts = |&at: &usize| {
            let is_name = matches!(rest[at - 1].0, Token::Bang | Token::Rule)
                || matches!(rest.get(at + 1), Some((Token::Comma | Token::Arrow, _)))
                || matches!(rest.get(at + 1..at + 3), Some([(Token::Open, _), (next, _)]) if *next != Token::Close);
            matches!(rest[at].0, Token::Rule | Token::Init) && !is_name
        };
        let declaration;
        (declaration, rest) = rest.split_at((1..rest.len()).find(starts).unwrap_or(rest.len()));
        (!declaration.is_empty()).then_some(declaration)
    })
}
