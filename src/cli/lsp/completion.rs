//! What could be typed at the cursor: all that the checker offers, and then keywords.

use gen_lsp_types::{
    CompletionItem, CompletionItemKind, CompletionItemTextEdit, CompletionList, CompletionParams,
    CompletionResponse, InsertTextFormat, TextEdit,
};
use overhear::wire::{self, CompletionKind, Language};

use super::client::Client;
use super::document::Document;

pub fn complete(
    document: &Document,
    client: Client,
    params: CompletionParams,
) -> Option<CompletionResponse> {
    let (program, at) = document.program_at(params.text_document_position_params.position)?;
    let line = program.line_before(at);
    let before = line.trim_end_matches(|c: char| c.is_alphanumeric() || matches!(c, '_' | '\''));
    let word = &line[before.len()..];
    let word_start = at - word.encode_utf16().count() as u32;
    let mut cursor = program.cursor(at);
    // After half a label the checker may no longer know the channel's type, but before it, it does.
    if cursor.completions.is_empty() && before.ends_with('.') && !word.is_empty() {
        cursor = program.cursor(word_start);
    }
    // Where the checker has nothing to offer, it need not have found the word's start.
    let from = if cursor.completions.is_empty() { word_start } else { cursor.complete_from };
    let replaced = wire::Range { from, to: at };
    let (typed, range) =
        (program.slice(replaced), program.range(&document.analysis.file, replaced));

    let offered = cursor.completions.into_iter().map(|it| (it.text, kind(it.kind), it.detail));
    let keywords = keywords(program.language, before, word)
        .map(|keyword| (keyword.to_owned(), CompletionItemKind::Keyword, String::new()));
    let items = offered.chain(keywords).enumerate().map(|(index, (label, kind, detail))| {
        let is_snippet = client.takes_snippets && label.contains('?');
        let new_text = if is_snippet { snippet(&label) } else { label.clone() };
        // An editor keeps what starts with the text that is replaced.
        let filter_text = match typed {
            "?" => Some(format!("?{label}")),
            _ => label.strip_prefix('!').filter(|_| !typed.starts_with('!')).map(str::to_owned),
        };
        CompletionItem {
            label,
            kind: Some(kind),
            detail: (!detail.is_empty()).then_some(detail),
            sort_text: Some(format!("{index:04}")),
            filter_text,
            insert_text_format: is_snippet.then_some(InsertTextFormat::Snippet),
            text_edit: Some(CompletionItemTextEdit::TextEdit(TextEdit { range, new_text })),
            ..Default::default()
        }
    });
    // Long lists, and keywords, are cut down to the word so far.
    let list = CompletionList { is_incomplete: true, items: items.collect(), ..Default::default() };
    Some(CompletionResponse::CompletionList(list))
}

fn kind(kind: CompletionKind) -> CompletionItemKind {
    match kind {
        CompletionKind::Label => CompletionItemKind::EnumMember,
        CompletionKind::Channel => CompletionItemKind::Variable,
        CompletionKind::Process | CompletionKind::Predicate => CompletionItemKind::Function,
        CompletionKind::Type => CompletionItemKind::Interface,
        CompletionKind::Action => CompletionItemKind::Event,
    }
}

/// Those that begin with `word`, which follows `before` on its line.
fn keywords(language: Language, before: &str, word: &str) -> impl Iterator<Item = &'static str> {
    let (declaring, inner) = match language {
        Language::Sill => {
            ("proc type law assume context", "send recv case close wait unfold fix rec corec")
        }
        Language::Mrs => ("rule init reach never eventually", "exists forall"),
    };
    let fitting = match before {
        "" => [declaring, ""],
        _ if word.is_empty() || before.ends_with('.') || before.contains("//") => ["", ""],
        _ if before.trim().is_empty() => [inner, declaring],
        _ => [inner, ""],
    };
    fitting.into_iter().flat_map(str::split_whitespace).filter(move |it| it.starts_with(word))
}

/// Each gap becomes a place that Tab goes to. No offer holds a `$` or a backslash.
fn snippet(text: &str) -> String {
    let mut parts = text.split('?');
    let first = parts.next().unwrap_or_default().to_owned();
    parts.zip(1..).fold(first, |snippet, (part, stop)| format!("{snippet}${{{stop}:?}}{part}"))
}
