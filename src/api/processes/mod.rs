use super::wire::*;
use super::{Error, OnProgress};
use crate::execution::{Agenda, Engine, Handle, Instance, Limit, Run};
use crate::source::Source;
#[derive(Clone)]
pub struct Machine;
impl Engine for Machine {
    const CHECKPOINT_BYTES_PER_STEP: usize = 8;
    fn applies(&self, _: Handle) -> bool {
        todo!()
    }
    fn fire(&mut self, _: Handle, _: &mut Agenda) -> Result<(), Limit> {
        todo!()
    }
    fn describe(&self, _: Handle) -> Instance {
        todo!()
    }
    fn actor(&self, _: Handle) -> u32 {
        todo!()
    }
    fn footprint(&self) -> usize {
        todo!()
    }
}
pub fn check(_: &Source, _: &CheckOptions) -> Checked {
    todo!()
}
pub fn start(_: &Source, _: &StartOptions) -> Result<Run<Machine>, Error> {
    todo!()
}
pub fn configuration(_: &Source, _: &Run<Machine>, _: Window) -> Configuration {
    todo!()
}
pub fn observation(
    _: &Source,
    _: &Run<Machine>,
    _: ObservationOptions,
) -> Result<Vec<Observation>, Error> {
    todo!()
}
pub fn network(_: &Source, _: &Run<Machine>, _: NetworkOptions) -> Network {
    todo!()
}
pub fn same_start(_: &Run<Machine>, _: &Run<Machine>) -> bool {
    todo!()
}
pub fn compare(
    _: &Source,
    _: [&str; 2],
    _: SearchOptions,
    _: OnProgress,
) -> Result<Comparison, Error> {
    todo!()
}
