//! Session-typed processes: the paper's sections 3 and 4.
//!
//! `syntax` reads a program, and `check` types it and elaborates it to the `core`. The `machine`
//! runs that step for step as the paper does, and keeps what is observed. Questions about whole
//! executions, exact observations and `congruence`, evaluate it on `demand`.

pub mod check;
pub mod congruence;
pub mod core;
pub mod demand;
pub mod goals;
mod graph;
mod instances;
pub mod kernel;
pub mod machine;
pub mod observation;
mod opening;
pub mod print;
pub mod program;
mod symbols;
mod syntax;
pub mod types;

#[cfg(not(embed))]
pub use syntax::outline;

use crate::source::{Diagnostic, Span, grouped};

/// The deepest nesting of brackets, of `fix`, and of a type with its abbreviations expanded.
const MAX_NESTING: usize = 2500;

fn too_deep(span: Span) -> Diagnostic {
    let limit = grouped(MAX_NESTING as u64);
    Diagnostic::new(span, format!("this is nested deeper than the limit of {limit} levels"))
}
