//! An error with its place, the places that explain it, and what would mend it.

use super::{Source, Span};

#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub span: Span,
    pub message: String,
    pub related: Vec<(Span, String)>,
    pub hints: Vec<String>,
    pub fixes: Vec<Fix>,
}

/// Replaces `span` with `text`.
#[derive(Clone, Debug)]
pub struct Fix {
    pub title: String,
    pub span: Span,
    pub text: String,
}

/// Places, and the text to put in each.
pub type Edits = Vec<(Span, String)>;

impl Diagnostic {
    pub fn new(span: Span, message: impl Into<String>) -> Self {
        let message = message.into();
        Diagnostic { span, message, related: Vec::new(), hints: Vec::new(), fixes: Vec::new() }
    }

    pub fn related(mut self, span: Span, message: impl Into<String>) -> Self {
        self.related.push((span, message.into()));
        self
    }

    pub fn hint(mut self, hint: impl Into<String>) -> Self {
        self.hints.push(hint.into());
        self
    }

    pub fn fix(mut self, title: impl Into<String>, span: Span, text: impl Into<String>) -> Self {
        self.fixes.push(Fix { title: title.into(), span, text: text.into() });
        self
    }

    /// One fix for several edits, which reaches from the first to the last.
    pub fn fix_all(self, title: impl Into<String>, source: &Source, edits: Edits) -> Self {
        let (span, text) = joined(source, edits);
        self.fix(title, span, text)
    }

    /// As [`Diagnostic::fix_all`], with the result as its title if that is short.
    pub fn replace_all(self, source: &Source, edits: Edits) -> Self {
        const LONGEST_TITLE: usize = 60;
        let (places, (span, text)) = (count(edits.len(), "place"), joined(source, edits));
        let title = match text.trim() {
            "" => format!("remove `{}`", source.slice(span).trim()),
            new if new.len() <= LONGEST_TITLE && !new.contains('\n') => format!("write `{new}`"),
            _ => format!("respell it, in {places}"),
        };
        self.fix(title, span, text)
    }

    pub fn replace(self, span: Span, text: &str) -> Self {
        self.fix(format!("write `{text}`"), span, text)
    }

    /// Offers `suggestion`, if there is one, in place of the name that this is about.
    pub fn suggest(self, suggestion: Option<&str>) -> Self {
        let span = self.span;
        match suggestion {
            Some(name) => self.fix(format!("did you mean `{name}`?"), span, name),
            None => self,
        }
    }
}

fn joined(source: &Source, edits: Edits) -> (Span, String) {
    let places = edits.iter().map(|(span, _)| *span);
    let reach = |a: Span, b: Span| Span { start: a.start.min(b.start), end: a.end.max(b.end) };
    let whole = places.reduce(reach).unwrap_or_default();
    (whole, edited(source, whole, edits))
}

/// The text of `whole` with edits inside it. Of two that overlap, the first is made.
pub fn edited(source: &Source, whole: Span, mut edits: Edits) -> String {
    edits.sort_by_key(|(span, _)| span.start);
    let (mut text, mut done) = (String::new(), whole.start);
    for (span, replacement) in edits {
        if span.start >= done {
            text += source.slice(Span { start: done, end: span.start });
            text += &replacement;
            done = span.end;
        }
    }
    text + source.slice(Span { start: done, end: whole.end })
}

/// The candidate that `name` is most likely a misspelling of.
pub fn closest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST_NAME: usize = 64;
    const MOST_CANDIDATES: usize = 10_000;
    let length = name.chars().count();
    let lower = name.to_lowercase();
    candidates
        .into_iter()
        .take(MOST_CANDIDATES)
        .filter(|other| *other != name && other.len().max(name.len()) <= LONGEST_NAME)
        .map(|other| (strsim::osa_distance(&lower, &other.to_lowercase()), other))
        .filter(|&(distance, _)| distance < length && distance <= length.div_ceil(3))
        .min()
        .map(|(_, other)| other)
}

/// "`a`, `b` or `c`", cut short when there are many.
pub fn list<'a>(names: impl IntoIterator<Item = &'a str>, conjunction: &str) -> String {
    const SHOWN: usize = 12;
    let mut names = names.into_iter();
    let mut items: Vec<String> = names.by_ref().take(SHOWN).map(|n| format!("`{n}`")).collect();
    match names.count() {
        0 => {}
        more => items.push(format!("{more} more")),
    }
    match items.pop() {
        Some(last) if !items.is_empty() => format!("{} {conjunction} {last}", items.join(", ")),
        last => last.unwrap_or_default(),
    }
}

/// "1 step", "2,000 steps".
pub fn count(number: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(number as u64), if number == 1 { "" } else { "s" })
}

/// "1,000,000".
pub fn grouped(number: u64) -> String {
    match number {
        0..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}
