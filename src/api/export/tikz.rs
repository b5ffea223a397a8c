//! A scene as a TikZ picture.

use std::collections::BTreeSet;

use super::latex::{document, escape};
use super::sheet::{Sheet, rgb};
use crate::api::wire::{Anchor, Colour, Mark, Pen, Scene, Span};

const POINTS_A_PIXEL: f64 = 0.66;
/// TeX knows no length of 16,384 points, so a picture larger than this many pixels is shrunk.
const LARGEST: f64 = 12_000.0;

struct Writer {
    /// How many points a pixel is.
    unit: f64,
    colours: BTreeSet<&'static str>,
}

pub fn write(scene: &Scene, fragment: bool) -> String {
    let sheet = Sheet::new(scene);
    let unit = POINTS_A_PIXEL * (LARGEST / sheet.width.max(sheet.height)).min(1.0);
    let mut writer = Writer { unit, colours: BTreeSet::new() };
    let body: String = sheet.marks().map(|(origin, mark)| writer.mark(origin, mark)).collect();
    let define = |rgb: &&str| format!("\\definecolor{{c{rgb}}}{{HTML}}{{{rgb}}}\n");
    let colours: String = writer.colours.iter().map(define).collect();
    let picture = format!(
        "\\begin{{tikzpicture}}[x=1pt, y=-1pt, every node/.style={{inner sep=0pt, \
         font=\\fontsize{{10}}{{12}}\\normalfont\\frenchspacing}}]\n{colours}{body}\\end{{tikzpicture}}\n"
    );
    document("[border=8pt]{standalone}", "tikz", &picture, fragment)
}

impl Writer {
    fn mark(&mut self, (left, top): (f64, f64), mark: &Mark) -> String {
        let unit = self.unit;
        let point = |x: f64, y: f64| format!("({:.2},{:.2})", (left + x) * unit, (top + y) * unit);
        match *mark {
            Mark::Box { x, y, width, height, radius, pen } => format!(
                "\\path[{}, rounded corners={:.2}pt] {} rectangle {};\n",
                self.pen(pen),
                // A corner that is rounded by more than half of its side is drawn as a spike.
                (radius.min(width.min(height) / 2.0 - 0.05)).max(0.0) * unit,
                point(x, y),
                point(x + width, y + height)
            ),
            Mark::Path { ref d, pen } => format!("\\path[{}]{};\n", self.pen(pen), path(d, &point)),
            Mark::Text { x, y, anchor, halo, ref spans } => {
                let anchor = match anchor {
                    Anchor::Start => "base west",
                    Anchor::Middle => "base",
                    Anchor::End => "base east",
                };
                let ground = halo.then(|| format!(", fill={}", self.colour(Colour::Paper)));
                let words: String = spans.iter().map(|span| self.span(span)).collect();
                let (ground, place) = (ground.unwrap_or_default(), point(x, y));
                format!("\\node[anchor={anchor}{ground}] at {place} {{{words}}};\n")
            }
        }
    }

    fn pen(&mut self, Pen { fill, stroke, weight, dash, .. }: Pen) -> String {
        let mut keys = vec![format!("line width={:.2}pt", weight * self.unit)];
        keys.extend(fill.map(|fill| format!("fill={}", self.colour(fill))));
        keys.extend(stroke.map(|stroke| format!("draw={}", self.colour(stroke))));
        let dash = dash.map(|(on, off)| (on * self.unit, off * self.unit));
        keys.extend(dash.map(|(on, off)| format!("dash pattern=on {on:.2}pt off {off:.2}pt")));
        keys.join(", ")
    }

    fn span(&mut self, Span { text, font, .. }: &Span) -> String {
        let text = text.replace('\u{2002}', " ");
        // Only a typewriter font has all of ASCII's signs.
        let is_sign = |c: char| c.is_ascii_punctuation() && !",.:;()[]+-?!/'".contains(c);
        let letters: Vec<char> = text.chars().collect();
        let run = |run: &[char]| match escape(&String::from_iter(run)) {
            text if is_sign(run[0]) => format!("{{\\upshape\\ttfamily {text}}}"),
            text => text,
        };
        let text: String = letters.chunk_by(|a, b| is_sign(*a) == is_sign(*b)).map(run).collect();
        let styles = [
            (font.mono, "\\ttfamily"),
            (font.bold && !font.mono, "\\bfseries"),
            (font.italic, "\\itshape"),
        ];
        let styles: String = styles.iter().filter(|it| it.0).map(|it| it.1).collect();
        // TeX's typewriter is narrower than the page's, and its roman wider.
        let scale = font.size * self.unit / if font.mono { 9.2 } else { 10.4 };
        let (colour, drop) =
            (self.colour(font.colour), if font.subscript { "-1.5pt" } else { "0pt" });
        format!(
            "\\raisebox{{{drop}}}{{\\scalebox{{{scale:.3}}}{{\\color{{{colour}}}{styles}{{}}{text}}}}}"
        )
    }

    fn colour(&mut self, colour: Colour) -> String {
        self.colours.insert(rgb(colour));
        format!("c{}", rgb(colour))
    }
}

fn path(d: &str, point: &dyn Fn(f64, f64) -> String) -> String {
    let commands = d.chars().filter(char::is_ascii_uppercase);
    let segment = |(command, numbers): (char, &str)| {
        let numbers: Vec<f64> = numbers.split(' ').filter_map(|it| it.parse().ok()).collect();
        let points: Vec<String> = numbers.chunks_exact(2).map(|it| point(it[0], it[1])).collect();
        match (command, &points[..]) {
            ('M', [to]) => format!("\n {to}"),
            ('L', [to]) => format!(" -- {to}"),
            ('C', [first, second, to]) => format!(" .. controls {first} and {second} .. {to}"),
            ('Z', []) => " -- cycle".to_owned(),
            _ => String::new(),
        }
    };
    commands.zip(d.split(|c: char| c.is_ascii_uppercase()).skip(1)).map(segment).collect()
}
