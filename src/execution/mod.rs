//! What both languages share: the schedulers, a run and its timeline, and traces as objects.
//!
//! An [`Engine`] knows its rules and nothing of order. It tells the [`Agenda`] what has become
//! applicable, and fires what it is handed.

mod agenda;
mod engine;
mod follower;
mod hash;
mod moving;
mod pairing;
mod random;
mod relating;
mod renaming;
mod replay;
mod run;
mod slicing;
mod state;

pub use agenda::{Agenda, Debt, Handle, Policy};
pub use engine::{Engine, Input, Instance, Judgment, Limit, Unlisted};
pub use follower::Follower;
pub use hash::{mix, mix_all, mix_unordered};
pub use moving::{Moved, Obstacle, move_step};
pub use relating::{Correspondence, MAX_RELATED_STEPS, relate};
pub use renaming::{Item, OutOfBudget, find_renaming, invariant};
pub use replay::{Replay, Turn};
pub use run::Run;
pub use slicing::causes;
pub use state::{Action, Cause, Choice, Event, Status};

/// Hears how much of a search's budget is spent, and answers whether to go on.
pub type OnProgress<'a> = &'a mut dyn FnMut(u64) -> bool;
