//! The way from a problem that is too large to simulate to its core, and back.

use crate::state::{Choice, State};
use crate::ui::app::use_app;
use crate::ui::controls::BoundField;
use crate::ui::work::use_scene;
use leptos::prelude::*;
use moqa_engine::base::limits::SIMULATED_VARIABLES;
use moqa_engine::base::text::{grouped, rounded};

/// Small enough that every picture follows the slider.
const OFFERED_QUBITS: usize = 16;

#[component]
pub fn CoreChoice() -> impl IntoView {
    let (app, scene) = (use_app(), use_scene());
    let (is_offered, is_chosen) =
        (app.select(State::offers_the_choice), app.select(|state| state.deriving.qubits.is_some()));
    let is_too_large = move || scene.variables.get() > Some(SIMULATED_VARIABLES);
    let note = move || {
        let problem = scene.description.get()?;
        let (whole, bound) = problem.core.map(|core| (core.whole_qubits, rounded(core.whole_bound, 5)))?;
        let (fixed, whole) = (grouped(whole.saturating_sub(problem.qubits) as f64), grouped(whole as f64));
        let text = format!(
            "This is a core: {fixed} of {whole} qubits are fixed, and their variables are dashed. No state of the whole problem beats {bound}."
        );
        Some(view! { <p class="note">{text}</p> })
    };
    view! {
        {note}
        <Show when=move || is_offered.get() && (is_chosen.get() || is_too_large())>
            <div class="row card-foot">
                <Show when=move || is_chosen.get()>
                    <BoundField label="Qubits" value=|state| state.deriving.qubits choice=|_, qubits| Choice::Core(qubits) />
                </Show>
                <button type="button" on:click=move |_| _ = app.choose(Choice::Core((!is_chosen.get()).then_some(OFFERED_QUBITS)))>
                    {move || if is_chosen.get() { "Show the whole problem".into() } else { format!("Fit it onto {OFFERED_QUBITS} qubits") }}
                </button>
            </div>
        </Show>
    }
}
