//! The messages on a channel between two processes, logged as if its client were the outside world.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::super::cells::{Cell, ChannelId};
use super::super::log::{EntryId, Log};
use super::super::{Letter, Machine};
use super::{Casts, MIN_CHECKPOINT_GAP};
use crate::execution::{Replay, Run, Turn};
use crate::process::core::{Slot, Term};
use crate::process::types::Type;

/// A checkpoint is due after this many steps for each channel that is open in it.
const STEPS_PER_OPEN_CHANNEL: u64 = 2;

/// Its copies share one log, as a run's checkpoints do.
#[derive(Clone)]
pub(super) struct Tap {
    /// The step that began the channel, and the last that has been heard.
    born: u64,
    now: u64,
    log: Log,
    /// The entries that have no message yet, by the serials of their cells.
    open: FxHashMap<u32, SmallVec<[EntryId; 1]>>,
}

impl Casts {
    /// A machine whose log starts with the channel that step `born` began, as far as the run is now.
    pub fn tap(&mut self, run: &Run<Machine>, born: u64) -> Result<Machine, String> {
        if self.taps.first().is_none_or(|first| first.born != born) {
            self.taps = vec![Tap::new(run, born)?];
        }
        let earlier = self.taps.partition_point(|tap| tap.now <= run.now());
        let mut tap = self.taps[earlier.saturating_sub(1)].clone();
        if !tap.open.is_empty() {
            let mut replay = Replay::new(run, tap.now)?;
            let mut due = self.taps.last().map_or(0, Tap::next_checkpoint);
            while tap.now < run.now() && !tap.open.is_empty() {
                if let Some(cell) = replay.step(target)? {
                    tap.hear(replay.engine(), cell);
                }
                tap.now += 1;
                if tap.now >= due {
                    due = tap.next_checkpoint();
                    self.taps.push(tap.clone());
                }
            }
            tap.log.detach();
            tap.copy_observed(run.engine());
        }
        Ok(Machine { log: tap.log, ..run.engine().emptied() })
    }
}

/// The cell that a step fills, unless the machine's own log gets the message.
fn target<Message>(machine: &Machine, turn: Turn<Message>) -> Option<ChannelId> {
    let Turn::Fire(handle) = turn else { return None };
    let process = &machine.processes[handle.into()];
    let slot = match machine.program.core.term(process.term) {
        Term::Forward { used } if machine.program.awaited(process.term) != Some(used) => used,
        Term::Forward { .. } => Slot::PROVIDED,
        term => term.sends()?,
    };
    Some(process.get(slot)).filter(|&cell| machine.cells[cell].observer.is_none())
}

fn logged(machine: &Machine, index: EntryId) -> Cell {
    let entry = machine.log.entry(index);
    Cell::new(entry.name, entry.serial, entry.ty, 0)
}

impl Machine {
    /// Whether a message on a tapped channel comes from the client's side.
    pub fn is_clients(&self, index: EntryId, ty: Type) -> bool {
        self.program.types().is_sent_from(ty, self.log.entry(index).outside_provides())
    }
}

impl Tap {
    fn new(run: &Run<Machine>, born: u64) -> Result<Tap, String> {
        let mut replay = Replay::new(run, born - 1)?;
        let serial = replay.step(|machine, _| machine.cells.serial + 1)?;
        let machine = replay.engine();
        let live = machine.cells.iter().map(|(_, cell)| *cell);
        let root = (live.chain(machine.log.indices().map(|index| logged(machine, index))))
            .find(|cell| cell.serial == serial)
            .ok_or_else(|| format!("step {born} began no channel"))?;
        let mut tap = Tap { born, now: born, log: Log::new(None), open: FxHashMap::default() };
        tap.open.entry(serial).or_default().push(tap.log.add(&root, false, None));
        Ok(tap)
    }

    fn next_checkpoint(&self) -> u64 {
        self.now + MIN_CHECKPOINT_GAP.max(self.open.len() as u64 * STEPS_PER_OPEN_CHANNEL)
    }

    fn hear(&mut self, machine: &Machine, cell: ChannelId) {
        let Some(entries) = self.open.remove(&machine.cells[cell].serial) else { return };
        let mut pending: Vec<_> = entries.into_iter().map(|entry| (entry, cell)).collect();
        while let Some((entry, cell)) = pending.pop() {
            match machine.cells[cell].letter() {
                Some(letter) => {
                    pending.extend(self.write(machine, entry, letter, |c| machine.cells[c]));
                }
                None => self.open.entry(machine.cells[cell].serial).or_default().push(entry),
            }
        }
    }

    /// What has reached the outside world goes on in the machine's own log.
    fn copy_observed(&mut self, machine: &Machine) {
        let mut pending = Vec::new();
        for index in machine.log.indices() {
            let entries = self.open.remove(&machine.log.entry(index).serial);
            pending.extend(entries.into_iter().flatten().map(|entry| (entry, index)));
        }
        while let Some((entry, index)) = pending.pop() {
            let seen = machine.log.entry(index);
            let Some(label) = seen.label() else { continue };
            let (rest, payload, sender, step) = (seen.rest, seen.payload, seen.sender, seen.step);
            let letter = Letter { label, rest, payload, sender, step };
            pending.extend(self.write(machine, entry, letter, |index| logged(machine, index)));
        }
    }

    /// Logs a message, and gives the new entry of each channel in it.
    fn write<C: Copy, F: Fn(C) -> Cell>(
        &mut self,
        machine: &Machine,
        index: EntryId,
        Letter { label, rest, payload, sender, step }: Letter<C>,
        cell: F,
    ) -> impl Iterator<Item = (EntryId, C)> + use<C, F> {
        let entry = self.log.entry(index);
        let provides = entry.outside_provides();
        let is_clients = machine.program.types().is_sent_from(entry.ty, provides);
        let children = [(payload, is_clients), (rest, provides)].map(|(channel, provides)| {
            channel.map(|channel| (self.log.add(&cell(channel), provides, None), channel))
        });
        let [payload, rest] = children.map(|child| Some(child?.0));
        self.log.write(index, Letter { label, rest, payload, sender, step });
        children.into_iter().flatten()
    }
}
