//! The claims that wait to be examined.
//!
//! Fresh claims go breadth first, so a difference is found after few inputs. One that runs out of
//! fuel waits apart for twice as much, and the two kinds get equal work, so a claim that never
//! ends starves no other.

use std::collections::VecDeque;

use super::pair::Pair;
use super::relation::Origin;

pub const FIRST_FUEL: u64 = 1 << 14;

/// The two sides of `pair` send the same on `focus`, whatever input comes.
pub struct Claim {
    pub pair: Pair,
    pub focus: u32,
    /// The last input on the way here.
    pub input: Option<u32>,
    pub depth: u32,
    pub origin: Origin,
    /// Its number in the relation, once it has been found to be new.
    pub number: Option<u32>,
    /// The work still to be done before it is next compared with earlier claims.
    pub rent: u64,
    pub fuel: u64,
    /// It comes of silencing a port, so the next move must be one that the focus needs.
    pub is_hurried: bool,
    /// The move that led here passed a message.
    pub follows_message: bool,
}

impl Claim {
    pub fn root(pair: Pair) -> Claim {
        Claim {
            pair,
            focus: 0,
            input: None,
            depth: 0,
            origin: None,
            number: None,
            rent: 0,
            fuel: FIRST_FUEL,
            is_hurried: false,
            follows_message: false,
        }
    }

    pub fn is_fresh(&self) -> bool {
        self.fuel == FIRST_FUEL
    }
}

#[derive(Default)]
pub struct Frontier {
    /// The fresh claims, then the slow ones.
    queues: [VecDeque<Claim>; 2],
    work: [u64; 2],
    /// The size of all their pairs.
    size: usize,
}

impl Frontier {
    pub fn is_empty(&self) -> bool {
        self.queues.iter().all(VecDeque::is_empty)
    }

    pub fn size(&self) -> usize {
        self.size
    }

    pub fn add(&mut self, claim: Claim) {
        self.push(Claim { number: None, fuel: FIRST_FUEL, ..claim });
    }

    pub fn retry(&mut self, claim: Claim) {
        self.push(Claim { fuel: claim.fuel.saturating_mul(2), ..claim });
    }

    fn push(&mut self, claim: Claim) {
        self.size += claim.pair.size();
        self.queues[usize::from(!claim.is_fresh())].push_back(claim);
    }

    pub fn pop(&mut self) -> Option<Claim> {
        let slow_is_due = !self.queues[1].is_empty() && self.work[1] < self.work[0];
        let claim =
            self.queues[usize::from(slow_is_due || self.queues[0].is_empty())].pop_front()?;
        self.size -= claim.pair.size();
        Some(claim)
    }

    pub fn charge(&mut self, was_fresh: bool, work: u64) {
        self.work[usize::from(!was_fresh)] += work;
    }
}
