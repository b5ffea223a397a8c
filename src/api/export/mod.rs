//! Pictures and documents of a run, made from the API's own data.
//!
//! Each picture is laid out once, as a [`Scene`], and then written as SVG or as TikZ.

mod causality;
mod derivation;
mod diagram;
mod latex;
mod letters;
mod network;
mod observation;
mod scene;
mod svg;
mod tikz;
mod trace;
mod tree;

use super::wire::{
    CheckOptions, Configuration, ExportFormat, ExportOptions, ExportView, Language, NetworkOptions,
    Observation, ObservationOptions, Progress, StartOptions, Step, Window,
};
use super::{Error, Run, check};
use crate::source::{count, grouped};
use scene::Scene;
pub(super) use scene::{clip, columns};

/// The most nodes drawn of one channel's observation.
const DRAWN_NODES: u32 = 160;
/// How many steps are shown when no end is asked for.
const DRAWN_STEPS: u64 = 40;
const TYPESET_STEPS: u64 = 500;
const SAVED_STEPS: u64 = 10_000;
/// The most facts of the configuration in JSON.
const SAVED_FACTS: u32 = 10_000;
/// The most steps in a picture of causality.
const MAX_DRAWN_STEPS: u64 = 300;

impl Run {
    /// The run so far as SVG, LaTeX or JSON.
    pub fn export(&self, options: ExportOptions) -> Result<String, Error> {
        match (options.format, options.view) {
            (ExportFormat::Json, _) => self.json(options),
            (ExportFormat::Latex, ExportView::Trace) => {
                let (steps, caption) = self.excerpt(options, TYPESET_STEPS)?;
                Ok(trace::table(&steps, &caption, options.fragment))
            }
            (ExportFormat::Latex, _) => Ok(tikz::write(&self.scene(options)?, options.fragment)),
            (ExportFormat::Svg, _) => Ok(svg::write(&self.scene(options)?)),
        }
    }

    fn scene(&self, options: ExportOptions) -> Result<Scene, Error> {
        let misuse = |message: &str| Err(Error::Misuse(message.to_owned()));
        let now = self.progress().steps;
        let after = format!("after {}", count(now as usize, "step"));
        match options.view {
            ExportView::Trace => misuse("a trace is exported as LaTeX or JSON, not as SVG"),
            ExportView::Causality => {
                let end = options.to.map_or(0, |to| to.min(self.progress().length));
                if end.saturating_sub(options.from) > MAX_DRAWN_STEPS {
                    return misuse(&format!("a picture holds at most {MAX_DRAWN_STEPS} steps"));
                }
                let (steps, caption) = self.excerpt(options, DRAWN_STEPS)?;
                Ok(causality::scene(&steps, caption))
            }
            _ if self.options.language == Language::Mrs => {
                misuse("a rewriting system has no channels; export its trace or its causality")
            }
            ExportView::Network => {
                Ok(network::scene(&self.network(NetworkOptions::default()), after))
            }
            ExportView::Observation => {
                let channels = self.observed(options, Some(DRAWN_NODES))?;
                let whole = channels.iter().all(|channel| channel.exact);
                let caption = if whole { "exact".to_owned() } else { after };
                Ok(observation::scene(&channels, options.hide_unfold, caption))
            }
        }
    }

    fn observed(
        &self,
        ExportOptions { depth, exact, .. }: ExportOptions,
        fold: Option<u32>,
    ) -> Result<Vec<Observation>, Error> {
        self.observation(ObservationOptions { depth, exact, fold, ..Default::default() })
    }

    /// The steps asked for, and a caption that says which they are.
    fn excerpt(&self, options: ExportOptions, usual: u64) -> Result<(Vec<Step>, String), Error> {
        let Progress { steps: now, length, .. } = self.progress();
        let from = options.from;
        let steps = self.trace(from, options.to.unwrap_or(now.min(from.saturating_add(usual))))?;
        let caption = match steps.last() {
            Some(last) => {
                format!("steps {} to {} of {}", from + 1, last.step, grouped(length))
            }
            None if from == 0 => "no steps".to_owned(),
            None => return Err(Error::Misuse(format!("there is no step after step {from} here"))),
        };
        Ok((steps, caption))
    }

    fn json(&self, options: ExportOptions) -> Result<String, Error> {
        let recorded = self.options.record != Some(false);
        let saved = Saved {
            version: 1,
            source: self.source.text(),
            start: SavedStart::new(StartOptions {
                choices: self.choices(),
                ..self.options.clone()
            }),
            progress: self.progress(),
            observation: self.observed(options, None)?,
            configuration: self.configuration(Window { from: 0, limit: Some(SAVED_FACTS) }),
            trace: if recorded { Some(self.excerpt(options, SAVED_STEPS)?.0) } else { None },
        };
        serde_json::to_string(&saved).map_err(|error| Error::Misuse(error.to_string()))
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
