//! Session-typed processes and fair multiset rewriting, after Ryan Kavanagh's *Substructural
//! Observed Communication Semantics*: check a program, run it, and observe what it communicates.
//!
//! ```
//! let source = "
//!     type ticks = +{tick: ticks}
//!     proc clock |- c: ticks = c.tick; clock()";
//! let mut run = overhear::start(source, &Default::default())?;
//! run.advance(3)?;
//! assert_eq!(run.observation(Default::default())?[0].text, "(tick, (tick, ?))");
//!
//! let exact = overhear::wire::ObservationOptions { exact: true, ..Default::default() };
//! assert_eq!(run.observation(exact)?[0].text, "μx. (tick, x)");
//! # Ok::<(), overhear::Error>(())
//! ```
//!
//! Options and results are the plain data of [`wire`]. The default feature `cli` serves only the
//! command line, so a library can turn it off.

mod api;
mod execution;
mod index;
mod process;
mod rewriting;
mod source;
#[cfg(target_arch = "wasm32")]
#[doc(hidden)]
pub mod wasm;

/// Shared by the command line and the element, and no part of the API.
#[doc(hidden)]
pub use api::marks;
pub use api::{
    Error, OnProgress, Run, analyze, check, compare, draw_trees, explore, export_derivation,
    export_scene, given_types, mark, prove, start, verify, wire,
};
#[cfg(feature = "planted-faults")]
#[doc(hidden)]
pub use process::demand::Fault;
pub use source::{MAX_SOURCE_BYTES, decode};
