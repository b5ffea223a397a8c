//! The ways of proving or refuting a pair, in order, and the share of the budget that each gets.

use crate::process::demand::Pace;
use crate::process::kernel::proof::Side;

#[derive(Clone, Copy)]
pub enum Strategy {
    /// Plug both processes into each of the program's own contexts.
    OwnContexts(Pace),
    /// Go on with the main game, which is direct and lazy.
    Main,
    /// Prove that some processes are forwarders. If any is, the main game starts again.
    FindForwarders,
    /// Cut out the processes that both sides call, or only those that use no channel.
    ShareCalls {
        only_closed: bool,
    },
    InductionOnCalls,
    /// Induction with lemmas, given or found. Its share comes on top of the budget.
    Lemmas,
    /// A direct game in which work that no output needs is done too.
    Eager(Pace),
    Transitivity {
        leader: Side,
    },
}

#[derive(Clone, Copy, PartialEq)]
pub enum When {
    Always,
    /// The step before has started the main game again.
    Restarted,
    /// The main game's configurations are not growing, so it may yet close.
    Steady,
}

impl Strategy {
    /// Whether it can find a witness.
    pub fn refutes(self) -> bool {
        matches!(self, OwnContexts(_) | Main | Eager(_))
    }
}

use Strategy::*;
use When::*;

/// Each with the part of the budget that it may take: 64 is a sixty-fourth, and 1 all that is left.
/// Most pairs are settled at once. For the others, proofs that look at less come before the main
/// game gets the bulk; and if its configurations keep growing, so do the ways to stop that.
pub const STRATEGIES: [(Strategy, u64, When); 18] = [
    (OwnContexts(Pace::Lazy), 32, Always),
    (OwnContexts(Pace::SHORT_QUEUES), 32, Always),
    (Main, 64, Always),
    (FindForwarders, 16, Always),
    (Main, 64, Restarted),
    (Lemmas, 32, Always),
    (ShareCalls { only_closed: true }, 16, Always),
    (InductionOnCalls, 16, Always),
    (ShareCalls { only_closed: false }, 16, Always),
    (Main, 16, Steady),
    (Main, 4, Steady),
    (Main, 1, Steady),
    (Eager(Pace::SHORT_QUEUES), 8, Always),
    (Transitivity { leader: Side::Left }, 16, Always),
    (Transitivity { leader: Side::Right }, 16, Always),
    (Eager(Pace::LONG_QUEUES), 16, Always),
    (Lemmas, 2, Always),
    (Main, 1, Always),
];
