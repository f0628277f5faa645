//! The link, which is the page's state in the URL fragment, and the browser's history.

use super::{frame, milliseconds};
use crate::state::Entry;
use leptos::ev;
use leptos::prelude::{TimeoutHandle, set_timeout, set_timeout_with_handle, window};
use leptos_use_event_listener::use_event_listener;
use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::time::Duration;

/// Safari refuses more than about three history updates a second.
const INTERVAL: Duration = Duration::from_millis(350);
/// A browser that has dropped an old entry does not say so.
const TRAVERSAL_TIMEOUT: Duration = Duration::from_millis(500);

struct Update {
    link: String,
    entry: Entry,
    /// Each entry holds its own, so that Back can be told from Forward and from a typed link.
    position: i32,
}

thread_local! {
    static WRITTEN_AT: Cell<f64> = const { Cell::new(f64::NEG_INFINITY) };
    /// The updates that are held back by `INTERVAL`, or by a traversal.
    static WAITING: RefCell<VecDeque<Update>> = const { RefCell::new(VecDeque::new()) };
    /// The timeout of a traversal that the page has begun.
    static TRAVERSAL: Cell<Option<TimeoutHandle>> = const { Cell::new(None) };
    /// The fragment and the position as the page last read or wrote them.
    static LAST_SEEN: RefCell<(String, Option<i32>)> = const { RefCell::new((String::new(), None)) };
}

/// The link, and the position of an entry that the page has marked.
pub fn read_link() -> (String, Option<i32>) {
    LAST_SEEN.set(current_entry());
    current_entry()
}

fn current_entry() -> (String, Option<i32>) {
    let position = window().history().and_then(|history| history.state()).ok().and_then(|state| state.as_f64());
    (window().location().hash().unwrap_or_default(), position.map(|position| position as i32))
}

/// Leaves the link as it was typed.
pub fn mark_entry(position: i32) {
    let _ = window().history().and_then(|history| history.replace_state(&position.into(), ""));
    read_link();
}

pub fn write_link(link: String, entry: Entry, position: i32) {
    let was_waiting = WAITING.with_borrow_mut(|waiting| {
        let replaced = waiting.pop_back_if(|last| entry == Entry::Same && last.entry == Entry::Same);
        waiting.push_back(Update { link, entry, position });
        replaced.is_some()
    });
    if entry != Entry::Same || milliseconds() - WRITTEN_AT.get() > INTERVAL.as_millis() as f64 {
        flush();
    } else if !was_waiting {
        set_timeout(flush, INTERVAL);
    }
}

/// As the browser's Back does. In a frame the step before may be the host's, so there it does nothing.
pub fn go_back() {
    if !frame::is_framed() {
        flush();
        let _ = window().history().and_then(|history| history.back());
    }
}

/// Writes what waits, unless a traversal has to end first.
pub fn flush() {
    while TRAVERSAL.get().is_none()
        && let Some(update) = WAITING.with_borrow_mut(VecDeque::pop_front)
    {
        write(update);
    }
}

fn write(update: Update) {
    WRITTEN_AT.set(milliseconds());
    let (address, position) = (format!("#{}", update.link), update.position.into());
    // A sandbox may forbid the history. The page works without, and Share still gives the link.
    let _ = window().history().and_then(|history| match update.entry {
        Entry::Same => history.replace_state_with_url(&position, "", Some(&address)),
        // In a frame, the entries in between may be the host's.
        Entry::Existing(steps) if !frame::is_framed() => {
            WAITING.with_borrow_mut(|waiting| waiting.push_front(Update { entry: Entry::Same, ..update }));
            TRAVERSAL.set(set_timeout_with_handle(end_traversal, TRAVERSAL_TIMEOUT).ok());
            history.go_with_delta(steps)
        }
        Entry::New | Entry::Existing(_) => history.push_state_with_url(&position, "", Some(&address)),
    });
    read_link();
}

fn end_traversal() {
    TRAVERSAL.take().iter().for_each(TimeoutHandle::clear);
    flush();
}

/// Calls `listener` when the user, and not the page, changes the link.
pub fn on_link_change(listener: impl Fn() + Copy + 'static) {
    let changed = move || match TRAVERSAL.get() {
        _ if LAST_SEEN.with_borrow(|last| *last == current_entry()) => {}
        Some(_) => {
            read_link();
            end_traversal();
        }
        None => {
            WAITING.take();
            listener();
        }
    };
    let _ = use_event_listener(window(), ev::popstate, move |_| changed());
    let _ = use_event_listener(window(), ev::hashchange, move |_| changed());
    // The end of a gesture need not wait for the timer.
    let _ = use_event_listener(window(), ev::pointerup, |_| flush());
    let _ = use_event_listener(window(), ev::change, |_| flush());
}

/// Whether only this computer can reach the page.
pub fn is_local() -> bool {
    let host = window().location().hostname().unwrap_or_default();
    ["", "localhost", "[::1]"].contains(&host.as_str()) || host.starts_with("127.")
}
