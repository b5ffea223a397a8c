//! Words a syntax error, from the tokens around it.

use lalrpop_util::ParseError;

use super::{Lexeme, Token};
use crate::source::{Diagnostic, Source, Span, list};

const SHAPE_OF_A_RULE: &str = "a rule reads `rule name: facts -> facts`";

/// None when the cause is a stray character, which the lexer has reported.
pub fn explain(
    source: &Source,
    tokens: &[Lexeme],
    error: ParseError<u32, Token, ()>,
) -> Option<Diagnostic> {
    let (offset, expected) = match error {
        ParseError::UnrecognizedToken { token, expected } => (token.0, expected),
        ParseError::UnrecognizedEof { expected, .. } => (u32::MAX, expected),
        ParseError::ExtraToken { token } => (token.0, Vec::new()),
        ParseError::InvalidToken { location } => (location, Vec::new()),
        ParseError::User { .. } => return None,
    };
    let (before, after) = tokens.split_at(tokens.partition_point(|(_, span)| span.start < offset));
    // A guard's mark has no text, so an error in the guard's first token is at the same place.
    let is_marked =
        matches!(after, [(Token::Guard, _), ..]) && !expected.iter().any(|it| it == "\"!\"");
    let (before, after) =
        tokens.split_at(before.len() + usize::from(is_marked && !before.is_empty()));
    let expected = expected.iter().map(|terminal| terminal.trim_matches('"')).collect();
    let place = Place { source, before, after, expected };
    let has_stray = tokens.iter().any(|(token, _)| *token == Token::Stray);
    (!has_stray).then(|| {
        place.habit().or_else(|| place.familiar_slip()).unwrap_or_else(|| place.unexpected())
    })
}

/// Where a declaration stops making sense.
pub(super) struct Place<'a> {
    pub source: &'a Source,
    pub before: &'a [Lexeme],
    pub after: &'a [Lexeme],
    expected: Vec<&'a str>,
}

impl Place<'_> {
    fn familiar_slip(&self) -> Option<Diagnostic> {
        use Token::*;
        let gap = self.before.last().map_or(self.span(), |(_, span)| *span).after();
        let (here, word) = (self.span(), self.source.slice(self.span()));
        let error = |message: &str| Diagnostic::new(here, message);
        let open = self.unclosed();
        Some(match (self.before, self.after) {
            ([.., (Name, name)], [(Colon, _), ..]) if open.is_none() => Self::no_keyword(*name),
            (_, [(Name, name), (Colon, _), ..]) if open.is_none() => Self::no_keyword(*name),
            ([], _) => error(&format!("expected `rule`, `init` or a question, found `{word}`"))
                .hint(format!("{SHAPE_OF_A_RULE}, and the first multiset `init facts`")),
            (_, [(ForeignArrow, _), ..]) if self.expects("->") => {
                error(&format!("a rule's arrow is `->`, not `{word}`")).replace(here, "->")
            }
            ([(Rule, _)], [(Rule | Init | Forall | Exists, _), (Colon, _), ..])
            | (_, [(Rule | Init, _), ..])
            | (_, [(Forall | Exists, _), (Open | Comma | Arrow, _), ..]) => {
                error(&format!("`{word}` is reserved, except as an argument"))
            }
            ([(Rule, _)], _) => error("this rule needs a name").hint(SHAPE_OF_A_RULE),
            ([(Rule, _), (Name, _)], _) => error("expected `:` after the rule's name")
                .hint(SHAPE_OF_A_RULE)
                .fix("insert `:`", gap, ":"),
            (_, [(Exists, _), ..]) => error("`exists` belongs just after a rule's arrow"),
            (_, [(Forall, _), ..]) => error("`forall` belongs just after a rule's `:`"),
            ([.., (Name, _)], _) if self.expects(".") => {
                error("expected `.` after the bound variables").fix("insert `.`", gap, ".")
            }
            ([.., (Name | Numeral | Dollar, _), (Open, open)], [(Close, _), ..]) => {
                Diagnostic::new(open.to(here), "a name without arguments takes no parentheses").fix(
                    "remove them",
                    open.to(here),
                    "",
                )
            }
            ([.., (Colon | Arrow | Dot | Init, _)], [] | [(Arrow, _), ..]) => {
                error("expected a fact, or `()` for none").fix("insert `()`", gap, " ()")
            }
            (_, [(Dot, _)]) if open.is_none() => {
                error("a declaration does not end in `.`").fix("remove it", here, "")
            }
            (_, [(Bang, _), ..]) if open.is_some() && self.expects("name") => {
                error("only a fact can be persistent, not an argument").fix("remove `!`", here, "")
            }
            (_, [] | [(Arrow | Dot, _), ..]) if open.is_some() => error("expected `)`")
                .related(open?, "this parenthesis is never closed")
                .fix("insert `)`", gap, ")"),
            (_, [(Close, _), ..]) if open.is_none() => {
                error("this `)` closes nothing").fix("remove it", here, "")
            }
            (_, [(Name | Bang | Numeral | Dollar, _), ..]) if self.expects(",") => {
                let items = if open.is_some() { "arguments" } else { "facts" };
                error(&format!("expected `,` between {items}")).fix("insert `,`", gap, ",")
            }
            ([(Init, keyword), ..], [(Arrow, _), ..]) => error("`init` takes facts, not a rule")
                .related(*keyword, "the first multiset starts here")
                .hint(SHAPE_OF_A_RULE),
            (_, [(Arrow, _), ..]) if self.before.iter().any(|(token, _)| *token == Arrow) => {
                error("a rule has only one arrow").hint(SHAPE_OF_A_RULE)
            }
            (_, []) if self.expects("->") => error("this rule has no `->`").hint(SHAPE_OF_A_RULE),
            _ => return None,
        })
    }

    fn no_keyword(name: Span) -> Diagnostic {
        let error = Diagnostic::new(name, "a rule starts with the word `rule`");
        error.fix("insert `rule`", name.before(), "rule ")
    }

    fn unexpected(&self) -> Diagnostic {
        let is_mark = |terminal: &&str| matches!(*terminal, "->" | "(" | ")" | "," | ":" | ".");
        let marks = self.expected.iter().copied().filter(is_mark);
        let wanted = match (self.expects("name"), list(marks, "or")) {
            (true, _) if self.expects("-") => "an argument".to_owned(),
            (false, _) if self.expects("relation") => "a comparison".to_owned(),
            (true, _) if self.expects("!") => "a fact".to_owned(),
            (true, _) => "a name".to_owned(),
            (false, marks) if marks.is_empty() => "the next declaration".to_owned(),
            (false, marks) => marks,
        };
        let found = match self.after {
            [] => "but the declaration ends".to_owned(),
            _ => format!("found `{}`", self.source.slice(self.span())),
        };
        Diagnostic::new(self.span(), format!("expected {wanted}, {found}"))
    }

    pub fn expects(&self, terminal: &str) -> bool {
        self.expected.contains(&terminal)
    }

    /// The offending token; at the end of a declaration, its last.
    pub fn span(&self) -> Span {
        self.after
            .iter()
            .find(|it| it.0 != Token::Guard)
            .or(self.before.last())
            .map_or(Span::default(), |(_, span)| *span)
    }

    /// The innermost parenthesis that is open here.
    pub fn unclosed(&self) -> Option<Span> {
        let mut closed = 0;
        let found = self.before.iter().rfind(|(token, _)| {
            closed += i32::from(*token == Token::Close) - i32::from(*token == Token::Open);
            closed < 0
        });
        found.map(|(_, span)| *span)
    }
}
