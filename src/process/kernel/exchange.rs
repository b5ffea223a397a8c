//! The rules by which a message passes through a port.

use super::goal::{Goal, Inputs, Judgment, Port};
use super::net::{Far, Net};
use super::proof::{Place, PortId, ScriptId, Shown, Side};
use super::{Checked, Kernel, OrRefuse, require, word};
use crate::process::types::Label;

impl Kernel<'_> {
    /// The outside world takes the message that has come. Gives the port of any channel in it.
    pub fn output(&mut self, goal: &mut Goal, id: PortId) -> Checked<Option<PortId>> {
        let (port, mut label) = (self.typed_port(goal, id, false)?, None);
        let is_pair = matches!(goal.judgment, Judgment::Below { .. });
        for net in &goal.nets[..1 + usize::from(is_pair)] {
            let end = net.find(Place::Port(id)).filter(|&end| net.peer(end).is_some());
            // On another port than is watched, a side that has no bearing there may be behind.
            if end.is_some() || port.is_watched {
                let sent = end.and_then(|end| net.arrived(end)).or_refuse("no message has come")?;
                require(*label.get_or_insert(sent) == sent, "the sides send two messages")?;
            }
        }
        let label = label.or_refuse("no message has come")?;
        let payload = self.pass(goal, id, label, false)?;
        if let Judgment::Shows { tree, is_whole } = &goal.judgment
            && port.is_watched
        {
            let word_sent = word(self.program, port.ty, label);
            let Some(Shown::Message { word, payload: below, rest }) = tree.get(port.node) else {
                return None.or_refuse("a message comes where the tree has none");
            };
            require(*word == word_sent, "the tree has another message")?;
            for (child, node) in [(payload, *below), (Some(id), *rest)] {
                let child = child.and_then(|child| goal.ports.get_mut(&child));
                let fits =
                    if node.is_some() { child.is_some() } else { child.is_none() || !is_whole };
                require(fits, "the tree has other children than the message")?;
                if let Some(port) = child {
                    (port.is_watched, port.node) = (node.is_some(), node.unwrap_or(0));
                }
            }
        }
        Ok(payload)
    }

    /// A provider that is sent a channel which stays unfinished cannot finish its own.
    pub fn burden(
        &mut self,
        goal: &mut Goal,
        id: PortId,
        scripts: [Option<ScriptId>; 2],
    ) -> Checked {
        let is_enough = match goal.judgment {
            Judgment::Below { inputs: Inputs::Common, .. } => scripts != [None; 2],
            Judgment::Below { inputs: Inputs::Typed, .. } => {
                goal.speakers().all(|side| scripts[side].is_some())
            }
            _ => false,
        };
        require(is_enough && goal.port(id)?.outside_provides, "no burden follows here")?;
        let payload = self.output(goal, id)?.or_refuse("no channel is sent")?;
        for side in Side::BOTH {
            let Some(script) = scripts[side] else { continue };
            let nets = [goal.nets[side].trimmed(&[payload]), Net::default()];
            let unfinished =
                Goal { judgment: Judgment::Unfinished, source: None, ..goal.part(payload, nets) };
            self.spend(unfinished.size(), 0)?;
            self.set(script, unfinished)?;
        }
        goal.ports.entry(id).and_modify(|port| port.is_burdened = true);
        Ok(())
    }

    /// Sets a goal for each message that may come in, and leaves that for none.
    pub fn cases(&mut self, goal: &mut Goal, id: PortId, scripts: &[ScriptId]) -> Checked {
        require(!matches!(goal.judgment, Judgment::Shows { .. }), "the outside world is silent")?;
        let (port, mut scripts) = (self.typed_port(goal, id, true)?, scripts.iter().copied());
        let mut labels = self.program.types().alternatives(port.ty);
        labels.sort_by_cached_key(|&label| word(self.program, port.ty, label));
        for label in labels {
            let (rest, payload) = self.program.types().after(port.ty, label);
            // A burden stays with the continuation or goes with the channel, and a close has neither.
            let ways: &[bool] = match (port.is_burdened, rest, payload) {
                (true, None, _) => &[],
                (true, _, Some(_)) => &[false, true],
                _ => &[false],
            };
            for &burden_goes in ways {
                let mut case = self.copy(goal)?;
                let payload = self.pass(&mut case, id, label, true)?;
                for (child, has_it) in [(Some(id), !burden_goes), (payload, burden_goes)] {
                    let child = child.and_then(|child| case.ports.get_mut(&child));
                    child
                        .into_iter()
                        .for_each(|child| child.is_burdened = port.is_burdened && has_it);
                }
                self.set(scripts.next().or_refuse("a case is missing")?, case)?;
            }
        }
        require(scripts.next().is_none(), "there are too many cases")?;
        for net in &mut goal.nets {
            net.find(Place::Port(id)).inspect(|&end| net.sever(end, Far::Dead, Far::Dead));
        }
        // With no message, nothing follows on the port, and it is not finished.
        goal.ports.remove(&id);
        match goal.judgment {
            Judgment::Unfinished => drop(goal.ports.insert(id, Port { is_burdened: true, ..port })),
            _ => goal.nets.iter_mut().for_each(|net| net.close_port(id)),
        }
        Ok(())
    }

    /// The port, if its type says that its next message comes in, or else that it goes out.
    fn typed_port(&self, goal: &Goal, id: PortId, is_input: bool) -> Checked<Port> {
        let (port, types) = (goal.port(id)?, self.program.types());
        let is_known = !goal.is_about_silence() && !types.is_opaque(port.ty);
        let is_due = is_known && types.is_sent_from(port.ty, port.outside_provides) == is_input;
        require(is_due, "the port's type does not allow this message")?;
        Ok(port)
    }

    /// The port goes on as the continuation. Gives the new port for any channel in the message.
    fn pass(
        &mut self,
        goal: &mut Goal,
        id: PortId,
        label: Label,
        is_input: bool,
    ) -> Checked<Option<PortId>> {
        let mut port = goal.port(id)?;
        let (rest, payload) = self.program.types().after(port.ty, label);
        self.check_types()?;
        port.depth.lessen();
        let [messages, requests] = port.margins;
        port.margins = [(messages, true), (requests, is_input)]
            .map(|(margin, counts)| margin?.checked_add(counts.into()));
        if is_input || matches!(goal.judgment, Judgment::Unfinished) {
            goal.shortened.extend(port.origin.filter(|origin| !goal.shortened.contains(origin)));
        }
        self.spend(1 + goal.shortened.len() / 16, goal.ports.len())?;
        let new = |ty| Port {
            ty,
            outside_provides: is_input,
            is_burdened: false,
            margins: [None; 2],
            ..port
        };
        let new = payload.map(|ty| (goal.add_port(new(ty)), ty));
        for net in &mut goal.nets {
            let Some(&node) = net.ports.get(&id) else { continue };
            if is_input {
                let sent = new.map(|(new, ty)| {
                    let kept = net.new_end(ty, true);
                    net.add_port(new, kept);
                    net.face(kept)
                });
                net.send((node, 0), label, rest, sent);
            } else if let Some((_, received)) = net.receive(node, 0) {
                new.zip(received).inspect(|&((new, _), end)| net.add_port(new, end));
            } else {
                net.close_port(id);
            }
            if rest.is_none() {
                net.close_port(id);
            }
        }
        match rest {
            Some(ty) => goal.ports.insert(id, Port { ty, ..port }),
            None => goal.ports.remove(&id),
        };
        Ok(new.map(|(new, _)| new))
    }
}

impl Net {
    /// Takes out a port that faces no end.
    fn close_port(&mut self, port: PortId) {
        if let Some(&node) = self.ports.get(&port) {
            for end in self.remove(node).into_iter().flatten() {
                self.free(end);
            }
        }
    }
}
