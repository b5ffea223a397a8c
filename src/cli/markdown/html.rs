//! The HTML of a Markdown file: its demos, and the elements that a block could name.

use std::ops::Range;

use overhear::marks::{Attribute, Fence, read_settings};
use pulldown_cmark::{Event, Parser};

use super::block::Block;
use super::code::Code;

/// A renderer may give these the id of a block, so the page passes over them.
const NO_HOLDERS: [&str; 7] = ["h1", "h2", "h3", "h4", "h5", "h6", "section"];
const LONGEST_ESCAPE: usize = 34;

/// `html` are the stretches of `markdown` in which a tag may start.
pub fn add_elements(markdown: &Code, html: &[Range<usize>], blocks: &mut Vec<Block>) {
    let text = &markdown.text;
    let starts = html
        .iter()
        .flat_map(|range| text[range.clone()].match_indices('<').map(|(at, _)| range.start + at));
    let (lowercase, mut comment_end) = (text.to_ascii_lowercase(), 0);
    for start in starts {
        if start >= comment_end && text[start..].starts_with("<!--") {
            comment_end = text[start..].find("-->").map_or(text.len(), |end| start + end);
        }
        let Some((name, attributes, inside)) = tag(text, start).filter(|_| start >= comment_end)
        else {
            continue;
        };
        let settings = read_settings(&attributes);
        if settings.id.is_none() && name != "overhear-demo" {
            continue;
        }
        let Some(end) = lowercase[inside..].find(&format!("</{name}>")).map(|at| inside + at)
        else {
            continue;
        };
        let (opening, within) =
            (markdown.origin(start)..markdown.origin(inside), markdown.origin(end));
        // An element round a fence lends it its name.
        let fenced =
            blocks.iter_mut().find(|block| (opening.end..within).contains(&block.opening.start));
        if let Some(block) = fenced {
            block.settings.id = block.settings.id.take().or(settings.id);
        } else {
            let (code, marks) = (program(markdown, inside..end, &name), Fence::default());
            blocks.push(Block { opening, code, marks, settings, is_element: true });
        }
    }
}

/// The name and the attributes of a holder's opening tag, and where that ends.
fn tag(text: &str, start: usize) -> Option<(String, Vec<Attribute>, usize)> {
    let ends_word = |c: char| c.is_whitespace() || c == '>';
    let inside = &text[start + 1..];
    let (name, mut rest) =
        inside.split_at(inside.find(|c: char| !c.is_ascii_alphanumeric() && c != '-')?);
    let name = name.to_ascii_lowercase();
    let is_name =
        name.starts_with(|c: char| c.is_ascii_alphabetic()) && rest.starts_with(ends_word);
    if !is_name || NO_HOLDERS.contains(&name.as_str()) {
        return None;
    }
    let mut attributes = Vec::new();
    loop {
        rest = rest.trim_start();
        if let Some(rest) = rest.strip_prefix('>') {
            return Some((name, attributes, text.len() - rest.len()));
        }
        let (key, after_key) = rest.split_at(rest.find(|c| c == '=' || ends_word(c))?);
        let (value, after_value) =
            match after_key.trim_start().strip_prefix('=').map(str::trim_start) {
                Some(value) if value.starts_with(['"', '\'']) => {
                    value[1..].split_once(&value[..1])?
                }
                Some(value) => value.split_at(value.find(ends_word)?),
                None => ("", after_key),
            };
        attributes.push((key.to_ascii_lowercase(), value.to_owned()));
        rest = after_value;
    }
}

/// The text without its tags and escapes. A script has neither, and a text area no tags.
fn program(markdown: &Code, range: Range<usize>, holder: &str) -> Code {
    let text = &markdown.text[..range.end];
    if holder == "script" {
        return markdown.slice(range);
    }
    let (mut code, mut at) = (Code::default(), range.start);
    while let Some(found) = text[at..].find(['<', '&']).map(|offset| at + offset) {
        let rest = &text[found..];
        let is_tag = holder != "textarea"
            && rest.starts_with('<')
            && rest[1..].starts_with(|c: char| c == '/' || c.is_ascii_alphabetic());
        let (length, meant) = match escape(rest) {
            Some(escape) => escape,
            None if is_tag => (rest.find('>').map_or(rest.len(), |end| end + 1), String::new()),
            None => (1, rest[..1].to_owned()),
        };
        code.push_from(markdown, at..found);
        code.push_str(&meant);
        at = found + length;
    }
    code.push_from(markdown, at..range.end);
    code
}

/// The length of the escape that `text` starts with, and what it stands for. Markdown has HTML's.
fn escape(text: &str) -> Option<(usize, String)> {
    let is_inside = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'#';
    let name = text.strip_prefix('&')?.bytes().take(LONGEST_ESCAPE).take_while(is_inside).count();
    let escape = text.get(..name + 2).filter(|escape| escape.ends_with(';'))?;
    let meant = Parser::new(escape).filter_map(|event| match event {
        Event::Text(text) => Some(text.into_string()),
        _ => None,
    });
    Some((escape.len(), meant.collect()))
}
