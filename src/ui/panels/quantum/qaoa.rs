//! One layer's angles as a map to click or drag on, and what more layers give.

use crate::browser::workers::Lane;
use crate::figures::draw::Point;
use crate::figures::quantum::{angle_map, by_depth};
use crate::job::quantum::{MapAngles, Measurements, Simulate};
use crate::job::terms::{Download, TermFile};
use crate::state::{Choice, Control, State};
use crate::ui::app::use_app;
use crate::ui::controls::{Card, Chart, Parameters, Plot, Status, Watched, arrow};
use crate::ui::panels::circuit::CircuitCost;
use crate::ui::work::transfer::Delivery;
use crate::ui::work::{Query, Work};
use leptos::ev::{KeyboardEvent, PointerEvent};
use leptos::prelude::*;
use moqa_engine::base::text::rounded;
use moqa_engine::{Angles, Outcome};
use moqa_formats::export::{CircuitOptions, Format};

const KEYS: &str = "Map of one layer’s angles. Left and right change γ; up and down change β.";
const KEY_PIXELS: f64 = 6.0;

#[component]
pub fn QaoaCards(simulation: Query<Measurements>) -> impl IntoView {
    view! {
        <Watched>
            <AngleMapCard simulation />
        </Watched>
        <Watched>
            <DepthCard simulation />
        </Watched>
    }
}

#[component]
fn AngleMapCard(simulation: Query<Measurements>) -> impl IntoView {
    let app = use_app();
    let map = Query::new(Lane::Scan, move || app.request.get().map(MapAngles));
    let chosen = Memo::new(move |_| {
        let given = app.state.read().algorithm.angles.clone();
        let layers = if given.gammas.is_empty() { simulation.get()?.outcome.angles.layers() } else { given.layers() };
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
            <div class="row card-foot">
                <Parameters controls=[Control::Gammas, Control::Betas] />
            </div>
            <Status work=map.work label="Mapping the angles" />
        </Card>
    }
}

#[component]
fn DepthCard(simulation: Query<Measurements>) -> impl IntoView {
    let (app, work) = (use_app(), Work::new());
    // While the reader sets the angles, the optimiser's curve stays for comparison.
    let is_by_hand = app.select(|state| state.algorithm().qaoa.is_none());
    let compared = Query::new(Lane::Scan, move || {
        Some(Simulate(app.request.get().filter(|_| is_by_hand.get())?, State::default().algorithm()))
    });
    let plot = Plot::new(move || {
        compared.get().or(simulation.get()).map(|found| by_depth(&found.outcome).under(&found.settings))
    });
    let download = move |_| {
        let Some(found) = simulation.get() else { return };
        let file = TermFile {
            metadata: None,
            of: found.of.clone(),
            format: Format::Qasm,
            circuit: CircuitOptions {
                angles: found.outcome.angles.clone(),
                layers: None,
                topology: app.state.read().topology,
            },
        };
        app.fetch(work, Lane::Simulation, &Download(file), Delivery::Download);
    };
    view! {
        <Card title="More layers"
            lead="The optimiser lowers the mean energy, as an experiment would."
            figure=plot.figure
        >
            <Chart plot />
            <div class="row card-foot">
                <p class="note grow">
                    {move || if is_by_hand.get() { "Your angles: " } else { "" }}
                    {move || simulation.get().map(|found| angles(&found.outcome)).unwrap_or_default()}
                </p>
                <Show when=move || is_by_hand.get()>
                    <button type="button" on:click=move |_| _ = app.choose(Choice::Layers(1))>
                        "Optimise the angles"
                    </button>
                </Show>
                <button type="button" disabled=move || simulation.fresh().is_none() on:click=download>
                    "Download circuit"
                </button>
            </div>
            <CircuitCost of=Signal::derive(move || Some(simulation.get()?.of.clone())) />
            <Status work label="Writing the circuit" />
        </Card>
    }
}

fn angles(outcome: &Outcome) -> String {
    let list = |angles: &[f64]| angles.iter().take(10).map(|&angle| rounded(angle, 3)).collect::<Vec<_>>().join(", ");
    format!(
        "γ = {}; β = {}; mean energy {}.",
        list(&outcome.angles.gammas),
        list(&outcome.angles.betas),
        rounded(outcome.expectation, 4)
    )
}
