//! The link, which is the page's state in the URL fragment, and the browser's history.

use super::milliseconds;
use crate::state::Entry;
use leptos::ev;
use leptos::prelude::{set_timeout, window};
use leptos_use_event_listener::use_event_listener;
use std::cell::{Cell, RefCell};
use std::time::Duration;
use wasm_bindgen::JsValue;

/// Safari refuses more than about three history updates a second.
const INTERVAL: Duration = Duration::from_millis(350);

thread_local! {
    static WRITTEN_AT: Cell<f64> = const { Cell::new(f64::NEG_INFINITY) };
    /// The latest link that was held back by `INTERVAL`.
    static PENDING_LINK: RefCell<Option<String>> = const { RefCell::new(None) };
    /// The fragment as the page last read or wrote it.
    static LAST_FRAGMENT: RefCell<String> = const { RefCell::new(String::new()) };
}

fn fragment() -> String {
    window().location().hash().unwrap_or_default()
}

pub fn read_link() -> String {
    LAST_FRAGMENT.set(fragment());
    fragment()
}

pub fn write_link(link: String, entry: Entry) {
    if entry == Entry::New {
        flush();
    }
    if entry == Entry::New || milliseconds() - WRITTEN_AT.get() > INTERVAL.as_millis() as f64 {
        write(&link, entry);
    } else if PENDING_LINK.replace(Some(link)).is_none() {
        set_timeout(flush, INTERVAL);
    }
}

/// Writes the pending link now, if there is one.
pub fn flush() {
    if let Some(link) = PENDING_LINK.take() {
        write(&link, Entry::Same);
    }
}

fn write(link: &str, entry: Entry) {
    WRITTEN_AT.set(milliseconds());
    PENDING_LINK.set(None);
    let address = format!("#{link}");
    // A sandbox may forbid the history. The page works without, and Share still gives the link.
    let _ = window().history().and_then(|history| match entry {
        Entry::New => history.push_state_with_url(&JsValue::NULL, "", Some(&address)),
        Entry::Same => history.replace_state_with_url(&JsValue::NULL, "", Some(&address)),
    });
    LAST_FRAGMENT.set(fragment());
}

/// Calls `listener` when the user, and not the page, changes the link.
pub fn on_link_change(listener: impl Fn() + Copy + 'static) {
    let changed = move || {
        if LAST_FRAGMENT.with_borrow(|last| *last != fragment()) {
            PENDING_LINK.set(None);
            listener();
        }
    };
    let _ = use_event_listener(window(), ev::popstate, move |_| changed());
    let _ = use_event_listener(window(), ev::hashchange, move |_| changed());
    // The end of a gesture need not wait for the timer.
    let _ = use_event_listener(window(), ev::pointerup, |_| flush());
    let _ = use_event_listener(window(), ev::change, |_| flush());
}

/// The page's address with another fragment.
pub fn address_of(link: &str) -> String {
    let address = window().location().href().unwrap_or_default();
    format!("{}#{link}", address.split('#').next().unwrap_or_default())
}

/// Whether only this computer can reach the page.
pub fn is_local() -> bool {
    let host = window().location().hostname().unwrap_or_default();
    ["", "localhost", "[::1]"].contains(&host.as_str()) || host.starts_with("127.")
}
