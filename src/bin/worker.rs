//! The part of the engine that the first view needs.

use moqa::bridge::{self, Port};
use wasm_bindgen::prelude::*;

fn main() {
    bridge::report_panics();
}

#[wasm_bindgen]
pub fn answer(name: &str, request: &[u8], port: &Port) -> Result<Vec<u8>, String> {
    bridge::serve(name, request, port, |call| call.answer_basic())
}
