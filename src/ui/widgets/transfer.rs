//! Downloads, the clipboard and links, each with copyable text to fall back on.

use super::button;
use super::dialog::Dialog;
use crate::browser::{self, Lane, Request};
use crate::job::{Save, decode};
use crate::link::State;
use crate::ui::app::{App, app};
use crate::ui::query::{Manner, Work};
use leptos::prelude::*;
use web_sys::Blob;

/// More would freeze a text box or a clipboard.
const LONGEST_TEXT: f64 = 5e6;

pub fn show_text(app: App, title: &str, text: String) {
    app.dialog.set(Some(Dialog::Text { title: title.into(), text }));
}

pub fn save(app: App, name: &str, file: &Blob) {
    browser::save(name, file);
    if browser::is_sandboxed() {
        let title = format!("If no download began: {name}");
        with_text(app, file, move |text| show_text(app, &title, text));
    }
}

pub fn save_text(app: App, name: &str, text: &str) {
    save(app, name, &browser::text_file(text));
}

fn with_text(app: App, file: &Blob, then: impl Fn(String) + 'static) {
    if file.size() > LONGEST_TEXT {
        return app.warn("this is over 5 MB, too long to copy as text; download it from the full page");
    }
    browser::read_text(file, then);
}

pub fn copy_file(app: App, name: &str, file: &Blob) {
    let name = name.to_owned();
    with_text(app, file, move |text| copy(app, name.clone(), text));
}

fn copy(app: App, what: String, text: String) {
    browser::copy(&text.clone(), move |copied| {
        if copied { app.inform(&format!("{what} is copied.")) } else { show_text(app, &what, text.clone()) }
    });
}

pub fn address_of(state: &State) -> String {
    format!("{}#{}", browser::page_address(), state.to_link())
}

pub fn share(app: App) {
    let state = app.state.get_untracked();
    if state.fits_a_link() {
        copy(app, "The link".into(), address_of(&state))
    } else {
        app.dialog.set(Some(Dialog::TooLong))
    }
}

/// Runs a job that sends a file and replies with its name.
pub fn fetch(work: Work, app: App, lane: Lane, request: &Request, deliver: fn(App, &str, &Blob)) {
    let then = move |reply: Vec<u8>, file: Option<Blob>| {
        decode::<String>(&reply).map(|name| file.iter().for_each(|file| deliver(app, &name, file)))
    };
    work.start(lane, request, Manner::Urgent, Box::new(then));
}

pub fn problem_button() -> AnyView {
    let (app, work) = (app(), Work::new());
    let download =
        move || fetch(work, app, Lane::Problem, &Request::new(&Save(app.state.read_untracked().source())), save);
    vec![button("Download problem", download), work.status("Writing the problem")].into_any()
}
