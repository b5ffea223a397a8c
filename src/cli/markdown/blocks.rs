//! The `sill` and `mrs` blocks of a Markdown file, however deep they lie, with their marks.

use std::ops::Range;

use overhear::marks::{Fence, Settings, read_fence, read_settings};
use overhear::wire::{Diagnostic, Language};
use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd};

use super::code::Code;
use super::{dialects, html};
use crate::cli::places::{Place, Places};

/// How deep directives are followed into each other.
const MOST_NESTED: u32 = 16;

pub struct Block {
    /// The opening fence's line, or the opening tag.
    pub opening: Range<usize>,
    pub code: Code,
    pub marks: Fence,
    pub settings: Settings,
    /// It is written in HTML.
    pub is_element: bool,
}

/// In the order of the file.
pub fn blocks(markdown: &str) -> Vec<Block> {
    let mut blocks = Vec::new();
    scan(&Code::whole(markdown), 0, &mut blocks);
    blocks.sort_by_key(|block| block.opening.start);
    blocks
}

fn scan(markdown: &Code, depth: u32, blocks: &mut Vec<Block>) {
    let plain = dialects::as_commonmark(&markdown.text);
    let mut open = None;
    let mut tags = Vec::new();
    for (event, range) in Parser::new_ext(&plain, Options::ENABLE_FOOTNOTES).into_offset_iter() {
        match (event, &mut open) {
            (Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(info))), _) => {
                open = Some((info, Code::default()));
            }
            // What is left of a tab after the indentation has no place of its own.
            (Event::Text(text), Some((_, code))) if range.is_empty() => code.push_str(&text),
            (Event::Text(_), Some((_, code))) => code.push_from(markdown, range),
            (Event::End(TagEnd::CodeBlock), _) => {
                let Some((info, code)) = open.take() else { continue };
                let opening = first_line(markdown, range.start);
                match dialects::directive(&info) {
                    Some((name, argument)) if dialects::holds_code(name) => {
                        let (options, code) = dialects::split_options(&code);
                        blocks.extend(Block::new(opening, &format!("{argument} {options}"), code));
                    }
                    Some(("eval-rst", _)) => blocks.extend(dialects::rst_blocks(&code)),
                    Some((name, _)) if dialects::holds_markdown(name) && depth < MOST_NESTED => {
                        scan(&code, depth + 1, blocks);
                    }
                    _ => blocks.extend(Block::new(opening, &info, code)),
                }
            }
            (Event::Html(_) | Event::InlineHtml(_), _) => tags.push(range),
            _ => {}
        }
    }
    html::add_elements(markdown, &tags, blocks);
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
