//! The page inside a host's frame: the named panels and controls, and a way to the full page.

use super::symbols::Symbols;
use crate::browser::{canvas, frame, history};
use crate::state::State;
use crate::ui::app::{Dialog, use_app};
use crate::ui::controls::Parameters;
use crate::ui::panels::Panels;
use leptos::prelude::*;

#[component]
pub fn EmbedView() -> impl IntoView {
    let (app, element) = (use_app(), NodeRef::new());
    let size = canvas::use_size(element);
    Effect::new(move || frame::report_height(size.get().height));
    let (panels, controls) = (app.select(|state| state.embed.clone()), app.select(State::offered_controls));
    let address = move || history::address_of(&app.state.read().full_page().to_link());
    let follow = move |_| {
        if frame::is_sandboxed() {
            app.dialog.set(Some(Dialog::Text { title: "If no window opened: the full page".into(), text: address() }));
        }
    };
    view! {
        <div class="embed" node_ref=element>
            <h1 class="unseen">"MOQA: an interactive figure"</h1>
            <div class="row toolbar">{move || view! { <Parameters controls=controls.get() /> }}</div>
            <Panels panels />
            <div class="credit">
                <Symbols />
                <a href=address target="_blank" rel="noopener" on:click=follow>
                    "Open in MOQA"
                </a>
            </div>
        </div>
    }
}
