//! The Embed dialog: panels, controls and theme, a live preview, and the snippet.

use super::copyable::Copyable;
use crate::base::Named;
use crate::browser::{frame, history};
use crate::state::snippets::{COLUMN_PIXELS, Host, snippet};
use crate::state::{Control, Panel, State, Theme};
use crate::ui::app::use_app;
use crate::ui::controls::{Captioned, Checkbox, Select, named_options};
use leptos::prelude::*;
use strum::VariantArray;

/// Room for a verdict that grows by a line as the reader moves a slider.
const SPARE_PIXELS: f64 = 24.0;

#[component]
pub fn EmbedForm() -> impl IntoView {
    let draft = RwSignal::new(use_app().state.get_untracked().as_embed());
    let address = Signal::derive(move || history::address_of(&draft.get().with_useful_controls().to_link()));
    let host = RwSignal::new(Host::Html);
    let preview = NodeRef::new();
    let preview_height = frame::use_preview(preview, address);
    let height = move || preview_height.get().map_or(600.0, |height| height + SPARE_PIXELS) as u32;
    let is_in_lesson = draft.read_untracked().is_in_lesson();
    let panels = Panel::VARIANTS.iter().filter(move |&&panel| is_in_lesson == (panel == Panel::Lesson));
    let advice = if history::is_local() {
        "This copy runs on your own computer. Publish the site first, so that students can reach the address."
    } else {
        "On a phone the panels stack, so one panel to a frame reads best there."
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
        <Copyable label="Snippet" text=Signal::derive(move || snippet(host.get(), &address.get(), height())) />
        <p class="note">{advice}</p>
        <iframe
            node_ref=preview
            title="Preview of the embed"
            width=COLUMN_PIXELS.to_string()
            height=move || height().to_string()
        ></iframe>
    }
}

#[component]
fn PanelCheckbox(draft: RwSignal<State>, panel: Panel) -> impl IntoView {
    let label = match panel {
        Panel::Graph => "Graph",
        Panel::Plane => "Plane",
        Panel::Landscape => "Landscape",
        Panel::Terms => "Terms",
        Panel::Samples => "Samples",
        Panel::Compare => "Comparison",
        Panel::Runtime => "Cost (Figure 3)",
        Panel::Bound => "Sandwich (Figure 2)",
        Panel::Study => "Study",
        Panel::Gap => "Gap ratio (Figure 6)",
        Panel::Quantum => "Quantum",
        Panel::Lesson => "This step of the lesson",
    };
    view! {
        <Checkbox
            label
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
