//! Looks, for each kind of fairness, for an execution in which a pattern never holds.

use super::debts;
use super::evidence::Evidence;
use super::graph::{Graph, NOWHERE};
use super::tails::{Arena, KINDS, Kind, Mark, Names};
use super::{Finding, mark};
use crate::execution::Limit;
use crate::rewriting::search::{Edge, Reduction, Search, SearchContext, Stop};

/// By kind. `Found` is an execution that avoids the pattern.
pub type Findings = [Finding; 4];

/// On a graph that merges nothing, or has no names. `why_open` is why it may not be whole.
pub fn decide(
    context: &mut SearchContext,
    search: &mut Search,
    (graph, marks): (&Graph, &[Mark]),
    kinds: &[Kind],
    why_open: &Stop,
) -> Findings {
    let mut arena = Arena::new(graph, marks);
    if context.visitor.has_names() {
        let visitor = &context.visitor;
        let names = |facts: &mut dyn Iterator<Item = u32>| -> Names {
            let places = facts.flat_map(|fact| visitor.names(fact));
            places.fold(0, |names, &place| {
                names | (1 as Names).checked_shl(place as u32).unwrap_or(0)
            })
        };
        let of_node = |node| names(&mut search.space.get(node).into_iter().map(|it| it.0));
        arena.node_names = (0..graph.len() as u32).map(of_node).collect();
        let of_move = |id| names(&mut visitor.parts(id).1.iter().copied());
        arena.move_names = (0..visitor.move_count() as u32).map(of_move).collect();
    }
    let mut findings = KINDS.map(|_| Finding::Unknown(why_open.clone()));
    for &kind in kinds {
        findings[kind as usize] = match avoid(context, &arena, kind) {
            Ok(Some([stem, round])) => {
                Evidence::execution(context, search, [&stem, &round], kind).into()
            }
            Ok(None) if arena.is_open => break,
            Ok(None) => {
                findings[kind as usize..].fill(Finding::Impossible);
                break;
            }
            Err(stop) => Finding::Unknown(stop),
        };
    }
    findings
}

fn avoid(
    context: &mut SearchContext,
    arena: &Arena,
    kind: Kind,
) -> Result<Option<[Vec<Edge>; 2]>, Stop> {
    let tails = arena.tails(kind, context)?;
    let is_tail = |node: u32| tails[node as usize] != NOWHERE;
    let stem = match kind {
        _ if !arena.nodes.iter().any(|&node| is_tail(node)) => None,
        Kind::Paper => debts::stem(arena, &tails, context)?,
        _ if is_tail(0) => Some((Vec::new(), Vec::new())),
        _ => {
            let allows = |from, edge| arena.allows(kind, from, edge);
            let walk = arena.graph.walk(0, &allows, &|_, edge| is_tail(edge.to), &mut 0);
            walk.map(|walk| (walk, Vec::new()))
        }
    };
    let Some((stem, owed)) = stem else { return Ok(None) };
    let home = stem.last().map_or(0, |edge| edge.to);
    Ok(Some([stem, arena.round(kind, &tails, home, &owed, context)?]))
}

/// With searches of its own, which go no further where the pattern holds. Without a question, it
/// only looks for an execution that is fair in the paper's sense.
pub fn search_and_decide(
    context: &mut SearchContext,
    question: Option<u32>,
    work: u64,
) -> Findings {
    let mut known = KINDS.map(|_| Finding::Unknown(Stop::OutOfBudget));
    let share = work / 4;
    // Up to renaming, it still shows whether there is any loop or dead end.
    if context.visitor.program().most_fresh > 0 && question.is_some() {
        context.allow(share);
        let (mut search, graph, marks, _) = before_goal(context, question, true);
        let arena = Arena::new(&graph, &marks);
        context.allow(share);
        let tails = arena.tails(Kind::Any, context);
        if !arena.is_open && tails.is_ok_and(|tails| tails.iter().all(|&it| it == NOWHERE)) {
            return KINDS.map(|_| Finding::Impossible);
        }
        if let Some(&node) = arena.nodes.iter().find(|&&node| graph.from(node).is_empty()) {
            known[..Kind::Paper as usize]
                .fill(Evidence::dead_end(context, &mut search, node).into());
        }
    }
    context.allow(share);
    let (mut search, graph, marks, why_open) = before_goal(context, question, false);
    context.allow(share);
    let kinds = if question.is_some() { &KINDS[..] } else { &[Kind::Paper] };
    let mut findings = decide(context, &mut search, (&graph, &marks), kinds, &why_open);
    for (finding, known) in findings.iter_mut().zip(known) {
        if matches!((&*finding, &known), (Finding::Unknown(_), Finding::Found(_))) {
            *finding = known;
        }
    }
    findings
}

fn before_goal(
    context: &mut SearchContext,
    question: Option<u32>,
    merges: bool,
) -> (Search, Graph, Vec<Mark>, Stop) {
    let mut search = Search::new(context, merges, Reduction::default());
    let (mut graph, mut marks, mut edges, mut doubt) = (Graph::new(), Vec::new(), Vec::new(), None);
    let mut go = || {
        while search.enter(context)?.is_some() {
            let mut mark = question.map_or(Mark::Clear, |it| mark(context, it, &mut doubt));
            let visitor = &context.visitor;
            let mut places = visitor.here().iter().flat_map(|it| visitor.names(it.0));
            if mark == Mark::Clear && !merges && places.any(|&place| place >= Names::BITS.into()) {
                let message =
                    format!("fairness follows at most {} fresh names at once", Names::BITS - 1);
                (mark, doubt) = (Mark::Open, Some(Limit(message.into())));
            }
            edges.clear();
            match mark {
                Mark::Clear => search.expand(context, &mut edges)?,
                Mark::Goal | Mark::Open => search.leave(context),
            }
            marks.push(if mark == Mark::Clear && !search.is_whole { Mark::Open } else { mark });
            graph.push(&edges);
            search.extra_bytes = graph.footprint();
        }
        Ok(())
    };
    let stop = go().err().or(doubt.or(search.fault.clone().map(|it| it.1)).map(Stop::Limited));
    (search, graph, marks, stop.unwrap_or(Stop::OutOfBudget))
}

/// An execution of one kind is one of each kind before it.
pub fn spread(findings: &mut Findings) {
    for later in (1..KINDS.len()).rev() {
        if let (Finding::Unknown(_), Finding::Found(_)) = (&findings[later - 1], &findings[later]) {
            findings[later - 1] = findings[later].clone();
        }
    }
}
