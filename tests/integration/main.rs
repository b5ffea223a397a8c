//! Every native test of the public API and the command line, in one binary so that it links once.

#![cfg(not(target_arch = "wasm32"))]

mod challenge;
mod examples;
mod exports;
mod fuzz;
mod generate;
mod generated_automata;
mod generated_closes;
mod generated_gaps;
mod generated_inputs;
mod generated_pairs;
mod generated_runs;
mod generated_types;
mod long_witnesses;
mod proofs;
mod reference;
mod support;
mod values;
mod witnesses;

#[cfg(feature = "cli")]
mod cli;
mod goals;
mod laws;
mod rewriting;
mod sill;
