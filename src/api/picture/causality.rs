//! Steps from left to right, on lines, with an arrow from each cause to its effect.

use super::marks::{ORIGIN, Path, at, within};
use super::room;
use super::text::{clip, serif, width};
use crate::api::wire::Colour::{
    Ink, Line, Muted, Paper, Received, ReceivedWash, Rule, Sent, SentWash,
};
use crate::api::wire::{Chooser, Mark, Part, Pen, PictureOptions, Role, Scene, Step};
use crate::source::grouped;

const LEAST_LANE: f64 = 34.0;
const MOST_LANE: f64 = 72.0;
const TOP: f64 = 38.0;
const ARCH: f64 = 26.0;
const HEIGHT: f64 = 24.0;
pub const LEFT: f64 = 26.0;
const LONGEST_NAME: usize = 14;
/// Among more actors than this, lines are shared.
const FEW_ACTORS: usize = 6;

/// The width of a step's column, given the names of a rewriting system's rules.
pub fn column<'a>(rules: impl Iterator<Item = &'a str>) -> f64 {
    rules.map(|rule| node_width(rule) + 20.0).fold(56.0, f64::max)
}

fn node_width(rule: &str) -> f64 {
    (width(&clip(rule, LONGEST_NAME), 11.0) + 14.0).max(30.0)
}

/// A line is a process if `by_actor`. Otherwise it is a chain of causes, since a rule is no thread.
pub fn draw(
    steps: &[Step],
    now: u64,
    column: f64,
    by_actor: bool,
    options: PictureOptions,
) -> Scene {
    let index_of = |number: u64| steps.iter().position(|step| step.step == number);
    let causes: Vec<Vec<Option<usize>>> =
        steps.iter().map(|step| step.causes.iter().map(|&it| index_of(it)).collect()).collect();
    let lanes = if by_actor { lanes_by_actor(steps) } else { lanes_by_chain(&causes) };
    let last_lane = lanes.iter().max().map_or(0.0, |&lane| lane as f64);
    let room = at(room(options.width, f64::INFINITY), room(options.height, f64::INFINITY));
    let lane = within((room.y - TOP - HEIGHT) / (last_lane + 0.5), LEAST_LANE, MOST_LANE);
    let [before, after] = cone(&causes, options.selected.and_then(index_of));
    let (width, height) = (LEFT + steps.len() as f64 * column, TOP + last_lane * lane + HEIGHT);
    let scale = within((room.x / width).min(room.y / height), 0.75, 1.25);
    let wanted_height = TOP + last_lane * LEAST_LANE + HEIGHT;
    let mut scene = Scene { width, height, scale, wanted_height, ..Scene::default() };

    for lane in (0..=last_lane as u32).map(|index| TOP + f64::from(index) * lane) {
        let pen = Pen::line(Rule, 1.0).dashed(1.0, 4.0);
        scene.backdrop.push(pen.stroke(at(0.0, lane), at(width, lane)));
    }
    // Long numbers would run into each other.
    let every = if steps.last().is_some_and(|last| last.step > 999_999) { 2 } else { 1 };
    for (index, step) in steps.iter().enumerate() {
        let centre = at(LEFT + (index as f64 + 0.5) * column, TOP + lanes[index] as f64 * lane);
        let part =
            Part::new(index as u32, centre, node_width(&step.rule).min(column - 10.0), HEIGHT);
        if index % every == 0 {
            scene.backdrop.push(serif(12.0, Muted).centred(at(centre.x, 7.0), &grouped(step.step)));
        }
        for (&cause, number) in causes[index].iter().zip(&step.causes) {
            let is_in = |set: &[bool]| set[index] && cause.is_none_or(|cause| set[cause]);
            let is_strong = is_in(&before) || (cause.is_some() && is_in(&after));
            let skips = cause.is_some_and(|cause| lanes[cause + 1..index].contains(&lanes[index]));
            let from = cause.map(|cause| &scene.parts[cause]);
            scene.backdrop.extend(arrow(from, &part, is_strong, skips));
            scene.description += &format!("{number} causes {}\n", step.step);
        }
        let marks = shape(step, part.width, before[index] || after[index], step.step > now);
        scene.parts.push(Part { marks, ..part });
    }
    scene
}

fn shape(step: &Step, width: f64, is_related: bool, is_ahead: bool) -> Vec<Mark> {
    let (stroke, fill, radius) = match (step.by, is_related) {
        (Chooser::Scheduler, false) => (Line, Paper, 12.0),
        (Chooser::Scheduler, true) => (Sent, SentWash, 12.0),
        (Chooser::Hand | Chooser::Outside, _) => (Received, ReceivedWash, 2.0),
    };
    let pen = Pen::line(stroke, if is_related { 2.0 } else { 1.0 }).of(Role::Body).filled(fill);
    let (pen, colour) = if is_ahead { (pen.dashed(3.0, 2.0), Muted) } else { (pen, Ink) };
    let name = serif(14.0, colour).centred(ORIGIN, &clip(&step.rule, LONGEST_NAME));
    vec![pen.frame(ORIGIN, width, HEIGHT, radius), name]
}

/// A line for each actor, handed on to another once the first has taken its last step in view.
fn lanes_by_actor(steps: &[Step]) -> Vec<usize> {
    let first_of = |of: &Step| steps.iter().position(|step| step.actor == of.actor);
    let actors = (0..steps.len()).filter(|&index| first_of(&steps[index]) == Some(index)).count();
    let (mut lanes, mut busy_until) = (Vec::new(), Vec::new());
    for (index, step) in steps.iter().enumerate() {
        let own = first_of(step).and_then(|first| lanes.get(first).copied());
        let free = busy_until.iter().position(|until| actors > FEW_ACTORS && until + 1 < index);
        let last = steps.iter().rposition(|other| other.actor == step.actor).unwrap_or(index);
        lanes.push(occupy(&mut busy_until, own.or(free), last));
    }
    lanes
}

/// A step goes on the line that its latest cause ends, or else on one that nothing will continue.
fn lanes_by_chain(causes: &[Vec<Option<usize>>]) -> Vec<usize> {
    let (mut lanes, mut ends) = (Vec::new(), Vec::new());
    for (index, own) in causes.iter().enumerate() {
        let continued =
            own.iter().rev().find_map(|&it| ends.iter().position(|&end| it == Some(end)));
        let is_awaited = |end| causes[index..].iter().any(|later| later.contains(&Some(end)));
        let free = || ends.iter().position(|&end| end + 2 < index && !is_awaited(end));
        let lane = continued.or_else(free);
        lanes.push(occupy(&mut ends, lane, index));
    }
    lanes
}

/// Takes a line, or else a new one, until the step `last`.
fn occupy(lines: &mut Vec<usize>, lane: Option<usize>, last: usize) -> usize {
    let lane = lane.unwrap_or(lines.len());
    lines.resize(lines.len().max(lane + 1), 0);
    lines[lane] = last;
    lane
}

/// The steps in view that lead to the chosen one, and that it leads to. It is among both.
fn cone(causes: &[Vec<Option<usize>>], chosen: Option<usize>) -> [Vec<bool>; 2] {
    let mut before: Vec<bool> = (0..causes.len()).map(|index| chosen == Some(index)).collect();
    let mut after = before.clone();
    for (index, own) in causes.iter().enumerate() {
        after[index] |= own.iter().flatten().any(|&cause| after[cause]);
    }
    for (index, own) in causes.iter().enumerate().rev() {
        own.iter().flatten().for_each(|&cause| before[cause] |= before[index]);
    }
    [before, after]
}

/// A cause that lies before the steps in view is a dashed stub.
fn arrow(from: Option<&Part>, to: &Part, is_strong: bool, skips: bool) -> [Mark; 2] {
    let mut tip = at(to.x - to.width / 2.0 - 1.0, to.y);
    let start = from.map_or(at(tip.x - 24.0, to.y), |from| at(from.x + from.width / 2.0, from.y));
    let rise = (start.y - to.y).abs();
    let (first, second, end) = if skips && rise > 0.0 {
        // From above or below, so as not to seem to end at an earlier step of the same line.
        let side = (start.y - to.y) / rise;
        let between = to.y + side * ARCH.max(rise * 2.0 / 3.0);
        tip = at(to.x, to.y + side * (HEIGHT / 2.0 + 1.0));
        (at(start.x + ARCH, between), at(to.x, between), at(to.x, tip.y + side * 5.0))
    } else {
        // From the left, arching over the steps that it skips.
        let (pull, lift) = ((rise / 2.0 + 6.0).min(40.0), if skips { ARCH } else { 0.0 });
        let end = at(tip.x - 5.0, to.y);
        (at(start.x + pull, start.y - lift), at(end.x - pull, to.y - lift), end)
    };
    let (colour, weight) = if is_strong { (Ink, 1.9) } else { (Line, 1.2) };
    let pen = Pen::line(colour, weight).of(Role::Cause);
    let pen = if from.is_some() { pen } else { pen.dashed(3.0, 3.0) };
    [pen.draw(Path::from(start).curve(first, second, end)), Pen::solid(colour).barb(end, tip)]
}
