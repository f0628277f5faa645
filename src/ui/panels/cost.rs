//! What MOQA costs: by the paper's formulas, and by measurement.

use crate::figures::cost::{CostParameters, UserProblem, race_terms, race_times, sandwich_bound};
use crate::state::{Panel, State};
use crate::ui::app::use_app;
use crate::ui::controls::{Card, Chart, Plot};
use crate::ui::work::race::{BUDGET, Race};
use crate::ui::work::use_scene;
use leptos::prelude::*;
use moqa_engine::base::text::sentence;

fn costs(state: &State) -> CostParameters {
    CostParameters { objectives: state.cost_objectives, p: state.cost_p }
}

#[component]
pub fn RuntimePanel() -> impl IntoView {
    let (app, scene) = (use_app(), use_scene());
    let costs = app.select(costs);
    let p = Memo::new(move |_| app.p());
    let user_problem = Memo::new(move |_| {
        let problem = scene.description.get()?;
        Some(UserProblem {
            name: if app.state.read().embed.is_empty() { "your problem" } else { "the marked example" },
            n: problem.qubits,
            degree: problem.degree,
            costs: CostParameters { objectives: problem.objectives, p: p.get()? },
        })
    });
    let plot = Plot::new(move || Some(costs.get().figure(user_problem.get())));
    view! {
        <Card panel=Panel::Runtime
            title="Cost by formula (Figure 3)"
            lead=Signal::derive(move || costs.get().summary())
            figure=plot.figure
        >
            <Chart plot />
            <dl class="formulas" inner_html=include_str!("../../../www/formulas.html")></dl>
            <p class="note">
                {move || user_problem.get().map(UserProblem::summary).unwrap_or_default()}
                " Writing a Hamiltonian is not solving the problem: its minimum has still to be found."
            </p>
        </Card>
    }
}

#[component]
pub fn BoundPanel() -> impl IntoView {
    let plot = Plot::new(|| Some(sandwich_bound()));
    view! {
        <Card panel=Panel::Bound
            title="How tight the sandwich is (Figure 2)"
            lead="The maximum lies between the p-th root and this share of it."
            figure=plot.figure
        >
            <Chart plot />
        </Card>
    }
}

/// The timings run as soon as these cards are shown, and again for each M and p.
#[component]
pub fn RaceCards(
    /// Stands between the measured times and the measured terms.
    children: Children,
) -> impl IntoView {
    let (app, race) = (use_app(), Race::new());
    let costs = app.select(costs);
    Effect::new(move || race.start(costs.get()));
    let times = Plot::new(move || Some(race_times(&race.results.read())));
    let terms = Plot::new(move || Some(race_terms(&race.results.read())));
    let toggle = move |_| if race.is_running() { race.stop() } else { race.start(costs.get()) };
    let lead = move || {
        format!(
            "Timed in your browser, on dense random objectives with M = {} and p = {}.",
            costs.get().objectives,
            costs.get().p
        )
    };
    view! {
        <Card title="Cost by measurement" lead=Signal::derive(lead) figure=times.figure>
            <Chart plot=times />
            <div class="row card-foot">
                <p class="note grow">
                    {format!("A method drops out once it needs {} s, or passes a limit.", BUDGET.as_secs_f64())}
                </p>
                <button type="button" on:click=toggle>
                    {move || if race.is_running() { "Stop the race" } else { "Run it again" }}
                </button>
            </div>
            {move || {
                race.failure
                    .get()
                    .map(|failure| {
                        view! {
                            <p class="warning" role="alert">
                                {sentence(&failure.to_string())}
                            </p>
                        }
                    })
            }}
        </Card>
        {children()}
        <Card title="Terms by measurement" lead="The count grows as a power of n, whatever M is." figure=terms.figure>
            <Chart plot=terms />
        </Card>
    }
}
