//! What to export, and as what.

wire! {
    #[derive(Copy, Default, Eq)]
    pub enum ExportView {
        #[default]
        Observation,
        /// Not as SVG.
        Trace,
        Causality,
        Network,
    }

    #[derive(Copy, Default, Eq)]
    pub enum ExportFormat {
        #[default]
        Svg,
        Latex,
        /// The whole run, whatever the view.
        Json,
    }

    #[derive(Copy, Default)]
    #[serde(default)]
    pub struct ExportOptions {
        pub view: ExportView,
        pub format: ExportFormat,
        /// How many messages deep to look. A picture folds repeats, and has no limit by default.
        pub depth: Option<u32>,
        /// As in `observation`.
        pub exact: bool,
        /// Leave `unfold` out of a picture of the observation.
        pub hide_unfold: bool,
        /// The steps after `from`, up to `to`: by default as many as fit, up to the current step.
        pub from: u64,
        pub to: Option<u64>,
        /// LaTeX to put into a document, rather than a whole document.
        pub fragment: bool,
    }
}
