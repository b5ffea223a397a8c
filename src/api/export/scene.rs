//! A picture as boxes of monospaced text and lines between them, measured in whole pixels.

pub const CHAR_WIDTH: i32 = 9;
pub const LINE_HEIGHT: i32 = 19;
pub const ROW_GAP: i32 = 18;
pub const COLUMN_GAP: i32 = 14;
/// How far out a link swings.
const SWING: i32 = 48;

/// A start, two control points, and an end.
type Curve = [(i32, i32); 4];
/// A curve, and whether it ends in an arrowhead.
type Stroke = (Curve, bool);

#[derive(Default)]
pub struct Scene {
    pub tiles: Vec<Tile>,
    pub links: Vec<Link>,
    /// Set under the picture.
    pub caption: String,
    /// The picture in words.
    pub description: String,
}

pub struct Tile {
    pub lines: Vec<String>,
    pub look: Look,
    /// The centre.
    pub x: i32,
    pub y: i32,
}

/// Each differs from the others by more than its colour.
#[derive(Clone, Copy, PartialEq)]
pub enum Look {
    /// Round: what a process sends, or a process that can move.
    Sent,
    /// Square and slanted: what it receives, or one that waits to.
    Received,
    Step,
    /// No frame.
    Bare,
    /// Dashed: something left out, or not yet known.
    Faint,
    /// Only room for a link on its way past this row.
    Wire,
}

pub struct Link {
    pub from: usize,
    pub to: usize,
    pub arrow: bool,
    /// It swings out, to pass the tiles that stand between its ends.
    pub swings: bool,
}

impl Look {
    /// Of the text and the frame, then of the ground, as RGB in hexadecimal.
    pub fn colours(self) -> (&'static str, &'static str) {
        match self {
            Look::Sent => ("1A4C8C", "E6EBF2"),
            Look::Received => ("8C4300", "F1E8E0"),
            Look::Step => ("26241F", "F6F4EE"),
            Look::Bare => ("26241F", "FFFFFF"),
            Look::Faint | Look::Wire => ("66625A", "FFFFFF"),
        }
    }
}

impl Tile {
    pub fn width(&self) -> i32 {
        self.lines.iter().map(|line| columns(line)).max().unwrap_or(0) * CHAR_WIDTH + 16
    }

    pub fn height(&self) -> i32 {
        self.lines.len() as i32 * LINE_HEIGHT + 6
    }
}

impl Scene {
    pub fn add(&mut self, look: Look, lines: Vec<String>) -> usize {
        self.tiles.push(Tile { lines, look, x: 0, y: 0 });
        self.tiles.len() - 1
    }

    /// Stacks the rows, given the row of each tile.
    pub fn stack(&mut self, rows: &[usize], gap: i32) {
        let mut heights = vec![0; rows.len()];
        for (tile, &row) in self.tiles.iter().zip(rows) {
            heights[row] = tile.height().max(heights[row]);
        }
        for (tile, &row) in self.tiles.iter_mut().zip(rows) {
            let above: i32 = heights[..row].iter().map(|height| height + gap).sum();
            tile.y = above + heights[row] / 2;
        }
    }

    /// The left, right and bottom edges. The top is at 0.
    pub fn bounds(&self) -> (i32, i32, i32) {
        let swing = if self.links.iter().any(|link| link.swings) { SWING } else { 0 };
        self.tiles.iter().fold((0, 0, 0), |(left, right, bottom), tile| {
            let half = tile.width() / 2;
            let lowest = bottom.max(tile.y + tile.height() / 2);
            (left.min(tile.x - half - swing), right.max(tile.x + half + swing), lowest)
        })
    }

    /// The lines to draw. Wires that stand one under another make a single stroke.
    pub fn strokes(&self) -> Vec<Stroke> {
        let mut strokes = Vec::new();
        let mut verticals = vec![0; self.tiles.len()];
        for link in &self.links {
            let (from, to) = (&self.tiles[link.from], &self.tiles[link.to]);
            let curve = if link.swings { swing(from, to) } else { descent(from, to) };
            if to.look != Look::Wire {
                strokes.push((curve, link.arrow));
                continue;
            }
            verticals[link.to] = verticals[link.from];
            if from.look != Look::Wire || from.x != to.x {
                strokes.extend([(curve, false), ([curve[3]; 4], false)]);
                verticals[link.to] = strokes.len() - 1;
            }
            strokes[verticals[link.to]].0[2..].fill((to.x, to.y + to.height() / 2));
        }
        strokes
    }
}

fn descent(from: &Tile, to: &Tile) -> Curve {
    let (start, end) = (from.y + from.height() / 2, to.y - to.height() / 2);
    let middle = (start + end) / 2;
    [(from.x, start), (from.x, middle), (to.x, middle), (to.x, end)]
}

/// Round the side of `to` on which `from` lies.
fn swing(from: &Tile, to: &Tile) -> Curve {
    let way = if from.x < to.x { -1 } else { 1 };
    let [start, end] = [from, to].map(|tile| tile.x + way * tile.width() / 2);
    let out = way * ((way * start).max(way * end) + SWING);
    [(start, from.y), (out, from.y), (out, to.y), (end, to.y)]
}

/// East Asian characters take two.
pub fn columns(text: &str) -> i32 {
    text.chars().map(|c| if c >= '\u{2E80}' { 2 } else { 1 }).sum()
}

/// At most `most` characters of `text`, the last of them `…` if that is not all.
pub fn clip(text: &str, most: usize) -> String {
    match text.chars().nth(most) {
        Some(_) => text.chars().take(most - 1).chain(['…']).collect(),
        None => text.to_owned(),
    }
}
