//! The configuration as the tree that cuts make: each process under its client.

use std::collections::VecDeque;

use super::Machine;
use super::ids::{ChannelId, ProcessId};
use crate::process::core::{Slot, TermId};
use crate::process::types::{Message, Polarity, Type};

const MOST_MESSAGES: usize = 8;
const PROCESS_ROOM: usize = 120;

/// A provider, and the channel to its client.
pub struct Link {
    pub role: Role,
    pub parent: Option<u32>,
    /// As the client has it. Nothing at the root.
    pub channel: Option<(String, Type)>,
    /// The first that are queued, and how many there are.
    pub messages: Vec<Message>,
    pub queued: u32,
    pub upward: bool,
    pub omitted: u32,
}

pub enum Role {
    Process { actor: u32, term: TermId, text: String, is_ready: bool },
    Ended,
    Outside,
}

/// For each channel, the process that provides it and the message that it continues.
struct Ends {
    provider: Vec<Option<ProcessId>>,
    sent_before: Vec<Option<ChannelId>>,
}

impl Machine {
    pub fn process_count(&self) -> usize {
        self.processes.iter().count()
    }

    /// Up to `limit` links, nearest first, from the process `root` or the outside world.
    pub fn network(&self, root: Option<u32>, limit: usize) -> Vec<Link> {
        let ends = self.ends();
        let root = root
            .and_then(|actor| self.processes.iter().find(|(_, process)| process.actor == actor));
        // Channels as their clients hold them, each with its client's link.
        let mut pending: VecDeque<(ChannelId, u32)> = VecDeque::new();
        let role = match root {
            Some((process, _)) => self.role(process, 0, &mut pending),
            None => {
                let is_provided =
                    |c: ChannelId| ends.provider[c].is_some() || ends.sent_before[c].is_some();
                let held = self.cells.iter().filter(|&(c, cell)| {
                    cell.observer.is_some() && cell.letter().is_none() && is_provided(c)
                });
                pending.extend(held.map(|(channel, _)| (channel, 0)));
                Role::Outside
            }
        };
        let mut links = vec![Link {
            role,
            parent: None,
            channel: None,
            messages: vec![],
            queued: 0,
            upward: true,
            omitted: 0,
        }];
        while let Some((channel, parent)) = pending.pop_front() {
            if links.len() < limit {
                links.push(self.link(channel, parent, links.len() as u32, &ends, &mut pending));
            } else {
                links[parent as usize].omitted += 1;
            }
        }
        links
    }

    fn ends(&self) -> Ends {
        let mut ends = Ends {
            provider: vec![None; self.cells.peak()],
            sent_before: vec![None; self.cells.peak()],
        };
        for (id, process) in self.processes.iter() {
            ends.provider[process.get(Slot::PROVIDED)] = Some(id);
        }
        for (channel, cell) in self.cells.iter().filter(|(_, cell)| !self.flows_upward(cell.ty)) {
            if let Some(rest) = cell.letter().and_then(|letter| letter.rest) {
                ends.sent_before[rest] = Some(channel);
            }
        }
        ends
    }

    fn flows_upward(&self, ty: Type) -> bool {
        self.program.types().polarity(ty) == Polarity::Positive
    }

    fn link(
        &self,
        held: ChannelId,
        parent: u32,
        index: u32,
        ends: &Ends,
        pending: &mut VecDeque<(ChannelId, u32)>,
    ) -> Link {
        let earlier = |&channel: &ChannelId| ends.sent_before[channel];
        let far_end = std::iter::successors(Some(held), earlier).last().unwrap_or(held);
        let upward = far_end == held;
        let (mut messages, mut queued, mut next) = (Vec::new(), 0, Some(far_end));
        while let Some(channel) = next
            && let Some(letter) = self.cells[channel].letter()
        {
            if messages.len() < MOST_MESSAGES {
                messages.push(self.program.types().message(self.cells[channel].ty, letter.label));
            }
            // A channel in flight is shown under the process that will receive it.
            pending.extend(
                letter.payload.map(|payload| (payload, if upward { parent } else { index })),
            );
            (queued, next) = (queued + 1, letter.rest);
        }
        let provided = if upward { next } else { Some(far_end) };
        let role = match provided.map(|end| ends.provider[end]) {
            None => Role::Ended,
            Some(None) => Role::Outside,
            Some(Some(process)) => self.role(process, index, pending),
        };
        let cell = self.cells[held];
        let channel = Some((self.channel_name(cell.name, cell.serial), cell.ty));
        Link { role, parent: Some(parent), channel, messages, queued, upward, omitted: 0 }
    }

    fn role(&self, id: ProcessId, index: u32, pending: &mut VecDeque<(ChannelId, u32)>) -> Role {
        let process = &self.processes[id];
        pending.extend(process.channels().skip(1).map(|(_, channel)| (channel, index)));
        Role::Process {
            actor: process.actor,
            term: process.term,
            text: self.show_process(process, PROCESS_ROOM).0,
            is_ready: self.waits_on(id).is_none(),
        }
    }
}
