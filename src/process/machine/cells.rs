//! The live channels: each a cell for one message, in a slab whose places are reused.

use std::ops::{Index, IndexMut};

use super::code::{Code, Need};
use super::ids::{ChannelId, EntryId, ProcessId};
use super::processes::{Process, held};
use super::{Letter, roomy_copy};
use crate::execution::Agenda;
use crate::process::symbols::Symbol;
use crate::process::types::Type;

#[derive(Clone, Copy)]
enum Content {
    Full(Letter),
    /// `next_free` chains the free places. One variant serves both, which keeps a cell small.
    Empty {
        reader: Option<ProcessId>,
        next_free: Option<ChannelId>,
    },
}

#[derive(Clone, Copy)]
pub struct Cell {
    content: Content,
    /// Its entry in the log, if the outside world holds an end of it.
    pub observer: Option<EntryId>,
    /// The step that made it.
    pub step: u32,
    /// It prints as `name` with this as a subscript.
    pub serial: u32,
    pub name: Symbol,
    /// [`Type::ERROR`] when this place is free.
    pub ty: Type,
}

impl Cell {
    #[inline(always)]
    pub fn new(name: Symbol, serial: u32, ty: Type, step: u32) -> Cell {
        let content = Content::Empty { reader: None, next_free: None };
        Cell { content, observer: None, step, serial, name, ty }
    }

    #[inline(always)]
    pub(super) fn letter(&self) -> Option<Letter> {
        match self.content {
            Content::Full(letter) => Some(letter),
            Content::Empty { .. } => None,
        }
    }

    /// Gives the process that was waiting for the message.
    #[inline(always)]
    pub(super) fn put(&mut self, letter: Letter) -> Option<ProcessId> {
        match std::mem::replace(&mut self.content, Content::Full(letter)) {
            Content::Empty { reader, .. } => reader,
            Content::Full(_) => None,
        }
    }
}

pub struct Cells {
    places: Vec<Cell>,
    /// The first free place.
    free: Option<ChannelId>,
    /// How many fresh channels there have been.
    pub serial: u32,
}

impl Cells {
    pub fn new(serial: u32) -> Cells {
        Cells { places: Vec::new(), free: None, serial }
    }

    pub fn iter(&self) -> impl Iterator<Item = (ChannelId, &Cell)> {
        ChannelId::range(self.places.len())
            .zip(&self.places)
            .filter(|(_, cell)| cell.ty != Type::ERROR)
    }

    /// The most that have been live at once, which is one more than the greatest channel.
    #[inline(always)]
    pub fn peak(&self) -> usize {
        self.places.len()
    }

    #[inline(always)]
    pub fn add(&mut self, cell: Cell) -> ChannelId {
        let free = self.free.unwrap_or_else(|| self.grow());
        if let Content::Empty { next_free, .. } = std::mem::replace(&mut self[free], cell).content {
            self.free = next_free;
        }
        free
    }

    #[cold]
    fn grow(&mut self) -> ChannelId {
        self.places.push(Cell::new(Symbol::ANONYMOUS, 0, Type::ERROR, 0));
        ChannelId::at(self.places.len() - 1)
    }

    #[inline(always)]
    pub fn fresh(&mut self, name: Symbol, ty: Type, step: u32) -> ChannelId {
        self.serial = self.serial.wrapping_add(1);
        self.add(Cell::new(name, self.serial, ty, step))
    }

    /// Frees a channel, and gives the message that was on it.
    #[inline(always)]
    pub(super) fn remove(&mut self, channel: ChannelId) -> Option<Letter> {
        let next_free = self.free.replace(channel);
        let cell = &mut self[channel];
        let letter = cell.letter();
        (cell.ty, cell.content) = (Type::ERROR, Content::Empty { reader: None, next_free });
        letter
    }

    /// Frees a channel that is known to have a message, and gives that.
    #[inline(always)]
    pub(super) fn take(&mut self, channel: ChannelId) -> Letter {
        self.remove(channel).expect("a message is taken only once it has come")
    }

    /// Takes the message on the channel in `slot`, which goes on as the continuation.
    #[inline(always)]
    pub(super) fn receive(&mut self, slot: &mut Option<ChannelId>) -> Letter {
        let letter = self.take(held(*slot));
        *slot = letter.rest;
        letter
    }

    /// Leaves a message and wakes its reader. Says whether that is the outside world.
    #[inline(always)]
    pub(super) fn deliver(
        &mut self,
        channel: ChannelId,
        letter: Letter,
        agenda: &mut Agenda,
    ) -> bool {
        let cell = &mut self[channel];
        if let Some(reader) = cell.put(letter) {
            agenda.owe(reader.into());
        }
        cell.observer.is_some()
    }

    /// Owes a process's next step, or leaves it waiting on a channel.
    #[inline(always)]
    pub fn schedule(&mut self, id: ProcessId, process: &Process, code: &Code, agenda: &mut Agenda) {
        match code.needs[process.term] {
            Need::Nothing => {}
            Need::Message(slot) => {
                if let Content::Empty { reader, .. } = &mut self[process.get(slot)].content {
                    *reader = Some(id);
                    return;
                }
            }
            Need::Writing => return,
        }
        agenda.owe(id.into());
    }
}

impl Clone for Cells {
    fn clone(&self) -> Cells {
        Cells { places: roomy_copy(&self.places), ..*self }
    }
}

impl Index<ChannelId> for Cells {
    type Output = Cell;

    #[inline(always)]
    fn index(&self, channel: ChannelId) -> &Cell {
        &self.places[channel]
    }
}

impl IndexMut<ChannelId> for Cells {
    #[inline(always)]
    fn index_mut(&mut self, channel: ChannelId) -> &mut Cell {
        &mut self.places[channel]
    }
}
