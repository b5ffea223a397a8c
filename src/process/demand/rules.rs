//! The machine's rules on a [`Net`], and the outside world's moves. They differ from the machine's
//! in one way: a forwarder joins its two channels at once, without waiting for a message to move.

use smallvec::smallvec;

use super::net::{End, Ends, Far, Kind, Net, NodeId, ON, PAYLOAD, REST};
use crate::process::core::{Core, Slot, Term, TermId};
use crate::process::kernel::proof::{Place, PortId, ProcessName, Work};
use crate::process::types::{Label, Type};

impl Net {
    pub fn process(&self, node: NodeId) -> Option<(ProcessName, TermId)> {
        let Kind::Process { name, term, .. } = self.node(node).kind else { return None };
        Some((name, term))
    }

    pub fn term(&self, node: NodeId) -> Option<TermId> {
        Some(self.process(node)?.1)
    }

    /// The end on which a process needs a message before it can step.
    #[inline]
    pub fn awaited(&self, process: NodeId, core: &Core) -> Option<End> {
        self.held(process, core.term(self.term(process)?).awaits()?.index())
    }

    /// Steps a process that is not waiting. Fails for one that has no body.
    pub(super) fn step(&mut self, process: NodeId, core: &Core) -> Option<()> {
        let held = |net: &Net, slot: Slot| net.held(process, slot.index());
        let next = match core.term(self.term(process)?) {
            Term::Hole { .. } | Term::Assumed | Term::Gap | Term::Error => return None,
            Term::Forward { used } => return self.forward(process, used),
            Term::Close => {
                let end = self.remove(process)[0]?;
                self.post(end, Label::ONLY, None, None);
                return Some(());
            }
            Term::Send { on, label, rest, then } => {
                self.send(held(self, on)?, label, rest, None);
                then
            }
            Term::SendChannel { on, payload, rest, then } => {
                let payload = self.take(process, payload);
                self.send(held(self, on)?, Label::ONLY, rest, payload);
                then
            }
            Term::Wait { on, then } => {
                let end = self.take(process, on)?;
                self.receive(end)?;
                self.release(end);
                then
            }
            Term::ReceiveUnfold { on, then } => self.receive(held(self, on)?).and(Some(then))?,
            Term::ReceiveChannel { on, binder, then } => {
                let (_, payload) = self.receive(held(self, on)?)?;
                self.hold(process, binder, payload?);
                then
            }
            Term::Case { on, branches } => {
                *core.branches(branches).get(self.receive(held(self, on)?)?.0.index())?
            }
            Term::Jump { body, arguments, .. } => {
                let provided = self.take(process, Slot::PROVIDED);
                self.node_mut(process).ends = self.frame(process, provided, core.slots(arguments));
                body
            }
            Term::Cut { binder, ty, left, arguments, then } => {
                let provided = self.new_end(ty, true);
                let ends = self.frame(process, Some(provided), core.slots(arguments));
                let used = self.opposite(provided);
                self.spawn(left, ends);
                self.hold(process, binder, used);
                then
            }
        };
        if let Kind::Process { term, .. } = &mut self.node_mut(process).kind {
            *term = next;
        }
        Some(())
    }

    /// Ends a process by joining its provided channel to the one in `used`.
    pub fn forward(&mut self, process: NodeId, used: Slot) -> Option<()> {
        let ends = self.remove(process);
        let (a, b) = (self.release(ends[0]?), self.release(ends[used.index()]?));
        self.join(a, b);
        Some(())
    }

    /// Puts a message in front of `end`, which goes on as the continuation.
    fn send(&mut self, end: End, label: Label, rest: Type, payload: Option<End>) {
        let before = self.joint(end);
        let on = self.new_end(before.ty, before.provides);
        self.joint_mut(on).far = before.far;
        self.joint_mut(end).ty = rest;
        let rest = self.opposite(end);
        self.post(on, label, Some(rest), payload);
    }

    fn post(&mut self, on: End, label: Label, rest: Option<End>, payload: Option<End>) {
        self.add(Kind::Message(label), smallvec![Some(on), rest, payload]);
        self.join(Far::End(on), self.joint(on).far);
    }

    /// Takes the message at `end`, which goes on as the continuation. Gives its label and payload.
    fn receive(&mut self, end: End) -> Option<(Label, Option<End>)> {
        let label = self.arrived(end)?;
        let ends = self.remove(self.joint(self.peer(end)?).owner);
        self.release(ends[ON]?);
        let sender = ends[REST].map_or(Far::Dead, |rest| {
            self.joint_mut(end).ty = self.joint(rest).ty;
            self.release(rest)
        });
        self.join(Far::End(end), sender);
        Some((label, ends[PAYLOAD]))
    }

    /// Removes a process that waits on a loose end. Its channels are left as that one is.
    pub fn abandon(&mut self, process: NodeId, loose: Far) {
        self.log.extend(self.process(process).map(|(name, _)| Work::Abandon(name)));
        for end in self.remove(process).into_iter().flatten() {
            let far = self.release(end);
            self.join(far, loose);
        }
    }

    /// Leaves out all that passes through a port from now on.
    pub fn forget_port(&mut self, port: PortId) {
        if let Some(end) = self.port(port) {
            self.log.push(Work::Forget(Place::Port(port)));
            self.sever(end, Far::Unknown, Far::Unknown);
        }
    }

    /// The outside world takes the message at a port. Any channel in it gets the port `payload`.
    pub fn take_output(&mut self, port: PortId, goes_on: bool, payload: Option<PortId>) {
        let received = self.port(port).and_then(|end| self.receive(end));
        if let Some((new, end)) = payload.zip(received.and_then(|(_, end)| end)) {
            self.add_port(new, end);
        }
        if received.is_none() || !goes_on {
            self.close_port(port);
        }
    }

    /// The outside world sends a message from a port, with a new port for any channel in it.
    pub fn give_input(
        &mut self,
        port: PortId,
        label: Label,
        rest: Option<Type>,
        payload: Option<(PortId, Type)>,
    ) {
        let Some(end) = self.port(port) else { return };
        let payload = payload.map(|(new, ty)| {
            let sent = self.new_end(ty, false);
            self.add_port_facing(new, sent);
            sent
        });
        match rest {
            Some(rest) => self.send(end, label, rest, payload),
            None => {
                let before = self.joint(end);
                let on = self.new_end(before.ty, before.provides);
                (self.joint_mut(on).far, self.joint_mut(end).far) = (before.far, Far::Dead);
                self.post(on, label, None, None);
                self.close_port(port);
            }
        }
    }

    /// Parts the channel of `end`, with the first port across from it and the second in its place.
    pub fn cut(&mut self, end: End, [near, far]: [PortId; 2]) {
        let before = self.joint(end);
        self.add_port_facing(near, end);
        let stand_in = self.new_end(before.ty, before.provides);
        self.add_port(far, stand_in);
        self.join(Far::End(stand_in), before.far);
    }

    fn take(&mut self, process: NodeId, slot: Slot) -> Option<End> {
        self.node_mut(process).ends.get_mut(slot.index())?.take()
    }

    fn frame(&mut self, process: NodeId, provided: Option<End>, arguments: &[Slot]) -> Ends {
        let mut ends = smallvec![provided];
        ends.extend(arguments.iter().map(|&slot| self.take(process, slot)));
        ends
    }

    fn hold(&mut self, process: NodeId, slot: Slot, end: End) {
        self.joint_mut(end).owner = process;
        let ends = &mut self.node_mut(process).ends;
        if ends.len() <= slot.index() {
            ends.resize(slot.index() + 1, None);
        }
        ends[slot.index()] = Some(end);
    }
}
