//! The life cycle, and messages that are wrong.

use serde_json::{Value, json};

use super::{Editor, NAT, each};

fn code(response: Value) -> i64 {
    response["error"]["code"].as_i64().unwrap_or_else(|| panic!("{response}"))
}

#[test]
fn a_session_starts_once_and_ends_with_shutdown_and_exit() {
    let mut editor = Editor::uninitialized("lsp --stdio --clientProcessId=1");
    assert_eq!(code(editor.request("textDocument/hover", json!({}))), -32002);
    editor.open("untitled:early", "sill", "proc");
    let offer = editor.ask("initialize", json!({ "capabilities": { "textDocument": [] } }));
    assert_eq!(offer["capabilities"]["positionEncoding"], "utf-16");
    assert_eq!(offer["serverInfo"]["version"], env!("CARGO_PKG_VERSION"));
    assert_eq!(code(editor.request("initialize", json!({ "capabilities": {} }))), -32600);
    assert_eq!(editor.ask("shutdown", json!(null)), json!(null));
    assert_eq!(code(editor.request("textDocument/hover", json!({}))), -32600);
    assert!(editor.published.is_empty());
    editor.tell("exit", json!(null));
    assert_eq!(editor.status(), Some(0));
}

#[test]
fn an_end_without_shutdown_has_status_1() {
    let mut editor = Editor::with("sill", NAT);
    editor.tell("exit", json!(null));
    assert_eq!(editor.status(), Some(1));
    // The editor dies in the middle of a message, of a length that nobody could hold.
    let mut editor = Editor::with("sill", NAT);
    editor.write(b"Content-Length: 18446744073709551615\r\n\r\n{");
    assert_eq!(editor.status(), Some(1));
}

#[test]
fn each_wrong_message_is_refused_and_the_next_is_served() {
    let mut editor = Editor::with("sill", NAT);
    editor.tell("no/such", json!([1]));
    editor.send(br#"{"jsonrpc":"2.0","id":7,"result":null}"#);
    assert_eq!(code(editor.request("textDocument/rename", json!({}))), -32601);
    assert_eq!(code(editor.request("textDocument/hover", json!({ "position": -1 }))), -32602);
    let deep = "[".repeat(100_000);
    for (body, id, wanted) in [
        (&b"{\"id\": 1, \"meth"[..], json!(null), -32700),
        (b"\xFF\xFE", json!(null), -32700),
        (b"", json!(null), -32700),
        (deep.as_bytes(), json!(null), -32700),
        (b"[]", json!(null), -32600),
        (br#"{"id": "a", "method": 3}"#, json!("a"), -32600),
        (br#"{"id": 5000000000, "method": "shutdown"}"#, json!(5_000_000_000_u64), -32600),
    ] {
        editor.send(body);
        let response = editor.response();
        assert_eq!((response["id"].clone(), code(response)), (id, wanted));
    }
    for frame in ["Content-Length: many\r\n\r\n{}", "Content-Length: 2\r\n\r\n{\"a\": 1}"] {
        editor.write(frame.as_bytes());
        assert_eq!(code(editor.response()), -32700);
        assert_eq!(each(&editor.outline(), "name"), ["nat"]);
    }
}

#[test]
fn nothing_is_said_of_a_text_that_is_not_known() {
    let mut editor = Editor::with("sill", "proc p |- o: 1 = close x");
    assert_ne!(editor.diagnostics(), json!([]));
    editor.change(json!([{ "range": { "start": -1 }, "text": NAT }]));
    let complaint = editor.next(|message| message["method"] == "window/showMessage");
    assert!(complaint["params"]["message"].as_str().unwrap().contains("open it again"));
    editor.change(json!([{ "text": NAT }]));
    assert_eq!(editor.outline(), json!(null));
    assert_eq!(editor.published.last().unwrap()["diagnostics"], json!([]));
}

#[test]
fn closing_a_document_takes_its_errors_away() {
    let mut editor = Editor::with("mrs", "rule");
    assert_ne!(editor.diagnostics(), json!([]));
    editor.tell("textDocument/didClose", json!({ "textDocument": { "uri": editor.uri } }));
    assert_eq!(editor.outline(), json!(null));
    assert_eq!(editor.published.last().unwrap()["diagnostics"], json!([]));
}

#[test]
fn the_language_is_the_editors_word_or_else_the_extension() {
    let mut editor = Editor::able_to(json!({}));
    for (uri, language, text) in [
        ("file:///a%20b/%F0%9F%98%80.MRS", "plaintext", "init a"),
        ("file:///c%3A/100%/x%2Emrs?at=1.sill#y", "", "init a"),
        ("file:///notes.qmd", "", "Prose.\n```mrs\ninit a\n```\n"),
        ("file:///misnamed.sill", "mrs", "init a"),
        ("untitled:Untitled 1", "text", NAT),
    ] {
        editor.open(uri, language, text);
        assert_eq!(editor.diagnostics(), json!([]), "{uri}");
        assert_eq!(editor.outline()[0]["location"]["uri"], uri);
    }
}

#[test]
fn a_huge_file_is_served_and_one_past_the_limit_is_refused() {
    let line: String = (0..20_000).map(|n| format!("proc p{n} |- o: 1 = close o ")).collect();
    let mut editor = Editor::with("sill", &format!("// 😀\n{line}"));
    editor.replace("p19999 |- o: 1 = close o", "p19999 |- o: 1 = nobody");
    assert_eq!(each(&editor.diagnostics(), "range"), [&editor.range("‸nobody‸")]);
    assert_eq!(editor.outline().as_array().unwrap().len(), 20_000);
    // The second request is cancelled while the first keeps the server busy.
    let params = json!({ "textDocument": { "uri": editor.uri }, "position": editor.range("‸nobody")["start"] });
    let hover = |id| json!({ "id": id, "method": "textDocument/hover", "params": params });
    [2, 3].into_iter().for_each(|id| editor.send(hover(id).to_string().as_bytes()));
    editor.tell("$/cancelRequest", json!({ "id": 3 }));
    assert!(editor.response()["result"].is_object());
    assert_eq!(code(editor.response()), -32800);
    editor.change(json!([{ "text": " ".repeat(overhear::MAX_SOURCE_BYTES + 1) }]));
    let message = "the program is longer than the limit of 32 MiB";
    assert_eq!(each(&editor.diagnostics(), "message"), [message]);
}
