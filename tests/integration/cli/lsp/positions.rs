//! Places, in each encoding and with each kind of line end.

use serde_json::{Value, json};

use super::{Editor, each};

fn range(line: usize, from: usize, to: usize) -> Value {
    json!({ "start": { "line": line, "character": from }, "end": { "line": line, "character": to } })
}

#[test]
fn errors_and_edits_count_as_was_agreed() {
    let width = |encoding: &str, text: &str| match encoding {
        "utf-8" => text.len(),
        "utf-16" => text.encode_utf16().count(),
        _ => text.chars().count(),
    };
    for encoding in ["utf-8", "utf-16", "utf-32"] {
        let wishes = json!({ "general": { "positionEncodings": ["ebcdic", encoding, "utf-16"] } });
        let mut editor = Editor::able_to(wishes);
        for (language, above, before, below) in [
            ("sill", "// 😀\n", "proc 𝑥e\u{301} ⊢ o: 1 = ", ""),
            ("sill", "// 😀\r\n\r\n", "proc 𝑥 ⊢ o: 1 = ", "\r\n"),
            ("sill", "// 😀\u{2028}// a\r// b\r", "proc 𝑥 ⊢ o: 1 = ", "\r"),
            ("sill", "", "\u{FEFF}proc 𝑥 ⊢ o: 1 = ", ""),
            ("markdown", "\u{FEFF}```sill\r\n", "proc 𝑥 ⊢ o: 1 = ", "\r\n```"),
            ("markdown", "😀\r\n> ```sill\r\n> // 😀\r\n", "> proc 𝑥 ⊢ o: 1 = ", "\r\n> ```"),
        ] {
            editor.open("untitled:1", language, &format!("{above}{before}nobody{below}"));
            let line = above.replace("\r\n", "\n").matches(['\r', '\n']).count();
            let from = width(encoding, before);
            let place = range(line, from, from + "nobody".len());
            assert_eq!(each(&editor.diagnostics(), "range"), [&place], "{encoding} {above:?}");
            editor.change(json!([{ "range": place, "text": "close o" }]));
            assert_eq!(editor.diagnostics(), json!([]), "{encoding} {above:?}");
            let hover = editor.ask_about("hover", json!({ "position": place["start"] }));
            assert_eq!(hover["contents"]["value"], "⊢ close o :: o: 1");
        }
    }
}

#[test]
fn edits_apply_in_order_and_may_reach_past_the_end() {
    let mut editor = Editor::with("mrs", "rule a: p -> q\r\nrule b: q -> p\r\n");
    editor.change(json!([
        { "range": range(1, 5, 6), "text": "c" },
        { "range": range(0, 0, 0), "text": "init p\n" },
        { "range": range(2, 6, 6), "text": "d" },
        { "range": range(1, 900, 901), "text": " rule e: p -> p" },
        { "range": range(900, 0, 0), "text": "rule f: q -> q" },
    ]));
    let outline = editor.outline();
    assert_eq!(each(&outline, "name"), ["init", "a", "e", "cd", "f"]);
    assert_eq!(outline[2]["location"]["range"], range(1, 15, 29));
    assert_eq!(outline[4]["location"]["range"], range(3, 0, 14));
}

#[test]
fn broken_characters_are_errors_at_their_place() {
    let mut editor = Editor::with("mrs", "");
    for broken in [&br"\ud83d"[..], br"\udc00", b"\xE9"] {
        let start = br#"{"method": "textDocument/didOpen", "params": {"textDocument": {
            "uri": "untitled:Untitled-1", "languageId": "mrs", "version": 1,
            "text": "// \\ud83d \ud83d\ude00\ninit a "#;
        editor.send(&[&start[..], broken, br#""}}}"#].concat());
        assert_eq!(each(&editor.diagnostics(), "range"), [&range(1, 7, 8)]);
    }
}

#[test]
fn every_position_gets_an_answer() {
    let notes = "😀\n- ```sill\n  type t = +{é: 1} // 😀\n  proc 𝑝 |- o: t = o.é\u{200B}; ?\n  law l |- o: t = 𝑝 ~ o.\n  ```\n\
        ```mrs\nrule r: !p(X) -> \nreach q: !p(😀\n```\n```sill\n```\n```sill";
    let mut editor = Editor::with("markdown", notes);
    for (line, character) in (0..15).flat_map(|line| (0..32).map(move |at| (line, at))) {
        let params = json!({ "position": { "line": line, "character": character } });
        editor.ask_about("hover", params.clone());
        editor.ask_about("definition", params.clone());
        let offered = editor.ask_about("completion", params);
        for item in offered["items"].as_array().into_iter().flatten() {
            let range = &item["textEdit"]["range"];
            assert_eq!([&range["start"]["line"], &range["end"]["line"]], [line; 2], "{item}");
        }
    }
}
