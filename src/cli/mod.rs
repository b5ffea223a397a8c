//! The command line: files and flags in, text out. It knows only the public API.

mod analyze;
mod arguments;
mod causes;
mod check;
mod class;
mod compare;
mod diagnostics;
mod draw;
mod evidence;
mod explore;
mod export;
mod goals;
mod input;
mod lsp;
mod markdown;
mod outcome;
mod places;
mod progress;
mod prove;
mod report;
mod run;
mod session;
mod traces;
mod verify;

use std::io::{BufWriter, ErrorKind, Write};
use std::process::ExitCode;

use arguments::{Arguments, Command};
use clap::Parser;
use outcome::{Exit, Failure, Outcome, tell};

pub fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let mut out = BufWriter::with_capacity(1 << 16, std::io::stdout().lock());
    let outcome = dispatch(arguments.command, &mut out);
    let exit = match (outcome, out.flush()) {
        (Err(failure), _) => explain(failure),
        (_, Err(error)) if error.kind() != ErrorKind::BrokenPipe => explain(error.into()),
        (Ok(exit), _) => exit,
    };
    ExitCode::from(exit as u8)
}

fn dispatch(command: Command, out: &mut dyn Write) -> Outcome {
    match command {
        Command::Check(arguments) => check::command(&arguments, out),
        Command::Run(arguments) => run::command(&arguments, out),
        Command::Analyze(arguments) => analyze::command(&arguments, out),
        Command::Explore(arguments) => explore::command(&arguments, out),
        Command::Compare(arguments) => compare::command(&arguments, out),
        Command::Prove(arguments) => prove::command(&arguments, out),
        Command::Verify(arguments) => verify::command(&arguments, out),
        Command::Move(arguments) => traces::move_step(&arguments, out),
        Command::Causes(arguments) => causes::command(&arguments, out),
        Command::Draw(arguments) => draw::command(arguments, out),
        Command::Relate(arguments) => traces::relate(&arguments, out),
        Command::Export(arguments) => export::command(&arguments, out),
        Command::Lsp(_) => lsp::command(out),
    }
}

fn explain(failure: Failure) -> Exit {
    match failure {
        Failure::Reported(exit) => exit,
        // Whoever reads our output has all that they want.
        Failure::Output(error) if error.kind() == ErrorKind::BrokenPipe => Exit::Done,
        Failure::Output(error) => {
            tell("error", format!("cannot write the output: {error}"));
            Exit::WrongCall
        }
    }
}
