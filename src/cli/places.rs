//! Between the API's UTF-16 offsets, and bytes, lines and columns of a file.

use std::borrow::Cow;

/// Every so many characters, the offsets are noted, so that no look-up reads far.
const STRIDE: usize = 256;

pub struct Places<'a> {
    text: Cow<'a, str>,
    marks: Vec<Place>,
}

#[derive(Clone, Copy)]
pub struct Place {
    pub byte: usize,
    pub utf16: u32,
    pub line: u32,
    pub column: u32,
}

impl<'a> Places<'a> {
    pub fn new(text: impl Into<Cow<'a, str>>) -> Self {
        let text = text.into();
        let mut marks = vec![Place { byte: 0, utf16: 0, line: 1, column: 1 }];
        marks.extend(after(&text, marks[0]).step_by(STRIDE));
        Places { text, marks }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn at_line_start(&self, line: u32) -> Place {
        self.last(|place| (place.line, place.column) <= (line, 1))
    }

    pub fn at_byte(&self, byte: usize) -> Place {
        self.last(|place| place.byte <= byte)
    }

    pub fn at_utf16(&self, utf16: u32) -> Place {
        self.last(|place| place.utf16 <= utf16)
    }

    fn last(&self, early: impl Fn(&Place) -> bool) -> Place {
        let mark = self.marks[self.marks.partition_point(&early) - 1];
        after(&self.text, mark).take_while(early).last().unwrap_or(mark)
    }
}

/// The place after each character from `start` on.
fn after(text: &str, start: Place) -> impl Iterator<Item = Place> {
    text[start.byte..].chars().scan(start, |place, c| {
        place.byte += c.len_utf8();
        place.utf16 += c.len_utf16() as u32;
        place.column += 1;
        if c == '\n' {
            (place.line, place.column) = (place.line + 1, 1);
        }
        Some(*place)
    })
}
