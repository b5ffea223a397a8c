//! The declarations of a program, for an editor's outline. Demos have none.

use super::convert;
use super::wire::{Heading, Language};
use crate::source::Source;
use crate::{process, rewriting};

pub fn outline(source: &Source, language: Language) -> impl Iterator<Item = Heading> {
    let declarations = match language {
        Language::Sill => process::outline(source),
        Language::Mrs => rewriting::outline(source),
    };
    declarations.into_iter().map(|[keyword, name, whole]| Heading {
        keyword: source.slice(keyword).to_owned(),
        name: source.slice(name).to_owned(),
        range: convert::range(source, whole),
        name_range: convert::range(source, name),
    })
}
