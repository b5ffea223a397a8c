//! From the inputs that lead to a difference to a plan that a typed context can carry out.
//!
//! A context is a tree of processes, here called agents: the client of the hole's channel, a
//! provider for each channel that the hole uses, and one for each channel that is sent in.
//! Types ask one thing of them that the inputs do not show: an agent that closes its channel
//! must first finish, or give away, every channel that it has received.

use rustc_hash::FxHashMap;

use super::finishing::{self, Finishing, TaskId};
use super::game::Input;
use super::next::Next;
use super::pair::Pair;
use super::port::{Position, PositionId};
use crate::process::demand::{Deadline, Evaluator, Net};
use crate::process::kernel::proof::{PortId, Side};
use crate::process::types::{Label, Message, Type};

/// The work charged for each message that a plan adds.
const EVENT_COST: u64 = 64;

/// The messages exchanged with one side.
pub struct Play {
    pub pair: Pair,
    side: Side,
    pub events: Vec<Event>,
}

#[derive(Clone, Copy)]
pub struct Event {
    pub port: PortId,
    /// The port's type before the message.
    pub ty: Type,
    pub label: Label,
    pub message: Message,
    pub is_input: bool,
    pub payload: Option<PortId>,
    /// The agent of the channel that this sends in takes the sender's other used channels.
    pub is_gift: bool,
}

/// The agent that starts with a port has that port's index.
#[derive(Clone, Default)]
pub struct Agent {
    pub events: Vec<Event>,
    /// The ports that it still uses after its events.
    pub holds: Vec<PortId>,
    /// It closes the channel that it provides, after its events.
    pub closes: bool,
}

impl Play {
    /// Sends `inputs` to one side, and takes the outputs that they follow.
    pub fn replay(
        evaluator: &mut Evaluator,
        mut pair: Pair,
        side: Side,
        (inputs, positions): (&[Input], &[Position]),
    ) -> Play {
        pair.nets[side.other()] = Net::default();
        let deadline = evaluator.budget.after(evaluator.budget.total());
        let mut play = Play { pair, side, events: Vec::new() };
        let mut passed: FxHashMap<PositionId, Event> = FxHashMap::default();
        for (input, end) in inputs.iter().filter_map(|input| Some((input, input.position?))) {
            let mut way = vec![(end, input.label)];
            while let Some(&(position, _)) = way.last()
                && let Position::Below { parent, label, .. } = positions[position]
                && !passed.contains_key(&parent)
            {
                way.push((parent, label));
            }
            for (position, label) in way.into_iter().rev() {
                let port = match positions[position] {
                    Position::Root(port) => port,
                    Position::Below { parent, is_payload, .. } => passed[&parent]
                        .payload
                        .filter(|_| is_payload)
                        .unwrap_or(passed[&parent].port),
                };
                // An input that only the other side came to is of no use to this one.
                let is_stray = position != end && play.pair.port(port).is_input(evaluator.program);
                if is_stray || !play.is_due(evaluator, port, label, deadline) {
                    break;
                }
                passed.insert(
                    position,
                    play.pass(evaluator, port, label, input.is_gift && position == end),
                );
            }
        }
        play
    }

    fn pass(&mut self, evaluator: &Evaluator, port: PortId, label: Label, is_gift: bool) -> Event {
        let (program, before) = (evaluator.program, *self.pair.port(port));
        let (payload, is_input) = (self.pair.pass(program, port, label), before.is_input(program));
        let message = program.types().message(before.ty, label);
        let event = Event { port, ty: before.ty, label, message, is_input, payload, is_gift };
        self.events.push(event);
        // What is done here is for no proof.
        self.pair.journal.moves.clear();
        event
    }

    pub fn agents(&self) -> Vec<Agent> {
        let mut agents = vec![Agent::default(); self.pair.ports.len()];
        let mut owners: Vec<PortId> = PortId::range(self.pair.ports.len()).collect();
        agents[0].holds.push(PortId::FIRST);
        for event in &self.events {
            let owner = owners[event.port];
            let agent = &mut agents[owner];
            if event.message == Message::Close && event.is_input {
                agent.closes = true;
                continue;
            }
            agent.events.push(*event);
            match event.payload {
                None if event.message == Message::Close => {
                    agent.holds.retain(|&port| port != event.port)
                }
                None => {}
                Some(received) if !event.is_input => {
                    agent.holds.push(received);
                    owners[received] = owner;
                }
                Some(sent) => {
                    let gifts: Vec<PortId> = agent
                        .holds
                        .extract_if(.., |port| event.is_gift && *port != event.port)
                        .collect();
                    gifts.iter().for_each(|&gift| owners[gift] = sent);
                    agents[sent].holds = gifts;
                }
            }
        }
        agents
    }

    /// Goes on until no agent that closes is left holding a channel.
    pub fn complete(mut self, evaluator: &mut Evaluator) -> Option<Play> {
        let deadline = evaluator.budget.after(evaluator.budget.total());
        loop {
            evaluator.budget.spend(self.events.len());
            let closing = self.agents().into_iter().filter(|agent| agent.closes);
            let held: Vec<PortId> = closing.flat_map(|agent| agent.holds).collect();
            if held.is_empty() {
                return Some(self);
            }
            // What lies behind two of them is apart, so neither plan disturbs the other.
            held.into_iter().try_for_each(|port| self.finish(evaluator, port, deadline))?;
        }
    }

    fn finish(
        &mut self,
        evaluator: &mut Evaluator,
        port: PortId,
        deadline: Deadline,
    ) -> Option<()> {
        let root = (port, evaluator.scripts.begin());
        let behind = self.pair.part(evaluator, root, &[self.side], false);
        let Finishing::Possible(plan) =
            finishing::search(evaluator, behind, finishing::deadline(evaluator))
        else {
            return None;
        };
        let mut tasks = vec![(TaskId::FIRST, plan.ports.clone())];
        while let Some((task, mut ports)) = tasks.pop() {
            let step = plan.step(task)?;
            let port = ports[step.port];
            evaluator.budget.spend(EVENT_COST);
            if evaluator.budget.is_past(deadline)
                || !self.is_due(evaluator, port, step.label, deadline)
            {
                return None;
            }
            ports.extend(self.pass(evaluator, port, step.label, false).payload);
            let here = |places: &[usize]| places.iter().map(|&place| ports[place]).collect();
            tasks.extend(step.tasks.iter().rev().map(|(task, places)| (*task, here(places))));
        }
        Some(())
    }

    /// Whether the message is the context's to send, or the one that the process sends.
    fn is_due(
        &mut self,
        evaluator: &mut Evaluator,
        port: PortId,
        label: Label,
        deadline: Deadline,
    ) -> bool {
        self.pair.port(port).is_input(evaluator.program)
            || self.pair.next(evaluator, self.side, port, deadline) == Next::Speaks(label)
    }
}
