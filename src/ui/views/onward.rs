//! The way from a view of one Hamiltonian to the table of all.

use crate::state::View;
use crate::ui::app::use_app;
use crate::ui::controls::StateLink;
use leptos::prelude::*;

#[component]
pub fn ToComparison() -> impl IntoView {
    let history = use_app().history;
    view! {
        <p class="onward">
            <StateLink text="Compare the ways to write this problem" to=Signal::derive(move || history.read().going_to(View::Cost)) />
        </p>
    }
}
