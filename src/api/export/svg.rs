//! A scene as a self-contained SVG file.

use super::sheet::{Sheet, rgb};
use crate::api::wire::{Anchor, Colour, Font, Mark, Pen, Scene, Span};

const SERIF: &str = "STIX Two Text, STIX Two Math, Cambria, Times New Roman, serif";
const MONO: &str = "Source Code Pro, Menlo, Consolas, DejaVu Sans Mono, monospace";

pub fn write(scene: &Scene) -> String {
    let sheet @ Sheet { left, top, width, height, .. } = &Sheet::new(scene);
    let (title, description) = (escape(&scene.caption.join("; ")), escape(&scene.description));
    let mut out = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='{width}' height='{height}' \
         viewBox='{left} {top} {width} {height}' role='img' font-family='{SERIF}' xml:space='preserve'>\n\
         <title>{title}</title>\n<desc>{description}</desc>\n\
         <rect x='{left}' y='{top}' width='{width}' height='{height}' fill='{}'/>\n",
        paint(Some(Colour::Paper))
    );
    for ((x, y), mark) in sheet.marks() {
        let is_moved = (x, y) != (0.0, 0.0);
        let place = if is_moved { format!(" transform='translate({x} {y})'") } else { "".into() };
        out += &element(mark, &place);
    }
    out + "</svg>\n"
}

fn element(mark: &Mark, place: &str) -> String {
    match mark {
        Mark::Box { x, y, width, height, radius, pen } => format!(
            "<rect{place} x='{x}' y='{y}' width='{width}' height='{height}' rx='{radius}'{}/>\n",
            inked(pen)
        ),
        Mark::Path { d, pen } => {
            format!("<path{place} d='{}'{}/>\n", escape(d).replace('\'', ""), inked(pen))
        }
        Mark::Text { x, y, anchor, halo, spans } => {
            let anchor = match anchor {
                Anchor::Start => "start",
                Anchor::Middle => "middle",
                Anchor::End => "end",
            };
            let paper = paint(Some(Colour::Paper));
            let halo = match halo {
                true => format!(
                    " stroke='{paper}' stroke-width='4' stroke-linejoin='round' paint-order='stroke'"
                ),
                false => String::new(),
            };
            let spans: String = spans.iter().map(span).collect();
            format!("<text{place} x='{x}' y='{y}' text-anchor='{anchor}'{halo}>{spans}</text>\n")
        }
    }
}

fn inked(&Pen { fill, stroke, weight, dash, .. }: &Pen) -> String {
    let dash = dash.map(|(on, off)| format!(" stroke-dasharray='{on} {off}'")).unwrap_or_default();
    format!(" fill='{}' stroke='{}' stroke-width='{weight}'{dash}", paint(fill), paint(stroke))
}

fn span(Span { text, font, .. }: &Span) -> String {
    let &Font { size, colour, mono, bold, italic, subscript } = font;
    let family = format!(" font-family='{MONO}'");
    let styles = [
        (mono, family.as_str()),
        (bold, " font-weight='600'"),
        (italic, " font-style='italic'"),
        (subscript, " baseline-shift='-0.2em'"),
    ];
    let styles: String = styles.iter().filter(|it| it.0).map(|it| it.1).collect();
    let (fill, text) = (paint(Some(colour)), escape(text));
    format!("<tspan font-size='{size}' fill='{fill}'{styles}>{text}</tspan>")
}

fn paint(colour: Option<Colour>) -> String {
    colour.map_or("none".to_owned(), |colour| format!("#{}", rgb(colour)))
}

/// For the content of an element. Users' text never goes into an attribute.
fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
