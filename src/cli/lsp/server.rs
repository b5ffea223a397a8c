//! The protocol's life cycle, and who answers which method.

use std::io::Result;
use std::sync::mpsc::Sender;

use gen_lsp_types::{
    CodeActionRequest, CompletionRequest, DefinitionRequest, DidOpenTextDocumentParams,
    DocumentSymbolRequest, HoverRequest, LspNotificationMethod, LspRequestMethod, Uri,
    VersionedTextDocumentIdentifier,
};
use lsp_server::{ErrorCode, Notification, Request, RequestId, Response};
use serde::Deserialize;
use serde_json::{Value, from_value, json};

use super::client::Client;
use super::document::Document;
use super::event::Event;
use super::panics::unless_it_panics;
use super::positions::Change;
use super::task::Results;
use super::transport::{Malformed, Outbox};
use super::workspace::{Workspace, complain, withdraw};
use super::{completion, findings, hover, navigation};

type Reply = std::result::Result<Value, (ErrorCode, String)>;

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    Uninitialized,
    Serving,
    ShutDown,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Edit {
    text_document: VersionedTextDocumentIdentifier,
    content_changes: Vec<Change>,
}

pub struct Server<'a> {
    out: Outbox<'a>,
    stage: Stage,
    client: Client,
    workspace: Workspace,
}

impl<'a> Server<'a> {
    pub fn new(out: Outbox<'a>, events: Sender<Event>) -> Self {
        let (client, workspace) = (Client::default(), Workspace::new(events));
        Server { out, stage: Stage::Uninitialized, client, workspace }
    }

    pub fn is_shut_down(&self) -> bool {
        self.stage == Stage::ShutDown
    }

    pub fn catch_up(&mut self) -> Result<bool> {
        self.workspace.catch_up(self.client, &mut self.out)
    }

    pub fn take(&mut self, results: Results) {
        self.workspace.take(results);
    }

    pub fn refuse(&mut self, malformed: Malformed) -> Result<()> {
        self.out.refuse(malformed)
    }

    pub fn drop_request(&mut self, id: RequestId) -> Result<()> {
        self.reply(id, Err((ErrorCode::RequestCanceled, "the request was cancelled".to_owned())))
    }

    pub fn answer(&mut self, Request { id, method, params }: Request) -> Result<()> {
        use LspRequestMethod as Method;
        self.workspace.check_edited(self.client, &mut self.out)?;
        let refusal = |code, reason: &str| Err((code, format!("{method}: {reason}")));
        let reply = match (self.stage, Method::from(&*method)) {
            (Stage::Uninitialized, Method::Initialize) => {
                (self.stage, self.client) = (Stage::Serving, Client::new(&params["capabilities"]));
                Ok(json!(self.client.offer()))
            }
            (Stage::Uninitialized, _) => {
                refusal(ErrorCode::ServerNotInitialized, "`initialize` must come first")
            }
            (Stage::ShutDown, _) => refusal(ErrorCode::InvalidRequest, "the server has shut down"),
            (_, Method::Initialize) => refusal(ErrorCode::InvalidRequest, "it has come before"),
            (_, Method::Shutdown) => {
                self.stage = Stage::ShutDown;
                self.workspace.close_all();
                Ok(Value::Null)
            }
            (_, Method::TextDocumentHover) => self.ask::<HoverRequest>(params, hover::hover),
            (_, Method::TextDocumentCompletion) => {
                self.ask::<CompletionRequest>(params, completion::complete)
            }
            (_, Method::TextDocumentDefinition) => {
                self.ask::<DefinitionRequest>(params, navigation::definition)
            }
            (_, Method::TextDocumentDocumentSymbol) => {
                self.ask::<DocumentSymbolRequest>(params, navigation::outline)
            }
            (_, Method::TextDocumentCodeAction) => {
                self.ask::<CodeActionRequest>(params, findings::fixes)
            }
            _ => refusal(ErrorCode::MethodNotFound, "there is no such method"),
        };
        self.reply(id, reply)
    }

    /// About a document that is not open there is nothing to say.
    fn ask<R: gen_lsp_types::Request>(
        &self,
        params: Value,
        answer: fn(&Document, Client, R::Params) -> R::Result,
    ) -> Reply {
        let document = uri_in(&params).and_then(|uri| self.workspace.get(&uri));
        let params = from_value(params).map_err(|it| (ErrorCode::InvalidParams, it.to_string()))?;
        unless_it_panics(|| json!(document.map(|document| answer(document, self.client, params))))
            .map_err(|failure| (ErrorCode::InternalError, failure.to_owned()))
    }

    fn reply(&mut self, id: RequestId, reply: Reply) -> Result<()> {
        self.out.send(match reply {
            Ok(result) => Response { id, response_result: Ok(result) },
            Err((code, message)) => Response::new_err(id, code as i32, message),
        })
    }

    pub fn hear(&mut self, Notification { method, params }: Notification) -> Result<()> {
        use LspNotificationMethod as Method;
        let Some(uri) = uri_in(&params).filter(|_| self.stage == Stage::Serving) else {
            return Ok(());
        };
        let document = match Method::from(&*method) {
            Method::TextDocumentDidOpen => from_value(params)
                .map(|opened: DidOpenTextDocumentParams| Some(Document::new(opened.text_document))),
            Method::TextDocumentDidChange => from_value(params).map(|edit: Edit| {
                let mut document = self.workspace.remove(&uri)?;
                document.edit(
                    edit.text_document.version,
                    edit.content_changes,
                    self.client.encoding,
                );
                Some(document)
            }),
            Method::TextDocumentDidClose => return self.close(uri),
            _ => return Ok(()),
        };
        match document {
            Ok(document) => document.into_iter().for_each(|it| self.workspace.insert(it)),
            // Its text is no longer known, and anything said about it could be wrong.
            Err(error) => {
                let advice = format!("Overhear lost track of {uri}: please open it again.");
                complain(format!("{advice} ({method}: {error})"), &mut self.out)?;
                self.close(uri)?;
            }
        }
        Ok(())
    }

    fn close(&mut self, uri: Uri) -> Result<()> {
        self.workspace.remove(&uri);
        withdraw(uri, &mut self.out)
    }
}

fn uri_in(params: &Value) -> Option<Uri> {
    Some(params["textDocument"]["uri"].as_str()?.into())
}
