//! Program text as people save it, places in it, and what is reported about them.

mod clean;
mod decode;
mod diagnostic;
pub mod lexing;
mod text;
#[cfg_attr(embed, path = "../wasm/unicode.rs")]
mod unicode;

pub use decode::decode;
pub use diagnostic::{Diagnostic, Edits, closest, count, edited, grouped, list};
pub use text::{Source, Span};

/// The longest program, in bytes of UTF-8.
pub const MAX_SOURCE_BYTES: usize = 32 << 20;

/// The most diagnostics reported for one program.
pub const MAX_DIAGNOSTICS: usize = 100;
