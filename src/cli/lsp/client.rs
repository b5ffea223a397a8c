//! What the editor says it can do, and what the server offers in return.

use gen_lsp_types::{
    CompletionOptions, InitializeResult, PositionEncodingKind, ServerCapabilities, ServerInfo,
    TextDocumentSyncKind, TextDocumentSyncOptions,
};
use serde_json::Value;

use super::positions::Encoding;

#[derive(Clone, Copy, Default)]
pub struct Client {
    pub encoding: Encoding,
    pub shows_markdown: bool,
    pub shows_related_places: bool,
    pub takes_snippets: bool,
    pub takes_versioned_edits: bool,
    pub takes_symbol_trees: bool,
}

impl Client {
    /// Read piece by piece, so that an oddity in a capability that is not used does no harm.
    pub fn new(capabilities: &Value) -> Client {
        let list =
            |path| capabilities.pointer(path).and_then(Value::as_array).into_iter().flatten();
        let has = |path| capabilities.pointer(path) == Some(&Value::Bool(true));
        let encoding = list("/general/positionEncodings").find_map(|name| match name.as_str()? {
            "utf-8" => Some(Encoding::Utf8),
            "utf-16" => Some(Encoding::Utf16),
            "utf-32" => Some(Encoding::Utf32),
            _ => None,
        });
        Client {
            encoding: encoding.unwrap_or_default(),
            shows_markdown: list("/textDocument/hover/contentFormat").any(|it| it == "markdown"),
            shows_related_places: has("/textDocument/publishDiagnostics/relatedInformation"),
            takes_snippets: has("/textDocument/completion/completionItem/snippetSupport"),
            takes_versioned_edits: has("/workspace/workspaceEdit/documentChanges"),
            takes_symbol_trees: has(
                "/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport",
            ),
        }
    }

    pub fn offer(self) -> InitializeResult {
        let sync = TextDocumentSyncOptions {
            open_close: Some(true),
            change: Some(TextDocumentSyncKind::Incremental),
            ..Default::default()
        };
        let capabilities = ServerCapabilities {
            position_encoding: Some(match self.encoding {
                Encoding::Utf8 => PositionEncodingKind::UTF8,
                Encoding::Utf16 => PositionEncodingKind::UTF16,
                Encoding::Utf32 => PositionEncodingKind::UTF32,
            }),
            text_document_sync: Some(sync.into()),
            completion_provider: Some(CompletionOptions {
                trigger_characters: Some(vec![".".to_owned()]),
                ..Default::default()
            }),
            hover_provider: Some(true.into()),
            definition_provider: Some(true.into()),
            document_symbol_provider: Some(true.into()),
            code_action_provider: Some(true.into()),
            ..Default::default()
        };
        let version = Some(env!("CARGO_PKG_VERSION").to_owned());
        InitializeResult::new(capabilities, Some(ServerInfo::new("overhear".to_owned(), version)))
    }
}
