//! The live channels: each a cell for one message, in a slab whose places are reused.

use std::ops::{Index, IndexMut};

use super::processes::Process;
use super::{Letter, roomy_copy};
use crate::execution::Agenda;
use crate::process::code::{Code, NONE};
use crate::process::symbols::Symbol;
use crate::process::types::Type;

#[derive(Clone, Copy)]
pub struct Cell {
    /// While there is no message, `label` is [`NONE`] and `rest` is the process waiting for one.
    letter: Letter,
    /// Its entry in the log, if the outside world holds an end of it.
    pub observer: u32,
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
        let letter = Letter { label: NONE, rest: NONE, payload: NONE, sender: NONE, step: 0 };
        Cell { letter, observer: NONE, step, serial, name, ty }
    }

    #[inline(always)]
    pub(super) fn letter(&self) -> Option<Letter> {
        (self.letter.label != NONE).then_some(self.letter)
    }

    /// Gives the process that was waiting for the message, or [`NONE`].
    #[inline(always)]
    pub(super) fn put(&mut self, letter: Letter) -> u32 {
        std::mem::replace(&mut self.letter, letter).rest
    }
}

pub struct Cells {
    places: Vec<Cell>,
    /// The free places are chained through their letters.
    free: u32,
    /// How many fresh channels there have been.
    pub serial: u32,
}

impl Cells {
    pub fn new(serial: u32) -> Cells {
        Cells { places: Vec::new(), free: NONE, serial }
    }

    pub fn iter(&self) -> impl Iterator<Item = (u32, &Cell)> {
        (0..).zip(&self.places).filter(|(_, cell)| cell.ty != Type::ERROR)
    }

    /// The most that have been live at once, which is one more than the greatest channel.
    #[inline(always)]
    pub fn peak(&self) -> usize {
        self.places.len()
    }

    #[inline(always)]
    pub fn add(&mut self, cell: Cell) -> u32 {
        if self.free as usize >= self.places.len() {
            self.grow();
        }
        let free = self.free;
        self.free = std::mem::replace(&mut self[free], cell).letter.rest;
        free
    }

    #[cold]
    fn grow(&mut self) {
        self.free = self.places.len() as u32;
        self.places.push(Cell::new(Symbol::ANONYMOUS, 0, Type::ERROR, 0));
    }

    #[inline(always)]
    pub fn fresh(&mut self, name: Symbol, ty: Type, step: u32) -> u32 {
        self.serial = self.serial.wrapping_add(1);
        self.add(Cell::new(name, self.serial, ty, step))
    }

    /// Frees a channel, and gives the message that was on it.
    #[inline(always)]
    pub(super) fn remove(&mut self, channel: u32) -> Letter {
        let next_free = std::mem::replace(&mut self.free, channel);
        let cell = &mut self[channel];
        let letter = cell.letter;
        (cell.ty, cell.letter.rest) = (Type::ERROR, next_free);
        letter
    }

    /// Takes the message on `channel`, which goes on as the continuation.
    #[inline(always)]
    pub(super) fn receive(&mut self, channel: &mut u32) -> Letter {
        let letter = self.remove(*channel);
        *channel = letter.rest;
        letter
    }

    /// Leaves a message and wakes its reader. Says whether that is the outside world.
    #[inline(always)]
    pub(super) fn deliver(&mut self, channel: u32, letter: Letter, agenda: &mut Agenda) -> bool {
        let cell = &mut self[channel];
        let reader = cell.put(letter);
        if reader != NONE {
            agenda.owe(reader);
        }
        cell.observer != NONE
    }

    /// Owes a process's next step, or leaves it waiting on a channel.
    #[inline(always)]
    pub fn schedule(&mut self, id: u32, process: &Process, code: &Code, agenda: &mut Agenda) {
        let awaited = code.awaits(process.pc);
        if awaited != NONE {
            let letter = &mut self[process.get(awaited)].letter;
            if letter.label == NONE {
                letter.rest = id;
                return;
            }
        }
        agenda.owe(id);
    }
}

impl Clone for Cells {
    fn clone(&self) -> Cells {
        Cells { places: roomy_copy(&self.places), ..*self }
    }
}

impl Index<u32> for Cells {
    type Output = Cell;

    #[inline(always)]
    fn index(&self, channel: u32) -> &Cell {
        &self.places[channel as usize]
    }
}

impl IndexMut<u32> for Cells {
    #[inline(always)]
    fn index_mut(&mut self, channel: u32) -> &mut Cell {
        &mut self.places[channel as usize]
    }
}
