//! The verdict on each law of a program, and its evidence.

use super::{Difference, Effort, LawRelation, Range, RelatedPair, Witness};

wire! {
    #[derive(Default)]
    #[serde(default)]
    #[non_exhaustive]
    pub struct ProveOptions {
        /// How many steps of work to spend on each law. The default is a few seconds' worth.
        pub budget: Option<u64>,
        /// Answer for this law alone.
        pub law: Option<String>,
        /// With `law`: the earlier laws that have been proved, which are otherwise decided first.
        /// They only guide the search, so a false one cannot make a verdict wrong.
        pub proved: Option<Vec<String>>,
    }

    #[derive(Default)]
    #[non_exhaustive]
    pub struct Proving {
        /// In the order of the text.
        pub laws: Vec<LawResult>,
        /// If any is decided: the text of the proof of all those verdicts, for `verify`.
        pub proof: Option<String>,
    }

    /// Its evidence is that of a `Comparison` of its sides.
    #[non_exhaustive]
    pub struct LawResult {
        pub name: String,
        pub sign: LawRelation,
        pub range: Range,
        pub verdict: LawVerdict,
        pub explanation: String,
        pub witness: Option<Witness>,
        pub difference: Option<Difference>,
        pub relation: Vec<RelatedPair>,
        pub lemmas: Vec<String>,
        /// The earlier laws that its proof uses.
        pub uses: Vec<String>,
        pub stuck: Option<String>,
        pub effort: Effort,
    }

    #[derive(Copy, Eq)]
    #[non_exhaustive]
    pub enum LawVerdict {
        Proved,
        Refuted,
        Unknown,
    }
}
