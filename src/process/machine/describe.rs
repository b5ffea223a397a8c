//! Reads the paper's judgments back from the machine, for what is on screen.

use std::hash::{DefaultHasher, Hash, Hasher};

use super::cells::{Cell, Cells};
use super::log::{DISCARDED, Log};
use super::processes::{Process, Processes};
use super::{Letter, Machine};
use crate::execution::{Agenda, Instance, Judgment, Policy};
use crate::process::code::{Jump, NONE, Op, PROVIDED, Pc};
use crate::process::print::{Variables, subscripted};
use crate::process::symbols::Symbol;
use crate::process::types::{Notation, Type};
use crate::source::Sort;

/// How many characters of a process a judgment shows.
const PROCESS_ROOM: usize = 400;

/// A judgment of the configuration, before it is read.
#[derive(Clone, Copy)]
pub enum Item {
    Process(u32),
    Queued(u32),
    Logged(u32),
    CellType(u32),
    LoggedType(u32),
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

    fn named(&self, channel: u32) -> Named {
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
        processes.order();
        let queued = self.cells.iter().filter(|(_, cell)| cell.letter().is_some());
        // What the outside world sent to a process is in a cell until it is received.
        let only_logged = (0..self.log.length()).filter(|&index| {
            let entry = self.log.entry(index);
            entry.label().is_some() && entry.sender != NONE || self.log.is_loose(index)
        });
        let logged = only_logged.clone().filter(|&index| self.log.entry(index).label().is_some());
        (processes.into_iter().map(|(_, id)| Item::Process(id)))
            .chain(queued.map(|(channel, _)| Item::Queued(channel)))
            .chain(logged.map(Item::Logged))
            .chain(self.cells.iter().map(|(channel, _)| Item::CellType(channel)))
            .chain(only_logged.map(Item::LoggedType))
    }

    /// A judgment, with the instruction that it is at or was sent by.
    pub fn read(&self, item: Item) -> (FactKind, Judgment, Option<Pc>) {
        let logged = |index: u32| match index {
            NONE => None,
            DISCARDED => Some(Named { name: Symbol::ANONYMOUS, serial: 0 }),
            _ => Some(self.log.entry(index))
                .map(|entry| Named { name: entry.name, serial: entry.serial }),
        };
        let (kind, judgment, pc) = match item {
            Item::Process(id) => {
                let process = &self.processes[id];
                (FactKind::Proc, self.process_judgment(process), process.pc)
            }
            Item::Queued(channel) => {
                let cell = self.cells[channel];
                let letter = cell.letter().expect("only a cell with a message is listed as queued");
                let channels = [channel, letter.payload, letter.rest]
                    .map(|c| (c != NONE).then(|| self.named(c)));
                (
                    FactKind::Msg,
                    self.message_judgment(cell.ty, letter.label, channels, letter.step),
                    letter.sender,
                )
            }
            Item::Logged(index) => {
                let entry = self.log.entry(index);
                let (label, channels) =
                    (entry.label().unwrap_or(0), [index, entry.payload, entry.rest].map(logged));
                (
                    FactKind::Msg,
                    self.message_judgment(entry.ty, label, channels, entry.step),
                    entry.sender,
                )
            }
            Item::CellType(channel) => {
                let cell = self.cells[channel];
                (FactKind::Type, self.type_judgment(self.named(channel), cell.ty, cell.step), NONE)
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
                    NONE,
                )
            }
        };
        (kind, judgment, (pc != NONE).then_some(pc))
    }

    pub(super) fn show_process(&self, process: &Process, room: usize) -> String {
        let initial = process
            .channels()
            .map(|(_, channel)| self.named(channel))
            .filter(|named| named.serial == 0);
        let taken = initial.take(room).map(|named| self.show(named)).collect();
        let names = |slot| self.show(self.named(process.get(slot)));
        self.program.show_process(process.pc, &names, taken, Variables::Substituted, room)
    }

    fn process_judgment(&self, process: &Process) -> Judgment {
        let (provided, body) =
            (self.named(process.get(PROVIDED)), self.show_process(process, PROCESS_ROOM));
        let text = format!("proc({}, {body})", self.show(provided));
        match self.program.code.op(process.pc) {
            // Every call of one target on the same channels is the same process, and so are a
            // `fix` and its variable.
            Op::Jump { target, arguments, .. } => {
                let arguments = self
                    .program
                    .code
                    .list(arguments)
                    .iter()
                    .map(|&slot| self.named(process.get(slot)));
                judgment(
                    text,
                    ("jump", target),
                    [provided].into_iter().chain(arguments),
                    process.step,
                )
            }
            _ => judgment(
                text,
                ("proc", process.pc),
                process.channels().map(|(_, c)| self.named(c)),
                process.step,
            ),
        }
    }

    /// `channels` are the one it is on, the one sent, and the continuation.
    fn message_judgment(
        &self,
        ty: Type,
        label: u32,
        channels: [Option<Named>; 3],
        step: u32,
    ) -> Judgment {
        let message = self.program.types().message(ty, label);
        let [on, payload, rest] = channels.map(|named| match named {
            Some(named) if named.name != Symbol::ANONYMOUS => self.show(named),
            _ => "…".to_owned(),
        });
        let text = self.program.show_message(message, &on, &payload, &rest);
        judgment(text, message, channels.into_iter().flatten(), step)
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
    pub(super) fn describe_step(&self, id: u32) -> Instance {
        let process = &self.processes[id];
        let op = self.program.code.op(process.pc);
        let mut premises = Vec::new();
        premises.extend((op.awaits() != NONE).then(|| Item::Queued(process.get(op.awaits()))));
        premises.push(Item::Process(id));
        if let Op::Send { on, .. } | Op::SendChannel { on, .. } = op {
            premises.push(Item::CellType(process.get(on)));
        }
        let mut after = self.isolate(process);
        // A limit is the run's to report, when it takes the step.
        after.step(0, &mut Agenda::new(Policy::Fair)).ok();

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
        let is_unfolding = matches!(op, Op::Jump { kind: Jump::Variable, .. });
        Instance {
            rule: if is_unfolding { "Rec" } else { self.program.rule_name(process.pc) }.to_owned(),
            span: Some(self.program.code.site(process.pc).span),
            actor: process.actor,
            premises: premises.into_iter().map(|item| self.read(item).1).collect(),
            conclusions: conclusions.into_iter().map(|item| after.read(item).1).collect(),
            fresh: Vec::from_iter(
                fresh.map(|channel| (after.cells.serial.into(), after.show(after.named(channel)))),
            ),
        }
    }

    /// A machine with one process, its channels, and the message that it waits for.
    fn isolate(&self, process: &Process) -> Machine {
        let (mut processes, mut cells, mut copy) =
            (Processes::default(), Cells::new(self.cells.serial), process.clone());
        let empty = |cells: &mut Cells, channel: u32| {
            let cell = (channel != NONE).then(|| self.cells[channel]);
            cell.map_or(NONE, |cell| {
                cells.add(Cell::new(cell.name, cell.serial, cell.ty, cell.step))
            })
        };
        for (slot, channel) in process.channels() {
            copy.set(slot, empty(&mut cells, channel));
            if let Some(letter) = self.cells[channel].letter()
                && slot == self.program.code.op(process.pc).awaits()
            {
                let (rest, payload) =
                    (empty(&mut cells, letter.rest), empty(&mut cells, letter.payload));
                cells[copy.get(slot)].put(Letter { rest, payload, ..letter });
            }
        }
        processes.add(copy);
        Machine { program: self.program.clone(), processes, cells, log: Log::new(None), ..*self }
    }

    pub(super) fn describe_reception(&self, index: u32, label: u32) -> Instance {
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
        let parent = (0..self.log.length())
            .map(|other| self.log.entry(other))
            .find(|e| e.rest == index || e.payload == index);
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
    Judgment { text, persistent: false, origin: origin.into(), shape: shape.finish(), names }
}
