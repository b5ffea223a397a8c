//! Why a call gave no answer.

use super::wire::Diagnostic;

#[derive(Clone, Debug, PartialEq)]
pub enum Error {
    /// The program has errors.
    Invalid(Vec<Diagnostic>),
    /// The program is well formed, but running it would reach an `assume`, or the processes to
    /// compare have two interfaces.
    Refused(String),
    /// The call is wrong: no such process, step or instantiation.
    Misuse(String),
}

impl std::fmt::Display for Error {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Error::Refused(message) | Error::Misuse(message) => f.write_str(message),
            Error::Invalid(diagnostics) => {
                f.write_str("the program has errors")?;
                diagnostics
                    .iter()
                    .try_for_each(|d| write!(f, "\n{}:{}: {}", d.line, d.column, d.message))
            }
        }
    }
}

impl std::error::Error for Error {}
