//! Errors, warnings and verdicts as the protocol's diagnostics, and fixes as its code actions.
//!
//! Verdicts are diagnostics since every editor shows those, and the server can take them back. Code
//! lenses and inlay hints stay on the screen until the editor next asks for them.

use gen_lsp_types::{
    CodeAction, CodeActionKind, CodeActionParams, CodeActionResponse, Diagnostic,
    DiagnosticRelatedInformation, DiagnosticSeverity, DocumentChange, Edit, Location,
    OptionalVersionedTextDocumentIdentifier, Range, TextDocumentEdit, TextDocumentIdentifier,
    TextEdit, WorkspaceEdit,
};
use overhear::wire::{self, Fix};
use serde_json::json;

use super::client::Client;
use super::document::Document;
use super::verdict::Standing;

pub fn diagnostics(document: &Document, client: Client) -> Vec<Diagnostic> {
    problems(document, client).map(|(_, shown)| shown).chain(verdicts(document)).collect()
}

fn diagnostic(range: Range, severity: DiagnosticSeverity, lines: &[String]) -> Diagnostic {
    let (severity, source) = (Some(severity), Some("overhear".to_owned()));
    let message = lines.join("\n").trim_end().to_owned().into();
    Diagnostic { range, severity, source, message, ..Default::default() }
}

/// Each error and warning, and how it is shown.
fn problems(
    document: &Document,
    client: Client,
) -> impl Iterator<Item = (&wire::Diagnostic, Diagnostic)> {
    let range = |from, to| document.analysis.file.range(wire::Range { from, to });
    let errors = document.analysis.errors.iter().map(|it| (it, DiagnosticSeverity::Error));
    let warnings = document.analysis.warnings.iter().map(|it| (it, DiagnosticSeverity::Warning));
    errors.chain(warnings).map(move |(found, severity)| {
        let (mut lines, mut related) = (vec![found.message.clone()], Vec::new());
        for wire::Related { message, from, to, line, column } in found.related.iter().cloned() {
            let location = Location { uri: document.uri.clone(), range: range(from, to) };
            match client.shows_related_places {
                true => related.push(DiagnosticRelatedInformation { location, message }),
                false => lines.push(format!("{line}:{column}: {message}")),
            }
        }
        lines.extend_from_slice(&found.hints);
        let shown = diagnostic(range(found.from, found.to), severity, &lines);
        let related_information = (!related.is_empty()).then_some(related);
        (found, Diagnostic { related_information, ..shown })
    })
}

pub fn verdicts(document: &Document) -> impl Iterator<Item = Diagnostic> {
    let analysis = &document.analysis;
    analysis.programs.iter().flat_map(move |program| {
        program.checked.outline.iter().filter_map(move |heading| {
            let Standing::Settled(verdict) = program.standings.get(&heading.range.from)? else {
                return None;
            };
            let lines = [format!("{}: {}", heading.name, verdict.answer), verdict.summary.clone()];
            let range = program.range(&analysis.file, heading.name_range);
            // For a client that draws verdicts in its own way.
            let data = Some(json!({ "verdict": verdict.answer, "version": document.version }));
            Some(Diagnostic { data, ..diagnostic(range, verdict.severity, &lines) })
        })
    })
}

/// Of the problems that the range touches, and those that the editor names.
pub fn fixes(
    document: &Document,
    client: Client,
    CodeActionParams { range, context, .. }: CodeActionParams,
) -> Option<Vec<CodeActionResponse>> {
    let is_wanted = |kind: &_| matches!(kind, CodeActionKind::QuickFix | CodeActionKind::Empty);
    let mut actions = Vec::new();
    if context.only.is_some_and(|kinds| !kinds.iter().any(is_wanted)) {
        return Some(actions);
    }
    for (found, shown) in problems(document, client) {
        let is_touched = shown.range.start <= range.end && range.start <= shown.range.end;
        if !is_touched && context.diagnostics.iter().all(|named| named.range != shown.range) {
            continue;
        }
        let is_evident =
            found.fixes.len() == 1 && shown.severity == Some(DiagnosticSeverity::Error);
        actions.extend(found.fixes.iter().map(|fix| {
            CodeActionResponse::CodeAction(CodeAction {
                title: fix.title.clone(),
                kind: Some(CodeActionKind::QuickFix),
                diagnostics: Some(vec![shown.clone()]),
                is_preferred: Some(is_evident),
                edit: Some(edit(document, client, fix)),
                ..Default::default()
            })
        }));
    }
    Some(actions)
}

fn edit(document: &Document, client: Client, Fix { from, to, text, .. }: &Fix) -> WorkspaceEdit {
    let range = document.analysis.file.range(wire::Range { from: *from, to: *to });
    let (uri, edit) = (document.uri.clone(), TextEdit { range, new_text: text.clone() });
    if !client.takes_versioned_edits {
        return WorkspaceEdit { changes: Some([(uri, vec![edit])].into()), ..Default::default() };
    }
    let text_document = OptionalVersionedTextDocumentIdentifier {
        version: Some(document.version),
        text_document_identifier: TextDocumentIdentifier { uri },
    };
    let change = TextDocumentEdit { text_document, edits: vec![Edit::TextEdit(edit)] };
    let document_changes = Some(vec![DocumentChange::TextDocumentEdit(change)]);
    WorkspaceEdit { document_changes, ..Default::default() }
}
