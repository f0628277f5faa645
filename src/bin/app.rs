//! The page, and the jobs of its first picture. Its workers run this module until the engine has arrived.

use moqa::{job, worker};
use wasm_bindgen::prelude::*;

fn main() {
    worker::throw_panics();
}

#[wasm_bindgen(js_name = showPage)]
pub fn show_page() {
    moqa::ui::start();
}

#[wasm_bindgen]
pub fn answer(message: JsValue) -> Result<(), JsValue> {
    worker::answer(message, &[job::FIRST_PICTURE])
}
