//! The outside world: it observes what is sent to it, and it may send what its turn allows.
//!
//! It takes a message at once, and with it an end of each channel in the message. So a message
//! to the outside world lives in the log alone.

use smallvec::{SmallVec, smallvec};

use super::ids::{ChannelId, EntryId};
use super::limits::{MAX_OBSERVED, within};
use super::log::{DISCARDED, Entry};
use super::{Letter, Machine, stamp};
use crate::execution::{Agenda, Input, Limit};
use crate::process::types::{Label, MessageOf, Notation, Type};

impl Machine {
    /// Moves the message on an observed channel to the log, and any that are queued behind it.
    #[inline(never)]
    pub(super) fn publish(&mut self, channel: ChannelId) -> Result<(), Limit> {
        let mut pending: SmallVec<[ChannelId; 4]> = smallvec![channel];
        while let Some(channel) = pending.pop() {
            let index =
                self.cells[channel].observer.expect("only an observed channel is published");
            let Letter { label, rest, payload, sender, step } = self.cells.take(channel);
            // Only a new entry needs this, and in a wide run reading the log misses the cache.
            let outside_provides = index != DISCARDED
                && !self.log.is_replaying()
                && self.log.entry(index).outside_provides();
            let payload = payload.map(|sent| self.observe(sent, false, index, &mut pending));
            let rest = rest.map(|rest| self.observe(rest, outside_provides, index, &mut pending));
            self.log.write(index, Letter { label, rest, payload, sender, step });
        }
        within(self.log.length(), MAX_OBSERVED, "observed messages")
    }

    /// Gives the outside world an end of `channel`, and gives the channel's entry.
    fn observe(
        &mut self,
        channel: ChannelId,
        outside_provides: bool,
        parent: EntryId,
        pending: &mut SmallVec<[ChannelId; 4]>,
    ) -> EntryId {
        let cell = &mut self.cells[channel];
        let had_other_end = cell.observer.is_some();
        let index = match cell.observer {
            None | Some(DISCARDED) => self.log.add(cell, outside_provides, Some(parent)),
            Some(index) => index,
        };
        cell.observer = Some(index);
        if had_other_end {
            self.loosen(channel);
        } else if cell.letter().is_some() {
            pending.push(channel);
        }
        index
    }

    /// The outside world holds both ends of `channel`, so no process will see it again.
    fn loosen(&mut self, channel: ChannelId) {
        let mut pending = vec![channel];
        while let Some(channel) = pending.pop() {
            let cell = &mut self.cells[channel];
            pending.extend(cell.letter().into_iter().flat_map(Letter::channels));
            if let Some(index) = cell.observer {
                self.log.loosen(index);
            }
            self.cells.remove(channel);
        }
    }

    /// Whether the message on an entry's channel is, or would be, the outside world's to send.
    pub fn is_incoming(&self, index: EntryId, entry: &Entry) -> bool {
        let is_due = || self.program.types().is_sent_from(entry.ty, entry.outside_provides());
        match entry.label() {
            Some(_) => entry.sender.is_none(),
            None => is_due() || self.log.is_loose(index),
        }
    }

    /// The messages that a channel of type `ty` allows.
    pub fn inputs(&self, ty: Type) -> Vec<(Label, MessageOf<String>)> {
        let mut types = self.program.types();
        let spell = |name| self.program.symbols[name].to_owned();
        let labels = types.alternatives(ty).into_iter();
        labels.map(|label| (label, types.message(ty, label).map(spell))).collect()
    }

    /// An input's entry and label, or why it cannot be sent.
    pub(super) fn input_label(
        &self,
        Input { channel, message }: &Input<MessageOf<String>>,
    ) -> Result<(EntryId, Label), String> {
        let index = EntryId::at(*channel as usize);
        if !self.log.has(index) {
            return Err(format!("there is no observed channel {channel}"));
        }
        let entry = self.log.entry(index);
        let name = self.channel_name(entry.name, entry.serial);
        if entry.label().is_some() || !self.is_incoming(index, &entry) {
            return Err(format!("no input is due on `{name}`"));
        }
        let Some((label, _)) =
            self.inputs(entry.ty).into_iter().find(|(_, allowed)| allowed == message)
        else {
            let ty = self.program.show_type(entry.ty, Notation::Ascii);
            return Err(format!("`{name}` has type `{ty}`, which does not allow that message"));
        };
        let mut types = self.program.types();
        match types.after(entry.ty, label) {
            (Some(rest), _) if types.is_opaque(rest) => {
                Err(format!("the type of `{name}` unfolds past the limit on type nodes"))
            }
            _ => Ok((index, label)),
        }
    }

    pub(super) fn take_input(&mut self, index: EntryId, label: Label, agenda: &mut Agenda) {
        let entry = self.log.entry(index);
        let channel = self
            .cells
            .iter()
            .find(|(_, cell)| cell.observer == Some(index))
            .map(|(channel, _)| channel);
        let (rest, payload) = self.program.types().after(entry.ty, label);
        let step = stamp(agenda);
        let mut fresh = |ty, outside_provides| {
            let channel = self.cells.fresh(entry.name, ty, step);
            let cell = &mut self.cells[channel];
            let observer = self.log.add(cell, outside_provides, Some(index));
            cell.observer = Some(observer);
            (channel, observer)
        };
        let (payload, logged_payload) = payload.map(|ty| fresh(ty, true)).unzip();
        let (rest, logged_rest) = rest.map(|ty| fresh(ty, entry.outside_provides())).unzip();
        let letter = Letter { label, rest, payload, sender: None, step };
        self.log.write(
            index,
            Letter { label, rest: logged_rest, payload: logged_payload, sender: None, step },
        );
        match channel.map(|channel| self.cells[channel].put(letter)) {
            Some(None) => {}
            Some(Some(reader)) => agenda.owe(reader.into()),
            None => letter.channels().for_each(|child| self.loosen(child)),
        }
    }
}
