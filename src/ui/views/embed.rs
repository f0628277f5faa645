//! The page inside a host's frame: the named panels and controls, and a way to the full page.

use crate::browser;
use crate::ui::app::app;
use crate::ui::panels;
use crate::ui::widgets::figure::measured;
use crate::ui::widgets::{block, control, following, symbols, transfer};
use leptos::prelude::*;

#[component]
pub fn Embedded() -> impl IntoView {
    let (app, element) = (app(), NodeRef::new());
    let size = measured(element);
    Effect::new(move || browser::report_height(size.get().height));
    let (shown, offered) =
        (Memo::new(move |_| app.state.read().embed.clone()), Memo::new(move |_| app.state.read().controls.clone()));
    let address = move || transfer::address_of(&app.state.read().full_page());
    let follow = move |_| {
        if browser::is_sandboxed() {
            transfer::show_text(app, "If no window opened: the full page", untrack(address));
        }
    };
    view! {
        <div node_ref=element>
            <h1 class="unseen">"MOQA: an interactive figure"</h1>
            {following(move || block("row toolbar", offered.get().iter().map(|name| control(name)).collect()))}
            {following(move || shown.with(|shown| untrack(|| panels::several(shown, true))))}
            <div class="row credit">
                <div class="grow">{symbols()}</div>
                <a href=address target="_blank" rel="noopener" on:click=follow>"Open in MOQA"</a>
            </div>
        </div>
    }
}
