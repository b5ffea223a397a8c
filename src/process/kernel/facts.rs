//! What the text of the code and the types show. Each check follows every path once.
//!
//! A check that fails refuses the whole proof, so each notes what it visits as true at once.

use rustc_hash::FxHashSet;

use super::proof::{Act, Pacing};
use super::{Checked, Kernel, OrRefuse, require};
use crate::process::core::{Core, Slot, Term, TermId};
use crate::process::types::Type;

/// What type variables are taken for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Variables {
    AnyType,
    /// Labels that only the provider sends. What holds of those holds of all types, if the
    /// processes are parametric.
    Atoms,
}

#[derive(Default)]
pub struct Facts {
    same: FxHashSet<(TermId, TermId)>,
    never: FxHashSet<(Act, TermId, Slot)>,
    speechless: FxHashSet<(Type, bool, Variables)>,
    pub paced: FxHashSet<(Pacing, TermId, Slot, u32)>,
}

impl Kernel<'_> {
    /// The two terms unfold to the same code, step for step.
    pub fn same_code(&mut self, a: TermId, b: TermId) -> Checked {
        let mut pending = vec![(a, b)];
        while let Some((a, b)) = pending.pop() {
            if a != b && self.facts.same.insert((a, b)) {
                let ((first, after_a), (second, after_b)) = (self.outline(a), self.outline(b));
                self.spend(first.1.len() + after_a.len(), self.facts.same.len())?;
                require(first == second && after_a.len() == after_b.len(), "the code differs")?;
                pending.extend(after_a.into_iter().zip(after_b));
            }
        }
        Ok(())
    }

    fn outline(&self, id: TermId) -> Outline {
        let ((form, numbers), after) = outline(&self.program.core, id);
        match self.calls_forwarder(id) {
            true => (("call of a forwarder", numbers), Vec::new()),
            false => ((form, numbers), after),
        }
    }

    pub fn calls_forwarder(&self, id: TermId) -> bool {
        self.program.core.term(id).callee().is_some_and(|callee| self.forwarders.contains(&callee))
    }

    /// Neither the process at `term`, nor any that it becomes or spawns, does `act` on `slot`.
    pub fn never(&mut self, act: Act, term: TermId, slot: Slot) -> Checked {
        let mut pending = vec![(term, slot)];
        while let Some((term, slot)) = pending.pop() {
            if self.facts.never.insert((act, term, slot)) {
                self.spend(1, self.facts.never.len())?;
                let next = passed_on(&self.program.core, act, term, slot);
                pending.extend(next.or_refuse("the code may use a channel that is dropped")?);
            }
        }
        Ok(())
    }

    /// Whoever has this end of a channel sends nothing on it, nor on a channel that it receives.
    pub fn speechless(&mut self, ty: Type, provides: bool, variables: Variables) -> Checked {
        let mut pending = vec![(ty, provides)];
        while let Some((ty, provides)) = pending.pop() {
            let mut types = self.program.types();
            if self.facts.speechless.insert((types.canonical(ty), provides, variables)) {
                let labels = types.alternatives(ty);
                let may_send = types.is_sent_from(ty, provides) && !labels.is_empty();
                let is_atom = types.is_opaque(ty) && variables == Variables::Atoms && !provides;
                self.has_atoms |= is_atom;
                require(is_atom || !may_send && !types.is_opaque(ty), "the type allows a message")?;
                for &label in &labels {
                    let (rest, payload) = types.after(ty, label);
                    pending.extend(
                        rest.zip(Some(provides)).into_iter().chain(payload.zip(Some(false))),
                    );
                }
                self.spend(labels.len(), self.facts.speechless.len())?;
            }
        }
        Ok(())
    }
}

/// A term's form and numbers, without its types and names; and the terms that come after it.
type Outline = ((&'static str, Vec<usize>), Vec<TermId>);

fn outline(core: &Core, id: TermId) -> Outline {
    let of = |form, slots: &[Slot]| (form, slots.iter().map(|slot| slot.index()).collect());
    match core.term(id) {
        Term::Forward { used } => (of("forward", &[used]), vec![]),
        Term::Cut { binder, left, arguments, then, .. } => {
            (of("cut", &[&[binder], core.slots(arguments)].concat()), vec![left, then])
        }
        Term::Close => (of("close", &[]), vec![]),
        Term::Wait { on, then } => (of("wait", &[on]), vec![then]),
        Term::Send { on, label, then, .. } => {
            (("send", vec![on.index(), label.index()]), vec![then])
        }
        Term::Case { on, branches } => (of("case", &[on]), core.branches(branches).to_vec()),
        Term::ReceiveUnfold { on, then } => (of("unfold", &[on]), vec![then]),
        Term::SendChannel { on, payload, then, .. } => (of("pass", &[on, payload]), vec![then]),
        Term::ReceiveChannel { on, binder, then } => (of("take", &[on, binder]), vec![then]),
        Term::Jump { body, arguments, .. } => (of("jump", core.slots(arguments)), vec![body]),
        Term::Hole { .. } | Term::Assumed | Term::Gap | Term::Error => {
            (("itself", vec![id.index()]), vec![])
        }
    }
}

/// Where the channel in `slot` is after one step; nothing if that step may `act` on it.
fn passed_on(core: &Core, act: Act, id: TermId, slot: Slot) -> Option<Vec<(TermId, Slot)>> {
    let term = core.term(id);
    let used = if act == Act::Receive { term.awaits() } else { term.sends() };
    let position = |list| Some(Slot::at(core.slots(list).iter().position(|&s| s == slot)? + 1));
    Some(match term {
        _ if used == Some(slot) => return None,
        Term::Forward { .. } | Term::Hole { .. } | Term::Assumed | Term::Gap | Term::Error => {
            return None;
        }
        Term::SendChannel { on, payload, .. } if on == slot || payload == slot => return None,
        Term::ReceiveChannel { on, .. } if on == slot => return None,
        Term::Close => vec![],
        Term::Wait { on, .. } if on == slot => vec![],
        Term::Wait { then, .. }
        | Term::Send { then, .. }
        | Term::ReceiveUnfold { then, .. }
        | Term::SendChannel { then, .. }
        | Term::ReceiveChannel { then, .. } => vec![(then, slot)],
        Term::Case { branches, .. } => core.branches(branches).iter().map(|&b| (b, slot)).collect(),
        Term::Cut { binder, left, arguments, then, .. } => {
            let next = core.term(then);
            let waits = next.awaits() == Some(binder) || next == Term::Forward { used: binder };
            match position(arguments) {
                Some(moved) => vec![(left, moved)],
                None if waits && act == Act::SendAfterWaiting => vec![(left, Slot::PROVIDED)],
                None => vec![(then, slot)],
            }
        }
        Term::Jump { body, .. } if slot == Slot::PROVIDED => vec![(body, slot)],
        Term::Jump { body, arguments, .. } => vec![(body, position(arguments)?)],
    })
}
