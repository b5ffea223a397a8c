//! The wording of syntax errors.

use super::foreign::HEADER;
use super::habits::CHOICE;
use super::token::{Spanned, Token};
use super::{Failure, recovery};
use crate::source::{Diagnostic, Edits, Source, Span, closest};

pub const SPAWN_FIRST: &str = "a process is spawned before it is used, as in `x <- g(); f(x)`";
const ENDINGS: &str = "`close`, `case`, a call and a forward end a process";
const DECLARATIONS: [&str; 5] = ["type", "proc", "assume", "context", "law"];

/// The habits in one declaration. Each is one error, with one fix for all its places.
#[derive(Default)]
pub struct Habits(Vec<(&'static str, Edits)>);

impl Habits {
    pub fn add(&mut self, lesson: &'static str, edits: Edits) {
        match self.0.iter_mut().find(|(known, _)| *known == lesson) {
            Some((_, earlier)) => earlier.extend(edits),
            None => self.0.push((lesson, edits)),
        }
    }

    pub fn errors(self, source: &Source) -> impl Iterator<Item = Diagnostic> {
        self.0.into_iter().map(|(lesson, edits)| {
            let span = edits[0].0;
            Diagnostic::new(span, lesson).replace_all(source, edits)
        })
    }
}

pub fn missing(source: &Source, tokens: &[Spanned], at: usize, separator: &str) -> Diagnostic {
    let (read, place) = (phrase(source, &tokens[..at]), tokens[at - 1].1.after());
    let text = if separator == "|" { " |" } else { separator };
    Diagnostic::new(place, format!("expected `{separator}` after `{read}`"))
        .related(tokens[at].1, "the next part starts here")
        .fix(format!("insert `{separator}`"), place, text)
}

/// Nothing when the failure comes from text that has been reported already.
pub fn unexpected(source: &Source, tokens: &[Spanned], failure: &Failure) -> Option<Diagnostic> {
    let (before, rest) = tokens.split_at(failure.at);
    if matches!(before.last(), Some((Token::Unreadable, _))) {
        return None;
    }
    let expected = expected(failure);
    let Some(&(token, span)) = rest.first() else {
        let (read, place) = (phrase(source, before), before.last()?.1.after());
        let diagnostic = Diagnostic::new(place, format!("expected {expected} after `{read}`"));
        return Some(match recovery::unclosed(before).pop() {
            Some(opener) => diagnostic.related(before[opener].1, "this is never closed"),
            None if failure.expected == [";"] || failure.expects("wait") => {
                diagnostic.hint(ENDINGS)
            }
            None => diagnostic,
        });
    };
    if token == Token::Stray || span.start == span.end {
        return None;
    }
    let found = source.slice(span);
    let diagnostic = Diagnostic::new(span, format!("expected {expected}, found `{found}`"));
    let reserved = Token::keyword(found).is_some() || matches!(token, Token::Rec | Token::Corec);
    let left_of_cut =
        matches!(before, [.., (Token::LeftArrow, _)] | [.., (Token::LeftArrow, _), _]);
    let is_in_header = matches!(tokens[0].0, Token::Proc | Token::Assume)
        && before.iter().all(|(token, _)| *token != Token::Equals)
        && recovery::unclosed(before).iter().all(|&opener| before[opener].0 == Token::OpenParen)
        && ["|-", ":", "="].iter().any(|sign| failure.expects(sign));
    Some(match token {
        _ if before.is_empty() => diagnostic.suggest(closest(found, DECLARATIONS)),
        Token::Plus | Token::With if failure.expects("-o") => diagnostic.hint(CHOICE),
        Token::OpenBrace if failure.expects("1") => diagnostic.hint(CHOICE),
        _ if is_in_header => diagnostic.hint(HEADER),
        Token::Bar if failure.expects("-o") => diagnostic.hint(CHOICE),
        Token::Comma | Token::CloseBrace if failure.expected == [":"] => {
            diagnostic.hint("each label has a type; `l: 1` is a label after which the channel closes")
        }
        Token::Bang | Token::Gap if failure.expects("1") => diagnostic
            .hint("no type starts so: a channel is sent by `A * B`, received by `A -o B`, and never shared"),
        Token::OpenBrace if tokens[0].0 == Token::Type && failure.expects("[") => {
            diagnostic.hint("a type has no numbers as indices, only types, as in `list[A]`")
        }
        Token::OpenParen if failure.expected == ["=>"] => {
            diagnostic.hint("a label brings no channel: after it, the same channel goes on")
        }
        Token::OpenParen if failure.expects(")") && !failure.expects("-o") => diagnostic.hint(SPAWN_FIRST),
        Token::Unfold if failure.expects("label") => match before {
            [.., (_, channel), (Token::Dot, _)] => diagnostic
                .replace(channel.to(span), &format!("send {} unfold", source.slice(*channel))),
            _ => diagnostic.hint("`unfold` is a message of its own, and cannot be a label"),
        },
        Token::Semicolon if !failure.expects("name") && !failure.expects("close") => {
            let ended = failure.expected.is_empty() || failure.expects(")") || failure.expects("}");
            match ended && tokens[0].0 != Token::Type {
                true => diagnostic.hint(ENDINGS),
                false => diagnostic,
            }
        }
        Token::Wait | Token::Send | Token::Fix | Token::Unfold | Token::Dot | Token::RightArrow
            if left_of_cut =>
        {
            diagnostic.hint("put the left side of a cut in parentheses: `x: A <- (…); …`")
        }
        _ if reserved && failure.expects("name") && !failure.expects("close") => {
            diagnostic.hint(format!("`{found}` is reserved, and no name can be or start with it"))
        }
        _ => diagnostic,
    })
}

fn expected(failure: &Failure) -> String {
    let classes = [
        ("proc", "a declaration (`type`, `proc`, `assume`, `context` or `law`)"),
        ("wait", "a process"),
        ("close", "a call, `recv`, or a process in parentheses"),
        ("1", "a type"),
    ];
    if let Some((_, class)) = classes.into_iter().find(|(token, _)| failure.expects(token)) {
        return class.to_owned();
    }
    let words = failure.expected.iter().filter_map(|token| match token.as_str() {
        "name" if failure.expects("label") => None,
        // That a type could go on is seldom the point.
        "*" | "-o" if failure.expects("-o") => None,
        "[" if failure.expects("-o") || failure.expects("(") => None,
        "name" | "label" => Some(format!("a {token}")),
        _ => Some(format!("`{token}`")),
    });
    match words.collect::<Vec<_>>().as_slice() {
        [] => "the end of the declaration".to_owned(),
        [only] => only.clone(),
        [most @ .., last] => format!("{} or {last}", most.join(", ")),
    }
}

/// The last few tokens that were read, back to the start of their statement.
fn phrase<'a>(source: &'a Source, read: &[Spanned]) -> &'a str {
    const LONGEST: u32 = 32;
    let Some(((_, last), earlier)) = read.split_last() else { return "" };
    let starts_phrase = |token: Token| {
        use Token::{Bar, Comma, Equals, FatArrow, OpenBrace, Semicolon};
        matches!(token, Semicolon | FatArrow | Equals | Bar | Comma | OpenBrace)
    };
    let within = earlier.iter().rev().take_while(|(token, span)| {
        !starts_phrase(*token)
            && last.end - span.start <= LONGEST
            && !source.slice(span.to(*last)).contains('\n')
    });
    source.slice(within.last().map_or(*last, |(_, first): &(Token, Span)| first.to(*last)))
}
