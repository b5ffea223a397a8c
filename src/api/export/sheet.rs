//! A scene on a sheet of its own, with its caption: what both SVG and TikZ write.

use crate::api::picture::text_width;
use crate::api::wire::{Anchor, Colour, Font, Mark, Scene, Span};

const MARGIN: f64 = 16.0;
const CAPTION_LINE: f64 = 19.0;

pub struct Sheet<'a> {
    scene: &'a Scene,
    caption: Vec<Mark>,
    pub left: f64,
    pub top: f64,
    pub width: f64,
    pub height: f64,
}

impl<'a> Sheet<'a> {
    pub fn new(scene: &'a Scene) -> Sheet<'a> {
        let font = Font {
            size: 13.0,
            colour: Colour::Muted,
            mono: false,
            bold: false,
            italic: false,
            subscript: false,
        };
        let (mut y, mut caption) = (scene.height.ceil() + 4.0, Vec::new());
        for line in &scene.caption {
            y += CAPTION_LINE;
            let spans = vec![Span { text: line.clone(), font, channel: None }];
            caption.push(Mark::Text { x: 0.0, y, anchor: Anchor::Start, halo: false, spans });
        }
        let (width, height) = (scene.width, y + 2.0 * MARGIN);
        let mut sheet = Sheet { scene, caption, left: -MARGIN, top: -MARGIN, width, height };
        // A heading or a caption may be longer than the picture is wide.
        let ends = sheet.marks().map(|((origin, _), mark)| origin + text_end(mark));
        sheet.width = ends.fold(width, f64::max).ceil() + 2.0 * MARGIN;
        sheet
    }

    /// Each mark with its origin, from the back to the front.
    pub fn marks(&self) -> impl Iterator<Item = ((f64, f64), &Mark)> {
        let Scene { heads, backdrop, parts, .. } = self.scene;
        let behind = backdrop.iter().chain(parts.iter().flat_map(|part| &part.behind));
        let [heads, parts] = [heads, parts].map(|parts| {
            parts.iter().flat_map(|part| part.marks.iter().map(|mark| ((part.x, part.y), mark)))
        });
        let at_corner = |mark| ((0.0, 0.0), mark);
        heads.chain(behind.map(at_corner)).chain(parts).chain(self.caption.iter().map(at_corner))
    }
}

fn text_end(mark: &Mark) -> f64 {
    let Mark::Text { x, anchor: Anchor::Start, spans, .. } = mark else { return 0.0 };
    let width = |Span { text, font, .. }: &Span| {
        text_width(text, font.size) * if font.mono { 1.0 } else { 0.85 }
    };
    x + spans.iter().map(width).sum::<f64>()
}

/// The page's light colours, as RGB in hexadecimal.
pub fn rgb(colour: Colour) -> &'static str {
    match colour {
        Colour::Paper => "FFFEFB",
        Colour::Wash => "F6F3EC",
        Colour::Ink => "1E1C19",
        Colour::Muted => "625C52",
        Colour::Rule => "DDD7CA",
        Colour::Line => "8A8477",
        Colour::Faint => "C4C1B9",
        Colour::Sent => "1A4C8C",
        Colour::SentWash => "E6EAEF",
        Colour::Received => "8C4300",
        Colour::ReceivedWash => "F1E8DD",
        Colour::Mark => "FDEEB4",
        Colour::Error => "A8231B",
    }
}
