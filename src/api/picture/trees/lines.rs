//! A long, thin tree, set as text is: the channel runs along a line and wraps, and each channel
//! that it carries hangs from it, as in a bar chart.

use super::blocks::{Block, Extent, GAP, Item, Way, shift};
use crate::api::wire::Node;

const LINE_GAP: f64 = 24.0;

pub fn in_lines(nodes: &[Node], items: &[Item], dense: bool, width: f64) -> Vec<Block> {
    let mut blocks: Vec<Block> = Vec::new();
    // Where each line starts among the blocks, and how much of the last is used.
    let (mut lines, mut used) = (vec![0], 0.0);
    for bar in items.chunk_by(|_, next| next.nesting > 0) {
        let first = blocks.len();
        for item in bar {
            let way = if item.nesting > 0 { Way::Down } else { Way::Across };
            let mut block = Block::full(nodes, item, dense, way);
            if let Some(above) = blocks[first..].last() {
                block.origin.y = above.placed().bottom + GAP.y - block.extent.top;
            }
            blocks.push(block);
        }
        let extent = Extent::around(&blocks[first..]);
        if used > 0.0 && used + extent.width() + 2.0 * GAP.x > width {
            lines.push(first);
            used = 0.0;
        }
        shift(&mut blocks[first..], used - extent.left, 0.0);
        used += extent.width() + GAP.x;
    }
    lines.push(blocks.len());
    let mut bottom = None;
    for ends in lines.windows(2) {
        let line = &mut blocks[ends[0]..ends[1]];
        if let Some(bottom) = bottom {
            shift(line, 0.0, bottom + LINE_GAP - Extent::around(line).top);
            line[0].way = Way::Turn(bottom + LINE_GAP / 2.0);
        }
        bottom = Some(Extent::around(line).bottom);
    }
    blocks
}
