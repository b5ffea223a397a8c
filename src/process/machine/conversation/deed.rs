//! What one step does, in terms of the cast.

use super::super::Machine;
use super::super::ids::{ChannelId, ProcessId};
use super::cast::{Cast, Channel, Party};
use crate::execution::Input;
use crate::process::core::{Jump, Slot, Term, TermId};
use crate::process::machine::EntryId;
use crate::process::types::{Label, MessageOf, Type};

/// Who did what in one step.
#[derive(Clone, Copy)]
pub struct Deed {
    pub step: u32,
    /// Nobody is the outside world.
    pub who: Option<Party>,
    pub term: Option<TermId>,
    pub act: Act,
}

#[derive(Clone, Copy)]
pub enum Act {
    Send(Post),
    Receive(Post),
    Spawn { child: Party, channel: Channel },
    Forward { taken: Post, passed: Post },
    Jump(Jump),
}

/// A message.
#[derive(Clone, Copy)]
pub struct Post {
    pub sent: u32,
    pub from: Option<Party>,
    pub channel: Channel,
    pub payload: Option<Channel>,
    pub ty: Type,
    pub label: Label,
    /// It goes from a provider to its client.
    pub upward: bool,
    /// The outside world takes it as it is sent.
    pub is_heard: bool,
    /// Nothing on a channel of which the outside world holds both ends.
    pub(super) cell: Option<ChannelId>,
}

impl Deed {
    pub fn taken(&self) -> Option<Post> {
        match self.act {
            Act::Receive(taken) | Act::Forward { taken, .. } => Some(taken),
            Act::Send(_) | Act::Spawn { .. } | Act::Jump(_) => None,
        }
    }

    pub fn sent(&self) -> Option<Post> {
        match self.act {
            Act::Send(passed) | Act::Forward { passed, .. } => Some(passed),
            Act::Receive(_) | Act::Spawn { .. } | Act::Jump(_) => None,
        }
    }

    pub fn child(&self) -> Option<Party> {
        if let Act::Spawn { child, .. } = self.act { Some(child) } else { None }
    }

    pub fn involves(&self, actor: u32) -> bool {
        let parties = [self.who, self.child(), self.taken().and_then(|post| post.from)];
        parties.into_iter().flatten().any(|party| party.actor == actor)
    }
}

impl Cast {
    /// What a process that can step would do next.
    pub(super) fn foresee(&self, machine: &Machine, id: ProcessId) -> Deed {
        let (process, program) = (&machine.processes[id], machine.program());
        let (step, who) = (self.step + 1, Some(self.party(machine, id)));
        let post = |on: Slot, label, payload: Option<ChannelId>| {
            let cell = process.get(on);
            Post {
                sent: step,
                from: who,
                channel: self.channel(cell),
                payload: payload.map(|payload| self.channel(payload)),
                ty: machine.cells[cell].ty,
                label,
                upward: on == Slot::PROVIDED,
                is_heard: machine.cells[cell].observer.is_some(),
                cell: Some(cell),
            }
        };
        let arrived = |on: Slot| {
            let cell = process.get(on);
            let letter = machine.cells[cell].letter().expect("what can step has its message");
            Post {
                sent: letter.step,
                from: self.sender(cell),
                upward: on != Slot::PROVIDED,
                is_heard: false,
                ..post(on, letter.label, letter.payload)
            }
        };
        let act = match program.core.term(process.term) {
            Term::Close => Act::Send(post(Slot::PROVIDED, Label::ONLY, None)),
            Term::Send { on, label, .. } => Act::Send(post(on, label, None)),
            Term::SendChannel { on, payload, .. } => {
                Act::Send(post(on, Label::ONLY, Some(process.get(payload))))
            }
            Term::Wait { on, .. }
            | Term::Case { on, .. }
            | Term::ReceiveUnfold { on, .. }
            | Term::ReceiveChannel { on, .. } => Act::Receive(arrived(on)),
            Term::Forward { used } => {
                let upward = program.awaited(process.term) == Some(used);
                let (from, to) =
                    if upward { (used, Slot::PROVIDED) } else { (Slot::PROVIDED, used) };
                let taken = arrived(from);
                let passed = Post { payload: taken.payload, ..post(to, taken.label, None) };
                Act::Forward { taken, passed }
            }
            Term::Cut { left, .. } => {
                let name = program.core.sites[process.term].name;
                let child = self.next_party(machine, left, name);
                Act::Spawn { child, channel: self.next_channel(name) }
            }
            Term::Jump { kind, .. } => Act::Jump(kind),
            Term::Hole { .. } | Term::Assumed | Term::Gap | Term::Error => {
                unreachable!("no step is owed to a term that has none")
            }
        };
        Deed { step, who, term: Some(process.term), act }
    }

    pub(super) fn foresee_input(
        &self,
        machine: &Machine,
        input: &Input<MessageOf<String>>,
    ) -> Deed {
        let (index, step) = (EntryId::at(input.channel as usize), self.step + 1);
        let label = machine.input_label(input).map_or(Label::ONLY, |(_, label)| label);
        let entry = machine.log.entry(index);
        let cell = machine.cells.iter().find(|(_, c)| c.observer == Some(index)).map(|(id, _)| id);
        let post = Post {
            sent: step,
            from: None,
            channel: cell.map_or(Channel::unheld(entry.name), |cell| self.channel(cell)),
            payload: (input.message == MessageOf::Channel).then(|| self.next_channel(entry.name)),
            ty: entry.ty,
            label,
            upward: entry.outside_provides(),
            is_heard: cell.is_none(),
            cell,
        };
        Deed { step, who: None, term: None, act: Act::Send(post) }
    }
}
