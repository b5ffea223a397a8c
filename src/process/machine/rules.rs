//! The paper's rewrite rules, each once, with its dual.

use super::limits::{MAX_PROCESSES, within};
use super::processes::Process;
use super::{Letter, Machine, stamp};
use crate::execution::{Agenda, Limit};
use crate::process::code::{List, NONE, Op, PROVIDED, Pc, Slot};
use crate::process::types::Type;

impl Machine {
    /// Where a step makes two instantiations applicable, the receiver's is owed before the
    /// sender's, and a cut's right side before its left. Share links depend on that order.
    #[inline(always)]
    pub(super) fn step(&mut self, id: u32, agenda: &mut Agenda) -> Result<(), Limit> {
        let (code, cells, process) = (&self.program.code, &mut self.cells, &mut self.processes[id]);
        let (pc, step) = (process.pc, stamp(agenda));
        (process.pc, process.step) = (pc + 1, step);
        let letter = Letter { label: 0, rest: NONE, payload: NONE, sender: pc, step };
        match code.op(pc) {
            // ⊕R, &L, ρ⁺R, ρ⁻L:  proc(c, a.k; P) → ∃d. msg(a, a.k; a ← d), proc(c, [d/a]P)
            Op::Send { on, label, rest } => {
                return self.send(id, on, Letter { label, ..letter }, rest, agenda);
            }
            // ⊗R, ⊸L:  proc(c, send a b; P) → ∃d. msg(a, send a b; a ← d), proc(c, [d/a]P)
            Op::SendChannel { on, payload, rest } => {
                let payload = process.take(payload);
                return self.send(id, on, Letter { payload, ..letter }, rest, agenda);
            }
            // ⊕L, &R:  msg(a, a.k; a ← d), proc(c, case a {l ⇒ Pₗ}) → proc(c, [d/a]Pₖ)
            Op::Case { on, branches } => {
                process.pc = code.list(branches)[cells.receive(process.slot(on)).label as usize];
            }
            // ρ⁺L, ρ⁻R:  msg(a, send a unfold; a ← d), proc(c, unfold ← recv a; P) → proc(c, [d/a]P)
            Op::ReceiveUnfold { on } => drop(cells.receive(process.slot(on))),
            // ⊗L, ⊸R:  msg(a, send a e; a ← d), proc(c, b ← recv a; P) → proc(c, [e,d/b,a]P)
            Op::ReceiveChannel { on, into } => {
                let payload = cells.receive(process.slot(on)).payload;
                process.set(into, payload);
            }
            // 1L:  msg(a, *), proc(c, wait a; P) → proc(c, P)
            Op::Wait { on } => drop(cells.remove(process.take(on))),
            // Rec:  proc(c, fix p. P) → proc(c, [fix p. P/p]P), and a call to its body
            Op::Jump { in_place, target, arguments, .. } => {
                process.pc = target;
                if !in_place {
                    process.pass(code.list(arguments));
                }
            }
            // Cut:  proc(c, a: A ← P; Q) → ∃b. proc(b, [b/a]P), proc(c, [b/a]Q)
            Op::Cut { left, moved, into, ty } => {
                return self.cut(id, left, moved, into, ty, agenda);
            }
            // 1R:  proc(a, close a) → msg(a, *)
            Op::Close => return self.end(id, PROVIDED, letter, agenda),
            // Fwd⁺:  msg(a, m), proc(b, a → b) → msg(b, m), and Fwd⁻ the other way
            Op::Forward { from, to } => {
                let letter = Letter { sender: pc, step, ..cells.remove(process.get(from)) };
                return self.end(id, to, letter, agenda);
            }
            Op::Opaque => unreachable!("a run that could reach an `assume` is refused"),
        }
        cells.schedule(id, process, code, agenda);
        Ok(())
    }

    /// Sends `letter` with a fresh continuation of type `ty`.
    #[inline(always)]
    fn send(
        &mut self,
        id: u32,
        on: Slot,
        letter: Letter,
        ty: Type,
        agenda: &mut Agenda,
    ) -> Result<(), Limit> {
        let (cells, process) = (&mut self.cells, &mut self.processes[id]);
        let slot = process.slot(on);
        let rest = cells.fresh(cells[*slot].name, ty, letter.step);
        let channel = std::mem::replace(slot, rest);
        let is_observed = cells.deliver(channel, Letter { rest, ..letter }, agenda);
        cells.schedule(id, process, &self.program.code, agenda);
        if is_observed { self.publish(channel) } else { self.check_channels() }
    }

    fn cut(
        &mut self,
        id: u32,
        left: Pc,
        moved: List,
        into: Slot,
        ty: Type,
        agenda: &mut Agenda,
    ) -> Result<(), Limit> {
        let (code, parent) = (&self.program.code, &mut self.processes[id]);
        let channel = self.cells.fresh(code.site(parent.pc - 1).name, ty, stamp(agenda));
        self.spawned = self.spawned.wrapping_add(1);
        let mut child = Process::new(left, stamp(agenda), self.spawned);
        child.set(PROVIDED, channel);
        (1..).zip(code.list(moved)).for_each(|(slot, &from)| child.set(slot, parent.take(from)));
        parent.set(into, channel);
        for id in [id, self.processes.add(child)] {
            self.cells.schedule(id, &self.processes[id], code, agenda);
        }
        within(self.processes.peak(), MAX_PROCESSES, "live processes")
            .and_then(|()| self.check_channels())
    }

    /// The process becomes a message.
    fn end(&mut self, id: u32, on: Slot, letter: Letter, agenda: &mut Agenda) -> Result<(), Limit> {
        let channel = self.processes[id].get(on);
        self.processes.remove(id);
        if self.cells.deliver(channel, letter, agenda) { self.publish(channel) } else { Ok(()) }
    }
}
