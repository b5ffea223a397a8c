//! A scene as a self-contained SVG file.

use super::scene::{CHAR_WIDTH, LINE_HEIGHT, Look, Scene, Tile, columns};

const MARGIN: i32 = 16;

pub fn write(scene: &Scene) -> String {
    let (left, right, bottom) = scene.bounds();
    let inner = (right - left).max(columns(&scene.caption) * CHAR_WIDTH);
    let middle = (left + right) / 2;
    let (x, y) = (middle - inner / 2 - MARGIN, -MARGIN);
    let (width, height) = (inner + 2 * MARGIN, bottom + 2 * (MARGIN + LINE_HEIGHT));
    let (caption, description) = (escape(&scene.caption), escape(&scene.description));
    let faint = Look::Faint.colours().0;
    let mut out = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='{width}' height='{height}' \
         viewBox='{x} {y} {width} {height}' role='img' font-size='15' text-anchor='middle' \
         font-family='ui-monospace, Menlo, Consolas, DejaVu Sans Mono, monospace'>\n\
         <title>{caption}</title>\n<desc>{description}</desc>\n\
         <marker id='overhear-tip' viewBox='0 0 8 8' refX='8' refY='4' markerWidth='6' \
         markerHeight='6' orient='auto'><path d='M0 0 8 4 0 8z' fill='#{faint}'/></marker>\n\
         <rect x='{x}' y='{y}' width='{width}' height='{height}' fill='#fff'/>\n\
         <g fill='none' stroke='#{faint}' stroke-width='1.2'>\n"
    );
    for (curve, arrow) in scene.strokes() {
        let [start, first, second, end] = curve.map(|(x, y)| format!("{x} {y}"));
        let tip = if arrow { " marker-end='url(#overhear-tip)'" } else { "" };
        out += &format!("<path d='M{start}C{first} {second} {end}'{tip}/>\n");
    }
    out += "</g>\n";
    scene.tiles.iter().for_each(|each| tile(&mut out, each));
    let y = bottom + 2 * LINE_HEIGHT - 4;
    out + &format!(
        "<text x='{middle}' y='{y}' font-size='12' fill='#{faint}'>{caption}</text>\n</svg>\n"
    )
}

fn tile(out: &mut String, tile: &Tile) {
    let (ink, ground) = tile.look.colours();
    let (width, height) = (tile.width(), tile.height());
    let (x, top) = (tile.x - width / 2, tile.y - height / 2);
    let (frame, slant) = match tile.look {
        Look::Sent => ("rx='12'", ""),
        Look::Received => ("rx='0'", " font-style='italic'"),
        Look::Step => ("rx='4'", ""),
        Look::Bare => ("stroke-width='0'", ""),
        Look::Wire => return,
        Look::Faint => ("rx='4' stroke-dasharray='3 3'", ""),
    };
    *out += &format!(
        "<rect x='{x}' y='{top}' width='{width}' height='{height}' fill='#{ground}' \
         stroke='#{ink}' {frame}/>\n"
    );
    for (line, row) in tile.lines.iter().zip(1..) {
        let (x, y, line) = (tile.x, top + row * LINE_HEIGHT - 2, escape(line));
        *out += &format!("<text x='{x}' y='{y}' fill='#{ink}'{slant}>{line}</text>\n");
    }
}

/// For the content of an element. Users' text never goes into an attribute.
pub fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
