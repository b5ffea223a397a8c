//! Session-typed processes and fair multiset rewriting, after Ryan Kavanagh's *Substructural
//! Observed Communication Semantics*: check a program, run it, and observe what it communicates.

mod api;
mod execution;
mod index;
mod process;
mod rewriting;
mod source;
#[cfg(target_arch = "wasm32")]
#[doc(hidden)]
pub mod wasm;

pub use api::{
    Error, OnProgress, Run, analyze, check, compare, explore, export_derivation, given_types, mark,
    prove, start, verify, wire,
};
#[cfg(feature = "planted-faults")]
#[doc(hidden)]
pub use process::demand::Fault;
pub use source::{MAX_SOURCE_BYTES, decode};
