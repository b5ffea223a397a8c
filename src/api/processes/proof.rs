//! The proof file: written from what the kernel has accepted, and put before the kernel again.

use std::cell::RefCell;

use serde::{Deserialize, Serialize};

use super::filling::{Bodies, fill};
use super::settled::Settled;
use super::{DEFAULT_SEARCH_BUDGET, compile};
use crate::api::{Error, OnProgress, wire};
use crate::process::demand::Budget;
use crate::process::kernel::proof::{Move, Proof, Statement, Theorem};
use crate::process::kernel::{self, Accepted, Refusal};
use crate::process::program::Program;
use crate::source::{Source, count, grouped, list};

const FORMAT: &str = "overhear proof";
const VERSION: u64 = 1;
const MAX_PROOF_BYTES: usize = 128 << 20;

/// What every version has.
#[derive(Deserialize)]
struct Header {
    format: String,
    version: u64,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    format: String,
    version: u64,
    /// A hash of the program, which serves only to word a refusal.
    program: String,
    parts: Vec<Part>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Part {
    /// The law that its theorems prove or refute.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub settles: Option<Settled>,
    /// Its theorems speak of the program with these for its `assume`s.
    #[serde(default, skip_serializing_if = "Bodies::is_empty")]
    pub bodies: Bodies,
    /// Declarations that the theorems speak of beside the program's, such as a witness.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    appended: String,
    theorems: Vec<Theorem>,
    scripts: Vec<Vec<Move>>,
}

/// A proof of the program with some declarations appended.
impl From<(String, Accepted)> for Part {
    fn from((appended, proof): (String, Accepted)) -> Part {
        let (Proof { theorems, scripts }, appended) =
            (proof.into_proof(), appended.trim().to_owned());
        Part { settles: None, bodies: Bodies::new(), appended, theorems, scripts }
    }
}

pub fn write(source: &Source, parts: impl IntoIterator<Item = impl Into<Part>>) -> String {
    let parts = parts.into_iter().map(Into::into).collect();
    let file = File { format: FORMAT.to_owned(), version: VERSION, program: hash(source), parts };
    serde_json::to_string(&file).expect("a proof is plain data") + "\n"
}

/// FNV-1a, which is the same on every platform.
fn hash(source: &Source) -> String {
    let mix = |hash: u64, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    format!("{:016x}", source.text().trim().bytes().fold(0xcbf2_9ce4_8422_2325, mix))
}

/// Does `work` with a budget that reports to `on_progress`.
pub fn with_budget<T>(
    options: wire::SearchOptions,
    on_progress: OnProgress,
    work: impl FnOnce(&Budget) -> T,
) -> T {
    let (total, on_progress) =
        (options.budget.unwrap_or(DEFAULT_SEARCH_BUDGET), RefCell::new(on_progress));
    work(&Budget::new(total, &|spent| on_progress.borrow_mut()(spent.min(total), total)))
}

pub fn verify(
    source: &Source,
    text: &str,
    options: wire::SearchOptions,
    on_progress: OnProgress,
) -> Result<wire::Verification, Error> {
    let declared = compile(source)?;
    let checked = read(text).and_then(|File { program, parts, .. }| {
        let check = |budget: &Budget| {
            let each =
                |part| check_part((source, &declared), part, budget, program == hash(source));
            parts.into_iter().map(each).collect::<Result<Vec<_>, _>>()
        };
        with_budget(options, on_progress, check)
    });
    Ok(match checked.map(|parts| parts.concat()) {
        Ok(statements) if !statements.is_empty() => {
            let explanation =
                format!("The kernel has checked {}.", count(statements.len(), "theorem"));
            wire::Verification { holds: true, explanation, statements }
        }
        refused => {
            let explanation =
                refused.err().unwrap_or_else(|| "The file proves nothing.".to_owned());
            wire::Verification { holds: false, explanation, statements: Vec::new() }
        }
    })
}

fn read(text: &str) -> Result<File, String> {
    let text = text.trim_start_matches('\u{feff}');
    if text.len() > MAX_PROOF_BYTES {
        return Err(format!(
            "The proof is longer than the limit of {} MiB.",
            MAX_PROOF_BYTES >> 20
        ));
    }
    let damaged = |error: serde_json::Error| match error.is_eof() {
        _ if text.trim().is_empty() => "The file is empty.".to_owned(),
        true => "The proof is cut short.".to_owned(),
        false if text.contains(FORMAT) => format!("The proof is damaged: {error}."),
        false => "This is not a proof that Overhear has written.".to_owned(),
    };
    match serde_json::from_str(text).map_err(damaged)? {
        Header { format, .. } if format != FORMAT => {
            Err("This is not a proof that Overhear has written.".to_owned())
        }
        Header { version: VERSION, .. } => serde_json::from_str(text).map_err(damaged),
        Header { version, .. } => Err(format!(
            "The proof is of version {version}, and this Overhear reads version {VERSION}."
        )),
    }
}

/// Gives each of its theorems in words.
fn check_part(
    (source, declared): (&Source, &Program),
    Part { settles, bodies, appended, theorems, scripts }: Part,
    budget: &Budget,
    is_its_program: bool,
) -> Result<Vec<String>, String> {
    let refused = |reason: &str| match is_its_program {
        true => format!("The proof is damaged: {reason}."),
        false => format!(
            "The proof was written for another program, and does not hold of this one: {reason}."
        ),
    };
    // Any other text could go on with the program's last declaration, and so change it.
    if !appended.is_empty()
        && !["context ", "proc ", "type "].iter().any(|word| appended.starts_with(word))
    {
        return Err(refused("what it appends is no declaration"));
    }
    let unfit = || refused("its bodies are not each one process for an `assume`");
    let filled = (!bodies.is_empty())
        .then(|| fill(source, declared, &bodies).ok_or_else(unfit))
        .transpose()?;
    let source = filled.as_ref().map_or(source, |filled| &filled.source);
    let whole = Source::new(&format!("{}\n{appended}", source.text())).ok();
    budget.spend(source.text().len() + appended.len());
    let mut program = whole
        .and_then(|whole| compile(&whole).ok())
        .ok_or_else(|| refused("the declarations that it appends have errors"))?;
    for name in theorems.iter().flat_map(|theorem| processes(&theorem.statement)) {
        budget.spend(program.definitions.len());
        program.open(&name).map_err(|missing| refused(&Error::from(missing).to_string()))?;
    }
    let proviso = filled.as_ref().map_or(String::new(), |_| {
        format!(", with the proof's bodies for {}", list(bodies.keys().map(String::as_str), "and"))
    });
    let is_appended = |word: &str| {
        let has = |program: &Program| program.declared(word).is_ok();
        has(&program) && !has(declared)
    };
    let say = |Theorem { statement, .. }: &Theorem| {
        let names = match statement {
            Statement::Apart { processes, .. } => processes.to_vec(),
            other => processes(other),
        };
        // A name that the proof declares could look like one of the program's.
        let mut words = names.iter().flat_map(|name| name.split(['[', ']'])).map(str::trim);
        let origin = if words.any(is_appended) {
            "a lemma about the proof's own declarations: "
        } else {
            ""
        };
        format!("{origin}{}{proviso}", in_words(statement))
    };
    let mut statements: Vec<String> = theorems.iter().map(say).collect();
    if let Some(settled) = settles {
        let verdict =
            settled.check(declared, &theorems, filled.is_some()).map_err(|why| refused(&why))?;
        statements.push(verdict);
    }
    match kernel::check(&program, Proof { theorems, scripts }, &mut |work| budget.draw(work)) {
        Ok(_) => Ok(statements),
        Err(Refusal::Stopped) if budget.is_cancelled() => {
            Err("The check was cancelled.".to_owned())
        }
        Err(Refusal::Stopped) => Err(format!(
            "The proof was not checked within a budget of {} steps. It is damaged, or needs a larger one.",
            grouped(budget.total())
        )),
        Err(refusal) => Err(refused(&reason(&refusal))),
    }
}

pub fn reason(refusal: &Refusal) -> String {
    match refusal {
        Refusal::Wrong { script: Some(script), reason } => {
            format!("in script {}, {reason}", script.index())
        }
        Refusal::Wrong { script: None, reason } => (*reason).to_owned(),
        Refusal::Missing(name) => format!("there is no process `{name}`"),
        Refusal::Stopped => "the budget ran out".to_owned(),
        Refusal::TooLarge => "it passes the limits on memory or on type nodes".to_owned(),
    }
}

/// What to say where the kernel has refused the search's own proof.
pub fn bug(refusal: &Refusal) -> String {
    format!(
        "The search found an answer, but the kernel refused its proof ({}), so it is not given. This is a bug in Overhear: please report it, with the program.",
        reason(refusal)
    )
}

fn processes(statement: &Statement) -> Vec<String> {
    match statement {
        Statement::Congruent(names) | Statement::Below(names) => names.to_vec(),
        Statement::Forwards(process) | Statement::Shows { process, .. } => vec![process.clone()],
        Statement::Apart { context, processes, .. } => {
            processes.iter().map(|process| format!("{context}[{process}]")).collect()
        }
    }
}

fn in_words(statement: &Statement) -> String {
    match statement {
        Statement::Congruent([p, q]) => format!("{p} ≈ {q}"),
        Statement::Below([p, q]) => format!("{p} ⊑ {q}"),
        Statement::Forwards(p) => format!("{p} is congruent to a forwarder"),
        Statement::Shows { process, .. } => {
            format!("{process} has the exact observation that the proof lists")
        }
        Statement::Apart { context, processes: [p, q], .. } => {
            format!("{p} ≉ {q}, in the context {context}")
        }
    }
}
