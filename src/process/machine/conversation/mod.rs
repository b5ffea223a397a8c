//! A run as a conversation: who said what to whom.
//!
//! The machine renames a channel at each message and keeps no names of processes, since its loop
//! must be fast. So a [`Cast`] follows a replay of the run, and keeps the names that people read.

mod cast;
mod deed;
mod shared_table;
mod tap;
mod words;

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::Machine;
use super::ids::{ChannelId, EntryId, ProcessId};
use super::needs::Holder;
use crate::execution::{Debt, Replay, Run};
use crate::process::types::Type;
use cast::Cast;
pub use cast::{Channel, Party};
pub use deed::{Act, Deed, Post};
use shared_table::{Footprint, SharedTable};
use tap::Tap;

const MIN_CHECKPOINT_GAP: u64 = 8192;
const CHECKPOINT_BYTES_PER_STEP: usize = 128;
/// Beyond this, every other checkpoint is dropped.
const MAX_CHECKPOINT_BYTES: usize = 128 << 20;
/// How many next steps, and how many processes that wait for input, are named.
const MOST_NAMED: usize = 6;

/// The casts from which a stretch of one timeline can be followed.
#[derive(Default)]
pub struct Casts {
    /// In order of step.
    checkpoints: Vec<Cast>,
    /// Where the last stretch began. The next is most often just after it.
    bookmark: Option<Cast>,
    /// What the checkpoints take.
    bytes: usize,
    /// How many times the checkpoints have been thinned.
    thinnings: u32,
    /// On the channel that was last listened to.
    tap: Option<Tap>,
}

/// The steps after `from` and up to `to`: the last `limit` in which `actor`, if any, has a part.
pub struct Stretch {
    pub from: u64,
    pub to: u64,
    pub actor: Option<u32>,
    pub limit: usize,
}

/// Where a message went, or is going. Nobody is the outside world.
#[derive(Clone, Copy)]
pub struct Delivery {
    pub to: Option<Party>,
    pub step: Option<u32>,
}

/// A process that can go on only when the outside world sends on `entry`.
pub struct Waiting {
    pub who: Party,
    pub channel: Channel,
    pub entry: EntryId,
    pub ty: Type,
}

pub struct Transcript {
    pub deeds: VecDeque<Deed>,
    /// By the step that sent the message.
    pub deliveries: FxHashMap<u32, Delivery>,
    /// The rest is as it stands after the last step.
    pub live: SharedTable<Party>,
    pub underway: usize,
    /// The oldest debts, each with its ticket, and how many there are.
    pub next: Vec<(u64, Deed)>,
    pub possible: usize,
    pub starved: Vec<u32>,
    pub waiting: Vec<Waiting>,
}

impl Casts {
    /// The timeline changes after step `step`.
    pub fn forget_after(&mut self, step: u64) {
        self.checkpoints.retain(|cast| cast.now() <= step);
        self.bookmark.take_if(|cast| cast.now() > step);
        self.tap.take_if(|tap| tap.now > step);
        self.weigh();
    }

    pub fn transcribe(&mut self, run: &Run<Machine>, part: Stretch) -> Result<Transcript, String> {
        let (mut replay, mut cast) = self.reach(run, part.from)?;
        let (mut deeds, mut deliveries) = (VecDeque::new(), FxHashMap::default());
        while replay.now() < part.to {
            let deed = cast.follow(&mut replay, &mut |sent, delivery| {
                if u64::from(sent) > part.from {
                    deliveries.insert(sent, delivery);
                }
            })?;
            if part.actor.is_none_or(|actor| deed.involves(actor)) {
                deeds.push_back(deed);
                if deeds.len() > part.limit {
                    deeds.pop_front();
                }
            }
        }
        replay.settle()?;
        let machine = replay.engine();
        let mut addressees = None;
        let mut underway = 0;
        for (cell, letter) in machine.cells.iter().filter_map(|(id, c)| Some((id, c.letter()?))) {
            underway += 1;
            if deeds.front().is_some_and(|first| first.step <= letter.step) {
                let addressees =
                    addressees.get_or_insert_with(|| Addressees { holders: machine.holders() });
                let to = addressees.of(cell).map(|id| cast.party(machine, id));
                deliveries.insert(letter.step, Delivery { to, step: None });
            }
        }
        let (mut oldest, mut possible) = (Vec::<Debt>::new(), 0);
        for debt in replay.agenda().debts() {
            possible += 1;
            oldest.insert(oldest.partition_point(|older| older.ticket < debt.ticket), debt);
            oldest.truncate(MOST_NAMED);
        }
        let next =
            oldest.iter().map(|debt| (debt.ticket, cast.foresee(machine, debt.handle.into())));
        let waiting = machine.waiting_for_input().take(MOST_NAMED).map(|(id, cell, entry)| {
            let (who, channel) = (cast.party(machine, id), cast.channel(cell));
            Waiting { who, channel, entry, ty: machine.cells[cell].ty }
        });
        let (next, waiting) = (next.collect(), waiting.collect());
        let (live, starved) = (cast.parties, replay.agenda().starved_actors().to_vec());
        Ok(Transcript { deeds, deliveries, live, underway, next, possible, starved, waiting })
    }

    fn reach<'a>(
        &mut self,
        run: &'a Run<Machine>,
        step: u64,
    ) -> Result<(Replay<'a, Machine>, Cast), String> {
        let known = self.checkpoints.iter().chain(&self.bookmark);
        let nearest = known.filter(|cast| cast.now() <= step).max_by_key(|cast| cast.now());
        let mut replay = Replay::new(run, nearest.map_or(0, Cast::now))?;
        let mut cast = nearest.cloned().unwrap_or_else(|| Cast::new(replay.engine()));
        let gap = |casts: &Casts| MIN_CHECKPOINT_GAP << casts.thinnings;
        let mut next_look = self.last_kept() + gap(self);
        // What the cast shared with it would look like no cost of a new checkpoint.
        self.bookmark = None;
        while cast.now() < step {
            cast.follow(&mut replay, &mut |_, _| {})?;
            if cast.now() >= next_look {
                self.keep_if_due(&cast);
                next_look = cast.now() + gap(self);
            }
        }
        self.bookmark = Some(cast.clone());
        Ok((replay, cast))
    }

    fn last_kept(&self) -> u64 {
        self.checkpoints.last().map_or(0, Cast::now)
    }

    fn keep_if_due(&mut self, cast: &Cast) {
        let (bytes, steps) = (cast.footprint().own, cast.now() - self.last_kept());
        if ((bytes / CHECKPOINT_BYTES_PER_STEP) as u64) << self.thinnings > steps {
            return;
        }
        self.bytes += bytes;
        if self.bytes > MAX_CHECKPOINT_BYTES {
            let mut is_kept = true;
            self.checkpoints.retain(|_| {
                is_kept = !is_kept;
                is_kept
            });
            self.thinnings = (self.thinnings + 1).min(16);
            self.weigh();
        }
        self.checkpoints.push(cast.clone());
    }

    fn weigh(&mut self) {
        let footprints = self.checkpoints.iter().map(Cast::footprint);
        self.bytes = footprints.map(|Footprint { own, shared }| own + shared).sum();
    }

    /// The channel that a step began, if it began one.
    fn begun_at(&mut self, run: &Run<Machine>, step: u64) -> Result<Option<Channel>, String> {
        let (mut replay, mut cast) = self.reach(run, step - 1)?;
        Ok(match cast.follow(&mut replay, &mut |_, _| {})?.act {
            Act::Spawn { channel, .. } => Some(channel),
            Act::Send(Post { from: None, payload, .. }) => payload,
            Act::Send(_) | Act::Receive(_) | Act::Forward { .. } | Act::Jump(_) => None,
        })
    }
}

struct Addressees {
    holders: Vec<[Holder; 2]>,
}

impl Addressees {
    /// Who holds the far end of the queue that a message is in. A long queue is walked only once.
    fn of(&mut self, message: ChannelId) -> Option<ProcessId> {
        let (mut walked, mut far) = (Vec::new(), Holder::Letter(message));
        while let Holder::Letter(cell) = far {
            let [first, second] = self.holders[cell];
            far = if first == far { second } else { first };
            walked.push(cell);
        }
        walked.into_iter().for_each(|cell| self.holders[cell] = [far; 2]);
        if let Holder::Process(id) = far { Some(id) } else { None }
    }
}

impl Machine {
    fn waiting_for_input(&self) -> impl Iterator<Item = (ProcessId, ChannelId, EntryId)> {
        self.processes.iter().filter_map(|(id, _)| {
            let cell = self.waits_on(id)?;
            Some((id, cell, self.cells[cell].observer?))
        })
    }

    /// Whether some process waits for a message from the outside world.
    pub fn awaits_input(&self) -> bool {
        self.waiting_for_input().next().is_some()
    }

    /// Changes at just those steps in which a process sends: it then makes a channel, or ends.
    pub fn traffic(&self) -> u32 {
        self.cells.serial.wrapping_sub(self.processes.live() as u32)
    }
}
