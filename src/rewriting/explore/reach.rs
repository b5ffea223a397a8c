//! Answers `reach` and `never` where there are too many multisets to see them all.

use super::evidence::Evidence;
use super::tails::Mark;
use super::{Finding, mark};
use crate::rewriting::search::{Reduction, Search, SearchContext, Stop};

/// How far above what the system mentions a count must rise before it is taken as endless.
const COUNTING_MARGINS: [u32; 2] = [1, 16];

/// What an answer rests on.
#[derive(Clone, Copy, PartialEq)]
pub enum Ground {
    Whole,
    /// Only the rules that can help the pattern were tried.
    Causes,
    /// And harmless steps were taken at once.
    Hastened,
    /// And large numbers of copies were taken as endless.
    Counted,
}

pub fn search_reduced(
    context: &mut SearchContext,
    question: u32,
    work: u64,
) -> Option<(Finding, Ground)> {
    let program = context.visitor.program();
    let causes = Reduction::to_causes(program, question);
    let hastened = causes.hastened(program);
    let wanted = program.predicates.iter().map(|predicate| predicate.most_wanted);
    let most = wanted.chain(context.first.iter().map(|it| it.1)).max().unwrap_or(0);
    let mut attempts = Vec::new();
    attempts.extend(causes.leaves_out_anything(program).then(|| (causes.clone(), Ground::Causes)));
    attempts.extend(hastened.iter().map(|it| (it.clone(), Ground::Hastened)));
    for margin in COUNTING_MARGINS {
        let mut counted = hastened.first().unwrap_or(&causes).clone();
        counted.most_copies = Some(most + margin);
        attempts.push((counted, Ground::Counted));
    }
    let end = context.visitor.work.saturating_add(work);
    let mut most_seen = u32::MAX;
    attempts.into_iter().find_map(|(reduction, ground)| {
        // Counting changes nothing in a search that never met so many copies.
        reduction.most_copies.is_none_or(|most| most < most_seen).then_some(())?;
        let left = end.saturating_sub(context.visitor.work);
        context.allow(if ground == Ground::Hastened { left / 4 * 3 } else { left / 3 });
        most_seen = 0;
        Some((attempt(context, reduction, question, &mut most_seen).ok()??, ground))
    })
}

fn attempt(
    context: &mut SearchContext,
    reduction: Reduction,
    question: u32,
    most_seen: &mut u32,
) -> Result<Option<Finding>, Stop> {
    let mut search = Search::new(context, true, reduction);
    let (mut edges, mut doubt) = (Vec::new(), None);
    while let Some(node) = search.enter(context)? {
        *most_seen = context.visitor.here().iter().map(|it| it.1).fold(*most_seen, u32::max);
        if mark(context, question, &mut doubt) == Mark::Goal {
            // With endless copies, the way there may be no trace.
            let is_real = search.reduction.most_copies.is_none();
            let evidence =
                is_real.then(|| Evidence::reaching(context, &mut search, node, question).ok());
            return Ok(evidence.flatten().map(Finding::Found));
        }
        search.expand(context, &mut edges)?;
    }
    Ok((search.is_complete() && doubt.is_none()).then_some(Finding::Impossible))
}
