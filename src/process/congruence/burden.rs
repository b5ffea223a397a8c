//! Inputs that no typed context can send.
//!
//! A provider closes its channel only after it has finished, or sent away, every channel that it
//! holds. One that nothing can finish is a burden: it stays with that provider, or moves to the
//! provider of a channel that this one sends, and whoever has it never closes.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::finishing::{self, Finishing};
use super::next::Next;
use super::pair::{Inputs, Pair, PairKey};
use super::port::Burden;
use crate::process::demand::{Deadline, Evaluator, Fault};
use crate::process::kernel::proof::{Move, PortId, ScriptId, Side};

#[derive(Default)]
pub struct Burdens {
    weighed: FxHashMap<PairKey, Burden>,
    /// The configurations that cannot be finished, and the claims that say so of some.
    endless: FxHashSet<PairKey>,
    claims: FxHashMap<PairKey, ScriptId>,
    pub bytes: usize,
}

impl Burdens {
    /// The provider of `port` has just been sent the channel of `payload`. Gives the move that
    /// says so, if that is a burden.
    pub fn note(
        &mut self,
        evaluator: &mut Evaluator,
        pair: &mut Pair,
        port: PortId,
        payload: PortId,
    ) -> Option<Move> {
        (pair.port(port).burden != Burden::Unfinishable).then_some(())?;
        let behind = |evaluator: &mut Evaluator, side| {
            let journal = evaluator.scripts.begin();
            pair.part(evaluator, (payload, journal), &[side], false)
        };
        let weights = Side::BOTH.map(|side| {
            let part = pair.nets[side].port(payload).map(|_| behind(evaluator, side));
            part.map_or(Burden::Nothing, |part| self.weigh(evaluator, part))
        });
        let is_endless = |&side: &Side| weights[side] == Burden::Unfinishable;
        // Once a part has been cut out, what one side cannot do says nothing of the other.
        let needed: Vec<Side> = match pair.inputs {
            Inputs::Common => Side::BOTH.into_iter().filter(is_endless).take(1).collect(),
            _ => pair.speakers().collect(),
        };
        let (mut scripts, mut claims) = ([None; 2], FxHashMap::default());
        let is_proved = !needed.is_empty()
            && needed.iter().all(is_endless)
            && needed.iter().all(|&side| {
                let part = behind(evaluator, side);
                scripts[side] = Some(part.journal.script);
                self.prove(evaluator, part, &mut claims).is_some()
            });
        let worst = if is_proved {
            Burden::Unfinishable
        } else {
            weights[0].max(weights[1]).min(Burden::Doubtful)
        };
        pair.port_mut(port).burden = pair.port(port).burden.max(worst);
        is_proved.then(|| {
            self.bytes += claims.keys().map(PairKey::bytes).sum::<usize>();
            self.claims.extend(claims);
            Move::Burden(port, scripts)
        })
    }

    /// Finishing a channel finishes all that lies behind it, the burdens there included.
    fn weigh(&mut self, evaluator: &mut Evaluator, behind: Pair) -> Burden {
        let inherited = behind.ports.iter().map(|port| port.burden).max().unwrap_or_default();
        if inherited == Burden::Unfinishable || Fault::EverythingIsABurden.is_planted() {
            return Burden::Unfinishable;
        }
        let key = behind.key_of(evaluator, &[Side::Left]).0;
        if let Some(&known) = self.weighed.get(&key) {
            return known;
        }
        let scripts = evaluator.scripts.count();
        let burden = match finishing::search(evaluator, behind, finishing::deadline(evaluator)) {
            Finishing::Possible(_) => inherited,
            Finishing::Unknown => Burden::Doubtful,
            Finishing::Impossible(endless) => {
                self.bytes += endless.iter().map(PairKey::bytes).sum::<usize>();
                self.endless.extend(endless);
                Burden::Unfinishable
            }
        };
        evaluator.scripts.truncate(scripts);
        self.bytes += key.bytes();
        self.weighed.insert(key, burden);
        burden
    }

    /// Goes through what the search for a way to finish it has found, and after each message keeps
    /// to a part that cannot be finished.
    fn prove(
        &self,
        evaluator: &mut Evaluator,
        mut start: Pair,
        claims: &mut FxHashMap<PairKey, ScriptId>,
    ) -> Option<()> {
        if start.ports.iter().any(|port| port.burden == Burden::Unfinishable)
            || Fault::EverythingIsABurden.is_planted()
        {
            start.end(evaluator, None);
            return Some(());
        }
        let deadline: Deadline = finishing::deadline(evaluator);
        let key = finishing::normalize(evaluator, &mut start, deadline).0;
        let mut pending = VecDeque::from([(start, key)]);
        while let Some((mut pair, key)) = pending.pop_front() {
            if !finishing::can_end(evaluator, &pair) {
                pair.end(evaluator, None);
                continue;
            }
            if let Some(&claim) = self.claims.get(&key).or(claims.get(&key)) {
                pair.end(evaluator, Some(Move::Link(claim, Side::Left)));
                continue;
            }
            claims.insert(key, pair.claim(evaluator));
            let port = match finishing::next_port(evaluator, &mut pair, deadline) {
                Ok(port) if !evaluator.budget.is_past(deadline) => port,
                Err(Next::Never) => {
                    pair.end(evaluator, None);
                    continue;
                }
                _ => return None,
            };
            for (_, mut after, foci) in finishing::messages(evaluator, pair, port) {
                pending.push_back(foci.into_iter().find_map(|focus| {
                    let mut part = finishing::task(evaluator, &mut after, focus);
                    let key = finishing::normalize(evaluator, &mut part, deadline).0;
                    self.endless.contains(&key).then_some((part, key))
                })?);
            }
        }
        Some(())
    }
}
