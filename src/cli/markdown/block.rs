//! A block of a Markdown file, with its marks.

use std::ops::Range;

use overhear::marks::{Fence, Settings, read_fence, read_settings};
use overhear::wire::{Diagnostic, Language};

use super::code::Code;
use crate::cli::places::{Place, Places};

pub struct Block {
    /// The opening fence's line, or the opening tag.
    pub opening: Range<usize>,
    pub code: Code,
    pub marks: Fence,
    pub settings: Settings,
    /// It is written in HTML.
    pub is_element: bool,
}

/// The bytes of the file from `start` in `code` to the end of that line.
pub fn first_line(code: &Code, start: usize) -> Range<usize> {
    let length = code.text[start..].lines().next().map_or(0, str::len);
    code.origin(start)..code.origin(start + length)
}

impl Block {
    pub fn new(opening: Range<usize>, info: &str, code: Code) -> Option<Block> {
        let marks = read_fence(info, &code.text, "")?;
        let settings = read_settings(&marks.attributes);
        Some(Block { opening, code, marks, settings, is_element: false })
    }

    pub fn language(&self) -> Language {
        if self.settings.language == "mrs" { Language::Mrs } else { Language::Sill }
    }

    /// A finding about the block as a whole.
    pub fn remark(&self, file: &Places, message: String) -> Diagnostic {
        let Place { utf16: from, line, column, .. } = file.at_byte(self.opening.start);
        let to = file.at_byte(self.opening.end).utf16;
        Diagnostic {
            message,
            from,
            to,
            line,
            column,
            related: vec![],
            hints: vec![],
            fixes: vec![],
        }
    }
}
