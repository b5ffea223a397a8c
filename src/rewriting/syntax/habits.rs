//! Syntax errors that come from the habits of another notation, or from a guard out of place.

use super::Token::*;
use super::errors::Place;
use super::foreign::{GUARDS, KEEPING, NO_NEGATION};
use super::{Lexeme, QuestionKind, is_capitalised};
use crate::source::{Diagnostic, Span};

pub const SHAPE_OF_A_QUESTION: &str = "a question reads `reach name: facts`";
const COMPUTING: &str =
    "a guard binds nothing; compute in the conclusion, as in `n(X) -> n(X + 1)`";

impl Place<'_> {
    pub(super) fn habit(&self) -> Option<Diagnostic> {
        let (here, word) = (self.span(), self.source.slice(self.span()));
        let error = |message: &str| Diagnostic::new(here, message);
        let text = |span: &Span| self.source.slice(*span);
        let open = self.unclosed();
        let is_closed_later = self.after.iter().filter(|it| it.0 == Close).count()
            > self.after.iter().filter(|it| it.0 == Open).count();
        let in_guard =
            self.before.iter().rev().take_while(|it| it.0 != Comma).any(|it| it.0 == Guard);
        Some(match (self.before, self.after) {
            ([.., (Name, name)], [(Colon, _), ..]) | (_, [(Name, name), (Colon, _), ..])
                if QuestionKind::named(text(name)).is_some() && self.before.len() != 1 =>
            {
                Diagnostic::new(*name, "this question needs a name").hint(SHAPE_OF_A_QUESTION)
            }
            ([(Question(_), _)], _)
            | ([(Question(_), _), (Name, _)], [] | [(Open | Comma, _), ..]) => {
                Diagnostic::new(self.before[0].1, "this question needs a name")
                    .hint(SHAPE_OF_A_QUESTION)
            }
            ([(Question(_), _), (Name, name)], _) => {
                error("expected `:` after the question's name").fix("insert `:`", name.after(), ":")
            }
            ([(Question(_), _), ..], [(Arrow, _), ..]) if open.is_none() => {
                error("a question has a pattern, and no arrow").hint(SHAPE_OF_A_QUESTION)
            }
            (_, [(ForeignArrow, _), ..]) if word == "==>" => {
                error("there are no propagation rules")
                    .hint("`!a -> !b` fires once, since persistent facts are never consumed")
                    .hint(format!("{KEEPING}; such a rule fires for as long as it applies"))
            }
            (_, [(ForeignArrow, _), ..]) if word == ":-" => error("there are no clauses")
                .hint("`h :- a, b` is `rule name: !a, !b -> !h`, with persistent facts"),
            ([.., (Name | Numeral | Close, _)], [(Arrow, _), ..])
                if open.is_some() && is_closed_later =>
            {
                let error = error("an argument cannot hold an arrow");
                match (self.before, self.after) {
                    ([.., (Open | Comma, _), (_, from)], [_, (_, to), (Close | Comma, _), ..]) => {
                        error.replace(from.to(*to), &format!("cell({}, {})", text(from), text(to)))
                    }
                    _ => error.hint("write a term, such as `cell(0, r)` for `0 → r`"),
                }
            }
            ([.., (Name, name)], [(Name | Bang, _), ..]) if text(name) == "not" => {
                Diagnostic::new(*name, "there is no negation").hint(NO_NEGATION)
            }
            (_, [(Name, _), ..]) if word == "is" => error("there is no `is`").hint(COMPUTING),
            (_, [(Name, _), ..]) if matches!(word, "if" | "when" | "where") && open.is_none() => {
                error(&format!("there is no `{word}`")).hint(GUARDS)
            }
            (_, [(Name, _), ..]) if word == "div" && (open.is_some() || in_guard) => {
                error("division is written `/`").replace(here, "/")
            }
            (_, [(Guard, _), (_, first), ..]) if !self.expects("numeral") || !self.expects("$") => {
                Diagnostic::new(*first, "a guard can stand only among the premises").hint(COMPUTING)
            }
            (_, [(Relation(_), _), ..])
                if open.is_some() && word == "<" && self.expects("name") =>
            {
                error("there are no tuples").hint("write a term, such as `pair(X, Y)`")
            }
            (_, [(Relation(_), _), ..]) if open.is_some() => {
                error("an argument cannot hold a comparison").hint(GUARDS)
            }
            (_, [(Relation(_), _), ..]) if self.expects(",") => {
                error("a guard makes one comparison").hint("write `1 < X, X < 5` for `1 < X < 5`")
            }
            (_, [(Comma, _), ..])
                if open.is_some()
                    && !self.expects(",")
                    && self.expects(")")
                    && !self.expects("name") =>
            {
                error("there are no tuples").hint("write a term, such as `pair(X, Y)`")
            }
            ([.., (Name, count)], [(Star, _), ..])
                if open.is_none() && is_capitalised(text(count)) =>
            {
                Diagnostic::new(*count, "a number of copies is a numeral")
                    .hint("count down instead: `make(N), N > 0 -> p, make(N - 1)`")
            }
            ([.., (Name | Close, last)], [(Star | Plus, _), ..]) if open.is_none() => {
                let error = error("facts are separated by `,`");
                match self.after {
                    [_, (Numeral, _), ..] => error.hint("three copies are written `3 * p`"),
                    _ => error.replace(last.after().to(here), ","),
                }
            }
            ([.., (Numeral, count)], [(Name | Bang, _), ..])
                if open.is_none() && self.expects("*") && !in_guard =>
            {
                error("expected `*` after a number of copies").fix(
                    "insert `*`",
                    count.after(),
                    " *",
                )
            }
            ([.., (Numeral, unit)], _) if open.is_none() && !in_guard => {
                let error =
                    Diagnostic::new(*unit, format!("expected a fact, found `{}`", text(unit)));
                let is_alone = matches!(
                    (self.before, self.after),
                    ([.., (Colon | Arrow, _), _], [] | [(Arrow, _), ..])
                );
                if is_alone && matches!(text(unit), "0" | "1") {
                    error.replace(*unit, "()")
                } else {
                    error
                }
            }
            (_, [(Dollar, _), (Name | Bang, _), ..]) if open.is_none() => {
                error("only a premise can be kept with `$`").hint(KEEPING)
            }
            ([.., (Dollar, mark)], [(Name, _), ..]) if open.is_some() => {
                Diagnostic::new(*mark, "`$` keeps a fact, and cannot mark an argument")
            }
            ([.., (Name, name)], [(Name | Numeral, _), ..])
                if open.is_none() && !in_guard && !self.expects(".") =>
            {
                return self.juxtaposed(*name);
            }
            _ => return None,
        })
    }

    /// `item X` for `item(X)`. A constant after a name may as well be a second fact.
    fn juxtaposed(&self, name: Span) -> Option<Diagnostic> {
        let is_on_line = |(_, span): &&Lexeme| !self.source.slice(name.to(*span)).contains('\n');
        let words = self.after.iter().take_while(|it| matches!(it.0, Name | Numeral));
        let words: Vec<Span> = words.take(64).take_while(is_on_line).map(|it| it.1).collect();
        let texts: Vec<&str> = words.iter().map(|&span| self.source.slice(span)).collect();
        let next = self.after.get(words.len()).map(|it| it.0);
        if self.before.len() <= 2 && self.before[0].0 == Rule || matches!(next, Some(Colon | Open))
        {
            return None;
        }
        let whole = name.to(*words.last()?);
        let fact = format!("{}({})", self.source.slice(name), texts.join(", "));
        let error = match texts.iter().all(|text| text.starts_with(char::is_lowercase)) {
            true => Diagnostic::new(
                whole,
                "expected `,` between facts, or parentheses around arguments",
            )
            .fix("insert `,`", name.after(), ","),
            false => Diagnostic::new(whole, "arguments stand in parentheses"),
        };
        Some(error.replace(whole, &fact))
    }
}
