//! The one modal dialog, and what it can hold.

mod copyable;
mod embedding;
mod figure;
mod paste;

use super::app::{Dialog, use_app};
use super::controls::{DownloadProblem, Icon, IconButton};
use copyable::Copyable;
use embedding::EmbedForm;
use figure::FigureDetails;
use leptos::prelude::*;
use paste::PasteForm;

#[component]
pub fn Dialogs() -> impl IntoView {
    let app = use_app();
    let element = NodeRef::<leptos::html::Dialog>::new();
    Effect::new(move |_| match (element.get()?, app.dialog.read().is_some()) {
        (dialog, true) if !dialog.open() => dialog.show_modal().ok(),
        (dialog, is_wanted) => (!is_wanted).then(|| dialog.close()),
    });
    let title = move || match &*app.dialog.read() {
        Some(Dialog::Figure(figure)) => figure.title.clone(),
        Some(Dialog::Text { title, .. }) => title.clone(),
        Some(Dialog::TooLong) => "Too long for a link".into(),
        Some(Dialog::Embed) => "Embed a figure".into(),
        Some(Dialog::Paste) | None => "Paste data".into(),
    };
    let content = |dialog: Dialog| match dialog {
        Dialog::Figure(figure) => view! { <FigureDetails figure /> }.into_any(),
        Dialog::Text { text, .. } => view! { <Copyable label="Text to copy" text /> }.into_any(),
        Dialog::Embed => view! { <EmbedForm /> }.into_any(),
        Dialog::Paste => view! { <PasteForm /> }.into_any(),
        Dialog::TooLong => view! {
            <p>"This problem is too long for a link or an embed. Send its file instead: Open file reads it back."</p>
            <div class="row">
                <DownloadProblem />
            </div>
        }
        .into_any(),
    };
    view! {
        <dialog
            node_ref=element
            aria-labelledby="dialog-title"
            on:close=move |_: leptos::ev::Event| app.dialog.set(None)
        >
            <div class="card-head">
                <h2 id="dialog-title">{title}</h2>
                <IconButton icon=Icon::Close label="Close" on_press=move || app.dialog.set(None) />
            </div>
            {move || app.dialog.get().map(content)}
        </dialog>
    }
}
