//! The live processes and channels, in slabs whose places are reused.

use super::{Letter, Machine};
use crate::execution::{Agenda, Limit};
use crate::process::code::{Code, NONE, Pc, Slot};
use crate::process::symbols::Symbol;
use crate::process::types::Type;
use crate::source::grouped;

const MAX_PROCESSES: usize = 2_000_000;
/// Each queued message keeps a channel alive.
const MAX_CHANNELS: usize = 8_000_000;

const INLINE_SLOTS: usize = 7;

#[derive(Clone)]
pub struct Process {
    /// [`NONE`] when this place is free.
    pub pc: Pc,
    /// The step that made it what it is.
    pub step: u32,
    pub actor: u32,
    inline: [u32; INLINE_SLOTS],
    spilled: Vec<u32>,
}

impl Process {
    pub fn new(pc: Pc, step: u32, actor: u32) -> Process {
        Process { pc, step, actor, inline: [NONE; INLINE_SLOTS], spilled: Vec::new() }
    }

    #[inline(always)]
    pub fn get(&self, slot: Slot) -> u32 {
        match self.inline.get(slot as usize) {
            Some(&channel) => channel,
            None => self.spilled[slot as usize - INLINE_SLOTS],
        }
    }

    #[inline(always)]
    pub fn set(&mut self, slot: Slot, channel: u32) {
        match self.inline.get_mut(slot as usize) {
            Some(place) => *place = channel,
            None => self.spill(slot as usize - INLINE_SLOTS, channel),
        }
    }

    #[cold]
    fn spill(&mut self, index: usize, channel: u32) {
        if index >= self.spilled.len() {
            self.spilled.resize(index + 1, NONE);
        }
        self.spilled[index] = channel;
        // A process that once held many channels must not keep the room for them.
        while self.spilled.pop_if(|last| *last == NONE).is_some() {}
        if self.spilled.len() * 4 < self.spilled.capacity() {
            self.spilled.shrink_to(self.spilled.len() * 2);
        }
    }

    #[inline(always)]
    pub fn take(&mut self, slot: Slot) -> u32 {
        let channel = self.get(slot);
        self.set(slot, NONE);
        channel
    }

    /// Moves the channels of `slots`, which are all that it uses, to the slots from 1 on.
    #[inline(always)]
    pub fn pass(&mut self, slots: &[Slot]) {
        if !self.spilled.is_empty() {
            return self.pass_spilled(slots);
        }
        let mut moved = [NONE; INLINE_SLOTS - 1];
        moved.iter_mut().zip(slots).for_each(|(to, &from)| *to = self.inline[from as usize]);
        self.inline[1..].copy_from_slice(&moved);
    }

    #[cold]
    fn pass_spilled(&mut self, slots: &[Slot]) {
        let channels: Vec<u32> = slots.iter().map(|&slot| self.take(slot)).collect();
        (1..).zip(channels).for_each(|(slot, channel)| self.set(slot, channel));
    }

    /// The provided channel, then the used ones.
    pub fn channels(&self) -> impl Iterator<Item = (Slot, u32)> + '_ {
        (0..)
            .zip(self.inline.iter().chain(&self.spilled).copied())
            .filter(|&(_, channel)| channel != NONE)
    }
}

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

#[derive(Clone)]
pub struct Store {
    processes: Vec<Process>,
    free_processes: Vec<u32>,
    cells: Vec<Cell>,
    /// The free cells are chained through their letters.
    free_cell: u32,
    /// A limit has been passed.
    pub is_full: bool,
}

impl Default for Store {
    fn default() -> Store {
        Store {
            processes: vec![],
            free_processes: vec![],
            cells: vec![],
            free_cell: NONE,
            is_full: false,
        }
    }
}

impl Store {
    #[inline(always)]
    pub fn process(&self, process: u32) -> &Process {
        &self.processes[process as usize]
    }

    #[inline(always)]
    pub fn process_mut(&mut self, process: u32) -> &mut Process {
        &mut self.processes[process as usize]
    }

    #[inline(always)]
    pub fn cell(&self, channel: u32) -> &Cell {
        &self.cells[channel as usize]
    }

    #[inline(always)]
    pub fn cell_mut(&mut self, channel: u32) -> &mut Cell {
        &mut self.cells[channel as usize]
    }

    pub fn processes(&self) -> impl Iterator<Item = (u32, &Process)> {
        (0..).zip(&self.processes).filter(|(_, process)| process.pc != NONE)
    }

    pub fn cells(&self) -> impl Iterator<Item = (u32, &Cell)> {
        (0..).zip(&self.cells).filter(|(_, cell)| cell.ty != Type::ERROR)
    }

    /// One more than the greatest channel.
    pub fn channel_bound(&self) -> usize {
        self.cells.len()
    }

    pub fn add_process(&mut self, process: Process) -> u32 {
        if let Some(free) = self.free_processes.pop() {
            *self.process_mut(free) = process;
            return free;
        }
        self.processes.push(process);
        self.is_full |= self.processes.len() > MAX_PROCESSES;
        self.processes.len() as u32 - 1
    }

    pub fn free_process(&mut self, process: u32) {
        self.process_mut(process).pc = NONE;
        self.free_processes.push(process);
    }

    #[inline(always)]
    pub fn add_cell(&mut self, cell: Cell) -> u32 {
        if self.free_cell == NONE {
            self.grow();
        }
        let free = self.free_cell;
        self.free_cell = std::mem::replace(self.cell_mut(free), cell).letter.rest;
        free
    }

    #[cold]
    fn grow(&mut self) {
        self.free_cell = self.cells.len() as u32;
        self.cells.push(Cell::new(Symbol::ANONYMOUS, 0, Type::ERROR, 0));
        self.is_full |= self.cells.len() > MAX_CHANNELS;
    }

    /// Frees a channel, and gives the message that was on it.
    #[inline(always)]
    pub(super) fn free_cell(&mut self, channel: u32) -> Letter {
        let next_free = std::mem::replace(&mut self.free_cell, channel);
        let cell = self.cell_mut(channel);
        let letter = cell.letter;
        (cell.ty, cell.letter.rest) = (Type::ERROR, next_free);
        letter
    }

    /// Owes the process's next step, or leaves it waiting on a channel.
    #[inline(always)]
    pub fn schedule(&mut self, process: u32, code: &Code, agenda: &mut Agenda) {
        let frame = &self.processes[process as usize];
        let awaited = code.awaits(frame.pc);
        if awaited != NONE {
            let letter = &mut self.cells[frame.get(awaited) as usize].letter;
            if letter.label == NONE {
                letter.rest = process;
                return;
            }
        }
        agenda.owe(process);
    }

    pub fn footprint(&self) -> usize {
        size_of_val(&self.processes[..]) + size_of_val(&self.cells[..])
    }
}

impl Machine {
    #[cold]
    pub(super) fn limit(&self) -> Limit {
        let (what, limit) = match &self.store {
            store if store.processes.len() > MAX_PROCESSES => ("live processes", MAX_PROCESSES),
            store if store.cells.len() > MAX_CHANNELS => {
                ("live channels and queued messages", MAX_CHANNELS)
            }
            _ => ("observed messages", super::log::MAX_ENTRIES),
        };
        Limit(format!("the run has passed the limit of {} {what}", grouped(limit as u64)).into())
    }
}
