//! Relations up to transitivity, for processes that read their inputs in different orders.
//!
//! While one side, the leader, is fed what it needs, input piles up before the other. But once
//! the leader comes back to a configuration `A` for which `A ≈ C` has been claimed, a new claim
//! `A ≈ B` follows from `C ≈ B`. Those two come from one process, and so read in one order.

use rustc_hash::FxHashMap;

use super::pair::{BYTES_PER_NODE, Pair, PairKey};
use crate::process::demand::Evaluator;

pub struct Partners {
    pub leader: usize,
    /// The first claim with each configuration of the leader.
    claims: FxHashMap<PairKey, Partner>,
    pub bytes: usize,
}

struct Partner {
    number: u32,
    pair: Pair,
    /// The ports of `pair` that the leader has, in the order of its key.
    ports: Vec<u32>,
}

impl Partners {
    pub fn new(leader: usize) -> Partners {
        Partners { leader, claims: FxHashMap::default(), bytes: 0 }
    }

    fn leaders_part(&self, evaluator: &mut Evaluator, pair: &mut Pair) -> (PairKey, Vec<u32>) {
        pair.number_ports();
        let part = pair.one_side(evaluator, self.leader, 0);
        (part.key(evaluator), part.ports.iter().map(|port| port.position).collect())
    }

    /// Notes a narrowed claim that will be reduced by moves.
    pub fn add(&mut self, evaluator: &mut Evaluator, pair: &mut Pair, number: u32) {
        let (key, ports) = self.leaders_part(evaluator, pair);
        self.claims.entry(key).or_insert_with(|| {
            self.bytes += pair.size() * BYTES_PER_NODE;
            Partner { number, pair: pair.copy(evaluator), ports }
        });
    }

    /// Replaces the leader of a narrowed pair with its partner in an earlier claim, and gives that
    /// claim's number. The partner's other ports cannot matter, and are left silent.
    pub fn substitute(&self, evaluator: &mut Evaluator, pair: &mut Pair) -> Option<u32> {
        let (key, ports) = self.leaders_part(evaluator, pair);
        let (earlier, follower) = (self.claims.get(&key)?, 1 - self.leader);
        let here: FxHashMap<u32, u32> = earlier.ports.iter().copied().zip(ports).collect();
        let focus = earlier.pair.port(0).ends[follower];
        let mut renumber = |port| here.get(&port).copied();
        pair.replace(
            self.leader,
            evaluator.slice(&earlier.pair.nets[follower], focus, &mut renumber),
        );
        Some(earlier.number)
    }
}
