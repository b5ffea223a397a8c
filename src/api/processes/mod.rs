//! The API for `.sill` programs.

mod check;
mod compare;
mod conversation;
mod decide;
mod difference;
mod evidence;
mod exact;
mod filling;
mod marking;
mod misfit;
mod proof;
mod prove;
mod settled;
mod views;

use std::rc::Rc;

use super::wire::{self, StartOptions};
use super::{Error, convert};
use crate::execution::{Agenda, Run};
use crate::process::check::{Checked, Probe};
use crate::process::program::{Program, Unresolved};
use crate::process::{self};
use crate::source::{Diagnostic, MAX_DIAGNOSTICS, Source};
pub use check::check;
pub use compare::compare;
pub use conversation::{advance_to_message, conversation, overhear};
pub use exact::exact_proof;
pub use marking::mark;
pub use process::machine::Machine;
pub use process::machine::conversation::Casts;
pub use proof::verify;
pub use prove::prove;
pub use views::{configuration, network, observation};

const DEFAULT_DEPTH: u32 = 100;
const DEFAULT_SEARCH_BUDGET: u64 = 100_000_000;

/// The run, and the program's warnings.
pub fn start(
    source: &Source,
    options: &StartOptions,
) -> Result<(Run<Machine>, Vec<Diagnostic>), Error> {
    let Checked { mut program, warnings, .. } = accept(source)?;
    let definition = match &options.proc {
        Some(name) => program.resolve(name)?,
        None => {
            let none = || Error::Misuse("the program has no process to run".to_owned());
            program.instantiate(program.default_process().ok_or_else(none)?, &[])?
        }
    };
    if let Some(assumed) = program.assumptions()[definition] {
        let (name, assumed) =
            (&program.definitions[definition].name, &program.definitions[assumed].name);
        let reason = if name == assumed {
            "it".to_owned()
        } else {
            format!("it can reach `{assumed}`, which")
        };
        return Err(Error::Refused(format!(
            "`{name}` cannot be run: {reason} is an `assume` and has no body"
        )));
    }
    // A proof of its exact observation calls it by this name.
    program.open(&program.definitions[definition].name.clone())?;
    let record = options.record.unwrap_or(true);
    let depth = (!record).then_some(options.depth.unwrap_or(DEFAULT_DEPTH));
    let mut agenda = Agenda::new(convert::policy(options));
    let machine = Machine::new(Rc::new(program), definition, depth, &mut agenda);
    Ok((Run::new(machine, agenda, None, record), warnings))
}

pub fn gaps(source: &Source, machine: &Machine) -> Vec<wire::Gap> {
    let (program, reached) = (machine.program(), machine.gaps());
    let gaps = reached.iter().take(MAX_DIAGNOSTICS).map(|gap| {
        let span = program.core.sites[gap.term].span;
        let ((line, column), range) =
            (source.line_and_column(span.start), convert::range(source, span));
        let judgment = check::judgment(program, gap.channels(), "?".to_owned());
        wire::Gap { range, line, column, judgment }
    });
    gaps.collect()
}

pub fn same_start(a: &Run<Machine>, b: &Run<Machine>) -> bool {
    a.engine().definition().name == b.engine().definition().name
}

fn compile(source: &Source) -> Result<Program, Error> {
    Ok(accept(source)?.program)
}

fn accept(source: &Source) -> Result<Checked, Error> {
    let checked = process::check::check(source, Probe::default());
    match checked.errors.is_empty() {
        true => Ok(checked),
        false => Err(Error::Invalid(convert::diagnostics(source, checked.errors))),
    }
}

impl From<Unresolved> for Error {
    fn from(unresolved: Unresolved) -> Error {
        match unresolved {
            Unresolved::Unknown(message) => Error::Misuse(message),
            Unresolved::Misfit(message) => Error::Refused(message),
        }
    }
}
