//! Inputs that no typed context can send.
//!
//! A provider closes its channel only after it has finished, or sent away, every channel that it
//! holds. One that nothing can finish is a burden: it stays with that provider, or moves to the
//! provider of a channel that this one sends, and whoever has it never closes.

use rustc_hash::FxHashMap;

use super::finishing::{self, Finishing};
use super::pair::{Pair, PairKey, SIDES};
use crate::process::demand::Evaluator;
use crate::process::demand::code::NONE;

/// The worst that a port's provider holds.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Burden {
    #[default]
    Nothing,
    /// A channel of which it is not known whether it can be finished. The provider may close.
    Doubtful,
    Unfinishable,
}

pub struct Burdens {
    known: FxHashMap<PairKey, Burden>,
    /// Of the whole comparison.
    budget: u64,
    pub bytes: usize,
}

impl Burdens {
    pub fn new(budget: u64) -> Burdens {
        Burdens { known: FxHashMap::default(), budget, bytes: 0 }
    }

    /// The provider of `port` has just been sent the channel of `payload`.
    pub fn note(&mut self, evaluator: &mut Evaluator, pair: &mut Pair, port: u32, payload: u32) {
        for side in SIDES {
            let carrier = *pair.port(port);
            if carrier.ends[side] != NONE && carrier.burden != Burden::Unfinishable {
                let behind = pair.one_side(evaluator, side, payload);
                pair.ports[port as usize].burden =
                    carrier.burden.max(self.weigh(evaluator, behind, side));
            }
        }
    }

    /// Finishing a channel finishes all that lies behind it, the burdens there included.
    fn weigh(&mut self, evaluator: &mut Evaluator, behind: Pair, side: usize) -> Burden {
        let inherited = behind.ports.iter().map(|port| port.burden).max().unwrap_or_default();
        if inherited == Burden::Unfinishable {
            return inherited;
        }
        if behind.ports.iter().any(|port| port.is_ignored) {
            return Burden::Doubtful;
        }
        let key = behind.key(evaluator);
        if let Some(&known) = self.known.get(&key) {
            return known;
        }
        let deadline = self.budget.min(finishing::deadline(evaluator, self.budget));
        let burden = match finishing::search(evaluator, behind, side, deadline) {
            Finishing::Possible(_) => inherited,
            Finishing::Unknown => Burden::Doubtful,
            Finishing::Impossible => Burden::Unfinishable,
        };
        self.bytes += key.bytes();
        self.known.insert(key, burden);
        burden
    }
}
