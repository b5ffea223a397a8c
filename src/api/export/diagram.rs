//! A state graph or a Petri net as SVG, TikZ or DOT. Marks differ by more than their colour.

use super::latex;
use super::scene::Look;
use super::svg::escape;
use crate::api::wire::{Diagram, DiagramFormat, DiagramLabel, DiagramNode, DiagramOptions, Shape};
use crate::api::{Error, Run};

impl Run {
    /// [`Run::diagram`] as a document.
    pub fn export_diagram(&self, options: DiagramOptions) -> Result<String, Error> {
        let diagram = self.diagram(options)?;
        match options.format {
            _ if diagram.nodes.is_empty() => Err(Error::Misuse(diagram.caption)),
            DiagramFormat::Svg => Ok(svg(&diagram)),
            DiagramFormat::Latex => Ok(latex::document(
                "[border=8pt]{standalone}",
                "tikz",
                &tikz(&diagram),
                options.fragment,
            )),
            DiagramFormat::Dot => Ok(dot(&diagram)),
        }
    }
}

fn look(node: &DiagramNode) -> Look {
    match node {
        DiagramNode { current: true, .. } => Look::Received,
        DiagramNode { dead_end: true, .. } => Look::Sent,
        _ => Look::Step,
    }
}

fn radius(node: &DiagramNode) -> i32 {
    match node.shape {
        Shape::Place => node.width / 2,
        Shape::State if !node.dead_end => 8,
        Shape::State | Shape::Transition => 0,
    }
}

fn labels(diagram: &Diagram) -> impl Iterator<Item = (&DiagramLabel, bool)> {
    let of_nodes = diagram.nodes.iter().flat_map(|node| &node.labels).map(|label| (label, false));
    of_nodes.chain(diagram.edges.iter().flat_map(|edge| &edge.label).map(|label| (label, true)))
}

fn svg(diagram: &Diagram) -> String {
    let (width, height) =
        (diagram.width.max(7 * diagram.caption.len() as i32), diagram.height + 24);
    let (left, faint, ink) =
        ((diagram.width - width) / 2, Look::Faint.colours().0, Look::Step.colours().0);
    let nodes = diagram.nodes.iter().zip(0..).flat_map(|(node, at)| {
        let edges = diagram.edges.iter().filter(move |edge| edge.from == at);
        [node.text.as_str()].into_iter().chain(edges.map(|edge| edge.text.as_str()))
    });
    let (caption, description) =
        (escape(&diagram.caption), escape(&nodes.collect::<Vec<_>>().join("\n")));
    let mut out = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='{width}' height='{height}' \
         viewBox='{left} 0 {width} {height}' role='img' font-size='12' text-anchor='middle' \
         font-family='ui-monospace, Menlo, Consolas, DejaVu Sans Mono, monospace'>\n\
         <title>{caption}</title>\n<desc>{description}</desc>\n\
         <marker id='overhear-head' viewBox='0 0 8 8' refX='8' refY='4' markerWidth='7' markerHeight='7' \
         markerUnits='userSpaceOnUse' orient='auto-start-reverse'><path d='M0 0 8 4 0 8z' fill='#{faint}'/></marker>\n\
         <rect x='{left}' width='{width}' height='{height}' fill='#fff'/>\n"
    );
    for edge in &diagram.edges {
        let points: Vec<String> = edge.points.iter().map(|(x, y)| format!("{x} {y}")).collect();
        let (start, curves, weight) =
            (&points[0], points[1..].join(" "), if edge.looping { 2 } else { 1 });
        let back = if edge.both_ways { " marker-start='url(#overhear-head)'" } else { "" };
        out += &format!(
            "<path d='M{start}C{curves}' fill='none' stroke='#{faint}' stroke-width='{weight}' marker-end='url(#overhear-head)'{back}/>\n"
        );
    }
    for node @ DiagramNode { x, y, width, height, .. } in &diagram.nodes {
        let ((ink, ground), weight) = (look(node).colours(), if node.current { 3 } else { 1 });
        let (x, y, radius) = (x - width / 2, y - height / 2, radius(node));
        let dashes = if node.open { " stroke-dasharray='4 3'" } else { "" };
        out += &format!(
            "<rect x='{x}' y='{y}' width='{width}' height='{height}' rx='{radius}' fill='#{ground}' stroke='#{ink}' stroke-width='{weight}'{dashes}/>\n"
        );
    }
    for (DiagramLabel { text, x, y, remark }, is_on_edge) in labels(diagram) {
        let halo =
            if is_on_edge { " stroke='#fff' stroke-width='6' paint-order='stroke'" } else { "" };
        let slant = if *remark { " font-style='italic'" } else { "" };
        out += &format!(
            "<text x='{x}' y='{}' fill='#{ink}'{halo}{slant}>{}</text>\n",
            y + 4,
            escape(text)
        );
    }
    let (x, y) = (diagram.width / 2, height - 10);
    out + &format!(
        "<text x='{x}' y='{y}' font-size='11' fill='#{faint}'>{caption}</text>\n</svg>\n"
    )
}

fn tikz(diagram: &Diagram) -> String {
    // TeX knows no length of 16,384 points.
    let shrink = 1 + diagram.width.max(diagram.height) / 12_000;
    let point = |(x, y): (i32, i32)| format!("({},{})", x / shrink, y / shrink);
    let mut out = format!(
        "\\begin{{tikzpicture}}[x=0.72pt, y=-0.72pt, >=stealth, every node/.style={{font=\\ttfamily, inner sep=1pt, scale=1/{shrink}}}]\n"
    );
    for edge in &diagram.edges {
        let curve = |it: &[(i32, i32)]| {
            format!(" .. controls {} and {} .. {}", point(it[0]), point(it[1]), point(it[2]))
        };
        let curves: String = edge.points[1..].chunks(3).map(curve).collect();
        let (heads, weight) =
            (if edge.both_ways { "<->" } else { "->" }, if edge.looping { ", thick" } else { "" });
        out += &format!("\\draw[gray, {heads}{weight}] {}{curves};\n", point(edge.points[0]));
    }
    for node @ &DiagramNode { x, y, width, height, .. } in &diagram.nodes {
        let style = [(node.current, ", very thick, fill=blue!8"), (node.open, ", dashed")];
        let style: String = style.iter().filter(|it| it.0).map(|it| it.1).collect();
        let [from, to] = [-1, 1].map(|way| point((x + way * width / 2, y + way * height / 2)));
        out += &format!(
            "\\draw[rounded corners={}*0.7pt{style}] {from} rectangle {to};\n",
            radius(node) / shrink
        );
    }
    for (DiagramLabel { text, x, y, remark }, is_on_edge) in labels(diagram) {
        let (ground, slant) =
            (if is_on_edge { "[fill=white]" } else { "" }, if *remark { "\\slshape " } else { "" });
        let text = text.split('●').map(latex::escape).collect::<Vec<_>>().join("$\\bullet$");
        out +=
            &format!("\\node{ground} at {} {{{slant}\\frenchspacing {text}}};\n", point((*x, *y)));
    }
    let (place, caption) =
        (point((diagram.width / 2, diagram.height + 10)), latex::escape(&diagram.caption));
    out + &format!("\\node[font=\\footnotesize] at {place} {{{caption}}};\n\\end{{tikzpicture}}\n")
}

/// Graphviz lays it out anew.
fn dot(diagram: &Diagram) -> String {
    let quoted = |text: &str| {
        format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n"))
    };
    let mut out = format!(
        "digraph {{\n  label={};\n  node [fontname=monospace];\n  edge [fontname=monospace];\n",
        quoted(&diagram.caption)
    );
    for (at, node) in diagram.nodes.iter().enumerate() {
        let lines: Vec<&str> = node.labels.iter().map(|label| label.text.as_str()).collect();
        let body = match (node.shape, &lines[..]) {
            (Shape::Place, [name, tokens]) => {
                format!("shape=circle, xlabel={}, label={}", quoted(name), quoted(tokens))
            }
            _ => format!("shape=box, label={}", quoted(&lines.join("\n"))),
        };
        let styles = [(radius(node) > 0, "rounded"), (node.open, "dashed"), (node.current, "bold")];
        let styles: Vec<&str> = styles.iter().filter(|it| it.0).map(|it| it.1).collect();
        out += &format!(
            "  n{at} [{body}, style={}, tooltip={}];\n",
            quoted(&styles.join(",")),
            quoted(&node.text)
        );
    }
    for edge in &diagram.edges {
        let label = quoted(edge.label.as_ref().map_or("", |label| &label.text));
        let (weight, heads) = (
            if edge.looping { ", penwidth=2" } else { "" },
            if edge.both_ways { ", dir=both" } else { "" },
        );
        out += &format!("  n{} -> n{} [label={label}{weight}{heads}];\n", edge.from, edge.to);
    }
    out + "}\n"
}
