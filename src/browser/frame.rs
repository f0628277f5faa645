//! Iframes: this page embedded in a host page, and the preview of an embed inside this page.

use leptos::ev;
use leptos::html::Iframe;
use leptos::prelude::*;
use leptos_use_event_listener::use_event_listener;
use leptos_use_media_query::use_media_query;
use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;
use web_sys::{Element, IntersectionObserver, IntersectionObserverEntry, Window};

#[derive(Serialize, Deserialize)]
struct HeightMessage {
    r#type: String,
    height: f64,
}

const HEIGHT_MESSAGE_TYPE: &str = "moqa:height";

/// The name of the frame in the Embed dialog.
pub const PREVIEW: &str = "moqa-preview";

/// What a preview shows, once it is complete.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Preview {
    pub link: String,
    pub height: f64,
}

fn host() -> Option<Window> {
    window().parent().ok().flatten().filter(|parent| *parent != window())
}

/// In a sandboxed iframe, downloads and new windows may fail silently.
pub fn is_sandboxed() -> bool {
    window().origin() == "null" && host().is_some()
}

/// Whether any part of the page is on screen. In a frame it counts as hidden until the browser says otherwise.
pub fn use_is_in_view() -> Signal<bool> {
    let is_in_view = RwSignal::new(!is_framed());
    let follow =
        Closure::<dyn Fn(Vec<IntersectionObserverEntry>)>::new(move |entries: Vec<IntersectionObserverEntry>| {
            is_in_view.set(entries.last().is_some_and(IntersectionObserverEntry::is_intersecting));
        });
    match (IntersectionObserver::new(follow.into_js_value().unchecked_ref()), document().document_element()) {
        (Ok(observer), Some(root)) => observer.observe(&root),
        _ => is_in_view.set(true),
    }
    is_in_view.into()
}

/// Whether the page has ever been on screen or printed.
pub fn use_was_shown(is_in_view: Signal<bool>) -> Signal<bool> {
    let (was_printed, is_print) = (RwSignal::new(false), use_media_query("print"));
    let _ = use_event_listener(window(), ev::beforeprint, move |_| was_printed.set(true));
    Memo::new(move |before| before == Some(&true) || is_in_view.get() || was_printed.get() || is_print.get()).into()
}

pub fn report_height(height: f64) {
    let message = serde_wasm_bindgen::to_value(&HeightMessage { r#type: HEIGHT_MESSAGE_TYPE.into(), height });
    if let (Some(host), Ok(message), true) = (host(), message, height > 0.0) {
        // A host that is gone needs no height.
        let _ = host.post_message(&message, "*");
    }
}

pub fn is_framed() -> bool {
    host().is_some()
}

/// No other host is told the link.
pub fn report_preview(preview: impl FnOnce() -> Preview) -> Option<()> {
    let dialog = host().filter(|_| window().name().is_ok_and(|name| name == PREVIEW))?;
    dialog.post_message(&serde_wasm_bindgen::to_value(&preview()).ok()?, "*").ok()
}

/// Keeps an embed of `link` loaded in a frame, and follows what that reports.
pub fn use_preview(frame: NodeRef<Iframe>, link: Memo<String>) -> Signal<Option<Preview>> {
    let reported = RwSignal::new(None::<Preview>);
    let _ = use_event_listener(window(), ev::message, move |event| {
        let embed = frame.get_untracked().and_then(|frame| frame.content_window());
        let is_from_embed =
            embed.zip(event.source()).is_some_and(|(embed, source)| js_sys::Object::is(&embed, &source));
        if let (Ok(preview), true) = (serde_wasm_bindgen::from_value(event.data()), is_from_embed) {
            reported.set(Some(preview));
        }
    });
    Effect::new(move |_| {
        let (frame, link) = (frame.get()?, link.get());
        let address =
            reported.read_untracked().as_ref().is_none_or(|shown| shown.link != link).then(|| address_of(&link))?;
        // Setting `src` again would add a step to the page's own history.
        match frame.content_window().filter(|_| !frame.src().is_empty()) {
            Some(embed) => embed.location().replace(&address).ok(),
            None => frame.set_attribute("src", &address).ok(),
        }
    });
    reported.into()
}

/// Keeps the style sheet's `--attention` at the height where the reader last pressed. A frame may be taller than the screen.
pub fn follow_attention() {
    let follow = |target: Element, height: f64| {
        target.closest("dialog, .notices").ok()?.is_none().then_some(())?;
        document().body()?.style().set_property("--attention", &format!("{height}px")).ok()
    };
    let _ = use_event_listener(window(), ev::pointerdown, move |event| {
        _ = follow(event_target(&event), event.client_y().into())
    });
    let _ = use_event_listener(window(), ev::keydown, move |event| {
        let target: Element = event_target(&event);
        follow(target.clone(), target.get_bounding_client_rect().top());
    });
}

/// The page's address with another fragment.
pub fn address_of(link: &str) -> String {
    let address = window().location().href().unwrap_or_default();
    format!("{}#{link}", address.split('#').next().unwrap_or_default())
}
