//! Overlap and commutation on every multiset that a system can reach.
//!
//! If the plain search runs out, a second one takes harmless persistent steps at once. More
//! persistent facts only add instantiations, so that one misses no conflict either.

mod argument;
mod exclusion;
mod overlap;

use std::convert::Infallible;

pub use argument::{Argument, argue};
pub use overlap::{Overlap, overlap};

use super::Rewriter;
use super::compile::Compiled;
use super::limits::MAX_ANALYSIS_BYTES;
use super::search::{Node, Reduction, Replay, Search, SearchContext, Stop};
use super::store::Id;
use crate::execution::{Choice, Limit, OnProgress};

/// Where there are harmless steps, the share of the budget that each second search has.
const HASTENED_SHARE: u64 = 8;

#[derive(Default)]
pub struct Analysis {
    /// The ways to the nearest multiset which overlaps, and which does not commute.
    pub conflicts: [Option<Way>; 2],
    pub ending: Ending,
    pub multisets: u32,
    pub depth: u32,
    pub work: u64,
}

/// How a run gets from the start to some multiset.
#[derive(Clone, PartialEq)]
pub struct Way {
    pub choices: Vec<Choice<Infallible>>,
    pub steps: u64,
    pub is_shortest: bool,
}

#[derive(Default)]
pub enum Ending {
    /// Every reachable multiset was seen.
    #[default]
    Complete,
    /// Every one in which no harmless step is left to take.
    Hastened,
    Argued(Argument),
    /// Both conflicts were found.
    Refuted,
    Stopped(Stop),
}

pub fn analyze(compiled: Compiled, budget: u64, on_progress: OnProgress) -> Analysis {
    if let Some(argument) = argue(&compiled) {
        return Analysis { ending: Ending::Argued(argument), ..Analysis::default() };
    }
    let rewriter = Rewriter::new(compiled.program, compiled.terms, compiled.facts);
    let mut context = match SearchContext::new(rewriter, MAX_ANALYSIS_BYTES, on_progress) {
        Ok(context) => context,
        Err(limit) => {
            return Analysis {
                ending: Ending::Stopped(Stop::Limited(limit)),
                ..Analysis::default()
            };
        }
    };
    let hastened = Reduction::default().hastened(context.visitor.program());
    context.allow(budget - hastened.len() as u64 * (budget / HASTENED_SHARE));
    let mut found = look(&mut context, Reduction::default());
    for reduction in hastened {
        if !matches!(found.ending, Ending::Stopped(Stop::OutOfBudget | Stop::OutOfMemory(_))) {
            break;
        }
        context.allow(budget / HASTENED_SHARE);
        let second = look(&mut context, reduction);
        for (known, new) in found.conflicts.iter_mut().zip(second.conflicts) {
            *known = known.take().or(new);
        }
        match second.ending {
            Ending::Complete => {
                (found.ending, found.multisets) = (Ending::Hastened, second.multisets)
            }
            ending @ (Ending::Refuted | Ending::Stopped(Stop::Cancelled)) => found.ending = ending,
            _ => {}
        }
    }
    Analysis { work: context.visitor.work.min(budget), ..found }
}

fn look(context: &mut SearchContext, reduction: Reduction) -> Analysis {
    let mut search = Search::new(context, true, reduction);
    let mut nodes = [None; 2];
    let mut ending = find(context, &mut search, &mut nodes).unwrap_or_else(Ending::Stopped);
    let (multisets, depth, work) = (search.done, search.depth(), context.visitor.work);
    let conflicts = nodes.map(|node| {
        let way = way(context, &mut search, node?);
        way.map_err(|limit| ending = Ending::Stopped(Stop::Limited(limit))).ok()
    });
    context.visitor.work = work;
    Analysis { conflicts, ending, multisets, depth, work }
}

fn find(
    context: &mut SearchContext,
    search: &mut Search,
    nodes: &mut [Option<Node>; 2],
) -> Result<Ending, Stop> {
    let mut edges = Vec::new();
    while let Some(node) = search.enter(context)? {
        let Overlap { culprits, victim, .. } =
            overlap(context.visitor.rewriter(), context.visitor.applicable());
        if !culprits.is_empty() {
            nodes[0].get_or_insert(node);
        }
        if victim.is_some() {
            nodes[1] = Some(node);
            search.leave(context);
            return Ok(Ending::Refuted);
        }
        search.expand(context, &mut edges)?;
    }
    search.fault.clone().map_or(Ok(Ending::Complete), |(_, fault)| Err(Stop::Limited(fault)))
}

fn way(context: &mut SearchContext, search: &mut Search, node: Node) -> Result<Way, Limit> {
    let is_shortest = search.reduction.eager.is_empty();
    if node == 0 && is_shortest {
        return Ok(Way { choices: Vec::new(), steps: 0, is_shortest });
    }
    let (choices, steps) = Replay::to(context, search, node, &contested_premises)?.finish();
    Ok(Way { choices, steps, is_shortest })
}

/// The premises of the instantiations that want a fact of the overlap.
fn contested_premises(context: &mut SearchContext) -> Vec<Id> {
    let (rewriter, applicable) = (context.visitor.rewriter(), context.visitor.applicable());
    let Overlap { culprits, victim, .. } = overlap(rewriter, applicable);
    let short = [culprits.first().map(|(_, facts)| facts[0]), victim.map(|(_, fact)| fact)];
    let rivals =
        applicable.iter().filter(|&&it| rewriter.active(it).any(|it| short.contains(&Some(it))));
    rivals.flat_map(|&handle| rewriter.premises(handle)).copied().collect()
}
