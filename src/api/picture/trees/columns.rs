//! A tree from left to right. Each leaf has a row. At a fork, the channel that was sent goes up and
//! the continuation down. Labels line up by how many labels precede them. Where the rows must be
//! squeezed, messages with too few rows below them shrink to specks, and the shape still shows.
//! In a narrow room the same tree may run downwards, where a word takes less of its length.

use super::blocks::{Block, GAP, Item, MOST_NODES, SPECK, Way};
use crate::api::picture::marks::{Point, at, within};
use crate::api::wire::{Node, NodeKind};

const PLAIN_ROW: f64 = 32.0;
const ROW_WITH_REPEATS: f64 = 44.0;
const LEAST_ROW: f64 = 6.0;
const FORK_GAP: Point = at(24.0, 16.0);
/// A tree that would keep no more words than this is better panned.
const FEW_WORDS: usize = 3;
/// A room is narrow below this ratio of width to height.
const NARROW: f64 = 1.6;

struct Branch<'a> {
    item: &'a Item,
    column: usize,
    /// The leaves above it, and those that it leads to.
    above: f64,
    rows: f64,
    full: Block,
    speck: Block,
}

struct Tree<'a> {
    branches: Vec<Branch<'a>>,
    by_column: Vec<usize>,
    leaves: f64,
}

#[derive(Clone, Copy)]
struct Plan {
    way: Way,
    /// The breadth of a row, and how much a message needs to be spelled out.
    row: f64,
    needed: f64,
}

pub fn in_columns(nodes: &[Node], items: &[Item], dense: bool, room: Point) -> Vec<Block> {
    let tree = Tree::grow(nodes, items, dense);
    let plan = tree.plan(room);
    let (starts, _) = tree.along(plan);
    let place = |(branch, start): (&Branch, f64)| {
        let (block, middle) = (branch.block(plan), (branch.above + branch.rows / 2.0) * plan.row);
        let origin = match plan.way {
            Way::Down => at(middle, start - block.extent.top),
            _ => at(start - block.extent.left, middle),
        };
        Block { origin, way: plan.way, ..block.clone() }
    };
    tree.branches.iter().zip(starts).map(place).collect()
}

impl Branch<'_> {
    fn block(&self, plan: Plan) -> &Block {
        let breadth = if plan.way == Way::Down { self.full.extent.width() + 2.0 } else { 0.0 };
        if self.rows * plan.row >= plan.needed.max(breadth) { &self.full } else { &self.speck }
    }
}

impl<'a> Tree<'a> {
    fn grow(nodes: &[Node], items: &'a [Item], dense: bool) -> Tree<'a> {
        let (mut branches, mut leaves) = (Vec::<Branch>::new(), 0.0);
        for item in items {
            let previous = item.parent.map_or(0, |parent| branches[parent].column);
            let next_label = (previous / MOST_NODES + 1) * MOST_NODES;
            let column = if item.kind == NodeKind::Label { next_label } else { previous + 1 };
            let (full, speck) = (Block::full(nodes, item, dense, Way::Across), Block::speck(item));
            let rows = f64::from(item.is_leaf);
            branches.push(Branch { item, column, above: leaves, rows, full, speck });
            leaves += rows;
        }
        for (index, item) in items.iter().enumerate().rev() {
            if let Some(parent) = item.parent {
                branches[parent].rows += branches[index].rows;
            }
        }
        let mut by_column: Vec<usize> = (0..items.len()).collect();
        by_column.sort_by_key(|&index| branches[index].column);
        Tree { branches, by_column, leaves }
    }

    fn plan(&self, Point { x: width, y: height }: Point) -> Plan {
        let has = |kind| self.branches.iter().any(|branch| branch.item.kind == kind);
        let full = if has(NodeKind::Repeat) { ROW_WITH_REPEATS } else { PLAIN_ROW };
        let row = within(height / self.leaves, LEAST_ROW, full);
        let plain = Plan { way: Way::Across, row, needed: full - 4.0 };
        let (across, otherwise) = match row < full {
            true => {
                let needed = plain.needed.max(self.leaves * row / 4.0);
                (self.squeezed(plain, width), Plan { needed, ..plain })
            }
            false => (None, plain),
        };
        // Repeats and back edges are drawn for a tree that runs across.
        let is_narrow = height.is_finite() && width <= NARROW * height;
        let turns = is_narrow
            && !has(NodeKind::Repeat)
            && !has(NodeKind::Back)
            && self.along(plain).1 > width;
        let downwards = Plan { way: Way::Down, row: LEAST_ROW.max(width / self.leaves), ..plain };
        let down = if turns { self.squeezed(downwards, height) } else { None };
        let words = |plan| {
            self.branches.iter().filter(|it| !it.block(plan).chips[0].text.is_empty()).count()
        };
        let is_better = |down: &Plan| words(*down) > across.map_or(FEW_WORDS, words);
        down.filter(is_better).or(across).unwrap_or(otherwise)
    }

    /// Specks are short too, so more of them may bring a tree within `length`.
    fn squeezed(&self, mut plan: Plan, length: f64) -> Option<Plan> {
        let whole = self.leaves * plan.row;
        while self.along(plan).1 > length {
            if plan.needed >= whole {
                return None;
            }
            plan.needed = whole.min(plan.needed * 1.25);
        }
        Some(plan)
    }

    /// Where each branch starts, and how long the tree is.
    fn along(&self, plan: Plan) -> (Vec<f64>, f64) {
        let mut starts = vec![0.0; self.branches.len()];
        let (mut column, mut start, mut next, mut length) = (0, 0.0, 0.0_f64, 0.0_f64);
        for &index in &self.by_column {
            let branch = &self.branches[index];
            if branch.column != column {
                (column, start) = (branch.column, next);
            }
            let Block { extent, chips, .. } = branch.block(plan);
            let gap = if branch.item.kind == NodeKind::Pair { FORK_GAP } else { GAP };
            let (size, gap) = match plan.way {
                Way::Down => (extent.height(), gap.y),
                _ => (extent.width(), gap.x),
            };
            // Nothing follows a leaf in its row, so its length holds up no other.
            if !branch.item.is_leaf {
                next =
                    next.max(start + size + gap * if chips[0].width > SPECK { 1.0 } else { 0.4 });
            }
            (starts[index], length) = (start, length.max(start + size));
        }
        (starts, length)
    }
}
