//! The one modal dialog, and what it can hold.

use super::{block, button, figure, transfer};
use crate::figures::Picture;
use crate::ui::app::app;
use crate::ui::views::{embedding, opening};
use leptos::prelude::*;
use std::sync::Arc;

#[derive(Clone)]
pub enum Dialog {
    Figure(Arc<Picture>),
    /// For copying by hand, where the browser may refuse a download, a new window or the clipboard.
    Text {
        title: String,
        text: String,
    },
    TooLong,
    Embed,
    Paste,
}

#[component]
pub fn Dialogs() -> impl IntoView {
    let (app, element) = (app(), NodeRef::<leptos::html::Dialog>::new());
    Effect::new(move || match (element.get(), app.dialog.read().is_some()) {
        (Some(dialog), true) if !dialog.open() => drop(dialog.show_modal()),
        (Some(dialog), false) => dialog.close(),
        _ => {}
    });
    let title = move || match &*app.dialog.read() {
        Some(Dialog::Figure(picture)) => picture.title.clone(),
        Some(Dialog::Text { title, .. }) => title.clone(),
        Some(Dialog::TooLong) => "Too long for a link".into(),
        Some(Dialog::Embed) => "Embed".into(),
        Some(Dialog::Paste) | None => "Paste data".into(),
    };
    let content = move |dialog: Dialog| match dialog {
        Dialog::Figure(picture) => figure::details(&picture),
        Dialog::Text { text, .. } => copyable("Text to copy", move || text.clone()),
        Dialog::Embed if app.state.read_untracked().fits_a_link() => embedding::form(),
        Dialog::TooLong | Dialog::Embed => {
            let advice =
                "This problem is too long for a link or an embed. Send its file instead: Open file reads it back.";
            vec![block("", vec![advice.into_any()]), block("row", vec![transfer::problem_button()])].into_any()
        }
        Dialog::Paste => opening::paste_form(),
    };
    view! {
        <dialog node_ref=element aria-labelledby="dialog-title" on:close=move |_: web_sys::Event| app.dialog.set(None)>
            <div class="row">
                <h2 id="dialog-title" class="grow">{title}</h2>
                {button("Close", move || app.dialog.set(None))}
            </div>
            {move || app.dialog.get().map(|dialog| untrack(|| content(dialog)))}
        </dialog>
    }
}

/// Text that can be selected, with a button that tries the clipboard.
pub fn copyable(label: &'static str, text: impl Fn() -> String + super::Shared) -> AnyView {
    let (text, outcome) = (Memo::new(move |_| text()), RwSignal::new(""));
    let report = move |copied| {
        _ = outcome.try_set(if copied {
            "Copied."
        } else {
            "The clipboard is blocked here: select the text and copy it."
        })
    };
    view! {
        <textarea class="code" readonly aria-label=label prop:value=move || text.get()></textarea>
        <div class="row">
            {button("Copy", move || crate::browser::copy(&text.get_untracked(), report))}
            <span role="status">{move || outcome.get()}</span>
        </div>
    }
    .into_any()
}
