//! Traces as objects: moving a step, and relating two runs.

use super::{Answer, Progress};

wire! {
    pub struct Moved {
        /// Null when the step was moved and the run is now the permuted trace. Otherwise the
        /// run is unchanged.
        pub obstacle: Option<Obstacle>,
        pub progress: Progress,
        /// Says so when the end of a long run was dropped.
        pub note: Option<String>,
    }

    /// In the new order, `step` (by its old number) would lack `fact`.
    pub struct Obstacle {
        pub step: u64,
        pub fact: String,
        pub explanation: String,
    }

    /// How two runs of one program relate, each up to its current step and up to fresh names.
    pub struct Correspondence {
        /// Both runs have ended, so this speaks of executions, not only of prefixes.
        pub ended: bool,
        /// For each step of this run, the same step in the other, or null.
        pub steps: Vec<Option<u64>>,
        /// Whether the steps so far are permutations of each other.
        pub permutation: Answer,
        /// Whether the steps so far have the same union of supports.
        pub union_equivalent: Answer,
        /// Some of the judgments that only this run has shown, and only the other.
        pub only_here: Vec<String>,
        pub only_there: Vec<String>,
        pub explanation: String,
    }
}
