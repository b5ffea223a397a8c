//! The stated limits of a run of processes.

use super::Machine;
use crate::execution::Limit;
use crate::source::grouped;

pub const MAX_PROCESSES: usize = 2_000_000;
/// Each queued message keeps a channel alive.
const MAX_CHANNELS: usize = 8_000_000;
pub const MAX_OBSERVED: usize = 16_000_000;

impl Machine {
    #[inline(always)]
    pub(super) fn check_channels(&self) -> Result<(), Limit> {
        within(self.cells.peak(), MAX_CHANNELS, "live channels and queued messages")
    }
}

#[inline(always)]
pub fn within(count: usize, limit: usize, what: &str) -> Result<(), Limit> {
    if count <= limit { Ok(()) } else { Err(passed(limit, what)) }
}

#[cold]
fn passed(limit: usize, what: &str) -> Limit {
    Limit(format!("the run has passed the limit of {} {what}", grouped(limit as u64)).into())
}
