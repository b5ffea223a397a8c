//! Reads the paper's judgments back from the machine, for what is on screen.

use std::hash::{DefaultHasher, Hash, Hasher};

use super::cells::{Cell, Cells};
use super::ids::{ChannelId, EntryId, ProcessId};
use super::log::DISCARDED;
use super::processes::Process;
use super::{Letter, Machine};
use crate::execution::{Agenda, Instance, Judgment, Policy};
use crate::process::core::{Jump, Slot, Term, TermId};
use crate::process::print::{Variables, subscripted};
use crate::process::symbols::Symbol;
use crate::process::types::{Label, Notation, Type};

/// How many characters of a process a judgment shows.
const PROCESS_ROOM: usize = 400;

/// A judgment of the configuration, before it is read.
#[derive(Clone, Copy)]
pub enum Item {
    Process(ProcessId),
    Queued(ChannelId),
    Logged(EntryId),
    CellType(ChannelId),
    LoggedType(EntryId),
}

#[derive(Clone, Copy, PartialEq)]
pub enum FactKind {
    Proc,
    Msg,
    Type,
}

/// A channel as it prints.
#[derive(Clone, Copy)]
struct Named {
    name: Symbol,
    serial: u32,
}

impl Machine {
    pub fn channel_name(&self, name: Symbol, serial: u32) -> String {
        subscripted(&self.program.symbols[name], serial)
    }

    fn named(&self, channel: ChannelId) -> Named {
        let Cell { name, serial, .. } = self.cells[channel];
        Named { name, serial }
    }

    fn show(&self, Named { name, serial }: Named) -> String {
        self.channel_name(name, serial)
    }

    /// The judgments of the configuration. Of the persistent `type(c : A)`, only those whose
    /// channel is still in a process or a message.
    pub fn items(&self) -> impl Iterator<Item = Item> + '_ {
        let mut processes: Vec<_> =
            self.processes.iter().map(|(id, process)| (process.actor, id)).collect();
        processes.sort();
        let queued = self.cells.iter().filter(|(_, cell)| cell.letter().is_some());
        // What the outside world sent to a process is in a cell until it is received.
        let only_logged = self.log.indices().filter(|&index| {
            let entry = self.log.entry(index);
            entry.label().is_some() && entry.sender.is_some() || self.log.is_loose(index)
        });
        let logged = only_logged.clone().filter(|&index| self.log.entry(index).label().is_some());
        (processes.into_iter().map(|(_, id)| Item::Process(id)))
            .chain(queued.map(|(channel, _)| Item::Queued(channel)))
            .chain(logged.map(Item::Logged))
            .chain(self.cells.iter().map(|(channel, _)| Item::CellType(channel)))
            .chain(only_logged.map(Item::LoggedType))
    }

    /// A judgment, with the term that it is at or was sent by.
    pub fn read(&self, item: Item) -> (FactKind, Judgment, Option<TermId>) {
        let logged = |index: Option<EntryId>| match index? {
            DISCARDED => Some(Named { name: Symbol::ANONYMOUS, serial: 0 }),
            index => Some(self.log.entry(index))
                .map(|entry| Named { name: entry.name, serial: entry.serial }),
        };
        match item {
            Item::Process(id) => {
                let process = &self.processes[id];
                (FactKind::Proc, self.process_judgment(process), Some(process.term))
            }
            Item::Queued(channel) => {
                let cell = self.cells[channel];
                let letter = cell.letter().expect("only a cell with a message is listed as queued");
                let channels = [Some(channel), letter.payload, letter.rest]
                    .map(|channel| Some(self.named(channel?)));
                (
                    FactKind::Msg,
                    self.message_judgment(cell.ty, letter.label, channels, letter.step),
                    letter.sender,
                )
            }
            Item::Logged(index) => {
                let entry = self.log.entry(index);
                let (label, channels) = (
                    entry.label().unwrap_or(Label::ONLY),
                    [Some(index), entry.payload, entry.rest].map(logged),
                );
                (
                    FactKind::Msg,
                    self.message_judgment(entry.ty, label, channels, entry.step),
                    entry.sender,
                )
            }
            Item::CellType(channel) => {
                let cell = self.cells[channel];
                (FactKind::Type, self.type_judgment(self.named(channel), cell.ty, cell.step), None)
            }
            Item::LoggedType(index) => {
                let entry = self.log.entry(index);
                (
                    FactKind::Type,
                    self.type_judgment(
                        Named { name: entry.name, serial: entry.serial },
                        entry.ty,
                        0,
                    ),
                    None,
                )
            }
        }
    }

    /// Its text, and its start if that is much shorter.
    pub(super) fn show_process(&self, process: &Process, room: usize) -> (String, Option<String>) {
        let initial = process
            .channels()
            .map(|(_, channel)| self.named(channel))
            .filter(|named| named.serial == 0);
        let taken = initial.take(room).map(|named| self.show(named)).collect();
        let names = |slot| self.show(self.named(process.get(slot)));
        self.program.show_process_and_start(
            process.term,
            &names,
            taken,
            Variables::Substituted,
            room,
        )
    }

    fn process_judgment(&self, process: &Process) -> Judgment {
        let provided = self.named(process.get(Slot::PROVIDED));
        let (body, start) = self.show_process(process, PROCESS_ROOM);
        let written = |body: &str| format!("proc({}, {body})", self.show(provided));
        let (text, brief) = (written(&body), Some(written(start.as_ref().unwrap_or(&body))));
        // Every call of one target on the same channels is the same process, and so are a `fix`
        // and its variable.
        if let Term::Jump { body, arguments, .. } = self.program.core.term(process.term) {
            let arguments = self.program.core.slots(arguments).iter();
            let used = arguments.map(|&slot| self.named(process.get(slot)));
            let channels = [provided].into_iter().chain(used);
            return Judgment { brief, ..judgment(text, ("jump", body), channels, process.step) };
        }
        let channels = process.channels().map(|(_, channel)| self.named(channel));
        Judgment { brief, ..judgment(text, ("proc", process.term), channels, process.step) }
    }

    /// `channels` are the one it is on, the one sent, and the continuation.
    fn message_judgment(
        &self,
        ty: Type,
        label: Label,
        channels: [Option<Named>; 3],
        step: u32,
    ) -> Judgment {
        let message = self.program.types().message(ty, label);
        let [on, payload, rest] = channels.map(|named| match named {
            Some(named) if named.name != Symbol::ANONYMOUS => self.show(named),
            _ => "…".to_owned(),
        });
        let text = self.program.show_message(message, &on, &payload, &rest);
        Judgment {
            brief: Some(text.clone()),
            ..judgment(text, message, channels.into_iter().flatten(), step)
        }
    }

    fn type_judgment(&self, channel: Named, ty: Type, step: u32) -> Judgment {
        let text = format!(
            "type({} : {})",
            self.show(channel),
            self.program.show_type(ty, Notation::Paper)
        );
        let key = ("type", self.program.types().canonical(ty));
        Judgment { persistent: true, ..judgment(text, key, [channel].into_iter(), step) }
    }

    /// Takes the step on a copy of just what it touches, and reads that before and after.
    pub(super) fn describe_step(&self, id: ProcessId) -> Instance {
        let process = &self.processes[id];
        let term = self.program.core.term(process.term);
        let awaited = self.program.awaited(process.term).map(|on| Item::Queued(process.get(on)));
        // A send reads its channel's type, to type the continuation. A close has none.
        let sent_on = term.sends().filter(|_| term != Term::Close);
        let typing = sent_on.map(|on| Item::CellType(process.get(on)));
        let premises = [awaited, Some(Item::Process(id)), typing].into_iter().flatten();
        let mut after = self.isolate(process);
        // A limit is the run's to report, when it takes the step.
        after.step(ProcessId::FIRST, &mut Agenda::new(Policy::Fair)).ok();

        let is_fresh = |cell: &Cell| {
            after.cells.serial != self.cells.serial && cell.serial == after.cells.serial
        };
        let fresh = after.cells.iter().find(|(_, cell)| is_fresh(cell)).map(|(channel, _)| channel);
        let sent = after
            .cells
            .iter()
            .filter(|(_, cell)| cell.letter().is_some())
            .map(|(c, _)| Item::Queued(c));
        let mut conclusions: Vec<Item> =
            after.processes.iter().map(|(id, _)| Item::Process(id)).chain(sent).collect();
        conclusions.reverse();
        conclusions.extend(fresh.map(Item::CellType));
        let is_unfolding = matches!(term, Term::Jump { kind: Jump::Variable, .. });
        Instance {
            rule: if is_unfolding { "Rec" } else { self.program.rule_name(process.term) }
                .to_owned(),
            span: Some(self.program.core.sites[process.term].span),
            actor: process.actor,
            premises: premises.map(|item| self.read(item).1).collect(),
            conclusions: conclusions.into_iter().map(|item| after.read(item).1).collect(),
            fresh: Vec::from_iter(
                fresh.map(|channel| (after.cells.serial.into(), after.show(after.named(channel)))),
            ),
        }
    }

    /// A machine with one process, its channels, and the message that it waits for.
    fn isolate(&self, process: &Process) -> Machine {
        let (mut alone, mut copy) = (self.emptied(), process.clone());
        let empty = |cells: &mut Cells, channel: ChannelId| {
            let cell = self.cells[channel];
            cells.add(Cell::new(cell.name, cell.serial, cell.ty, cell.step))
        };
        let (cells, awaited) = (&mut alone.cells, self.program.awaited(process.term));
        for (slot, channel) in process.channels() {
            copy.set(slot, empty(cells, channel));
            if let Some(letter) = self.cells[channel].letter()
                && Some(slot) == awaited
            {
                let [rest, payload] =
                    [letter.rest, letter.payload].map(|inner| Some(empty(cells, inner?)));
                cells[copy.get(slot)].put(Letter { rest, payload, ..letter });
            }
        }
        alone.processes.add(copy);
        alone
    }

    pub(super) fn describe_reception(&self, index: EntryId, label: Label) -> Instance {
        let entry = self.log.entry(index);
        let (rest, payload) = self.program.types().after(entry.ty, label);
        let mut serial = self.cells.serial;
        let [payload, rest] = [payload, rest].map(|ty| {
            serial += u32::from(ty.is_some());
            ty.map(|ty| (Named { name: entry.name, serial }, ty))
        });
        let on = Named { name: entry.name, serial: entry.serial };
        let channels = [Some(on), payload.map(|(named, _)| named), rest.map(|(named, _)| named)];
        let fresh = || [payload, rest].into_iter().flatten();
        let types = fresh().map(|(named, ty)| self.type_judgment(named, ty, 0));
        // The outside world can send on a channel only once a message has brought it.
        let parent = self
            .log
            .indices()
            .map(|other| self.log.entry(other))
            .find(|e| e.rest == Some(index) || e.payload == Some(index));
        Instance {
            rule: "input".to_owned(),
            span: None,
            actor: u32::MAX,
            premises: vec![self.type_judgment(
                on,
                entry.ty,
                parent.map_or(0, |parent| parent.step),
            )],
            conclusions: [self.message_judgment(entry.ty, label, channels, 0)]
                .into_iter()
                .chain(types)
                .collect(),
            fresh: fresh().map(|(named, _)| (named.serial.into(), self.show(named))).collect(),
        }
    }
}

fn judgment(
    text: String,
    key: impl Hash,
    channels: impl Iterator<Item = Named>,
    origin: u32,
) -> Judgment {
    let (mut shape, mut names) = (DefaultHasher::new(), Vec::new());
    key.hash(&mut shape);
    for Named { name, serial } in channels {
        (serial == 0).then_some(name).hash(&mut shape);
        names.extend((serial != 0).then_some(u64::from(serial)));
    }
    Judgment {
        text,
        brief: None,
        persistent: false,
        origin: origin.into(),
        shape: shape.finish(),
        names,
    }
}
