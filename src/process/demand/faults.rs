//! Faults that the tests plant in the search, to see that the kernel keeps each from an answer.
//! Without the feature `planted-faults`, none can be planted, and the code for them is left out.

#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Fault {
    /// All places in a queue have one key, and a repeated key is taken on trust.
    QueueLeftOutOfKey,
    /// A process that takes long is called silent.
    SlowIsSilent,
    KeyIgnoresLabels,
    ClassIgnoresLabels,
    /// Whether code uses a channel is asked of the first branch alone.
    OnlyFirstBranchIsRead,
    /// A port is dropped although input can come there.
    InputsAreDropped,
    LastCaseIsSkipped,
    OutputsAreNotCompared,
    /// Two calls are supposed alike without being unfolded.
    InductionWithoutStep,
    /// Any channel that is sent out is one that no context can finish.
    EverythingIsABurden,
    /// An exact tree is made smallest by its first messages alone.
    TreeIsMergedTooSoon,
}

#[cfg(feature = "planted-faults")]
thread_local! {
    static PLANTED: std::cell::Cell<Option<Fault>> = const { std::cell::Cell::new(None) };
}

impl Fault {
    #[inline(always)]
    pub(crate) fn is_planted(self) -> bool {
        #[cfg(feature = "planted-faults")]
        return PLANTED.get() == Some(self);
        #[cfg(not(feature = "planted-faults"))]
        false
    }

    /// Does `work` on this thread with the fault in the search.
    #[cfg(feature = "planted-faults")]
    pub fn plant<T>(self, work: impl FnOnce() -> T) -> T {
        PLANTED.set(Some(self));
        let result = work();
        PLANTED.set(None);
        result
    }
}
