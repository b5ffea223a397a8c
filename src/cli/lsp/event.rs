//! What the other threads tell the server.

use lsp_server::{Message, RequestId};
use serde_json::json;

use super::task::Results;
use super::transport::Incoming;

pub enum Event {
    Read(Incoming),
    InputEnded,
    Searched(Results),
}

impl Event {
    pub fn cancels(&self, id: &RequestId) -> bool {
        matches!(self, Event::Read(Ok(Message::Notification(it)))
            if it.method == "$/cancelRequest" && it.params["id"] == json!(id))
    }
}
