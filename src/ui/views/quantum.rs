//! The Hamiltonian on a simulated quantum computer.

use super::toolbar::Toolbar;
use crate::state::Panel;
use crate::ui::panels::{PanelView, VerdictCard};
use leptos::prelude::*;

#[component]
pub fn QuantumView() -> impl IntoView {
    view! {
        <div class="headline">
            <h1>"Does it work? Run the Hamiltonian on a quantum computer."</h1>
            <p>
                "The simulation is exact and free of noise. A run counts as a success only if it measures a true optimum."
            </p>
        </div>
        <Toolbar />
        <div class="quantum">
            <PanelView panel=Panel::Graph />
            <PanelView panel=Panel::Quantum />
            <VerdictCard />
        </div>
    }
}
