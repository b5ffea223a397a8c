//! The lexer, for ASCII and for the paper's symbols.

use logos::Logos;

use crate::process::symbols::{Symbol, Symbols};
use crate::source::{Diagnostic, MAX_DIAGNOSTICS, Span, lexing};

pub type Spanned = (Token, Span);

#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(skip r"[ \t\n\x0B\x0C]+")]
#[logos(skip(r"//[^\n]*", allow_greedy = true))]
pub enum Token {
    /// The first character of a name or a keyword; `tokenize` reads the rest.
    #[regex(r"[a-zA-Z_]|[^\x00-\x7F]", priority = 0)]
    Word,
    Name(Symbol),
    /// A keyword where only a label can stand.
    KeywordLabel(Symbol),
    /// Text that the lexer has reported.
    Stray,
    /// Put in place of a process with a syntax error.
    Unreadable,

    // No program has these, but people bring them from other languages.
    /// `decl` or `exec`, where it starts a declaration.
    Foreign,
    #[token("(*")]
    #[token("/*")]
    BlockComment,
    #[token("<->")]
    #[token("↔")]
    BothWays,
    #[token("<")]
    Less,
    #[token(">")]
    Greater,
    #[token("!")]
    Bang,
    #[token("'")]
    Quote,
    #[regex("[0-9]+", priority = 1)]
    Numeral,

    Type,
    Proc,
    Assume,
    Context,
    /// `law`, where it starts a declaration.
    Law,
    #[token("ρ")]
    #[token("μ")]
    Rec,
    #[token("ν")]
    Corec,
    Send,
    Recv,
    Unfold,
    Close,
    Wait,
    Case,
    Fix,

    #[token("1")]
    One,
    #[token("*")]
    #[token("⊗")]
    Tensor,
    #[token("-o")]
    #[token("⊸")]
    Lolli,
    #[token("+")]
    #[token("⊕")]
    Plus,
    #[token("&")]
    With,
    #[token("<-")]
    #[token("←")]
    LeftArrow,
    #[token("->")]
    #[token("→")]
    RightArrow,
    #[token("=>")]
    #[token("⇒")]
    FatArrow,
    #[token("|-")]
    #[token("⊢")]
    Turnstile,
    #[token("~")]
    #[token("≈")]
    Equal,
    #[token("<=")]
    #[token("⊑")]
    Below,
    #[token("!~")]
    #[token("≉")]
    Apart,
    #[token("=")]
    Equals,
    #[token("?")]
    Gap,
    #[token("|")]
    Bar,
    #[token(":")]
    Colon,
    #[token(";")]
    Semicolon,
    #[token(",")]
    Comma,
    #[token(".")]
    Dot,
    #[token("(")]
    OpenParen,
    #[token(")")]
    CloseParen,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
}

impl Token {
    pub fn keyword(word: &str) -> Option<Token> {
        Some(match word {
            "type" => Token::Type,
            "proc" => Token::Proc,
            "assume" => Token::Assume,
            "context" => Token::Context,
            "rec" => Token::Rec,
            "corec" => Token::Corec,
            "send" => Token::Send,
            "recv" => Token::Recv,
            "unfold" => Token::Unfold,
            "close" => Token::Close,
            "wait" => Token::Wait,
            "case" => Token::Case,
            "fix" => Token::Fix,
            _ => return None,
        })
    }

    /// The keyword or the sign that `word` is.
    pub fn spelt(word: &str) -> Option<Token> {
        Token::keyword(word).or_else(|| Token::lexer(word).next()?.ok())
    }

    pub fn starts_declaration(self) -> bool {
        matches!(
            self,
            Token::Type
                | Token::Proc
                | Token::Assume
                | Token::Context
                | Token::Law
                | Token::Foreign
        )
    }

    /// The bracket that closes this one.
    pub fn closer(self) -> Option<Token> {
        match self {
            Token::OpenParen => Some(Token::CloseParen),
            Token::OpenBracket => Some(Token::CloseBracket),
            Token::OpenBrace => Some(Token::CloseBrace),
            _ => None,
        }
    }

    pub fn closes(self) -> bool {
        matches!(self, Token::CloseParen | Token::CloseBracket | Token::CloseBrace)
    }
}

pub fn tokenize(text: &str, symbols: &mut Symbols, errors: &mut Vec<Diagnostic>) -> Vec<Spanned> {
    let mut tokens: Vec<Spanned> = Vec::new();
    let mut lexer = Token::lexer(text);
    while let Some(lexed) = lexer.next() {
        let (start, end) = (lexer.span().start, lexer.span().end);
        let word = if lexed == Ok(Token::Word) { lexing::name_length(&text[start..]) } else { 0 };
        let token = match lexed {
            Ok(Token::Word) if word > 0 => {
                lexer.bump(start + word - end);
                let word = lexer.slice();
                Token::keyword(word).unwrap_or_else(|| Token::Name(symbols.intern(word)))
            }
            Ok(Token::Word) | Err(()) => {
                let stray = lexing::stray(text, start);
                lexer.bump(stray.end.saturating_sub(end));
                let follows_stray = matches!(tokens.last(), Some((Token::Stray, _)));
                if !follows_stray && errors.len() <= MAX_DIAGNOSTICS {
                    errors.push(stray.diagnostic);
                }
                if stray.is_comment {
                    continue;
                }
                Token::Stray
            }
            Ok(Token::BlockComment) => {
                let (diagnostic, after) = block_comment(text, start);
                lexer.bump(after - end);
                errors.extend((errors.len() <= MAX_DIAGNOSTICS).then_some(diagnostic));
                continue;
            }
            Ok(token) => token,
        };
        tokens.push((token, Span::new(start, lexer.span().end)));
    }
    mark_keyword_labels(&mut tokens, text, symbols);
    mark_declarations(&mut tokens, text, symbols);
    tokens
}

/// Finds the words that start a declaration in some places, and are names everywhere else. Only
/// after `send` can one name follow another.
fn mark_declarations(tokens: &mut [Spanned], text: &str, symbols: &Symbols) {
    // Backwards, since a process may end in such a word just before a law.
    for at in (0..tokens.len().saturating_sub(1)).rev() {
        let [(Token::Name(word), span), (Token::Name(_), _)] = tokens[at..at + 2] else { continue };
        let before = at.checked_sub(1).map(|before| tokens[before]);
        let starts_line =
            || before.is_none_or(|(_, b)| text[b.end as usize..span.start as usize].contains('\n'));
        let opens_header = matches!(
            tokens.get(at + 2),
            Some((Token::OpenParen | Token::OpenBracket | Token::Turnstile, _))
        );
        match &symbols[word] {
            _ if matches!(before, Some((Token::Send, _))) => {}
            "law" if opens_header || starts_line() => tokens[at].0 = Token::Law,
            "decl" | "exec" if starts_line() => tokens[at].0 = Token::Foreign,
            _ => {}
        }
    }
}

fn mark_keyword_labels(tokens: &mut [Spanned], text: &str, symbols: &mut Symbols) {
    for at in 0..tokens.len() {
        let (token, span) = tokens[at];
        let word = &text[span.start as usize..span.end as usize];
        if matches!(token, Token::Name(_) | Token::Unfold) || Token::keyword(word).is_none() {
            continue;
        }
        let next = tokens.get(at + 1).map(|(next, _)| *next);
        let after_channel_and_dot = match &tokens[..at] {
            [.., (Token::Fix | Token::Rec | Token::Corec, _), _, _] => false,
            [.., (Token::Name(_), _), (Token::Dot, _)] => true,
            _ => false,
        };
        // After a half-typed `c.`, the next declaration must stay one.
        let sent = after_channel_and_dot
            && (next == Some(Token::Semicolon) || !token.starts_declaration());
        if sent || matches!(next, Some(Token::Colon | Token::FatArrow)) {
            tokens[at].0 = Token::KeywordLabel(symbols.intern(word));
        }
    }
}

/// The error for the comment that `(*` or `/*` opens at `start`, and where it ends. They nest.
fn block_comment(text: &str, start: usize) -> (Diagnostic, usize) {
    let opener = &text[start..start + 2];
    let closer = if opener == "(*" { "*)" } else { "*/" };
    let message = format!("`{opener}` does not start a comment; `//` does");
    let diagnostic = Diagnostic::new(Span::new(start, start + 2), message);
    let (mut end, mut depth) = (start + 2, 1);
    while depth > 0 {
        let Some(pair) = text.as_bytes().get(end..end + 2) else { return (diagnostic, text.len()) };
        let change = i32::from(pair == opener.as_bytes()) - i32::from(pair == closer.as_bytes());
        (end, depth) = (end + if change == 0 { 1 } else { 2 }, depth + change);
    }
    let mut lines = format!("//{}", text[start + 2..end - 2].trim_end().replace('\n', "\n//"));
    if !matches!(text[end..].trim_start_matches([' ', '\t']).chars().next(), None | Some('\n')) {
        lines.push('\n');
    }
    (diagnostic.fix("write it with `//`", Span::new(start, end), lines), end)
}
