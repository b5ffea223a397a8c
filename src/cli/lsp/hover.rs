//! On hover: what the name there stands for, the judgment there, or a verdict with its evidence.

use gen_lsp_types::{Contents, Hover, HoverParams, MarkupContent, MarkupKind};
use overhear::wire::{self, Heading};

use super::client::Client;
use super::document::Document;
use super::program::{Program, is_claim};
use super::verdict::{Standing, shortened};
use crate::cli::report;

enum Part {
    Prose(String),
    Code(String),
    Evidence(String),
}

pub fn hover(document: &Document, client: Client, params: HoverParams) -> Option<Hover> {
    let (program, at) = document.program_at(params.text_document_position_params.position)?;
    let is_on_keyword_or_name = |it: &&Heading| (it.range.from..=it.name_range.to).contains(&at);
    let parts = match program.checked.outline.iter().find(is_on_keyword_or_name) {
        Some(heading) if is_claim(heading) => verdict(program, heading),
        Some(heading) => Vec::from_iter(declaration(program, heading)),
        None if program.line_before(at).contains("//") => Vec::new(),
        None => in_declaration(program, at),
    };
    let shown = parts.into_iter().filter_map(|part| match (part, client.shows_markdown) {
        (Part::Prose(text) | Part::Evidence(text), _) if text.is_empty() => None,
        (Part::Code(text), true) => Some(format!("```sill\n{text}\n```")),
        (Part::Evidence(text), true) => Some(format!("```text\n{text}\n```")),
        (Part::Prose(text) | Part::Code(text) | Part::Evidence(text), _) => Some(text),
    });
    let value = shown.reduce(|all, part| format!("{all}\n\n{part}"))?;
    let kind = if client.shows_markdown { MarkupKind::Markdown } else { MarkupKind::PlainText };
    Some(Hover { contents: Contents::MarkupContent(MarkupContent { kind, value }), range: None })
}

fn in_declaration(program: &Program, at: u32) -> Vec<Part> {
    let outline = &program.checked.outline;
    let Some(around) = outline.iter().find(|it| (it.range.from..=it.range.to).contains(&at)) else {
        return Vec::new();
    };
    if program.language == wire::Language::Mrs {
        return if is_claim(around) { verdict(program, around) } else { Vec::new() };
    }
    let cursor = program.cursor(at);
    let named = outline.iter().find(|heading| Some(heading.name_range) == cursor.definition);
    let judgment = cursor.judgment.map(|judgment| Part::Code(report::sequent(&judgment)));
    judgment.into_iter().chain(named.and_then(|it| declaration(program, it))).collect()
}

/// A type as it is written, and of a process its header.
fn declaration(program: &Program, heading: &Heading) -> Option<Part> {
    let Heading { keyword, name, range, .. } = heading;
    if keyword == "type" {
        return Some(Part::Code(shortened(program.slice(*range)).replace("```", "'''")));
    }
    let signature = program.signature(heading)?;
    let gap = if signature.starts_with(['(', '[']) { "" } else { " " };
    Some(Part::Code(format!("{keyword} {name}{gap}{signature}")))
}

fn verdict(program: &Program, heading: &Heading) -> Vec<Part> {
    let Heading { name, range, .. } = heading;
    let waiting = |reason| vec![Part::Prose(format!("`{name}` has no verdict {reason}."))];
    match program.standings.get(&range.from) {
        None if program.is_goals() => Vec::from_iter(declaration(program, heading)),
        None => waiting("while the program has errors"),
        Some(Standing::Untried | Standing::Hard) => waiting("yet: the search goes on"),
        Some(Standing::Settled(verdict)) => vec![
            Part::Prose(format!("`{name}`: {}", verdict.answer)),
            Part::Prose(verdict.explanation.clone()),
            Part::Evidence(verdict.evidence.clone()),
        ],
    }
}
