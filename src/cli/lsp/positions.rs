//! Between the protocol's lines and characters, and bytes.

use gen_lsp_types::{Position, Range};
use overhear::wire;
use serde::Deserialize;

use crate::cli::places::{Place, Places};

const BYTE_ORDER_MARK: char = '\u{FEFF}';

/// What the `character` of a position counts.
#[derive(Clone, Copy, Default)]
pub enum Encoding {
    Utf8,
    #[default]
    Utf16,
    Utf32,
}

impl Encoding {
    fn width(self, c: char) -> u32 {
        match self {
            Encoding::Utf8 => c.len_utf8() as u32,
            Encoding::Utf16 => c.len_utf16() as u32,
            Encoding::Utf32 => 1,
        }
    }
}

/// Unlike the library's type, this does not take an edit with a bad range for the whole new text.
#[derive(Deserialize)]
pub struct Change {
    range: Option<Range>,
    text: String,
}

pub fn apply(text: &mut String, changes: Vec<Change>, encoding: Encoding) {
    let mut line_starts = Vec::new();
    for change in changes {
        let ends = change.range.map(|range| [range.start, range.end]);
        let [a, b] = ends.map_or([0, text.len()], |ends| {
            ends.map(|position| byte(text, &mut line_starts, position, encoding))
        });
        text.replace_range(a.min(b)..a.max(b), &change.text);
        line_starts.truncate(line_starts.partition_point(|&start| start < a.min(b)));
    }
}

/// A position past the end of its line, or of the text, is that end. `line_starts` holds those of
/// the first few lines, and grows as needed, so that many edits do not each read the whole text.
fn byte(text: &str, line_starts: &mut Vec<usize>, at: Position, encoding: Encoding) -> usize {
    let line_end = |start: usize| text[start..].find(['\r', '\n']).map(|length| start + length);
    while line_starts.len() <= at.line as usize {
        let next = match line_starts.last().map(|&last| line_end(last)) {
            None => 0,
            Some(None) => return text.len(),
            Some(Some(end)) => end + if text[end..].starts_with("\r\n") { 2 } else { 1 },
        };
        line_starts.push(next);
    }
    let (start, mut width) = (line_starts[at.line as usize], 0);
    let length = text[start..].find(|c| {
        width += u64::from(encoding.width(c));
        width > u64::from(at.character) || matches!(c, '\r' | '\n')
    });
    length.map_or(text.len(), |length| start + length)
}

/// A document's text as the command line would read it: no byte-order mark, and lines end in `\n`.
pub struct File {
    pub places: Places<'static>,
    encoding: Encoding,
    /// What the mark adds to the positions of the first line.
    indent: u32,
}

impl File {
    pub fn new(text: &str, encoding: Encoding) -> File {
        let (text, indent) = match text.strip_prefix(BYTE_ORDER_MARK) {
            Some(rest) => (rest, encoding.width(BYTE_ORDER_MARK)),
            None => (text, 0),
        };
        File {
            places: Places::new(text.replace("\r\n", "\n").replace('\r', "\n")),
            encoding,
            indent,
        }
    }

    pub fn byte(&self, Position { line, character }: Position) -> usize {
        let character = character.saturating_sub(if line == 0 { self.indent } else { 0 });
        byte(self.places.text(), &mut Vec::new(), Position { line, character }, self.encoding)
    }

    /// Of the API's offsets into this text.
    pub fn range(&self, wire::Range { from, to }: wire::Range) -> Range {
        let [start, end] = [from, to].map(|utf16| self.position(self.places.at_utf16(utf16)));
        Range { start, end }
    }

    pub fn position(&self, place: Place) -> Position {
        let start = self.places.at_line_start(place.line);
        let character = match self.encoding {
            Encoding::Utf8 => (place.byte - start.byte) as u32,
            Encoding::Utf16 => place.utf16 - start.utf16,
            Encoding::Utf32 => place.column - 1,
        };
        let line = place.line - 1;
        Position { line, character: character + if line == 0 { self.indent } else { 0 } }
    }
}
