//! `overhear lsp`: a language server.
//!
//! One thread reads messages, one searches for verdicts, and this one does all else. So a document
//! changes only between two events, and what is said about it is said of its present text.

mod client;
mod completion;
mod document;
mod event;
mod findings;
mod hover;
mod navigation;
mod panics;
mod positions;
mod program;
mod search;
mod server;
mod task;
mod transport;
mod verdict;
mod workspace;

use std::collections::VecDeque;
use std::io::{IsTerminal, Write};
use std::sync::mpsc::channel;
use std::time::Duration;

use clap::Args;
use lsp_server::Message;

use super::outcome::{Exit, Outcome, tell};
use event::Event;
use server::Server;
use transport::Outbox;

/// How soon work that was put off is looked at again.
const TICK: Duration = Duration::from_millis(25);

#[derive(Args)]
pub struct Lsp {
    /// Changes nothing: some editors pass it
    #[arg(long)]
    stdio: bool,
    /// Changes nothing: the server ends when its input does
    #[arg(long = "clientProcessId", value_name = "PID", hide = true)]
    client_process_id: Option<String>,
}

pub fn command(out: &mut dyn Write) -> Outcome {
    if std::io::stdin().is_terminal() {
        tell("note", "this command is for an editor to start; Ctrl-C ends it");
    }
    let (sender, events) = channel();
    let mut server = Server::new(Outbox(out), sender.clone());
    std::thread::spawn(move || {
        let mut input = std::io::stdin().lock();
        while let Some(incoming) = transport::read(&mut input) {
            let _ = sender.send(Event::Read(incoming));
        }
        let _ = sender.send(Event::InputEnded);
    });
    let mut waiting = VecDeque::new();
    loop {
        waiting.extend(events.try_iter());
        match waiting.pop_front() {
            // Checking waits until here, so that a burst of edits is checked once.
            None => waiting.extend(match server.catch_up()? {
                true => events.recv().ok(),
                false => events.recv_timeout(TICK).ok(),
            }),
            Some(Event::InputEnded) => break,
            Some(Event::Read(Ok(Message::Notification(it)))) if it.method == "exit" => break,
            Some(Event::Read(Ok(Message::Notification(it)))) => server.hear(it)?,
            Some(Event::Read(Ok(Message::Request(request)))) => {
                match waiting.iter().any(|event| event.cancels(&request.id)) {
                    true => server.drop_request(request.id)?,
                    false => server.answer(request)?,
                }
            }
            Some(Event::Read(Ok(Message::Response(_)))) => {}
            Some(Event::Read(Err(malformed))) => server.refuse(malformed)?,
            Some(Event::Searched(results)) => server.take(results),
        }
    }
    // The protocol asks for status 1 unless `shutdown` came first.
    Ok(if server.is_shut_down() { Exit::Done } else { Exit::BadProgram })
}
