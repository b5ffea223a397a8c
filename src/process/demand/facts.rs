//! What the code and the types alone tell: which instructions are the same program, on
//! which channels a process never sends or receives, and who can ever speak on a channel.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Evaluator;
use crate::process::demand::code::{Code, NONE, Op, PROVIDED, Pc, Slot};
use crate::process::types::Type;

/// Past these, the safe answer is given: all code differs, and a channel is used.
const MOST_REFINEMENTS: usize = 64;
const LONGEST_SEARCH: usize = 4096;

const MOST_REMEMBERED: usize = 1 << 20;

pub struct Facts {
    classes: Vec<u32>,
    never: [FxHashMap<(Pc, Slot), bool>; 3],
    speakers: FxHashMap<(Type, bool), Speakers>,
}

/// Passing the channel on counts as both. So does sending or receiving another on it, since that
/// one may carry messages either way.
#[derive(Clone, Copy, PartialEq)]
pub enum Act {
    Send,
    Receive,
    /// As `Send`, but a process that first waits for one that it has just spawned is asked about
    /// that one instead: if it never sends, nor does the process.
    SendAfterWaiting,
}

/// Who sends anywhere in a communication, in the channels sent within it too.
#[derive(Clone, Copy, Default)]
pub struct Speakers {
    pub process: bool,
    pub outside: bool,
}

impl Facts {
    pub fn new(code: &Code) -> Facts {
        Facts { classes: classes(code), never: Default::default(), speakers: FxHashMap::default() }
    }
}

impl Evaluator<'_> {
    /// Equal for instructions that unfold to the same code, whatever its names.
    pub fn class(&self, pc: Pc) -> u32 {
        self.facts.classes[pc as usize]
    }

    /// Whether neither the process at `pc`, nor any that it becomes or spawns, can `act` on the
    /// channel in `slot`.
    pub(super) fn never(&mut self, act: Act, pc: Pc, slot: Slot) -> bool {
        if let Some(&known) = self.facts.never[act as usize].get(&(pc, slot)) {
            return known;
        }
        if self.facts.never[act as usize].len() > MOST_REMEMBERED {
            self.facts.never[act as usize].clear();
        }
        // Each place that the channel reaches, with the index of the place that led there.
        let mut places = vec![((pc, slot), NONE)];
        let mut seen = FxHashSet::from_iter([(pc, slot)]);
        for index in 0.. {
            let Some(&(place, _)) = places.get(index) else { break };
            self.spent += 4;
            let next = match self.facts.never[act as usize].get(&place) {
                Some(true) => continue,
                None if index < LONGEST_SEARCH => carried(self.code, act, place),
                _ => None,
            };
            let Some(next) = next else {
                let way = std::iter::successors(places.get(index), |&&(_, before)| {
                    places.get(before as usize)
                });
                self.facts.never[act as usize].extend(way.map(|&(place, _)| (place, false)));
                return false;
            };
            places.extend(
                next.into_iter()
                    .filter(|&place| seen.insert(place))
                    .map(|place| (place, index as u32)),
            );
        }
        self.facts.never[act as usize].extend(seen.into_iter().map(|place| (place, true)));
        true
    }

    pub fn speakers(&mut self, ty: Type, outside_provides: bool) -> Speakers {
        let mut types = self.program.types();
        let root = (types.canonical(ty), outside_provides);
        if let Some(&known) = self.facts.speakers.get(&root) {
            return known;
        }
        let (mut pending, mut seen, mut speakers) =
            (vec![root], FxHashSet::from_iter([root]), Speakers::default());
        while let Some((ty, outside_provides)) = pending.pop() {
            if ty == Type::ERROR || seen.len() > LONGEST_SEARCH {
                speakers = Speakers { process: true, outside: true };
                break;
            }
            let outside_sends = types.is_sent_from(ty, outside_provides);
            for label in types.alternatives_at(ty) {
                self.spent += 4;
                let (rest, payload) = types.after_at(ty, label);
                speakers.process |= !outside_sends;
                speakers.outside |= outside_sends;
                let next = [rest.zip(Some(outside_provides)), payload.zip(Some(outside_sends))];
                pending.extend(next.into_iter().flatten().filter(|&next| seen.insert(next)));
            }
        }
        self.facts.speakers.insert(root, speakers);
        speakers
    }
}

/// Where the channel in `slot` is after the instruction at `pc`; nothing if that may `act` on it.
fn carried(code: &Code, act: Act, (pc, slot): (Pc, Slot)) -> Option<Vec<(Pc, Slot)>> {
    let op = code.op(pc);
    let position =
        |list| code.list(list).iter().position(|&other| other == slot).map(|at| at as Slot + 1);
    Some(match op {
        Op::Opaque | Op::Forward { .. } => return None,
        Op::SendChannel { on, payload, .. } if on == slot || payload == slot => return None,
        Op::ReceiveChannel { on, .. } if on == slot => return None,
        _ if op.subject() == slot && (op.awaits() == slot) == (act == Act::Receive) => return None,
        Op::Cut { left, moved, into, .. }
            if act == Act::SendAfterWaiting
                && position(moved).is_none()
                && code.op(pc + 1).awaits() == into =>
        {
            vec![(left, PROVIDED)]
        }
        Op::Close => Vec::new(),
        Op::Wait { on } if on == slot => Vec::new(),
        Op::Case { branches, .. } => {
            code.list(branches).iter().map(|&branch| (branch, slot)).collect()
        }
        Op::Cut { left, moved, .. } => {
            vec![position(moved).map_or((pc + 1, slot), |moved| (left, moved))]
        }
        Op::Jump { target, .. } if slot == PROVIDED => vec![(target, slot)],
        Op::Jump { target, arguments, .. } => vec![(target, position(arguments)?)],
        _ => vec![(pc + 1, slot)],
    })
}

/// The coarsest partition in which equal instructions lead to equal instructions. All but jumps
/// lead forward, so a pass from the end refines through them at once.
fn classes(code: &Code) -> Vec<u32> {
    let (mut classes, mut count) = (vec![0; code.ops().len()], 0);
    for _ in 0..MOST_REFINEMENTS {
        let (before, mut numbers) = (classes.clone(), FxHashMap::default());
        for (pc, &op) in code.ops().iter().enumerate().rev() {
            let (class, next) = (|pc: Pc| classes[pc as usize], pc as Pc + 1);
            let mut shape = vec![before[pc], op.subject()];
            match op {
                Op::Close => shape.push(0),
                Op::Forward { to, .. } => shape.extend([1, to]),
                Op::Wait { .. } => shape.extend([2, class(next)]),
                Op::Send { label, .. } => shape.extend([3, label, class(next)]),
                Op::SendChannel { payload, .. } => shape.extend([4, payload, class(next)]),
                Op::ReceiveUnfold { .. } => shape.extend([5, class(next)]),
                Op::ReceiveChannel { into, .. } => shape.extend([6, into, class(next)]),
                Op::Case { branches, .. } => shape
                    .extend([7].into_iter().chain(code.list(branches).iter().map(|&b| class(b)))),
                Op::Cut { left, moved, into, .. } => {
                    shape.extend([8, into, class(left), class(next)].iter().chain(code.list(moved)))
                }
                Op::Jump { target, arguments, .. } if target != NONE => {
                    shape.extend([9, before[target as usize]].iter().chain(code.list(arguments)));
                }
                Op::Jump { .. } | Op::Opaque => shape.extend([10, pc as Pc]),
            }
            let fresh = numbers.len() as u32;
            classes[pc] = *numbers.entry(shape).or_insert(fresh);
        }
        if std::mem::replace(&mut count, numbers.len()) == numbers.len() {
            return classes;
        }
    }
    (0..code.ops().len() as u32).collect()
}
