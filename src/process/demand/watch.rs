//! Finds that a demand will never be met, by Brent's method over snapshots.
//!
//! What lies behind a goal is all that its evaluation depends on. If a goal is still unmet when
//! it, or a goal that it waits for, has the same configuration behind it, then meeting it takes
//! longer than itself.

use super::{End, Evaluator, Key, Net, Reach};

const SHORTEST_INTERVAL: u64 = 32;
/// Snapshots take about one part in this many of the work.
const INTERVAL_PER_COST: u64 = 4;
/// The least work that is spent on comparing new goals, each time the goals have deepened.
const LEAST_DESCENT_WORK: u64 = 4096;

pub struct Watch {
    /// When to take the next snapshot.
    pub next: u64,
    /// The fewest goals that there have been since the last snapshot.
    lowest: usize,
    /// Whether a goal has passed through a message since the last snapshot.
    pub followed_message: bool,
    /// While the goals deepen, snapshots grow and never match. So new goals are compared too,
    /// until this much is spent, with one of them that is still unmet.
    descent_work: u64,
    descent: Option<Snapshot>,
    last_level: usize,
    saved: Option<Snapshot>,
    age: u32,
    patience: u32,
}

struct Snapshot {
    key: Key,
    reach: Reach,
    /// How many goals there were, up to the one that it is of.
    level: usize,
}

impl Watch {
    pub fn new(now: u64, net: &Net) -> Watch {
        let interval = SHORTEST_INTERVAL.max(16 * net.size() as u64);
        Watch {
            next: now + interval,
            lowest: 1,
            followed_message: false,
            descent_work: 0,
            descent: None,
            last_level: 0,
            saved: None,
            age: 0,
            patience: 1,
        }
    }

    /// A goal has been met, and `left` remain.
    pub fn note_met(&mut self, left: usize) {
        self.lowest = self.lowest.min(left);
        self.descent.take_if(|descent| descent.level > left);
    }

    /// Whether the last of `goals`, which is new, is like an earlier one that waits for it.
    pub fn finds_descent(&mut self, evaluator: &mut Evaluator, net: &Net, goals: &[End]) -> bool {
        if self.descent_work == 0 {
            return false;
        }
        let (before, level) = (evaluator.spent, goals.len());
        let key = evaluator.key(net, goals[level - 1], Reach::All);
        self.descent_work = self.descent_work.saturating_sub(1 + evaluator.spent - before);
        self.next += evaluator.spent - before;
        let recurs = self.descent.as_ref().is_some_and(|earlier| earlier.key == key);
        self.descent.get_or_insert(Snapshot { key, reach: Reach::All, level });
        recurs
    }

    /// Takes a snapshot of the last goal that has stood since the snapshot before.
    pub fn finds_loop(&mut self, evaluator: &mut Evaluator, net: &Net, goals: &[End]) -> bool {
        let level = std::mem::replace(&mut self.lowest, goals.len());
        // While no goal follows a sent message, where such messages lead does not matter.
        let enough = if std::mem::take(&mut self.followed_message) {
            Reach::All
        } else {
            Reach::NotPastSent
        };
        let saved = self
            .saved
            .take()
            .filter(|saved| saved.level <= level && [Reach::All, enough].contains(&saved.reach));
        self.age += 1;
        let renews = saved.is_none() || self.age >= self.patience;
        let reach = saved.as_ref().filter(|_| !renews).map_or(enough, |saved| saved.reach);

        let before = evaluator.spent;
        let key = evaluator.key(net, goals[level - 1], reach);
        if key.is_silent()
            || saved.as_ref().is_some_and(|saved| saved.reach == reach && saved.key == key)
        {
            return true;
        }
        let interval = SHORTEST_INTERVAL.max(INTERVAL_PER_COST * (evaluator.spent - before));
        self.next = evaluator.spent + interval;
        if level > std::mem::replace(&mut self.last_level, level).max(1) {
            (self.descent, self.descent_work) = (None, LEAST_DESCENT_WORK.max(interval / 2));
        }
        self.saved = saved;
        if renews {
            self.patience = self.patience.saturating_mul(if self.saved.is_some() { 2 } else { 1 });
            (self.saved, self.age) = (Some(Snapshot { key, reach, level }), 0);
        }
        false
    }
}
