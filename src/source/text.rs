//! The lexers read cleaned text. This module alone maps their spans back to what was typed.

use super::clean::{Shift, clean};
use super::{Diagnostic, MAX_SOURCE_BYTES};

/// A range of bytes in [`Source::text`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Span { start: start as u32, end: end as u32 }
    }

    pub fn to(self, last: Span) -> Span {
        Span { start: self.start, end: last.end }
    }

    /// The empty span just before this one.
    pub fn before(self) -> Span {
        Span { start: self.start, end: self.start }
    }

    /// The empty span just after this one.
    pub fn after(self) -> Span {
        Span { start: self.end, end: self.end }
    }

    /// Whether a cursor at `offset` is in this span or at either end.
    pub fn touches(self, offset: u32) -> bool {
        self.start <= offset && offset <= self.end
    }
}

pub struct Source {
    text: String,
    shifts: Vec<Shift>,
    line_starts: Vec<u32>,
}

impl Source {
    pub fn new(typed: &str) -> Result<Source, Diagnostic> {
        if typed.len() > MAX_SOURCE_BYTES {
            let limit = MAX_SOURCE_BYTES >> 20;
            let message = format!("the program is longer than the limit of {limit} MiB");
            return Err(Diagnostic::new(Span::default(), message));
        }
        let (text, shifts) = clean(typed);
        let breaks = text.match_indices('\n').map(|(at, _)| at as u32 + 1);
        let line_starts = std::iter::once(0).chain(breaks).collect();
        Ok(Source { text, shifts, line_starts })
    }

    pub fn empty() -> Source {
        Source { text: String::new(), shifts: Vec::new(), line_starts: vec![0] }
    }

    /// The cleaned text: composed, with plain spaces and line ends.
    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn slice(&self, span: Span) -> &str {
        &self.text[span.start as usize..span.end as usize]
    }

    /// What to take out to remove `span`: of the spaces on its two sides, one goes with it.
    pub fn with_blank(&self, span: Span) -> Span {
        let is_between = self.text[..span.start as usize].ends_with(' ')
            && self.text[span.end as usize..].starts_with(' ');
        Span { end: span.end + u32::from(is_between), ..span }
    }

    /// The UTF-16 range of `span` in the text as it was typed.
    pub fn utf16(&self, span: Span) -> (u32, u32) {
        // Characters that cleaning dropped at either end are left outside the range.
        let from =
            self.typed_offset(self.shifts.partition_point(|s| s.clean <= span.start), span.start);
        let before_end = self.shifts.partition_point(|s| s.clean < span.end);
        let to = match self.shifts.get(before_end) {
            Some(shift) if shift.clean == span.end && !shift.dropped => shift.typed,
            _ => self.typed_offset(before_end, span.end),
        };
        (from, to.max(from))
    }

    fn typed_offset(&self, shifts_before: usize, offset: u32) -> u32 {
        match shifts_before.checked_sub(1) {
            Some(last) => self.shifts[last].typed + (offset - self.shifts[last].clean),
            None => offset,
        }
    }

    /// The byte of the cleaned text at a UTF-16 offset of the typed text.
    pub fn offset(&self, utf16: u32) -> u32 {
        let passed = self.shifts.partition_point(|shift| shift.typed <= utf16);
        let offset = match passed.checked_sub(1) {
            Some(last) => self.shifts[last].clean.saturating_add(utf16 - self.shifts[last].typed),
            None => utf16,
        };
        let next = self.shifts.get(passed).map_or(self.text.len() as u32, |shift| shift.clean);
        let mut offset = offset.min(next);
        while !self.text.is_char_boundary(offset as usize) {
            offset -= 1;
        }
        offset
    }

    /// The line and the column of a byte, both from 1. Columns count characters.
    pub fn line_and_column(&self, offset: u32) -> (u32, u32) {
        let line = self.line_starts.partition_point(|&start| start <= offset);
        let before = self.slice(Span { start: self.line_starts[line - 1], end: offset });
        (line as u32, before.chars().count() as u32 + 1)
    }
}
