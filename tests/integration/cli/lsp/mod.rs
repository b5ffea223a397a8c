//! `overhear lsp`, spoken to as an editor would. `tests/editors` has the real clients.

mod help;
mod markdown;
mod positions;
mod protocol;
mod verdicts;

use std::io::{BufRead, BufReader, Read, Write};
use std::process::Child;
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use serde_json::{Value, json};

/// Only so that a server that hangs fails the test.
const PATIENCE: Duration = Duration::from_secs(300);
const NAT: &str = "type nat = +{z: 1, s: nat}\n";

/// It has one document open at a time.
struct Editor {
    server: Child,
    messages: Receiver<Value>,
    uri: String,
    text: String,
    version: i32,
    /// Each `publishDiagnostics` that has been read.
    published: Vec<Value>,
}

impl Editor {
    fn uninitialized(line: &str) -> Editor {
        let (mut server, (sender, messages)) = (super::spawn(line), channel());
        let mut output = BufReader::new(server.stdout.take().unwrap());
        std::thread::spawn(move || {
            let mut header = String::new();
            while output.read_line(&mut header).unwrap() > 0 {
                let length = header.strip_prefix("Content-Length: ").unwrap().trim_end();
                let mut body = vec![0; 2 + length.parse::<usize>().unwrap()];
                output.read_exact(&mut body).unwrap();
                let _ = sender.send(serde_json::from_slice(&body).unwrap());
                header.clear();
            }
        });
        let (uri, text) = Default::default();
        Editor { server, messages, uri, text, version: 0, published: Vec::new() }
    }

    fn able_to(capabilities: Value) -> Editor {
        let mut editor = Editor::uninitialized("lsp");
        editor.ask("initialize", json!({ "capabilities": capabilities }));
        editor.tell("initialized", json!({}));
        editor
    }

    /// Of an editor that can do only what every one must.
    fn with(language: &str, text: &str) -> Editor {
        let mut editor = Editor::able_to(json!({}));
        editor.open("untitled:Untitled-1", language, text);
        editor
    }

    fn write(&mut self, bytes: &[u8]) {
        self.server.stdin.as_mut().unwrap().write_all(bytes).unwrap();
    }

    fn send(&mut self, body: &[u8]) {
        self.write(&[format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), body].concat());
    }

    fn tell(&mut self, method: &str, params: Value) {
        let message = json!({ "jsonrpc": "2.0", "method": method, "params": params });
        self.send(message.to_string().as_bytes());
    }

    fn next(&mut self, is_awaited: impl Fn(&Value) -> bool) -> Value {
        loop {
            let message = self.messages.recv_timeout(PATIENCE).unwrap();
            if message["method"] == "textDocument/publishDiagnostics" {
                self.published.push(message["params"].clone());
            }
            if is_awaited(&message) {
                return message;
            }
        }
    }

    fn response(&mut self) -> Value {
        self.next(|message| message.get("id").is_some())
    }

    fn request(&mut self, method: &str, params: Value) -> Value {
        let message = json!({ "jsonrpc": "2.0", "id": 1, "method": method, "params": params });
        self.send(message.to_string().as_bytes());
        self.response()
    }

    fn ask(&mut self, method: &str, params: Value) -> Value {
        let response = self.request(method, params);
        response.get("result").unwrap_or_else(|| panic!("{response}")).clone()
    }

    fn open(&mut self, uri: &str, language: &str, text: &str) {
        (self.uri, self.text, self.version) = (uri.to_owned(), text.to_owned(), 1);
        let document = json!({ "uri": uri, "languageId": language, "version": 1, "text": text });
        self.tell("textDocument/didOpen", json!({ "textDocument": document }));
    }

    fn change(&mut self, changes: Value) {
        self.version += 1;
        let document = json!({ "uri": self.uri, "version": self.version });
        let params = json!({ "textDocument": document, "contentChanges": changes });
        self.tell("textDocument/didChange", params);
    }

    fn replace(&mut self, old: &str, new: &str) {
        self.change(json!([{ "range": self.range(&format!("‸{old}‸")), "text": new }]));
        self.text = self.text.replacen(old, new, 1);
    }

    /// In UTF-16, between the two `‸` of a piece of the text, or at its only one.
    fn range(&self, marked: &str) -> Value {
        let start = self.text.find(&marked.replace('‸', "")).expect(marked);
        let position = |marked_before: &str| {
            let before = &self.text[..start + marked_before.replace('‸', "").len()];
            let character = before.rsplit('\n').next().unwrap().encode_utf16().count();
            json!({ "line": before.matches('\n').count(), "character": character })
        };
        let (first, last) = (marked.split_once('‸').unwrap(), marked.rsplit_once('‸').unwrap());
        json!({ "start": position(first.0), "end": position(last.0) })
    }

    fn ask_at(&mut self, method: &str, marked: &str) -> Value {
        let range = self.range(marked);
        let params = match method {
            "codeAction" => json!({ "range": range, "context": { "diagnostics": [] } }),
            _ => json!({ "position": range["start"] }),
        };
        self.ask_about(method, params)
    }

    fn ask_about(&mut self, method: &str, mut params: Value) -> Value {
        params["textDocument"] = json!({ "uri": self.uri });
        self.ask(&format!("textDocument/{method}"), params)
    }

    fn hover(&mut self, marked: &str) -> String {
        self.ask_at("hover", marked)["contents"]["value"].as_str().unwrap_or("").to_owned()
    }

    fn outline(&mut self) -> Value {
        self.ask_about("documentSymbol", json!({}))
    }

    /// Those of the present text: the server sends them before it answers anything.
    fn diagnostics(&mut self) -> Value {
        self.request("nothing", json!(null));
        let last = self.published.last().unwrap();
        assert_eq!((&last["uri"], &last["version"]), (&json!(self.uri), &json!(self.version)));
        last["diagnostics"].clone()
    }

    /// The first line of each, once there are so many.
    fn verdicts(&mut self, count: usize) -> Vec<String> {
        self.diagnostics();
        while verdicts(self.published.last().unwrap()).len() < count {
            self.next(|message| message["method"] == "textDocument/publishDiagnostics");
        }
        verdicts(self.published.last().unwrap())
    }

    /// What the server publishes about the present text for the second time.
    fn diagnostics_after_search(&mut self) -> Value {
        while self.published.iter().filter(|it| it["version"] == self.version).count() < 2 {
            self.next(|message| message["method"] == "textDocument/publishDiagnostics");
        }
        self.diagnostics()
    }

    fn status(&mut self) -> Option<i32> {
        self.server.wait().unwrap().code()
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        let _ = self.server.kill().and_then(|()| self.server.wait());
    }
}

fn verdicts(published: &Value) -> Vec<String> {
    let found = published["diagnostics"].as_array().unwrap().iter();
    let first_line = |it: &Value| Some(it["message"].as_str()?.lines().next()?.to_owned());
    found.filter(|it| it.get("data").is_some()).filter_map(first_line).collect()
}

/// A field of each item.
fn each<'a>(list: &'a Value, field: &str) -> Vec<&'a Value> {
    list.as_array().unwrap_or_else(|| panic!("{list}")).iter().map(|item| &item[field]).collect()
}
