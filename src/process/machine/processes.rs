//! The live processes, in a slab whose places are reused.

use std::ops::{Index, IndexMut};

use super::roomy_copy;
use crate::process::code::{NONE, Pc, Slot};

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

    /// A slot that holds a channel, and will go on holding one.
    #[inline(always)]
    pub fn slot(&mut self, slot: Slot) -> &mut u32 {
        match self.inline.get_mut(slot as usize) {
            Some(channel) => channel,
            None => &mut self.spilled[slot as usize - INLINE_SLOTS],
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

#[derive(Default)]
pub struct Processes {
    places: Vec<Process>,
    free: Vec<u32>,
}

impl Processes {
    pub fn iter(&self) -> impl Iterator<Item = (u32, &Process)> {
        (0..).zip(&self.places).filter(|(_, process)| process.pc != NONE)
    }

    /// The most that have been live at once.
    pub fn peak(&self) -> usize {
        self.places.len()
    }

    pub fn add(&mut self, process: Process) -> u32 {
        if let Some(free) = self.free.pop() {
            self[free] = process;
            return free;
        }
        self.places.push(process);
        self.places.len() as u32 - 1
    }

    pub fn remove(&mut self, process: u32) {
        self[process].pc = NONE;
        self.free.push(process);
    }
}

impl Clone for Processes {
    fn clone(&self) -> Processes {
        Processes { places: roomy_copy(&self.places), free: self.free.clone() }
    }
}

impl Index<u32> for Processes {
    type Output = Process;

    #[inline(always)]
    fn index(&self, process: u32) -> &Process {
        &self.places[process as usize]
    }
}

impl IndexMut<u32> for Processes {
    #[inline(always)]
    fn index_mut(&mut self, process: u32) -> &mut Process {
        &mut self.places[process as usize]
    }
}
