//! Terms and facts, each stored once, so that equality is a comparison of numbers.
//!
//! Every node has two arguments. One that is absent is [`NONE`], and `f(a, b, c)` is stored as
//! `f(a, REST(b, c))`, so nodes have one size and nothing loops over arguments.

mod draft;
mod facts;
mod index;
mod pool;
mod terms;

pub use draft::Draft;
pub use facts::Facts;
pub use index::{Indexes, index_key};
pub use terms::{DryRun, Terms, combine};

/// A term, a fact or an index entry, by its place in its own store.
pub type Id = u32;
pub const NONE: Id = 0;

/// A function symbol or a predicate; with [`ATOM`] set, the name of a constant.
pub type Symbol = u32;
pub const ATOM: Symbol = 1 << 31;
/// The function symbol that holds a term's second and later arguments.
pub const REST: Symbol = 0;

/// The symbol of an integer, whose two arguments are no terms but the halves of its value.
pub const INTEGER: Symbol = 1;
/// The constant that is shown for a sum which has no value. No multiset holds it.
pub const UNDEFINED: Id = 1;

/// Where terms are made: in the store, or in a [`Draft`].
pub trait Make {
    fn make(&mut self, symbol: Symbol, args: [Id; 2]) -> Id;

    fn integer(&mut self, value: i64) -> Id;

    /// Of an integer, or of a numeral with leading zeros.
    fn value(&self, term: Id) -> Option<i64>;

    /// Whether `term` is the one that [`Make::integer`] gives.
    fn is_integer(&self, term: Id, value: i64) -> bool;
}

fn halves(value: i64) -> [Id; 2] {
    [value as Id, (value >> 32) as Id]
}

pub fn whole([low, high]: [Id; 2]) -> i64 {
    i64::from(low) | i64::from(high) << 32
}
