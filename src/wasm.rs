//! The API as JavaScript sees it. Only conversions live here; `www/package` checks the arguments.
//!
//! The embed script must be small, so its build leaves out the calls that no demo makes.

mod marks;

use crate::wire::{
    Action, Analysis, CheckOptions, Checked, Choice, Comparison, Configuration, Conversation,
    ConversationOptions, Correspondence, Fairness, Instantiation, Moved, Network, NetworkOptions,
    Observation, ObservationOptions, Overlap, Picture, PictureOptions, Progress, ProveOptions,
    Proving, Scene, SearchOptions, StartOptions, Step, Window,
};
#[cfg(not(embed))]
use crate::wire::{ExportOptions, Verification};
use crate::{Error, OnProgress};
use js_sys::{Array, Function, Reflect};
use serde::{Serialize, de::DeserializeOwned};
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

type Thrown<T> = Result<T, JsValue>;

#[wasm_bindgen(start)]
fn report_panics() {
    console_error_panic_hook::set_once();
}

#[wasm_bindgen]
pub fn decode(bytes: &[u8]) -> String {
    crate::decode(bytes)
}

#[wasm_bindgen]
pub fn check(source: &str, options: Ts<CheckOptions>) -> Thrown<Ts<Checked>> {
    give(&crate::check(source, &take(options)?))
}

#[wasm_bindgen]
pub fn start(source: &str, options: Ts<StartOptions>) -> Thrown<Run> {
    Ok(Run(crate::start(source, &take(options)?)?))
}

#[wasm_bindgen]
pub fn compare(
    source: &str,
    first: &str,
    second: &str,
    options: Ts<SearchOptions>,
    on_progress: Option<Function>,
) -> Thrown<Ts<Comparison>> {
    let options = take(options)?;
    give(&search(on_progress, |report| crate::compare(source, first, second, options, report))?)
}

#[wasm_bindgen]
pub fn prove(
    source: &str,
    options: Ts<ProveOptions>,
    on_progress: Option<Function>,
) -> Thrown<Ts<Proving>> {
    let options = take(options)?;
    give(&search(on_progress, |report| crate::prove(source, &options, report))?)
}

#[wasm_bindgen]
pub fn mark(
    source: &str,
    goals: &str,
    options: Ts<crate::wire::MarkOptions>,
    on_progress: Option<Function>,
) -> Thrown<Ts<crate::wire::Marking>> {
    let options = take(options)?;
    give(&search(on_progress, |report| crate::mark(source, goals, options, report))?)
}

#[wasm_bindgen(js_name = givenTypes)]
pub fn given_types(source: &str, goals: &str) -> String {
    crate::given_types(source, goals)
}

#[cfg(not(embed))]
#[wasm_bindgen]
pub fn verify(
    source: &str,
    proof: &str,
    options: Ts<SearchOptions>,
    on_progress: Option<Function>,
) -> Thrown<Ts<Verification>> {
    let options = take(options)?;
    give(&search(on_progress, |report| crate::verify(source, proof, options, report))?)
}

#[wasm_bindgen]
pub fn analyze(
    source: &str,
    options: Ts<SearchOptions>,
    on_progress: Option<Function>,
) -> Thrown<Ts<Analysis>> {
    let options = take(options)?;
    give(&search(on_progress, |report| crate::analyze(source, options, report))?)
}

#[wasm_bindgen]
pub fn explore(
    source: &str,
    options: Ts<SearchOptions>,
    on_progress: Option<Function>,
) -> Thrown<Ts<crate::wire::Exploration>> {
    let options = take(options)?;
    give(&search(on_progress, |report| crate::explore(source, options, report))?)
}

#[cfg(not(embed))]
#[wasm_bindgen(js_name = exportDerivation)]
pub fn export_derivation(source: &str, name: &str, options: Ts<ExportOptions>) -> Thrown<String> {
    Ok(crate::export_derivation(source, name, take(options)?)?)
}

#[wasm_bindgen(js_name = drawTrees)]
pub fn draw_trees(trees: Vec<Ts<Observation>>, options: Ts<PictureOptions>) -> Thrown<Ts<Scene>> {
    let trees = trees.into_iter().map(take).collect::<Thrown<Vec<_>>>()?;
    give(&crate::draw_trees(&trees, take(options)?))
}

#[cfg(not(embed))]
#[wasm_bindgen(js_name = exportScene)]
pub fn export_scene(scene: Ts<Scene>, options: Ts<ExportOptions>) -> Thrown<String> {
    Ok(crate::export_scene(&take(scene)?, take(options)?)?)
}

#[wasm_bindgen]
pub struct Run(crate::Run);

// Step numbers cross as `f64`, because a `u64` would be a BigInt.
#[wasm_bindgen]
impl Run {
    pub fn advance(&mut self, steps: f64) -> Thrown<Ts<Progress>> {
        give(&self.0.advance(steps as u64)?)
    }

    pub fn progress(&self) -> Thrown<Ts<Progress>> {
        give(&self.0.progress())
    }

    pub fn seek(&mut self, step: f64) -> Thrown<Ts<Progress>> {
        give(&self.0.seek(step as u64)?)
    }

    pub fn choose(&mut self, action: Ts<Action>) -> Thrown<Ts<Progress>> {
        give(&self.0.choose(take(action)?)?)
    }

    pub fn choices(&self) -> Thrown<Vec<Ts<Choice>>> {
        give_all(&self.0.choices())
    }

    pub fn trace(&self, from: f64, to: f64) -> Thrown<Vec<Ts<Step>>> {
        give_all(&self.0.trace(from as u64, to as u64)?)
    }

    pub fn applicable(&self, window: Ts<Window>) -> Thrown<Vec<Ts<Instantiation>>> {
        give_all(&self.0.applicable(take(window)?))
    }

    pub fn fairness(&self, window: Ts<Window>) -> Thrown<Ts<Fairness>> {
        give(&self.0.fairness(take(window)?))
    }

    pub fn configuration(&self, window: Ts<Window>) -> Thrown<Ts<Configuration>> {
        give(&self.0.configuration(take(window)?))
    }

    pub fn observation(&self, options: Ts<ObservationOptions>) -> Thrown<Vec<Ts<Observation>>> {
        give_all(&self.0.observation(take(options)?)?)
    }

    #[wasm_bindgen(js_name = observationToDraw)]
    pub fn observation_to_draw(
        &self,
        options: Ts<ObservationOptions>,
    ) -> Thrown<Vec<Ts<Observation>>> {
        give_all(&self.0.observation_to_draw(take(options)?)?)
    }

    pub fn picture(&self, options: Ts<PictureOptions>) -> Thrown<Ts<Picture>> {
        give(&self.0.picture(take(options)?)?)
    }

    pub fn proof(&self, options: Ts<SearchOptions>) -> Thrown<Option<String>> {
        Ok(self.0.proof(take(options)?.budget))
    }

    pub fn network(&self, options: Ts<NetworkOptions>) -> Thrown<Ts<Network>> {
        give(&self.0.network(take(options)?))
    }

    pub fn conversation(&self, options: Ts<ConversationOptions>) -> Thrown<Ts<Conversation>> {
        give(&self.0.conversation(take(options)?)?)
    }

    pub fn overhear(&self, channel: u32, fold: u32) -> Thrown<Ts<Observation>> {
        give(&self.0.overhear(channel, fold)?)
    }

    #[wasm_bindgen(js_name = advanceToMessage)]
    pub fn advance_to_message(&mut self, steps: f64) -> Thrown<Ts<Progress>> {
        give(&self.0.advance_to_message(steps as u64)?)
    }

    pub fn relate(&self, other: &Run) -> Thrown<Ts<Correspondence>> {
        give(&self.0.relate(&other.0)?)
    }

    pub fn overlap(&self) -> Thrown<Ts<Overlap>> {
        give(&self.0.overlap())
    }

    pub fn diagram(
        &self,
        options: Ts<crate::wire::DiagramOptions>,
    ) -> Thrown<Ts<crate::wire::Diagram>> {
        give(&self.0.diagram(take(options)?)?)
    }

    pub fn causes(&self, step: f64) -> Thrown<Ts<crate::wire::Causes>> {
        give(&self.0.causes(step as u64)?)
    }

    #[wasm_bindgen(js_name = move)]
    pub fn move_step(&mut self, from: f64, to: f64) -> Thrown<Ts<Moved>> {
        give(&self.0.move_step(from as u64, to as u64)?)
    }
}

#[cfg(not(embed))]
#[wasm_bindgen]
impl Run {
    #[wasm_bindgen(js_name = exportDiagram)]
    pub fn export_diagram(&self, options: Ts<crate::wire::DiagramOptions>) -> Thrown<String> {
        Ok(self.0.export_diagram(take(options)?)?)
    }

    #[wasm_bindgen(js_name = exportConversation)]
    pub fn export_conversation(&self, options: Ts<ExportOptions>) -> Thrown<String> {
        Ok(self.0.export_conversation(take(options)?)?)
    }

    pub fn export(&self, options: Ts<ExportOptions>) -> Thrown<String> {
        Ok(self.0.export(take(options)?)?)
    }
}

impl From<Error> for JsValue {
    fn from(error: Error) -> JsValue {
        let thrown = js_sys::Error::new(&error.to_string());
        let Error::Invalid(diagnostics) = error else { return thrown.into() };
        let attached = give_all(&diagnostics).and_then(|diagnostics| {
            let list: Array = diagnostics.into_iter().map(JsValue::from).collect();
            Reflect::set(&thrown, &"diagnostics".into(), &list)
        });
        attached.err().unwrap_or(thrown.into())
    }
}

/// An exception in the callback cancels the search, which frees its memory, and is then rethrown.
fn search<T>(
    on_progress: Option<Function>,
    find: impl FnOnce(OnProgress) -> Result<T, Error>,
) -> Thrown<T> {
    let mut exception = None;
    let found = find(&mut |spent, budget| {
        let Some(callback) = &on_progress else { return true };
        match callback.call2(&JsValue::UNDEFINED, &(spent as f64).into(), &(budget as f64).into()) {
            Ok(answer) => answer != JsValue::FALSE,
            Err(thrown) => {
                exception.get_or_insert(thrown);
                false
            }
        }
    });
    exception.map_or_else(|| Ok(found?), Err)
}

fn take<T: Tsify + DeserializeOwned>(value: Ts<T>) -> Thrown<T> {
    Ok(serde_wasm_bindgen::from_value(value.into())?)
}

fn give<T: Tsify + Serialize>(value: &T) -> Thrown<Ts<T>> {
    Ok(Ts::new_unchecked(to_json(value)?))
}

/// As in `--json`: `None` is `null`.
fn to_json<T: Serialize>(value: &T) -> Thrown<JsValue> {
    Ok(value.serialize(&serde_wasm_bindgen::Serializer::json_compatible())?)
}

fn give_all<T: Tsify + Serialize>(values: &[T]) -> Thrown<Vec<Ts<T>>> {
    values.iter().map(give).collect()
}
