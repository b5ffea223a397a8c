//! The Petri net: a place for each fact, with its tokens, and a transition for each rule.

use super::{MOST_DRAWN, Sketch, framed, label, width};
use crate::api::Error;
use crate::api::wire::{DiagramEdge, DiagramLabel, DiagramNode, Shape};
use crate::execution::{Debt, Engine};
use crate::rewriting::Rewriter;
use crate::source::{Source, count};

const DIAMETER: i32 = 36;

pub fn sketch(source: &Source, run: &Rewriter, offers: &[Debt]) -> Result<Sketch, Error> {
    let net = run.net();
    if net.places.len() + net.transitions.len() > MOST_DRAWN {
        return Ok(Sketch::excuse(format!(
            "A picture holds at most {MOST_DRAWN} places and transitions."
        )));
    }
    let [places, transitions] =
        [count(net.places.len(), "place"), count(net.transitions.len(), "transition")];
    let mut sketch = Sketch::excuse(format!("{places} and {transitions}."));
    // The first marking decides the layout, so that it stays while tokens move.
    let start = crate::api::rewriting::compile(source)?;
    let marked = Rewriter::new(start.program, start.terms, start.facts).net().places;
    sketch.roots =
        (0..marked.len().min(net.places.len())).filter(|&at| marked[at].tokens > 0).collect();
    for place in &net.places {
        let name = label(&place.text);
        let name = DiagramLabel { x: DIAMETER / 2 + 5 + width(&name.text) / 2, ..name };
        let tokens = match place.tokens {
            few @ ..=3 => "●".repeat(few as usize),
            many @ ..=9999 => many.to_string(),
            _ => "many".to_owned(),
        };
        sketch.nodes.push(DiagramNode {
            shape: Shape::Place,
            width: DIAMETER,
            height: DIAMETER,
            labels: vec![name, label(&tokens)],
            text: format!("place {}: {}", place.text, count(place.tokens as usize, "token")),
            ..DiagramNode::default()
        });
    }
    for (transition, rule) in net.transitions.iter().zip(0..) {
        let (own, name) = (sketch.nodes.len() as u32, &transition.name);
        let id = offers.iter().find(|debt| run.actor(debt.handle) == rule).map(|debt| debt.ticket);
        let text = format!("transition {name}{}", if id.is_some() { " (can fire)" } else { "" });
        sketch.nodes.push(DiagramNode {
            text,
            current: id.is_some(),
            id,
            ..framed(Shape::Transition, vec![label(name)])
        });
        let mut touched = [&transition.takes[..], &transition.gives].concat();
        touched.sort();
        touched.dedup();
        for at in touched {
            let [taken, given] = [&transition.takes, &transition.gives]
                .map(|side| side.iter().filter(|&&it| it == at).count());
            let arc = |[from, to]: [u32; 2], tokens: usize, verb: &str, side: &str| DiagramEdge {
                from,
                to,
                label: (tokens > 1).then(|| label(&tokens.to_string())),
                text: format!(
                    "{name} {verb} {} {side} {}",
                    count(tokens, "token"),
                    net.places[at].text
                ),
                both_ways: taken == given,
                ..DiagramEdge::default()
            };
            let inward = if taken == given {
                arc([at as u32, own], taken, "needs", "on")
            } else {
                arc([at as u32, own], taken, "takes", "from")
            };
            sketch.edges.extend((taken > 0).then_some(inward));
            sketch.edges.extend(
                (given > 0 && given != taken).then(|| arc([own, at as u32], given, "puts", "on")),
            );
        }
    }
    Ok(sketch)
}
