//! Go to definition, and the outline.

use gen_lsp_types::{
    BaseSymbolInformation, Definition, DefinitionParams, DefinitionResponse, DocumentSymbol,
    DocumentSymbolParams, DocumentSymbolResponse, Location, SymbolInformation, SymbolKind,
};

use super::client::Client;
use super::document::Document;

pub fn definition(
    document: &Document,
    _: Client,
    params: DefinitionParams,
) -> Option<DefinitionResponse> {
    let (program, at) = document.program_at(params.text_document_position_params.position)?;
    let range = program.range(&document.analysis.file, program.cursor(at).definition?);
    let location = Location { uri: document.uri.clone(), range };
    Some(DefinitionResponse::Definition(Definition::Location(location)))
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
