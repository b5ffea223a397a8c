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
        /// When `distinguished`: which kind of difference it is, if that was found.
        #[serde(default)]
        pub difference: Option<Difference>,
        /// The lemmas that a proof has found for itself, each as a `law`.
        #[serde(default)]
        pub lemmas: Vec<String>,
        /// When `unknown`: a `law` that would help, and that was neither proved nor refuted.
        #[serde(default)]
        pub stuck: Option<String>,
    }

    #[derive(Copy, Eq)]
    #[non_exhaustive]
    pub enum Difference {
        /// In some context they send two different messages at one place.
        Contradiction,
        /// `P ⊑ Q` has been proved.
        FirstSaysLess,
        /// `Q ⊑ P` has been proved.
        SecondSaysLess,
        /// Each, in some context, speaks where the other is silent.
        EachSaysMore,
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
        /// What the context does, in one sentence.
        #[serde(default)]
        pub experiment: String,
        /// The type that each type parameter is taken to be, if there are any.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub instance: Option<String>,
        /// Declarations that take the place of the `assume`s of the same names.
        #[serde(default)]
        pub bodies: Vec<String>,
        /// If there are `bodies`: the program with them, to which `source` is to be appended.
        #[serde(default)]
        pub program: Option<String>,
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
        /// The earlier pair whose move first led here.
        #[serde(default)]
        pub origin: Option<u32>,
    }

    pub struct RelationMove {
        pub label: String,
        /// An index into the relation, or null where nothing is left to show.
        pub to: Option<u32>,
        /// The label in short: `a?l` for a message that comes in, and `a!l` for one that goes out.
        #[serde(default)]
        pub brief: String,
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
        /// The answer is `unknown`, and a larger budget could change that.
        #[serde(default)]
        pub wants_more: bool,
    }
}
