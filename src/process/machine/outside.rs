//! The outside world: it observes what is sent to it, and it may send what its turn allows.
//!
//! It takes a message at once, and with it an end of each channel in the message. So a message
//! to the outside world lives in the log alone.

use smallvec::{SmallVec, smallvec};

use super::limits::{MAX_OBSERVED, within};
use super::log::{DISCARDED, Entry};
use super::{Letter, Machine, stamp};
use crate::execution::{self, Agenda, Input, Limit};
use crate::process::code::NONE;
use crate::process::types::{Message, Notation, Type};

impl Machine {
    /// Moves the message on an observed channel to the log, and any that are queued behind it.
    #[inline(never)]
    pub(super) fn publish(&mut self, channel: u32) -> Result<(), Limit> {
        let mut pending: SmallVec<[u32; 4]> = smallvec![channel];
        while let Some(channel) = pending.pop() {
            let index = self.cells[channel].observer;
            let mut letter = self.cells.remove(channel);
            // Only a new entry needs this, and in a wide run reading the log misses the cache.
            let outside_provides = index != DISCARDED
                && !self.log.is_replaying()
                && self.log.entry(index).outside_provides();
            for (child, outside_provides) in
                [(&mut letter.payload, false), (&mut letter.rest, outside_provides)]
            {
                if *child != NONE {
                    *child = self.observe(*child, outside_provides, index, &mut pending);
                }
            }
            self.log.write(index, letter);
        }
        within(self.log.length() as usize, MAX_OBSERVED, "observed messages")
    }

    /// Gives the outside world an end of `channel`, and gives the channel's entry.
    fn observe(
        &mut self,
        channel: u32,
        outside_provides: bool,
        parent: u32,
        pending: &mut SmallVec<[u32; 4]>,
    ) -> u32 {
        let cell = &mut self.cells[channel];
        let had_other_end = cell.observer != NONE;
        if matches!(cell.observer, NONE | DISCARDED) {
            cell.observer = self.log.add(cell, outside_provides, Some(parent));
        }
        let index = cell.observer;
        if had_other_end {
            self.loosen(channel);
        } else if cell.letter().is_some() {
            pending.push(channel);
        }
        index
    }

    /// The outside world holds both ends of `channel`, so no process will see it again.
    fn loosen(&mut self, channel: u32) {
        let mut pending = vec![channel];
        while let Some(channel) = pending.pop() {
            let cell = &mut self.cells[channel];
            pending.extend(cell.letter().into_iter().flat_map(Letter::channels));
            self.log.loosen(cell.observer);
            self.cells.remove(channel);
        }
    }

    /// Whether the message on an entry's channel is, or would be, the outside world's to send.
    pub fn is_incoming(&self, index: u32, entry: &Entry) -> bool {
        let is_due = || self.program.types().is_sent_from(entry.ty, entry.outside_provides());
        match entry.label() {
            Some(_) => entry.sender == NONE,
            None => is_due() || self.log.is_loose(index),
        }
    }

    /// The messages that a channel of type `ty` allows, each with the index of its label.
    pub fn inputs(&self, ty: Type) -> Vec<(u32, execution::Message)> {
        let labels = self.program.types().alternatives(ty);
        let types = self.program.types();
        let input = |label| match types.message(ty, label) {
            Message::Close => (label, execution::Message::Close),
            Message::Unfold => (label, execution::Message::Unfold),
            Message::Channel => (label, execution::Message::Channel),
            Message::Label(name) => {
                (label, execution::Message::Label(self.program.symbols[name].to_owned()))
            }
        };
        labels.into_iter().map(input).collect()
    }

    /// The index of an input's label, or why it cannot be sent.
    pub(super) fn input_label(&self, Input { channel, message }: &Input) -> Result<u32, String> {
        if *channel >= self.log.length() {
            return Err(format!("there is no observed channel {channel}"));
        }
        let entry = self.log.entry(*channel);
        let name = self.channel_name(entry.name, entry.serial);
        if entry.label().is_some() || !self.is_incoming(*channel, &entry) {
            return Err(format!("no input is due on `{name}`"));
        }
        let Some((label, _)) =
            self.inputs(entry.ty).into_iter().find(|(_, allowed)| allowed == message)
        else {
            let ty = self.program.show_type(entry.ty, Notation::Ascii);
            return Err(format!("`{name}` has type `{ty}`, which does not allow that message"));
        };
        match self.program.types().after(entry.ty, label) {
            (Some(Type::ERROR), _) => {
                Err(format!("the type of `{name}` unfolds past the limit on type nodes"))
            }
            _ => Ok(label),
        }
    }

    pub(super) fn take_input(&mut self, index: u32, label: u32, agenda: &mut Agenda) {
        let entry = self.log.entry(index);
        let channel =
            self.cells.iter().find(|(_, cell)| cell.observer == index).map(|(channel, _)| channel);
        let (rest, payload) = self.program.types().after(entry.ty, label);
        let mut letter =
            Letter { label, rest: NONE, payload: NONE, sender: NONE, step: stamp(agenda) };
        let mut logged = letter;
        let children = [
            (payload, true, &mut letter.payload, &mut logged.payload),
            (rest, entry.outside_provides(), &mut letter.rest, &mut logged.rest),
        ];
        for (ty, outside_provides, child, child_index) in children {
            let Some(ty) = ty else { continue };
            *child = self.cells.fresh(entry.name, ty, stamp(agenda));
            let cell = &mut self.cells[*child];
            cell.observer = self.log.add(cell, outside_provides, Some(index));
            *child_index = cell.observer;
        }
        self.log.write(index, logged);
        match channel.map(|channel| self.cells[channel].put(letter)) {
            Some(NONE) => {}
            Some(reader) => agenda.owe(reader),
            None => letter.channels().for_each(|child| self.loosen(child)),
        }
    }
}
