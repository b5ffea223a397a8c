//! The paper's rewrite rules, each once, with its dual.

use super::code::{Cut, Op};
use super::ids::ProcessId;
use super::limits::{MAX_PROCESSES, within};
use super::processes::{Process, held};
use super::{Letter, Machine, stamp};
use crate::execution::{Agenda, Limit};
use crate::process::core::Slot;
use crate::process::types::{Label, Type};

impl Machine {
    /// Where a step makes two instantiations applicable, the receiver's is owed before the
    /// sender's, and a cut's right side before its left. Share links depend on that order.
    #[inline(always)]
    pub(super) fn step(&mut self, id: ProcessId, agenda: &mut Agenda) -> Result<(), Limit> {
        let (code, cells, process) = (&*self.code, &mut self.cells, &mut self.processes[id]);
        let (term, step) = (process.term, stamp(agenda));
        process.step = step;
        let letter =
            Letter { label: Label::ONLY, rest: None, payload: None, sender: Some(term), step };
        match code.ops[term] {
            // ⊕R, &L, ρ⁺R, ρ⁻L:  proc(c, a.k; P) → ∃d. msg(a, a.k; a ← d), proc(c, [d/a]P)
            Op::Send { on, label, rest, then } => {
                process.term = then;
                return self.send(id, on, Letter { label, ..letter }, rest, agenda);
            }
            // ⊗R, ⊸L:  proc(c, send a b; P) → ∃d. msg(a, send a b; a ← d), proc(c, [d/a]P)
            Op::SendChannel { on, payload, rest, then } => {
                process.term = then;
                let payload = Some(process.take(payload));
                return self.send(id, on, Letter { payload, ..letter }, rest, agenda);
            }
            // ⊕L, &R:  msg(a, a.k; a ← d), proc(c, case a {l ⇒ Pₗ}) → proc(c, [d/a]Pₖ)
            Op::Case { on, branches } => {
                process.term =
                    self.program.core.branches(branches)[cells.receive(process.slot(on)).label];
            }
            // ρ⁺L, ρ⁻R:  msg(a, send a unfold; a ← d), proc(c, unfold ← recv a; P) → proc(c, [d/a]P)
            Op::ReceiveUnfold { on, then } => {
                process.term = then;
                cells.receive(process.slot(on));
            }
            // ⊗L, ⊸R:  msg(a, send a e; a ← d), proc(c, b ← recv a; P) → proc(c, [e,d/b,a]P)
            Op::ReceiveChannel { on, binder, then } => {
                process.term = then;
                let payload = cells.receive(process.slot(on)).payload;
                process.set(binder, held(payload));
            }
            // 1L:  msg(a, *), proc(c, wait a; P) → proc(c, P)
            Op::Wait { on, then } => {
                process.term = then;
                cells.remove(process.take(on));
            }
            // Rec:  proc(c, fix p. P) → proc(c, [fix p. P/p]P), and a call to its body
            Op::Goto { body } => process.term = body,
            Op::Jump { body, arguments } => {
                process.term = body;
                process.pass(self.program.core.slots(arguments));
            }
            // Cut:  proc(c, a: A ← P; Q) → ∃b. proc(b, [b/a]P), proc(c, [b/a]Q)
            Op::Cut(cut) => return self.cut(id, cut, agenda),
            // 1R:  proc(a, close a) → msg(a, *)
            Op::Close => return self.end(id, Slot::PROVIDED, letter, agenda),
            // Fwd⁺:  msg(a, m), proc(b, a → b) → msg(b, m), and Fwd⁻ the other way
            Op::Forward { from, to } => {
                let letter = Letter { sender: Some(term), step, ..cells.take(process.get(from)) };
                return self.end(id, to, letter, agenda);
            }
            Op::Stuck => unreachable!("a run that could reach an `assume` is refused"),
        }
        cells.schedule(id, process, code, agenda);
        Ok(())
    }

    /// Sends `letter` with a fresh continuation of type `ty`.
    #[inline(always)]
    fn send(
        &mut self,
        id: ProcessId,
        on: Slot,
        letter: Letter,
        ty: Type,
        agenda: &mut Agenda,
    ) -> Result<(), Limit> {
        let (cells, process) = (&mut self.cells, &mut self.processes[id]);
        let slot = process.slot(on);
        let channel = held(*slot);
        let rest = Some(cells.fresh(cells[channel].name, ty, letter.step));
        *slot = rest;
        let is_observed = cells.deliver(channel, Letter { rest, ..letter }, agenda);
        cells.schedule(id, process, &self.code, agenda);
        if is_observed { self.publish(channel) } else { self.check_channels() }
    }

    fn cut(&mut self, id: ProcessId, cut: Cut, agenda: &mut Agenda) -> Result<(), Limit> {
        let Cut { binder, name, ty, left, arguments, then } = cut;
        let (code, parent) = (&*self.code, &mut self.processes[id]);
        let channel = self.cells.fresh(name, ty, stamp(agenda));
        self.spawned = self.spawned.wrapping_add(1);
        let mut child = Process::new(left, stamp(agenda), self.spawned);
        child.set(Slot::PROVIDED, channel);
        for (slot, &from) in (1..).zip(self.program.core.slots(arguments)) {
            child.set(Slot::at(slot), parent.take(from));
        }
        parent.set(binder, channel);
        parent.term = then;
        for id in [id, self.processes.add(child)] {
            self.cells.schedule(id, &self.processes[id], code, agenda);
        }
        within(self.processes.peak(), MAX_PROCESSES, "live processes")
            .and_then(|()| self.check_channels())
    }

    /// The process becomes a message.
    fn end(
        &mut self,
        id: ProcessId,
        on: Slot,
        letter: Letter,
        agenda: &mut Agenda,
    ) -> Result<(), Limit> {
        let channel = self.processes[id].get(on);
        self.processes.remove(id);
        if self.cells.deliver(channel, letter, agenda) { self.publish(channel) } else { Ok(()) }
    }
}
