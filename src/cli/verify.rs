//! `overhear verify`: whether a proof holds of a program, and what it proves.

use std::io::{ErrorKind, Result, Write};

use overhear::wire::{Language, SearchOptions, Verification};

use super::arguments::Verify;
use super::input::{Input, PROOF_LIMIT};
use super::outcome::{Exit, Outcome, wrong_call};
use super::progress::Meter;
use super::report;

pub fn command(Verify { search, proof }: &Verify, out: &mut dyn Write) -> Outcome {
    if proof.as_os_str() == "-" && search.program.file.as_os_str() == "-" {
        return Err(wrong_call("the program and the proof cannot both be standard input"));
    }
    let (input, language) = search.program.read(Language::Sill)?;
    if language == Language::Mrs {
        return Err(wrong_call("verify is for processes: a rewriting system has no proofs"));
    }
    let proof = Input::read_at_most(proof, PROOF_LIMIT)?;
    let mut meter = Meter::new();
    let options = SearchOptions { budget: search.budget };
    let found =
        overhear::verify(&input.text, &proof.text, options, &mut move |at, of| meter.show(at, of));
    let found = found.map_err(|error| input.blame(error))?;
    match if search.json { report::json(out, &found) } else { print(out, &found) } {
        // A closed pipe must not turn a refusal into success.
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(if found.holds { Exit::Done } else { Exit::BadProgram }),
    }
}

fn print(out: &mut dyn Write, found: &Verification) -> Result<()> {
    writeln!(out, "{}\n\n{}", if found.holds { "holds" } else { "refused" }, found.explanation)?;
    let mut proved = found.statements.iter().filter(|_| found.holds);
    proved.try_for_each(|statement| writeln!(out, "  {statement}"))
}
