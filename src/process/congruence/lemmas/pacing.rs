//! How far a process can get ahead, on a channel that it uses, of the one that it provides. A
//! hypothesis may stand inside a context that stays within what has passed since it was stated.

use rustc_hash::FxHashSet;

use super::Prover;
use super::normal::onward;
use crate::process::core::{Slot, Term, TermId};
use crate::process::demand::{Kind, Net, ON, REST};
use crate::process::kernel::proof::{Pacing, PortId};

const MOST_CREDIT: u32 = 4;
/// As in the kernel.
const MOST_BALANCE: u32 = 8;
const LONGEST_SEARCH: usize = 4096;

impl Prover<'_> {
    /// The credit of each process on a way down from `focus`, and how far ahead its end can be.
    pub fn credits(
        &mut self,
        pacing: Pacing,
        (net, focus): (&Net, PortId),
        way: &[usize],
    ) -> Option<(Vec<u32>, u32)> {
        let (first, mut credits, mut ahead) = (net.port(focus)?, Vec::new(), 0);
        let mut end = first;
        for &exit in way {
            ahead +=
                match (net.across(end)?.kind, net.position(net.peer(end)?), exit) {
                    (Kind::Process { term, .. }, 0, slot) => {
                        credits.push((0..=MOST_CREDIT).find(|&credit| {
                            self.keeps_pace(pacing, term, Slot::at(slot), credit)
                        })?);
                        credits[credits.len() - 1]
                    }
                    (Kind::Message(_), ON, REST) => 0,
                    (Kind::Message(_), REST, ON) => 1,
                    _ => return None,
                };
            end = onward(net, end).into_iter().find(|&(place, _)| place == exit)?.1;
        }
        let mut is_fit = |end| {
            let joint = net.joint(end);
            !joint.provides && (pacing == Pacing::Requests || self.is_speechless(joint.ty, false))
        };
        (is_fit(first) && is_fit(end)).then_some((credits, ahead))
    }

    fn keeps_pace(&self, pacing: Pacing, term: TermId, slot: Slot, credit: u32) -> bool {
        let (core, reads_first) =
            (&self.evaluator.program.core, u32::from(pacing == Pacing::Messages));
        let (mut pending, mut seen) =
            (vec![(term, slot, credit + reads_first)], FxHashSet::default());
        while let Some((id, slot, mut balance)) = pending.pop() {
            if !seen.insert((id, slot, balance)) {
                continue;
            }
            self.evaluator.budget.spend(2);
            let (term, counts_all) = (core.term(id), pacing == Pacing::Messages);
            let acts_on = |slot, sending| {
                let [sends, receives] = [term.sends(), term.awaits()].map(|on| on == Some(slot));
                if counts_all {
                    sends || receives
                } else if sending {
                    sends
                } else {
                    receives
                }
            };
            if acts_on(Slot::PROVIDED, false) {
                balance = MOST_BALANCE.min(balance + 1);
            }
            if acts_on(slot, true) && balance == 0 || seen.len() > LONGEST_SEARCH {
                return false;
            }
            balance -= u32::from(acts_on(slot, true));
            let moved =
                |list| core.slots(list).iter().position(|&s| s == slot).map(|at| Slot::at(at + 1));
            match term {
                Term::Forward { .. } if balance >= reads_first => {}
                Term::Wait { on, .. } if on == slot => {}
                Term::SendChannel { payload, .. } if payload == slot => return false,
                Term::Forward { .. }
                | Term::Close
                | Term::Hole { .. }
                | Term::Assumed
                | Term::Gap
                | Term::Error => return false,
                Term::Wait { then, .. }
                | Term::Send { then, .. }
                | Term::ReceiveUnfold { then, .. }
                | Term::SendChannel { then, .. }
                | Term::ReceiveChannel { then, .. } => pending.push((then, slot, balance)),
                Term::Case { branches, .. } => pending
                    .extend(core.branches(branches).iter().map(|&next| (next, slot, balance))),
                Term::Cut { binder, left, arguments, then, .. } => {
                    pending.extend(moved(arguments).map(|inner| (left, inner, reads_first)));
                    pending.push((then, moved(arguments).map_or(slot, |_| binder), balance));
                }
                Term::Jump { body, arguments, .. } => {
                    pending.extend(moved(arguments).map(|slot| (body, slot, balance)))
                }
            }
        }
        true
    }
}
