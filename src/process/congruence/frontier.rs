//! The claims that wait to be examined.
//!
//! Fresh claims go breadth first, so a difference is found after few inputs. One that runs out of
//! fuel waits apart for twice as much, and the two kinds get equal work, so a claim that never
//! ends starves no other.

use std::collections::VecDeque;

use super::pair::Pair;
use super::relation::{ClaimId, Origin};
use crate::index::index;

index! {
    pub struct InputId;
}

pub const FIRST_FUEL: u64 = 1 << 14;

/// The two sides of `pair` send the same on its focus, whatever input comes.
pub struct Claim {
    pub pair: Pair,
    /// The last input on the way here.
    pub input: Option<InputId>,
    pub depth: u32,
    pub origin: Origin,
    /// Its number in the relation, once it has been found to be new.
    pub number: Option<ClaimId>,
    /// A large pair is compared with earlier claims only after this much other work.
    pub work_before_comparing: u64,
    pub fuel: u64,
    pub arrival: Arrival,
}

/// The kind of move that led to a claim.
#[derive(Clone, Copy, PartialEq)]
pub enum Arrival {
    Message,
    /// No input came where only a backlog needed it, so the next move must be one that the focus needs.
    Detour,
    Other,
}

impl Claim {
    pub fn root(pair: Pair) -> Claim {
        let (input, origin, number, arrival) = (None, None, None, Arrival::Other);
        Claim {
            pair,
            input,
            depth: 0,
            origin,
            number,
            work_before_comparing: 0,
            fuel: FIRST_FUEL,
            arrival,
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
    bytes: usize,
}

impl Frontier {
    pub fn is_empty(&self) -> bool {
        self.queues.iter().all(VecDeque::is_empty)
    }

    pub fn bytes(&self) -> usize {
        self.bytes + self.queues.iter().map(VecDeque::capacity).sum::<usize>() * size_of::<Claim>()
    }

    pub fn add(&mut self, claim: Claim) {
        self.push(Claim { number: None, fuel: FIRST_FUEL, ..claim });
    }

    pub fn retry(&mut self, claim: Claim) {
        self.push(Claim { fuel: claim.fuel.saturating_mul(2), ..claim });
    }

    fn push(&mut self, claim: Claim) {
        self.bytes += claim.pair.bytes();
        self.queues[usize::from(!claim.is_fresh())].push_back(claim);
    }

    pub fn pop(&mut self) -> Option<Claim> {
        let slow_is_due = !self.queues[1].is_empty() && self.work[1] < self.work[0];
        let claim =
            self.queues[usize::from(slow_is_due || self.queues[0].is_empty())].pop_front()?;
        self.bytes -= claim.pair.bytes();
        Some(claim)
    }

    pub fn charge(&mut self, was_fresh: bool, work: u64) {
        self.work[usize::from(!was_fresh)] += work;
    }
}
