//! The plane: point at a dot to see its state, click to keep it.

use super::trade_off::TradeOffSwitch;
use crate::browser::workers::Lane;
use crate::figures::plane;
use crate::job::Request;
use crate::job::pictures::DrawPlane;
use crate::state::{Choice, Control, Cut, Panel};
use crate::ui::app::use_app;
use crate::ui::controls::{Card, Chart, Plot, Status, arrow};
use crate::ui::work::sample_file::use_sample_file;
use crate::ui::work::{Query, use_scene};
use leptos::ev::{KeyboardEvent, MouseEvent};
use leptos::prelude::*;
use moqa_engine::base::text::{rounded, shortened};
use moqa_engine::pictures::{Dot, Plane};
use moqa_engine::problem::{Bits, Kind, distance};

const KEYS: &str = "Plane. Arrow keys walk through the states, best first, and Enter keeps one.";
const REACH_PIXELS: f64 = 16.0;

fn all_dots(plane: &Plane) -> impl Iterator<Item = &Dot> {
    plane.best.iter().chain(&plane.moqa).chain(&plane.measured).chain(&plane.dots)
}

#[component]
pub fn PlanePanel() -> impl IntoView {
    let (app, scene) = (use_app(), use_scene());
    let file = use_sample_file();
    let job = move |of: Request| DrawPlane {
        of,
        measured: file.scored.get().map(|scored| scored.states.clone()).unwrap_or_default(),
    };
    let query =
        Query::with_priority(Lane::Search, move || Some((job(scene.drawn.get()?), scene.priority_of_searches())));
    query.look_ahead(move || scene.along_the_slider().into_iter().map(job).collect());
    let plot = Plot::new(move || query.get().map(|found| plane::figure(&found).under(&found.settings)));
    let axes = Memo::new(move |_| query.get().map(|found| found.axes));
    let cursor = RwSignal::new(None::<Dot>);
    scene.follow(Memo::new(move |_| cursor.get().map(|dot| dot.bits)));

    let nearest = move |event: &MouseEvent| {
        let (found, projection, pixel) = (query.get()?, plot.projection.get()?, plot.pixel(event)?);
        let away = |dot: &Dot| distance(projection.pixel(dot.at), pixel);
        all_dots(&found).filter(|dot| away(dot) <= REACH_PIXELS).min_by(|a, b| away(a).total_cmp(&away(b))).cloned()
    };
    let keep = move |dot: Option<Dot>| {
        cursor.set(None);
        dot.map(|dot| app.choose(Choice::Bits(dot.bits)))
    };
    let key = move |event: KeyboardEvent| {
        if matches!(event.key().as_str(), "Enter" | " ") {
            return keep(cursor.get()).map(|_| event.prevent_default());
        }
        let ([across, down], found) = (arrow(&event)?, query.get()?);
        let rank = found.dots.iter().position(|dot| Some(dot) == cursor.read().as_ref());
        let next = rank.map_or(0, |rank| rank.saturating_add_signed((across + down) as isize));
        cursor.set(found.dots.get(next).or(found.dots.last()).cloned());
        event.prevent_default();
        Some(())
    };
    // The ring follows whichever panel is pointed at, and otherwise marks the reader's own state.
    let ring = Memo::new(move |_| {
        let readers_state = || app.state.with(|state| state.bits.clone().filter(|_| state.cut == Cut::Mine));
        let (bits, found): (Bits, _) = (scene.hovered.get().or_else(readers_state)?, query.get()?);
        Some(
            plot.projection
                .get()?
                .pixel(all_dots(&found).find(|dot| dot.bits == bits)?.at)
                .map(|pixel| format!("{pixel}px")),
        )
    });
    let readout = move || {
        let Dot { bits, at: [x, y], is_infeasible } = cursor.get()?;
        let infeasible = if is_infeasible { ", infeasible" } else { "" };
        Some(format!("Bits {}: {} and {}{infeasible}", shortened(&bits.to_string(), 20), rounded(x, 4), rounded(y, 4)))
    };
    view! {
        <Card panel=Panel::Plane
            title=Signal::derive(move || {
                plane::title(scene.kind.get().unwrap_or(Kind::Partition), axes.get()).to_owned()
            })
            lead=Signal::derive(move || plane::lead(axes.get(), app.state.read().options.has_stiffness(), app.state.read().offers(Control::P)).to_owned())
            tools=TradeOffSwitch
            figure=plot.figure
        >
            <Chart
                plot
                keys=KEYS
                on:pointermove=move |event| cursor.set(nearest(&event))
                on:click=move |event| _ = keep(nearest(&event))
                on:pointerleave=move |_| cursor.set(None)
                on:focusout=move |_| cursor.set(None)
                on:keydown=move |event| _ = key(event)
            >
                {move || ring.get().map(|[left, top]| view! { <div class="ring" style:left=left style:top=top></div> })}
                <p class="tooltip" aria-live="polite">
                    {readout}
                </p>
            </Chart>
            <Status work=query.work label="Placing the states" />
        </Card>
    }
}
