//! The reader of marks, for the element alone. Attributes cross as names and values in turn.

use wasm_bindgen::prelude::*;

use super::{Thrown, to_json};
use crate::marks::{self, Settings};

#[wasm_bindgen(js_name = readFence)]
pub fn read_fence(info: &str, code: &str, defaults: &str) -> Thrown<JsValue> {
    to_json(&marks::read_fence(info, code, defaults))
}

#[wasm_bindgen(js_name = readSettings)]
pub fn read_settings(attributes: Vec<String>) -> Thrown<JsValue> {
    to_json(&settings(attributes))
}

#[wasm_bindgen]
pub fn misnamed(source: &str, attributes: Vec<String>) -> Vec<String> {
    marks::misnamed(source, &settings(attributes))
}

fn settings(attributes: Vec<String>) -> Settings {
    let mut words = attributes.into_iter();
    marks::read_settings(&Vec::from_iter(std::iter::from_fn(|| words.next().zip(words.next()))))
}
