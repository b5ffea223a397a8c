//! Finds the `sill` and `mrs` blocks of a Markdown file, however deep they lie.

use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd};

use super::block::{Block, first_line};
use super::code::Code;
use super::{dialects, html};

/// How deep directives are followed into each other.
const MOST_NESTED: u32 = 16;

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
