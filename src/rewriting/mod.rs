//! Multiset rewriting systems (`.mrs`): section 2 of the paper, for anyone's own rules.
//!
//! Text is parsed (`syntax`), checked (`check`) and compiled (`compile`) to a `program`, which the
//! `engine` runs over the `store` of terms and facts. `analysis` drives the same engine through
//! every reachable multiset.

pub mod analysis;
mod check;
mod compile;
pub mod cursor;
mod engine;
mod limits;
mod print;
mod program;
mod store;
mod syntax;

pub use check::check;
pub use compile::{Compiled, compile};
pub use engine::Rewriter;
pub use syntax::System;
