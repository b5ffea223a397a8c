//! The state graph and the Petri net of a run, laid out once for the screen and for export.

mod layout;
mod net;
mod states;

use layout::{Extent, Link, lay_out};

use crate::api::Error;
use crate::api::wire::{
    Diagram, DiagramEdge, DiagramKind, DiagramLabel, DiagramNode, DiagramOptions, Shape,
};
use crate::execution::{Debt, Engine, Run};
use crate::rewriting::Rewriter;
use crate::source::{Source, grouped};

/// The most distinct facts, and the most applicable instantiations, of a run that is drawn.
const MOST_DRAWN: usize = 400;
const LINE_HEIGHT: i32 = 15;
const LONGEST_LINE: usize = 32;

/// Nodes whose labels stand relative to their centres, and edges that have no route yet.
#[derive(Default)]
struct Sketch {
    nodes: Vec<DiagramNode>,
    edges: Vec<DiagramEdge>,
    roots: Vec<usize>,
    caption: String,
}

pub fn diagram(
    source: &Source,
    run: &Run<Rewriter>,
    options: DiagramOptions,
) -> Result<Diagram, Error> {
    let rewriter = run.engine();
    let is_net = rewriter.is_net();
    if options.kind == DiagramKind::Net && !is_net {
        return Err(Error::Misuse("only a system without variables is a Petri net".to_owned()));
    }
    let applicable = run.agenda().debts().filter(|it| rewriter.applies(it.handle)).count() as u64;
    let size = (applicable + rewriter.unlisted(true, 0).applicable).max(rewriter.size() as u64);
    let sketch = if size > MOST_DRAWN as u64 {
        Sketch::excuse(format!(
            "A picture holds at most {} facts, and as many steps from one state.",
            grouped(MOST_DRAWN as u64)
        ))
    } else {
        let run = super::analysis::listed(rewriter.clone(), run.agenda().clone());
        let mut offers: Vec<Debt> =
            run.agenda().debts().filter(|it| run.engine().applies(it.handle)).collect();
        offers.sort();
        match options.kind {
            DiagramKind::States => states::sketch(source, run.engine(), &offers, options.limit)?,
            DiagramKind::Net => net::sketch(source, run.engine(), &offers)?,
        }
    };
    Ok(sketch.finish(is_net))
}

impl Sketch {
    fn excuse(caption: String) -> Self {
        Sketch { caption, ..Sketch::default() }
    }

    fn finish(self, is_net: bool) -> Diagram {
        let Sketch { mut nodes, mut edges, roots, caption } = self;
        let extent = |node: &DiagramNode| {
            let reach = node.labels.iter().map(|label| label.x + width(&label.text) / 2);
            let (left, is_round) = (node.width / 2, node.shape == Shape::Place);
            Extent {
                left,
                right: reach.fold(left, i32::max),
                half_height: node.height / 2,
                is_round,
            }
        };
        let link = |edge: &DiagramEdge| Link {
            from: edge.from as usize,
            to: edge.to as usize,
            label_width: edge.label.as_ref().map_or(0, |label| width(&label.text)),
        };
        let extents: Vec<Extent> = nodes.iter().map(extent).collect();
        let layout = lay_out(&extents, &edges.iter().map(link).collect::<Vec<_>>(), &roots);
        for (node, (x, y)) in nodes.iter_mut().zip(layout.centres) {
            (node.x, node.y) = (x, y);
            node.labels
                .iter_mut()
                .for_each(|label| (label.x, label.y) = (label.x + x, label.y + y));
        }
        for (edge, (points, centre)) in edges.iter_mut().zip(layout.routes) {
            edge.points = points;
            edge.label.iter_mut().for_each(|label| (label.x, label.y) = centre);
        }
        Diagram { nodes, edges, width: layout.size.0, height: layout.size.1, caption, is_net }
    }
}

fn label(text: &str) -> DiagramLabel {
    DiagramLabel { text: crate::api::picture::clip(text, LONGEST_LINE), x: 0, y: 0, remark: false }
}

fn width(text: &str) -> i32 {
    (crate::api::picture::columns(text) * 73 + 9) / 10
}

/// A frame around lines of text.
fn framed(shape: Shape, mut labels: Vec<DiagramLabel>) -> DiagramNode {
    let count = labels.len() as i32;
    labels
        .iter_mut()
        .zip(0..)
        .for_each(|(label, row)| label.y = (2 * row + 1 - count) * LINE_HEIGHT / 2);
    let widest = labels.iter().map(|label| width(&label.text)).max().unwrap_or(0);
    DiagramNode {
        shape,
        width: widest.max(20) / 2 * 2 + 16,
        height: count * LINE_HEIGHT / 2 * 2 + 10,
        labels,
        ..DiagramNode::default()
    }
}
