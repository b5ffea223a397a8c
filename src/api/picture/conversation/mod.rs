//! A conversation as a sequence diagram: named lifelines, and an arrow from each send to its receipt.

mod layout;

use super::marks::{ORIGIN, Point, at};
use super::message_word;
use super::text::{aside, clip, clip_middle, columns, mono, width, words};
use crate::api::wire::Colour::{Faint, Ink, Line, Muted, Paper, Received, Rule, Sent, Wash};
use crate::api::wire::{
    Anchor, ChannelName, Conversation, Exchange, Font, HappeningKind, Lifeline, Mark, Message,
    Part, Pen, PictureOptions, Scene, Span,
};
use crate::source::grouped;
use layout::{HEAD, Layout, ROW, Row};

/// It scrolls, so it needs room for no more rows than this.
const WANTED_ROWS: f64 = 14.0;
/// How far a message swings out that comes back to its sender.
const BEND: f64 = 26.0;
const ASIDE: Font = aside(14.0);

/// The scene, and the first step that it accounts for.
pub fn draw(told: &Conversation, most_rows: usize, options: PictureOptions) -> (Scene, u64) {
    let layout @ Layout { width, height, first, .. } = &layout::lay_out(told, most_rows, options);
    let (width, height, wanted_height) = (*width, *height, height.min(HEAD + WANTED_ROWS * ROW));
    let mut scene =
        Scene { width, height, scale: 1.0, wanted_height, head_height: HEAD, ..Scene::default() };
    let x = layout.x(None);
    let mut outside = Part::new(u32::MAX, at(x, HEAD / 2.0), layout.column.min(78.0) - 4.0, 28.0);
    outside.marks.push(Pen::solid(Wash).frame(ORIGIN, outside.width, 28.0, 5.0));
    outside.marks.push(aside(15.0).centred(ORIGIN, "outside"));
    scene.heads.push(outside);
    scene.backdrop.push(Pen::line(Rule, 6.0).stroke(at(x, HEAD), at(x, height)));
    for &(index, lifeline) in &layout.lifelines {
        scene.heads.push(head(layout, index, lifeline));
        life(&mut scene.backdrop, layout, lifeline);
    }
    // Words come last, so that no arrow crosses them.
    let mut labels = Vec::new();
    for row in &layout.rows {
        scene.parts.push(step(layout, row, &mut scene.backdrop, &mut labels));
        let early = row.taken.filter(|taken| layout.y(taken.sent).is_none());
        for message in [early, row.sent].into_iter().flatten() {
            flight(layout, message, row, &mut scene.backdrop, &mut labels);
        }
        scene.description += &row.happening.text;
        scene.description.push('\n');
    }
    scene.backdrop.append(&mut labels);
    (scene, *first)
}

fn head(layout: &Layout, index: usize, lifeline: &Lifeline) -> Part {
    let Lifeline { actor, name, title, ordinal, live, .. } = lifeline;
    let (pen, font) = match live {
        true => (Pen::line(Ink, 1.0), mono(13.0, Ink).bold()),
        false => (Pen::line(Line, 1.0).dashed(3.0, 3.0), mono(13.0, Muted)),
    };
    let breadth = (layout.column - 4.0).min(width(name, 13.0) + 18.0);
    let mut marks = vec![pen.filled(Paper).frame(ORIGIN, breadth, 28.0, 5.0)];
    let (fits, small) =
        (((layout.column - 12.0) / width("m", 13.0)) as i32, Font { size: 11.0, ..font });
    // A crowded name gives up letters, and never the number that tells it from its like.
    let title = clip_middle(title, fits as usize + 1);
    if columns(name) <= fits {
        marks.push(font.centred(ORIGIN, name));
    } else if *ordinal > 1 {
        marks.push(small.centred(at(0.0, -5.5), &title));
        marks.push(small.centred(at(0.0, 5.5), &format!("#{ordinal}")));
    } else {
        marks.push(small.centred(ORIGIN, &title));
    }
    Part { marks, ..Part::new(index as u32, at(layout.x(Some(*actor)), HEAD / 2.0), breadth, 28.0) }
}

fn life(marks: &mut Vec<Mark>, layout: &Layout, &Lifeline { actor, born, live, .. }: &Lifeline) {
    let (x, top) = (layout.x(Some(actor)), layout.y(born).unwrap_or(HEAD));
    let end = layout.rows.iter().find(|it| it.happening.ends && it.happening.actor == Some(actor));
    let bottom = if live { Some(layout.height) } else { end.map(|end| end.y) };
    let guide = Pen::line(Faint, 1.0).dashed(1.0, 5.0);
    marks
        .push(guide.stroke(at(x, HEAD), at(x, if bottom.is_some() { top } else { layout.height })));
    marks.extend(bottom.map(|it| Pen::line(Line, 1.5).stroke(at(x, top), at(x, it))));
}

/// Draws all of a step but its messages, and gives the part by which it is picked.
fn step(layout: &Layout, row: &Row, marks: &mut Vec<Mark>, labels: &mut Vec<Mark>) -> Part {
    let (happening, y) = (row.happening, row.y);
    let (x, child) = (layout.x(happening.actor), happening.child.map(|it| layout.x(Some(it))));
    if happening.ends {
        marks.push(Pen::line(Ink, 2.5).stroke(at(x - 7.0, y + 5.0), at(x + 7.0, y + 5.0)));
    }
    if let (Some(child), Some(channel)) = (child, &happening.channel) {
        let (from, to, pen) = (at(x, y), at(child, y), Pen::line(Muted, 1.0));
        marks.extend(arrow(from, to.towards(from, 5.0), pen.dashed(2.0, 3.0), pen.filled(Muted)));
        marks.push(pen.filled(Paper).disc(to, 4.0));
        labels.push(label(
            layout,
            from,
            child,
            vec![ASIDE.span("spawns on "), named(channel, ASIDE)],
        ));
    }
    if let Some(callee) = &happening.callee {
        let words = vec![ASIDE.span(&format!("as {}", clip(callee, 18)))];
        labels.push(label(layout, at(x, y + 6.0), x, words));
    }
    let receiver = row.sent.map(|sent| layout.x(sent.to));
    let far = match happening.kind {
        HappeningKind::Receive => x,
        _ => receiver.or(child).unwrap_or(x + layout.column / 2.0),
    };
    // A send stops short of its receipt, which may be on the same row.
    let short = if row.sent.is_some_and(|sent| sent.to.is_some()) { 26.0 } else { 0.0 };
    let reach = at(far, y).towards(at(x, y), short).x;
    let centre = at((x + reach) / 2.0, y - 5.5);
    Part::new(row.index as u32, centre, (reach - x).abs() + 24.0, ROW - 1.0)
}

/// As in a tree: a provider's messages, and all that the outside hears, are round and blue.
fn flight(
    layout: &Layout,
    it: &Exchange,
    row: &Row,
    marks: &mut Vec<Mark>,
    labels: &mut Vec<Mark>,
) {
    let is_sent = it.from.is_some() && (it.upward || it.to.is_none());
    let (is_early, is_faint) = (it.sent != row.happening.step, it.message == Message::Unfold);
    let colour = if is_sent { Sent } else { Received };
    // A forward has two messages to name, so the early one takes the line above.
    let lift = if is_early && row.sent.is_some() { ROW } else { 0.0 };
    let mut from = at(layout.x(it.from), row.y - lift);
    let to = at(layout.x(it.to), it.received.and_then(|step| layout.y(step)).unwrap_or(row.y));
    let (start, pen) = (from, Pen::line(colour, if is_faint { 0.8 } else { 1.4 }));
    if it.from == it.to {
        from = at(from.x - BEND, (from.y + to.y) / 2.0);
        marks.push(pen.stroke(start, from));
    }
    marks.extend(match it.received {
        Some(_) => arrow(from, to.towards(from, 2.0), pen, pen.filled(colour)),
        None => {
            let end = at(to.towards(from, 20.0).x, from.y + 7.0);
            arrow(from, end, pen.dashed(5.0, 3.0), pen.filled(Paper))
        }
    });
    if !is_early {
        marks.push(Pen::solid(colour).frame(start, 7.0, 7.0, if is_sent { 3.5 } else { 0.0 }));
    }
    let font = Font { bold: !is_faint, ..mono(13.0, colour) };
    let mut words = match &it.payload {
        Some(payload) => vec![font.span("⟨"), named(payload, font), font.span("⟩")],
        None => vec![font.span(&clip(message_word(&it.message), 18))],
    };
    words.extend([ASIDE.span(" on "), named(&it.channel, ASIDE)]);
    words.extend(is_early.then(|| ASIDE.span(&format!(", from step {}", grouped(it.sent)))));
    labels.push(label(layout, start, to.x, words));
}

fn arrow(from: Point, tip: Point, shaft: Pen, barb: Pen) -> [Mark; 2] {
    [shaft.stroke(from, tip.towards(from, 7.0)), barb.barb(from, tip)]
}

fn named(channel: &ChannelName, font: Font) -> Span {
    Span { channel: Some(channel.clone()), ..font.span(&clip_middle(&channel.name, 14)) }
}

/// Beside a lifeline, on the side of `towards` unless that would cut it off.
fn label(layout: &Layout, Point { x, y }: Point, towards: f64, spans: Vec<Span>) -> Mark {
    let length = |span: &Span| width(&span.text, if span.font.mono { 13.0 } else { 10.5 });
    let length = spans.iter().map(length).sum::<f64>() + 10.0;
    let is_leftwards = x > length && (towards < x || x + length > layout.width);
    let (beside, anchor) = if is_leftwards { (-9.0, Anchor::End) } else { (9.0, Anchor::Start) };
    words(at(x + beside, y - 10.0), anchor, true, spans)
}
