//! Messages in and out. The library's own reader stops at the first bad one, so frames are cut here.

use std::io::{BufRead, Read, Result, Write};

use gen_lsp_types::Notification;
use lsp_server::{ErrorCode, Message};
use serde_json::{Value, json};

/// Enough for the longest program, even if each of its bytes is escaped.
const MAX_MESSAGE_BYTES: u64 = 8 * overhear::MAX_SOURCE_BYTES as u64;
const MAX_HEADER_BYTES: u64 = 1 << 20;

pub type Incoming = std::result::Result<Message, Malformed>;

pub struct Malformed {
    /// Null if none could be read.
    id: Value,
    code: ErrorCode,
    message: String,
}

/// Nothing at the end of the input.
pub fn read(input: &mut impl BufRead) -> Option<Incoming> {
    let unreadable =
        |message| Err(Malformed { id: Value::Null, code: ErrorCode::ParseError, message });
    let Some(length) = content_length(input)? else {
        return Some(unreadable("a message needs a Content-Length header".to_owned()));
    };
    let (mut body, mut frame) = (Vec::new(), input.take(length));
    if length > MAX_MESSAGE_BYTES {
        std::io::copy(&mut frame, &mut std::io::sink()).ok()?;
        let limit = MAX_MESSAGE_BYTES >> 20;
        return Some(unreadable(format!("a message is longer than the limit of {limit} MiB")));
    }
    frame.read_to_end(&mut body).ok().filter(|&read| read as u64 == length)?;
    // An editor passes on whatever its buffer holds, and the checker reports U+FFFD at its place.
    let body = String::from_utf8_lossy(&body);
    let json =
        serde_json::from_str(&body).or_else(|_| serde_json::from_str(&mend_surrogates(&body)));
    Some(json.map_or_else(|error| unreadable(format!("a message is not JSON: {error}")), message))
}

/// Reads up to the blank line. The rest of a message that had the wrong length may come first.
fn content_length(input: &mut impl BufRead) -> Option<Option<u64>> {
    let (mut length, mut has_begun) = (None, false);
    loop {
        let mut line = Vec::new();
        input.take(MAX_HEADER_BYTES).read_until(b'\n', &mut line).ok().filter(|&read| read > 0)?;
        let line = String::from_utf8_lossy(line.trim_ascii()).to_ascii_lowercase();
        if line.is_empty() && has_begun {
            return Some(length);
        }
        has_begun |= !line.is_empty();
        if let Some((_, number)) = line.rsplit_once("content-length:") {
            length = number.trim().parse().ok();
        }
    }
}

fn message(json: Value) -> Incoming {
    let id = json.get("id").cloned();
    match serde_json::from_value(json) {
        // A request with an id that the library cannot hold reads as a notification.
        Ok(Message::Notification(_)) if id.as_ref().is_some_and(|id| !id.is_null()) => None,
        read => read.ok(),
    }
    .ok_or_else(|| Malformed {
        id: id.unwrap_or_default(),
        code: ErrorCode::InvalidRequest,
        message: "a message needs a method, and an id is a string or a 32-bit integer".to_owned(),
    })
}

/// Turns each escaped half of a surrogate pair that stands alone into U+FFFD, which is as wide.
fn mend_surrogates(json: &str) -> String {
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let (mut mended, mut rest) = (String::new(), json);
    while let Some(at) = rest.find('\\') {
        mended += &rest[..at];
        rest = &rest[at..];
        let (length, replacement) = match unit(rest).map(|first| (first, unit(&rest[6..]))) {
            Some((0xD800..0xDC00, Some(0xDC00..0xE000))) => (12, None),
            Some((0xD800..0xE000, _)) => (6, Some("\u{FFFD}")),
            _ => (if rest.starts_with("\\\\") { 2 } else { 1 }, None),
        };
        mended += replacement.unwrap_or(&rest[..length]);
        rest = &rest[length..];
    }
    mended + rest
}

pub struct Outbox<'a>(pub &'a mut dyn Write);

impl Outbox<'_> {
    pub fn send(&mut self, message: impl Into<Message>) -> Result<()> {
        message.into().write(&mut self.0)
    }

    pub fn notify<N: Notification>(&mut self, params: N::Params) -> Result<()> {
        self.send(lsp_server::Notification::new(N::METHOD.as_str().to_owned(), params))
    }

    /// The library's responses cannot have a null id.
    pub fn refuse(&mut self, Malformed { id, code, message }: Malformed) -> Result<()> {
        let error = json!({ "code": code as i32, "message": message });
        let body = json!({ "jsonrpc": "2.0", "id": id, "error": error }).to_string();
        write!(self.0, "Content-Length: {}\r\n\r\n{body}", body.len())?;
        self.0.flush()
    }
}
