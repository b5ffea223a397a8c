//! What the checker emits: one instruction for each action, with channels in numbered slots.
//!
//! Slot 0 holds the provided channel. A prefix goes on at the next instruction.

use super::symbols::Symbol;
use super::types::Type;
use crate::source::Span;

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

/// What only display needs to know of an instruction.
#[derive(Clone, Copy, Default)]
pub struct Site {
    pub span: Span,
    /// The name that it binds or calls.
    pub name: Symbol,
    /// The type of its subject.
    pub ty: Type,
}

#[derive(Default)]
pub struct Code {
    ops: Vec<Op>,
    /// [`Op::awaits`] of each, which the machine asks at every step.
    awaited: Vec<Slot>,
    pub sites: Vec<Site>,
    lists: Vec<u32>,
}

impl Code {
    /// Adds `count` instructions, to be filled in, and gives the first.
    pub fn reserve(&mut self, count: usize) -> Pc {
        let first = self.ops.len();
        self.ops.resize(first + count, Op::Opaque);
        self.awaited.resize(first + count, NONE);
        self.sites.resize(first + count, Site::default());
        first as Pc
    }

    pub fn set(&mut self, pc: Pc, op: Op) {
        (self.ops[pc as usize], self.awaited[pc as usize]) = (op, op.awaits());
    }

    pub fn ops(&self) -> &[Op] {
        &self.ops
    }

    #[inline(always)]
    pub fn awaits(&self, pc: Pc) -> Slot {
        self.awaited[pc as usize]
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

    /// Copies a context's code with a call of `filling` for its hole, and gives the first
    /// instruction of the copy.
    pub fn plug(&mut self, context: std::ops::Range<Pc>, filling: Pc) -> Pc {
        let first = self.reserve(context.len());
        let moved = |pc: Pc| pc - context.start + first;
        for pc in context.clone() {
            let mut op = self.op(pc);
            match &mut op {
                Op::Jump { kind: Jump::Call, .. } => {}
                Op::Jump { kind: kind @ Jump::Hole, target, .. } => {
                    (*kind, *target) = (Jump::Call, filling)
                }
                Op::Jump { target, .. } | Op::Cut { left: target, .. } => *target = moved(*target),
                Op::Case { branches, .. } => {
                    let targets: Vec<Pc> =
                        self.list(*branches).iter().map(|&pc| moved(pc)).collect();
                    *branches = self.add_list(&targets);
                }
                _ => {}
            }
            self.set(moved(pc), op);
            self.sites[moved(pc) as usize] = self.site(pc);
        }
        first
    }
}
