//! Pictures and documents of a run. A picture is a [`Scene`], written as SVG or as TikZ.

mod derivation;
mod diagram;
mod latex;
mod letters;
mod sheet;
mod svg;
mod tikz;
mod trace;

use super::picture::MOST_DRAWN;
use super::wire::{
    CheckOptions, Configuration, ExportFormat, ExportOptions, ExportView, Observation,
    ObservationOptions, PictureOptions, PictureView, Progress, Scene, StartOptions, Step, Window,
};
use super::{Error, Run, check};

/// How many steps are shown when no end is asked for.
const CAUSALITY_STEPS: u64 = 40;
const CONVERSATION_STEPS: u64 = 160;
const TYPESET_STEPS: u64 = 500;
const SAVED_STEPS: u64 = 10_000;
/// The most facts of the configuration in JSON.
const SAVED_FACTS: u32 = 10_000;
const NETWORK_NODES: u32 = 60;

impl Run {
    /// The run so far as SVG, LaTeX or JSON.
    pub fn export(&self, options: ExportOptions) -> Result<String, Error> {
        let usual = PictureOptions { hide_unfold: options.hide_unfold, ..Default::default() };
        let scene = match (options.format, options.view) {
            (ExportFormat::Json, _) => return self.json(options),
            (ExportFormat::Svg, ExportView::Trace) => {
                let refusal = "a trace is exported as LaTeX or JSON, not as SVG";
                return Err(Error::Misuse(refusal.to_owned()));
            }
            (ExportFormat::Latex, ExportView::Trace) => {
                let to = self.last_step(options, TYPESET_STEPS)?;
                let (steps, caption) =
                    (self.trace(options.from, to)?, self.stretch(options.from + 1, to));
                return Ok(trace::table(&steps, &caption, options.fragment));
            }
            (_, ExportView::Observation) => self.trees(observed(options), usual)?,
            (_, ExportView::Network) => {
                let (view, limit) = (PictureView::Network, Some(NETWORK_NODES));
                self.picture(PictureOptions { view, limit, ..usual })?.scene
            }
            (_, ExportView::Causality) => {
                self.steps_drawn(PictureView::Causality, options, CAUSALITY_STEPS)?
            }
        };
        export_scene(&scene, options)
    }

    /// As [`Run::export`], of the conversation, whatever the options' `view`.
    pub fn export_conversation(&self, options: ExportOptions) -> Result<String, Error> {
        if options.format == ExportFormat::Json {
            return self.json(options);
        }
        export_scene(
            &self.steps_drawn(PictureView::Conversation, options, CONVERSATION_STEPS)?,
            options,
        )
    }

    fn steps_drawn(
        &self,
        view: PictureView,
        options: ExportOptions,
        usual: u64,
    ) -> Result<Scene, Error> {
        let ExportOptions { from, hide_unfold, .. } = options;
        let to = self.last_step(options, usual)?;
        if to - from > MOST_DRAWN.into() {
            return Err(Error::Misuse(format!("a picture holds at most {MOST_DRAWN} steps")));
        }
        let (from, to, limit) = (Some(from), Some(to), Some(MOST_DRAWN));
        let asked = PictureOptions { view, from, to, limit, hide_unfold, ..Default::default() };
        Ok(self.picture(asked)?.scene)
    }

    /// The last of the steps asked for.
    fn last_step(
        &self,
        ExportOptions { from, to, .. }: ExportOptions,
        usual: u64,
    ) -> Result<u64, Error> {
        let Progress { steps: now, length, .. } = self.progress();
        match to.unwrap_or(now.min(from.saturating_add(usual))).min(length) {
            to if to > from || from == 0 => Ok(to),
            _ => Err(Error::Misuse(format!("there is no step after step {from} here"))),
        }
    }

    fn json(&self, options: ExportOptions) -> Result<String, Error> {
        let recorded = self.options.record != Some(false);
        let trace = || self.trace(options.from, self.last_step(options, SAVED_STEPS)?);
        let saved = Saved {
            version: 1,
            source: self.source.text(),
            start: SavedStart::new(StartOptions {
                choices: self.choices(),
                ..self.options.clone()
            }),
            progress: self.progress(),
            observation: self.observation(observed(options))?,
            configuration: self.configuration(Window { from: 0, limit: Some(SAVED_FACTS) }),
            trace: recorded.then(trace).transpose()?,
        };
        serde_json::to_string(&saved).map_err(|error| Error::Misuse(error.to_string()))
    }
}

fn observed(ExportOptions { depth, exact, .. }: ExportOptions) -> ObservationOptions {
    ObservationOptions { depth, exact, ..Default::default() }
}

/// A scene as SVG or LaTeX. Of the options, only `format` and `fragment` count.
pub fn export_scene(scene: &Scene, options: ExportOptions) -> Result<String, Error> {
    match options.format {
        ExportFormat::Svg => Ok(svg::write(scene)),
        ExportFormat::Latex => Ok(tikz::write(scene, options.fragment)),
        ExportFormat::Json => Err(Error::Misuse("a scene is written as SVG or LaTeX".to_owned())),
    }
}

/// `start(source, start)` and `progress.steps` steps replay it.
#[derive(serde::Serialize)]
struct Saved<'a> {
    version: u32,
    source: &'a str,
    start: SavedStart,
    progress: Progress,
    observation: Vec<Observation>,
    configuration: Configuration,
    trace: Option<Vec<Step>>,
}

#[derive(serde::Serialize)]
#[serde(rename_all = "camelCase")]
struct SavedStart {
    #[serde(flatten)]
    options: StartOptions,
    /// The digits of a seed that JavaScript would round as it reads the file.
    #[serde(skip_serializing_if = "Option::is_none")]
    exact_seed: Option<String>,
}

impl SavedStart {
    fn new(options: StartOptions) -> Self {
        let is_rounded = options.seed >= 1 << f64::MANTISSA_DIGITS;
        SavedStart { exact_seed: is_rounded.then(|| options.seed.to_string()), options }
    }
}

/// The typing derivation of a process or context, as LaTeX. Of the options, only `fragment` counts.
///
/// ```
/// let latex = overhear::export_derivation("proc main |- c: 1 = close c", "main", Default::default())?;
/// assert!(latex.contains(r"\begin{prooftree}"));
/// # Ok::<(), overhear::Error>(())
/// ```
pub fn export_derivation(
    source: &str,
    name: &str,
    options: ExportOptions,
) -> Result<String, Error> {
    let asked = CheckOptions { derivation: Some(name.to_owned()), ..Default::default() };
    let checked = check(source, &asked);
    match checked.derivation {
        _ if !checked.diagnostics.is_empty() => Err(Error::Invalid(checked.diagnostics)),
        Some(inferences) => Ok(derivation::write(&inferences, options.fragment)),
        None => Err(Error::Misuse(format!("no process or context with a body is named `{name}`"))),
    }
}
