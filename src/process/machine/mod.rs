//! The paper's steps, one for one, on an environment machine.
//!
//! A process is an instruction and a frame of channels, and a channel is a cell for one message
//! that wakes its reader, so a step substitutes nothing. Each process has at most one applicable
//! instantiation and nothing disables it: the agenda's handles are processes.

mod cells;
mod describe;
mod limits;
mod log;
mod needs;
mod network;
mod outside;
mod processes;
mod rules;

use std::rc::Rc;

use super::code::{NONE, Pc};
use super::program::{Definition, Program};
use crate::execution::{Agenda, Engine, Handle, Input, Instance, Limit};
use cells::{Cell, Cells};
pub use describe::FactKind;
pub use log::Log;
pub use network::{Link, Role};
use processes::{Process, Processes};

#[derive(Clone)]
pub struct Machine {
    program: Rc<Program>,
    definition: usize,
    processes: Processes,
    cells: Cells,
    log: Log,
    /// How many processes cuts have spawned.
    spawned: u32,
}

impl Machine {
    /// The initial configuration of a definition. With `depth`, deeper messages are not kept.
    pub fn new(
        program: Rc<Program>,
        definition: usize,
        depth: Option<u32>,
        agenda: &mut Agenda,
    ) -> Machine {
        let Definition { signature, code, .. } = &program.definitions[definition];
        let (mut processes, mut cells, mut log) =
            (Processes::default(), Cells::new(0), Log::new(depth));
        let mut process = Process::new(code.start, 0, 0);
        for (slot, parameter) in (0..).zip(&signature.0) {
            let mut cell = Cell::new(parameter.name, 0, parameter.ty, 0);
            cell.observer = log.add(&cell, slot > 0, None);
            process.set(slot, cells.add(cell));
        }
        let first = processes.add(process);
        cells.schedule(first, &processes[first], &program.code, agenda);
        Machine { program, definition, processes, cells, log, spawned: 0 }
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
struct Letter {
    label: u32,
    /// The continuation and the channel sent, or [`NONE`].
    rest: u32,
    payload: u32,
    /// [`NONE`] for the outside world.
    sender: Pc,
    step: u32,
}

impl Letter {
    fn channels(self) -> impl Iterator<Item = u32> {
        [self.payload, self.rest].into_iter().filter(|&channel| channel != NONE)
    }
}

impl Engine for Machine {
    const CHECKPOINT_BYTES_PER_STEP: usize = 16;

    #[inline(always)]
    fn applies(&self, _: Handle) -> bool {
        true
    }

    #[inline(always)]
    fn fire(&mut self, process: Handle, agenda: &mut Agenda) -> Result<(), Limit> {
        self.step(process, agenda)
    }

    fn describe(&self, process: Handle) -> Instance {
        self.describe_step(process)
    }

    fn actor(&self, process: Handle) -> u32 {
        self.processes[process].actor
    }

    fn footprint(&self) -> usize {
        self.processes.peak() * size_of::<Process>() + self.cells.peak() * size_of::<Cell>()
    }

    fn describe_input(&self, input: &Input) -> Result<Instance, String> {
        self.input_label(input).map(|label| self.describe_reception(input.channel, label))
    }

    fn receive(&mut self, input: &Input, agenda: &mut Agenda) {
        if let Ok(label) = self.input_label(input) {
            self.take_input(input.channel, label, agenda);
        }
    }

    fn open_inputs(&self) -> Vec<u32> {
        let is_open = |&index: &u32| {
            let entry = self.log.entry(index);
            entry.label().is_none() && self.is_incoming(index, &entry)
        };
        (0..self.log.length()).filter(is_open).collect()
    }

    fn detach(&mut self) {
        self.log.detach();
    }

    fn forget_after(&mut self, now: u64) {
        self.log.forget_after(now as u32);
    }
}
