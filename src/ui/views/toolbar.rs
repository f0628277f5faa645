//! The controls that choose a problem and its Hamiltonian, with the rarer ones folded away.

use super::report::FileReport;
use super::sample_report::SampleFileReport;
use crate::state::{Control, View};
use crate::ui::app::{Dialog, use_app};
use crate::ui::controls::{Parameter, Parameters, SeedField, Toggle};
use leptos::prelude::*;

#[component]
pub fn Toolbar(
    /// The view's own controls.
    #[prop(optional)]
    children: Option<Children>,
) -> impl IntoView {
    let (app, is_open) = (use_app(), RwSignal::new(false));
    view! {
        <div class="row toolbar">
            <Parameters controls=[Control::Kind, Control::N, Control::Seed] />
            <Show when=move || !app.state.read().has_powers()>
                <Parameter control=Control::Formulation />
            </Show>
            {children.map(|children| children())}
            <Toggle text="Options" pressed=is_open on_press=move || *is_open.write() ^= true />
            <Parameters controls=[Control::P, Control::Stiffness] />
        </div>
        <Show when=move || is_open.get()>
            <div class="card row options">
                <Show when=move || Control::Seed.applies(&app.state.read())>
                    <SeedField />
                </Show>
                <Show when=move || app.state.read().has_powers()>
                    <Parameter control=Control::Formulation />
                </Show>
                <Parameters controls=[
                    Control::Blind,
                    Control::Parts,
                    Control::Objectives,
                    Control::Constraints,
                    Control::Penalty,
                    Control::Density,
                    Control::Shift,
                    Control::Method,
                ] />
                <Show when=move || app.state.read().view == View::Quantum>
                    <Parameter control=Control::Threshold />
                </Show>
                <button type="button" on:click=move |_| app.dialog.set(Some(Dialog::Paste))>
                    "Paste data"
                </button>
            </div>
        </Show>
        <FileReport />
        <SampleFileReport />
    }
}
