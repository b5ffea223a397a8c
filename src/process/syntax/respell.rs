//! Finds the habit behind a syntax error, and mends the tokens as its fix would mend the text.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::habits::{CHOICE, HABITS, Habit};
use super::token::{Spanned, Token, tokenize};
use super::{Failure, attempt};
use crate::process::symbols::{Symbol, Symbols};
use crate::source::{Edits, Source, Span, closest};

/// How far before the failure a habit may start, in tokens.
const REACH: usize = 64;

pub struct Speller<'a> {
    pub source: &'a Source,
    pub symbols: &'a mut Symbols,
    pub processes: FxHashSet<Symbol>,
    pub types: FxHashSet<Symbol>,
}

pub struct Respelling {
    pub lesson: &'static str,
    pub edits: Edits,
    pub tokens: Vec<Spanned>,
}

/// Tokens, and the text to put in their place.
type Edit = (Range<usize>, String);

impl Speller<'_> {
    pub fn respell(&mut self, tokens: &[Spanned], failure: &Failure) -> Option<Respelling> {
        let starts = failure.at.saturating_sub(REACH)..=failure.at;
        for habit in HABITS {
            for start in starts.clone().rev() {
                let edits = self.edits(habit, tokens, start, failure);
                let mended = edits.and_then(|e| self.apply(tokens, e, failure, habit.lesson));
                if mended.is_some() {
                    return mended;
                }
            }
        }
        let choice = binary_choice(tokens, failure.at);
        choice.and_then(|edits| self.apply(tokens, edits, failure, CHOICE)).or_else(|| {
            let edit = self.misspelt_keyword(tokens, failure.at.checked_sub(1)?)?;
            self.apply(tokens, vec![edit], failure, "this is no keyword, and no process")
        })
    }

    fn edits(
        &self,
        habit: &Habit,
        tokens: &[Spanned],
        start: usize,
        failure: &Failure,
    ) -> Option<Vec<Edit>> {
        let (mut end, mut captures) = (start, Vec::new());
        for word in habit.pattern.split(' ').filter(|&word| word != "…") {
            let from = end;
            if word == "$z" {
                end += (end..tokens.len()).take_while(|&at| self.goes_on(tokens, at)).count();
            } else {
                end += 1;
                self.fits(word, tokens, from, failure).then_some(())?;
            }
            captures.extend(word.starts_with('$').then_some((word, from..end)));
        }
        let holds_failure = failure.at < end || habit.pattern.ends_with('…');
        let text = captures.into_iter().fold(habit.spelling.to_owned(), |text, (word, range)| {
            let names: Vec<_> = tokens[range].iter().map(|&token| self.text(token)).collect();
            text.replace(word, &names.join(", "))
        });
        let mut edits = vec![holds_failure.then_some((start..end, text))?];
        if let Some(closer) = habit.closer {
            let opener = (start..end).find(|&at| tokens[at].0.closer().is_some())?;
            let at = closing(tokens, opener).filter(|&at| at >= end)?;
            edits.push((at..at + 1, closer.to_owned()));
        }
        Some(edits)
    }

    fn text(&self, (token, span): Spanned) -> &str {
        match token {
            Token::Name(symbol) | Token::KeywordLabel(symbol) => &self.symbols[symbol],
            _ => self.source.slice(span),
        }
    }

    /// Whether a name stands at `at`, on the line of the token before it.
    fn goes_on(&self, tokens: &[Spanned], at: usize) -> bool {
        let blank = Span { start: tokens[at - 1].1.end, end: tokens[at].1.start };
        matches!(tokens[at].0, Token::Name(_))
            && (blank.end < blank.start || !self.source.slice(blank).contains('\n'))
    }

    fn fits(&self, word: &str, tokens: &[Spanned], at: usize, failure: &Failure) -> bool {
        let Some(&(token, _)) = tokens.get(at) else { return false };
        match (word, token) {
            ("$n", Token::Numeral | Token::One) => failure.expects("label"),
            ("$n", _) => false,
            ("$f", Token::Name(name)) => self.processes.contains(&name),
            ("$t", Token::Name(name)) => self.types.contains(&name),
            ("$o", Token::Name(_)) => {
                let mut header = tokens[..at].windows(2).take_while(|w| w[0].0 != Token::Equals);
                header.any(|pair| pair[0].0 == Token::Turnstile && pair[1].0 == token)
            }
            ("$l", Token::KeywordLabel(_)) => true,
            (_, Token::Name(name)) => word.starts_with('$') || self.symbols[name] == *word,
            _ => Token::spelt(word) == Some(token),
        }
    }

    fn misspelt_keyword(&self, tokens: &[Spanned], at: usize) -> Option<Edit> {
        let Token::Name(name) = tokens[at].0 else { return None };
        let keywords = ["send", "recv", "close", "wait", "case", "fix", "rec", "corec"];
        let keyword = closest(&self.symbols[name], keywords)?;
        (!self.processes.contains(&name)).then(|| (at..at + 1, keyword.to_owned()))
    }

    /// Nothing unless the parser then reads past both the failure and the first edit.
    fn apply(
        &mut self,
        tokens: &[Spanned],
        edits: Vec<Edit>,
        failure: &Failure,
        lesson: &'static str,
    ) -> Option<Respelling> {
        let (mut mended, mut copied, mut goal) = (Vec::new(), 0, None);
        for (range, text) in &edits {
            mended.extend_from_slice(&tokens[copied..range.start]);
            mended.extend(self.replacement(&tokens[range.clone()], text));
            goal = goal.or(Some(mended.len() + failure.at.saturating_sub(range.end)));
            copied = range.end;
        }
        mended.extend_from_slice(&tokens[copied..]);
        let (goal, limit) = (goal?, self.source.text().len() as u32);
        let read = &mended[..mended.len().min(goal + 1)];
        let reads_on = !read.is_empty()
            && attempt(read, limit).map_or_else(|failure| failure.at > goal, |_| true);
        let edits = edits.into_iter().map(|(range, text)| {
            let span = tokens[range.start].1.to(tokens[range.end - 1].1);
            (if text.is_empty() { self.source.with_blank(span) } else { span }, text)
        });
        let edits = edits.collect();
        reads_on.then_some(Respelling { lesson, edits, tokens: mended })
    }

    /// The tokens of `text`. Each keeps the place that it had in `old`, as far as order allows.
    fn replacement(&mut self, old: &[Spanned], text: &str) -> Vec<Spanned> {
        let mut new = tokenize(text, self.symbols, &mut Vec::new());
        let (mut place, mut rest) = (old[0].1.before(), old);
        for (token, span) in &mut new {
            let word = &text[span.start as usize..span.end as usize];
            *span = place;
            if let Some(at) = rest.iter().position(|&kept| self.text(kept) == word) {
                ((*token, *span), rest) = (rest[at], &rest[at + 1..]);
            }
            place = span.after();
        }
        if let (Some((_, last)), Some((_, end))) = (new.last_mut(), old.last()) {
            last.end = end.end;
        }
        new
    }
}

/// The paper's `(l : A) ⊕ (r : B)`, if the parser has failed at its first colon.
fn binary_choice(tokens: &[Spanned], at: usize) -> Option<Vec<Edit>> {
    let field_end = |opener: usize| match tokens.get(opener..opener + 3)? {
        [(Token::OpenParen, _), _, (Token::Colon, _)] => closing(tokens, opener),
        _ => None,
    };
    let first = [2, 1].into_iter().filter_map(|back| at.checked_sub(back));
    let (first, mut end) = first.filter_map(|at| Some((at, field_end(at)?))).next()?;
    let sign = tokens.get(end + 1)?.0;
    let opening = [(Token::Plus, "+{"), (Token::With, "&{")].into_iter().find(|o| o.0 == sign)?.1;
    let mut edits = vec![(first..first + 1, opening.to_owned())];
    while let Some(next) = field_end(end + 2).filter(|_| tokens[end + 1].0 == sign) {
        edits.push((end..end + 3, ", ".to_owned()));
        end = next;
    }
    edits.push((end..end + 1, "}".to_owned()));
    Some(edits)
}

/// The bracket that closes the one at `opener`.
fn closing(tokens: &[Spanned], opener: usize) -> Option<usize> {
    let mut depth = 0;
    let at = (opener..tokens.len()).find(|&at| {
        depth += i32::from(tokens[at].0.closer().is_some()) - i32::from(tokens[at].0.closes());
        depth == 0
    });
    at.filter(|&at| tokens[opener].0.closer() == Some(tokens[at].0))
}
