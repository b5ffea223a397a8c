//! Overlap and commutation on every multiset that a system can reach.
//!
//! The search is breadth first, so the first conflict has a shortest trace. Two multisets are
//! merged only when a renaming between them has been found; failing to find one costs time, and
//! never changes an answer.

mod argument;
mod overlap;

use std::convert::Infallible;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

pub use argument::Argument;
pub use overlap::{Overlap, overlap};

use super::Rewriter;
use super::compile::Compiled;
use super::engine::{Contents, Visitor};
use super::limits::MAX_ANALYSIS_BYTES;
use crate::execution::{
    Choice, Follower, Limit, OnProgress, Policy, Run, find_renaming, invariant, mix_all,
};

/// The work between two reports of progress.
const REPORT_EVERY: u64 = 200_000;
/// The most work spent on finding one renaming, for each fact.
const RENAMING_WORK: u64 = 200;
/// What any step counts as, beside the facts that it handles.
const STEP_WORK: u64 = 8;

#[derive(Default)]
pub struct Analysis {
    /// Runs that stand at the nearest multiset which overlaps, and which does not commute.
    pub overlapping: Option<Run<Rewriter>>,
    pub interfering: Option<Run<Rewriter>>,
    pub ending: Ending,
    pub multisets: u32,
    pub depth: u32,
    pub work: u64,
}

#[derive(Default)]
pub enum Ending {
    /// Every reachable multiset was seen.
    #[default]
    Complete,
    Argued(Argument),
    /// Both conflicts were found.
    Refuted,
    OutOfBudget,
    Cancelled,
    Limited(Limit),
}

pub fn analyze(compiled: Compiled, budget: u64, on_progress: OnProgress) -> Analysis {
    if let Some(argument) = argument::argue(&compiled) {
        return Analysis { ending: Ending::Argued(argument), ..Analysis::default() };
    }
    let rewriter = Rewriter::new(compiled.program, compiled.terms, compiled.facts);
    let (visitor, first) = Visitor::new(rewriter.clone());
    let mut search = Search {
        visitor,
        nodes: Vec::new(),
        by_invariant: FxHashMap::default(),
        bytes: 0,
        seen: 0,
        conflicts: [None; 2],
        budget,
        reported: None,
    };
    search.add(first, 0);
    let Err(mut ending) = search.explore(on_progress);
    let work = search.visitor.work.min(budget);
    let [overlapping, interfering] = search.conflicts.map(|node| {
        search.replay(&rewriter, node?).map_err(|limit| ending = Ending::Limited(limit)).ok()
    });
    let depth = search.path(search.seen.saturating_sub(1)).len() as u32 - 1;
    Analysis { overlapping, interfering, ending, multisets: search.seen, depth, work }
}

struct Search {
    visitor: Visitor,
    /// In the order found. Each has its parent's place.
    nodes: Vec<(Contents, u32)>,
    by_invariant: FxHashMap<u64, SmallVec<[u32; 2]>>,
    bytes: usize,
    /// How many nodes have been tested for conflicts.
    seen: u32,
    /// The first that overlaps, and the first that does not commute.
    conflicts: [Option<u32>; 2],
    budget: u64,
    reported: Option<u64>,
}

impl Search {
    fn explore(&mut self, on_progress: OnProgress) -> Result<Infallible, Ending> {
        loop {
            let node = self.seen;
            let (contents, _) = self.nodes.get(node as usize).ok_or(Ending::Complete)?;
            let contents = contents.clone();
            self.check_in(on_progress)?;
            self.visitor.visit(&contents).map_err(Ending::Limited)?;
            self.seen += 1;
            let Overlap { culprits, victim, .. } =
                overlap(self.visitor.rewriter(), self.visitor.applicable());
            if !culprits.is_empty() {
                self.conflicts[0].get_or_insert(node);
            }
            if victim.is_some() {
                self.conflicts[1] = Some(node);
                return Err(Ending::Refuted);
            }
            for handle in self.visitor.applicable().to_vec() {
                self.check_in(on_progress)?;
                self.visitor.work += STEP_WORK;
                if let Some(next) = self.visitor.after(handle) {
                    self.add(next, node);
                }
            }
        }
    }

    fn check_in(&mut self, on_progress: OnProgress) -> Result<(), Ending> {
        let work = self.visitor.work;
        if work >= self.budget {
            return Err(Ending::OutOfBudget);
        }
        if self.reported.is_some_and(|last| work < last + REPORT_EVERY) {
            return Ok(());
        }
        self.reported = Some(work);
        if self.bytes + self.visitor.footprint() > MAX_ANALYSIS_BYTES {
            let message = format!("a search keeps at most {} MiB", MAX_ANALYSIS_BYTES >> 20);
            return Err(Ending::Limited(Limit(message.into())));
        }
        if on_progress(work) { Ok(()) } else { Err(Ending::Cancelled) }
    }

    /// Adds a multiset, unless it is one that was found before, up to renaming.
    fn add(&mut self, contents: Contents, parent: u32) {
        let visitor = &mut self.visitor;
        let items = visitor.has_names(&contents).then(|| visitor.items(&contents));
        let plain =
            contents.iter().map(|&(fact, copies)| u64::from(fact) << 32 | u64::from(copies));
        let (hash, work) = items.as_deref().map_or_else(|| (mix_all(0, plain), 0), invariant);
        visitor.work += 2 * work;
        let alike = self.by_invariant.entry(hash).or_default();
        let mut others = alike.iter().map(|&node| &self.nodes[node as usize].0);
        let is_known = others.any(|other| {
            let Some(items) = items.as_ref().filter(|_| *other != contents) else {
                return *other == contents;
            };
            let allowed = RENAMING_WORK * items.len() as u64;
            let mut left = allowed;
            let renaming = find_renaming(items, &visitor.items(other), &mut left);
            visitor.work += 3 * (allowed - left);
            matches!(renaming, Ok(Some(_)))
        });
        if !is_known {
            alike.push(self.nodes.len() as u32);
            self.bytes += size_of_val(&*contents) + 3 * size_of::<(Contents, u32)>();
            self.nodes.push((contents, parent));
        }
    }

    /// The nodes from the first to `node`.
    fn path(&self, node: u32) -> Vec<u32> {
        let parent = |&node: &u32| (node > 0).then(|| self.nodes[node as usize].1);
        let mut path: Vec<u32> = std::iter::successors(Some(node), parent).collect();
        path.reverse();
        path
    }

    /// An ordinary run that takes the search's way to `node`.
    fn replay(&mut self, rewriter: &Rewriter, node: u32) -> Result<Run<Rewriter>, Limit> {
        let mut run = rewriter.clone().start(Policy::Fair, true);
        let lost =
            |reason: String| Limit(format!("a conflict could not be replayed: {reason}").into());
        let mut follower = Follower::new(&run, 0).map_err(lost)?;
        let path = self.path(node);
        for pair in path.windows(2) {
            let [here, next] = [pair[0], pair[1]].map(|node| &self.nodes[node as usize].0);
            self.visitor.visit(here)?;
            let handles = self.visitor.applicable().to_vec();
            let handle =
                handles.into_iter().find(|&it| self.visitor.after(it).as_ref() == Some(next));
            if !handle.is_some_and(|handle| follower.fire(&self.visitor.identify(handle))) {
                return Err(follower
                    .limit()
                    .unwrap_or_else(|| lost("a step is missing".to_owned())));
            }
        }
        let (choices, steps): (Vec<Choice<Infallible>>, _) =
            (follower.into_choices(), path.len() as u64 - 1);
        run.follow(choices);
        run.advance(steps, None).map_err(lost)?;
        Ok(run)
    }
}
