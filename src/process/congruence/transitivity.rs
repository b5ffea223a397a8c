//! Relations up to transitivity, for processes that read their inputs in different orders.
//!
//! While one side, the leader, is fed what it needs, input piles up before the other. But once
//! the leader comes back to a configuration `A` for which `A ≈ C` has been claimed, a new claim
//! `A ≈ B` follows from `C ≈ B`. Those two come from one process, and so read in one order.

use rustc_hash::FxHashMap;

use super::pair::{Pair, PairKey};
use super::relation::ClaimId;
use crate::process::demand::{Evaluator, Net};
use crate::process::kernel::proof::{Move, PortId, ScriptId, Side};

pub struct Partners {
    pub leader: Side,
    /// The first claim with each configuration of the leader.
    claims: FxHashMap<PairKey, Partner>,
    pub bytes: usize,
}

struct Partner {
    number: ClaimId,
    script: ScriptId,
    nets: [Net; 2],
    focus: PortId,
}

impl Partners {
    pub fn new(leader: Side) -> Partners {
        Partners { leader, claims: FxHashMap::default(), bytes: 0 }
    }

    /// Notes a narrowed pair that has just been made a claim.
    pub fn add(&mut self, evaluator: &mut Evaluator, pair: &Pair, number: ClaimId) {
        let (key, _) = pair.key_of(evaluator, &[self.leader]);
        self.claims.entry(key).or_insert_with_key(|key| {
            self.bytes += key.bytes() + pair.bytes();
            evaluator.budget.spend(pair.size());
            Partner {
                number,
                script: pair.journal.script,
                nets: pair.nets.clone(),
                focus: pair.focus,
            }
        });
    }

    /// Replaces the leader of a narrowed pair with its partner in an earlier claim, and gives that
    /// claim's number. That claim holds for all input, so its other ports may be left silent.
    pub fn substitute(&self, evaluator: &mut Evaluator, pair: &mut Pair) -> Option<ClaimId> {
        let (side, at) = (self.leader, pair.focus);
        let Partner { number, script: claim, nets, focus } =
            self.claims.get(&pair.key_of(evaluator, &[side]).0)?;
        let end = pair.nets[side].port(at)?;
        let bindings = evaluator.instance((&nets[side], *focus), &pair.nets[side], end)?;
        let script = evaluator.scripts.write(vec![Move::Link(*claim, Side::Left)]);
        pair.write(Move::Through { side, way: Vec::new(), claim: *claim, from: side, script });
        evaluator.replace(&mut pair.nets[side], end, &bindings, (&nets[side.other()], *focus));
        Some(*number)
    }
}
