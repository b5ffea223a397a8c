//! The messages on a channel between two processes, logged as if its client were the outside world.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::super::cells::Cell;
use super::super::ids::{ChannelId, EntryId};
use super::super::log::Log;
use super::super::{Letter, Machine};
use super::{Casts, Channel};
use crate::execution::{Replay, Run, Turn};
use crate::process::core::{Slot, Term};
use crate::process::symbols::Symbol;
use crate::process::types::Type;

/// A tap listens this many steps further than it is asked to, if the run has been there.
/// Whatever it has heard, it can show at any earlier step at no cost.
const LOOK_AHEAD: u64 = 1 << 20;

pub(super) struct Tap {
    channel: Channel,
    /// The last step that has been heard.
    pub(super) now: u64,
    log: Log,
    /// The entries that have no message yet.
    open: FxHashMap<CellName, SmallVec<[EntryId; 1]>>,
}

/// The serial alone would not do: it is 0 for each channel of the process that is run.
type CellName = (Symbol, u32);

fn name_of(cell: &Cell) -> CellName {
    (cell.name, cell.serial)
}

impl Casts {
    /// The channel that step `born` began, if it began one, and a machine whose log starts with it.
    pub fn tap(
        &mut self,
        run: &Run<Machine>,
        born: u64,
    ) -> Result<Option<(Channel, Machine)>, String> {
        let mut tap = match self.tap.take_if(|tap| u64::from(tap.channel.born) == born) {
            Some(tap) => tap,
            None => match self.begun_at(run, born)? {
                Some(channel) => Tap::new(run, channel)?,
                None => return Ok(None),
            },
        };
        if tap.now < run.now() {
            tap.listen(run, run.length().min(run.now() + LOOK_AHEAD))?;
        }
        let Tap { channel, log, .. } = self.tap.insert(tap);
        let log = log.as_of(run.now() as u32);
        Ok(Some((*channel, Machine { log, ..run.engine().emptied() })))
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
    fn new(run: &Run<Machine>, channel: Channel) -> Result<Tap, String> {
        let born = u64::from(channel.born);
        let mut replay = Replay::new(run, born - 1)?;
        let serial = replay.step(|machine, _| machine.cells.serial + 1)?;
        let machine = replay.engine();
        let live = machine.cells.iter().map(|(_, cell)| *cell);
        let root = (live.chain(machine.log.indices().map(|index| logged(machine, index))))
            .find(|cell| cell.serial == serial)
            .ok_or_else(|| format!("step {born} began no channel"))?;
        let mut tap = Tap { channel, now: born, log: Log::new(None), open: FxHashMap::default() };
        let entry = tap.log.add(&root, false, None);
        tap.await_message(&root, entry);
        Ok(tap)
    }

    fn listen(&mut self, run: &Run<Machine>, until: u64) -> Result<(), String> {
        if self.now < until && !self.open.is_empty() {
            let mut replay = Replay::new(run, self.now)?;
            while replay.now() < until && !self.open.is_empty() {
                if let Some(cell) = replay.step(target)? {
                    self.hear(replay.engine(), cell);
                }
            }
            self.copy_observed(replay.engine());
        }
        self.now = until;
        Ok(())
    }

    fn hear(&mut self, machine: &Machine, cell: ChannelId) {
        let Some(entries) = self.open.remove(&name_of(&machine.cells[cell])) else { return };
        let mut pending: SmallVec<[_; 4]> = entries.iter().map(|&entry| (entry, cell)).collect();
        while let Some((entry, cell)) = pending.pop() {
            match machine.cells[cell].letter() {
                Some(letter) => {
                    pending.extend(self.write(machine, entry, letter, |c| machine.cells[c]));
                }
                None => self.await_message(&machine.cells[cell], entry),
            }
        }
    }

    fn await_message(&mut self, cell: &Cell, entry: EntryId) {
        self.open.entry(name_of(cell)).or_default().push(entry);
    }

    /// What has reached the outside world goes on in the machine's own log.
    fn copy_observed(&mut self, machine: &Machine) {
        let mut pending = Vec::new();
        for index in machine.log.indices() {
            let entries = self.open.remove(&name_of(&logged(machine, index)));
            pending.extend(entries.into_iter().flatten().map(|entry| (entry, index)));
        }
        while let Some((entry, index)) = pending.pop() {
            let seen = machine.log.entry(index);
            let Some(label) = seen.label() else {
                self.await_message(&logged(machine, index), entry);
                continue;
            };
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
