//! The gaps that a run has reached, and what they could still cause.

use rustc_hash::FxHashSet;

use super::Machine;
use super::ids::{EntryId, ProcessId};
use super::needs::Holder;
use super::processes::Process;
use crate::process::core::{Term, TermId};
use crate::process::types::Type;

/// A process that has come to a gap.
pub struct Gap<'a> {
    pub term: TermId,
    machine: &'a Machine,
    process: &'a Process,
}

impl Gap<'_> {
    /// The name and the type of the provided channel, then of the used ones.
    pub fn channels(&self) -> impl Iterator<Item = (String, Type)> {
        let cells = self.process.channels().map(|(_, channel)| self.machine.cells[channel]);
        cells.map(|cell| (self.machine.channel_name(cell.name, cell.serial), cell.ty))
    }
}

impl Machine {
    fn at_gaps(&self) -> impl Iterator<Item = (ProcessId, &Process)> {
        let processes = self.code.has_gaps.then(|| self.processes.iter()).into_iter().flatten();
        processes.filter(|(_, process)| self.program.core.term(process.term) == Term::Gap)
    }

    /// One process at each gap that has any, in the order of the text.
    pub fn gaps(&self) -> Vec<Gap<'_>> {
        let mut seen = FxHashSet::default();
        let firsts = self.at_gaps().filter(|(_, process)| seen.insert(process.term));
        let mut gaps: Vec<_> =
            firsts.map(|(_, process)| Gap { term: process.term, machine: self, process }).collect();
        gaps.sort_by_key(|gap| (self.program.core.sites[gap.term].span, gap.term));
        gaps
    }

    /// Once no step applies: whether a message could come at `entry` if the gaps were filled.
    pub fn awaits_gap(&self, entry: EntryId) -> bool {
        self.code.has_gaps
            && self.behind_gaps.get_or_init(|| self.spread_from_gaps()).contains(&entry)
    }

    /// Whatever waits for something that could act could act too. Each holder waits for one other.
    fn spread_from_gaps(&self) -> FxHashSet<EntryId> {
        let (holders, mut entries) = (self.holders(), FxHashSet::default());
        let mut pending: Vec<_> = self.at_gaps().map(|(id, _)| Holder::Process(id)).collect();
        while let Some(near) = pending.pop() {
            let channels: Vec<_> = match near {
                Holder::Outside => Vec::new(),
                Holder::Process(id) => {
                    self.processes[id].channels().map(|(_, held)| held).collect()
                }
                Holder::Letter(cell) => {
                    self.cells[cell].letter().iter().flat_map(|l| l.channels()).collect()
                }
            };
            for channel in channels {
                entries.extend(self.cells[channel].observer);
                pending.extend(holders[channel].into_iter().filter(|&far| match far {
                    _ if far == near => false,
                    Holder::Outside => false,
                    Holder::Process(id) => self.waits_on(id) == Some(channel),
                    Holder::Letter(cell) => cell == channel,
                }));
            }
        }
        entries
    }
}
