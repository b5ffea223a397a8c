//! What the two lexers share: names, and what to say about a character that starts no token.

use super::unicode::is_combining_mark;

use super::{Diagnostic, Span};

/// The length in bytes of the name that `text` starts with, or 0.
///
/// The lexers call this rather than match Unicode classes, whose automata are large.
pub fn name_length(text: &str) -> usize {
    if !text.starts_with(|c: char| c.is_alphabetic() || c == '_') {
        return 0;
    }
    text.find(|c| !is_in_name(c)).unwrap_or(text.len())
}

pub fn is_in_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '\'' || (!c.is_ascii() && is_combining_mark(c))
}

/// Text that is no part of the language.
pub struct Stray {
    pub diagnostic: Diagnostic,
    /// Where lexing goes on.
    pub end: usize,
    /// It is a comment in another language's style, so skipping it leaves the program whole.
    pub is_comment: bool,
}

/// Explains the text at `start`, where no token begins.
pub fn stray(text: &str, start: usize) -> Stray {
    let rest = &text[start..];
    if let Some(comment) = foreign_comment(rest, start) {
        return comment;
    }
    let c = rest.chars().next().unwrap_or(' ');
    let span = Span::new(start, start + c.len_utf8());
    let code = format!("U+{:04X}", c as u32);
    let unexpected = |what: &str| Diagnostic::new(span, format!("unexpected {what} ({code})"));
    let diagnostic = match c {
        char::REPLACEMENT_CHARACTER => Diagnostic::new(span, "this text is not valid UTF-8")
            .hint("the file may be in a legacy code page; save it as UTF-8"),
        '–' | '—' => unexpected(&format!("dash `{c}`")).replace(span, "-"),
        '`' | '´' => unexpected(&format!("accent {c}")).replace(span, "'"),
        '！'..='～' => {
            let plain = char::from((c as u32 - '！' as u32) as u8 + b'!');
            unexpected(&format!("full-width `{c}`")).replace(span, &plain.to_string())
        }
        _ if c.is_control() || ('\u{202A}'..='\u{2069}').contains(&c) && !c.is_alphanumeric() => {
            unexpected("character").fix("remove it", span, "")
        }
        _ => unexpected(&format!("character `{c}`")),
    };
    Stray { diagnostic, end: span.end as usize, is_comment: false }
}

fn foreign_comment(rest: &str, start: usize) -> Option<Stray> {
    let opener = ["%", "--", "#", "/*"].into_iter().find(|opener| rest.starts_with(opener))?;
    let span = Span::new(start, start + opener.len());
    let diagnostic =
        Diagnostic::new(span, format!("`{opener}` does not start a comment; `//` does"));
    let line_end = rest.find('\n').unwrap_or(rest.len());
    let (diagnostic, length) = match opener {
        "/*" => (diagnostic, rest.find("*/").map_or(rest.len(), |close| close + 2)),
        _ => (diagnostic.replace(span, "//"), line_end),
    };
    Some(Stray { diagnostic, end: start + length, is_comment: true })
}
