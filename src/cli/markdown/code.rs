//! Text that is put together from pieces of a file, and knows where each came from.

use std::ops::Range;

use overhear::wire::Diagnostic;

use crate::cli::places::Places;

/// In a list or a quote, each line is a piece.
#[derive(Clone, Default)]
pub struct Code {
    pub text: String,
    /// Where each piece starts in `text`, and where it lies in the file.
    pieces: Vec<(usize, Range<usize>)>,
}

impl Code {
    pub fn whole(file: &str) -> Code {
        Code { text: file.to_owned(), pieces: vec![(0, 0..file.len())] }
    }

    pub fn slice(&self, range: Range<usize>) -> Code {
        let mut slice = Code::default();
        slice.push_from(self, range);
        slice
    }

    pub fn push_from(&mut self, other: &Code, range: Range<usize>) {
        let first = other.pieces.partition_point(|(start, _)| *start <= range.start);
        let pieces = other.pieces[first.saturating_sub(1)..].iter();
        for (start, file) in pieces.take_while(|(start, _)| *start <= range.end) {
            let from = range.start.max(*start);
            let in_file = |byte: usize| (file.start + (byte - start)).min(file.end);
            let piece = in_file(from)..in_file(range.end);
            self.pieces.push((self.text.len() + (from - range.start), piece));
        }
        self.text.push_str(&other.text[range]);
    }

    /// Adds text that the file does not spell out. It counts as lying where the last piece ends.
    pub fn push_str(&mut self, text: &str) {
        self.text.push_str(text);
    }

    /// Starts on a line of its own.
    pub fn append(&mut self, other: &Code) {
        if !self.text.is_empty() && !self.text.ends_with('\n') {
            self.text.push('\n');
        }
        self.push_from(other, 0..other.text.len());
    }

    /// The byte of the file that a byte of the text came from.
    pub fn origin(&self, byte: usize) -> usize {
        let passed = self.pieces.partition_point(|(start, _)| *start <= byte);
        let piece = self.pieces.get(passed.saturating_sub(1));
        piece.map_or(0, |(start, file)| (file.start + byte.saturating_sub(*start)).min(file.end))
    }

    /// Moves findings about this text to the places that the file has for them.
    pub fn relocate(&self, findings: &mut [Diagnostic], file: &Places) {
        let places = Places::new(&self.text);
        let in_file = |utf16| file.at_byte(self.origin(places.at_utf16(utf16).byte));
        let moved = |from, to| {
            let (from, to) = (in_file(from), in_file(to));
            (from.utf16, to.utf16.max(from.utf16), from.line, from.column)
        };
        for found in findings {
            (found.from, found.to, found.line, found.column) = moved(found.from, found.to);
            for other in &mut found.related {
                (other.from, other.to, other.line, other.column) = moved(other.from, other.to);
            }
            // A fix that reaches from one block into another would replace the prose between them.
            found.fixes.retain_mut(|fix| {
                let length = fix.to - fix.from;
                (fix.from, fix.to, _, _) = moved(fix.from, fix.to);
                fix.to - fix.from == length
            });
        }
    }

    /// The byte of the text that a byte of the file became.
    pub fn place(&self, file_byte: usize) -> Option<usize> {
        let holds = |file: &Range<usize>| (file.start..=file.end).contains(&file_byte);
        let (start, file) = self.pieces.iter().rfind(|(_, file)| holds(file))?;
        Some(start + (file_byte - file.start))
    }
}
