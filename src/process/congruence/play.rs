//! From the inputs that lead to a difference to a plan that a typed context can carry out.
//!
//! A context is a tree of processes, here called agents: the client of the hole's channel, a
//! provider for each channel that the hole uses, and one for each channel that is sent in.
//! Types ask one thing of them that the inputs do not show: an agent that closes its channel
//! must first finish, or give away, every channel that it has received.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::game::Input;
use super::pair::{Next, Pair, Position, PositionRef};
use crate::process::demand::Evaluator;
use crate::process::types::{Message, Type};

/// The messages exchanged with one side.
#[derive(Clone)]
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
    pub label: u32,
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
    /// The index in the play of each channel that it sends while it holds others.
    outlets: Vec<usize>,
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
                let is_due = match play.pair.port(port).is_input(evaluator.program) {
                    true => position == input.position,
                    false => play.pair.next(evaluator, side, port, deadline) == Next::Speaks(label),
                };
                if !is_due {
                    break;
                }
                passed.insert(position, play.pass(evaluator, port, label));
            }
        }
        play
    }

    fn pass(&mut self, evaluator: &Evaluator, port: u32, label: u32) -> Event {
        let (program, before) = (evaluator.program, *self.pair.port(port));
        let payload = self.pair.pass(program, port, label, &mut Vec::new());
        let (is_input, message) =
            (before.is_input(program), { program.types().message(before.ty, label) });
        let event =
            Event { port, ty: before.ty, label, message, is_input, payload, is_gift: false };
        self.events.push(event);
        event
    }

    pub fn agents(&self) -> Vec<Agent> {
        let mut agents = vec![Agent::default(); self.pair.ports.len()];
        let mut owners: Vec<u32> = (0..self.pair.ports.len() as u32).collect();
        agents[0].holds.push(0);
        for (index, event) in self.events.iter().enumerate() {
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
                    let holds_others = agent.holds.iter().any(|&port| port != event.port);
                    agent.outlets.extend((holds_others && !event.is_gift).then_some(index));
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

    /// Goes on, breadth first, until no agent that closes is left holding a channel.
    pub fn complete(self, evaluator: &mut Evaluator, deadline: u64) -> Option<Play> {
        let mut pending = VecDeque::from([self]);
        while let Some(mut play) = pending.pop_front().filter(|_| !evaluator.is_past(deadline)) {
            let cost = 4 * (play.events.len() + play.pair.size()) as u64;
            evaluator.spent += cost;
            let Some(agent) =
                play.agents().into_iter().find(|agent| agent.closes && !agent.holds.is_empty())
            else {
                return Some(play);
            };
            for sending in agent.outlets {
                evaluator.spent += cost;
                let mut giving = play.clone();
                giving.events[sending].is_gift = true;
                pending.push_back(giving);
            }
            let held = agent.holds[0];
            let (port, labels) =
                play.pair.way_on(evaluator, play.side, held, deadline).unwrap_or_default();
            for label in labels {
                evaluator.spent += cost;
                let mut next = play.clone();
                next.pass(evaluator, port, label);
                pending.push_back(next);
            }
        }
        None
    }
}
