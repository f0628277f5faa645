//! What each p gives a quantum solver and what it costs, folded away until it is wanted.

use crate::browser::workers::Lane;
use crate::figures::quantum::{PowerMetric, by_power};
use crate::job::Request;
use crate::job::quantum::ComparePowers;
use crate::ui::app::use_app;
use crate::ui::controls::{Card, Chart, FigureMenu, Plot, Status, Toggle, Watched};
use crate::ui::work::{Query, use_scene};
use leptos::prelude::*;
use moqa_engine::{Algorithm, MoqaParameters};

#[component]
pub fn EveryPower() -> impl IntoView {
    let is_open = RwSignal::new(false);
    view! {
        <div class="row powers">
            <Toggle text="Plot every p" pressed=is_open on_press=move || *is_open.write() ^= true />
        </div>
        <Show when=move || is_open.get()>
            <Watched>
                <Charts />
            </Watched>
        </Show>
    }
}

#[component]
fn Charts() -> impl IntoView {
    let (app, scene) = (use_app(), use_scene());
    // Angles chosen by hand suit one Hamiltonian only, so each p gets its own.
    let algorithm = app.select(|state| {
        Some(state.cold_algorithm())
            .filter(|run| run.qaoa.is_some() || run.anneal.is_some())
            .unwrap_or(Algorithm::qaoa(1))
    });
    let results = Query::new(Lane::Powers, move || {
        let state = app.state.read();
        let parameters = MoqaParameters { preparation: scene.compared_preparation.get(), ..MoqaParameters::plain(1) };
        let mut request = Request::new(state.source(), parameters);
        request.options.threshold = state.options.threshold;
        Some(ComparePowers(request, algorithm.get()))
    });
    let chart = move |metric: PowerMetric, title: &'static str| {
        let plot = Plot::new(move || results.get().map(|found| by_power(&found, metric).under(&found.settings)));
        view! {
            <div>
                <div class="card-head">
                    <h3>{title}</h3>
                    <FigureMenu shown=plot.figure />
                </div>
                <Chart plot />
            </div>
        }
    };
    view! {
        <Card
            class:powers=true
            title="Every p"
            lead="A higher p is right more often, but narrows the gap and takes more gates. Each run here starts cold."
        >
        <div class="thirds">
            {chart(PowerMetric::Success, "Success")} {chart(PowerMetric::Gap, "Gap")} {chart(PowerMetric::Gates, "Gates")}
        </div>
        <Status work=results.work label="Comparing the powers" />
        </Card>
    }
}
