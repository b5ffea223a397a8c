//! A state graph or a Petri net as SVG, TikZ or DOT.

use super::{svg, tikz};
use crate::api::picture::draw_diagram;
use crate::api::wire::{Diagram, DiagramFormat, DiagramOptions, Shape};
use crate::api::{Error, Run};

impl Run {
    /// [`Run::diagram`] as a document.
    pub fn export_diagram(&self, options: DiagramOptions) -> Result<String, Error> {
        let diagram = self.diagram(options)?;
        match options.format {
            _ if diagram.nodes.is_empty() => Err(Error::Misuse(diagram.caption)),
            DiagramFormat::Svg => Ok(svg::write(&draw_diagram(&diagram))),
            DiagramFormat::Latex => Ok(tikz::write(&draw_diagram(&diagram), options.fragment)),
            DiagramFormat::Dot => Ok(dot(&diagram)),
        }
    }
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
        let is_round = node.shape != Shape::Transition && !node.dead_end;
        let styles = [(is_round, "rounded"), (node.open, "dashed"), (node.current, "bold")];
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
