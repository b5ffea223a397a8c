//! The core as the evaluator reads it: one instruction for each action, with channels in numbered slots.
//!
//! Slot 0 holds the provided channel. A prefix goes on at the next instruction.

use crate::process::core::{self, DefinitionId, Site, Term, TermId};
use crate::process::program::{Definition, Program};
use crate::process::types::{Label, Message, Type, Types};

pub type Pc = u32;
pub type Slot = u32;

pub const PROVIDED: Slot = 0;

/// No slot, instruction, channel or process.
pub const NONE: u32 = u32::MAX;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Op {
    /// Moves one message from slot `from` to slot `to`, one of which is the provided one.
    Forward {
        from: Slot,
        to: Slot,
    },
    /// Spawns `left` with the channels of `moved` in its slots from 1 on.
    Cut {
        left: Pc,
        moved: List,
        into: Slot,
        ty: Type,
    },
    Close,
    Wait {
        on: Slot,
    },
    /// Sends a label, by its index, or `unfold`. `rest` is the type of the continuation.
    Send {
        on: Slot,
        label: u32,
        rest: Type,
    },
    SendChannel {
        on: Slot,
        payload: Slot,
        rest: Type,
    },
    ReceiveUnfold {
        on: Slot,
    },
    ReceiveChannel {
        on: Slot,
        into: Slot,
    },
    /// The branches are in the order of the labels' indices.
    Case {
        on: Slot,
        branches: List,
    },
    /// Goes to `target` with the channels of `arguments` in the slots from 1 on, where they
    /// already are if `in_place`.
    Jump {
        kind: Jump,
        in_place: bool,
        target: Pc,
        arguments: List,
    },
    /// The body of an `assume`, or of something with an error.
    #[default]
    Opaque,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Jump {
    Call,
    Hole,
    /// `fix p.`, whose target is the next instruction.
    Fix,
    /// `p`, whose target is that of its `fix`.
    Variable,
}

impl Op {
    /// The slot on which it needs a message, or [`NONE`].
    pub fn awaits(self) -> Slot {
        match self {
            Op::Forward { from: on, .. }
            | Op::Wait { on }
            | Op::ReceiveUnfold { on }
            | Op::ReceiveChannel { on, .. }
            | Op::Case { on, .. } => on,
            _ => NONE,
        }
    }

    /// The first instruction of the process that it calls, if it is a call.
    pub fn callee(self) -> Option<Pc> {
        match self {
            Op::Jump { kind: Jump::Call, target, .. } => Some(target),
            _ => None,
        }
    }

    /// The slot of the channel that it sends or receives on, or [`NONE`].
    pub fn subject(self) -> Slot {
        match self {
            Op::Close => PROVIDED,
            Op::Send { on, .. } | Op::SendChannel { on, .. } => on,
            _ => self.awaits(),
        }
    }
}

/// A run of slots or instructions in [`Code::lists`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct List {
    start: u32,
    end: u32,
}

#[derive(Default)]
pub struct Code {
    ops: Vec<Op>,
    pub sites: Vec<Site>,
    lists: Vec<u32>,
}

impl Code {
    pub fn new(program: &Program) -> Code {
        let (core, mut code) = (&program.core, Code::default());
        let slots =
            |list| core.slots(list).iter().map(|slot| slot.index() as u32).collect::<Vec<_>>();
        let (slot, pc) = (|slot: core::Slot| slot.index() as Slot, |id: TermId| id.index() as Pc);
        for id in TermId::range(core.terms().len()) {
            let op = match core.term(id) {
                Term::Forward { used } if program.awaited(id) == Some(used) => {
                    Op::Forward { from: slot(used), to: PROVIDED }
                }
                Term::Forward { used } => Op::Forward { from: PROVIDED, to: slot(used) },
                Term::Cut { binder, ty, left, arguments, .. } => Op::Cut {
                    left: pc(left),
                    moved: code.add_list(&slots(arguments)),
                    into: slot(binder),
                    ty,
                },
                Term::Close => Op::Close,
                Term::Wait { on, .. } => Op::Wait { on: slot(on) },
                Term::Send { on, label, rest, .. } => {
                    Op::Send { on: slot(on), label: label.index() as u32, rest }
                }
                Term::Case { on, branches } => {
                    let branches: Vec<_> =
                        core.branches(branches).iter().map(|&id| pc(id)).collect();
                    Op::Case { on: slot(on), branches: code.add_list(&branches) }
                }
                Term::ReceiveUnfold { on, .. } => Op::ReceiveUnfold { on: slot(on) },
                Term::SendChannel { on, payload, rest, .. } => {
                    Op::SendChannel { on: slot(on), payload: slot(payload), rest }
                }
                Term::ReceiveChannel { on, binder, .. } => {
                    Op::ReceiveChannel { on: slot(on), into: slot(binder) }
                }
                Term::Jump { kind, body, arguments } => code.jump(
                    match kind {
                        core::Jump::Call(_) => Jump::Call,
                        core::Jump::Fix => Jump::Fix,
                        core::Jump::Variable => Jump::Variable,
                    },
                    pc(body),
                    &slots(arguments),
                ),
                Term::Hole { arguments } => code.jump(Jump::Hole, NONE, &slots(arguments)),
                Term::Assumed | Term::Error => Op::Opaque,
            };
            code.ops.push(op);
        }
        Code { sites: core.sites.clone(), ..code }
    }

    fn jump(&mut self, kind: Jump, target: Pc, slots: &[Slot]) -> Op {
        let in_place = slots.iter().zip(1..).all(|(&slot, position)| slot == position);
        Op::Jump { kind, in_place, target, arguments: self.add_list(slots) }
    }

    pub fn ops(&self) -> &[Op] {
        &self.ops
    }

    pub fn add_list(&mut self, items: &[u32]) -> List {
        let start = self.lists.len() as u32;
        self.lists.extend_from_slice(items);
        List { start, end: self.lists.len() as u32 }
    }

    #[inline(always)]
    pub fn list(&self, list: List) -> &[u32] {
        &self.lists[list.start as usize..list.end as usize]
    }

    #[inline(always)]
    pub fn op(&self, pc: Pc) -> Op {
        self.ops[pc as usize]
    }

    pub fn site(&self, pc: Pc) -> Site {
        self.sites[pc as usize]
    }
}

impl Definition {
    pub fn entry(&self) -> Pc {
        self.body().index() as Pc
    }
}

impl Program {
    pub fn owner_at(&self, pc: Pc) -> DefinitionId {
        self.owner(TermId::at(pc as usize))
    }

    pub fn interface_at(&self, pc: Pc) -> Vec<Type> {
        self.interface(&self.definitions[self.owner_at(pc)].signature)
    }

    pub fn callee_at(&self, pc: Pc) -> Option<Pc> {
        Some(self.definitions[self.core.term(TermId::at(pc as usize)).callee()?].entry())
    }
}

impl Types {
    pub fn after_at(&mut self, ty: Type, label: u32) -> (Option<Type>, Option<Type>) {
        self.after(ty, Label::at(label as usize))
    }

    pub fn message_at(&self, ty: Type, label: u32) -> Message {
        self.message(ty, Label::at(label as usize))
    }

    pub fn alternatives_at(&mut self, ty: Type) -> Vec<u32> {
        self.alternatives(ty).into_iter().map(|label| label.index() as u32).collect()
    }
}
