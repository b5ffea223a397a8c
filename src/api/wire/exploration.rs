//! The states of a rewriting system, and the answers to its questions.

use super::{Answer, Choice, Range, Step};

wire! {
    #[non_exhaustive]
    pub struct Exploration {
        /// Multisets up to renaming of fresh constants. Unless `complete`, there are at least so many.
        pub states: u64,
        pub dead_ends: u64,
        pub complete: bool,
        /// How many steps from the start the search has looked.
        pub depth: u32,
        /// How far it got, and what stopped it.
        pub explanation: String,
        /// A shortest trace to a dead end.
        pub dead_end: Option<Execution>,
        /// A shortest trace to where arithmetic goes wrong.
        pub fault: Option<Execution>,
        /// In the order of the text.
        pub questions: Vec<Question>,
        /// Whether some execution is fair in the paper's sense.
        pub fair_execution: Reply,
        /// How much of the budget was spent. Both count states.
        pub steps: u64,
        pub budget: u64,
        pub cancelled: bool,
    }

    #[non_exhaustive]
    pub struct Question {
        pub kind: QuestionKind,
        pub name: String,
        pub range: Range,
        /// One, or for `eventually` four: any, weak, strong and paper.
        pub replies: Vec<Reply>,
    }

    #[derive(Copy, Eq)]
    #[non_exhaustive]
    pub enum QuestionKind {
        Reach,
        Never,
        Eventually,
    }

    #[derive(Copy, Eq)]
    #[non_exhaustive]
    pub enum FairnessKind {
        Any,
        Weak,
        Strong,
        Paper,
    }

    #[non_exhaustive]
    pub struct Reply {
        /// Which executions it speaks of. Null for `reach` and `never`.
        pub fairness: Option<FairnessKind>,
        pub answer: Answer,
        pub explanation: String,
        pub evidence: Option<Execution>,
    }

    /// Steps that an ordinary run has taken.
    #[non_exhaustive]
    pub struct Execution {
        /// With one lap of a loop. A long trace is cut short.
        pub trace: Vec<Step>,
        /// How many steps that is.
        pub steps: u64,
        /// The steps after this one repeat for ever.
        pub loop_from: Option<u64>,
        /// Given to `start` with the fair scheduler, these replay `playable` steps: the trace, and
        /// further laps of its loop.
        pub choices: Vec<Choice>,
        pub playable: u64,
        /// Of `reach` and `never`: that no shorter trace will do, and the facts that the pattern matches.
        pub shortest: bool,
        pub matched: Vec<String>,
        /// What stays owed for ever, the most wronged first. A long list is cut short.
        pub starving: Vec<Starving>,
    }

    #[non_exhaustive]
    pub struct Starving {
        pub rule: String,
        pub premises: Vec<String>,
        /// The step after which it was first owed.
        pub since: u64,
        pub applies: Applies,
    }

    /// In the loop, or in the dead end.
    #[derive(Copy, Eq)]
    #[non_exhaustive]
    pub enum Applies {
        Always,
        Sometimes,
        Never,
    }

    /// A step, and the steps that it rests on.
    #[non_exhaustive]
    pub struct Causes {
        /// In order, with the numbers that they have in the run.
        pub trace: Vec<Step>,
        /// Given to `start` with the same scheduler, these take those steps and no others.
        pub choices: Vec<Choice>,
    }
}
