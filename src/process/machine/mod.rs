//! The paper's steps, one for one, on an environment machine.
//!
//! A process is a term and a frame of channels, and a channel is a cell for one message
//! that wakes its reader, so a step substitutes nothing. Each process has at most one applicable
//! instantiation and nothing disables it: the agenda's handles are processes.

mod cells;
mod code;
pub mod conversation;
mod describe;
mod gaps;
mod ids;
mod limits;
mod log;
mod needs;
mod network;
mod outside;
mod processes;
mod rules;

use std::cell::OnceCell;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::core::{DefinitionId, Slot, TermId};
use super::program::{Definition, Program};
use super::types::{Label, MessageOf};
use crate::execution::{Agenda, Engine, Handle, Input, Instance, Limit};
use cells::{Cell, Cells};
use code::Code;
pub use describe::FactKind;
use ids::ChannelId;
pub use ids::EntryId;
pub use log::Log;
pub use network::{Link, Role};
use processes::{Process, Processes};

#[derive(Clone)]
pub struct Machine {
    program: Rc<Program>,
    code: Rc<Code>,
    definition: DefinitionId,
    processes: Processes,
    cells: Cells,
    log: Log,
    /// How many processes cuts have spawned.
    spawned: u32,
    /// See [`Machine::awaits_gap`]. When no step applies, only an input can change it.
    behind_gaps: OnceCell<FxHashSet<EntryId>>,
}

impl Machine {
    /// The initial configuration of a definition. With `depth`, deeper messages are not kept.
    pub fn new(
        program: Rc<Program>,
        definition: DefinitionId,
        depth: Option<u32>,
        agenda: &mut Agenda,
    ) -> Machine {
        let (start, code) = (&program.definitions[definition], Rc::new(Code::new(&program)));
        let (mut processes, mut cells, mut log) =
            (Processes::default(), Cells::new(0), Log::new(depth));
        let mut process = Process::new(start.body(), 0, 0);
        for (slot, parameter) in Slot::range(start.signature.0.len()).zip(&start.signature.0) {
            let mut cell = Cell::new(parameter.name, 0, parameter.ty, 0);
            cell.observer = Some(log.add(&cell, slot != Slot::PROVIDED, None));
            process.set(slot, cells.add(cell));
        }
        let first = processes.add(process);
        cells.schedule(first, &processes[first], &code, agenda);
        Machine {
            program,
            code,
            definition,
            processes,
            cells,
            log,
            spawned: 0,
            behind_gaps: OnceCell::new(),
        }
    }

    /// A copy that has the log, and no processes or cells.
    pub fn observed_only(&self) -> Machine {
        Machine { log: self.log.clone(), ..self.emptied() }
    }

    fn emptied(&self) -> Machine {
        Machine {
            program: self.program.clone(),
            code: self.code.clone(),
            processes: Processes::default(),
            cells: Cells::new(self.cells.serial),
            log: Log::new(None),
            behind_gaps: OnceCell::new(),
            ..*self
        }
    }

    pub fn program(&self) -> &Program {
        &self.program
    }

    pub fn definition(&self) -> &Definition {
        &self.program.definitions[self.definition]
    }

    pub fn log(&self) -> &Log {
        &self.log
    }
}

/// Steps are counted in 32 bits where they are only shown; a recorded run is far shorter.
#[inline(always)]
fn stamp(agenda: &Agenda) -> u32 {
    agenda.now() as u32
}

/// A copy of a machine is stepped at once, and without room to grow would be copied again.
fn roomy_copy<T: Clone>(places: &[T]) -> Vec<T> {
    let mut copy = Vec::with_capacity(places.len() + places.len() / 64);
    copy.extend_from_slice(places);
    copy
}

/// A message as it lies in a cell. The channel's type says what kind it is.
#[derive(Clone, Copy)]
struct Letter<Channel = ChannelId> {
    label: Label,
    /// The continuation and the channel sent.
    rest: Option<Channel>,
    payload: Option<Channel>,
    /// Nothing for the outside world.
    sender: Option<TermId>,
    step: u32,
}

impl Letter {
    fn channels(self) -> impl Iterator<Item = ChannelId> {
        [self.payload, self.rest].into_iter().flatten()
    }
}

impl Engine for Machine {
    type Message = MessageOf<String>;

    const CHECKPOINT_BYTES_PER_STEP: usize = 16;

    #[inline(always)]
    fn applies(&self, _: Handle) -> bool {
        true
    }

    #[inline(always)]
    fn fire(&mut self, process: Handle, agenda: &mut Agenda) -> Result<(), Limit> {
        self.step(process.into(), agenda)
    }

    fn describe(&self, process: Handle) -> Instance {
        self.describe_step(process.into())
    }

    fn actor(&self, process: Handle) -> u32 {
        self.processes[process.into()].actor
    }

    fn footprint(&self) -> usize {
        self.processes.peak() * size_of::<Process>() + self.cells.peak() * size_of::<Cell>()
    }

    fn describe_input(&self, input: &Input<Self::Message>) -> Result<Instance, String> {
        self.input_label(input).map(|(entry, label)| self.describe_reception(entry, label))
    }

    fn receive(&mut self, input: &Input<Self::Message>, agenda: &mut Agenda) {
        if let Ok((entry, label)) = self.input_label(input) {
            self.behind_gaps.take();
            self.take_input(entry, label, agenda);
        }
    }

    fn open_inputs(&self) -> Vec<u32> {
        let is_open = |&index: &EntryId| {
            let entry = self.log.entry(index);
            entry.label().is_none() && self.is_incoming(index, &entry)
        };
        self.log.indices().filter(is_open).map(|index| index.index() as u32).collect()
    }

    fn detach(&mut self) {
        self.log.detach();
    }

    fn forget_after(&mut self, now: u64) {
        self.log.forget_after(now as u32);
    }
}
