//! One typed adapter for each part of the browser that the page needs.

pub mod canvas;
pub mod files;
pub mod frame;
pub mod history;
pub mod workers;

use serde::Deserialize;
use std::sync::OnceLock;
use wasm_bindgen::{JsCast, JsValue};

/// Where the build put the files that are loaded later. In the offline page these are data URLs.
#[derive(Default, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Assets {
    pub engine: String,
    pub worker: String,
    pub is_offline: bool,
}

static ASSETS: OnceLock<Assets> = OnceLock::new();

impl Assets {
    pub fn install(self) {
        ASSETS.get_or_init(|| self);
    }

    pub fn get() -> &'static Self {
        ASSETS.get_or_init(Self::default)
    }
}

pub fn milliseconds() -> f64 {
    leptos::prelude::window().performance().map_or(0.0, |performance| performance.now())
}

/// What the browser threw, in its own words.
fn message_of(thrown: &JsValue) -> String {
    thrown
        .dyn_ref::<js_sys::Error>()
        .map(|error| error.message().into())
        .or_else(|| thrown.as_string())
        .unwrap_or_default()
}
