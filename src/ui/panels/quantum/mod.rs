//! QAOA and annealing on the current Hamiltonian.

mod annealing;
mod circuit;
mod powers;
mod qaoa;

use super::flow::{Scrubber, at_the_moment, use_simulation};
use crate::figures::flow;
use crate::job::quantum::Measurements;
use crate::state::{Choice, Control, Panel};
use crate::ui::app::use_app;
use crate::ui::controls::{Card, Chart, Parameter, Plot, Status, Toggle, Watched};
use crate::ui::panels::samples::SamplesPanel;
use crate::ui::work::sample_file::use_sample_file;
use crate::ui::work::{Query, use_scene};
use annealing::AnnealingCards;
use leptos::prelude::*;
use moqa_engine::base::Named;
use moqa_engine::problem::Bits;
use powers::EveryPower;
use qaoa::{LargeQaoaCards, QaoaCards};

#[component]
pub fn QuantumPanel() -> impl IntoView {
    let scene = use_scene();
    let (fits, file) = (Memo::new(move |_| scene.fits_the_simulator()), use_sample_file());
    view! {
        <div class="several" data-panel=Panel::Quantum.name()>
            <Show when=move || fits.get() == Some(true)>
                <SimulationCards />
            </Show>
            <Show when=move || fits.get() == Some(false)>
                <LargeQaoaCards />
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
    let (simulation, anneals) = (use_simulation(), use_app().select(|state| state.algorithm.anneal.is_some()));
    view! {
        <Watched>
            <FlowCard simulation />
        </Watched>
        <Show when=move || anneals.get() fallback=move || view! { <QaoaCards simulation /> }>
            <AnnealingCards simulation />
        </Show>
        <EveryPower />
    }
}

#[component]
pub fn FlowCard(simulation: Query<Measurements>) -> impl IntoView {
    let app = use_app();
    let (plot, anneals) = (Plot::new(at_the_moment(simulation)), app.select(|state| state.algorithm.anneal.is_some()));
    let finding = move || plot.figure.read().as_ref().map(|figure| figure.description.clone());
    let tools = move || {
        view! {
            <div class="segments" role="group" aria-label="Algorithm">
                <Toggle
                    text="QAOA"
                    pressed=Signal::derive(move || !anneals.get())
                    on_press=move || _ = anneals.get() && app.choose(Choice::Layers(1))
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
        <Card title=flow::TITLE lead="A dot’s area is the chance of measuring one of the states at that place." tools figure=plot.figure class:flow=true>
            <Chart plot />
            <Scrubber simulation />
            <p class="caption" role="status">
                {move || finding().unwrap_or_else(|| simulation.work.placeholder("Simulating…"))}
            </p>
            <div class="row card-foot">
                <Show when=move || anneals.get() fallback=|| view! { <Parameter control=Control::Qaoa /> }>
                    <Parameter control=Control::Anneal />
                </Show>
                <Parameter control=Control::Start />
                <Measurement simulation />
            </div>
            <Status work=simulation.work label="Simulating" />
        </Card>
    }
}

#[component]
fn Measurement(simulation: Query<Measurements>) -> impl IntoView {
    let (app, taken, last) = (use_app(), StoredValue::new(0), RwSignal::new(None::<(Bits, bool)>));
    Effect::watch(move || simulation.get(), move |_, _, _| last.set(None), false);
    let measure = move |_| {
        let Some(simulation) = simulation.get() else { return };
        let shot = simulation.shots[taken.get_value() % simulation.shots.len()].clone();
        *taken.write_value() += 1;
        app.slide(Choice::Bits(shot.0.clone()));
        last.set(Some(shot));
    };
    let words = |(bits, is_optimal)| format!("{bits}: {}", if is_optimal { "an optimum" } else { "not an optimum" });
    view! {
        <button type="button" on:click=measure>
            "Measure"
        </button>
        <span class="note" role="status">
            {move || last.get().map(words).unwrap_or_default()}
        </span>
    }
}
