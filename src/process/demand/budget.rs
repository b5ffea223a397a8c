//! The one count of work. A step costs 1, and copying or comparing a node costs more.

use std::cell::Cell;

/// With checking proofs and running witnesses, the work may come to this many budgets,
const OVERDRAFT_FACTOR: u64 = 4;
/// and this much more, so that a tiny budget still shows what it has found.
const OVERDRAFT_STEPS: u64 = 10_000;
/// Work is counted in batches, once it is done. So it is stopped early, by this part of a budget
const PARTS_IN_A_BATCH: u64 = 4;
/// and this much more.
const STEPS_IN_A_BATCH: u64 = 5000;
const STEPS_BETWEEN_REPORTS: u64 = 1 << 18;

/// The most memory that a search holds, by a rough count.
pub const MAX_BYTES: usize = 512 << 20;

/// The count at which some work must stop.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Deadline(u64);

impl Deadline {
    /// For what follows a search's finding: only the overdraft ends it.
    pub const OVERDRAFT: Deadline = Deadline(u64::MAX);
}

pub struct Budget<'a> {
    total: u64,
    ceiling: u64,
    spent: Cell<u64>,
    /// The part of that which came out of the overdraft while the search went on.
    aside: Cell<u64>,
    /// When the user is next asked whether to go on.
    next_report: Cell<u64>,
    is_cancelled: Cell<bool>,
    go_on: &'a dyn Fn(u64) -> bool,
}

impl<'a> Budget<'a> {
    /// `go_on` hears the work done so far, now and then, and may cancel the rest.
    pub fn new(total: u64, go_on: &'a dyn Fn(u64) -> bool) -> Self {
        let most = total.saturating_mul(OVERDRAFT_FACTOR).saturating_add(OVERDRAFT_STEPS);
        let ceiling = most - total / PARTS_IN_A_BATCH - STEPS_IN_A_BATCH;
        let (spent, aside, next_report, is_cancelled) = Default::default();
        Budget { total, ceiling, spent, aside, next_report, is_cancelled, go_on }
    }

    pub fn total(&self) -> u64 {
        self.total
    }

    #[inline]
    pub fn spent(&self) -> u64 {
        self.spent.get()
    }

    #[inline]
    pub fn spend(&self, work: impl TryInto<u64>) {
        self.spent.set(self.spent().saturating_add(work.try_into().unwrap_or(u64::MAX)));
    }

    pub fn is_cancelled(&self) -> bool {
        self.is_cancelled.get()
    }

    /// After this much more work.
    pub fn after(&self, work: u64) -> Deadline {
        Deadline(self.spent().saturating_add(work))
    }

    /// After one of so many `parts` of the budget, or where the budget ends.
    pub fn share(&self, parts: u64) -> Deadline {
        self.after(self.total / parts).min(Deadline(self.total.saturating_add(self.aside.get())))
    }

    /// Does work that leaves the shares of the budget as they were.
    pub fn aside<T>(&self, work: impl FnOnce() -> T) -> T {
        let before = self.spent();
        let result = work();
        self.aside.set(self.aside.get() + (self.spent() - before));
        result
    }

    #[inline]
    pub fn is_past(&self, deadline: Deadline) -> bool {
        let spent = self.spent();
        if spent >= self.next_report.get() && !self.is_cancelled() {
            self.next_report.set(spent.saturating_add(STEPS_BETWEEN_REPORTS));
            self.is_cancelled.set(!(self.go_on)(spent));
        }
        spent >= deadline.0.min(self.ceiling) || self.is_cancelled()
    }

    /// Spends `work`, and says whether there may be more.
    pub fn draw(&self, work: u64) -> bool {
        self.spend(work);
        !self.is_past(Deadline::OVERDRAFT)
    }
}
