//! The page. `www/js/boot.js` loads this module and mounts it.

use wasm_bindgen::prelude::*;

fn main() {}

#[wasm_bindgen]
pub fn mount(assets: JsValue, show_failure: js_sys::Function) -> Result<(), JsError> {
    moqa::ui::start(serde_wasm_bindgen::from_value(assets)?, show_failure);
    Ok(())
}
