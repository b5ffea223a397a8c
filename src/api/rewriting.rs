use super::wire::*;
use super::{Error, OnProgress};
use crate::execution::{Agenda, Engine, Handle, Instance, Limit, Run};
use crate::source::Source;
#[derive(Clone)]
pub struct Rewriter;
impl Engine for Rewriter {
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
pub fn start(_: &Source, _: &StartOptions) -> Result<Run<Rewriter>, Error> {
    todo!()
}
pub fn configuration(_: &Source, _: &Run<Rewriter>, _: Window) -> Configuration {
    todo!()
}
pub fn overlap(_: &Source, _: &Run<Rewriter>) -> Overlap {
    todo!()
}
pub fn analyze(_: &Source, _: SearchOptions, _: OnProgress) -> Result<Analysis, Error> {
    todo!()
}
