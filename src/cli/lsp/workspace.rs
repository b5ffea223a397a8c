//! The open documents: when they are checked and searched, and when the editor is told.

use std::io::Result;
use std::sync::mpsc::Sender;
use std::time::{Duration, Instant};

use gen_lsp_types::{
    MessageType, PublishDiagnosticsNotification, PublishDiagnosticsParams, ShowMessageNotification,
    ShowMessageParams, Uri,
};

use super::client::Client;
use super::document::Document;
use super::event::Event;
use super::findings;
use super::search::Search;
use super::task::{Effort, Results, Task};
use super::transport::Outbox;
use super::verdict::Standing;

/// The search starts once typing has paused for so long.
const PAUSE: Duration = Duration::from_millis(150);
/// Verdicts that follow each other quickly are sent together.
const GATHERING: Duration = Duration::from_millis(100);
/// Checking more bytes than these takes long enough for old verdicts to be seen meanwhile.
const LONG_TEXT: usize = 200_000;

pub struct Workspace {
    /// The one that was last opened or edited comes first.
    documents: Vec<Document>,
    search: Option<Search>,
    events: Sender<Event>,
    last_edit: Instant,
    /// The documents with verdicts that have not been sent, and since when.
    unsent: Vec<(Uri, Instant)>,
}

impl Workspace {
    pub fn new(events: Sender<Event>) -> Workspace {
        let (documents, unsent) = (Vec::new(), Vec::new());
        Workspace { documents, search: None, events, last_edit: Instant::now(), unsent }
    }

    pub fn get(&self, uri: &Uri) -> Option<&Document> {
        self.documents.iter().find(|document| document.uri == *uri)
    }

    /// Every change goes through here, so no search outlives the text that it is about.
    pub fn remove(&mut self, uri: &Uri) -> Option<Document> {
        self.search.iter().for_each(Search::cancel);
        self.last_edit = Instant::now();
        self.unsent.retain(|(other, _)| other != uri);
        let index = self.documents.iter().position(|document| document.uri == *uri)?;
        Some(self.documents.remove(index))
    }

    pub fn insert(&mut self, document: Document) {
        self.remove(&document.uri);
        self.documents.insert(0, document);
    }

    pub fn close_all(&mut self) {
        self.search.iter().for_each(Search::cancel);
        self.documents.clear();
        self.unsent.clear();
    }

    pub fn take(&mut self, results: Results) {
        let current = self.search.take().filter(|search| !search.is_cancelled());
        let Some(Search { uri, .. }) = current else { return };
        let document = self.documents.iter_mut().find(|document| document.uri == uri);
        let Some(Document { analysis, .. }) = document else { return };
        let is_news = match results {
            Results::Decided { program, standings } => {
                let is_news = standings.iter().any(|(_, it)| matches!(it, Standing::Settled(_)));
                analysis.programs[program].standings.extend(standings);
                is_news
            }
            Results::Marked(errors) => {
                analysis.errors.extend(errors);
                analysis.awaits_marking = false;
                true
            }
        };
        if is_news && self.unsent.iter().all(|(other, _)| *other != uri) {
            self.unsent.push((uri, Instant::now()));
        }
    }

    pub fn check_edited(&mut self, client: Client, out: &mut Outbox) -> Result<()> {
        for document in self.documents.iter_mut().filter(|document| document.is_edited) {
            let is_long = document.analysis.file.places.text().len() > LONG_TEXT;
            if is_long && findings::verdicts(document).next().is_some() {
                withdraw(document.uri.clone(), out)?;
            }
            if let Err(failure) = document.check(client.encoding) {
                complain(format!("{}: {failure}", document.uri), out)?;
            }
            publish(document, client, out)?;
        }
        Ok(())
    }

    /// Does what is due, and says whether nothing has been put off.
    pub fn catch_up(&mut self, client: Client, out: &mut Outbox) -> Result<bool> {
        self.check_edited(client, out)?;
        let has_paused = self.last_edit.elapsed() >= PAUSE;
        if has_paused && self.search.is_none() {
            let next = |effort| {
                self.documents
                    .iter()
                    .find_map(|it| Some((&it.uri, Task::next(&it.analysis, effort)?)))
            };
            let task = next(Effort::Brief).or_else(|| next(Effort::Full));
            let events = self.events.clone();
            let deliver = move |results| drop(events.send(Event::Searched(results)));
            self.search = task.map(|(uri, task)| Search::start(uri.clone(), task, deliver));
        }
        let is_due = |since: &Instant| self.search.is_none() || since.elapsed() >= GATHERING;
        let due: Vec<_> = self.unsent.extract_if(.., |(_, since)| is_due(since)).collect();
        for document in due.iter().filter_map(|(uri, _)| self.get(uri)) {
            publish(document, client, out)?;
        }
        Ok(has_paused && self.unsent.is_empty())
    }
}

fn publish(document: &Document, client: Client, out: &mut Outbox) -> Result<()> {
    out.notify::<PublishDiagnosticsNotification>(PublishDiagnosticsParams {
        uri: document.uri.clone(),
        version: Some(document.version),
        diagnostics: findings::diagnostics(document, client),
    })
}

pub fn withdraw(uri: Uri, out: &mut Outbox) -> Result<()> {
    let nothing = PublishDiagnosticsParams { uri, version: None, diagnostics: Vec::new() };
    out.notify::<PublishDiagnosticsNotification>(nothing)
}

pub fn complain(message: String, out: &mut Outbox) -> Result<()> {
    out.notify::<ShowMessageNotification>(ShowMessageParams { kind: MessageType::Error, message })
}
