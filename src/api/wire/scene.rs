//! A picture that has been laid out. The screen, paper and files all draw just this.
//!
//! Lengths are pixels beside text that is 16 high, and `y` grows downwards.

use super::{ChannelName, Conversation, Diagram, Network, Step};

wire! {
    #[derive(Copy, Default, Eq)]
    #[non_exhaustive]
    pub enum PictureView {
        #[default]
        Observation,
        Conversation,
        Network,
        Causality,
        States,
        Net,
    }

    #[derive(Copy, Default)]
    #[serde(default)]
    #[non_exhaustive]
    pub struct PictureOptions {
        pub view: PictureView,
        /// The room to fit. Without it, nothing is squeezed or left out to save room.
        pub width: Option<u32>,
        pub height: Option<u32>,
        pub hide_unfold: bool,
        /// As in `observation`.
        pub exact: bool,
        /// Trees are captioned in the paper's notation, and not as values.
        pub paper: bool,
        /// Of trees: the observation and the node to mark as a first difference.
        pub difference: Option<(u32, u32)>,
        /// The process at the root of a network, or the only one whose conversation is shown.
        pub actor: Option<u32>,
        /// Causality shows the steps after `from`, up to `to` or as many as fit. A conversation
        /// shows the newest `limit` rows up to `to`. A network has `limit` nodes.
        pub from: Option<u64>,
        pub to: Option<u64>,
        pub limit: Option<u32>,
        /// Causality moves as little as it must to show this step.
        pub reveal: Option<u64>,
        /// Causality marks the causes and effects of this step.
        pub selected: Option<u64>,
        /// Causality shows only this step, and the latest of those that led to it.
        pub past_of: Option<u64>,
        /// A network says how the last step's message travels.
        pub motion: bool,
    }

    /// A scene, and what it is of. Each view fills its own fields.
    #[derive(Default)]
    #[non_exhaustive]
    pub struct Picture {
        pub scene: Scene,
        pub network: Option<Network>,
        pub starved_actors: Vec<u32>,
        pub conversation: Option<Conversation>,
        /// The first step that a conversation's scene accounts for.
        pub first: u64,
        pub steps: Vec<Step>,
        pub diagram: Option<Diagram>,
    }

    #[derive(Default)]
    #[non_exhaustive]
    pub struct Scene {
        pub width: f64,
        pub height: f64,
        /// How much to enlarge it, to suit its room.
        pub scale: f64,
        /// The height of a room of this width in which all of it could be read.
        pub wanted_height: f64,
        /// Drawn in this order: the heads, the backdrop, what lies behind each part, and the parts.
        pub heads: Vec<Part>,
        pub backdrop: Vec<Mark>,
        pub parts: Vec<Part>,
        /// The band at the top that holds the heads, and stays while the rest scrolls.
        pub head_height: f64,
        /// Only for a screen.
        pub travelling: Vec<Traveller>,
        /// Lines to set under it, where no view stands around it.
        pub caption: Vec<String>,
        /// The picture in words.
        pub description: String,
    }

    /// Something that can be picked.
    #[derive(Default)]
    #[non_exhaustive]
    pub struct Part {
        /// The index of the node, step or lifeline that it stands for, and of that one's observation.
        pub item: u32,
        pub channel: u32,
        /// It stands for its node and all that lies below.
        pub cut: bool,
        /// The centre.
        pub x: f64,
        pub y: f64,
        pub width: f64,
        pub height: f64,
        /// Placed from its centre.
        pub marks: Vec<Mark>,
        /// What goes with it and is not picked with it, placed from the scene's corner.
        pub behind: Vec<Mark>,
    }

    /// Marks that slide sideways, from one offset to another.
    #[non_exhaustive]
    pub struct Traveller {
        pub marks: Vec<Mark>,
        pub start: f64,
        pub stop: f64,
    }

    #[serde(tag = "kind")]
    #[non_exhaustive]
    pub enum Mark {
        /// `x` and `y` are the top left corner.
        Box { x: f64, y: f64, width: f64, height: f64, radius: f64, pen: Pen },
        /// As in SVG, with only `M`, `L`, `C` and `Z`.
        Path { d: String, pen: Pen },
        /// `y` is the baseline. A `halo` of paper keeps lines away from the letters.
        Text { x: f64, y: f64, anchor: Anchor, halo: bool, spans: Vec<Span> },
    }

    #[derive(Copy)]
    #[non_exhaustive]
    pub struct Pen {
        pub role: Option<Role>,
        pub fill: Option<Colour>,
        pub stroke: Option<Colour>,
        pub weight: f64,
        /// The lengths of a dash and of a gap.
        pub dash: Option<(f64, f64)>,
    }

    /// What a mark is, where a style sheet may want to know.
    #[derive(Copy, Eq)]
    #[non_exhaustive]
    pub enum Role {
        /// The outline of a part.
        Body,
        /// Messages that wait on a channel.
        Queue,
        /// An arrow from a cause to its effect.
        Cause,
        /// A tree's edge back to an earlier message.
        Loop,
    }

    #[derive(Copy, Eq)]
    #[non_exhaustive]
    pub enum Anchor {
        Start,
        Middle,
        End,
    }

    #[non_exhaustive]
    pub struct Span {
        pub text: String,
        pub font: Font,
        /// The channel that it names.
        pub channel: Option<ChannelName>,
    }

    #[derive(Copy)]
    #[non_exhaustive]
    pub struct Font {
        pub size: f64,
        pub colour: Colour,
        pub mono: bool,
        pub bold: bool,
        pub italic: bool,
        pub subscript: bool,
    }

    /// The page's own colours, which a theme may change.
    #[derive(Copy, Eq)]
    #[non_exhaustive]
    pub enum Colour {
        Paper,
        Wash,
        Ink,
        Muted,
        Rule,
        Line,
        Faint,
        Sent,
        SentWash,
        Received,
        ReceivedWash,
        Mark,
        Error,
    }
}
