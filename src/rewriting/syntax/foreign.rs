//! Signs from CHR, Prolog, Ceptre, Tamarin and the paper, and what to write in their place.
//!
//! A fix is offered only where it keeps what the writer meant.

use super::token::{Lexeme, Token, digits};
use crate::source::lexing::{Stray, name_length, stray};
use crate::source::{Diagnostic, Span};

pub const KEEPING: &str = "`$p` is a premise that stays, as in `$a, b -> c`";
pub const GUARDS: &str = "a guard stands among the premises, as in `n(X), X > 0 -> n(X - 1)`";
pub const NO_NEGATION: &str =
    "a rule cannot ask that a fact is absent; keep a fact that says so, such as `no_b`";

const RELATIONS: [(&str, &str); 9] = [
    ("=\\=", "!="),
    ("=/=", "!="),
    ("\\==", "!="),
    ("=:=", "="),
    ("\\=", "!="),
    ("/=", "!="),
    ("<>", "!="),
    ("=<", "<="),
    ("==", "="),
];

/// Explains the text at `start`, if it is such a sign. `is_argument` says that a parenthesis is open.
pub fn foreign(text: &str, start: usize, before: &[Lexeme], is_argument: bool) -> Option<Stray> {
    let rest = &text[start..];
    let first = rest.chars().next().filter(|sign| !matches!(sign, '(' | ')' | ','))?;
    let (last, last_span) = before.last().copied().unwrap_or((Token::Comma, Span::default()));
    let touches = last_span.end as usize == start;
    let follows_term = last.ends_term() && !text[last_span.end as usize..start].contains('\n');
    let span = |length: usize| Span::new(start, start + length);
    let sign = span(first.len_utf8());
    let error = |message: &str| Diagnostic::new(sign, message);
    let after = &rest[first.len_utf8()..];
    let found = |length: usize, diagnostic| {
        Some(Stray { diagnostic, end: start + length, is_comment: false })
    };
    let line = || rest.find('\n').unwrap_or(rest.len());

    if let Some((theirs, ours)) = RELATIONS.iter().find(|(theirs, _)| rest.starts_with(theirs))
        && !rest.starts_with("==>")
    {
        let message = format!("`{theirs}` is written `{ours}`");
        let whole = span(theirs.len());
        return found(theirs.len(), Diagnostic::new(whole, message).replace(whole, ours));
    }
    let diagnostic = match first {
        '#' if last == Token::Name && touches && digits(after) > 0 => {
            let whole = last_span.to(span(1 + digits(after)));
            let error = Diagnostic::new(whole, "only a run can make a fresh constant");
            let error = error.hint("an ordinary constant can stand for it").replace(sign, "_");
            return found(1 + digits(after), error);
        }
        '.' if last == Token::Numeral && touches && digits(after) > 0 => {
            let error = Diagnostic::new(last_span.to(span(1 + digits(after))), "numbers are integers");
            return found(1 + digits(after), error.hint("count in a smaller unit: 15 tenths for 1.5"));
        }
        '%' if follows_term && is_remainder(after, is_argument) => {
            let word = format!("{}mod{}", if touches { " " } else { "" }, if after.starts_with(' ') { "" } else { " " });
            error("the remainder is written `mod`").fix("write `mod`", sign, word)
        }
        '-' if rest.starts_with("--[") => {
            let length = rest[..line()].find("]->").map_or(3, |end| end + 3);
            let error = Diagnostic::new(span(length), "a rule has no actions on its arrow");
            let hint = "write `->`, and make each action a persistent conclusion, such as `!sent(X)`";
            return found(length, error.hint(hint));
        }
        '-' if rest.starts_with("-->") || follows_term && digits(after.trim_start_matches('-')) > 0 => return None,
        '-' | '/' if rest.starts_with("--") || rest.starts_with("/*") => return Some(stray(text, start)),
        '"' | '\'' | '“' => {
            let close = if first == '“' { '”' } else { first };
            let inner = &after[..after[..line() - first.len_utf8()].find(close)?];
            let length = first.len_utf8() + inner.len() + close.len_utf8();
            let error = Diagnostic::new(span(length), "there are no strings")
                .hint("a name that starts with a small letter is a constant");
            let name = inner.to_lowercase().replace([' ', '-'], "_");
            let is_name = !name.is_empty() && name_length(&name) == name.len();
            return found(length, if is_name { error.replace(span(length), &name) } else { error });
        }
        '[' => {
            let length = rest[..line()].find(']').map_or(1, |end| end + 1);
            let error = match is_argument {
                true => Diagnostic::new(span(length), "there is no notation for lists")
                    .hint("write `cons(H, T)` for `[H|T]`, and `nil` for `[]`"),
                false => Diagnostic::new(span(length), "facts stand without brackets")
                    .hint("write `a, b -> c`, and `()` for no facts"),
            };
            return found(length, error);
        }
        '{' => {
            let length = rest[..line()].find('}').map_or(1, |end| end + 1);
            let hint = "facts stand without them, and a message is a term, such as `enc(M, K)`";
            return found(length, Diagnostic::new(span(length), "there are no braces").hint(hint));
        }
        '⊗' | '∧' | '&' | '·' if !is_argument => {
            let length = if rest.starts_with("&&") { 2 } else { first.len_utf8() };
            let gap = if follows_term { last_span.after().to(span(length)) } else { span(length) };
            let error = Diagnostic::new(span(length), "facts are separated by `,`");
            return found(length, error.replace(gap, ","));
        }
        '\\' | '¬' | '~' if !is_argument && (first != '\\' || after.starts_with('+')) => {
            error("there is no negation").hint(NO_NEGATION)
        }
        '~' => error("a fresh name has no mark").hint("`exists N.` after the arrow makes one"),
        '\\' => error("there is no `\\` between kept and removed premises").hint(KEEPING),
        '|' if !is_argument => error("there is no `|`").hint(GUARDS),
        '@' => error("a rule is named as in `rule name: facts -> facts`"),
        ';' | '∨' | '⊕' => error(&format!("there is no `{first}`"))
            .hint("facts are separated by `,`, a choice is two rules, and a declaration needs no end mark"),
        '∅' => error("no facts are written `()`").replace(sign, "()"),
        '×' => error("a product is written `*`").replace(sign, "*"),
        _ => return None,
    };
    found(first.len_utf8(), diagnostic)
}

/// Whether what follows a `%` reads as a divisor, and not as a comment.
fn is_remainder(after: &str, is_argument: bool) -> bool {
    let after = after.trim_start_matches(' ');
    let operand = digits(after).max(name_length(after));
    let next = after[operand..].trim_start_matches(' ');
    operand > 0
        && (next.starts_with(['=', '!', '<', '>'])
            || is_argument && next.starts_with([')', ',', '+', '-', '*']))
}
