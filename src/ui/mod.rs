//! The page, as Leptos components. Its state is in `state/`, and all results come from workers.

mod app;
mod controls;
mod dialogs;
mod panels;
mod shell;
mod views;
mod work;

use crate::browser::Assets;
use js_sys::Function;
use leptos::prelude::document;
use std::cell::OnceCell;
use wasm_bindgen::JsValue;

thread_local! {
    static SHOW_FAILURE: OnceCell<Function> = const { OnceCell::new() };
}

/// `show_failure` puts a message in place of the page.
pub fn start(assets: Assets, show_failure: Function) {
    assets.install();
    SHOW_FAILURE.with(|kept| drop(kept.set(show_failure)));
    std::panic::set_hook(Box::new(|panic| {
        let message = format!("Something went wrong in the page ({panic}). The link still holds your problem.");
        SHOW_FAILURE.with(|show| drop(show.get().map(|show| show.call1(&JsValue::NULL, &message.into()))));
    }));
    if let Some(frame) = document().get_element_by_id("loading") {
        frame.remove();
    }
    leptos::mount::mount_to_body(shell::Shell);
}
