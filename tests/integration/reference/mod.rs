//! The process language as the paper states it, slow and literal, sharing no code with the crate:
//! a parser, a checker that tries every split of a context, and a stepper that substitutes.

mod elaborate;
mod expansion;
mod lexer;
mod lockstep;
mod parser;
mod stepper;
mod syntax;
mod tree;
mod types;
mod typing;

pub use lexer::tokens;
pub use lockstep::Lockstep;
pub use stepper::Configuration;
pub use syntax::{Definition, Payload, Process, Program, Signature};
pub use tree::Tree;
pub use types::{Declared, Side, Type};
pub use typing::{Context, Derivation};

/// The program, if it is well formed and well typed.
pub fn accept(source: &str) -> Option<Program> {
    parser::program(source).filter(Program::is_well_typed)
}
