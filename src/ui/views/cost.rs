//! What MOQA costs: beside the usual formulations, measured, and by formula.

use crate::state::{Choice, Control, MOST_COST_POWER, Panel};
use crate::ui::app::use_app;
use crate::ui::controls::{Parameters, Watched};
use crate::ui::panels::{PanelView, RaceCards};
use crate::ui::work::use_scene;
use leptos::prelude::*;

#[component]
pub fn CostView() -> impl IntoView {
    let (app, scene) = (use_app(), use_scene());
    let of_the_problem = move || {
        let (objectives, p) = (scene.description.get()?.objectives, app.p()?);
        (p <= MOST_COST_POWER).then_some(Choice::CostOf { objectives, p })
    };
    view! {
        <div class="headline">
            <h1>"What does MOQA cost, and is it worth it?"</h1>
        </div>
        <div class="cards">
            <PanelView panel=Panel::Compare />
        </div>
        <div class="headline further">
            <h2>"Brute force doubles with each variable. Writing the Hamiltonian does not."</h2>
        </div>
        <div class="row toolbar">
            <Parameters controls=[Control::CostObjectives, Control::CostP] />
            <button
                type="button"
                disabled=move || of_the_problem().is_none()
                on:click=move |_| _ = of_the_problem().map(|choice| app.choose(choice))
            >
                "Use my problem’s M and p"
            </button>
        </div>
        <div class="cards cost">
            <Watched>
                <RaceCards>
                    <PanelView panel=Panel::Runtime />
                </RaceCards>
            </Watched>
            <PanelView panel=Panel::Bound />
        </div>
    }
}
