//! The pieces that a tree's layout is put together from: one for each message, or run of repeats.

use crate::api::picture::marks::{ORIGIN, Point, at};
use crate::api::picture::text::{clip, width};
use crate::api::wire::{Node, NodeKind};
use crate::source::grouped;

pub const SPECK: f64 = 5.0;
pub const GAP: Point = at(11.0, 8.0);
const FRAME_PADDING: f64 = 6.0;
/// Beyond so many nodes, the rest of a tree is drawn as `…`.
pub const MOST_NODES: usize = 500;

/// What a tree is made of. A parent comes first, and a channel that is sent before the continuation.
pub struct Item {
    pub node: usize,
    /// The node's, or `Deeper` where the tree is cut.
    pub kind: NodeKind,
    pub parent: Option<usize>,
    /// How many sent channels it lies within.
    pub nesting: usize,
    pub repeated: Vec<usize>,
    pub is_leaf: bool,
}

/// How an item is reached from its parent.
#[derive(Clone, Copy, PartialEq)]
pub enum Way {
    Across,
    Down,
    /// The line breaks, and the edge runs back to the left at this height.
    Turn(f64),
}

#[derive(Clone, Copy)]
pub struct Extent {
    pub left: f64,
    pub top: f64,
    pub right: f64,
    pub bottom: f64,
}

/// A node as it is drawn, placed from its block's origin.
#[derive(Clone)]
pub struct Chip {
    pub node: usize,
    pub kind: NodeKind,
    pub text: String,
    pub centre: Point,
    pub width: f64,
    pub height: f64,
}

#[derive(Clone)]
pub struct Block {
    /// At least one. The first stands on the origin.
    pub chips: Vec<Chip>,
    /// Around chips that repeat, with their count.
    pub frame: Option<(Extent, String)>,
    pub extent: Extent,
    pub origin: Point,
    pub way: Way,
}

pub fn items(nodes: &[Node], hide_unfold: bool) -> Vec<Item> {
    let targets: Vec<u32> = nodes.iter().filter_map(|node| node.target).collect();
    let is_shown = |index: usize| {
        !hide_unfold || nodes[index].kind != NodeKind::Unfold || targets.contains(&(index as u32))
    };
    // A child comes after its parent, so even a made-up list of nodes is walked only so far.
    let child = |index: usize, child: Option<&u32>| {
        child.map(|&child| child as usize).filter(|&child| index < child && child < nodes.len())
    };
    let (mut items, mut seen) = (Vec::new(), 0);
    let mut pending = vec![(0, None, 0)];
    while let Some((node, mut parent, nesting)) = pending.pop() {
        let Some(Node { kind, children, period, .. }) = nodes.get(node) else { break };
        let is_cut = seen > MOST_NODES && !children.is_empty();
        let kind = if is_cut { NodeKind::Deeper } else { *kind };
        let (mut next, mut repeated) = (child(node, children.last()).filter(|_| !is_cut), vec![]);
        for _ in 0..period.unwrap_or(0) {
            let Some(inner) = next else { break };
            repeated.extend(is_shown(inner).then_some(inner));
            next = child(inner, nodes[inner].children.last());
        }
        seen += 1 + repeated.len();
        if next.is_none() || is_shown(node) {
            items.push(Item { node, kind, parent, nesting, repeated, is_leaf: next.is_none() });
            parent = Some(items.len() - 1);
        }
        pending.extend(next.map(|next| (next, parent, nesting)));
        if kind == NodeKind::Pair {
            pending.extend(child(node, children.first()).map(|sent| (sent, parent, nesting + 1)));
        }
    }
    items
}

impl Chip {
    /// In a `dense` tree, `unfold` is a ring without its word.
    fn new(nodes: &[Node], node: usize, kind: NodeKind, dense: bool) -> Chip {
        let Node { label, count, .. } = &nodes[node];
        let text = match kind {
            NodeKind::Label => &clip(label.as_deref().unwrap_or(""), 24),
            NodeKind::Gap => &format!("{} more", grouped(count.unwrap_or(0).into())),
            NodeKind::Unfold if dense => "",
            NodeKind::Unfold | NodeKind::Repeat => "unfold",
            NodeKind::Close => "∗",
            NodeKind::Silent => "⊥",
            NodeKind::Pending => "?",
            NodeKind::Deeper => "…",
            NodeKind::Pair | NodeKind::Back => "",
        };
        let is_small = matches!(kind, NodeKind::Unfold | NodeKind::Gap | NodeKind::Repeat);
        let (width, height): (f64, f64) = match (text.is_empty(), is_small) {
            (true, true) => (9.0, 9.0),
            (true, false) => (13.0, 13.0),
            (false, true) => (width(text, 12.0) + 10.0, 20.0),
            (false, false) => (width(text, 15.0) + 16.0, 26.0),
        };
        Chip { node, kind, text: text.to_owned(), centre: ORIGIN, width: width.max(height), height }
    }

    fn extent(&self) -> Extent {
        let (right, bottom) = (self.width / 2.0, self.height / 2.0);
        Extent { left: -right, top: -bottom, right, bottom }.moved(self.centre)
    }
}

impl Block {
    /// An item spelled out, with its repeats running the same `way` as its channel.
    pub fn full(nodes: &[Node], item: &Item, dense: bool, way: Way) -> Block {
        let first = item.repeated.first().map_or((item.node, item.kind), |&n| (n, nodes[n].kind));
        let mut block = Block::of(Chip::new(nodes, first.0, first.1, dense), way);
        for &node in item.repeated.iter().skip(1) {
            let mut chip = Chip::new(nodes, node, nodes[node].kind, dense);
            chip.centre = match way {
                Way::Down => at(0.0, block.extent.bottom + GAP.y + chip.height / 2.0),
                _ => at(block.extent.right + GAP.x + chip.width / 2.0, 0.0),
            };
            block.extent = block.extent.with(chip.extent());
            block.chips.push(chip);
        }
        if item.kind == NodeKind::Repeat {
            let count = format!("×{}", grouped(nodes[item.node].count.unwrap_or(1).into()));
            let (Extent { left, top, right, bottom }, by) = (block.extent, FRAME_PADDING);
            let frame =
                Extent { left: left - by, top: top - by, right: right + by, bottom: bottom + by };
            // The count stands like an exponent, above the right corner.
            let right = frame.right + width(&count, 13.0) + 3.0;
            block.extent = Extent { top: frame.top - 4.0, right, ..frame };
            block.frame = Some((frame, count));
        }
        block
    }

    /// An item for which there is no room.
    pub fn speck(&Item { node, kind, .. }: &Item) -> Block {
        let size = if kind == NodeKind::Unfold { SPECK / 2.0 } else { SPECK };
        let text = String::new();
        Block::of(Chip { node, kind, text, centre: ORIGIN, width: size, height: size }, Way::Across)
    }

    fn of(chip: Chip, way: Way) -> Block {
        Block { extent: chip.extent(), chips: vec![chip], frame: None, origin: ORIGIN, way }
    }

    pub fn placed(&self) -> Extent {
        self.extent.moved(self.origin)
    }
}

impl Extent {
    pub fn moved(self, Point { x, y }: Point) -> Extent {
        let Extent { left, top, right, bottom } = self;
        Extent { left: left + x, top: top + y, right: right + x, bottom: bottom + y }
    }

    pub fn with(self, other: Extent) -> Extent {
        Extent {
            left: self.left.min(other.left),
            top: self.top.min(other.top),
            right: self.right.max(other.right),
            bottom: self.bottom.max(other.bottom),
        }
    }

    pub fn around(blocks: &[Block]) -> Extent {
        let none = Extent { left: 0.0, top: 0.0, right: 0.0, bottom: 0.0 };
        blocks.iter().map(Block::placed).reduce(Extent::with).unwrap_or(none)
    }

    pub fn width(self) -> f64 {
        self.right - self.left
    }

    pub fn height(self) -> f64 {
        self.bottom - self.top
    }
}

pub fn shift(blocks: &mut [Block], x: f64, y: f64) {
    for Block { origin, way, .. } in blocks {
        *origin = at(origin.x + x, origin.y + y);
        if let Way::Turn(height) = way {
            *height += y;
        }
    }
}
