//! An observation of any size as a tree that can be drawn.
//!
//! Most are long and thin. Along each chain of continuations, a run of messages that repeats is
//! shown once with its count, and the middle of what is still long is left out, so that both the
//! start and the growing tip are seen.

use std::collections::VecDeque;
use std::ops::Range;

use rustc_hash::FxHashSet;

use super::{Kind, Node, Observer, Tree};
use crate::process::machine::EntryId;
use crate::process::types::Message;

const LONGEST_PERIOD: usize = 12;
const FEWEST_REPEATS: usize = 4;
/// A channel that is sent takes about as much room as this many plain messages.
const PAYLOAD_WEIGHT: usize = 10;

/// A node of a folded chain.
#[derive(Clone, Copy)]
enum Part {
    Entry(EntryId),
    /// A repeat or a gap, with the first entry that it covers.
    Summary(Kind, EntryId),
}

/// The messages of a chain at `range`, which are `period` long and repeat if that is shorter.
#[derive(Clone)]
struct Stretch {
    range: Range<usize>,
    period: usize,
}

impl Observer<'_> {
    /// The tree below an entry in about `size` nodes, among them the entries `revealed`.
    pub fn folded(
        self,
        root: EntryId,
        depth: u32,
        size: usize,
        revealed: &FxHashSet<EntryId>,
    ) -> Tree {
        let chain = |entry: EntryId, depth: u32| self.chain(entry, depth, size, revealed);
        let mut tree = Tree::default();
        let mut pending = VecDeque::from([(chain(root, depth), None, depth)]);
        while let Some((mut parts, parent, depth)) = pending.pop_front() {
            let Some((part, position)) = parts.pop() else { continue };
            let (Part::Entry(entry) | Part::Summary(_, entry)) = part;
            let leads_on = |(part, _): &(Part, Option<u32>)| matches!(part, Part::Entry(entry) if revealed.contains(entry));
            let has_room = tree.0.len() + pending.len() < size
                || revealed.contains(&entry)
                || parts.iter().any(leads_on);
            let is_shown = position.is_none_or(|position| has_room && position < depth);
            let node = match (part, self.node(entry, is_shown)) {
                (Part::Summary(kind, _), node) if node.kind != Kind::Deeper => {
                    Node { kind, ..node }
                }
                (_, node) => node,
            };
            let kind = node.kind;
            let index = Some(tree.push(parent, node));
            if kind == Kind::Message(Message::Channel)
                && let Some(payload) = self.machine.log().entry(entry).payload
                && let Some(position) = position
            {
                let depth = depth - position - 1;
                pending.push_back((chain(payload, depth), index, depth));
            }
            if kind != Kind::Deeper {
                pending.push_back((parts, index, depth));
            }
        }
        tree
    }

    /// The entry whose message was sent at `step`, and each that sent a channel on the way to it.
    pub fn ways_to(self, root: EntryId, step: u32) -> FxHashSet<EntryId> {
        let log = self.machine.log();
        // Each entry with how many payloads were entered on the way, and the last that was.
        let (mut pending, mut way) = (vec![(root, 0, None)], Vec::new());
        while let Some((index, length, sent_by)) = pending.pop() {
            way.truncate(length);
            way.extend(sent_by);
            let entry = log.entry(index);
            if entry.label().is_some() && entry.step == step {
                return way.into_iter().chain([index]).collect();
            }
            let children = [(entry.rest, None), (entry.payload, Some(index))];
            for (child, sent_by) in children {
                pending.extend(
                    child.filter(|&child| log.has(child)).map(|child| (child, way.len(), sent_by)),
                );
            }
        }
        FxHashSet::default()
    }

    /// The parts of the chain from `first`, last first. Each has its position in the chain,
    /// except inside a repeat.
    fn chain(
        self,
        first: EntryId,
        depth: u32,
        size: usize,
        revealed: &FxHashSet<EntryId>,
    ) -> Vec<(Part, Option<u32>)> {
        let (log, types) = (self.machine.log(), self.machine.program().types());
        // What must be equal for two messages to repeat; nothing for one that never does.
        let (mut entries, mut keys) = (Vec::new(), Vec::new());
        let (mut next, mut sends_channels) = (Some(first), false);
        while let Some(index) = next
            && log.has(index)
            && entries.len() <= depth as usize
        {
            let entry = log.entry(index);
            let is_plain = entry.payload.is_none()
                && entry.rest.is_some_and(|rest| log.has(rest))
                && entries.len() < depth as usize;
            let label = entry.label().filter(|_| is_plain && !revealed.contains(&index));
            keys.push(label.map(|label| (types.message(entry.ty, label), entry.sender.is_none())));
            entries.push(index);
            (next, sends_channels) = (entry.rest, sends_channels || entry.payload.is_some());
        }
        let stretches = stretches(&keys);
        let room = (size / if sends_channels { PAYLOAD_WEIGHT } else { 3 }).max(8);
        let focus =
            stretches.iter().position(|stretch| revealed.contains(&entries[stretch.range.start]));
        let is_kept = |at: usize| {
            stretches.len() <= room + 2
                || at < room / 4
                || at + room * 3 / 4 >= stretches.len()
                || focus.is_some_and(|focus| at.abs_diff(focus) <= 3)
        };
        let mut parts = Vec::new();
        for (at, Stretch { range, period }) in stretches.iter().enumerate() {
            let (entry, position, length) =
                (entries[range.start], Some(range.start as u32), range.len() as u32);
            match parts.last_mut() {
                Some((Part::Summary(Kind::Gap(count), _), _)) if !is_kept(at) => *count += length,
                _ if !is_kept(at) => {
                    parts.push((Part::Summary(Kind::Gap(length), entry), position))
                }
                _ if range.len() == 1 => parts.push((Part::Entry(entry), position)),
                _ => {
                    let repeat =
                        Kind::Repeat { count: length / *period as u32, period: *period as u32 };
                    parts.push((Part::Summary(repeat, entry), position));
                    parts.extend(
                        entries[range.end - period..range.end]
                            .iter()
                            .map(|&entry| (Part::Entry(entry), None)),
                    );
                }
            }
        }
        parts.reverse();
        parts
    }
}

/// Divides a chain, from its start, into single messages and runs of the shortest period.
fn stretches<Key: PartialEq>(keys: &[Option<Key>]) -> Vec<Stretch> {
    let mut stretches = Vec::new();
    let mut start = 0;
    while start < keys.len() {
        let rest = &keys[start..];
        let repeat = (1..=LONGEST_PERIOD.min(rest.len() / FEWEST_REPEATS)).find_map(|period| {
            let agreeing =
                rest.iter().zip(&rest[period..]).take_while(|(a, b)| a.is_some() && a == b).count();
            let count = agreeing / period + 1;
            (count >= FEWEST_REPEATS).then_some((period, count))
        });
        let (period, count) = repeat.unwrap_or((1, 1));
        stretches.push(Stretch { range: start..start + period * count, period });
        start += period * count;
    }
    stretches
}
