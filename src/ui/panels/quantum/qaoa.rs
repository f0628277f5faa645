//! One layer's angles as a map to click or drag on, and what more layers give.

use super::circuit::{CircuitCard, Numbers};
use crate::browser::workers::Lane;
use crate::figures::draw::Point;
use crate::figures::quantum::{angle_map, by_depth};
use crate::job::quantum::{ChooseAngles, MapAngles, Measurements, Simulate};
use crate::state::{Choice, Control, State};
use crate::ui::app::use_app;
use crate::ui::controls::{Card, Chart, Parameters, Plot, Status, Watched, arrow};
use crate::ui::work::Query;
use leptos::ev::{KeyboardEvent, PointerEvent};
use leptos::prelude::*;
use moqa_engine::{Algorithm, Angles, Schedule, Topology};
use moqa_formats::export::{CircuitOptions, Format};

const KEYS: &str = "Map of one layer’s angles. Left and right change γ; up and down change β.";
const KEY_PIXELS: f64 = 6.0;

const COMPARED_LAYERS: usize = 3;

#[component]
pub fn QaoaCards(simulation: Query<Measurements>) -> impl IntoView {
    let numbers = Signal::derive(move || {
        simulation.get().map(|found| Numbers {
            angles: found.outcome.angles.clone(),
            energy: Some(found.outcome.expectation),
            start_alone: None,
        })
    });
    view! {
        <Watched>
            <CircuitCard numbers />
        </Watched>
        <Watched>
            <AngleMapCard numbers />
        </Watched>
        <Watched>
            <DepthCard simulation />
        </Watched>
    }
}

/// Past the simulator, the angles come from the closed form.
#[component]
pub fn LargeQaoaCards() -> impl IntoView {
    let app = use_app();
    let circuit = app.select(|state| CircuitOptions { topology: Topology::All, ..state.circuit(Format::Qasm) });
    let schedule = Query::new(Lane::Scan, move || Some(ChooseAngles(app.request.get()?, circuit.get())));
    let numbers = Signal::derive(move || {
        let Schedule { gammas, betas, expectation, start_expectation, .. } = Schedule::clone(&*schedule.get()?);
        Some(Numbers { angles: Angles { gammas, betas }, energy: expectation, start_alone: Some(start_expectation) })
    });
    view! {
        <Watched>
            <CircuitCard numbers>
                <div class="row">
                    <Parameters controls=[Control::Qaoa, Control::Start] />
                </div>
                <Status work=schedule.work label="Choosing the angles" />
            </CircuitCard>
        </Watched>
        <Watched>
            <AngleMapCard numbers />
        </Watched>
    }
}

#[component]
fn AngleMapCard(numbers: Signal<Option<Numbers>>) -> impl IntoView {
    let app = use_app();
    let start = app.select(State::qubit_start);
    let map = Query::new(Lane::Scan, move || Some(MapAngles(app.request.get()?, start.get())));
    let chosen = Memo::new(move |_| {
        let given = app.state.read().algorithm.angles.layers();
        let layers = if given.is_empty() { numbers.get()?.angles.layers() } else { given };
        if let [only] = layers[..] { Some(only) } else { None }
    });
    let plot = Plot::new(move || map.get().map(|map| angle_map(&map, chosen.get()).under(&map.settings)));
    let choose = move |pixel: Point| {
        let layer = plot.projection.get()?.nearest_value(pixel).map(|angle| (angle * 1e4).round() / 1e4);
        app.slide(Choice::Angles(Angles::of_layers(&[layer])));
        Some(())
    };
    let drag = move |event: PointerEvent| {
        // A finger that drags is scrolling.
        let pixel = plot.pixel(&event).filter(|_| event.buttons() == 1 && event.pointer_type() == "mouse")?;
        event_target::<web_sys::Element>(&event).set_pointer_capture(event.pointer_id()).ok();
        choose(pixel)
    };
    let key = move |event: KeyboardEvent| {
        let ([across, down], [x, y]) = (arrow(&event)?, plot.projection.get()?.pixel(chosen.get().unwrap_or_default()));
        event.prevent_default();
        choose([x + KEY_PIXELS * across, y + KEY_PIXELS * down])
    };
    view! {
        <Card title="One layer"
            lead="Click the map to set its two angles."
            figure=plot.figure
            class:angles=true
        >
            <Chart
                plot
                keys=KEYS
                on:pointerdown=move |event| _ = drag(event)
                on:pointermove=move |event| _ = drag(event)
                on:click=move |event| _ = plot.pixel(&event).and_then(choose)
                on:keydown=move |event| _ = key(event)
            />
            <details class="card-foot" open=app.state.read_untracked().algorithm.is_single_run()>
                <summary>"Type the angles"</summary>
                <div class="row">
                    <Parameters controls=[Control::Gammas, Control::Betas] />
                </div>
            </details>
            <Status work=map.work label="Mapping the angles" />
        </Card>
    }
}

#[component]
fn DepthCard(simulation: Query<Measurements>) -> impl IntoView {
    let app = use_app();
    // Beside fewer layers, or the reader's own angles, the optimiser's curve stays for comparison.
    let deeper = app.select(|state| {
        (state.algorithm().qaoa < Some(COMPARED_LAYERS))
            .then(|| Algorithm::qaoa(COMPARED_LAYERS).start(state.qubit_start()))
    });
    let compared = Query::new(Lane::Scan, move || Some(Simulate(app.request.get()?, deeper.get()?)));
    let plot = Plot::new(move || {
        let found = if deeper.read().is_some() { compared.get() } else { simulation.get() }?;
        Some(by_depth(&found.outcome).under(&found.settings))
    });
    view! {
        <Card title="More layers" lead="The optimiser lowers the mean energy, as an experiment would." figure=plot.figure>
            <Chart plot />
            <Status work=compared.work label="Optimising the angles" />
        </Card>
    }
}
