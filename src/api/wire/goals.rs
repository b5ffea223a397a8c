//! How a program fares against an exercise's goals. No words here quote a process of the goals.

use super::{Choice, Diagnostic, Language, LawVerdict};

wire! {
    #[derive(Copy, Default)]
    #[serde(default)]
    #[non_exhaustive]
    pub struct MarkOptions {
        pub language: Language,
        /// As for `prove`, or with `mrs` as for `explore`.
        pub budget: Option<u64>,
        /// How many lines at the start of the program are the author's, and not the reader's.
        pub prelude_lines: u32,
    }

    #[non_exhaustive]
    pub struct Marking {
        /// The program's own errors.
        pub diagnostics: Vec<Diagnostic>,
        /// Why the goals cannot be asked of this program: it lacks a name, or has another signature.
        pub misfit: Option<String>,
        /// The goals' laws or questions, in order. After errors or a misfit, all are `unknown`.
        pub laws: Vec<MarkedGoal>,
    }

    #[non_exhaustive]
    pub struct MarkedGoal {
        pub name: String,
        pub verdict: LawVerdict,
        pub explanation: String,
        /// What refutes it, in one sentence.
        pub experiment: Option<String>,
        /// What the experiment shows.
        pub results: Vec<ExperimentResult>,
        pub watch: Option<ExperimentRun>,
    }

    #[non_exhaustive]
    pub struct ExperimentResult {
        /// "your program" or "the goal". If both sides call the program, the process or the side.
        pub of: String,
        pub says: String,
    }

    /// The experiment on the reader's own program: what to give `start`, and how far to advance.
    #[non_exhaustive]
    pub struct ExperimentRun {
        /// The program, followed by what the experiment needs of the goals. Show its run, not this.
        pub source: String,
        pub proc: Option<String>,
        pub steps: u64,
        pub choices: Vec<Choice>,
    }
}
