//! The levels along an anneal, and what slower anneals give.

use crate::browser::workers::Lane;
use crate::figures::quantum::{gap_summary, levels, over_time};
use crate::job::quantum::{FindLevels, Measurements, SweepTimes};
use crate::state::State;
use crate::ui::app::use_app;
use crate::ui::controls::{Card, Chart, Plot, Status};
use crate::ui::panels::consent::{Consent, OnRequest};
use crate::ui::work::{Query, use_scene};
use leptos::prelude::*;

#[component]
pub fn AnnealingCards(simulation: Query<Measurements>) -> impl IntoView {
    let (scene, request) = (use_scene(), use_app().request);
    let start = use_app().select(State::qubit_start);
    let spectrum = Query::new(Lane::Scan, move || Some(FindLevels(request.get()?, start.get())));
    let Consent { allowed, is_needed, give } = Consent::new(request);
    let times = Query::new(Lane::Scan, move || {
        Some(SweepTimes(allowed.get()??, if scene.variables.get()? <= 14 { 256.0 } else { 16.0 }, start.get()))
    });
    let lowest = Plot::new(move || spectrum.get().map(|found| levels(&found).under(&found.settings)));
    let slower = Plot::new(move || {
        times.get().zip(simulation.get()).map(|(times, found)| over_time(&times, &found.outcome).under(&times.settings))
    });
    view! {
        <Card title="The lowest levels" lead="The narrower the gap, the slower an anneal must be." figure=lowest.figure>
            <div class="on-request" hidden=move || spectrum.work.failure.read().is_some()>
                <Chart plot=lowest />
            </div>
            <p class="note">{move || spectrum.fresh().map(|spectrum| gap_summary(&spectrum)).unwrap_or_default()}</p>
            <Status work=spectrum.work label="Finding the levels" />
        </Card>
        <Card title="Slower anneals" lead="A slow anneal ends in the Hamiltonian’s minimum." figure=slower.figure>
            <OnRequest is_needed give>
                <Chart plot=slower />
                <p class="note">"Where p is too low that is the wrong state, and success falls again."</p>
            </OnRequest>
            <Status work=times.work label="Annealing for each time" />
        </Card>
    }
}
