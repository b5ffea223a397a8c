//! Pictures of a rewriting system, laid out in pixels for text that is 12 high and 7.2 wide.

wire! {
    #[derive(Copy, Default, Eq)]
    #[non_exhaustive]
    pub enum DiagramKind {
        #[default]
        States,
        /// Only of a system without variables.
        Net,
    }

    #[derive(Copy, Default, Eq)]
    #[non_exhaustive]
    pub enum DiagramFormat {
        #[default]
        Svg,
        Latex,
        Dot,
    }

    #[derive(Copy, Default)]
    #[serde(default)]
    #[non_exhaustive]
    pub struct DiagramOptions {
        pub kind: DiagramKind,
        /// The most states. By default 40, or 12 of a graph that has more.
        pub limit: Option<u32>,
        /// For exporting.
        pub format: DiagramFormat,
        /// LaTeX to put into a document, rather than a whole document.
        pub fragment: bool,
    }

    #[non_exhaustive]
    pub struct Diagram {
        /// Empty if there is too much to draw, which the caption then says.
        pub nodes: Vec<DiagramNode>,
        pub edges: Vec<DiagramEdge>,
        pub width: i32,
        pub height: i32,
        pub caption: String,
        /// The system has no variables, so it can be drawn as a net.
        pub is_net: bool,
    }

    #[derive(Copy, Default, Eq)]
    #[non_exhaustive]
    pub enum Shape {
        #[default]
        State,
        Place,
        Transition,
    }

    #[derive(Default)]
    #[non_exhaustive]
    pub struct DiagramNode {
        pub shape: Shape,
        /// The centre, and the size of the frame.
        pub x: i32,
        pub y: i32,
        pub width: i32,
        pub height: i32,
        pub labels: Vec<DiagramLabel>,
        /// The node in words, with its marks.
        pub text: String,
        /// The run's state, or a transition that can fire.
        pub current: bool,
        pub dead_end: bool,
        /// More follows from this state than is shown.
        pub open: bool,
        /// The instantiation to fire, to reach this state or to take this transition.
        pub id: Option<u64>,
    }

    #[derive(Default)]
    #[non_exhaustive]
    pub struct DiagramEdge {
        pub from: u32,
        pub to: u32,
        /// A start, and then two control points and an end for each curve.
        pub points: Vec<(i32, i32)>,
        pub label: Option<DiagramLabel>,
        /// The edge in words.
        pub text: String,
        /// It lies on a loop of the state graph.
        pub looping: bool,
        /// The transition gives back what it takes, so both ends have an arrowhead.
        pub both_ways: bool,
        /// The instantiation that this step is, from the run's state.
        pub id: Option<u64>,
    }

    #[non_exhaustive]
    pub struct DiagramLabel {
        pub text: String,
        /// The centre.
        pub x: i32,
        pub y: i32,
        /// It says something about a state, and is none of its facts.
        pub remark: bool,
    }
}
