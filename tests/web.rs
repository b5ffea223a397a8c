//! The core and its bindings as WebAssembly in a browser: `make test-wasm`.
#![cfg(target_arch = "wasm32")]

use js_sys::{Function, JSON, Reflect};
use overhear::wasm;
use tsify::{Ts, Tsify};
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_test::{wasm_bindgen_test, wasm_bindgen_test_configure};

// A worker has the smallest stack, and is where the page runs the engine.
wasm_bindgen_test_configure!(run_in_dedicated_worker);

const PAPER: &str = include_str!("cases/paper.sill");
const PAIRS: &str = include_str!("cases/congruence.sill");
const QUEUE: &str = include_str!("cases/queue.mrs");
const GROWING: &str = "rule grow: n(X) -> n(s(X)) rule never: n(y) -> () init n(z)";

fn json<T: Tsify>(text: &str) -> Ts<T> {
    Ts::new_unchecked(JSON::parse(text).unwrap())
}

/// The value at a dotted path, as JSON.
fn at(value: impl Into<JsValue>, path: &str) -> String {
    let field = |value: JsValue, key: &str| Reflect::get(&value, &key.into()).unwrap();
    JSON::stringify(&path.split('.').fold(value.into(), field)).unwrap().into()
}

fn message<T>(outcome: Result<T, JsValue>) -> String {
    outcome.err().unwrap().dyn_into::<js_sys::Error>().unwrap().message().into()
}

#[wasm_bindgen_test]
fn a_process_is_observed() {
    let mut run = wasm::start(PAPER, json(r#"{"proc": "succ"}"#)).unwrap();
    assert_eq!(at(run.advance(100.0).unwrap(), "status"), r#""finished""#);
    assert_eq!(at(run.observation(json("{}")).unwrap(), "0.text"), r#""(unfold, (s, ⊥))""#);
}

#[wasm_bindgen_test]
fn a_rewriting_system_runs_and_rewinds() {
    let mut run = wasm::start(QUEUE, json(r#"{"language": "mrs"}"#)).unwrap();
    assert_eq!(at(run.advance(100.0).unwrap(), "steps"), "2");
    assert_eq!(at(run.trace(0.0, 2.0).unwrap(), "1.rule"), r#""e1""#);
    run.seek(0.0).unwrap();
    assert_eq!(at(run.applicable(json("{}")).unwrap(), "0.rule"), r#""e2""#);
}

#[wasm_bindgen_test]
fn processes_are_compared() {
    let verdict = |p, q| at(wasm::compare(PAIRS, p, q, json("{}"), None).unwrap(), "verdict");
    assert_eq!(verdict("forward", "copycat"), r#""congruent""#);
    assert_eq!(verdict("eager", "patient"), r#""distinguished""#);
}

#[wasm_bindgen_test]
fn nothing_is_null_rather_than_undefined() {
    assert_eq!(at(wasm::check("", json("{}")).unwrap(), "cursor"), "null");
}

#[wasm_bindgen_test]
fn a_bad_program_throws_its_diagnostics_at_utf16_offsets() {
    let source = "// 😀\nproc p |- c: 1 = close d";
    let thrown = wasm::start(source, json("{}")).err().unwrap();
    assert!(thrown.is_instance_of::<js_sys::Error>());
    assert_eq!(at(thrown, "diagnostics.0.to"), source.encode_utf16().count().to_string());
}

#[wasm_bindgen_test]
fn misuse_throws_and_leaves_the_run_usable() {
    let mut run = wasm::start(PAPER, json(r#"{"proc": "omega"}"#)).unwrap();
    let id = at(run.applicable(json("{}")).unwrap(), "0.id");
    let fire = format!(r#"{{"kind": "fire", "id": {id}}}"#);
    run.choose(json(&fire)).unwrap();
    assert!(message(run.choose(json(&fire))).contains("appl"));
    assert!(message(run.seek(99.0)).contains("step"));
    assert!(message(run.observation(json(r#"{"depth": -1}"#))).contains("-1"));
    assert_eq!(at(run.advance(2.0).unwrap(), "steps"), "3");
}

#[wasm_bindgen_test]
fn a_progress_callback_cancels_by_answering_false_or_by_throwing() {
    let analyze = |body| wasm::analyze(GROWING, json("{}"), Some(Function::new_no_args(body)));
    assert_eq!(at(analyze("return false").unwrap(), "cancelled"), "true");
    assert_eq!(message(analyze("throw new Error('enough')")), "enough");
}

#[wasm_bindgen_test]
fn a_deep_observation_crosses_flat() {
    let mut run = wasm::start(PAPER, json(r#"{"proc": "omega"}"#)).unwrap();
    run.advance(150_000.0).unwrap();
    let observed = run.observation(json(r#"{"depth": 4294967295}"#)).unwrap();
    assert_eq!(at(observed, "0.nodes.length"), "100001");
}
