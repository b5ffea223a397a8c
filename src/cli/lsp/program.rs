//! One text that the checker is given: a whole file, or a block of Markdown with all that it takes.

use std::collections::BTreeMap;
use std::rc::Rc;

use gen_lsp_types::Range;
use overhear::wire::{self, CheckOptions, Checked, Cursor, Heading, Language};

use super::positions::File;
use super::verdict::Standing;
use crate::cli::markdown;
use crate::cli::places::Places;

pub struct Program {
    pub language: Language,
    pub places: Places<'static>,
    pub checked: Rc<Checked>,
    /// Of its laws or questions, by where they start. Empty if the program has errors.
    pub standings: BTreeMap<u32, Standing>,
    block: Option<markdown::Program>,
}

impl Program {
    pub fn whole(language: Language, text: &str) -> Program {
        Program::checked(language, text, None)
    }

    /// What was found about an `earlier` block still holds if the checker gets the same text.
    pub fn of_block(block: markdown::Program, earlier: &[Program]) -> Program {
        let (language, text) = (block.language, block.code.text.clone());
        let is_same = |other: &&Program| {
            let role = other.block.as_ref().map(|it| (it.language, &it.own, it.is_goals));
            role == Some((language, &block.own, block.is_goals)) && other.places.text() == text
        };
        match earlier.iter().find(is_same) {
            None => Program::checked(language, &text, Some(block)),
            Some(same) => Program {
                language,
                places: Places::new(text),
                checked: same.checked.clone(),
                standings: same.standings.clone(),
                block: Some(block),
            },
        }
    }

    fn checked(language: Language, text: &str, block: Option<markdown::Program>) -> Program {
        let checked = overhear::check(text, &CheckOptions { language, ..Default::default() });
        let (places, checked) = (Places::new(text.to_owned()), Rc::new(checked));
        let mut program = Program { language, places, checked, standings: BTreeMap::new(), block };
        if program.checked.diagnostics.is_empty() && !program.is_goals() {
            let claims = program.own_headings().filter(|heading| is_claim(heading));
            program.standings = claims.map(|it| (it.range.from, Standing::Untried)).collect();
        }
        program
    }

    /// Goals get no verdicts: those would be about the exercise's start.
    pub fn is_goals(&self) -> bool {
        self.block.as_ref().is_some_and(|block| block.is_goals)
    }

    /// The offset is in text that was added after the block, such as the types of its goals.
    pub fn is_added(&self, offset: u32) -> bool {
        let byte = self.places.at_utf16(offset).byte;
        self.block.as_ref().is_some_and(|block| byte >= block.own.end)
    }

    /// Without those of its preludes.
    pub fn own_headings(&self) -> impl Iterator<Item = &Heading> {
        self.checked.outline.iter().filter(|heading| {
            let start = || self.places.at_utf16(heading.range.from).byte;
            self.block.as_ref().is_none_or(|block| block.own.contains(&start()))
        })
    }

    /// The offset of a byte of the file, if that is in this program's own part.
    pub fn offset(&self, in_file: usize) -> Option<u32> {
        let byte = match &self.block {
            None => in_file,
            Some(markdown::Program { code, own, .. }) => {
                // Neither the margin of a list nor the closing fence is in the block.
                let is_unclosed = |byte| byte == own.end && !code.text[..byte].ends_with('\n');
                let byte = code.place(in_file).filter(|&byte| code.origin(byte) == in_file)?;
                (own.contains(&byte) || is_unclosed(byte)).then_some(byte)?
            }
        };
        Some(self.places.at_byte(byte).utf16)
    }

    /// The byte of the file that an offset came from.
    pub fn origin(&self, offset: u32) -> usize {
        let byte = self.places.at_utf16(offset).byte;
        self.block.as_ref().map_or(byte, |block| block.code.origin(byte))
    }

    pub fn range(&self, file: &File, wire::Range { from, to }: wire::Range) -> Range {
        let [start, end] = [from, to].map(|at| file.position(file.places.at_byte(self.origin(at))));
        Range { start, end: end.max(start) }
    }

    pub fn slice(&self, wire::Range { from, to }: wire::Range) -> &str {
        &self.places.text()[self.places.at_utf16(from).byte..self.places.at_utf16(to).byte]
    }

    /// The text of the line before an offset.
    pub fn line_before(&self, offset: u32) -> &str {
        let from = self.places.at_line_start(self.places.at_utf16(offset).line).utf16;
        self.slice(wire::Range { from, to: offset })
    }

    pub fn cursor(&self, at: u32) -> Cursor {
        let options = CheckOptions { language: self.language, at: Some(at), derivation: None };
        overhear::check(self.places.text(), &options).cursor.unwrap_or_default()
    }

    /// What follows the name in the header of a process, a context or a law.
    pub fn signature(&self, heading: &Heading) -> Option<&str> {
        let Checked { entries, laws, .. } = &*self.checked;
        let declared = entries.partition_point(|entry| entry.kind != wire::EntryKind::Plugged);
        let (entries, from) = (&entries[..declared], heading.range.from);
        let signature = match entries.binary_search_by_key(&from, |entry| entry.range.from) {
            Ok(at) => &entries[at].signature,
            Err(_) => &laws[laws.binary_search_by_key(&from, |law| law.range.from).ok()?].signature,
        };
        Some(signature)
    }
}

/// A law or a question.
pub fn is_claim(heading: &Heading) -> bool {
    matches!(&*heading.keyword, "law" | "reach" | "never" | "eventually")
}
