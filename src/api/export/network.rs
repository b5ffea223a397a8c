//! The network as a tree: each process under its client, with their channel between them.

use super::scene::{Look, Scene, clip};
use super::tree::Forest;
use crate::api::wire::{Network, NetworkNode, NodeState};
use crate::source::grouped;

const LONGEST_LINE: usize = 28;

pub fn scene(network: &Network, after: String) -> Scene {
    let mut forest = Forest::default();
    let mut tiles: Vec<usize> = Vec::new();
    for node in &network.nodes {
        let client = node.parent.map(|parent| tiles[parent as usize]);
        let channel = client.map(|_| forest.add(client, Look::Bare, clipped(channel(node))));
        let (look, name) = match node.state {
            NodeState::Ready => (Look::Sent, node.name.as_str()),
            NodeState::Waiting => (Look::Received, node.name.as_str()),
            NodeState::Ended => (Look::Faint, "ended"),
            NodeState::Outside => (Look::Faint, "the outside world"),
        };
        let mut lines = vec![name.to_owned()];
        lines.extend(node.actor.map(|_| node.process.clone()));
        let tile = forest.add(channel, look, clipped(lines));
        if node.omitted > 0 {
            forest.add(Some(tile), Look::Faint, vec![format!("{} more", node.omitted)]);
        }
        if client.is_some() {
            forest.scene.description += &format!("{name} provides {}\n", node.channel);
        }
        tiles.push(tile);
    }
    let caption = format!("{after}; live processes: {}", grouped(network.processes.into()));
    Scene { caption, ..forest.lay_out() }
}

fn channel(node: &NetworkNode) -> Vec<String> {
    let mut lines = vec![format!("{} : {}", node.channel, node.r#type)];
    if node.queued > 0 {
        let way = if node.upward { '↑' } else { '↓' };
        let more = if node.queued as usize > node.messages.len() { " …" } else { "" };
        lines.push(format!("{way}{} {}{more}", node.queued, node.messages.join(" ")));
    }
    lines
}

fn clipped(lines: Vec<String>) -> Vec<String> {
    lines.iter().map(|line| clip(line, LONGEST_LINE)).collect()
}
