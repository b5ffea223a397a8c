//! From the inputs that lead to a difference to a plan that a typed context can carry out.
//!
//! A context is a tree of processes, here called agents: the client of the hole's channel, a
//! provider for each channel that the hole uses, and one for each channel that is sent in.
//! Types ask one thing of them that the inputs do not show: an agent that closes its channel
//! must first finish, or give away, every channel that it has received.

use rustc_hash::FxHashMap;

use super::finishing::{self, Finishing, Task};
use super::game::Input;
use super::pair::{Next, Pair, Position, PositionRef};
use crate::process::demand::Evaluator;
use crate::process::types::{Label, Message, Type};

/// The work charged for each message that a plan adds.
const EVENT_COST: u64 = 64;

/// The messages exchanged with one side.
pub struct Play {
    pub pair: Pair,
    side: usize,
    pub events: Vec<Event>,
}

#[derive(Clone, Copy)]
pub struct Event {
    pub port: u32,
    /// The port's type before the message.
    pub ty: Type,
    pub label: Label,
    pub message: Message,
    pub is_input: bool,
    pub payload: Option<u32>,
    /// The agent of the channel that this sends in takes the sender's other used channels.
    pub is_gift: bool,
}

/// The agent that starts with a port has that port's index.
#[derive(Clone, Default)]
pub struct Agent {
    pub events: Vec<Event>,
    /// The ports that it still uses after its events.
    pub holds: Vec<u32>,
    /// It closes the channel that it provides, after its events.
    pub closes: bool,
}

impl Play {
    /// Sends `inputs` to one side, and takes the outputs that they follow.
    pub fn replay(
        evaluator: &mut Evaluator,
        mut pair: Pair,
        side: usize,
        (inputs, positions): (&[Input], &[Position]),
        deadline: u64,
    ) -> Play {
        pair.forget(1 - side);
        let mut play = Play { pair, side, events: Vec::new() };
        let mut passed: FxHashMap<PositionRef, Event> = FxHashMap::default();
        for input in inputs {
            let mut way = vec![(input.position, input.label)];
            while let Some(&(position, _)) = way.last()
                && let Position::Below { parent, label, .. } = positions[position as usize]
                && !passed.contains_key(&parent)
            {
                way.push((parent, label));
            }
            for (position, label) in way.into_iter().rev() {
                let port = match positions[position as usize] {
                    Position::Root(port) => port,
                    Position::Below { parent, is_payload, .. } => passed[&parent]
                        .payload
                        .filter(|_| is_payload)
                        .unwrap_or(passed[&parent].port),
                };
                // An input that only the other side came to is of no use to this one.
                let is_stray =
                    position != input.position && play.pair.port(port).is_input(evaluator.program);
                if is_stray || !play.is_due(evaluator, port, label, deadline) {
                    break;
                }
                let is_gift = input.is_gift && position == input.position;
                passed.insert(position, play.pass(evaluator, port, label, is_gift));
            }
        }
        play
    }

    fn pass(&mut self, evaluator: &Evaluator, port: u32, label: u32, is_gift: bool) -> Event {
        let (program, before) = (evaluator.program, *self.pair.port(port));
        let payload = self.pair.pass(program, port, label, &mut Vec::new());
        let (is_input, message) =
            (before.is_input(program), { program.types().message_at(before.ty, label) });
        let label = Label::at(label as usize);
        let event = Event { port, ty: before.ty, label, message, is_input, payload, is_gift };
        self.events.push(event);
        event
    }

    pub fn agents(&self) -> Vec<Agent> {
        let mut agents = vec![Agent::default(); self.pair.ports.len()];
        let mut owners: Vec<u32> = (0..self.pair.ports.len() as u32).collect();
        agents[0].holds.push(0);
        for event in &self.events {
            let owner = owners[event.port as usize];
            let agent = &mut agents[owner as usize];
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
                    owners[received as usize] = owner;
                }
                Some(sent) => {
                    let gifts: Vec<u32> = agent
                        .holds
                        .extract_if(.., |port| event.is_gift && *port != event.port)
                        .collect();
                    gifts.iter().for_each(|&gift| owners[gift as usize] = sent);
                    agents[sent as usize].holds = gifts;
                }
            }
        }
        agents
    }

    /// Goes on until no agent that closes is left holding a channel.
    pub fn complete(mut self, evaluator: &mut Evaluator, budget: u64) -> Option<Play> {
        let deadline = evaluator.spent.saturating_add(budget);
        loop {
            evaluator.spent += self.events.len() as u64;
            let closing = self.agents().into_iter().filter(|agent| agent.closes);
            let held: Vec<u32> = closing.flat_map(|agent| agent.holds).collect();
            if held.is_empty() {
                return Some(self);
            }
            // What lies behind two of them is apart, so neither plan disturbs the other.
            for port in held {
                self.finish(evaluator, port, budget, deadline)?;
            }
        }
    }

    fn finish(
        &mut self,
        evaluator: &mut Evaluator,
        port: u32,
        budget: u64,
        deadline: u64,
    ) -> Option<()> {
        self.pair.number_ports();
        let behind = self.pair.one_side(evaluator, self.side, port);
        let Finishing::Possible(plan) =
            finishing::search(evaluator, behind, self.side, finishing::deadline(evaluator, budget))
        else {
            return None;
        };
        let mut tasks = vec![(plan.start.number, plan.start.ports.clone())];
        while let Some((task, mut ports)) = tasks.pop() {
            let step = plan.step(task)?;
            let port = ports[step.port as usize];
            evaluator.spent += EVENT_COST;
            if evaluator.is_past(deadline) || !self.is_due(evaluator, port, step.label, deadline) {
                return None;
            }
            ports.extend(self.pass(evaluator, port, step.label, false).payload);
            let here = |task: &Task| task.ports.iter().map(|&port| ports[port as usize]).collect();
            tasks.extend(step.tasks.iter().rev().map(|task| (task.number, here(task))));
        }
        Some(())
    }

    /// Whether the message is the context's to send, or the one that the process sends.
    fn is_due(&mut self, evaluator: &mut Evaluator, port: u32, label: u32, deadline: u64) -> bool {
        self.pair.port(port).is_input(evaluator.program)
            || self.pair.next(evaluator, self.side, port, deadline) == Next::Speaks(label)
    }
}
