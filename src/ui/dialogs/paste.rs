//! A box for data that is not in a file.

use crate::browser::files::PASTED;
use crate::ui::app::use_app;
use crate::ui::work::file_opener::use_file_opener;
use leptos::prelude::*;
use moqa_formats::import::Input;

#[component]
pub fn PasteForm() -> impl IntoView {
    let (app, opener) = (use_app(), use_file_opener());
    let text = opener.pasted;
    let read = move |_| {
        opener.open(vec![Input { name: PASTED.into(), bytes: text.get().into_bytes() }]);
        app.dialog.set(None);
    };
    view! {
        <p>
            "Cells from a spreadsheet, or the text of any file. A problem takes the place of the one on screen."
        </p>
        <textarea class="code" aria-label="Data" prop:value=text on:input=move |event| text.set(event_target_value(&event))></textarea>
        <div class="row">
            <button type="button" class="primary" on:click=read>
                "Read"
            </button>
        </div>
    }
}
