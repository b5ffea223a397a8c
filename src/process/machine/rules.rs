//! The paper's rewrite rules, each once, with its dual.

use super::store::{Cell, Process};
use super::{Letter, Machine, stamp};
use crate::execution::Agenda;
use crate::process::code::{List, NONE, Op, PROVIDED, Pc, Slot};
use crate::process::symbols::Symbol;
use crate::process::types::Type;

impl Machine {
    /// Where a step makes two instantiations applicable, the receiver's is owed before the
    /// sender's, and a cut's right side before its left. Share links depend on that order.
    #[inline(always)]
    pub(super) fn step(&mut self, process: u32, agenda: &mut Agenda) {
        let frame = self.store.process_mut(process);
        let pc = frame.pc;
        (frame.pc, frame.step) = (pc + 1, stamp(agenda));
        match self.program.code.op(pc) {
            // ⊕R, &L, ρ⁺R, ρ⁻L:  proc(c, a.k; P) → ∃d. msg(a, a.k; a ← d), proc(c, [d/a]P)
            Op::Send { on, label, rest } => self.send(process, on, label, NONE, rest, agenda),
            // ⊗R, ⊸L:  proc(c, send a b; P) → ∃d. msg(a, send a b; a ← d), proc(c, [d/a]P)
            Op::SendChannel { on, payload, rest } => {
                let payload = frame.take(payload);
                self.send(process, on, 0, payload, rest, agenda);
            }
            // ⊕L, &R:  msg(a, a.k; a ← d), proc(c, case a {l ⇒ Pₗ}) → proc(c, [d/a]Pₖ)
            Op::Case { on, branches } => {
                let label = self.consume(process, on).label;
                self.store.process_mut(process).pc =
                    self.program.code.list(branches)[label as usize];
            }
            // ρ⁺L, ρ⁻R:  msg(a, send a unfold; a ← d), proc(c, unfold ← recv a; P) → proc(c, [d/a]P)
            // 1L:  msg(a, *), proc(c, wait a; P) → proc(c, P)
            Op::ReceiveUnfold { on } | Op::Wait { on } => drop(self.consume(process, on)),
            // ⊗L, ⊸R:  msg(a, send a e; a ← d), proc(c, b ← recv a; P) → proc(c, [e,d/b,a]P)
            Op::ReceiveChannel { on, into } => {
                let payload = self.consume(process, on).payload;
                self.store.process_mut(process).set(into, payload);
            }
            // Rec:  proc(c, fix p. P) → proc(c, [fix p. P/p]P), and a call to its body
            Op::Jump { in_place, target, arguments, .. } => {
                frame.pc = target;
                if !in_place {
                    frame.pass(self.program.code.list(arguments));
                }
            }
            // Cut:  proc(c, a: A ← P; Q) → ∃b. proc(b, [b/a]P), proc(c, [b/a]Q)
            Op::Cut { left, moved, into, ty } => {
                return self.cut(process, left, moved, into, ty, agenda);
            }
            // 1R:  proc(a, close a) → msg(a, *)
            Op::Close => {
                let letter =
                    Letter { label: 0, rest: NONE, payload: NONE, sender: pc, step: stamp(agenda) };
                return self.end(process, PROVIDED, letter, agenda);
            }
            // Fwd⁺:  msg(a, m), proc(b, a → b) → msg(b, m), and Fwd⁻ the other way
            Op::Forward { from, to } => {
                let letter =
                    Letter { sender: pc, step: stamp(agenda), ..self.consume(process, from) };
                return self.end(process, to, letter, agenda);
            }
            Op::Opaque => unreachable!("a run that could reach an `assume` is refused"),
        }
        self.store.schedule(process, &self.program.code, agenda);
    }

    #[inline(always)]
    fn send(
        &mut self,
        process: u32,
        on: Slot,
        label: u32,
        payload: u32,
        ty: Type,
        agenda: &mut Agenda,
    ) {
        let frame = self.store.process(process);
        let (channel, sender) = (frame.get(on), frame.pc - 1);
        let rest = self.fresh_channel(self.store.cell(channel).name, ty, agenda);
        self.store.process_mut(process).set(on, rest);
        self.deliver(channel, Letter { label, rest, payload, sender, step: stamp(agenda) }, agenda);
    }

    #[inline(always)]
    fn consume(&mut self, process: u32, on: Slot) -> Letter {
        let letter = self.store.free_cell(self.store.process(process).get(on));
        self.store.process_mut(process).set(on, letter.rest);
        letter
    }

    fn cut(
        &mut self,
        process: u32,
        left: Pc,
        moved: List,
        into: Slot,
        ty: Type,
        agenda: &mut Agenda,
    ) {
        let binder = self.program.code.site(self.store.process(process).pc - 1).name;
        let channel = self.fresh_channel(binder, ty, agenda);
        self.spawned = self.spawned.wrapping_add(1);
        let (code, frame) = (&self.program.code, self.store.process_mut(process));
        let mut child = Process::new(left, stamp(agenda), self.spawned);
        child.set(PROVIDED, channel);
        (1..).zip(code.list(moved)).for_each(|(slot, &from)| child.set(slot, frame.take(from)));
        frame.set(into, channel);
        let child = self.store.add_process(child);
        self.store.schedule(process, code, agenda);
        self.store.schedule(child, code, agenda);
    }

    /// The process becomes a message.
    fn end(&mut self, process: u32, on: Slot, letter: Letter, agenda: &mut Agenda) {
        let channel = self.store.process(process).get(on);
        self.store.free_process(process);
        self.deliver(channel, letter, agenda);
    }

    #[inline(always)]
    pub(super) fn fresh_channel(&mut self, name: Symbol, ty: Type, agenda: &Agenda) -> u32 {
        self.fresh = self.fresh.wrapping_add(1);
        self.store.add_cell(Cell::new(name, self.fresh, ty, stamp(agenda)))
    }

    #[inline(always)]
    fn deliver(&mut self, channel: u32, letter: Letter, agenda: &mut Agenda) {
        let cell = self.store.cell_mut(channel);
        let reader = cell.put(letter);
        if reader != NONE {
            agenda.owe(reader);
        } else if cell.observer != NONE {
            self.publish(channel);
        }
    }
}
