//! The Hamiltonian on a simulated quantum computer.

use super::onward::ToComparison;
use super::toolbar::Toolbar;
use crate::state::Panel;
use crate::ui::panels::{PanelView, VerdictCard};
use crate::ui::work::use_scene;
use leptos::prelude::*;
use moqa_engine::base::limits::SIMULATED_VARIABLES;

#[component]
pub fn QuantumView() -> impl IntoView {
    let scene = use_scene();
    let lead = move || match scene.fits_the_simulator() {
        Some(false) => format!(
            "The simulator stops at {SIMULATED_VARIABLES} qubits, so classical simulated annealing stands in for the device. The circuit and its angles are still there."
        ),
        _ => "The simulation is exact and free of noise. A run counts as a success only if it measures a true optimum."
            .into(),
    };
    view! {
        <div class="headline">
            <h1>"Does it work? Run the Hamiltonian on a quantum computer."</h1>
            <p>
                {lead}
            </p>
        </div>
        <Toolbar />
        <div class="quantum">
            <PanelView panel=Panel::Graph />
            <PanelView panel=Panel::Quantum />
            <VerdictCard />
        </div>
        <ToComparison />
    }
}
