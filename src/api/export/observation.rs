//! The observation as one tree for each channel, with a repeated run of messages in one tile.

use super::scene::{Link, Look, Scene, clip};
use super::tree::Forest;
use crate::api::wire::{Node, NodeKind, Observation};
use crate::source::grouped;

const LONGEST_TILE: usize = 40;
const LONGEST_DESCRIPTION: usize = 2000;

pub fn scene(channels: &[Observation], hide_unfold: bool, caption: String) -> Scene {
    let mut forest = Forest::default();
    for channel in channels {
        plant(&mut forest, channel, hide_unfold);
        let text = clip(&channel.text, LONGEST_DESCRIPTION);
        forest.scene.description += &format!("{}: {text}\n", channel.channel);
    }
    Scene { caption, ..forest.lay_out() }
}

fn plant(forest: &mut Forest, channel: &Observation, hide_unfold: bool) {
    let nodes = &channel.nodes;
    let heading = clip(&format!("{} : {}", channel.channel, channel.r#type), LONGEST_TILE);
    let root = forest.add(None, Look::Bare, vec![heading]);
    let hidden = |node: &Node| hide_unfold && node.kind == NodeKind::Unfold;
    // A node that is not drawn stands for the next tile, which is where a back edge to it goes.
    let mut tiles = vec![0; nodes.len()];
    let mut pending = vec![(0, root)];
    while let Some((index, parent)) = pending.pop() {
        let mut node = &nodes[index];
        tiles[index] = forest.scene.tiles.len();
        let tile = match node.target.map(|target| tiles[target as usize]) {
            Some(to) => {
                let from = forest.add(Some(parent), Look::Faint, vec!["↺".to_owned()]);
                let link = Link { from, to, arrow: true, swings: true };
                forest.scene.links.extend((from != to).then_some(link));
                continue;
            }
            None if hidden(node) => parent,
            None => {
                let text = match run_of(nodes, node) {
                    Some(run) => {
                        let shown = run.iter().filter(|each| !hidden(each) || run.len() == 1);
                        let words: Vec<String> = shown.map(|each| word(each)).collect();
                        let times = grouped(node.count.unwrap_or(0).into());
                        node = run[run.len() - 1];
                        format!("[{}]×{times}", clip(&words.join(" "), LONGEST_TILE))
                    }
                    None => word(node),
                };
                forest.add(Some(parent), look(node), vec![text])
            }
        };
        pending.extend(node.children.iter().rev().map(|&child| (child as usize, tile)));
    }
}

/// The messages that a `repeat` repeats, if they form a chain.
fn run_of<'a>(nodes: &'a [Node], repeat: &'a Node) -> Option<Vec<&'a Node>> {
    let next = |node: &&Node| nodes.get(*node.children.first()? as usize);
    let chain = std::iter::successors(Some(repeat), next).skip(1);
    let run: Vec<&Node> = chain.take(repeat.period? as usize).collect();
    (!run.is_empty() && run.iter().all(|node| node.children.len() == 1)).then_some(run)
}

fn word(node: &Node) -> String {
    let count = grouped(node.count.unwrap_or(0).into());
    let symbol = match node.kind {
        NodeKind::Label => return clip(node.label.as_deref().unwrap_or(""), LONGEST_TILE),
        NodeKind::Gap => return format!("{count} more"),
        NodeKind::Repeat => return format!("next {} ×{count}", node.period.unwrap_or(0)),
        NodeKind::Close => "*",
        NodeKind::Unfold => "unfold",
        NodeKind::Pair => "(·,·)",
        NodeKind::Silent => "⊥",
        NodeKind::Pending => "?",
        NodeKind::Deeper | NodeKind::Back => "…",
    };
    symbol.to_owned()
}

fn look(node: &Node) -> Look {
    match node.kind {
        NodeKind::Silent => Look::Bare,
        NodeKind::Pending | NodeKind::Deeper | NodeKind::Gap => Look::Faint,
        _ if node.incoming => Look::Received,
        _ => Look::Sent,
    }
}
