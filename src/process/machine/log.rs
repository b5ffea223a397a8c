//! The messages on every channel that the outside world holds an end of.
//!
//! Checkpoints share one list of entries, since a replay writes the same ones again. Each
//! knows how many exist at its own step, and passes over messages of later steps.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::Letter;
use super::cells::Cell;
use super::ids::EntryId;
use crate::process::core::TermId;
use crate::process::symbols::Symbol;
use crate::process::types::{Label, Type};

/// Observes a channel that lies deeper than was asked for. No log has this entry.
pub const DISCARDED: EntryId = EntryId::at(u32::MAX as usize - 1);

/// A channel, and the message on it if one has been sent.
#[derive(Clone, Copy)]
pub struct Entry {
    pub name: Symbol,
    pub serial: u32,
    pub ty: Type,
    /// The entries of the continuation and of the channel sent.
    pub rest: Option<EntryId>,
    pub payload: Option<EntryId>,
    /// Nothing for the outside world.
    pub sender: Option<TermId>,
    pub step: u32,
    /// The label's index, shifted past the two flags.
    bits: u32,
}

const SENT: u32 = 1;
const OUTSIDE_PROVIDES: u32 = 2;

impl Entry {
    /// The message's label, once there is a message.
    pub fn label(&self) -> Option<Label> {
        (self.bits & SENT != 0).then_some(Label::at(self.bits as usize >> 2))
    }

    pub fn outside_provides(&self) -> bool {
        self.bits & OUTSIDE_PROVIDES != 0
    }

    fn unsend(&mut self) {
        (self.bits, self.rest, self.payload) = (self.bits & OUTSIDE_PROVIDES, None, None);
    }
}

#[derive(Clone)]
pub struct Log {
    entries: Rc<RefCell<Vec<Entry>>>,
    length: usize,
    /// The last step that wrote a message.
    horizon: u32,
    /// The channels of which the outside world holds both ends.
    loose: FxHashSet<EntryId>,
    /// When depth is bounded, how much is left of it at each entry.
    room: Option<(u32, Vec<u32>)>,
}

impl Log {
    pub(super) fn new(depth: Option<u32>) -> Log {
        let room = depth.map(|depth| (depth, Vec::new()));
        Log { entries: Rc::default(), length: 0, horizon: 0, loose: FxHashSet::default(), room }
    }

    pub fn length(&self) -> usize {
        self.length
    }

    pub fn has(&self, index: EntryId) -> bool {
        index.index() < self.length
    }

    pub fn indices(&self) -> impl Iterator<Item = EntryId> + Clone + use<> {
        EntryId::range(self.length)
    }

    pub fn entry(&self, index: EntryId) -> Entry {
        let mut entry = self.entries.borrow()[index];
        // A log of bounded depth is never rewound, and its steps may wrap around.
        if entry.step > self.horizon && self.room.is_none() {
            entry.unsend();
        }
        entry
    }

    /// Later entries exist, so the message that is being sent has been written before.
    pub(super) fn is_replaying(&self) -> bool {
        self.length < self.entries.borrow().len()
    }

    pub fn is_loose(&self, index: EntryId) -> bool {
        self.loose.contains(&index)
    }

    pub(super) fn loosen(&mut self, index: EntryId) {
        if index != DISCARDED {
            self.loose.insert(index);
        }
    }

    /// A new entry below `parent`, unless that is too deep.
    pub(super) fn add(
        &mut self,
        cell: &Cell,
        outside_provides: bool,
        parent: Option<EntryId>,
    ) -> EntryId {
        if let Some((depth, rooms)) = &mut self.room {
            let room =
                parent.map_or(Some(*depth), |parent| rooms.get(parent.index())?.checked_sub(1));
            let Some(room) = room else { return DISCARDED };
            rooms.push(room);
        }
        let mut entries = self.entries.borrow_mut();
        if entries.len() == self.length {
            if entries.len() == entries.capacity() {
                // Doubling would make a recorded step cost twice what it needs.
                let eighth = entries.len() / 8;
                entries.reserve_exact(eighth.max(16));
            }
            let (Cell { name, serial, ty, .. }, bits) =
                (*cell, u32::from(outside_provides) * OUTSIDE_PROVIDES);
            entries.push(Entry {
                name,
                serial,
                ty,
                rest: None,
                payload: None,
                sender: None,
                step: 0,
                bits,
            });
        }
        self.length += 1;
        EntryId::at(self.length - 1)
    }

    /// Records a message whose channels are entries.
    pub(super) fn write(
        &mut self,
        index: EntryId,
        Letter { label, rest, payload, sender, step }: Letter<EntryId>,
    ) {
        if self.is_replaying() {
            self.horizon = self.horizon.max(step);
        } else if let Some(entry) = self.entries.borrow_mut().get_mut(index.index()) {
            *entry = Entry {
                rest,
                payload,
                sender,
                step,
                bits: entry.bits & OUTSIDE_PROVIDES | SENT | (label.index() as u32) << 2,
                ..*entry
            };
            self.horizon = self.horizon.max(step);
        }
    }

    /// Shows no message after `step`, so the entries that were added later cannot be reached.
    pub(super) fn as_of(&self, step: u32) -> Log {
        Log { horizon: self.horizon.min(step), ..self.clone() }
    }

    /// Takes a copy of its own, without what lies ahead.
    pub(super) fn detach(&mut self) {
        self.entries =
            Rc::new(RefCell::new(self.indices().map(|index| self.entry(index)).collect()));
    }

    pub(super) fn forget_after(&mut self, now: u32) {
        let mut entries = self.entries.borrow_mut();
        entries.truncate(self.length);
        entries.iter_mut().filter(|entry| entry.step > now).for_each(Entry::unsend);
    }
}
