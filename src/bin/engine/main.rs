//! The engine as WebAssembly: one module for the page's workers and for `moqa.js`.

mod module;
mod options;

use moqa::{job, worker};
use wasm_bindgen::prelude::*;

fn main() {
    worker::throw_panics();
}

#[wasm_bindgen]
pub fn answer(message: JsValue) -> Result<(), JsValue> {
    worker::answer(message, &[job::FIRST_PICTURE, job::OTHERS])
}
