//! QAOA and annealing on the current Hamiltonian.

mod annealing;
mod powers;
mod qaoa;

use crate::browser::workers::Lane;
use crate::figures::quantum::outcomes;
use crate::job::quantum::{Measurements, Shot, Simulate};
use crate::state::{Choice, Control, Panel};
use crate::ui::app::use_app;
use crate::ui::controls::{Card, Chart, Parameter, Plot, Status, Toggle, Watched};
use crate::ui::panels::samples::SamplesPanel;
use crate::ui::work::sample_file::use_sample_file;
use crate::ui::work::{Query, use_scene};
use annealing::AnnealingCards;
use leptos::prelude::*;
use moqa_engine::base::Named;
use moqa_engine::base::text::{counted, percent, rounded};
use powers::EveryPower;
use qaoa::QaoaCards;

#[component]
pub fn QuantumPanel() -> impl IntoView {
    let scene = use_scene();
    let (fits, file) = (Memo::new(move |_| scene.fits_the_simulator()), use_sample_file());
    view! {
        <div class="several" data-panel=Panel::Quantum.name()>
            <Show when=move || fits.get() == Some(true)>
                <SimulationCards />
            </Show>
            <Show when=move || fits.get() == Some(false) || file.is_open()>
                <Watched>
                    <SamplesPanel />
                </Watched>
            </Show>
        </div>
    }
}

#[component]
fn SimulationCards() -> impl IntoView {
    let app = use_app();
    let simulation =
        Query::new(Lane::Simulation, move || Some(Simulate(app.request.get()?, app.state.read().algorithm())));
    let anneals = app.select(|state| state.algorithm.anneal.is_some());
    view! {
        <Watched>
            <OutcomesCard simulation anneals />
        </Watched>
        <Show when=move || anneals.get() fallback=move || view! { <QaoaCards simulation /> }>
            <AnnealingCards simulation />
        </Show>
        <EveryPower />
    }
}

#[component]
fn OutcomesCard(simulation: Query<Measurements>, anneals: Memo<bool>) -> impl IntoView {
    let app = use_app();
    let plot = Plot::new(move || simulation.get().map(|found| outcomes(&found).under(&found.settings)));
    let result = move || {
        let outcome = simulation.get()?.outcome.clone();
        let how = outcome.time.map_or_else(
            || counted(outcome.angles.gammas.len(), "layer", "layers"),
            |time| format!("T = {}", rounded(time, 3)),
        );
        let (success, guessing) = (percent(outcome.success), percent(outcome.baseline));
        Some(format!("With {how}, a true optimum is measured {success} of the time; guessing gives {guessing}."))
    };
    let lead = Signal::derive(move || result().unwrap_or_else(|| simulation.work.placeholder("Simulating…")));
    let tools = move || {
        view! {
            <div class="segments" role="group" aria-label="Algorithm">
                <Toggle
                    text="QAOA"
                    pressed=Signal::derive(move || !anneals.get())
                    on_press=move || _ = anneals.get() && app.choose(Choice::Layers(3))
                />
                <Toggle
                    text="Annealing"
                    pressed=anneals
                    on_press=move || _ = !anneals.get() && app.choose(Choice::AnnealingTime(16.0))
                />
            </div>
        }
    };
    view! {
        <Card title="What is measured" lead tools figure=plot.figure class:outcomes=true>
            <Chart plot />
            <p class="unseen" role="status">
                {lead}
            </p>
            <div class="row card-foot">
                <Show when=move || anneals.get() fallback=|| view! { <Parameter control=Control::Qaoa /> }>
                    <Parameter control=Control::Anneal />
                </Show>
                <Show when=move || app.state.read().embed.is_empty()>
                    <Parameter control=Control::Threshold />
                </Show>
                <Measurement simulation />
            </div>
            <Status work=simulation.work label="Simulating" />
        </Card>
    }
}

#[component]
fn Measurement(simulation: Query<Measurements>) -> impl IntoView {
    let (app, taken, last) = (use_app(), StoredValue::new(0), RwSignal::new(None::<Shot>));
    Effect::watch(move || simulation.get(), move |_, _, _| last.set(None), false);
    let measure = move |_| {
        let Some(simulation) = simulation.get() else { return };
        let shot = simulation.shots[taken.get_value() % simulation.shots.len()].clone();
        *taken.write_value() += 1;
        app.slide(Choice::Bits(shot.bits.clone()));
        last.set(Some(shot));
    };
    let words =
        |Shot { bits, is_optimal }| format!("{bits}: {}", if is_optimal { "an optimum" } else { "not an optimum" });
    view! {
        <button type="button" on:click=measure>
            "Measure"
        </button>
        <span class="note" role="status">
            {move || last.get().map(words).unwrap_or_default()}
        </span>
    }
}
