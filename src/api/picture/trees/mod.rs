//! Observations as trees, one channel under another, as large as their room allows.

mod blocks;
mod columns;
mod drawing;
mod lines;

use super::marks::at;
use super::text::clip;
use super::{USUAL_WIDTH, room};
use crate::api::wire::{NodeKind, Observation, PictureOptions, Scene};
use blocks::{Block, Extent, GAP, Item, SPECK, shift};

/// Up to this many keep their word, however little room there is.
const FEW_UNFOLDS: usize = 4;
const FEW_FORKS: usize = 3;
const LEAST_WIDTH: f64 = 280.0;
const HEADING: f64 = 30.0;
const INDENT: f64 = 12.0;
const BETWEEN_CHANNELS: f64 = 20.0;
/// Room for back edges to arch in.
const ARCH: f64 = 34.0;
/// Trees are drawn plain if they fit so, or else dense, at the largest scale at which they fit.
const PLAIN_SCALES: [f64; 5] = [1.0, 1.15, 1.3, 1.5, 1.75];
const DENSE_SCALES: [f64; 3] = [0.9, 1.0, 1.15];
const SMALLEST_SCALE: f64 = 0.8;
const LONGEST_DESCRIPTION: usize = 2000;

struct Tree<'a> {
    observation: &'a Observation,
    items: Vec<Item>,
}

/// Each tree's top, and a block for each of its items.
struct Layout {
    trees: Vec<(f64, Vec<Block>)>,
    width: f64,
    height: f64,
    scale: f64,
    dense: bool,
}

/// Lays out observations, such as those of a run or of a witness.
pub fn draw_trees(observations: &[Observation], options: PictureOptions) -> Scene {
    let trees: Vec<Tree> = (observations.iter())
        .map(|it| Tree { observation: it, items: blocks::items(&it.nodes, options.hide_unfold) })
        .collect();
    let nodes = observations.iter().flat_map(|observation| &observation.nodes);
    let dense = nodes.filter(|node| node.kind == NodeKind::Unfold).count() > FEW_UNFOLDS;
    let (width, height) = (room(options.width, USUAL_WIDTH), room(options.height, f64::INFINITY));
    let loose = |scale, dense| lay_out(&trees, width, f64::INFINITY, scale, dense);
    let heading = observations.iter().map(drawing::heading_width).fold(0.0, f64::max);
    // From the smallest up, so that a large tree is laid out the fewest times.
    let largest = |scales: &[f64], dense| {
        let fits = |it: &Layout| {
            it.width * it.scale <= width
                && it.height * it.scale <= height
                && width / it.scale > LEAST_WIDTH
                && (it.scale <= 1.0 || heading * it.scale <= width)
        };
        scales.iter().map(|&scale| loose(scale, dense)).take_while(fits).last()
    };
    let tight = loose(DENSE_SCALES[0], dense);
    let wanted_height = (tight.height * tight.scale).ceil();
    let layout = match options.height.map(|_| largest(&DENSE_SCALES, dense)) {
        None => loose(1.0, false),
        Some(Some(tight)) => largest(&PLAIN_SCALES, false).unwrap_or(tight),
        Some(None) => lay_out(&trees, width, height, SMALLEST_SCALE, dense),
    };

    let heading_room = width / layout.scale;
    let Layout { width, height, scale, .. } = layout;
    let mut scene = Scene { width, height, scale, wanted_height, ..Scene::default() };
    for (channel, (tree, (top, blocks))) in (0..).zip(trees.iter().zip(&layout.trees)) {
        let Observation { channel: name, text, pretty, .. } = tree.observation;
        let is_ringed = layout.dense && !options.hide_unfold;
        drawing::heading(&mut scene, tree.observation, *top, heading_room, is_ringed);
        let difference = options.difference.filter(|it| it.0 == channel).map(|it| it.1);
        drawing::tree(&mut scene, tree, blocks, channel, difference);
        scene
            .caption
            .push(format!("{name}: {}", clip(if options.paper { text } else { pretty }, 90)));
        scene.description += &format!("{name}: {}\n", clip(text, LONGEST_DESCRIPTION));
    }
    scene
}

fn lay_out(trees: &[Tree], width: f64, height: f64, scale: f64, dense: bool) -> Layout {
    let share = height / scale / trees.len() as f64 - HEADING - 8.0;
    let mut layout = Layout { trees: Vec::new(), width: 0.0, height: 0.0, scale, dense };
    let mut top = 0.0;
    for tree in trees {
        let mut blocks = tree.blocks(width / scale - INDENT, share, dense);
        let extent = Extent::around(&blocks);
        let arch = if tree.has_loops() { ARCH } else { 0.0 };
        shift(&mut blocks, INDENT - extent.left, top + HEADING + arch - extent.top);
        let is_below = tree.loops(&blocks).any(|(from, to)| from.origin.y > to.origin.y);
        let bottom = top + HEADING + arch + extent.height() + if is_below { arch } else { 0.0 };
        (layout.width, layout.height) = (layout.width.max(INDENT + extent.width()), bottom + 4.0);
        layout.trees.push((top, blocks));
        top = bottom + BETWEEN_CHANNELS;
    }
    layout
}

impl Tree<'_> {
    /// A tree that is small or bushy is drawn as trees are. Most are long and thin.
    fn blocks(&self, width: f64, height: f64, dense: bool) -> Vec<Block> {
        let (nodes, items) = (&self.observation.nodes, &self.items);
        let forks = || items.iter().filter(|item| item.kind == NodeKind::Pair);
        if self.has_loops() || forks().any(|fork| fork.nesting > 0) {
            let arches = if self.has_loops() { 2.0 * ARCH } else { 0.0 };
            return columns::in_columns(nodes, items, dense, at(width, height - arches));
        }
        let length = items.iter().filter(|item| item.nesting == 0).count() as f64;
        if forks().count() <= FEW_FORKS && length * (SPECK + GAP.x) <= width {
            let blocks = columns::in_columns(nodes, items, dense, at(width, f64::INFINITY));
            if Extent::around(&blocks).width() <= width {
                return blocks;
            }
        }
        lines::in_lines(nodes, items, dense, width)
    }

    fn has_loops(&self) -> bool {
        self.items.iter().any(|item| item.kind == NodeKind::Back)
    }

    /// Each variable of a `μ`, and the node that it stands for.
    fn loops<'b>(&self, blocks: &'b [Block]) -> impl Iterator<Item = (&'b Block, &'b Block)> {
        self.items.iter().zip(blocks).filter_map(move |(item, from)| {
            let target = self.observation.nodes[item.node].target? as usize;
            Some((from, &blocks[self.items.iter().position(|item| item.node == target)?]))
        })
    }
}
