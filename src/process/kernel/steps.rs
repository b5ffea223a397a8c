//! The paper's rewrite rules on a [`Net`], and the steps that one end waits for.

use super::net::{End, Ends, Far, Kind, Net, NodeId};
use super::{Checked, Kernel, OrRefuse, require};
use crate::process::core::{Core, List, Slot, Term, TermId};
use crate::process::types::{Label, Type};

/// What stands between an end and the next action across its channel.
#[derive(Clone, Copy, PartialEq)]
pub enum Wait {
    /// A message has come, or the process there is about to receive.
    Over,
    /// What is across must first have an answer on this other end.
    On(End),
    /// A step of this process.
    For(NodeId),
    Forever,
    /// The outside world, or something unknown.
    Outside,
}

impl Net {
    /// `None` for a process that needs no message, or a node that is no process.
    pub fn awaited(&self, node: NodeId, core: &Core) -> Option<End> {
        let Kind::Process(_, term) = self.nodes[node].kind else { return None };
        self.held(node, core.term(term).awaits()?.index())
    }

    pub fn wait(&self, end: End, core: &Core) -> Wait {
        let far = match self.joints[end].far {
            Far::End(far) => far,
            Far::Dead => return Wait::Forever,
            Far::Unknown => return Wait::Outside,
        };
        let node = self.joints[far].owner;
        let awaited = match self.nodes[node].kind {
            Kind::Port(_) => return Wait::Outside,
            // The channel travels in the message, or goes on after it.
            Kind::Message(_) => self.held(node, 0),
            Kind::Process(..) => self.awaited(node, core).filter(|&on| self.arrived(on).is_none()),
        };
        match awaited {
            Some(on) if on == far => Wait::Over,
            Some(on) => Wait::On(on),
            None => Wait::For(node),
        }
    }

    pub fn arrived(&self, end: End) -> Option<Label> {
        self.offers(self.peer(end)?)
    }

    /// The end that `node` has at `place` becomes a message's, and it takes the continuation.
    pub fn send(
        &mut self,
        (node, place): (NodeId, usize),
        label: Label,
        rest: Option<Type>,
        payload: Option<End>,
    ) -> Option<()> {
        let on = self.take(node, place)?;
        let rest = rest.map(|ty| {
            let kept = self.new_end(ty, self.joints[on].provides);
            self.hold(node, place, kept);
            self.face(kept)
        });
        self.add(Kind::Message(label), Ends::from_slice(&[Some(on), rest, payload]));
        self.connect(Far::End(on), self.joints[on].far);
        Some(())
    }

    /// `node` takes the message at `place`, and its continuation. Gives its label and channel.
    pub fn receive(&mut self, node: NodeId, place: usize) -> Option<(Label, Option<End>)> {
        let end = self.held(node, place)?;
        let (label, on) = (self.arrived(end)?, self.peer(end)?);
        let ends = self.remove(self.joints[on].owner);
        self.take(node, place);
        self.free(end);
        self.free(on);
        ends[1].into_iter().for_each(|rest| self.hold(node, place, rest));
        Some((label, ends[2]))
    }

    /// Ends a process by making one channel of its provided one and `used`.
    pub fn forward(&mut self, node: NodeId, used: Slot) -> Option<()> {
        let ends = [self.held(node, 0)?, self.held(node, used.index())?];
        self.remove(node);
        let [client, provider] = ends.map(|end| self.free(end));
        self.connect(client, provider);
        Some(())
    }

    fn take(&mut self, node: NodeId, place: usize) -> Option<End> {
        self.nodes[node].ends.get_mut(place)?.take()
    }

    fn frame(&mut self, node: NodeId, provided: End, arguments: List<Slot>, core: &Core) -> Ends {
        let used = core.slots(arguments).iter().map(|slot| self.take(node, slot.index()));
        [Some(provided)].into_iter().chain(used).collect()
    }
}

impl Kernel<'_> {
    /// Nothing if the process cannot step.
    pub fn step(&self, net: &mut Net, node: NodeId) -> Option<()> {
        let core = &self.program.core;
        let Kind::Process(name, term) = net.nodes[node].kind else { return None };
        let next: TermId = match core.term(term) {
            Term::Forward { used } => return net.forward(node, used),
            Term::Cut { binder, ty, left, arguments, then } => {
                let provided = net.new_end(ty, true);
                let (used, ends) = (net.face(provided), net.frame(node, provided, arguments, core));
                let spawned = Kind::Process(net.fresh_name(), left);
                net.add(spawned, ends);
                net.hold(node, binder.index(), used);
                then
            }
            Term::Close => {
                net.send((node, 0), Label::ONLY, None, None)?;
                net.remove(node);
                return Some(());
            }
            Term::Send { on, label, rest, then } => {
                net.send((node, on.index()), label, Some(rest), None)?;
                then
            }
            Term::SendChannel { on, payload, rest, then } => {
                let payload = net.take(node, payload.index());
                net.send((node, on.index()), Label::ONLY, Some(rest), payload)?;
                then
            }
            Term::Wait { on, then } | Term::ReceiveUnfold { on, then } => {
                net.receive(node, on.index())?;
                then
            }
            Term::Case { on, branches } => {
                *core.branches(branches).get(net.receive(node, on.index())?.0.index())?
            }
            Term::ReceiveChannel { on, binder, then } => {
                let payload = net.receive(node, on.index())?.1?;
                net.hold(node, binder.index(), payload);
                then
            }
            Term::Jump { body, arguments, .. } => {
                let provided = net.held(node, 0)?;
                net.nodes[node].ends = net.frame(node, provided, arguments, core);
                if self.calls_forwarder(term) {
                    return net.forward(node, Slot::at(1));
                }
                body
            }
            Term::Hole { .. } | Term::Assumed | Term::Gap | Term::Error => return None,
        };
        net.nodes[node].kind = Kind::Process(name, next);
        Some(())
    }

    /// Takes `steps` of the steps that `end` waits for. Says whether it is still waiting.
    pub fn run(&mut self, net: &mut Net, end: End, mut steps: u64) -> Checked<bool> {
        let core = &self.program.core;
        // Each end waits for the one after it.
        let mut chain = vec![end];
        while steps > 0 {
            self.spend(1, net.size())?;
            let last = *chain.last().or_refuse("it runs on after the wait is over")?;
            match net.wait(last, core) {
                Wait::Over => drop(chain.pop()),
                Wait::On(next) => chain.push(next),
                Wait::For(node) => {
                    if net.awaited(node, core) == net.peer(last) {
                        chain.pop();
                    }
                    self.spend(net.nodes[node].ends.len() / 16, 0)?;
                    self.step(net, node).or_refuse("it runs a process that has no body")?;
                    steps -= 1;
                    // A message that the step left without a receiver is gone, and its ends too.
                    if chain.last().is_some_and(|&last| net.peer(last).is_none()) {
                        require(steps == 0, "it runs on where no step is needed")?;
                        return Ok(net.peer(end).is_some());
                    }
                }
                Wait::Forever | Wait::Outside => {
                    require(false, "it runs on where no step is needed")?
                }
            }
        }
        Ok(!chain.is_empty())
    }

    /// The end that `end` waits on, `links` along the chain or at its end, and what that waits for.
    pub fn follow(&mut self, net: &Net, mut end: End, links: u32) -> Checked<(End, Wait)> {
        for link in 0.. {
            self.spend(1, 0)?;
            match net.wait(end, &self.program.core) {
                Wait::On(next) if link < links => end = next,
                wait => return Ok((end, wait)),
            }
        }
        unreachable!("`links` is reached")
    }
}
