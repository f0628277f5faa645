//! The energy landscape: point at a state to see it, click to keep it, drag across to zoom.

use crate::browser::workers::Lane;
use crate::figures::draw::Point;
use crate::figures::landscape;
use crate::job::pictures::DrawLandscape;
use crate::job::{Request, WithSettings};
use crate::state::{Choice, Control, Cut, Panel, zoom};
use crate::ui::app::{App, use_app};
use crate::ui::controls::{Card, Chart, Icon, IconButton, Parameter, Plot, Status, arrow};
use crate::ui::work::{Query, use_scene};
use leptos::ev::{KeyboardEvent, PointerEvent};
use leptos::prelude::*;
use moqa_engine::base::text::{counted, grouped, rounded, shortened};
use moqa_engine::pictures::{Landscape, LandscapeView, Order, StateBucket};
use moqa_engine::problem::{Sense, distance};
use std::ops::Range;

const KEYS: &str = "Landscape. Arrow keys walk through the states, Enter keeps one, and plus and minus zoom.";
const BRUSH_PIXELS: f64 = 12.0;
const SNAP_PIXELS: f64 = 14.0;

/// The pointer or the keyboard on the landscape. Both its signals hold positions among the states.
#[derive(Clone, Copy)]
struct Cursor {
    app: App,
    query: Query<WithSettings<Landscape>>,
    plot: Plot,
    position: RwSignal<Option<f64>>,
    /// Where a drag began.
    anchor: RwSignal<Option<f64>>,
}

#[component]
pub fn LandscapePanel() -> impl IntoView {
    let (app, scene) = (use_app(), use_scene());
    let settings = app.select(|state| (state.all_p, state.order, state.zoom.clone()));
    let job = move |of: Request| {
        let (all_powers, order, window) = settings.get();
        DrawLandscape(of, LandscapeView { all_powers, order, window })
    };
    let query = Query::with_priority(Lane::Search, move || Some((job(scene.sum.get()?), scene.priority_of_searches())));
    query.look_ahead(move || scene.along_the_slider().into_iter().map(job).collect());
    let mine = own_point(query);
    let plot = Plot::new(move || query.get().map(|found| landscape::figure(&found, mine.get()).under(&found.settings)));
    let cursor = Cursor { app, query, plot, position: RwSignal::new(None), anchor: RwSignal::new(None) };
    let column = Memo::new(move |_| cursor.column());
    scene.follow(Memo::new(move |_| column.get().map(|column| column.best)));
    let is_few = Memo::new(move |_| query.get().is_none_or(|found| found.order == Order::Lowest));
    let lead = move || match query.get() {
        Some(found) if !found.is_shifted() && found.sense == Sense::Max => "MOQA is right when the two maxima meet.",
        _ => "MOQA is right when the two minima meet.",
    };
    view! {
        <Card panel=Panel::Landscape
            title="The landscape"
            lead=Signal::derive(move || lead().to_owned())
            tools=|| view! { <Parameter control=Control::Order /> }
            figure=plot.figure
        >
            <Chart
                plot
                keys=KEYS
                on:pointerdown=move |event| _ = cursor.press(&event)
                on:pointermove=move |event| cursor.position.set(cursor.aimed(&event))
                on:pointerup=move |event| _ = cursor.release(&event)
                on:pointercancel=move |_| cursor.leave()
                on:pointerleave=move |_| cursor.leave()
                on:focusout=move |_| cursor.leave()
                on:keydown=move |event| cursor.key(&event).into_iter().for_each(|()| event.prevent_default())
            >
                <Band cursor />
                <p class="tooltip" aria-live="polite">
                    {move || query.get().zip(column.get()).map(|(found, column)| readout(&found, &column))}
                </p>
            </Chart>
            <Show when=move || !is_few.get() || app.state.with(|state| state.zoom.is_some() || state.all_p)>
                <ZoomRow cursor />
            </Show>
            <Status work=query.work label="Computing the landscape" />
        </Card>
    }
}

/// Where the reader's own state lies in the figure.
fn own_point(query: Query<WithSettings<Landscape>>) -> Memo<Option<Point>> {
    let (app, scene) = (use_app(), use_scene());
    Memo::new(move |before: Option<&Option<Point>>| {
        let (found, shown) = (query.get()?, scene.inspection.get()?);
        app.state.with(|state| state.cut == Cut::Mine && state.bits.is_some()).then_some(())?;
        // While another state is hovered, the mark stays where it was.
        if scene.hovered.read().is_some() || scene.inspection.work.is_running() {
            return *before?;
        }
        let find = |bits| found.columns.iter().find(|column| column.best == bits);
        let image = || find(shown.canonical.clone());
        let x = match found.order {
            Order::Index => shown.bits.index()?.into(),
            Order::Sorted | Order::Lowest => found.centre(find(shown.bits.clone()).or_else(image)?),
        };
        let penalty = scene.solution.get()?.provenance.penalty.map_or(0.0, |penalty| penalty.value);
        Some([x, found.y(shown.penalised(penalty) + found.shift)])
    })
}

fn readout(landscape: &Landscape, column: &StateBucket) -> String {
    let state = match (column.states, landscape.order) {
        (1, _) if column.first >= landscape.ranked => "Further down".into(),
        (1, Order::Lowest) => format!("Rank {}", column.first + 1),
        (1, _) => format!("State {}", grouped(column.first.into())),
        (states, _) => format!("Best of {}", counted(states as usize, "state", "states")),
    };
    let infeasible = if column.infeasible == column.states { ", infeasible" } else { "" };
    let ([lowest, _], bits) = (column.largest, shortened(&column.best.to_string(), 20));
    let root = landscape
        .roots
        .last()
        .zip(column.roots.last())
        .map(|(root, &[lowest, _])| rounded(landscape.root_y(root.p, lowest), 4));
    format!(
        "{state}, bits {bits}{infeasible}: {}; for MOQA {}",
        rounded(landscape.y(lowest), 4),
        root.unwrap_or_default()
    )
}

/// The cursor's line, or the stretch that is being dragged over.
#[component]
fn Band(cursor: Cursor) -> impl IntoView {
    move || {
        let (found, projection, position) =
            (cursor.query.get()?, cursor.plot.projection.get()?, cursor.position.get()?);
        let [from, to] =
            [cursor.anchor.get().unwrap_or(position), position].map(|position| projection.x.pixel(found.x(position)));
        let [bottom, top] = projection.y.pixels;
        let [left, width, top, height] =
            [from.min(to) - 1.0, (from - to).abs() + 2.0, top, bottom - top].map(|pixels| format!("{pixels}px"));
        Some(view! { <div class="band" style:left=left style:width=width style:top=top style:height=height></div> })
    }
}

#[component]
fn ZoomRow(cursor: Cursor) -> impl IntoView {
    let is_whole = use_app().select(|state| state.zoom.is_none());
    view! {
        <div class="row card-foot">
            <Parameter control=Control::AllP />
            <span class="grow"></span>
            <IconButton icon=Icon::Plus label="Zoom in" on_press=move || _ = cursor.zoom(0.25) />
            <IconButton icon=Icon::Minus label="Zoom out" disabled=is_whole on_press=move || _ = cursor.zoom(4.0) />
            <IconButton
                icon=Icon::Fit
                label="Show all states"
                disabled=is_whole
                on_press=move || _ = cursor.app.choose(Choice::WholeLandscape)
            />
        </div>
    }
}

impl Cursor {
    fn column(self) -> Option<StateBucket> {
        let (found, position) = (self.query.get()?, self.position.get()?);
        found.columns.iter().find(|column| position < f64::from(column.first + column.states) - 0.5).cloned()
    }

    /// A finger is wider than a state, so it is drawn to the minima.
    fn aimed(self, event: &PointerEvent) -> Option<f64> {
        let (found, projection, pixel) = (self.query.get()?, self.plot.projection.get()?, self.plot.pixel(event)?);
        let marks = found.marks().filter(|(position, _)| found.window.contains(position));
        let marks = marks.map(|(position, point)| (f64::from(position), distance(projection.pixel(point), pixel)));
        let mark = marks.filter(|&(_, away)| away <= SNAP_PIXELS).min_by(|(_, a), (_, b)| a.total_cmp(b));
        let ([x, _], window) = (projection.value(pixel), &found.window);
        Some(
            mark.map_or(
                found.position(x).round().clamp(window.start.into(), (window.end - 1).into()),
                |(position, _)| position,
            ),
        )
    }

    fn press(self, event: &PointerEvent) -> Option<()> {
        self.anchor.set(self.aimed(event).filter(|_| event.button() == 0));
        event_target::<web_sys::Element>(event).set_pointer_capture(event.pointer_id()).ok()
    }

    fn release(self, event: &PointerEvent) -> Option<()> {
        let (anchor, position, scale) = (self.anchor.get()?, self.aimed(event)?, self.plot.projection.get()?.x);
        if (scale.pixel(anchor) - scale.pixel(position)).abs() > BRUSH_PIXELS {
            self.show(zoom::between(anchor, position, self.query.get()?.total));
        } else {
            self.position.set(Some(position));
            self.keep();
        }
        self.leave();
        Some(())
    }

    fn leave(self) {
        self.anchor.set(None);
        self.position.set(None);
    }

    fn show(self, window: Option<Range<u32>>) {
        let zoom = self.query.get().zip(window).map(|(found, window)| Choice::Zoom(found.order, window));
        self.app.choose(zoom.unwrap_or(Choice::WholeLandscape));
    }

    fn keep(self) -> Option<()> {
        self.column().map(|column| _ = self.app.choose(Choice::Bits(column.best)))
    }

    /// About the cursor, or else about the optimum if that is in view.
    fn zoom(self, factor: f64) -> Option<()> {
        let found = self.query.get()?;
        let (from, to) = (f64::from(found.window.start), f64::from(found.window.end));
        let optimum =
            found.optimum.filter(|mark| found.window.contains(&mark.position)).map(|mark| mark.position.into());
        let centre = self.position.get().or(optimum).unwrap_or((from + to) / 2.0);
        self.show(zoom::around(centre, (to - from) * factor, found.total));
        Some(())
    }

    /// `Some` where the key is taken.
    fn key(self, event: &KeyboardEvent) -> Option<()> {
        match event.key().as_str() {
            _ if event.ctrl_key() || event.meta_key() => None,
            "Enter" | " " => self.keep(),
            "+" | "=" => self.zoom(0.25),
            "-" => self.zoom(4.0),
            _ => {
                let ([across, down], found) = (arrow(event)?, self.query.get()?);
                let stride = (across + down)
                    * f64::from(found.columns.first()?.states)
                    * if event.shift_key() { 10.0 } else { 1.0 };
                let stepped = |position: f64| (position + stride).clamp(0.0, f64::from(found.total - 1));
                let next = self.position.get().map_or(found.window.start.into(), stepped);
                self.position.set(Some(next));
                if !found.window.contains(&(next as u32)) {
                    self.show(zoom::around(next, found.window.len() as f64, found.total));
                }
                Some(())
            }
        }
    }
}
