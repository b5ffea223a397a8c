//! A network: a box for each process, and on its channel the messages that are queued.

mod layout;

use super::marks::{ORIGIN, Path, Point, at, within};
use super::text::{aside, channel_name, clip, mono, serif, width, words};
use super::{USUAL_WIDTH, message_word, room};
use crate::api::wire::Colour::{
    Faint, Ink, Line, Muted, Paper, Received, ReceivedWash, Sent, SentWash, Wash,
};
use crate::api::wire::{
    Anchor, Conversation, Exchange, Font, Mark, Network, NetworkNode, NodeState, Part, Pen,
    PictureOptions, Role, Scene, Traveller,
};
use crate::source::grouped;
use layout::{BEND, Break, LEAD, Spot};

const NODE_HEIGHT: f64 = 32.0;
const SHOWN_MESSAGES: usize = 3;
const NARROWEST_SCALE: f64 = 0.7;
const LEAST_SCALE: f64 = 0.85;
const MOST_SCALE: f64 = 1.25;
const WIRE: Pen = Pen::line(Line, 1.4);

/// `last` tells of the last step, if its message is to travel.
pub fn draw(
    Network { nodes, .. }: &Network,
    starved: &[u32],
    last: Option<Conversation>,
    options: PictureOptions,
) -> Scene {
    let room = at(room(options.width, USUAL_WIDTH), room(options.height, f64::INFINITY));
    let layout = layout::lay_out(nodes, room.x / LEAST_SCALE);
    let (width, height) = (layout.width, layout.height);
    let scale =
        within(room.x / width, NARROWEST_SCALE, within(room.y / height, LEAST_SCALE, MOST_SCALE));
    let wanted_height = (height * scale.min(LEAST_SCALE)).ceil();
    let mut scene = Scene { width, height, scale, wanted_height, ..Scene::default() };
    for (item, (node, spot)) in nodes.iter().zip(&layout.spots).enumerate() {
        let width = body_width(node);
        let part = Part::new(item as u32, at(spot.body + width / 2.0, spot.y), width, NODE_HEIGHT);
        let is_starved = node.actor.is_some_and(|actor| starved.contains(&actor));
        let marks = body(node, is_starved, !layout.providers[item].is_empty());
        scene.parts.push(Part { marks, behind: channel(node, spot), ..part });
        if node.parent.is_some() {
            scene.description += &format!("{} provides {}\n", title(node), node.channel);
        }
    }
    let mut joins = 0;
    for &Break { client, top, y, is_alone } in &layout.breaks {
        let Part { x, y: client_y, width: client_width, .. } = scene.parts[client];
        let from = at(x, client_y);
        if is_alone {
            let mut path = Path::default();
            path.turn(from, at(LEAD, y), (-9.0, width - 7.0), top);
            scene.backdrop.push(Pen::line(Faint, 1.0).draw(&mut path));
            continue;
        }
        // The same number stands where a channel breaks off, and where it goes on.
        joins += 1;
        let end = at(x + client_width / 2.0 + LEAD, client_y);
        scene.backdrop.push(WIRE.stroke(from, end));
        for place in [end, at(LEAD / 2.0, y)] {
            scene.backdrop.push(Pen::line(Line, 1.0).filled(Wash).disc(place, LEAD / 2.0));
            scene.backdrop.push(serif(13.0, Ink).bold().centred(place, &grouped(joins)));
        }
    }
    if let Some(Conversation { messages, to, .. }) = last {
        let travel = |message| traveller(message, &layout.spots[provider_of(message, nodes)?], to);
        scene.travelling.extend(messages.iter().filter_map(travel));
    }
    scene
}

fn body(node: &NetworkNode, is_starved: bool, is_client: bool) -> Vec<Mark> {
    let outline = Pen::line(Line, 1.0).of(Role::Body).filled(Paper);
    let (pen, font) = match node.state {
        NodeState::Ready => {
            (Pen::line(Ink, 2.2).of(Role::Body).filled(Paper), mono(14.0, Ink).bold())
        }
        NodeState::Waiting => (outline, mono(14.0, Ink)),
        NodeState::Ended => (outline.dashed(3.0, 3.0), aside(15.0)),
        NodeState::Outside => (Pen::solid(Wash).of(Role::Body), aside(15.0)),
    };
    let (half, beyond) = (body_width(node) / 2.0, NODE_HEIGHT / 2.0 + 9.0);
    let mut marks =
        vec![pen.frame(ORIGIN, 2.0 * half, NODE_HEIGHT, 6.0), font.centred(ORIGIN, &title(node))];
    if is_starved {
        marks.push(Font { colour: Received, ..aside(13.0) }.centred(at(0.0, beyond), "starved"));
    }
    if node.omitted > 0 {
        let place = if is_client { at(-half, -beyond) } else { at(half + 6.0, 0.0) };
        marks.push(aside(14.0).starting(place, &format!("+{}", grouped(node.omitted.into()))));
    }
    marks
}

fn channel(node: &NetworkNode, &Spot { wire, body, y, from }: &Spot) -> Vec<Mark> {
    let Some(from) = from else { return Vec::new() };
    // A client's channels share one upright line, so that many of them make no tangle.
    let radius = BEND.min((y - from.y).abs()) / 2.0;
    let upright = wire - BEND + radius;
    let mut path = Path::from(from);
    path.route(&[at(upright, from.y), at(upright, y), at(body, y)], radius);
    let mut spans = channel_name(&node.channel, serif(14.0, Ink));
    spans.push(serif(14.0, Muted).span(&typing(node)));
    let middle = (wire + body) / 2.0;
    let above = at(middle, y - if node.queued > 0 { 21.0 } else { 12.0 });
    let mut marks = vec![WIRE.draw(&mut path), words(above, Anchor::Middle, false, spans)];
    if node.queued > 0 {
        marks.extend(token(at(middle, y), &queue(node), node.upward));
    }
    marks
}

fn token(centre: Point, text: &str, upward: bool) -> [Mark; 2] {
    let (colour, tint, radius) =
        if upward { (Sent, SentWash, 10.0) } else { (Received, ReceivedWash, 2.0) };
    let pen = Pen::line(colour, 1.0).of(Role::Queue).filled(tint);
    [
        pen.frame(centre, width(text, 12.0) + 14.0, 20.0, radius),
        mono(12.0, colour).centred(centre, text),
    ]
}

/// A send goes as far as the queue, in the middle, and a receipt goes on from there.
fn traveller(message: &Exchange, spot: &Spot, step: u64) -> Option<Traveller> {
    let &Spot { wire, body, y, from } = spot;
    let (sender, receiver) = if message.upward { (body, wire) } else { (wire, body) };
    let middle = (wire + body) / 2.0;
    from.map(|_| Traveller {
        marks: token(at(0.0, y), &clip(message_word(&message.message), 10), message.upward).into(),
        start: if message.sent == step { sender } else { middle },
        stop: if message.received == Some(step) { receiver } else { middle },
    })
}

/// The node at the far end of the message's channel. One that has ended has no actor any more.
fn provider_of(
    &Exchange { from, to, upward, .. }: &Exchange,
    nodes: &[NetworkNode],
) -> Option<usize> {
    let (provider, client) = if upward { (from, to) } else { (to, from) };
    let state = if provider.is_some() { NodeState::Ended } else { NodeState::Outside };
    let serves =
        |node: &NetworkNode| node.parent.is_some_and(|it| nodes[it as usize].actor == client);
    let live = nodes.iter().position(|node| provider.is_some() && node.actor == provider);
    live.or_else(|| nodes.iter().position(|node| node.state == state && serves(node)))
}

fn title(node: &NetworkNode) -> String {
    let name = match node.state {
        NodeState::Outside => "outside",
        NodeState::Ended => "ended",
        NodeState::Ready | NodeState::Waiting => &node.name,
    };
    clip(name, 16)
}

fn typing(node: &NetworkNode) -> String {
    format!(" : {}", clip(&node.r#type, 16))
}

/// The next to be received stands nearest to its receiver.
fn queue(node: &NetworkNode) -> String {
    let mut shown: Vec<String> =
        node.messages.iter().take(SHOWN_MESSAGES).map(|message| clip(message, 10)).collect();
    let rest = u64::from(node.queued).saturating_sub(shown.len() as u64);
    shown.extend((rest > 0).then(|| format!("+{}", grouped(rest))));
    shown.insert(0, if node.upward { "◂" } else { "▸" }.to_owned());
    if !node.upward {
        shown.reverse();
    }
    shown.join(" ")
}

fn wire_width(node: &NetworkNode) -> f64 {
    let label = width(&node.channel, 11.0) + width(&typing(node), 11.0);
    label.max(if node.queued > 0 { width(&queue(node), 12.0) + 14.0 } else { 0.0 }) + 16.0
}

fn body_width(node: &NetworkNode) -> f64 {
    width(&title(node), 14.0) + 20.0
}
