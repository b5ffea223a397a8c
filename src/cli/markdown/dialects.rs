//! What MkDocs and Sphinx add to Markdown, as far as it can hold a block.

use super::block::{Block, first_line};
use super::code::Code;

const CODE_DIRECTIVES: [&str; 3] = ["code-block", "code", "sourcecode"];
/// Their text is not read as Markdown. `{sill}` and `{mrs}` are plain fences.
const LITERAL_DIRECTIVES: [&str; 9] =
    ["sill", "mrs", "code-cell", "raw", "parsed-literal", "math", "markdown", "md", "verbatim"];

/// The same text, byte for byte, but for lines that open or close what CommonMark does not know.
/// An admonition, a tab or a definition becomes a list item, whose content is indented just so,
/// and the colons round a code directive become a fence.
pub fn as_commonmark(markdown: &str) -> String {
    let mut plain = String::with_capacity(markdown.len());
    let mut open_colons = None;
    for line in markdown.split_inclusive('\n') {
        let content = line.trim_start_matches([' ', '\t', '>']);
        let (margin, words) = (&line[..line.len() - content.len()], content.trim_end());
        let after_colons = words.trim_start_matches(':');
        let colons = words.len() - after_colons.len();
        let opens =
            colons >= 3 && directive(after_colons).is_some_and(|(name, _)| holds_code(name));
        let closes = after_colons.is_empty() && open_colons.is_some_and(|open| colons >= open);
        let replacement = if opens || closes {
            open_colons = opens.then_some(colons);
            "~".repeat(colons)
        } else if words.starts_with(":   ") {
            "-".to_owned()
        } else if opens_indented(words) {
            format!("-   {}", "x".repeat(words.len() - 4))
        } else {
            String::new()
        };
        plain.extend([margin, &replacement, &content[replacement.len()..]]);
    }
    plain
}

fn opens_indented(line: &str) -> bool {
    let is_tab = line.starts_with("===") && line.ends_with('"');
    line.len() > 4 && (is_tab || line.starts_with("!!!") || line.starts_with("???"))
}

/// The name and the argument of MyST's `{name} argument`.
pub fn directive(info: &str) -> Option<(&str, &str)> {
    let (name, argument) = info.trim_start().strip_prefix('{')?.split_once('}')?;
    let is_name = name.chars().all(|c| c.is_ascii_alphanumeric() || "-_:".contains(c));
    is_name.then_some((name, argument.trim()))
}

pub fn holds_code(directive: &str) -> bool {
    CODE_DIRECTIVES.contains(&directive)
}

pub fn holds_markdown(directive: &str) -> bool {
    !LITERAL_DIRECTIVES.iter().any(|literal| literal.eq_ignore_ascii_case(directive))
}

/// A code directive's options, as the marks that reach the page, and its code.
pub fn split_options(body: &Code) -> (String, Code) {
    let (mut marks, mut start, mut in_yaml) = (String::new(), 0, false);
    for line in body.text.split_inclusive('\n') {
        let option = line.trim();
        if option == "---" {
            in_yaml = !in_yaml;
        } else if !in_yaml && !option.starts_with(':') {
            break;
        }
        match option.trim_start_matches(':').split_once(':') {
            Some(("class", classes)) => marks.push_str(&format!(" {classes}")),
            Some(("name", name)) => marks.push_str(&format!(" #{}", html_id(name))),
            _ => {}
        }
        start += line.len();
    }
    (marks, body.slice(start..body.text.len()))
}

/// The id that Sphinx makes of a name.
fn html_id(name: &str) -> String {
    let words = name.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join("-").to_lowercase()
}

/// The code directives of reStructuredText.
pub fn rst_blocks(rst: &Code) -> Vec<Block> {
    let indentation = |line: &str| line.len() - line.trim_start().len();
    let (mut blocks, mut at) = (Vec::new(), 0);
    while let Some(line) = rst.text[at..].split_inclusive('\n').next() {
        let opening = at + indentation(line);
        at += line.len();
        let directive = line.trim().strip_prefix(".. ").and_then(|rest| rest.split_once("::"));
        let Some((_, language)) = directive.filter(|(name, _)| holds_code(name.trim())) else {
            continue;
        };
        let is_inside =
            |next: &&str| next.trim().is_empty() || indentation(next) > indentation(line);
        let length: usize =
            rst.text[at..].split_inclusive('\n').take_while(is_inside).map(str::len).sum();
        let (options, code) = split_options(&rst.slice(at..at + length));
        blocks.extend(Block::new(first_line(rst, opening), &format!("{language} {options}"), code));
        at += length;
    }
    blocks
}
