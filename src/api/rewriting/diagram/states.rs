//! The state graph. A state shows what tells it from the others in the picture.

use super::{MOST_DRAWN, Sketch, framed, label};
use crate::api::Error;
use crate::api::wire::{DiagramEdge, DiagramLabel, DiagramNode, Shape};
use crate::execution::Debt;
use crate::rewriting::Rewriter;
use crate::rewriting::explore::{Chart, State, chart};
use crate::source::{Source, count};

/// The most states of a whole graph, and of a part of one.
const USUAL_LIMITS: [u32; 2] = [40, 12];
const MOST_STATES: u32 = 300;
const MOST_ARROWS: usize = 2000;
const MOST_LINES: usize = 6;

pub fn sketch(
    source: &Source,
    run: &Rewriter,
    offers: &[Debt],
    limit: Option<u32>,
) -> Result<Sketch, Error> {
    let compiled = crate::api::rewriting::compile(source)?;
    let mut limits = limit.map_or(USUAL_LIMITS, |limit| [limit.clamp(1, MOST_STATES); 2]);
    if compiled.facts.present().count() > MOST_DRAWN {
        limits[0] = 0;
    }
    let handles: Vec<_> = offers.iter().map(|debt| debt.handle).collect();
    let found = chart(compiled, run, &handles, limits).filter(|it| it.arrows.len() <= MOST_ARROWS);
    let Some(Chart { states, arrows, current, is_whole }) = found else {
        return Ok(Sketch::excuse("Too much can happen here to draw it.".to_owned()));
    };
    let is_common =
        |fact: &(String, u32)| states.len() > 1 && states.iter().all(|it| it.facts.contains(fact));
    let common: Vec<_> = states[0].facts.iter().filter(|fact| is_common(fact)).collect();
    let node = |(at, state): (usize, &State)| {
        let own = state.facts.iter().filter(|fact| !common.contains(fact));
        let mut facts: Vec<String> = own
            .map(
                |(text, copies)| {
                    if *copies > 1 { format!("{copies} * {text}") } else { text.clone() }
                },
            )
            .collect();
        facts.sort();
        facts.extend(facts.is_empty().then(|| "()".to_owned()));
        let shown = if facts.len() > MOST_LINES { MOST_LINES - 1 } else { facts.len() };
        let marks = [
            (at == 0 && is_whole, "start"),
            (state.is_dead_end, "dead end"),
            (state.is_open, "goes on"),
        ];
        let mut marks: Vec<&str> = marks.iter().filter(|it| it.0).map(|it| it.1).collect();
        let more = (shown < facts.len()).then(|| format!("and {} more", facts.len() - shown));
        let remarks = more.into_iter().chain((!marks.is_empty()).then(|| marks.join(", ")));
        let remarks = remarks.map(|text| DiagramLabel { remark: true, ..label(&text) });
        let labels = facts[..shown].iter().map(|fact| label(fact)).chain(remarks).collect();
        marks.extend((at == current).then_some("the run is here"));
        let marks =
            if marks.is_empty() { String::new() } else { format!(" ({})", marks.join(", ")) };
        DiagramNode {
            text: format!("state {}{marks}: {}", at + 1, facts.join(", ")),
            current: at == current,
            dead_end: state.is_dead_end,
            open: state.is_open,
            id: arrows
                .iter()
                .filter(|it| it.to == at)
                .find_map(|it| Some(offers[it.offer?].ticket)),
            ..framed(Shape::State, labels)
        }
    };
    let edges = arrows.iter().map(|arrow| {
        let premises =
            if arrow.premises.is_empty() { "()".to_owned() } else { arrow.premises.join(", ") };
        let mark = if arrow.is_on_loop { ", on a loop" } else { "" };
        DiagramEdge {
            from: arrow.from as u32,
            to: arrow.to as u32,
            label: Some(label(&arrow.rule)),
            text: format!("{} on {premises} leads to state {}{mark}", arrow.rule, arrow.to + 1),
            looping: arrow.is_on_loop,
            id: arrow.offer.map(|at| offers[at].ticket),
            ..DiagramEdge::default()
        }
    });
    let extent = match (is_whole, states.len()) {
        (true, 1) => "The only state".to_owned(),
        (true, states) => format!("All {}", count(states, "state")),
        (false, states) => {
            format!("The run's state and the nearest ahead, {} in all", count(states, "state"))
        }
    };
    let caption = format!("{extent}, without the facts that never change here.");
    Ok(Sketch {
        nodes: states.iter().enumerate().map(node).collect(),
        edges: edges.collect(),
        roots: vec![0],
        caption,
    })
}
