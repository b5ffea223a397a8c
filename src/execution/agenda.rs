//! The three schedulers, over one ledger of what is owed.
//!
//! An instantiation is owed from when it becomes applicable until it fires. Debts are numbered
//! as they arise, so the one that has waited longest has the least ticket.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use rustc_hash::FxHashMap;

use super::Engine;
use super::random::Random;
use crate::index::index;

index! {
    /// An engine's own name for an instantiation. It may be reused once that has fired.
    pub struct Handle;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
// Side by side, the two counts would be copied as one vector, which stalls on their last stores.
#[repr(C)]
pub struct Debt {
    pub ticket: u64,
    pub handle: Handle,
    /// The step after which the instantiation was first applicable.
    pub since: u64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Policy {
    /// The applicable instantiation with the least ticket.
    Fair,
    /// Any applicable instantiation, uniformly.
    Random { seed: u64 },
    /// The one that became applicable last: depth first.
    Unfair,
}

#[derive(Clone)]
pub struct Agenda {
    policy: Policy,
    random: Random,
    now: u64,
    tickets: u64,
    /// While the scheduler runs unwatched: the step at which it stops.
    horizon: u64,
    /// May hold disabled instantiations: they are noticed when their turn comes.
    queue: VecDeque<Debt>,
    /// Under the fair policy, debts that may be payable again, and those that were listed late.
    overdue: BinaryHeap<Reverse<Debt>>,
    /// Debts whose instantiation was disabled when its turn came.
    parked: FxHashMap<Handle, Debt>,
    starved_actors: Vec<u32>,
    starved: Vec<Debt>,
}

impl Agenda {
    pub fn new(policy: Policy) -> Self {
        Agenda {
            policy,
            random: Random::new(if let Policy::Random { seed } = policy { seed } else { 0 }),
            now: 0,
            tickets: 0,
            horizon: 0,
            queue: VecDeque::new(),
            overdue: BinaryHeap::new(),
            parked: FxHashMap::default(),
            starved_actors: Vec::new(),
            starved: Vec::new(),
        }
    }

    /// How many steps have been taken, counting one that is being taken.
    #[inline(always)]
    pub fn now(&self) -> u64 {
        self.now
    }

    /// An instantiation that was not owed is applicable.
    #[inline(always)]
    pub fn owe(&mut self, handle: Handle) {
        self.queue.push_back(Debt { ticket: self.tickets, since: self.now, handle });
        self.tickets += 1;
    }

    /// An instantiation that is owed is applicable, perhaps after a time when it was not.
    #[inline]
    pub fn revive(&mut self, handle: Handle) {
        if let Some(debt) = self.parked.remove(&handle) {
            self.restore(debt);
        }
    }

    /// Gives the first of `count` tickets, for debts that the engine will list when it must.
    pub fn reserve(&mut self, count: u64) -> u64 {
        self.tickets += count;
        self.tickets - count
    }

    /// Adds a debt whose ticket was reserved.
    pub fn list(&mut self, debt: Debt) {
        self.overdue.push(Reverse(debt));
    }

    /// The debt of an instantiation that was disabled when its turn came, and has not been revived.
    pub fn set_aside(&self, handle: Handle) -> Option<Debt> {
        self.parked.get(&handle).copied()
    }

    /// How many more steps the engine may take within this one, as long as each is the only
    /// instantiation that is waiting. No scheduler has a choice then.
    #[inline(always)]
    pub fn spare_steps(&self) -> u64 {
        self.horizon.saturating_sub(self.now)
    }

    /// Whether every debt has been set aside as disabled.
    #[inline(always)]
    pub fn is_idle(&self) -> bool {
        self.queue.is_empty() && self.overdue.is_empty() && self.starved.is_empty()
    }

    /// The engine has taken spare steps: each was owed, drawn and paid.
    pub fn pass(&mut self, steps: u64) {
        self.now += steps;
        self.tickets += steps;
        self.random.skip(steps);
    }

    pub(super) fn set_horizon(&mut self, step: u64) {
        self.horizon = if self.starved_actors.is_empty() { step } else { 0 };
    }

    /// How many instantiations are owed, disabled ones included.
    pub fn owed(&self) -> usize {
        self.queue.len() + self.overdue.len() + self.parked.len() + self.starved.len()
    }

    /// Every debt, in no particular order.
    pub fn debts(&self) -> impl Iterator<Item = Debt> + '_ {
        self.waiting().chain(self.starved.iter().chain(self.parked.values()).copied())
    }

    pub fn starved_actors(&self) -> &[u32] {
        &self.starved_actors
    }

    #[inline(always)]
    pub(super) fn tick(&mut self) {
        self.now += 1;
    }

    /// Takes the debt that the scheduler pays next.
    #[inline(always)]
    pub(super) fn next(&mut self, engine: &impl Engine) -> Option<Debt> {
        loop {
            let debt = match self.policy {
                Policy::Fair if self.overdue.is_empty() => self.queue.pop_front()?,
                _ => self.candidate()?,
            };
            if self.starved_actors.is_empty() && engine.applies(debt.handle)
                || self.admit(debt, engine)
            {
                return Some(debt);
            }
        }
    }

    fn candidate(&mut self) -> Option<Debt> {
        match self.policy {
            Policy::Fair => match (self.queue.front(), self.overdue.peek()) {
                (Some(first), Some(Reverse(overdue))) if first < overdue => self.queue.pop_front(),
                _ => self.overdue.pop().map(|Reverse(debt)| debt),
            },
            Policy::Unfair => self.queue.pop_back(),
            Policy::Random { .. } if self.queue.is_empty() => None,
            Policy::Random { .. } => {
                self.queue.swap_remove_back(self.random.below(self.queue.len()))
            }
        }
    }

    /// Sets `debt` aside unless it can be paid now.
    fn admit(&mut self, debt: Debt, engine: &impl Engine) -> bool {
        if !engine.applies(debt.handle) {
            self.parked.insert(debt.handle, debt);
        } else if self.starved_actors.contains(&engine.actor(debt.handle)) {
            self.starved.push(debt);
        } else {
            return true;
        }
        false
    }

    pub(super) fn restore(&mut self, debt: Debt) {
        match self.policy {
            Policy::Fair => self.overdue.push(Reverse(debt)),
            _ => self.queue.push_back(debt),
        }
    }

    fn waiting(&self) -> impl Iterator<Item = Debt> + '_ {
        self.overdue.iter().map(|Reverse(debt)| *debt).chain(self.queue.iter().copied())
    }

    /// The debt with this ticket, if its instantiation is applicable.
    pub(super) fn find(&self, ticket: u64, engine: &impl Engine) -> Option<Debt> {
        self.debts().find(|debt| debt.ticket == ticket && engine.applies(debt.handle))
    }

    /// Takes a debt out of turn.
    pub(super) fn take(&mut self, debt: Debt) {
        if let Some(at) = self.queue.iter().position(|other| *other == debt) {
            self.queue.remove(at);
        }
        self.overdue.retain(|Reverse(other)| *other != debt);
        self.starved.retain(|other| *other != debt);
        self.parked.remove(&debt.handle);
    }

    /// Begins the step that pays what `handle` is owed, and gives that debt's ticket.
    pub fn begin_out_of_turn(&mut self, handle: Handle) -> Option<u64> {
        let debt = self.waiting().find(|debt| debt.handle == handle)?;
        self.take(debt);
        self.tick();
        Some(debt.ticket)
    }

    /// Takes an applicable debt, and says whether the fair scheduler was about to.
    pub(super) fn take_in_turn(&mut self, debt: Debt, engine: &impl Engine) -> bool {
        if self.policy == Policy::Fair {
            match self.next(engine) {
                Some(next) if next == debt => return true,
                Some(next) => self.restore(next),
                None => {}
            }
        }
        self.take(debt);
        false
    }

    /// The debts that `step` adds.
    pub(super) fn added_by(&mut self, step: impl FnOnce(&mut Self)) -> impl Iterator<Item = Debt> {
        let (length, tickets) = (self.queue.len(), self.tickets);
        step(self);
        self.queue.range(length..).copied().filter(move |debt| debt.ticket >= tickets)
    }

    pub(super) fn starve(&mut self, actor: u32, starved: bool) {
        self.starved_actors.retain(|&other| other != actor);
        if starved {
            self.starved_actors.push(actor);
        }
        for debt in std::mem::take(&mut self.starved) {
            self.restore(debt);
        }
    }

    /// Whether anything is applicable. It changes nothing, so asking cannot alter a run.
    pub(super) fn any_applicable(&self, engine: &impl Engine) -> bool {
        self.waiting().chain(self.starved.iter().copied()).any(|debt| engine.applies(debt.handle))
    }

    /// Whether the scheduler has a step to take.
    pub(super) fn any_schedulable(&self, engine: &impl Engine) -> bool {
        self.waiting().any(|debt| {
            engine.applies(debt.handle) && !self.starved_actors.contains(&engine.actor(debt.handle))
        })
    }

    pub(super) fn footprint(&self) -> usize {
        self.owed() * size_of::<Debt>()
    }
}
