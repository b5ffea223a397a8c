//! The `sill` and `mrs` blocks of a Markdown file, and the words that mark them.

use std::ops::Range;

use overhear::wire::Language;
use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd};

pub struct Block {
    pub language: Language,
    /// The opening fence's line.
    pub fence: Range<usize>,
    pub code: Code,
    words: Vec<String>,
}

/// Text put together from pieces of the file. In a list or a quote, each line is a piece.
#[derive(Default)]
pub struct Code {
    pub text: String,
    /// Where each piece starts in `text`, and where it lies in the file.
    pieces: Vec<(usize, Range<usize>)>,
}

pub fn blocks(markdown: &str) -> Vec<Block> {
    let mut blocks = Vec::new();
    let mut open: Option<Block> = None;
    for (event, range) in Parser::new_ext(markdown, Options::ENABLE_FOOTNOTES).into_offset_iter() {
        match (event, &mut open) {
            (Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(info))), _) => {
                let line = markdown[range.clone()].lines().next().unwrap_or("");
                open = Block::open(&info, range.start..range.start + line.len());
            }
            (Event::Text(text), Some(block)) => {
                block.code.pieces.push((block.code.text.len(), range));
                block.code.text.push_str(&text);
            }
            (Event::End(TagEnd::CodeBlock), _) => blocks.extend(open.take().map(Block::close)),
            _ => {}
        }
    }
    blocks
}

impl Block {
    fn open(info: &str, fence: Range<usize>) -> Option<Block> {
        let words = words(info);
        let language = words.iter().find(|word| !word.starts_with('#'))?;
        let language = match language.to_ascii_lowercase().as_str() {
            "sill" => Language::Sill,
            "mrs" => Language::Mrs,
            _ => return None,
        };
        Some(Block { language, fence, code: Code::default(), words })
    }

    /// Some renderers drop the words of a fence, so they may also stand in an opening comment.
    fn close(mut self) -> Block {
        let marks = self.code.text.trim_start().lines().map_while(|line| {
            line.trim_start().strip_prefix("//")?.trim_start().strip_prefix("overhear:")
        });
        self.words.extend(marks.flat_map(words));
        self
    }

    pub fn is(&self, mark: &str) -> bool {
        self.words.iter().any(|word| word == mark)
    }

    /// The names in every `key=name` and `key="name name"`.
    pub fn values(&self, key: &str) -> impl Iterator<Item = &str> {
        let values =
            self.words.iter().filter_map(move |word| word.strip_prefix(key)?.strip_prefix('='));
        values.flat_map(names).map(|name| name.trim_start_matches('#'))
    }

    pub fn is_named(&self, name: &str) -> bool {
        self.is(&format!("#{name}")) || self.values("id").any(|id| id == name)
    }
}

/// As the element reads them: the spaces and commas of `f[nat, bool]` separate no names.
fn names(list: &str) -> impl Iterator<Item = &str> {
    let mut depth = 0;
    let parts = list.split(move |c: char| {
        depth += i32::from(c == '[') - i32::from(c == ']');
        depth <= 0 && (c.is_whitespace() || c == ',')
    });
    parts.filter(|name| !name.is_empty())
}

fn words(line: &str) -> Vec<String> {
    let mut quoted = false;
    let parts = line.split(|c: char| {
        quoted ^= c == '"';
        !quoted && (c.is_whitespace() || matches!(c, ',' | '{' | '}'))
    });
    let words = parts.map(|part| part.trim_start_matches('.').replace('"', ""));
    words.filter(|word| !word.is_empty()).collect()
}

impl Code {
    pub fn append(&mut self, other: &Code) {
        if !self.text.is_empty() && !self.text.ends_with('\n') {
            self.text.push('\n');
        }
        let shift = self.text.len();
        self.pieces.extend(other.pieces.iter().map(|(start, file)| (start + shift, file.clone())));
        self.text.push_str(&other.text);
    }

    /// The byte of the file that a byte of the text came from.
    pub fn origin(&self, byte: usize) -> usize {
        let passed = self.pieces.partition_point(|(start, _)| *start <= byte);
        let piece = self.pieces[..passed].last();
        piece.map_or(0, |(start, file)| (file.start + (byte - start)).min(file.end))
    }
}
