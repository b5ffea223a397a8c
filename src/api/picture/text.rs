//! The words in scenes. Names are set in a monospaced font, so their width needs no measuring.

use super::marks::{Point, rounded};
use crate::api::wire::{Anchor, Colour, Font, Mark, Span};

pub const fn serif(size: f64, colour: Colour) -> Font {
    Font { size, colour, mono: false, bold: false, italic: false, subscript: false }
}

pub const fn mono(size: f64, colour: Colour) -> Font {
    Font { mono: true, ..serif(size, colour) }
}

/// For what is said about a thing, rather than by it.
pub const fn aside(size: f64) -> Font {
    Font { italic: true, ..serif(size, Colour::Muted) }
}

impl Font {
    pub(super) const fn bold(self) -> Font {
        Font { bold: true, ..self }
    }

    pub(super) fn span(self, text: &str) -> Span {
        Span { text: text.to_owned(), font: self, channel: None }
    }

    pub(super) fn centred(self, centre: Point, text: &str) -> Mark {
        words(centre, Anchor::Middle, false, vec![self.span(text)])
    }

    pub(super) fn starting(self, start: Point, text: &str) -> Mark {
        words(start, Anchor::Start, false, vec![self.span(text)])
    }
}

/// `place` is half way up the letters.
pub fn words(place: Point, anchor: Anchor, halo: bool, spans: Vec<Span>) -> Mark {
    let drop = |span: &Span| span.font.size * if span.font.mono { 0.33 } else { 0.28 };
    let y = place.y + spans.first().map_or(0.0, drop);
    Mark::Text { x: rounded(place.x), y: rounded(y), anchor, halo, spans }
}

/// A channel's name, with a real subscript, since few fonts have the characters for one.
pub fn channel_name(name: &str, font: Font) -> Vec<Span> {
    let digit = |c: char| char::from_digit((c as u32).wrapping_sub('₀' as u32), 10);
    let stem = name.trim_end_matches(|c| digit(c).is_some());
    let number: String = name[stem.len()..].chars().filter_map(digit).collect();
    let mut spans = vec![Font { italic: true, ..font }.span(stem)];
    if !number.is_empty() {
        let size = rounded(font.size * 0.72);
        spans.push(Font { size, subscript: true, ..font }.span(&number));
    }
    spans
}

pub fn width(text: &str, size: f64) -> f64 {
    f64::from(columns(text)) * size * 0.61
}

/// East Asian characters take two.
pub fn columns(text: &str) -> i32 {
    text.chars().map(|c| if c >= '\u{2E80}' { 2 } else { 1 }).sum()
}

/// At most `most` characters of `text`, the last of them `…` if that is not all.
pub fn clip(text: &str, most: usize) -> String {
    match text.chars().nth(most) {
        Some(_) => text.chars().take(most.saturating_sub(1)).chain(['…']).collect(),
        None => text.to_owned(),
    }
}

/// As [`clip`], but the middle gives way, since names that are alike often differ at the end.
pub fn clip_middle(text: &str, most: usize) -> String {
    let (length, kept) = (text.chars().count(), most.saturating_sub(1) / 3);
    if length <= most {
        return text.to_owned();
    }
    clip(text, most - kept).chars().chain(text.chars().skip(length - kept)).collect()
}
