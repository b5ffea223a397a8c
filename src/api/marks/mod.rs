//! What an author says about a demo: the marks of a Markdown block, and the element's attributes.
//!
//! `overhear check` and the element both read them here, in the same two steps. A block's marks
//! become attributes, and attributes become settings.

mod fence;
mod settings;

pub use fence::{Fence, read_fence};
pub use settings::{Settings, read_settings};

use super::wire::{SearchOptions, StartOptions};
use super::{Error, compare, start};

/// A name and its value. Of two with one name, the later counts.
pub type Attribute = (String, String);

/// What is wrong with the processes that the settings ask of `source`. Its own errors are left out.
pub fn misnamed(source: &str, settings: &Settings) -> Vec<String> {
    let mut complaints = Vec::new();
    if let Some(proc) = &settings.proc {
        match start(source, &StartOptions { proc: Some(proc.clone()), ..Default::default() }) {
            Ok(_) | Err(Error::Invalid(_)) => {}
            Err(Error::Refused(_)) if settings.views.is_empty() => {}
            Err(error) => complaints.push(format!("proc: {error}")),
        }
    }
    if let Some([first, second]) = &settings.compare {
        match compare(source, first, second, SearchOptions { budget: Some(1) }, &mut |_, _| false) {
            Ok(_) | Err(Error::Invalid(_)) => {}
            Err(error) => complaints.push(format!("compare: {error}")),
        }
    }
    complaints
}

fn value_of<'a>(attributes: &'a [Attribute], name: &str) -> Option<&'a str> {
    attributes.iter().rfind(|(other, _)| other == name).map(|(_, value)| value.as_str())
}

/// The spaces and commas of `f[nat, bool]` separate no names.
fn names(mut list: &str) -> Vec<&str> {
    let mut names = Vec::new();
    while !list.is_empty() {
        let (name, rest) = first_word(list.trim_start_matches(is_separator));
        names.extend((!name.is_empty()).then_some(name));
        list = rest;
    }
    names
}

fn first_word(text: &str) -> (&str, &str) {
    let mut depth = 0;
    let end = text.find(|c| {
        depth += i32::from(c == '[') - i32::from(c == ']');
        depth <= 0 && is_separator(c)
    });
    text.split_at(end.unwrap_or(text.len()))
}

fn is_separator(c: char) -> bool {
    c.is_whitespace() || matches!(c, ',' | '{' | '}')
}
