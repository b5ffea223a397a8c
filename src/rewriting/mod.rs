//! Multiset rewriting systems (`.mrs`): section 2 of the paper, for anyone's own rules.
//!
//! Text is parsed (`syntax`), checked (`check`) and compiled (`compile`) to a `program`, which the
//! `engine` runs over the `store` of terms and facts. `search` drives the same engine through
//! every reachable multiset, for `analysis` and `explore`.

pub mod analysis;
mod arithmetic;
mod check;
mod compile;
pub mod cursor;
mod engine;
pub mod explore;
pub mod goals;
mod limits;
mod print;
mod program;
pub mod search;
mod store;
mod syntax;
mod warnings;

pub use check::check;
pub use compile::{Compiled, compile, compile_with_questions};
pub use engine::Rewriter;
#[cfg(not(embed))]
pub use syntax::outline;
pub use syntax::{QuestionKind, Rule, System};
pub use warnings::warnings;
