//! The live processes, in a slab whose places are reused.

use std::ops::{Index, IndexMut};

use super::ids::{ChannelId, ProcessId};
use super::roomy_copy;
use crate::process::core::{Slot, TermId};

/// The channel in a slot that a term names.
#[inline(always)]
pub fn held(slot: Option<ChannelId>) -> ChannelId {
    slot.expect("a typed term names only slots that are filled")
}

const INLINE_SLOTS: usize = 7;

#[derive(Clone)]
pub struct Process {
    pub term: TermId,
    /// The step that made it what it is.
    pub step: u32,
    pub actor: u32,
    /// Without a provided channel, this place is free.
    inline: [Option<ChannelId>; INLINE_SLOTS],
    spilled: Vec<Option<ChannelId>>,
}

impl Process {
    pub fn new(term: TermId, step: u32, actor: u32) -> Process {
        Process { term, step, actor, inline: [None; INLINE_SLOTS], spilled: Vec::new() }
    }

    #[inline(always)]
    pub fn get(&self, slot: Slot) -> ChannelId {
        held(match self.inline.get(slot.index()) {
            Some(&channel) => channel,
            None => self.spilled[slot.index() - INLINE_SLOTS],
        })
    }

    /// A slot that holds a channel, and will go on holding one.
    #[inline(always)]
    pub fn slot(&mut self, slot: Slot) -> &mut Option<ChannelId> {
        match self.inline.get_mut(slot.index()) {
            Some(channel) => channel,
            None => &mut self.spilled[slot.index() - INLINE_SLOTS],
        }
    }

    #[inline(always)]
    pub fn set(&mut self, slot: Slot, channel: ChannelId) {
        self.put(slot, Some(channel));
    }

    #[inline(always)]
    fn put(&mut self, slot: Slot, channel: Option<ChannelId>) {
        match self.inline.get_mut(slot.index()) {
            Some(place) => *place = channel,
            None => self.spill(slot.index() - INLINE_SLOTS, channel),
        }
    }

    #[cold]
    fn spill(&mut self, index: usize, channel: Option<ChannelId>) {
        if index >= self.spilled.len() {
            self.spilled.resize(index + 1, None);
        }
        self.spilled[index] = channel;
        // A process that once held many channels must not keep the room for them.
        while self.spilled.pop_if(|last| last.is_none()).is_some() {}
        if self.spilled.len() * 4 < self.spilled.capacity() {
            self.spilled.shrink_to(self.spilled.len() * 2);
        }
    }

    #[inline(always)]
    pub fn take(&mut self, slot: Slot) -> ChannelId {
        let channel = self.get(slot);
        self.put(slot, None);
        channel
    }

    /// Moves the channels of `slots`, which are all that it uses, to the slots from 1 on.
    #[inline(always)]
    pub fn pass(&mut self, slots: &[Slot]) {
        if !self.spilled.is_empty() {
            return self.pass_spilled(slots);
        }
        let mut moved = [None; INLINE_SLOTS - 1];
        moved.iter_mut().zip(slots).for_each(|(to, &from)| *to = self.inline[from.index()]);
        self.inline[1..].copy_from_slice(&moved);
    }

    #[cold]
    fn pass_spilled(&mut self, slots: &[Slot]) {
        let channels: Vec<_> = slots.iter().map(|&slot| self.take(slot)).collect();
        (1..).map(Slot::at).zip(channels).for_each(|(slot, channel)| self.set(slot, channel));
    }

    /// The provided channel, then the used ones.
    pub fn channels(&self) -> impl Iterator<Item = (Slot, ChannelId)> + '_ {
        let slots = self.inline.iter().chain(&self.spilled).enumerate();
        slots.filter_map(|(slot, &channel)| Some((Slot::at(slot), channel?)))
    }
}

#[derive(Default)]
pub struct Processes {
    places: Vec<Process>,
    free: Vec<ProcessId>,
}

impl Processes {
    pub fn iter(&self) -> impl Iterator<Item = (ProcessId, &Process)> {
        let places = ProcessId::range(self.places.len()).zip(&self.places);
        places.filter(|(_, process)| process.inline[Slot::PROVIDED.index()].is_some())
    }

    pub fn live(&self) -> usize {
        self.places.len() - self.free.len()
    }

    /// The most that have been live at once.
    pub fn peak(&self) -> usize {
        self.places.len()
    }

    pub fn add(&mut self, process: Process) -> ProcessId {
        if let Some(free) = self.free.pop() {
            self[free] = process;
            return free;
        }
        self.places.push(process);
        ProcessId::at(self.places.len() - 1)
    }

    pub fn remove(&mut self, process: ProcessId) {
        self[process].put(Slot::PROVIDED, None);
        self.free.push(process);
    }
}

impl Clone for Processes {
    fn clone(&self) -> Processes {
        Processes { places: roomy_copy(&self.places), free: self.free.clone() }
    }
}

impl Index<ProcessId> for Processes {
    type Output = Process;

    #[inline(always)]
    fn index(&self, process: ProcessId) -> &Process {
        &self.places[process]
    }
}

impl IndexMut<ProcessId> for Processes {
    #[inline(always)]
    fn index_mut(&mut self, process: ProcessId) -> &mut Process {
        &mut self.places[process]
    }
}
