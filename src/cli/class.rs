//! Many programs against one set of goals, as a table. Nothing in one row can spoil another.

use std::io::{Result, Write};
use std::panic::catch_unwind;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use overhear::MAX_SOURCE_BYTES;
use overhear::wire::{LawVerdict, MarkOptions, MarkedGoal, Marking};
use serde::Serialize;

use super::arguments::Prove;
use super::diagnostics::printable;
use super::input::Input;
use super::outcome::{Outcome, unless_unread};
use super::progress::Meter;
use super::{prove, report};

/// One search may take some 600 MB.
const MOST_THREADS: usize = 4;
const STACK_BYTES: usize = 8 << 20;

#[derive(Serialize)]
struct Table {
    goals: Vec<String>,
    programs: Vec<Row>,
}

#[derive(Serialize)]
struct Row {
    file: String,
    /// Why it could not be marked. It then has no `laws`.
    error: Option<String>,
    laws: Vec<MarkedGoal>,
}

pub fn command(
    arguments: &Prove,
    goals: &Input,
    options: MarkOptions,
    out: &mut dyn Write,
) -> Outcome {
    // With no program and no search, this finds the goals' names and their own errors.
    let mut idle = options;
    idle.budget = Some(0);
    let asked = overhear::mark("", &goals.text, idle, &mut |_, _| false);
    let names = asked.map_err(|error| goals.blame(error))?.laws.into_iter().map(|law| law.name);
    let table =
        Table { goals: names.collect(), programs: rows(&arguments.files, &goals.text, options) };
    unless_unread(match (arguments.json, arguments.csv) {
        (true, _) => report::json(out, &table),
        (_, true) => table.csv(out),
        _ => table.text(out),
    })?;
    let unmarked = table.programs.iter().filter(|row| row.error.is_some());
    let marked = table.programs.iter().flat_map(|row| &row.laws).map(|law| law.verdict);
    Ok(prove::exit(marked.chain(unmarked.map(|_| LawVerdict::Unknown))))
}

fn rows(files: &[PathBuf], goals: &str, options: MarkOptions) -> Vec<Row> {
    let rows: Vec<OnceLock<Row>> = files.iter().map(|_| OnceLock::new()).collect();
    let (next, meter) = (AtomicUsize::new(0), std::sync::Mutex::new(Meter::of("programs")));
    let work = || {
        while let at = next.fetch_add(1, Ordering::Relaxed)
            && let Some(file) = files.get(at)
        {
            let progress =
                &|| meter.lock().is_ok_and(|mut it| it.show(at as u64, files.len() as u64));
            let marked =
                catch_unwind(|| laws(file, goals, options, progress)).unwrap_or_else(|_| {
                    Err("Overhear failed on this program, which is a bug".to_owned())
                });
            let (error, file) = (marked.as_ref().err().cloned(), file.display().to_string());
            rows[at].get_or_init(|| Row { file, error, laws: marked.unwrap_or_default() });
        }
    };
    let threads = std::thread::available_parallelism().map_or(1, usize::from).min(MOST_THREADS);
    std::thread::scope(|scope| {
        for _ in 1..threads {
            // Without the thread, the others do its share.
            let _ = std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work);
        }
        work();
    });
    rows.into_iter().filter_map(OnceLock::into_inner).collect()
}

fn laws(
    file: &Path,
    goals: &str,
    options: MarkOptions,
    progress: &impl Fn() -> bool,
) -> std::result::Result<Vec<MarkedGoal>, String> {
    let program = Input::load(file, MAX_SOURCE_BYTES).map_err(|(_, message)| message)?;
    let mut go_on = |_, _| {
        progress();
        true
    };
    let marking = overhear::mark(&program.text, goals, options, &mut go_on);
    let marking = for_students(marking.map_err(|error| error.to_string())?);
    let error = marking.diagnostics.first();
    let error = error.map(|error| format!("line {}: {}", error.line, error.message));
    error.or(marking.misfit).map_or(Ok(marking.laws), Err)
}

impl Table {
    /// The heading, and then the cells of each program.
    fn cells(&self) -> impl Iterator<Item = Vec<String>> {
        let line = |first: &str, middle: Vec<&str>, last: [&str; 2]| {
            [&[first], &middle[..], &last].concat().into_iter().map(visible).collect()
        };
        let names = self.goals.iter().map(String::as_str).collect();
        let rows = self.programs.iter().map(move |Row { file, error, laws }| {
            let verdict =
                |at| laws.get(at).map_or("error", |law: &MarkedGoal| prove::word(law.verdict));
            let score = laws.iter().filter(|law| law.verdict == LawVerdict::Proved).count();
            let verdicts = (0..self.goals.len()).map(verdict).collect();
            line(file, verdicts, [&score.to_string(), error.as_deref().unwrap_or_default()])
        });
        [line("program", names, ["score", "note"])].into_iter().chain(rows)
    }

    fn text(&self, out: &mut dyn Write) -> Result<()> {
        let lines: Vec<_> = self.cells().collect();
        let width = |at: usize| lines.iter().map(|line| line[at].chars().count()).max();
        let widths: Vec<usize> = (0..lines[0].len()).filter_map(width).collect();
        lines.iter().try_for_each(|line| {
            let padded = line.iter().zip(&widths).map(|(cell, &width)| format!("{cell:width$}  "));
            writeln!(out, "{}", padded.collect::<String>().trim_end())
        })
    }

    fn csv(&self, out: &mut dyn Write) -> Result<()> {
        let mut writer = csv::Writer::from_writer(Vec::new());
        for line in self.cells() {
            writer.write_record(line.iter().map(|cell| inert(cell)))?;
        }
        out.write_all(&writer.into_inner().map_err(|error| error.into_error())?)
    }
}

/// On one line, of bounded length, and with nothing that a terminal would obey.
fn visible(text: &str) -> String {
    const LONGEST_CELL: usize = 500;
    let mut cell: String = text.chars().take(LONGEST_CELL).collect();
    cell.extend((cell.len() < text.len()).then_some('…'));
    printable(&cell.replace(['\n', '\r', '\t'], " "))
}

/// A spreadsheet takes a cell that starts with one of these signs for a formula, unless an
/// apostrophe comes first. Some also start a cell after each semicolon.
fn inert(cell: &str) -> String {
    const SIGNS: [char; 8] = ['=', '+', '-', '@', '＝', '＋', '－', '＠'];
    let guarded = cell.split(';').map(|part| {
        let is_formula = part.trim_start_matches([' ', '"']).starts_with(SIGNS);
        format!("{}{part}", if is_formula { "'" } else { "" })
    });
    guarded.collect::<Vec<_>>().join(";")
}

/// What is printed may be handed back, so it loses the one part that can quote the goals.
pub fn for_students(mut marking: Marking) -> Marking {
    marking.laws.iter_mut().for_each(|law| law.watch = None);
    marking
}
