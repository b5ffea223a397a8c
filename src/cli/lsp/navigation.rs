//! Go to definition, and the outline.

use gen_lsp_types::{
    BaseSymbolInformation, Definition, DefinitionParams, DefinitionResponse, DocumentSymbol,
    DocumentSymbolParams, DocumentSymbolResponse, Location, SymbolInformation, SymbolKind,
};
use overhear::wire;

use super::client::Client;
use super::document::Document;
use super::program::Program;

pub fn definition(
    document: &Document,
    _: Client,
    params: DefinitionParams,
) -> Option<DefinitionResponse> {
    let (program, at) = document.program_at(params.text_document_position_params.position)?;
    let name = program.cursor(at).definition?;
    let (program, name) = match program.is_added(name.from) {
        true => original(document, program, name)?,
        false => (program, name),
    };
    let range = program.range(&document.analysis.file, name);
    let location = Location { uri: document.uri.clone(), range };
    Some(DefinitionResponse::Definition(Definition::Location(location)))
}

/// Of a declaration that was added to a block: the nearest block that spells it so, and its name there.
fn original<'a>(
    document: &'a Document,
    borrower: &Program,
    name: wire::Range,
) -> Option<(&'a Program, wire::Range)> {
    let copy = borrower.checked.outline.iter().find(|heading| heading.name_range == name)?;
    let (text, here) = (borrower.slice(copy.range), borrower.origin(name.from));
    let alike = document.analysis.programs.iter().filter_map(|program| {
        let same = program.own_headings().find(|heading| program.slice(heading.range) == text)?;
        Some((program, same.name_range))
    });
    alike.min_by_key(|(program, name)| program.origin(name.from).abs_diff(here))
}

#[expect(deprecated, reason = "the protocol's symbols still have a field `deprecated`")]
pub fn outline(
    document: &Document,
    client: Client,
    _: DocumentSymbolParams,
) -> Option<DocumentSymbolResponse> {
    let file = &document.analysis.file;
    let symbols = document.analysis.programs.iter().flat_map(|program| {
        program.own_headings().map(|heading| DocumentSymbol {
            name: heading.name.clone(),
            detail: Some(program.signature(heading).unwrap_or(&heading.keyword).to_owned()),
            kind: kind(&heading.keyword),
            range: program.range(file, heading.range),
            selection_range: program.range(file, heading.name_range),
            tags: None,
            deprecated: None,
            children: None,
        })
    });
    let flat = |DocumentSymbol { name, kind, range, .. }| SymbolInformation {
        location: Location { uri: document.uri.clone(), range },
        base_symbol_information: BaseSymbolInformation::new(name, kind, None, None),
        deprecated: None,
    };
    Some(match client.takes_symbol_trees {
        true => DocumentSymbolResponse::DocumentSymbolList(symbols.collect()),
        false => DocumentSymbolResponse::SymbolInformationList(symbols.map(flat).collect()),
    })
}

fn kind(keyword: &str) -> SymbolKind {
    match keyword {
        "type" => SymbolKind::Interface,
        "proc" | "assume" | "context" | "rule" => SymbolKind::Function,
        "init" => SymbolKind::Variable,
        _ => SymbolKind::Property,
    }
}
