//! The glossary.

use leptos::prelude::*;

#[component]
pub fn Symbols() -> impl IntoView {
    view! {
        <details class="symbols">
            <summary>"What the symbols mean"</summary>
            <dl inner_html=include_str!("../../../www/symbols.html")></dl>
        </details>
    }
}
