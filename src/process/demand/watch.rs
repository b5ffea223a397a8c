//! Finds that a demand will never be met, by Brent's method over snapshots.
//!
//! What lies behind a goal is all that its evaluation depends on. If a goal is still unmet when
//! it, or a goal that it waits for, has the same configuration behind it, then meeting it takes
//! longer than itself.

use super::{End, Evaluator, Key, Net, Reach};

const SHORTEST_INTERVAL: u64 = 32;
/// Snapshots take about one part in this many of the work.
const INTERVAL_PER_COST: u64 = 4;
/// While the goals only deepen, a snapshot is as large as its interval was long, so two can be
/// equal only if the interval is held, which it is for this many snapshots.
const LONGEST_HOLD: u32 = 16;

pub struct Watch {
    /// When to take the next snapshot.
    pub next: u64,
    /// The fewest goals that there have been since the last snapshot.
    pub lowest: usize,
    /// Whether a goal has passed through a message since the last snapshot.
    pub followed_message: bool,
    interval: u64,
    held: u32,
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
            interval,
            held: 0,
            last_level: 0,
            saved: None,
            age: 0,
            patience: 1,
        }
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
        let deepens = level > std::mem::replace(&mut self.last_level, level) && level > 1;
        self.held = if deepens { (self.held + 1) % LONGEST_HOLD } else { 0 };
        if self.held == 0 {
            self.interval = SHORTEST_INTERVAL.max(INTERVAL_PER_COST * (evaluator.spent - before));
        }
        self.next = evaluator.spent + self.interval;
        self.saved = saved;
        if renews {
            self.patience = self.patience.saturating_mul(if self.saved.is_some() { 2 } else { 1 });
            (self.saved, self.age) = (Some(Snapshot { key, reach, level }), 0);
        }
        false
    }
}
