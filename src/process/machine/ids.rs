//! The places of a machine's channels, processes and observed messages.

use crate::execution::Handle;
use crate::index::index;

index! {
    pub struct ChannelId;
}

index! {
    /// An observed channel. The first are the channels of the process that is run.
    pub struct EntryId;
}

index! {
    pub struct ProcessId;
}

impl From<Handle> for ProcessId {
    #[inline(always)]
    fn from(handle: Handle) -> ProcessId {
        ProcessId::at(handle.index())
    }
}

impl From<ProcessId> for Handle {
    #[inline(always)]
    fn from(process: ProcessId) -> Handle {
        Handle::at(process.index())
    }
}
