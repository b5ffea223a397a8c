//! Finds that a demand will never be met, and writes the proof.
//!
//! What lies behind a goal is all that its evaluation depends on. If a goal is still unmet when
//! it, or a goal that it waits for, has the same configuration behind it, then meeting it takes
//! longer than itself. Snapshots, spaced by Brent's method, only suggest such a loop: it is then
//! run once more, on the snapshot alone.

use super::budget::Deadline;
use super::key::Key;
use super::net::{End, Far, Net};
use super::slice::Border;
use super::{Evaluator, Fault, Outcome, Wait};
use crate::process::kernel::proof::{Move, Place, PortId, ScriptId, Side, Work};

const SHORTEST_INTERVAL: u64 = 32;
/// Snapshots take about one part in this many of the work.
const INTERVAL_PER_COST: u64 = 4;
/// The least work that is spent on comparing new goals, each time the goals have deepened.
const LEAST_DESCENT_WORK: u64 = 4096;

/// The one port of a proof of silence.
pub const ROOT: PortId = PortId::FIRST;

pub struct LoopFinder {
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

/// What is behind one goal at some moment.
struct Snapshot {
    net: Net,
    /// With whether the goal is for a message to be received.
    key: (Key, bool),
    keeps_sent: bool,
    /// How many goals there were, up to this one.
    level: usize,
    /// How many steps the demand had taken.
    steps: u64,
}

/// A demand as it stands.
#[derive(Clone, Copy)]
pub struct Demand<'a> {
    pub net: &'a Net,
    pub goals: &'a [End],
    pub steps: u64,
}

impl LoopFinder {
    pub fn new(now: u64, net: &Net) -> LoopFinder {
        LoopFinder {
            next: now.saturating_add(SHORTEST_INTERVAL.max(16 * net.size() as u64)),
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
    #[inline]
    pub fn note_met(&mut self, left: usize) {
        self.lowest = self.lowest.min(left);
        self.descent.take_if(|descent| descent.level > left);
    }

    /// A proof, if the last goal, which is new, is like an earlier one that waits for it.
    #[inline]
    pub fn descent(&mut self, evaluator: &mut Evaluator, demand: Demand) -> Option<ScriptId> {
        (self.descent_work > 0).then_some(())?;
        let before = evaluator.budget.spent();
        let now = evaluator.snapshot(demand, demand.goals.len(), true);
        let proof = self.descent.as_ref().and_then(|earlier| evaluator.prove_loop(earlier, &now));
        let cost = evaluator.budget.spent() - before;
        (self.descent_work, self.next) =
            (self.descent_work.saturating_sub(1 + cost), self.next + cost);
        self.descent.get_or_insert(now);
        proof
    }

    /// Takes a snapshot of the last goal that has stood since the snapshot before, and gives a
    /// proof if that shows one.
    pub fn recurrence(&mut self, evaluator: &mut Evaluator, demand: Demand) -> Option<ScriptId> {
        let level = std::mem::replace(&mut self.lowest, demand.goals.len());
        // While no goal follows a sent message, where such messages lead does not matter.
        let mut needs_sent = std::mem::take(&mut self.followed_message);
        if !Fault::QueueLeftOutOfKey.is_planted() {
            let standing = &demand.goals[level - 1..];
            needs_sent |= standing.iter().any(|&goal| demand.net.is_behind_message(goal));
        }
        let saved = self
            .saved
            .take()
            .filter(|saved| saved.level <= level && (saved.keeps_sent || !needs_sent));
        self.age += 1;
        let renews = saved.is_none() || self.age >= self.patience;
        let keeps_sent =
            saved.as_ref().filter(|_| !renews).map_or(needs_sent, |saved| saved.keeps_sent);

        let before = evaluator.budget.spent();
        let now = evaluator.snapshot(demand, level, keeps_sent);
        let cost = evaluator.budget.spent() - before;
        let proof =
            evaluator.prove_stuck(&now).or_else(|| evaluator.prove_loop(saved.as_ref()?, &now));
        let interval = SHORTEST_INTERVAL.max(INTERVAL_PER_COST * cost);
        self.next = evaluator.budget.spent().saturating_add(interval);
        // A comparison that is under way goes on: one round may take longer than an interval.
        let has_deepened = level > std::mem::replace(&mut self.last_level, level).max(1);
        if has_deepened && self.descent_work == 0 {
            (self.descent, self.descent_work) = (None, LEAST_DESCENT_WORK.max(interval / 2));
        }
        self.saved = saved;
        if renews {
            self.patience = self.patience.saturating_mul(if self.saved.is_some() { 2 } else { 1 });
            (self.saved, self.age) = (Some(now), 0);
        }
        proof
    }
}

impl Evaluator<'_> {
    fn snapshot(
        &mut self,
        Demand { net, goals, steps }: Demand,
        level: usize,
        keeps_sent: bool,
    ) -> Snapshot {
        let goal = goals[level - 1];
        let (copy, mut key) = self.isolate(net, goal, net.offers(goal).is_some(), keeps_sent);
        if Fault::QueueLeftOutOfKey.is_planted() && net.is_behind_message(goal) {
            key.0 = Key::default();
        }
        Snapshot { net: copy, key, keeps_sent, level, steps }
    }

    fn isolate(
        &mut self,
        net: &Net,
        end: End,
        is_message: bool,
        keeps_sent: bool,
    ) -> (Net, (Key, bool)) {
        let border = if keeps_sent { Border::Unknown } else { Border::UnknownPastSent };
        let copy = self.slice(net, (ROOT, end), is_message, border);
        let key = self.key_of_copy(&copy, ROOT);
        (copy, (key, is_message))
    }

    /// The moves from the demand's own goal to a snapshot.
    fn approach(snapshot: &Snapshot) -> impl Iterator<Item = Move> {
        let descent = (snapshot.level > 1).then(|| Move::Descend(snapshot.level as u32 - 1));
        descent.into_iter().chain(snapshot.net.log.iter().copied().map(Move::Left))
    }

    /// Where slicing has left the goal waiting on a dead end.
    fn prove_stuck(&mut self, now: &Snapshot) -> Option<ScriptId> {
        let root = now.net.port(ROOT)?;
        let (_, wait) = self.follow(&now.net, root, usize::MAX);
        let is_slow = Fault::SlowIsSilent.is_planted() && now.steps > 20;
        (wait == Wait::Loose(Far::Dead) && (!now.key.1 || now.net.peer(root).is_some()) || is_slow)
            .then(|| {
                let mut journal = self.scripts.begin();
                journal.moves.extend(Self::approach(now));
                self.scripts.end(&mut journal, None);
                journal.script
            })
    }

    fn prove_loop(&mut self, earlier: &Snapshot, now: &Snapshot) -> Option<ScriptId> {
        let (steps, links) = (now.steps - earlier.steps, now.level - earlier.level);
        (earlier.keeps_sent == now.keeps_sent && earlier.key == now.key && steps > 0)
            .then_some(())?;
        let mut round = vec![Move::Left(Work::Run(Place::Port(ROOT), steps))];
        if !Fault::QueueLeftOutOfKey.is_planted() {
            let (mut trial, root) = (now.net.clone(), now.net.port(ROOT)?);
            let (outcome, taken, _) =
                self.pursue(&mut trial, root, Deadline::OVERDRAFT, Some(steps));
            (outcome == Outcome::Unfinished && taken == steps).then_some(())?;
            let (end, _) = self.follow(&trial, root, links);
            let is_message = if end == root { now.key.1 } else { trial.offers(end).is_some() };
            let (again, key) = self.isolate(&trial, end, is_message, now.keeps_sent);
            (key == now.key).then_some(())?;
            round.extend((end != root).then_some(Move::Descend(links as u32)));
            round.extend(again.log.into_iter().map(Move::Left));
        }
        Some(self.write_loop(Self::approach(now), round))
    }

    /// A script that comes to a claim by `approach`, and from there to the same by `round`.
    pub(super) fn write_loop(
        &mut self,
        approach: impl Iterator<Item = Move>,
        round: Vec<Move>,
    ) -> ScriptId {
        let mut journal = self.scripts.begin();
        let script = journal.script;
        journal.moves.extend(approach);
        self.scripts.claim(&mut journal);
        journal.moves = round;
        let again = Move::Link(journal.script, Side::Left);
        self.scripts.end(&mut journal, Some(again));
        script
    }
}
