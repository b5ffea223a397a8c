//! Every native test of the public API and the command line, in one binary so that it links once.

#![cfg(not(target_arch = "wasm32"))]
