//! A scene as a TikZ picture.

use super::latex::{document, escape};
use super::scene::{LINE_HEIGHT, Look, Scene};

/// TeX knows no length of 16,384 points, so a picture larger than this many pixels is shrunk.
const LARGEST: i64 = 12_000;

pub fn write(scene: &Scene, fragment: bool) -> String {
    let (left, right, bottom) = scene.bounds();
    let size = i64::from((right - left).max(bottom)).max(LARGEST);
    let shrunk = |pixels: i32| i64::from(pixels) * LARGEST / size;
    let point = |(x, y): (i32, i32)| format!("({},{})", shrunk(x), shrunk(y));
    let mut out = format!(
        "\\begin{{tikzpicture}}[x=0.6pt, y=-0.6pt, >=stealth, every node/.style={{font=\\ttfamily, \
         align=center, inner sep=0pt, scale={}/{}}}]\n",
        LARGEST / 100,
        size / 100
    );
    let looks = [Look::Sent, Look::Received, Look::Step, Look::Bare, Look::Faint];
    for look in looks {
        let ((ink, ground), name) = (look.colours(), look as u8);
        out += &format!(
            "\\definecolor{{ink{name}}}{{HTML}}{{{ink}}}\\definecolor{{ground{name}}}{{HTML}}{{{ground}}}\n"
        );
    }
    let faint = Look::Faint as u8;
    for (curve, arrow) in scene.strokes() {
        let [start, first, second, end] = curve.map(point);
        let tip = if arrow { ", ->" } else { "" };
        out += &format!(
            "\\draw[ink{faint}{tip}] {start} .. controls {first} and {second} .. {end};\n"
        );
    }
    for tile in &scene.tiles {
        let frame = match tile.look {
            Look::Sent => "rounded corners=7pt",
            Look::Received => "font=\\ttfamily\\slshape",
            Look::Step => "rounded corners=2pt",
            Look::Bare => "draw=none",
            Look::Faint => "rounded corners=2pt, densely dashed",
            Look::Wire => continue,
        };
        let lines: Vec<String> = tile
            .lines
            .iter()
            .map(|line| format!("{{\\frenchspacing\\strut {}}}", escape(line)))
            .collect();
        out += &format!(
            "\\node[draw=ink{name}, text=ink{name}, fill=ground{name}, {frame}, \
             minimum width={}*0.6pt, minimum height={}*0.6pt] at {} {{{}}};\n",
            tile.width(),
            tile.height(),
            point((tile.x, tile.y)),
            lines.join("\\\\"),
            name = tile.look as u8,
        );
    }
    out += &format!(
        "\\node[text=ink{faint}, font=\\footnotesize] at {} {{{}}};\n\\end{{tikzpicture}}\n",
        point(((left + right) / 2, bottom + 3 * LINE_HEIGHT / 2)),
        escape(&scene.caption)
    );
    document("[border=8pt]{standalone}", "tikz", &out, fragment)
}
