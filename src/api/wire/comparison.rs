//! Whether two processes are observationally congruent, and the evidence.

use super::{Choice, Observation};

wire! {
    #[derive(Copy, Default)]
    #[serde(default)]
    pub struct SearchOptions {
        /// How many steps of work to spend. The default is a few seconds' worth.
        pub budget: Option<u64>,
    }

    pub struct Comparison {
        pub verdict: Verdict,
        /// The evidence in a few sentences.
        pub explanation: String,
        /// When `distinguished`.
        pub witness: Option<Witness>,
        /// When `congruent`: the relation, whose first entries are the two processes' starts.
        /// A long one is cut short; `effort.pairs` is its size.
        pub relation: Vec<RelatedPair>,
        pub effort: Effort,
        /// Unless `unknown`: the text of the proof that the kernel has checked, for `verify`.
        #[serde(default)]
        pub proof: Option<String>,
    }

    #[non_exhaustive]
    pub struct Verification {
        /// The kernel has accepted the whole proof, of this program.
        pub holds: bool,
        /// That, or why not.
        pub explanation: String,
        /// What it proves, as in `p ≈ q`.
        pub statements: Vec<String>,
    }

    #[derive(Copy, Eq)]
    pub enum Verdict {
        Congruent,
        Distinguished,
        Unknown,
    }

    pub struct Witness {
        /// Declarations to append to the program.
        pub source: String,
        /// The context among them: `witness`, unless the program has taken that name.
        pub context: String,
        /// The index of the observed channel on which they first differ.
        pub channel: u32,
        /// For the first process, then the second.
        pub runs: Vec<WitnessRun>,
    }

    pub struct WitnessRun {
        /// What to run once `source` is appended, as in `witness[f]`.
        pub proc: String,
        pub steps: u64,
        /// What `start` needs to repeat this run: nothing if it was fair, else a choice for each
        /// of its first 10,000 steps.
        pub choices: Vec<Choice>,
        pub observations: Vec<Observation>,
        /// The index of the node that differs, in the observation of `channel`.
        pub difference: u32,
    }

    /// Two configurations that say the same on `channel`, and why.
    pub struct RelatedPair {
        pub channel: String,
        pub left: Vec<String>,
        pub right: Vec<String>,
        pub reason: String,
        pub moves: Vec<RelationMove>,
    }

    pub struct RelationMove {
        pub label: String,
        /// An index into the relation, or null where nothing is left to show.
        pub to: Option<u32>,
    }

    #[derive(Copy, Default)]
    pub struct Effort {
        pub steps: u64,
        pub budget: u64,
        /// Pairs of configurations examined.
        pub pairs: u32,
        /// Contexts tried: the file's own, and each distinct sequence of inputs.
        pub contexts: u32,
        /// The most messages exchanged on the way to any pair.
        pub depth: u32,
        pub cancelled: bool,
    }
}
