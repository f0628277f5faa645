//! The page inside a host's frame: the named panels and controls, and a way to the full page.

use super::fit::{Fit, Pager};
use super::symbols::Symbols;
use crate::browser::frame;
use crate::browser::frame::Preview;
use crate::state::{Panel, State, Turn};
use crate::ui::app::{Dialog, use_app};
use crate::ui::controls::{ChoiceStatus, Parameters, Toggle};
use crate::ui::panels::{Panels, StudyProgress, VerdictCard};
use leptos::prelude::*;

#[component]
pub fn EmbedView() -> impl IntoView {
    let (app, fit) = (use_app(), Fit::new());
    frame::follow_attention();
    Effect::new(move || frame::report_height(fit.natural_height.get()));
    Effect::new(move |_| {
        let (state, height) = (app.state.get(), fit.natural_height.get());
        (!app.is_waiting() && height > 0.0).then(|| frame::report_preview(|| Preview { link: state.to_link(), height }))
    });
    let (panels, controls) = (app.select(|state| state.embed.clone()), app.select(State::offered_controls));
    let has = move |wanted: fn(Panel) -> bool| panels.get().into_iter().any(wanted);
    let address = move || frame::address_of(&app.state.read().full_page().to_link());
    let follow = move |_| {
        if frame::is_sandboxed() {
            app.dialog.set(Some(Dialog::Text { title: "If no window opened: the full page".into(), text: address() }));
        }
    };
    let tab = move |(index, Turn { label, .. }): (usize, Turn)| {
        view! { <Toggle text=label pressed=Signal::derive(move || fit.turn.get() == index) on_press=move || fit.take_turn(index) /> }
    };
    view! {
        <div class="embed" node_ref=fit.element on:click=move |_| fit.notice_click()>
            <h1 class="unseen">"MOQA: an interactive figure"</h1>
            <div class="row toolbar">{move || view! { <Parameters controls=controls.get() /> }}</div>
            <div class="segments turns" role="group" aria-label="What is on show" hidden=move || fit.turns.read().len() < 2>
                {move || fit.turns.get().into_iter().enumerate().map(tab).collect_view()}
            </div>
            <div class="stage" data-turn=move || fit.turns.read().get(fit.turn.get()).map(|turn| turn.names.clone())>
                <Panels panels />
            </div>
            <Pager fit />
            <Show when=move || has(Panel::is_linked) fallback=ChoiceStatus>
                <VerdictCard />
            </Show>
            <Show when=move || has(Panel::is_study)>
                <StudyProgress />
            </Show>
            <div class="credit">
                <Symbols />
                <a href=address target="_blank" rel="noopener" on:click=follow>
                    "Open in MOQA"
                </a>
            </div>
        </div>
    }
}
