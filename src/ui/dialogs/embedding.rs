//! The Embed dialog: panels, controls and theme, a live preview, and the snippet.

use super::copyable::Copyable;
use crate::browser::{frame, history};
use crate::state::snippets::{COLUMN_PIXELS, Host, SANDBOX, snippet};
use crate::state::{Control, Panel, State, Theme};
use crate::ui::app::use_app;
use crate::ui::controls::{Captioned, Checkbox, Select, named_options};
use leptos::prelude::*;
use moqa_engine::base::Named;
use std::time::Duration;
use strum::VariantArray;

/// Room for a verdict that grows by a line as the reader moves a slider.
const SPARE_PIXELS: f64 = 24.0;
/// A host may forbid the preview.
const PREVIEW_TIMEOUT: Duration = Duration::from_secs(8);

#[component]
pub fn EmbedForm() -> impl IntoView {
    let draft = RwSignal::new(use_app().state.get_untracked().as_embed());
    let link = Memo::new(move |_| draft.get().with_useful_controls().to_link());
    let (host, preview, is_overdue) = (RwSignal::new(Host::Html), NodeRef::new(), RwSignal::new(false));
    let reported = frame::use_preview(preview, link);
    // What is set in the preview goes into the snippet.
    Effect::new(move |_| {
        let (shown, State { embed, controls, theme, answers, .. }) =
            (State::from_link(&reported.get()?.link).0, draft.get_untracked());
        draft.set(State { embed, controls, theme, answers, ..shown });
        Some(())
    });
    set_timeout(move || _ = is_overdue.try_set(true), PREVIEW_TIMEOUT);
    let height = move || reported.get().map_or(600.0, |shown| shown.height + SPARE_PIXELS) as u32;
    let is_measured = move || {
        reported.get().map_or(is_overdue.get(), |shown| {
            let [shown, wanted] = [State::from_link(&shown.link).0, draft.get().with_useful_controls()];
            (shown.embed, shown.controls) == (wanted.embed, wanted.controls)
        })
    };
    let text = move || {
        if is_measured() { snippet(host.get(), &frame::address_of(&link.get()), height()) } else { String::new() }
    };
    let is_in_lesson = draft.read_untracked().is_in_lesson();
    let panels = Panel::VARIANTS.iter().filter(move |&&panel| is_in_lesson == (panel == Panel::Lesson));
    let advice = if history::is_local() {
        "This copy runs on your own computer. Publish the site first, so that students can reach the address."
    } else {
        "In a smaller frame, as on a phone, the panels take turns."
    };
    view! {
        <fieldset>
            <legend>"Panels"</legend>
            <div class="row">
                {panels.map(|&panel| view! { <PanelCheckbox draft panel /> }).collect_view()}
            </div>
        </fieldset>
        <fieldset hidden=is_in_lesson>
            <legend>"Students may change"</legend>
            <div class="row">
                <For each=move || draft.read().useful_controls() key=|control| control.name() let:control>
                    <ControlCheckbox draft control />
                </For>
            </div>
        </fieldset>
        <div class="row">
            <Captioned caption="Theme">
                <Select
                    label="Theme of the embed"
                    options=named_options(Theme::label)
                    value=Signal::derive(move || draft.read().theme)
                    on_change=move |theme| draft.write().theme = theme
                />
            </Captioned>
            <Captioned caption="Snippet for">
                <Select
                    label="Snippet for"
                    options=named_options(Host::name)
                    value=host
                    on_change=move |chosen| host.set(chosen)
                />
            </Captioned>
        </div>
        <Copyable label="Snippet" text=Signal::derive(text) />
        <p class="note">{advice}</p>
        <iframe
            node_ref=preview
            name=frame::PREVIEW
            title="Preview of the embed"
            sandbox=SANDBOX
            width=COLUMN_PIXELS.to_string()
            height=move || height().to_string()
        ></iframe>
    }
}

#[component]
fn PanelCheckbox(draft: RwSignal<State>, panel: Panel) -> impl IntoView {
    view! {
        <Checkbox
            label=panel.label()
            checked=Signal::derive(move || draft.read().embed.contains(&panel))
            on_change=move |on| draft.write().set_embedded(panel, on)
        />
    }
}

#[component]
fn ControlCheckbox(draft: RwSignal<State>, control: Control) -> impl IntoView {
    let on_change = move |on: bool| {
        let controls = &mut draft.write().controls;
        controls.retain(|&other| other != control);
        controls.extend(on.then_some(control));
    };
    view! {
        <Checkbox
            label=control.label()
            checked=Signal::derive(move || draft.read().controls.contains(&control))
            on_change
        />
    }
}
