//! The boxes and lines that scenes are made of.

use crate::api::wire::{Colour, Mark, Pen, Role};

#[derive(Clone, Copy, Default)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

pub const ORIGIN: Point = at(0.0, 0.0);

pub const fn at(x: f64, y: f64) -> Point {
    Point { x, y }
}

/// Where the bounds cross, `least` holds.
pub fn within(value: f64, least: f64, most: f64) -> f64 {
    value.min(most).max(least)
}

/// No eye sees less than a tenth of a pixel.
pub fn rounded(length: f64) -> f64 {
    (length * 10.0).round() / 10.0
}

impl Pen {
    pub(super) const fn line(colour: Colour, weight: f64) -> Pen {
        Pen { role: None, fill: None, stroke: Some(colour), weight, dash: None }
    }

    pub(super) const fn solid(colour: Colour) -> Pen {
        Pen { role: None, fill: Some(colour), stroke: None, weight: 0.0, dash: None }
    }

    pub(super) const fn of(self, role: Role) -> Pen {
        Pen { role: Some(role), ..self }
    }

    pub(super) const fn filled(self, colour: Colour) -> Pen {
        Pen { fill: Some(colour), ..self }
    }

    pub(super) const fn dashed(self, dash: f64, gap: f64) -> Pen {
        Pen { dash: Some((dash, gap)), ..self }
    }

    pub(super) fn frame(self, centre: Point, width: f64, height: f64, radius: f64) -> Mark {
        let [x, y, width, height, radius] =
            [centre.x - width / 2.0, centre.y - height / 2.0, width, height, radius].map(rounded);
        Mark::Box { x, y, width, height, radius, pen: self }
    }

    pub(super) fn disc(self, centre: Point, radius: f64) -> Mark {
        self.frame(centre, 2.0 * radius, 2.0 * radius, radius)
    }

    pub(super) fn draw(self, path: &mut Path) -> Mark {
        Mark::Path { d: std::mem::take(&mut path.d), pen: self }
    }

    pub(super) fn stroke(self, from: Point, to: Point) -> Mark {
        self.draw(Path::from(from).line(to))
    }

    /// An arrowhead that points at `tip`, away from `from`.
    pub(super) fn barb(self, from: Point, tip: Point) -> Mark {
        let base = tip.towards(from, 7.0);
        let (dx, dy) = ((tip.y - base.y) / 2.0, (base.x - tip.x) / 2.0);
        let mut path = Path::from(tip);
        path.line(at(base.x + dx, base.y + dy)).line(at(base.x - dx, base.y - dy)).d.push('Z');
        self.draw(&mut path)
    }
}

impl Point {
    /// The point that lies `length` along the way to another.
    pub fn towards(self, other: Point, length: f64) -> Point {
        let (dx, dy) = (other.x - self.x, other.y - self.y);
        let share = length / (dx * dx + dy * dy).sqrt().max(0.01);
        at(self.x + dx * share, self.y + dy * share)
    }
}

#[derive(Default)]
pub struct Path {
    d: String,
    end: Point,
}

impl Path {
    pub fn from(start: Point) -> Path {
        let mut path = Path::default();
        path.jump(start);
        path
    }

    pub fn jump(&mut self, to: Point) -> &mut Path {
        self.add('M', to)
    }

    pub fn line(&mut self, to: Point) -> &mut Path {
        self.add('L', to)
    }

    pub fn curve(&mut self, first: Point, second: Point, to: Point) -> &mut Path {
        self.add('C', first).add(' ', second).add(' ', to)
    }

    /// Straight lines through `points`, with round corners.
    pub fn route(&mut self, points: &[Point], radius: f64) -> &mut Path {
        for (index, &corner) in points.iter().enumerate() {
            let Some(&next) = points.get(index + 1) else { return self.line(corner) };
            let (enter, leave) = (corner.towards(self.end, radius), corner.towards(next, radius));
            let pull = radius * 0.6;
            self.line(enter).curve(enter.towards(corner, pull), leave.towards(corner, pull), leave);
        }
        self
    }

    /// From the end of one line of a picture, by way of `right` and back at height `y` to `left`,
    /// to the start of the next.
    pub fn turn(&mut self, from: Point, to: Point, (left, right): (f64, f64), y: f64) {
        let corners = [at(right, from.y), at(right, y), at(left, y), at(left, to.y), to];
        self.jump(from).route(&corners, 7.0);
    }

    /// Writes tenths by hand, because the standard formatting of floats is large.
    fn add(&mut self, command: char, point: Point) -> &mut Path {
        for (before, length) in [(command, point.x), (' ', point.y)] {
            let tenths = (length * 10.0).round() as i32;
            let (sign, size) = (if tenths < 0 { "-" } else { "" }, tenths.unsigned_abs());
            self.d += &format!("{before}{sign}{}.{}", size / 10, size % 10);
        }
        self.end = point;
        self
    }
}
