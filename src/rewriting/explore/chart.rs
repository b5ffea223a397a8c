//! The state graph around a run: all of it if it is small, and else what lies just ahead.

use super::graph::{Components, Graph};
use crate::execution::Handle;
use crate::rewriting::Rewriter;
use crate::rewriting::compile::Compiled;
use crate::rewriting::limits::MAX_ANALYSIS_BYTES;
use crate::rewriting::search::{Node, Reduction, Search, SearchContext};

/// A picture is asked for at every step, so each of its searches is short.
const WORK: u64 = 2_000_000;

pub struct Chart {
    pub states: Vec<State>,
    pub arrows: Vec<Arrow>,
    pub current: usize,
    /// It has every state, and the first is the start.
    pub is_whole: bool,
}

pub struct State {
    /// Without the facts that no rule changes.
    pub facts: Vec<(String, u32)>,
    pub is_dead_end: bool,
    /// More follows from it than is shown.
    pub is_open: bool,
}

pub struct Arrow {
    pub from: usize,
    pub to: usize,
    pub rule: String,
    pub premises: Vec<String>,
    pub is_on_loop: bool,
    /// From the current state: its place among the run's instantiations.
    pub offer: Option<usize>,
}

/// `offers` are the instantiations that apply in `run`. The whole graph is shown if it has at
/// most `most_whole` states, and else `most_near` of them.
pub fn chart(
    compiled: Compiled,
    run: &Rewriter,
    offers: &[Handle],
    [most_whole, most_near]: [u32; 2],
) -> Option<Chart> {
    let mut go_on = |_| true;
    let rewriter = Rewriter::new(compiled.program, compiled.terms, compiled.facts);
    let context = &mut SearchContext::new(rewriter, MAX_ANALYSIS_BYTES, &mut go_on).ok()?;
    let mut whole =
        (most_whole > 0).then(|| walk(context, most_whole)).filter(|it| it.0.is_complete());
    let (here, moves) = context.visitor.adopt(run, offers);
    let current = whole.as_mut().and_then(|it| it.0.space.find(&here, &mut context.visitor).ok());
    let (mut search, graph, is_known) = whole.filter(|_| current.is_some()).unwrap_or_else(|| {
        context.first = here.clone();
        walk(context, most_near)
    });
    let (is_whole, current, shown) = (current.is_some(), current.unwrap_or(0), graph.len() as Node);
    let mut parts = vec![0; graph.len()];
    let nodes: Vec<Node> = (0..shown).collect();
    Components::new(graph.len()).split(&graph, &nodes, &|_, _| true, &mut |part| {
        part.iter().for_each(|&node| parts[node as usize] = part[0]);
    });

    let visitor = &mut context.visitor;
    visitor.visit(&here, &[]).ok();
    let mut next = Vec::new();
    let lead = |&by: &u32| {
        visitor.apply(by, &here, &mut next).ok()?;
        Some((search.space.find(&next, visitor).ok()?, by))
    };
    let mut offered: Vec<_> = moves.iter().map(lead).collect();
    let (mut states, mut arrows) = (Vec::new(), Vec::new());
    let text = |fact| visitor.rewriter().text(fact);
    for from in 0..shown {
        let edges = graph.from(from);
        for edge in edges.iter().filter(|edge| edge.to < shown) {
            // Up to renaming, the run's instantiation may have other premises than the one drawn.
            let is_alike = |it: &Option<(Node, u32)>| {
                it.is_some_and(|(to, by)| {
                    to == edge.to && visitor.parts(by).0 == visitor.parts(edge.by).0
                })
            };
            let exact = offered.iter().position(|it| *it == Some((edge.to, edge.by)));
            let offer =
                exact.or_else(|| offered.iter().position(is_alike)).filter(|_| from == current);
            offer.into_iter().for_each(|at| offered[at] = None);
            arrows.push(Arrow {
                from: from as usize,
                to: edge.to as usize,
                rule: visitor.rule_of(edge.by).name.to_string(),
                premises: visitor.parts(edge.by).1.iter().map(|&fact| text(fact)).collect(),
                is_on_loop: parts[from as usize] == parts[edge.to as usize],
                offer,
            });
        }
        let is_known = is_known[from as usize];
        states.push(State {
            facts: search
                .space
                .get(from)
                .into_iter()
                .map(|(fact, copies)| (text(fact), copies))
                .collect(),
            is_dead_end: is_known && edges.is_empty(),
            is_open: !is_known || edges.iter().any(|edge| edge.to >= shown),
        });
    }
    (shown > 0).then_some(Chart { states, arrows, current: current as usize, is_whole })
}

/// Leaves at most `most` nodes, and says of each whether all that follows from it is known.
fn walk(context: &mut SearchContext, most: u32) -> (Search, Graph, Vec<bool>) {
    context.allow(WORK);
    let mut search = Search::new(context, true, Reduction::default());
    let (mut graph, mut is_known, mut edges) = (Graph::new(), Vec::new(), Vec::new());
    while search.done < most
        && matches!(search.enter(context), Ok(Some(_)))
        && search.expand(context, &mut edges).is_ok()
    {
        graph.push(&edges);
        is_known.push(search.is_whole);
    }
    (search, graph, is_known)
}
