//! Overlap and commutation in a rewriting system, on one multiset and from the start.

use super::{Choice, Instantiation, Step};

wire! {
    /// On the current multiset. A process's instantiations never overlap.
    pub struct Overlap {
        pub non_overlapping: bool,
        /// Every order of the applicable instantiations is a trace.
        pub commutes: bool,
        /// The overlap Ω: what the applicable instantiations want beyond what there is.
        /// A long list is cut short.
        pub facts: Vec<Shortage>,
        /// Those that fail to preserve it. A long list is cut short.
        pub culprits: Vec<Culprit>,
        /// A limit cut matching short, so this speaks only of the instantiations that were found.
        pub partial: bool,
    }

    pub struct Shortage {
        pub fact: String,
        pub present: u64,
        pub wanted: u64,
    }

    pub struct Culprit {
        pub instantiation: Instantiation,
        /// The facts of Ω that it consumes and does not give back.
        pub facts: Vec<String>,
    }

    /// On every multiset reachable from the start.
    pub struct Analysis {
        pub non_overlapping: Finding,
        pub interference_free: Finding,
        /// How many multisets were seen, up to renaming, and how many steps deep.
        pub multisets: u32,
        pub depth: u32,
        pub steps: u64,
        pub budget: u64,
        pub cancelled: bool,
    }

    pub struct Finding {
        pub answer: Answer,
        pub explanation: String,
        /// When `no`.
        pub conflict: Option<Conflict>,
    }

    #[derive(Copy, Eq)]
    pub enum Answer {
        Yes,
        No,
        Unknown,
    }

    pub struct Conflict {
        /// A shortest trace to it, unless the explanation says otherwise.
        pub trace: Vec<Step>,
        /// Given to `start` with the fair scheduler, these replay the trace.
        pub choices: Vec<Choice>,
        pub overlap: Overlap,
    }
}
