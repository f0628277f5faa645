//! Text that can be selected, with a button that tries the clipboard. It is empty until it is ready.

use crate::browser::files;
use leptos::prelude::*;
use leptos::task::spawn_local;

#[component]
pub fn Copyable(label: &'static str, #[prop(into)] text: Signal<String>) -> impl IntoView {
    let text = Memo::new(move |_| text.get());
    let outcome = RwSignal::new("");
    Effect::watch(move || text.get(), move |_, _, _| outcome.set(""), false);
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
        <textarea class="code" readonly placeholder="Measuring the preview…" aria-label=label prop:value=text></textarea>
        <div class="row">
            <button type="button" class="primary" disabled=move || text.read().is_empty() on:click=copy>
                "Copy"
            </button>
            <span role="status">{outcome}</span>
        </div>
    }
}
