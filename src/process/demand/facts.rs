//! What the code and the types alone tell: which terms are the same program, on which channels a
//! process never sends or receives, and who can never speak on a channel.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Evaluator, Fault};
use crate::index::index;
use crate::process::core::{Core, DefinitionId, Jump, Slot, Term, TermId};
use crate::process::kernel::proof::Act;
use crate::process::types::Type;

/// Past these, the safe answer is given: all code differs, and a channel is used.
const MOST_REFINEMENTS: usize = 64;
const LONGEST_SEARCH: usize = 4096;

const MOST_REMEMBERED: usize = 1 << 20;
const VISIT_COST: u64 = 4;

index! {
    /// Equal for terms that unfold to the same code, whatever its names.
    pub struct Class;
}

pub struct Facts {
    classes: Vec<Class>,
    never: FxHashMap<(Act, TermId, Slot), bool>,
    speechless: FxHashMap<(Type, bool, bool), bool>,
}

impl Facts {
    pub fn new(core: &Core, forwarders: &FxHashSet<DefinitionId>) -> Facts {
        Facts {
            classes: classes(core, forwarders),
            never: FxHashMap::default(),
            speechless: FxHashMap::default(),
        }
    }
}

impl Evaluator<'_> {
    pub fn class(&self, term: TermId) -> Class {
        self.facts.classes[term]
    }

    /// Whether neither the process at `term`, nor any that it becomes or spawns, can `act` on the
    /// channel in `slot`.
    pub(super) fn never(&mut self, act: Act, term: TermId, slot: Slot) -> bool {
        let known = &mut self.facts.never;
        if let Some(&answer) = known.get(&(act, term, slot)) {
            return answer;
        }
        if known.len() > MOST_REMEMBERED {
            known.clear();
        }
        // Each place that the channel reaches, with the index of the place that led there.
        let mut places = vec![((term, slot), None)];
        let mut seen = FxHashSet::from_iter([(term, slot)]);
        for index in 0.. {
            let Some(&((term, slot), _)) = places.get(index) else { break };
            self.budget.spend(VISIT_COST);
            let next = match known.get(&(act, term, slot)) {
                Some(true) => continue,
                None if index < LONGEST_SEARCH => carried(&self.program.core, act, term, slot),
                _ => None,
            };
            let Some(next) = next else {
                let way = std::iter::successors(Some(index), |&at| places[at].1);
                known.extend(way.map(|at| ((act, places[at].0.0, places[at].0.1), false)));
                return false;
            };
            let new = next.into_iter().filter(|&place| seen.insert(place));
            places.extend(new.map(|place| (place, Some(index))));
        }
        known.extend(seen.into_iter().map(|(term, slot)| ((act, term, slot), true)));
        true
    }

    /// Whether the provider of a channel, or else its client, never has a message to send.
    pub fn is_speechless(&mut self, ty: Type, provides: bool) -> bool {
        self.is_speechless_with(ty, provides, false)
    }

    /// With `atoms`, a type variable stands for labels that only the provider sends.
    pub fn is_speechless_with(&mut self, ty: Type, provides: bool, atoms: bool) -> bool {
        let mut types = self.program.types();
        let root = (types.canonical(ty), provides);
        *self.facts.speechless.entry((root.0, provides, atoms)).or_insert_with(|| {
            let (mut pending, mut seen) = (vec![root], FxHashSet::from_iter([root]));
            while let Some((ty, provides)) = pending.pop() {
                let labels = types.alternatives(ty);
                let sends = types.is_sent_from(ty, provides) && !labels.is_empty();
                let may_send = if types.is_opaque(ty) { provides || !atoms } else { sends };
                if may_send || seen.len() > LONGEST_SEARCH {
                    return false;
                }
                for label in labels {
                    self.budget.spend(VISIT_COST);
                    let (rest, payload) = types.after(ty, label);
                    let next = [rest.zip(Some(provides)), payload.zip(Some(false))];
                    pending.extend(next.into_iter().flatten().filter(|&next| seen.insert(next)));
                }
            }
            true
        })
    }
}

/// Where the channel in `slot` is after one step of `id`; nothing if that may `act` on it.
fn carried(core: &Core, act: Act, id: TermId, slot: Slot) -> Option<Vec<(TermId, Slot)>> {
    let is_receiving = act == Act::Receive;
    let moved = |list| core.slots(list).iter().position(|&s| s == slot).map(|at| Slot::at(at + 1));
    let unless = |acts: bool, then| (!acts).then(|| vec![(then, slot)]);
    match core.term(id) {
        Term::Forward { .. } | Term::Hole { .. } | Term::Assumed | Term::Gap | Term::Error => None,
        Term::Close => is_receiving.then(Vec::new),
        Term::Wait { on, .. } if on == slot => (!is_receiving).then(Vec::new),
        Term::Wait { then, .. } => unless(false, then),
        Term::Send { on, then, .. } => unless(on == slot && !is_receiving, then),
        Term::ReceiveUnfold { on, then } => unless(on == slot && is_receiving, then),
        Term::SendChannel { on, payload, then, .. } => unless(on == slot || payload == slot, then),
        Term::ReceiveChannel { on, then, .. } => unless(on == slot, then),
        Term::Case { on, .. } if on == slot && is_receiving => None,
        Term::Case { branches, .. } => {
            let read = if Fault::OnlyFirstBranchIsRead.is_planted() { 1 } else { usize::MAX };
            Some(core.branches(branches).iter().take(read).map(|&branch| (branch, slot)).collect())
        }
        Term::Cut { binder, left, arguments, then, .. } => {
            let waits = match core.term(then) {
                Term::Forward { used } => used == binder,
                next => next.awaits() == Some(binder),
            };
            let stays = if waits && act == Act::SendAfterWaiting {
                (left, Slot::PROVIDED)
            } else {
                (then, slot)
            };
            Some(vec![moved(arguments).map_or(stays, |slot| (left, slot))])
        }
        Term::Jump { body, .. } if slot == Slot::PROVIDED => Some(vec![(body, slot)]),
        Term::Jump { body, arguments, .. } => Some(vec![(body, moved(arguments)?)]),
    }
}

/// The coarsest partition in which equal terms lead to equal terms. All but jumps lead forward, so
/// a pass from the end refines through them at once.
fn classes(core: &Core, forwarders: &FxHashSet<DefinitionId>) -> Vec<Class> {
    let ids = TermId::range(core.terms().len());
    let (mut classes, mut count) = (vec![Class::FIRST; core.terms().len()], 0);
    for _ in 0..MOST_REFINEMENTS {
        let (before, mut numbers) = (classes.clone(), FxHashMap::default());
        for id in ids.clone().rev() {
            let term = core.term(id);
            let (class, slots) = (
                |id: TermId| classes[id].index(),
                |list| core.slots(list).iter().map(|s| s.index()),
            );
            let subject = term.awaits().or(term.sends()).map_or(0, Slot::index);
            let mut shape = vec![before[id].index(), subject];
            match term {
                Term::Close => {}
                Term::Forward { used } => shape.push(used.index()),
                Term::Wait { then, .. } | Term::ReceiveUnfold { then, .. } => {
                    shape.push(class(then))
                }
                Term::Send { then, .. } if Fault::ClassIgnoresLabels.is_planted() => {
                    shape.push(class(then))
                }
                Term::Send { label, then, .. } => shape.extend([label.index(), class(then)]),
                Term::SendChannel { payload: slot, then, .. }
                | Term::ReceiveChannel { binder: slot, then, .. } => {
                    shape.extend([slot.index(), class(then)])
                }
                Term::Case { branches, .. } => {
                    shape.extend(core.branches(branches).iter().map(|&b| class(b)))
                }
                Term::Cut { binder, left, arguments, then, .. } => shape.extend(
                    [binder.index(), class(left), class(then)].into_iter().chain(slots(arguments)),
                ),
                Term::Jump { kind: Jump::Call(callee), arguments, .. }
                    if forwarders.contains(&callee) =>
                {
                    shape.extend([usize::MAX].into_iter().chain(slots(arguments)))
                }
                Term::Jump { body, arguments, .. } => {
                    shape.extend([before[body].index()].into_iter().chain(slots(arguments)))
                }
                Term::Hole { .. } | Term::Assumed | Term::Gap | Term::Error => {
                    shape.push(id.index())
                }
            }
            let fresh = Class::at(numbers.len());
            classes[id] = *numbers.entry((std::mem::discriminant(&term), shape)).or_insert(fresh);
        }
        if std::mem::replace(&mut count, numbers.len()) == numbers.len() {
            return classes;
        }
    }
    Class::range(core.terms().len()).collect()
}
