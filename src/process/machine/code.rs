//! The core, lowered for the machine's loop: what a step would look up or work out is written in.

use crate::process::core::{List, Slot, Term, TermId};
use crate::process::program::Program;
use crate::process::symbols::Symbol;
use crate::process::types::{Label, Type};

#[derive(Clone, Copy)]
pub enum Op {
    /// Moves one message between two slots, one of which is the provided one.
    Forward {
        from: Slot,
        to: Slot,
    },
    Cut(Cut),
    Close,
    Wait {
        on: Slot,
        then: TermId,
    },
    Send {
        on: Slot,
        label: Label,
        rest: Type,
        then: TermId,
    },
    SendChannel {
        on: Slot,
        payload: Slot,
        rest: Type,
        then: TermId,
    },
    ReceiveUnfold {
        on: Slot,
        then: TermId,
    },
    ReceiveChannel {
        on: Slot,
        binder: Slot,
        then: TermId,
    },
    Case {
        on: Slot,
        branches: List<TermId>,
    },
    /// A jump whose arguments are already in their slots.
    Goto {
        body: TermId,
    },
    Jump {
        body: TermId,
        arguments: List<Slot>,
    },
    /// Has no step.
    Stuck,
}

#[derive(Clone, Copy)]
pub struct Cut {
    pub binder: Slot,
    pub name: Symbol,
    pub ty: Type,
    pub left: TermId,
    pub arguments: List<Slot>,
    pub then: TermId,
}

/// One instruction for each term, under the term's own index.
pub struct Code {
    pub ops: Vec<Op>,
    pub needs: Vec<Need>,
    pub has_gaps: bool,
}

/// What must come before a term can step.
#[derive(Clone, Copy)]
pub enum Need {
    Nothing,
    Message(Slot),
    /// It is a gap.
    Writing,
}

impl Code {
    pub fn new(program: &Program) -> Code {
        let terms = TermId::range(program.core.terms().len());
        let need = |id| match program.awaited(id) {
            Some(slot) => Need::Message(slot),
            None if program.core.term(id) == Term::Gap => Need::Writing,
            None => Need::Nothing,
        };
        Code {
            ops: terms.clone().map(|id| lower(program, id)).collect(),
            needs: terms.map(need).collect(),
            has_gaps: program.core.terms().contains(&Term::Gap),
        }
    }
}

fn lower(program: &Program, id: TermId) -> Op {
    let core = &program.core;
    match core.term(id) {
        Term::Forward { used } if program.awaited(id) == Some(used) => {
            Op::Forward { from: used, to: Slot::PROVIDED }
        }
        Term::Forward { used } => Op::Forward { from: Slot::PROVIDED, to: used },
        Term::Cut { binder, ty, left, arguments, then } => {
            Op::Cut(Cut { binder, name: core.sites[id].name, ty, left, arguments, then })
        }
        Term::Close => Op::Close,
        Term::Wait { on, then } => Op::Wait { on, then },
        Term::Send { on, label, rest, then } => Op::Send { on, label, rest, then },
        Term::Case { on, branches } => Op::Case { on, branches },
        Term::ReceiveUnfold { on, then } => Op::ReceiveUnfold { on, then },
        Term::SendChannel { on, payload, rest, then } => {
            Op::SendChannel { on, payload, rest, then }
        }
        Term::ReceiveChannel { on, binder, then } => Op::ReceiveChannel { on, binder, then },
        Term::Jump { body, arguments, .. } => {
            let in_place =
                core.slots(arguments).iter().zip(1..).all(|(slot, place)| slot.index() == place);
            if in_place { Op::Goto { body } } else { Op::Jump { body, arguments } }
        }
        Term::Hole { .. } | Term::Assumed | Term::Gap | Term::Error => Op::Stuck,
    }
}
