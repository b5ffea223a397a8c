//! The HTML of a Markdown file: its demos, and the elements that a block could name.

use std::ops::Range;

use overhear::marks::{Attribute, Fence, read_settings};

use super::blocks::Block;
use super::code::Code;

const HOLDERS: [&str; 5] = ["overhear-demo", "pre", "script", "div", "template"];
const ENTITIES: [(&str, &str); 6] = [
    ("&lt;", "<"),
    ("&gt;", ">"),
    ("&amp;", "&"),
    ("&quot;", "\""),
    ("&nbsp;", " "),
    ("&#10;", "\n"),
];

/// `html` are the stretches of `markdown` in which a tag may start.
pub fn add_elements(markdown: &Code, html: &[Range<usize>], blocks: &mut Vec<Block>) {
    let text = &markdown.text;
    let starts = html
        .iter()
        .flat_map(|range| text[range.clone()].match_indices('<').map(|(at, _)| range.start + at));
    let mut comment_end = 0;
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
        let Some(end) = text[inside..].find(&format!("</{name}>")).map(|at| inside + at) else {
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
            let (code, marks) =
                (program(markdown, inside..end, name == "script"), Fence::default());
            blocks.push(Block { opening, code, marks, settings, is_element: true });
        }
    }
}

/// The name and the attributes of a holder's opening tag, and where that ends.
fn tag(text: &str, start: usize) -> Option<(&'static str, Vec<Attribute>, usize)> {
    let ends_word = |c: char| c.is_whitespace() || c == '>';
    let after =
        |name| text[start + 1..].strip_prefix(name).filter(|rest| rest.starts_with(ends_word));
    let (name, mut rest) = HOLDERS.iter().find_map(|&name| Some((name, after(name)?)))?;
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

/// The text without its tags and escapes. A script has neither.
fn program(markdown: &Code, range: Range<usize>, is_script: bool) -> Code {
    let text = &markdown.text[..range.end];
    if is_script {
        return markdown.slice(range);
    }
    let (mut code, mut at) = (Code::default(), range.start);
    while let Some(found) = text[at..].find(['<', '&']).map(|offset| at + offset) {
        let rest = &text[found..];
        let is_tag = rest.starts_with('<')
            && rest[1..].starts_with(|c: char| c == '/' || c.is_ascii_alphabetic());
        let (length, meant) = match ENTITIES.iter().find(|(entity, _)| rest.starts_with(entity)) {
            Some((entity, meant)) => (entity.len(), *meant),
            None if is_tag => (rest.find('>').map_or(rest.len(), |end| end + 1), ""),
            None => (1, &rest[..1]),
        };
        code.push_from(markdown, at..found);
        code.push_str(meant);
        at = found + length;
    }
    code.push_from(markdown, at..range.end);
    code
}
