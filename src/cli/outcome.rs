//! How a command ends.

use std::fmt::Display;
use std::io::{ErrorKind, Write};

pub type Outcome<T = Exit> = Result<T, Failure>;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Exit {
    Done = 0,
    BadProgram = 1,
    WrongCall = 2,
    Distinguished = 3,
    Unknown = 4,
    Limited = 5,
}

pub enum Failure {
    /// Standard error has said why.
    Reported(Exit),
    Output(std::io::Error),
}

impl From<std::io::Error> for Failure {
    fn from(error: std::io::Error) -> Self {
        Failure::Output(error)
    }
}

pub fn fail(exit: Exit, message: impl Display) -> Failure {
    tell("error", message);
    Failure::Reported(exit)
}

pub fn wrong_call(message: impl Display) -> Failure {
    fail(Exit::WrongCall, message)
}

/// Verdicts and their exit status stand even if nobody reads all of the evidence.
pub fn unless_unread(printed: std::io::Result<()>) -> std::io::Result<()> {
    printed.or_else(|error| if error.kind() == ErrorKind::BrokenPipe { Ok(()) } else { Err(error) })
}

/// Unlike `eprintln!`, this does not panic when standard error is closed.
pub fn tell(kind: &str, message: impl Display) {
    let _ = writeln!(std::io::stderr(), "{kind}: {message}");
}
