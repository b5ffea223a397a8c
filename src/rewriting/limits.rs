//! The stated limits of a rewriting system.

/// The most facts in a multiset, counting copies.
pub const MAX_FACTS: usize = 5_000_000;

/// The most distinct terms in use. One of more than two arguments counts once for each after its first.
pub const MAX_TERMS: usize = 10_000_000;

/// The most instantiations that are owed, with the matches of the step being taken.
pub const MAX_OWED: usize = 2_000_000;

/// The most entries in all indexes.
pub const MAX_INDEX_ENTRIES: usize = 20_000_000;

/// The most comparisons that matching makes in one step.
pub const MAX_MATCHING_WORK: u64 = 50_000_000;

/// A rule has a join for each premise, so compiling it takes its size times their number.
pub const MAX_JOIN_SIZE: u64 = 8_000_000;

/// The most copies that a rule writes with one `*`.
pub const MAX_COPIES_IN_A_RULE: u32 = 10_000;

/// The most bytes of one fact that are printed, and of all the long facts of one multiset.
pub const MAX_PRINTED_FACT: usize = 32 << 20;
pub const MAX_PRINTED_MULTISET: usize = 128 << 20;

/// The most memory that the multisets of one analysis take.
pub const MAX_ANALYSIS_BYTES: usize = 512 << 20;

/// The same, of one exploration.
pub const MAX_EXPLORATION_BYTES: usize = 1536 << 20;
