//! One typed adapter for each part of the browser that the page needs.

pub mod boot;
pub mod canvas;
pub mod files;
pub mod frame;
pub mod history;
pub mod slides;
pub mod workers;

use wasm_bindgen::{JsCast, JsValue};

pub fn milliseconds() -> f64 {
    leptos::prelude::window().performance().map_or(0.0, |performance| performance.now())
}

/// The message of a JavaScript exception.
fn message_of(thrown: &JsValue) -> String {
    thrown
        .dyn_ref::<js_sys::Error>()
        .map(|error| error.message().into())
        .or_else(|| thrown.as_string())
        .unwrap_or_default()
}
