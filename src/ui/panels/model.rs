//! A model's variables at the state on show, each a switch.

use crate::base::text::shortened;
use crate::problem::Domain;
use crate::ui::controls::Toggle;
use crate::ui::work::use_scene;
use leptos::prelude::*;

/// Past this many the buttons would bury the panel.
const SWITCHES: usize = 200;

#[component]
pub fn ModelValues() -> impl IntoView {
    let scene = use_scene();
    view! {
        <div class="switches">
            <For each=move || 0..scene.variables.get().unwrap_or(0).min(SWITCHES) key=|&variable| variable let:variable>
                <Switch variable />
            </For>
        </div>
    }
}

#[component]
fn Switch(variable: usize) -> impl IntoView {
    let scene = use_scene();
    let bit = Memo::new(move |_| scene.inspection.get().is_some_and(|shown| shown.bits.0.get(variable) == Some(&true)));
    let text = move || {
        let problem = scene.description.get()?;
        let value = match (problem.model.as_ref()?.domain, bit.get()) {
            (Domain::Spin, false) => "+1",
            (Domain::Spin, true) => "−1",
            (Domain::Binary, false) => "0",
            (Domain::Binary, true) => "1",
        };
        Some(format!("{} = {value}", shortened(problem.names.get(variable)?, 14)))
    };
    view! {
        <Toggle
            text=Signal::derive(move || text().unwrap_or_else(|| "…".into()))
            pressed=bit
            on_press=move || scene.flip(variable)
            class:lit=move || scene.lit.read().contains(&(variable as u16))
        />
    }
}
