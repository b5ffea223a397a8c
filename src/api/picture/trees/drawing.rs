//! The marks of a tree. What the process sends is round and blue; what it receives, square and brown.

use super::Tree;
use super::blocks::{Block, Chip, Extent, SPECK, Way};
use crate::api::picture::marks::{ORIGIN, Path, Point, at};
use crate::api::picture::text::{aside, clip, columns, mono, serif, words};
use crate::api::wire::Colour::{
    Error, Faint, Ink, Line, Paper, Received, ReceivedWash, Sent, SentWash, Wash,
};
use crate::api::wire::{
    Anchor, Colour, Font, Mark, Node, NodeKind, Observation, Part, Pen, Role, Scene,
};

/// About what a letter of a heading takes, and the word after the type.
const HEADING_LETTER: f64 = 8.6;
const ROLE: f64 = 60.0;

pub fn heading_width(Observation { channel, r#type, .. }: &Observation) -> f64 {
    f64::from(columns(channel) + 3 + columns(r#type)) * HEADING_LETTER + ROLE
}

pub fn heading(scene: &mut Scene, observation: &Observation, top: f64, room: f64, is_ringed: bool) {
    let Observation { channel, r#type, provided, nodes, .. } = observation;
    let has_rings = is_ringed && nodes.iter().any(|node| node.kind == NodeKind::Unfold);
    let role = if *provided { "provided" } else { "used" };
    let role =
        format!("\u{2002}{role}{}", if has_rings { "; a small ring is an unfold" } else { "" });
    let name = clip(channel, 40);
    let letters = ((room - ROLE) / HEADING_LETTER) as i32 - columns(&name) - 3;
    let typing = format!(" : {}", clip(r#type, letters.clamp(8, 60) as usize));
    let spans = vec![
        Font { italic: true, ..serif(17.0, Ink).bold() }.span(&name),
        serif(17.0, Ink).span(&typing),
        aside(13.0).span(&role),
    ];
    scene.backdrop.push(words(at(0.0, top + 11.0), Anchor::Start, false, spans));
}

pub fn tree(scene: &mut Scene, tree: &Tree, blocks: &[Block], channel: u32, differs: Option<u32>) {
    let Extent { left, right, .. } = Extent::around(blocks);
    let (mut edges, mut turns) = (Path::default(), Path::default());
    for (item, block) in tree.items.iter().zip(blocks) {
        let (first, last) = (block.origin, end_of(block));
        if let Some(from) = item.parent.map(|parent| end_of(&blocks[parent])) {
            match block.way {
                Way::Turn(y) => turns.turn(from, first, (left - 9.0, right + 9.0), y),
                _ => edge(edges.jump(from), from, block),
            }
        }
        if let Some((frame, count)) = &block.frame {
            let Extent { left, top, right, bottom } = frame.moved(first);
            let (centre, pen) =
                (at((left + right) / 2.0, (top + bottom) / 2.0), Pen::line(Line, 0.8));
            scene.backdrop.push(pen.filled(Wash).frame(
                centre,
                frame.width(),
                frame.height(),
                10.0,
            ));
            scene.backdrop.push(mono(13.0, Ink).bold().starting(at(right + 3.0, top + 4.0), count));
            edges.jump(first).line(last);
        }
        for chip @ &Chip { node, kind, centre, width, height, .. } in &block.chips {
            let (item, node) = (node as u32, &tree.observation.nodes[node]);
            let mut marks = shape(chip, node);
            if differs == Some(item) {
                let pen = Pen::line(Error, 2.2).filled(Colour::Mark);
                marks.insert(0, pen.frame(ORIGIN, width + 8.0, height + 8.0, 8.0));
                let corner = at(width / 2.0 + 11.0, -height / 2.0 - 1.0);
                marks.push(serif(15.0, Error).bold().centred(corner, "≠"));
            }
            let part = Part::new(item, at(first.x + centre.x, first.y + centre.y), width, height);
            scene.parts.push(Part { channel, cut: kind != node.kind, marks, ..part });
        }
    }
    scene.backdrop.push(Pen::line(Line, 1.4).draw(&mut edges));
    scene.backdrop.push(Pen::line(Faint, 1.0).draw(&mut turns));
    for (from, to) in tree.loops(blocks) {
        scene.backdrop.extend(back_edge(from.origin, to));
    }
}

fn end_of(Block { chips, origin, .. }: &Block) -> Point {
    let last = chips[chips.len() - 1].centre;
    at(origin.x + last.x, origin.y + last.y)
}

fn edge(path: &mut Path, from: Point, Block { chips, origin: to, way, .. }: &Block) {
    if (from.x - to.x).abs().min((from.y - to.y).abs()) < 0.01 {
        path.line(*to);
    } else if *way == Way::Down {
        let end = to.y - chips[0].height / 2.0;
        let middle = (from.y + end) / 2.0;
        path.curve(at(from.x, middle), at(to.x, middle), at(to.x, end));
    } else {
        let end = to.x - chips[0].width / 2.0;
        let middle = (from.x + end) / 2.0;
        path.curve(at(middle, from.y), at(middle, to.y), at(end, to.y));
    }
}

/// It arches over the tree, or under it when it starts lower than it ends.
fn back_edge(from: Point, Block { chips, origin: to, .. }: &Block) -> [Mark; 2] {
    let side = if from.y > to.y { 1.0 } else { -1.0 };
    let crest = from.y + side * (32.0 + (from.x - to.x).abs() / 12.0).min(46.0);
    let tip = at(to.x, to.y + side * (chips[0].height / 2.0 + 1.0));
    let end = at(to.x, tip.y + side * 6.0);
    let mut arch = Path::from(from);
    arch.curve(at(from.x, crest), at(to.x, crest + side * 8.0), end);
    [Pen::line(Ink, 1.3).of(Role::Loop).draw(&mut arch), Pen::solid(Ink).barb(end, tip)]
}

fn shape(&Chip { kind, ref text, width, height, .. }: &Chip, node: &Node) -> Vec<Mark> {
    let is_open = node.inputs.as_ref().is_some_and(|inputs| !inputs.is_empty());
    let (colour, tint) = if node.incoming { (Received, ReceivedWash) } else { (Sent, SentWash) };
    let outline = Pen::line(colour, 1.3).of(Role::Body).filled(tint);
    let (blank, unknown) =
        (Pen::solid(Paper).of(Role::Body), Pen::line(Line, 1.0).of(Role::Body).filled(Paper));
    let (pen, font) = match kind {
        NodeKind::Back => return vec![Pen::solid(Ink).of(Role::Body).disc(ORIGIN, 3.0)],
        NodeKind::Silent if is_open => (outline.dashed(4.0, 2.5), serif(21.0, colour)),
        NodeKind::Silent | NodeKind::Deeper => (blank, serif(21.0, Ink)),
        NodeKind::Pending => (unknown.dashed(2.5, 3.0), serif(17.0, Ink)),
        NodeKind::Gap => (unknown.dashed(2.5, 3.0), mono(12.0, Ink)),
        NodeKind::Close => (outline, serif(21.0, colour)),
        NodeKind::Label => (outline, mono(15.0, colour).bold()),
        NodeKind::Pair => (outline.filled(colour), mono(15.0, colour)),
        NodeKind::Unfold | NodeKind::Repeat => {
            (Pen { weight: 0.9, ..outline.filled(Paper) }, mono(12.0, colour))
        }
    };
    let pen = match kind {
        _ if width > SPECK => pen,
        NodeKind::Deeper | NodeKind::Pending | NodeKind::Gap => unknown,
        _ => Pen::solid(font.colour).of(Role::Body),
    };
    let radius = if node.incoming { height.min(8.0) / 4.0 } else { height / 2.0 };
    let mut marks = vec![pen.frame(ORIGIN, width, height, radius)];
    marks.extend((!text.is_empty()).then(|| font.centred(ORIGIN, text)));
    marks
}
