//! A state graph or a Petri net, whose places are already known. Its parts are its edges and then
//! its nodes, and each is placed from the scene's corner.

use super::marks::{ORIGIN, Path, at};
use super::text::{mono, words};
use crate::api::wire::Colour::{Error, Ink, Line, Muted, Paper, Sent, Wash};
use crate::api::wire::{
    Anchor, Colour, Diagram, DiagramEdge, DiagramLabel, DiagramNode, Font, Mark, Part, Pen, Role,
    Scene, Shape,
};

const FONT: Font = mono(12.0, Ink);

pub fn draw(diagram: &Diagram) -> Scene {
    let (width, height, scale) = (diagram.width.into(), f64::from(diagram.height), 16.0 / 15.0);
    let (wanted_height, caption) = (height * scale, vec![diagram.caption.clone()]);
    let mut scene = Scene { width, height, scale, wanted_height, caption, ..Scene::default() };
    let part = |item, marks| Part { marks, ..Part::new(item, ORIGIN, 0.0, 0.0) };
    scene.parts.extend((0..).zip(&diagram.edges).map(|(item, it)| part(item, edge(it))));
    for (item, it) in (0..).zip(&diagram.nodes) {
        scene.parts.push(part(item, node(it)));
        let edges = diagram.edges.iter().filter(|edge| edge.from == item);
        for text in [&it.text].into_iter().chain(edges.map(|edge| &edge.text)) {
            scene.description += text;
            scene.description.push('\n');
        }
    }
    scene
}

fn edge(edge: &DiagramEdge) -> Vec<Mark> {
    let point = |index: usize| at(edge.points[index].0.into(), edge.points[index].1.into());
    let (last, is_offered) = (edge.points.len() - 1, edge.id.is_some());
    let mut path = Path::from(point(0));
    for index in (1..last).step_by(3) {
        path.curve(point(index), point(index + 1), point(index + 2));
    }
    let colour = if is_offered { Sent } else { Line };
    let barb = Pen::solid(colour);
    let line = Pen::line(colour, if edge.looping { 2.0 } else { 1.0 }).draw(&mut path);
    let mut marks = vec![line, barb.barb(point(last - 1), point(last))];
    marks.extend(edge.both_ways.then(|| barb.barb(point(1), point(0))));
    let font = if is_offered { mono(12.0, Sent).bold() } else { mono(12.0, Muted) };
    marks.extend(edge.label.iter().map(|it| label(it, font, true)));
    marks
}

fn node(node: &DiagramNode) -> Vec<Mark> {
    let pen = match node {
        DiagramNode { current: true, .. } => {
            Pen::line(Ink, 2.5).of(Role::Body).filled(Colour::Mark)
        }
        DiagramNode { dead_end: true, .. } => Pen::line(Error, 2.0).of(Role::Body).filled(Wash),
        DiagramNode { shape: Shape::Place, .. } => Pen::line(Ink, 1.0).of(Role::Body).filled(Paper),
        _ => Pen::line(Line, 1.0).of(Role::Body).filled(Wash),
    };
    let pen = if node.open { pen.dashed(4.0, 3.0) } else { pen };
    let (centre, width) = (at(node.x.into(), node.y.into()), f64::from(node.width));
    let radius = match node.shape {
        Shape::Place => width / 2.0,
        Shape::State if !node.dead_end => 8.0,
        Shape::State | Shape::Transition => 0.0,
    };
    let mut marks = vec![pen.frame(centre, width, node.height.into(), radius)];
    marks.extend(node.labels.iter().map(|it| label(it, FONT, false)));
    marks
}

fn label(DiagramLabel { text, x, y, remark }: &DiagramLabel, font: Font, halo: bool) -> Mark {
    let font = if *remark { Font { colour: Muted, italic: true, ..font } } else { font };
    words(at((*x).into(), (*y).into()), Anchor::Middle, halo, vec![font.span(text)])
}
