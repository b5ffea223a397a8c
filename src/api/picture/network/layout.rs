//! Where each process of a network goes. The tree runs from left to right, a column for each depth.
//! What would pass the right edge goes on in a band below, as a line of text does.

use super::{body_width, wire_width};
use crate::api::picture::marks::{Point, at};
use crate::api::wire::NetworkNode;

const ROW: f64 = 56.0;
const MARGIN: f64 = 28.0;
pub const BEND: f64 = 26.0;
/// Room for the way to a later band, and for the way in from an earlier one.
pub const LEAD: f64 = 22.0;

#[derive(Clone, Copy, Default)]
pub struct Spot {
    /// Where its channel's straight stretch starts, and where its body does.
    pub wire: f64,
    pub body: f64,
    pub y: f64,
    /// Where its channel comes from.
    pub from: Option<Point>,
}

/// A client whose providers are drawn in a later band.
pub struct Break {
    pub client: usize,
    /// Where that band starts: its top, and the height of its root.
    pub top: f64,
    pub y: f64,
    /// Nothing else leaves the client's band, so a line can lead on without crossing another.
    pub is_alone: bool,
}

#[derive(Default)]
pub struct Layout {
    pub spots: Vec<Spot>,
    pub breaks: Vec<Break>,
    pub providers: Vec<Vec<usize>>,
    pub width: f64,
    pub height: f64,
}

pub fn lay_out(nodes: &[NetworkNode], room: f64) -> Layout {
    let mut layout = Layout { spots: vec![Spot::default(); nodes.len()], ..Layout::default() };
    let mut providers = vec![Vec::new(); nodes.len()];
    for (index, node) in nodes.iter().enumerate() {
        node.parent.inspect(|&parent| providers[parent as usize].push(index));
    }
    let widest = |level: &[usize], width: fn(&NetworkNode) -> f64| {
        level.iter().map(|&index| width(&nodes[index])).fold(0.0, f64::max)
    };
    let spots = &mut layout.spots;
    let mut pending = Vec::from_iter(nodes.first().map(|_| (0, false)));
    while let Some((client, is_alone)) = pending.pop() {
        let lead = if client == 0 { body_width(&nodes[0]) } else { LEAD };
        // The band's nodes, a level at a time, and where the last level starts among them.
        let (mut band, mut last, mut right) = (vec![client], 0, lead);
        loop {
            let level = band[last..].iter().flat_map(|&index| &providers[index]);
            let level: Vec<usize> = level.copied().collect();
            let body = right + BEND + widest(&level, wire_width);
            let end = body + widest(&level, body_width);
            if level.is_empty() || (end + LEAD + MARGIN > room && last > 0) {
                break;
            }
            for &index in &level {
                (spots[index].wire, spots[index].body) = (right + BEND, body);
            }
            (last, right) = (band.len(), end);
            band.extend(level);
        }
        let (offsets, (highest, lowest)) = tidy(&band, last, &providers);
        let root = layout.height + MARGIN + 6.0 - highest * ROW;
        match client {
            0 => spots[0].y = root,
            _ => layout.breaks.push(Break { client, top: layout.height, y: root, is_alone }),
        }
        for &parent in &band[..last] {
            let Spot { body, y, .. } = spots[parent];
            let own_end = at(body + body_width(&nodes[parent]), y);
            let from = if parent == client { at(lead, root) } else { own_end };
            for &index in &providers[parent] {
                (spots[index].y, spots[index].from) = (from.y + offsets[index] * ROW, Some(from));
            }
        }
        let mut cut = band.split_off(last);
        cut.retain(|&index| !providers[index].is_empty());
        pending.extend(cut.iter().rev().map(|&client| (client, cut.len() == 1)));
        layout.width = layout.width.max(right + MARGIN + if cut.is_empty() { 0.0 } else { LEAD });
        layout.height = root + lowest * ROW + MARGIN;
    }
    Layout { providers, ..layout }
}

/// Each client stands midway along its providers, and subtrees as close as their outlines allow.
/// Gives each node's row as counted from its client's, and the extremes as counted from the root's.
fn tidy(band: &[usize], leaves: usize, providers: &[Vec<usize>]) -> (Vec<f64>, (f64, f64)) {
    let mut offsets = vec![0.0; providers.len()];
    // For each depth of a subtree, its first and last row.
    let mut outlines = vec![vec![(0.0, 0.0)]; providers.len()];
    for &client in band[..leaves].iter().rev() {
        let (mut joint, mut row) = (Vec::<(f64, f64)>::new(), 0.0);
        for &provider in &providers[client] {
            let outline = std::mem::take(&mut outlines[provider]);
            row = joint
                .iter()
                .zip(&outline)
                .map(|(old, new)| old.1 + 1.0 - new.0)
                .fold(0.0, f64::max);
            offsets[provider] = row;
            for (depth, (first, last)) in outline.into_iter().enumerate() {
                match joint.get_mut(depth) {
                    Some(rows) => rows.1 = last + row,
                    None => joint.push((first + row, last + row)),
                }
            }
        }
        providers[client].iter().for_each(|&provider| offsets[provider] -= row / 2.0);
        outlines[client].extend(joint.iter().map(|it| (it.0 - row / 2.0, it.1 - row / 2.0)));
    }
    let widen = |all: (f64, f64), it: &(f64, f64)| (all.0.min(it.0), all.1.max(it.1));
    (offsets, outlines[band[0]].iter().fold((0.0, 0.0), widen))
}
