//! The one step that an observed message waits for.

use super::Machine;
use super::ids::{ChannelId, EntryId, ProcessId};
use crate::execution::Handle;
use crate::process::core::Term;

/// What has an end of a channel.
#[derive(Clone, Copy, PartialEq)]
pub enum Holder {
    Outside,
    Process(ProcessId),
    /// The message in this cell.
    Letter(ChannelId),
}

impl Machine {
    /// The work that [`Machine::step_towards`] takes.
    pub fn extent(&self) -> usize {
        self.cells.peak() + self.processes.peak()
    }

    /// The empty channel that keeps a process from stepping.
    pub(super) fn waits_on(&self, id: ProcessId) -> Option<ChannelId> {
        let process = &self.processes[id];
        let slot = self.program.awaited(process.term)?;
        Some(process.get(slot)).filter(|&on| self.cells[on].letter().is_none())
    }

    /// Of the two ends of each channel.
    pub(super) fn holders(&self) -> Vec<[Holder; 2]> {
        let mut holders = vec![[Holder::Outside; 2]; self.cells.peak()];
        let mut hold = |channel: ChannelId, holder| {
            let ends = &mut holders[channel];
            *ends = [holder, ends[0]];
        };
        for (id, process) in self.processes.iter() {
            process.channels().for_each(|(_, channel)| hold(channel, Holder::Process(id)));
        }
        for (cell, letter) in self.cells.iter().filter_map(|(id, cell)| Some((id, cell.letter()?)))
        {
            letter.channels().chain([cell]).for_each(|channel| hold(channel, Holder::Letter(cell)));
        }
        holders
    }

    /// The process that must step before a message comes at the log's `entry`, unless that is
    /// up to the outside world or a gap. The configuration is a tree, and the walk never turns back.
    pub fn step_towards(&self, entry: EntryId) -> Option<Handle> {
        let holders = self.holders();
        let (mut channel, _) = self.cells.iter().find(|(_, cell)| cell.observer == Some(entry))?;
        let mut near = Holder::Outside;
        for _ in 0..self.extent() {
            near = holders[channel].into_iter().find(|&far| far != near)?;
            channel = match near {
                Holder::Outside => break,
                Holder::Letter(cell) => cell,
                Holder::Process(id) => match self.waits_on(id) {
                    Some(empty) => empty,
                    None if self.program.core.term(self.processes[id].term) == Term::Gap => break,
                    None => return Some(id.into()),
                },
            };
        }
        None
    }
}
