//! Where everything in a conversation stands: a column for each process, and a row for each step.

use crate::api::picture::marks::within;
use crate::api::picture::{USUAL_WIDTH, room};
use crate::api::wire::{
    Conversation, Exchange, Happening, HappeningKind, Lifeline, Message, PictureOptions,
};

pub const ROW: f64 = 27.0;
pub const HEAD: f64 = 34.0;
const LEAST_COLUMN: f64 = 62.0;
/// Where the width is free.
const EASY_COLUMN: f64 = 110.0;
const MOST_COLUMN: f64 = 190.0;
/// So many processes are drawn however narrow the room, which then scrolls.
const FEWEST_PROCESSES: usize = 4;

/// Nobody is the outside world.
type Actor = Option<u32>;

pub struct Row<'a> {
    /// Among the conversation's steps.
    pub index: usize,
    pub happening: &'a Happening,
    pub sent: Option<&'a Exchange>,
    pub taken: Option<&'a Exchange>,
    pub y: f64,
}

pub struct Layout<'a> {
    /// Each with its index. The outside world has the column before the first.
    pub lifelines: Vec<(usize, &'a Lifeline)>,
    pub column: f64,
    pub rows: Vec<Row<'a>>,
    /// The first step that the picture accounts for.
    pub first: u64,
    pub width: f64,
    pub height: f64,
}

/// Lays out the newest steps: as many as `most_rows`, or as have room for their processes.
pub fn lay_out(told: &Conversation, most_rows: usize, options: PictureOptions) -> Layout<'_> {
    let mut rows = drawable(told, options.hide_unfold);
    let fit = options.width.map_or(usize::MAX, |width| width as usize / LEAST_COLUMN as usize);
    let most = fit.max(FEWEST_PROCESSES + 1);
    let mut cast: Vec<Actor> = vec![None];
    cast.extend(told.waiting.first().map(|waiting| Some(waiting.actor)));
    let mut start = rows.len();
    for Row { happening, sent, taken, .. } in rows.iter().rev().take(most_rows) {
        let (known, ends) =
            (cast.len(), |it: &Option<&Exchange>| it.map_or([None; 2], |it| [it.from, it.to]));
        for actor in [[happening.actor, happening.child], ends(sent), ends(taken)].as_flattened() {
            enlist(&mut cast, *actor);
        }
        if cast.len() > most {
            cast.truncate(known);
            break;
        }
        start -= 1;
    }
    for lifeline in told.lifelines.iter().filter(|lifeline| lifeline.live) {
        enlist(&mut cast, Some(lifeline.actor));
        cast.truncate(most);
    }
    rows.drain(..start);

    let (mut y, mut previous) = (HEAD, None);
    let drawn: Vec<u64> = rows.iter().map(|row| row.happening.step).collect();
    for row in &mut rows {
        let is_early = row.taken.is_some_and(|it| drawn.binary_search(&it.sent).is_err());
        y += if is_early && row.sent.is_some() { ROW } else { 0.0 };
        // A message that is taken at once goes straight across.
        let is_at_once =
            row.sent.is_none() && row.taken.is_some_and(|it| Some(it.sent) == previous);
        y += if is_at_once { 0.0 } else { ROW };
        (row.y, previous) = (y, Some(row.happening.step));
    }
    let lifelines = told.lifelines.iter().enumerate();
    let lifelines: Vec<_> = lifelines.filter(|it| cast.contains(&Some(it.1.actor))).collect();
    let count = lifelines.len() as f64 + 1.0;
    let least = if options.width.is_some() { LEAST_COLUMN } else { EASY_COLUMN };
    let column = within((room(options.width, USUAL_WIDTH) / count).floor(), least, MOST_COLUMN);
    let first = if start > 0 { rows.first().map(|row| row.happening) } else { told.steps.first() };
    let first = first.map_or(1, |first| first.step);
    Layout { lifelines, column, rows, first, width: count * column, height: y + ROW }
}

fn enlist(cast: &mut Vec<Actor>, actor: Actor) {
    if !cast.contains(&actor) {
        cast.push(actor);
    }
}

/// All but loops, calls that change no part, and hidden messages.
fn drawable(told: &Conversation, hide_unfold: bool) -> Vec<Row<'_>> {
    let mut roles: Vec<&str> = told.lifelines.iter().map(|it| it.title.as_str()).collect();
    let mut rows = Vec::new();
    for (index, happening @ &Happening { step, .. }) in told.steps.iter().enumerate() {
        let sent = told.messages.iter().find(|it| it.sent == step);
        let taken = told.messages.iter().find(|it| it.to.is_some() && it.received == Some(step));
        let is_hidden =
            hide_unfold && sent.or(taken).is_some_and(|it| it.message == Message::Unfold);
        let who = told.lifelines.iter().position(|it| Some(it.actor) == happening.actor);
        let is_drawn = match (&happening.callee, who) {
            (Some(callee), Some(who)) => std::mem::replace(&mut roles[who], callee) != callee,
            _ => happening.kind != HappeningKind::Loop && (happening.ends || !is_hidden),
        };
        let [sent, taken] = [sent, taken].map(|message| message.filter(|_| !is_hidden));
        rows.extend(is_drawn.then_some(Row { index, happening, sent, taken, y: 0.0 }));
    }
    rows
}

impl Layout<'_> {
    pub fn x(&self, actor: Actor) -> f64 {
        let place = self.lifelines.iter().position(|it| Some(it.1.actor) == actor);
        (place.map_or(0.0, |place| place as f64 + 1.0) + 0.5) * self.column
    }

    pub fn y(&self, step: u64) -> Option<f64> {
        self.rows.iter().find(|row| row.happening.step == step).map(|row| row.y)
    }
}
