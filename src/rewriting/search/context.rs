//! What all the searches of one call share: the engine, and the budget that its work is held to.

use crate::execution::{Limit, OnProgress};
use crate::rewriting::Rewriter;
use crate::rewriting::engine::{Contents, Visitor};

/// The work between two reports of progress, and two looks at memory.
const REPORT_EVERY: u64 = 200_000;

#[derive(Clone)]
pub enum Stop {
    OutOfBudget,
    Cancelled,
    OutOfMemory(usize),
    Limited(Limit),
}

pub struct SearchContext<'a> {
    pub visitor: Visitor,
    /// An engine that has matched nothing, for ordinary runs.
    pub unstarted: Rewriter,
    pub first: Contents,
    /// The work at which the present search stops.
    pub until: u64,
    pub most_bytes: usize,
    /// The least work that a multiset counts as.
    pub least_work: u64,
    on_progress: OnProgress<'a>,
    reported: Option<u64>,
    is_cancelled: bool,
}

impl<'a> SearchContext<'a> {
    pub fn new(
        unstarted: Rewriter,
        most_bytes: usize,
        on_progress: OnProgress<'a>,
    ) -> Result<Self, Limit> {
        let (visitor, first) = Visitor::new(unstarted.clone())?;
        let (until, least_work, reported, is_cancelled) = (0, 0, None, false);
        Ok(SearchContext {
            visitor,
            unstarted,
            first,
            until,
            most_bytes,
            least_work,
            on_progress,
            reported,
            is_cancelled,
        })
    }

    /// Lets what follows do this much work.
    pub fn allow(&mut self, work: u64) {
        self.until = self.visitor.work.saturating_add(work);
    }

    /// Counts `work`. `bytes` says how much memory the caller holds.
    #[inline]
    pub fn spend(&mut self, work: u64, bytes: &dyn Fn() -> usize) -> Result<(), Stop> {
        self.visitor.work += work;
        let work = self.visitor.work;
        if self.is_cancelled {
            return Err(Stop::Cancelled);
        }
        if work >= self.until {
            return Err(Stop::OutOfBudget);
        }
        if self.reported.is_some_and(|last| work < last + REPORT_EVERY) {
            return Ok(());
        }
        self.reported = Some(work);
        if bytes() + self.visitor.footprint() > self.most_bytes {
            return Err(Stop::OutOfMemory(self.most_bytes));
        }
        self.is_cancelled = !(self.on_progress)(work);
        if self.is_cancelled { Err(Stop::Cancelled) } else { Ok(()) }
    }

    /// Does `work` whatever is left of the budget.
    pub fn unmetered<T>(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<T, Stop>,
    ) -> Result<T, Stop> {
        let before = (self.until, self.reported, self.is_cancelled);
        (self.until, self.reported, self.is_cancelled) = (u64::MAX, Some(u64::MAX / 2), false);
        let result = work(self);
        (self.until, self.reported, self.is_cancelled) = before;
        result
    }
}
