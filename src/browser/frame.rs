//! Iframes: this page embedded in a host page, and the preview of an embed inside this page.

use leptos::ev;
use leptos::html::Iframe;
use leptos::prelude::*;
use leptos_use_event_listener::use_event_listener;
use serde::{Deserialize, Serialize};
use web_sys::Window;

#[derive(Serialize, Deserialize)]
struct HeightMessage {
    r#type: String,
    height: f64,
}

const HEIGHT_MESSAGE_TYPE: &str = "moqa:height";

fn host() -> Option<Window> {
    window().parent().ok().flatten().filter(|parent| *parent != window())
}

/// In a sandboxed iframe, downloads and new windows may fail silently.
pub fn is_sandboxed() -> bool {
    window().origin() == "null" && host().is_some()
}

pub fn report_height(height: f64) {
    let message = serde_wasm_bindgen::to_value(&HeightMessage { r#type: HEIGHT_MESSAGE_TYPE.into(), height });
    if let (Some(host), Ok(message), true) = (host(), message, height > 0.0) {
        // A host that is gone needs no height.
        let _ = host.post_message(&message, "*");
    }
}

/// Keeps an embed at `address` loaded in a frame, and follows the height that it reports.
pub fn use_preview(frame: NodeRef<Iframe>, address: Signal<String>) -> Signal<Option<f64>> {
    let height = RwSignal::new(None);
    let _ = use_event_listener(window(), ev::message, move |event| {
        let embed = frame.get_untracked().and_then(|frame| frame.content_window());
        let is_from_embed =
            embed.zip(event.source()).is_some_and(|(embed, source)| js_sys::Object::is(&embed, &source));
        match serde_wasm_bindgen::from_value::<HeightMessage>(event.data()) {
            Ok(message) if is_from_embed && message.r#type == HEIGHT_MESSAGE_TYPE => height.set(Some(message.height)),
            _ => {}
        }
    });
    Effect::new(move |_| {
        let (frame, address) = (frame.get()?, address.get());
        // Setting `src` again would add a step to the page's own history.
        match frame.content_window().filter(|_| !frame.src().is_empty()) {
            Some(embed) => embed.location().replace(&address).ok(),
            None => frame.set_attribute("src", &address).ok(),
        }
    });
    height.into()
}
