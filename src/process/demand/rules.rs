//! The machine's rules on a [`Net`]. They differ in one way: a forwarder joins its two channels
//! at once, without waiting for a message to move.

use smallvec::{SmallVec, smallvec};

use super::net::{End, Net, Node, NodeId};
use crate::process::demand::code::{Code, NONE, Op, PROVIDED, Pc, Slot};
use crate::process::types::Type;

impl Net {
    pub fn pc(&self, node: NodeId) -> Option<Pc> {
        match self.node(node) {
            Node::Process { pc, .. } => Some(*pc),
            _ => None,
        }
    }

    /// The end on which a process needs a message before it can step.
    pub(super) fn awaited(&self, process: NodeId, code: &Code) -> Option<End> {
        let Node::Process { pc, slots, .. } = self.node(process) else { return None };
        let op = code.op(*pc);
        let waits = op.awaits() != NONE && !matches!(op, Op::Forward { .. });
        waits.then(|| slots.get(op.awaits() as usize).copied().unwrap_or(NONE))
    }

    pub(super) fn is_awaited(&self, end: End, code: &Code) -> bool {
        end != NONE && self.awaited(self.owner(end), code) == Some(end)
    }

    /// Steps a process that is not waiting. Fails for one that is `assume`d.
    pub fn step(&mut self, process: NodeId, code: &Code) -> bool {
        let Node::Process { pc: next, slots, .. } = self.node_mut(process) else { return false };
        let (pc, op) = (*next, code.op(*next));
        let subject = slots.get(op.subject() as usize).copied().unwrap_or(NONE);
        *next += u32::from(op != Op::Opaque);
        match op {
            Op::Opaque => return false,
            Op::Send { label, .. } => self.send(subject, code.site(pc).ty, label, NONE),
            Op::SendChannel { payload, .. } => {
                let payload = take(slots, payload);
                self.send(subject, code.site(pc).ty, 0, payload);
            }
            Op::Close => {
                self.remove(process);
                self.add(Node::Message {
                    ty: code.site(pc).ty,
                    label: 0,
                    on: subject,
                    rest: NONE,
                    payload: NONE,
                });
            }
            Op::Wait { on } => {
                take(slots, on);
                self.receive(subject);
                self.release(subject);
            }
            Op::ReceiveUnfold { .. } => drop(self.receive(subject)),
            Op::ReceiveChannel { into, .. } => {
                let (_, payload) = self.receive(subject);
                self.hold(process, into, payload);
            }
            Op::Case { branches, .. } => {
                let (label, _) = self.receive(subject);
                if let Node::Process { pc, .. } = self.node_mut(process) {
                    *pc = code.list(branches)[label as usize];
                }
            }
            Op::Forward { from, to } => self.forward(process, from.max(to)),
            Op::Jump { in_place, target, arguments, .. } => {
                *next = target;
                if !in_place {
                    let provided = take(slots, PROVIDED);
                    *slots = frame(provided, code.list(arguments), slots);
                }
            }
            Op::Cut { left, moved, into, .. } => {
                let mut slots = frame(NONE, code.list(moved), slots);
                let (provided, used) = (self.new_end(), self.new_end());
                self.join(provided, used);
                slots[PROVIDED as usize] = provided;
                self.add(Node::Process { pc: left, origin: left, slots });
                self.hold(process, into, used);
            }
        }
        true
    }

    /// Ends a process by joining its provided channel to the one in slot `used`.
    pub fn forward(&mut self, process: NodeId, used: Slot) {
        let mut slots = self.remove(process).ends();
        let [a, b] = [PROVIDED, used].map(|slot| self.release(take(&mut slots, slot)));
        self.join(a, b);
    }

    /// Puts a message in front of `end`, which goes on as the continuation.
    pub(super) fn send(&mut self, end: End, ty: Type, label: u32, payload: End) {
        let receiver = self.peer(end);
        if receiver == NONE {
            self.leave_dead(payload);
            return;
        }
        let (on, rest) = (self.new_end(), self.new_end());
        self.join(on, receiver);
        self.join(rest, end);
        self.add(Node::Message { ty, label, on, rest, payload });
    }

    /// Takes the message at `end`, which goes on as the continuation. Gives its label and payload.
    pub(super) fn receive(&mut self, end: End) -> (u32, End) {
        let Node::Message { label, on, rest, payload, .. } =
            self.remove(self.owner(self.peer(end)))
        else {
            unreachable!("only a message that has arrived is received")
        };
        self.release(on);
        let sender = self.release(rest);
        self.join(end, sender);
        (label, payload)
    }

    /// Removes a process that will never act, and leaves its channels dead.
    pub(super) fn abandon(&mut self, process: NodeId) {
        for end in self.remove(process).ends() {
            self.leave_dead(end);
        }
    }

    /// Gives up `end`, and gives the other end of its channel, which now faces nothing.
    fn leave_dead(&mut self, end: End) -> End {
        let far = self.release(end);
        self.join(far, NONE);
        far
    }

    /// Removes a message that has no receiver, and all that are queued behind it.
    pub(super) fn discard_if_lost(&mut self, node: NodeId) {
        let mut pending: SmallVec<[NodeId; 4]> = smallvec![node];
        while let Some(node) = pending.pop() {
            if !matches!(self.node(node), Node::Message { on, .. } if self.peer(*on) == NONE) {
                continue;
            }
            for end in self.remove(node).ends() {
                let far = self.leave_dead(end);
                pending.extend((far != NONE).then(|| self.owner(far)));
            }
        }
    }

    fn hold(&mut self, process: NodeId, slot: Slot, end: End) {
        self.give(end, process);
        if let Node::Process { slots, .. } = self.node_mut(process) {
            if slots.len() <= slot as usize {
                slots.resize(slot as usize + 1, NONE);
            }
            slots[slot as usize] = end;
        }
    }
}

fn take(slots: &mut [End], slot: Slot) -> End {
    slots.get_mut(slot as usize).map_or(NONE, |end| std::mem::replace(end, NONE))
}

fn frame(provided: End, moved: &[Slot], from: &mut [End]) -> SmallVec<[End; 6]> {
    let mut slots = smallvec![provided];
    slots.extend(moved.iter().map(|&slot| take(from, slot)));
    slots
}
