//! The names of the live processes and channels, kept up step by step.

use rustc_hash::FxHashMap;

use super::super::Machine;
use super::super::ids::{ChannelId, ProcessId};
use super::Delivery;
use super::deed::{Act, Deed, Post};
use super::shared_table::{Footprint, SharedTable};
use crate::execution::{Replay, Turn};
use crate::process::core::{DefinitionId, Slot, Term, TermId};
use crate::process::symbols::Symbol;
use crate::source::Span;

/// How far along a queue a forward renames at once. The rest is renamed as it is received.
const RENAMED_AT_ONCE: usize = 64;

/// A process, as a conversation names it.
#[derive(Clone, Copy)]
pub struct Party {
    pub actor: u32,
    pub title: Title,
    /// Among those with its title, from 1.
    pub ordinal: u32,
    /// The step that spawned it.
    pub born: u32,
}

/// The declaration that a process is named after, and what it provides if it is only a part of that.
pub type Title = (DefinitionId, Option<Symbol>);

/// The instances of one declaration share its name, and so are numbered together.
fn namesakes(machine: &Machine, (definition, provides): Title) -> (Span, Option<Symbol>) {
    (machine.program.definitions[definition].name_span, provides)
}

/// What a process calls before it says or hears anything, which is the part that it plays.
fn role(machine: &Machine, mut term: TermId) -> Option<Title> {
    let core = &machine.program.core;
    while let Term::Cut { then, .. } = core.term(term) {
        term = then;
    }
    Some((core.term(term).callee()?, None))
}

/// A channel with all of its continuations.
#[derive(Clone, Copy)]
pub struct Channel {
    pub name: Symbol,
    /// Among those with its name, from 1.
    pub ordinal: u32,
    /// The step that began it.
    pub born: u32,
}

impl Channel {
    /// One that no process holds any more.
    pub(super) fn unheld(name: Symbol) -> Channel {
        Channel { name, ordinal: 0, born: 0 }
    }
}

/// The processes and channels that are live after some step, with their names.
#[derive(Clone)]
pub struct Cast {
    pub(super) step: u32,
    /// By actor.
    pub(super) parties: SharedTable<Party>,
    /// For each of the machine's cells: its channel, and who sent the message in it.
    cells: SharedTable<(Channel, Option<Party>)>,
    titles: FxHashMap<(Span, Option<Symbol>), u32>,
    names: FxHashMap<Symbol, u32>,
}

impl Cast {
    /// Of a machine that has taken no step.
    pub(super) fn new(machine: &Machine) -> Cast {
        let title =
            role(machine, machine.definition().body()).unwrap_or((machine.definition, None));
        let first = Party { actor: 0, title, ordinal: 1, born: 0 };
        let names = || machine.cells.iter().map(|(_, cell)| cell.name);
        let (mut parties, mut cells) = (SharedTable::new(), SharedTable::new());
        parties.set(0, Some(first));
        for (at, name) in names().enumerate() {
            cells.set(at, Some((Channel { name, ordinal: 1, born: 0 }, None)));
        }
        Cast {
            step: 0,
            parties,
            cells,
            titles: FxHashMap::from_iter([(namesakes(machine, title), 1)]),
            names: names().map(|name| (name, 1)).collect(),
        }
    }

    pub(super) fn now(&self) -> u64 {
        self.step.into()
    }

    pub(super) fn footprint(&self) -> Footprint {
        let (cells, parties) = (self.cells.footprint(), self.parties.footprint());
        Footprint { own: cells.own + parties.own, shared: cells.shared + parties.shared }
    }

    pub(super) fn party(&self, machine: &Machine, id: ProcessId) -> Party {
        self.parties.get(machine.processes[id].actor as usize).expect("a live process has a name")
    }

    pub(super) fn channel(&self, cell: ChannelId) -> Channel {
        self.cells
            .get(cell.index())
            .map_or(Channel::unheld(Symbol::ANONYMOUS), |(channel, _)| channel)
    }

    pub(super) fn sender(&self, cell: ChannelId) -> Option<Party> {
        self.cells.get(cell.index())?.1
    }

    fn set_channel(&mut self, cell: ChannelId, channel: Channel) {
        self.cells.set(cell.index(), Some((channel, self.sender(cell))));
    }

    pub(super) fn next_party(&self, machine: &Machine, body: TermId, provides: Symbol) -> Party {
        let title =
            role(machine, body).unwrap_or_else(|| (machine.program.owner(body), Some(provides)));
        let ordinal = self.titles.get(&namesakes(machine, title)).map_or(1, |last| last + 1);
        Party { actor: machine.spawned + 1, title, ordinal, born: self.step + 1 }
    }

    pub(super) fn next_channel(&self, name: Symbol) -> Channel {
        let ordinal = self.names.get(&name).map_or(1, |last| last + 1);
        Channel { name, ordinal, born: self.step + 1 }
    }

    /// Takes the next step. `deliver` hears of each message that arrives, by the step that sent it.
    pub(super) fn follow(
        &mut self,
        replay: &mut Replay<Machine>,
        deliver: &mut dyn FnMut(u32, Delivery),
    ) -> Result<Deed, String> {
        let (deed, id) = replay.step(|machine, turn| {
            let (deed, id) = match turn {
                Turn::Fire(handle) => (self.foresee(machine, handle.into()), Some(handle.into())),
                Turn::Input(input) => (self.foresee_input(machine, input), None),
            };
            self.before(machine, &deed, id, deliver);
            (deed, id)
        })?;
        self.after(replay.engine(), &deed, id);
        self.step += 1;
        Ok(deed)
    }

    /// Reads the messages that the step is about to take away.
    fn before(
        &mut self,
        machine: &Machine,
        deed: &Deed,
        id: Option<ProcessId>,
        deliver: &mut dyn FnMut(u32, Delivery),
    ) {
        let step = Some(deed.step);
        let letter = deed.taken().and_then(|post| machine.cells[post.cell?].letter());
        let rest = letter.and_then(|letter| letter.rest);
        if let Some(Post { sent, .. }) = deed.taken() {
            deliver(sent, Delivery { to: deed.who, step });
        }
        // Where a forward joins two channels, the client's name goes on.
        match deed.act {
            Act::Receive(post) if post.upward => self.rename(machine, rest, post.channel),
            Act::Forward { passed, .. } if passed.upward => {
                let queue = std::iter::successors(rest, |&c| machine.cells[c].letter()?.rest);
                for cell in queue.take(RENAMED_AT_ONCE) {
                    self.rename(machine, Some(cell), passed.channel);
                }
            }
            Act::Forward { taken, passed } => self.rename(machine, passed.cell, taken.channel),
            Act::Receive(_) | Act::Send(_) | Act::Spawn { .. } | Act::Jump(_) => {}
        }
        let Some(post) = deed.sent().filter(|post| post.is_heard) else { return };
        deliver(post.sent, Delivery { to: None, step });
        // The outside world also takes whatever is queued on the channels that it is given.
        self.rename(machine, rest, post.channel);
        let mut given: Vec<_> = letter.into_iter().flat_map(|letter| letter.channels()).collect();
        if let Some(process) = id.map(|id| &machine.processes[id])
            && let Term::SendChannel { payload, .. } = machine.program.core.term(process.term)
        {
            given.push(process.get(payload));
        }
        while let Some(cell) = given.pop() {
            let Some(letter) = machine.cells[cell].letter() else { continue };
            deliver(letter.step, Delivery { to: None, step });
            self.rename(machine, letter.rest, self.channel(cell));
            given.extend(letter.channels());
        }
    }

    /// A channel of the outside world's keeps the name that it is observed under.
    fn rename(&mut self, machine: &Machine, cell: Option<ChannelId>, channel: Channel) {
        if let Some(cell) = cell.filter(|&cell| machine.cells[cell].observer.is_none()) {
            self.set_channel(cell, channel);
        }
    }

    /// Names what the step has made.
    fn after(&mut self, machine: &Machine, deed: &Deed, id: Option<ProcessId>) {
        let held = |slot: Slot| id.map(|id| machine.processes[id].get(slot));
        let term = deed.term.map(|term| machine.program.core.term(term));
        if let (Act::Spawn { child, channel }, Some(Term::Cut { binder, .. })) = (deed.act, term) {
            self.parties.set(child.actor as usize, Some(child));
            self.titles.insert(namesakes(machine, child.title), child.ordinal);
            self.begin(held(binder), channel);
        }
        let Some(post) = deed.sent() else { return };
        if let Some(cell) = post.cell {
            self.cells.set(cell.index(), Some((self.channel(cell), deed.who)));
        }
        let rest = match (term, deed.who) {
            (Some(Term::Close | Term::Forward { .. }), Some(who)) => {
                self.parties.set(who.actor as usize, None);
                None
            }
            (Some(term), _) => term.sends().and_then(held),
            (None, _) => {
                let letter = post.cell.and_then(|cell| machine.cells[cell].letter());
                if let Some(payload) = post.payload {
                    self.begin(letter.and_then(|letter| letter.payload), payload);
                }
                letter.and_then(|letter| letter.rest)
            }
        };
        if let Some(rest) = rest {
            self.set_channel(rest, post.channel);
        }
    }

    fn begin(&mut self, cell: Option<ChannelId>, channel: Channel) {
        self.names.insert(channel.name, channel.ordinal);
        if let Some(cell) = cell {
            self.set_channel(cell, channel);
        }
    }
}
