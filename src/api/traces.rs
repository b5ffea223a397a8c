use super::Error;
use super::wire::*;
use crate::execution::{Engine, Run};
pub fn move_step<E: Engine>(_: &mut Run<E>, _: u64, _: u64) -> Result<Moved, Error> {
    todo!()
}
pub fn relate<E: Engine>(_: &Run<E>, _: &Run<E>) -> Result<Correspondence, Error> {
    todo!()
}
