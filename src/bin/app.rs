//! The page. Its workers run this same module, as the starter engine.

use wasm_bindgen::prelude::*;

fn main() {
    moqa::bridge::report_panics();
}

#[wasm_bindgen]
pub fn mount() {
    moqa::ui::start();
}
