//! Text that can be selected, with a button that tries the clipboard.

use crate::browser::files;
use leptos::prelude::*;
use leptos::task::spawn_local;

#[component]
pub fn Copyable(label: &'static str, #[prop(into)] text: Signal<String>) -> impl IntoView {
    let outcome = RwSignal::new("");
    let copy = move |_| {
        let text = text.get();
        spawn_local(async move {
            outcome.try_set(if files::copy(&text).await {
                "Copied."
            } else {
                "The clipboard is blocked here: select the text and copy it."
            });
        });
    };
    view! {
        <textarea class="code" readonly aria-label=label prop:value=text></textarea>
        <div class="row">
            <button type="button" class="primary" on:click=copy>
                "Copy"
            </button>
            <span role="status">{outcome}</span>
        </div>
    }
}
