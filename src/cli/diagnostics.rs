//! Errors and warnings on standard error, each with its source, related places, hints and fixes.

use std::collections::HashMap;
use std::io::{IsTerminal, Write};
use std::ops::Range;

use codespan_reporting::diagnostic::{Diagnostic as Report, Label, Severity};
use codespan_reporting::files::{self, Files, SimpleFile};
use codespan_reporting::term::termcolor::{BufferedStandardStream, ColorChoice};
use codespan_reporting::term::{Config, DisplayStyle, emit_to_write_style};
use overhear::Error;
use overhear::wire::{CheckOptions, Diagnostic, Fix, Language};

use super::input::Input;
use super::outcome::{Exit, Failure, fail, wrong_call};
use super::places::Places;

/// An error on a longer line, in bytes, is shown without its source.
const LONGEST_LINE: usize = 1000;
const MOST_FIXES: usize = 8;

impl Input {
    /// Reports an error of the API about this program.
    pub fn blame(&self, error: Error) -> Failure {
        match error {
            Error::Invalid(found) => {
                report(self, &found);
                Failure::Reported(Exit::BadProgram)
            }
            Error::Refused(message) => fail(Exit::BadProgram, message),
            Error::Misuse(message) => wrong_call(message),
        }
    }
}

pub fn report(input: &Input, errors: &[Diagnostic]) {
    print(input, errors, Severity::Error);
}

pub fn warn(input: &Input, warnings: &[Diagnostic]) {
    print(input, warnings, Severity::Warning);
}

/// For a command whose own call gives no warnings.
pub fn check_and_warn(input: &Input, language: Language) {
    let options = CheckOptions { language, ..Default::default() };
    warn(input, &overhear::check(&input.text, &options).warnings);
}

fn print(input: &Input, diagnostics: &[Diagnostic], severity: Severity) {
    if diagnostics.is_empty() {
        return;
    }
    let places = Places::new(&input.text);
    let mut reported = ReportedFile {
        file: SimpleFile::new(&input.name, printable(&input.text)),
        columns: [].into(),
    };
    let colours =
        if std::io::stderr().is_terminal() { ColorChoice::Auto } else { ColorChoice::Never };
    let mut stream = BufferedStandardStream::stderr(colours);
    for diagnostic in diagnostics {
        let (report, display_style) = reported.describe(diagnostic, severity, &places);
        let config = Config { display_style, ..Config::default() };
        if emit_to_write_style(&mut stream, &config, &reported, &report).is_err() {
            break;
        }
    }
    let _ = stream.flush();
}

/// The file, with the checker's own columns: those of the text once it is cleaned.
struct ReportedFile<'a> {
    file: SimpleFile<&'a str, String>,
    columns: HashMap<usize, usize>,
}

impl ReportedFile<'_> {
    fn describe(
        &mut self,
        error: &Diagnostic,
        severity: Severity,
        places: &Places,
    ) -> (Report<()>, DisplayStyle) {
        let bytes = |from, to| places.at_utf16(from).byte..places.at_utf16(to).byte;
        let mut labels = vec![Label::primary((), bytes(error.from, error.to))];
        self.columns.insert(labels[0].range.start, error.column as usize);
        labels.extend(error.related.iter().map(|related| {
            Label::secondary((), bytes(related.from, related.to)).with_message(&related.message)
        }));
        let mut notes = Vec::new();
        let shown = labels.iter().all(|label| self.is_short(&label.range));
        if !shown {
            notes.extend(error.related.iter().map(|related| {
                format!(
                    "{}:{}:{}: {}",
                    self.file.name(),
                    related.line,
                    related.column,
                    related.message
                )
            }));
        }
        notes.extend(error.hints.iter().map(|hint| format!("hint: {hint}")));
        notes.extend(error.fixes.iter().take(MOST_FIXES).map(fix));
        let more = error.fixes.len().saturating_sub(MOST_FIXES);
        notes.extend((more > 0).then(|| format!("and {more} more")));
        let report = Report::new(severity).with_message(&error.message).with_labels(labels);
        (report.with_notes(notes), if shown { DisplayStyle::Rich } else { DisplayStyle::Medium })
    }

    fn is_short(&self, range: &Range<usize>) -> bool {
        [range.start, range.end].into_iter().all(|byte| {
            let line = self.file.line_index((), byte).and_then(|at| self.file.line_range((), at));
            line.is_ok_and(|line| line.len() <= LONGEST_LINE)
        })
    }
}

fn fix(Fix { title, text, .. }: &Fix) -> String {
    match text.trim() {
        text if title.contains(text) || text.contains('\n') || text.len() > LONGEST_LINE => {
            format!("fix: {title}")
        }
        text => format!("fix: {title}: `{text}`"),
    }
}

/// The text, byte for byte as long, without what would steer a terminal.
pub fn printable(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '\u{2028}' | '\u{2029}' => plain.push_str("  \n"),
            '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}' => plain.push('\u{FFFD}'),
            '\n' | '\t' => plain.push(c),
            _ if c.is_control() => plain.push(if c.is_ascii() { '?' } else { '¿' }),
            _ => plain.push(c),
        }
    }
    plain
}

impl<'a> Files<'a> for ReportedFile<'a> {
    type FileId = ();
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, (): ()) -> Result<&'a str, files::Error> {
        Ok(self.file.name())
    }

    fn source(&'a self, (): ()) -> Result<&'a str, files::Error> {
        Ok(self.file.source())
    }

    fn line_index(&'a self, (): (), byte: usize) -> Result<usize, files::Error> {
        self.file.line_index((), byte)
    }

    fn line_range(&'a self, (): (), line: usize) -> Result<Range<usize>, files::Error> {
        self.file.line_range((), line)
    }

    fn column_number(&'a self, (): (), line: usize, byte: usize) -> Result<usize, files::Error> {
        self.columns
            .get(&byte)
            .map_or_else(|| self.file.column_number((), line, byte), |&at| Ok(at))
    }
}
