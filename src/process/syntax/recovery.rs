//! Mends the tokens of a declaration after a syntax error, so that the rest is still checked.

use super::token::{Spanned, Token};
use super::{Failure, attempt};
use crate::source::Span;

/// A separator which, put in before the failure, lets the parser read well past it.
pub fn missing_separator(
    tokens: &[Spanned],
    failure: &Failure,
    end: u32,
) -> Option<(Token, &'static str)> {
    const CONVINCING: usize = 3;
    let separators = [(Token::Semicolon, ";"), (Token::Bar, "|"), (Token::Comma, ",")];
    let (before, after) = tokens.split_at(failure.at);
    let place = before.last()?.1.after();
    let after = &after[..after.len().min(CONVINCING)];
    separators.into_iter().find(|&(separator, text)| {
        if after.is_empty() || !failure.expects(text) {
            return false;
        }
        let mended = [before, &[(separator, place)], after].concat();
        match attempt(&mended, end) {
            Ok(_) => true,
            Err(failure) => failure.at == mended.len() && after.len() == CONVINCING,
        }
    })
}

/// Replaces the innermost process that starts before `at` with [`Token::Unreadable`], and gives
/// the tokens taken out. Fails when `at` is not in the body of a process. The next declaration
/// starts at `limit`.
pub fn skip_process(tokens: &mut Vec<Spanned>, at: usize, limit: u32) -> Option<Vec<Spanned>> {
    let body = 1 + tokens[..at].iter().position(|(token, _)| *token == Token::Equals)?;
    if !matches!(tokens[0].0, Token::Proc | Token::Context | Token::Law) {
        return None;
    }
    let start = process_start(&tokens[body..at]) + body;
    let enclosing = open_brackets(&tokens[body..start]);
    let end = match enclosing.last() {
        Some(&closer) => process_end(tokens, start, at, closer),
        None => tokens.len(),
    };
    let span = match &tokens[start..end] {
        [] => tokens[start - 1].1.after(),
        taken => taken[0].1.to(taken[taken.len() - 1].1),
    };
    let mut replacement = vec![(Token::Unreadable, span)];
    if end == tokens.len() {
        // What is still open is closed, and a cut that this leaves hanging gets a right side.
        let place = Span { start: limit, end: limit };
        for (opener, closer) in unclosed(&tokens[body..start]).into_iter().zip(enclosing).rev() {
            replacement.push((closer, place));
            if opens_left_side(&tokens[body..start], opener) {
                replacement.extend([(Token::Semicolon, place), (Token::Unreadable, place)]);
            }
        }
    }
    Some(tokens.splice(start..end, replacement).collect())
}

/// Where the innermost process that is still being read starts, in a body read so far.
fn process_start(read: &[Spanned]) -> usize {
    // For each open bracket, the start of the current process in it, if it holds one.
    let mut starts = vec![Some(0)];
    for (at, &(token, _)) in read.iter().enumerate() {
        let before = |back: usize| at.checked_sub(back).map(|at| read[at].0);
        let innermost = starts.len() - 1;
        match token {
            Token::Semicolon | Token::FatArrow => starts[innermost] = Some(at + 1),
            Token::Dot if before(2) == Some(Token::Fix) => starts[innermost] = Some(at + 1),
            Token::Bar => starts[innermost] = None,
            Token::OpenParen
                if starts[innermost] == Some(at) || before(1) == Some(Token::LeftArrow) =>
            {
                starts.push(Some(at + 1));
            }
            _ if token.closer().is_some() => starts.push(None),
            _ if token.closes() && innermost > 0 => starts.truncate(innermost),
            _ => {}
        }
    }
    starts.into_iter().flatten().last().unwrap_or(0)
}

/// The first `closer` or `|` from `at` on that belongs to the group around `start`.
fn process_end(tokens: &[Spanned], start: usize, at: usize, closer: Token) -> usize {
    let mut open = open_brackets(&tokens[start..at]);
    for (end, &(token, _)) in tokens.iter().enumerate().skip(at) {
        if let Some(matching) = open.iter().rposition(|&expected| expected == token) {
            open.truncate(matching);
        } else if token == closer
            || token == Token::Bar && closer == Token::CloseBrace && !open.contains(&closer)
        {
            return end;
        }
        open.extend(token.closer());
    }
    tokens.len()
}

/// The closers that are owed after `tokens`, outermost first.
fn open_brackets(tokens: &[Spanned]) -> Vec<Token> {
    unclosed(tokens).into_iter().filter_map(|at| tokens[at].0.closer()).collect()
}

pub fn unclosed(tokens: &[Spanned]) -> Vec<usize> {
    let mut open = Vec::new();
    for (at, (token, _)) in tokens.iter().enumerate() {
        if token.closer().is_some() {
            open.push(at);
        } else if token.closes() {
            open.pop();
        }
    }
    open
}

fn opens_left_side(tokens: &[Spanned], opener: usize) -> bool {
    matches!(
        tokens[..opener],
        [.., (Token::LeftArrow, _)] | [.., (Token::LeftArrow, _), (Token::Case, _), _]
    )
}
