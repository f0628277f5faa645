//! The energy landscape: hover a state to see it, click to keep it, drag across to zoom.

use crate::base::text::{counted, grouped, rounded, shortened};
use crate::browser::Lane;
use crate::figures::Scale;
use crate::figures::landscape::{centre, draw};
use crate::job::landscape::{Landscape, Survey};
use crate::link::{Cut, Panel};
use crate::problem::distance;
use crate::search::landscape::{Column, Order};
use crate::ui::app::{App, app};
use crate::ui::query::Query;
use crate::ui::scene::scene;
use crate::ui::widgets::figure::{Gesture, Handler, arrow, interactive};
use crate::ui::widgets::{Look, block, control, panel, styled_button, when};
use leptos::prelude::*;
use std::sync::Arc;

const KEYS: &str = "Landscape. Arrow keys walk through the states, Enter keeps one, and plus and minus zoom.";
const BRUSH_PIXELS: f64 = 12.0;
const SNAP_PIXELS: f64 = 14.0;
const FEWEST_STATES: f64 = 8.0;

#[derive(Clone, Copy)]
struct Walker {
    app: App,
    landscape: Query<Landscape>,
    /// The position under the pointer or the keyboard.
    cursor: RwSignal<Option<f64>>,
    /// The pixel at which a drag began.
    press: StoredValue<Option<f64>>,
    /// The left and right pixel of the cursor or the brush, and the plot's bottom and top.
    band: RwSignal<Option<[f64; 4]>>,
}

pub fn view() -> AnyView {
    let (app, scene) = (app(), scene());
    let landscape = Query::new(Lane::Search, move || {
        let state = app.state.read();
        let (window, all_powers) = (state.zoom.clone().try_into().ok(), state.all_p);
        Some(Survey {
            source: state.source(),
            shift: state.terms.shift,
            p: state.terms.p,
            all_powers,
            order: state.order,
            window,
        })
    });
    let walker = Walker {
        app,
        landscape,
        cursor: RwSignal::new(None),
        press: StoredValue::new(None),
        band: RwSignal::new(None),
    };
    let column = Memo::new(move |_| walker.column());
    Effect::new(move || scene.hovered.set(column.get().map(|column| column.best)));
    on_cleanup(move || scene.hovered.set(None));
    let mine = Memo::new(move |before: Option<&Option<[f64; 2]>>| {
        let (landscape, shown) = (landscape.get()?, scene.inspection.get()?);
        let bits = app.state.with(|state| state.bits.clone().filter(|_| state.cut == Cut::Mine))?;
        // While another state is hovered, the mark stays where it was.
        if shown.bits != bits {
            return *before?;
        }
        let position = match landscape.order {
            Order::Index => bits.index()?.into(),
            Order::Sorted => centre(landscape.columns.iter().find(|column| column.best == bits)?),
        };
        let penalty = scene.solution.get()?.penalty.map_or(0.0, |penalty| penalty.value);
        Some([position, shown.worst + penalty * shown.excess + landscape.shift])
    });
    let readout = move || {
        let (landscape, column) = (landscape.get()?, column.get()?);
        let state = if column.states == 1 {
            format!("State {}", grouped(column.first.into()))
        } else {
            format!("Best of {}", counted(column.states as usize, "state", "states"))
        };
        let (p, root) = landscape.powers.last().zip(column.roots.last())?;
        let infeasible = if column.infeasible == column.states { " (infeasible)" } else { "" };
        let (bits, top) = (shortened(&column.best.to_string(), 24), rounded(column.largest[0], 4));
        Some(format!("{state}, bits {bits}{infeasible}: maximum {top}, root {} at p = {p}", rounded(root[0], 4)))
    };
    let hint = move || {
        let shift = landscape
            .get()
            .map(|landscape| format!(" All values include the shift c = {}.", rounded(landscape.shift, 3)));
        format!("Point at a state to see it; drag across to zoom.{}", shift.unwrap_or_default())
    };
    let zoom = move |(sign, name, factor): (&'static str, &'static str, f64)| {
        let look = move || Look {
            name: Some(name.into()),
            is_disabled: factor > 1.0 && app.state.read().zoom.is_empty(),
            ..sign.into()
        };
        styled_button(look, move || _ = untrack(|| walker.zoom(factor)))
    };
    let zooms = block(
        "segments",
        [("+", "Zoom in", 0.25), ("−", "Zoom out", 4.0), ("All", "Show all states", 1e9)].map(zoom).into(),
    );
    let has_both_orders = move || scene.variables().is_none_or(|n| n <= crate::base::limits::LANDSCAPE_VARIABLES);
    let edge = move |part: fn([f64; 4]) -> f64| move || format!("{}px", walker.band.get().map_or(0.0, part));
    let handler = Handler { label: KEYS, on: Arc::new(move |gesture, scales| walker.on(&gesture, scales).is_some()) };
    let content = view! {
        <div class="layered">
            {interactive("main", landscape.work, handler, move |size| Some(draw(&*landscape.get()?, mine.get(), size)))}
            <div
                class="cursor"
                style:left=edge(|band| band[0])
                style:width=edge(|band| band[1] - band[0])
                style:top=edge(|band| band[3])
                style:height=edge(|band| band[2] - band[3])
            ></div>
        </div>
        <div class="row">{zooms} {when(has_both_orders, || control("order"))} {control("all-p")}</div>
        <div class="note readout" aria-live="polite">{move || readout().unwrap_or_else(hint)}</div>
    };
    panel(
        Panel::Landscape,
        "Energy landscape",
        vec![content.into_any(), landscape.work.status("Computing the landscape")],
    )
}

impl Walker {
    /// Shows `width` positions around a centre, as far as there are any.
    fn show(self, centre: f64, width: f64) -> Option<()> {
        let total = f64::from(self.landscape.get()?.total);
        let width = width.max(FEWEST_STATES).min(total).round();
        let from = (centre + 0.5 - width / 2.0).clamp(0.0, total - width).round();
        self.app.change(|state| {
            state.zoom = if width < total { vec![from as u32, (from + width) as u32] } else { Vec::new() }
        });
        Some(())
    }

    /// About the cursor, or else about the optimum if that is in view.
    fn zoom(self, factor: f64) -> Option<()> {
        let landscape = self.landscape.get()?;
        let [from, to] = landscape.window.map(f64::from);
        let optimum =
            landscape.optimum.map(|optimum| f64::from(optimum.0)).filter(|position| (from..to).contains(position));
        self.band.set(None);
        self.show(self.cursor.get().or(optimum).unwrap_or((from + to) / 2.0), (to - from) * factor)
    }

    fn point_at(self, position: f64, [x, y]: [Scale; 2]) {
        self.cursor.set(Some(position));
        self.band.set(Some([x.pixel(position) - 1.0, x.pixel(position) + 1.0, y.pixels[0], y.pixels[1]]));
    }

    fn column(self) -> Option<Column> {
        let (landscape, cursor) = (self.landscape.get()?, self.cursor.get()?);
        landscape.columns.iter().find(|column| cursor < f64::from(column.first + column.states) - 0.5).cloned()
    }

    fn keep(self) -> Option<()> {
        self.column().map(|column| self.app.change(|state| state.select(column.best)))
    }

    /// `Some` where the gesture must not scroll the page.
    fn on(self, gesture: &Gesture, scales @ [x, y]: [Scale; 2]) -> Option<()> {
        let landscape = self.landscape.get()?;
        let ([from, to], step) = (landscape.window.map(f64::from), f64::from(landscape.columns.first()?.states));
        let position = |pixel: f64| x.value(pixel).round().clamp(from, to - 1.0);
        // A finger is wider than a state, so it is drawn to the minima.
        let aimed = |place: [f64; 2]| {
            let marks =
                landscape.minima.iter().chain([&landscape.optimum]).flatten().filter(|mark| x.holds(mark.0.into()));
            let away = marks.map(|&(at, value)| (distance(place, [x.pixel(at.into()), y.pixel(value)]), f64::from(at)));
            away.filter(|mark| mark.0 <= SNAP_PIXELS)
                .min_by(|a, b| a.0.total_cmp(&b.0))
                .map_or(position(place[0]), |mark| mark.1)
        };
        let brush = |pixel: f64| self.press.get_value().filter(|start| (start - pixel).abs() > BRUSH_PIXELS);
        match *gesture {
            Gesture::Down([pixel, _]) => self.press.set_value(Some(pixel)),
            Gesture::Move(place @ [pixel, _]) => match brush(pixel) {
                Some(start) => self.band.set(Some([
                    start.min(pixel).max(x.pixels[0]),
                    start.max(pixel).min(x.pixels[1]),
                    y.pixels[0],
                    y.pixels[1],
                ])),
                None => self.point_at(aimed(place), scales),
            },
            Gesture::Up(place @ [pixel, _]) => {
                if let Some([a, b]) = brush(pixel).map(|start| [start, pixel].map(position)) {
                    self.show((a + b) / 2.0, (a - b).abs() + 1.0);
                } else if self.press.get_value().is_some() {
                    self.point_at(aimed(place), scales);
                    self.keep();
                }
                return self.on(&Gesture::Leave, scales);
            }
            Gesture::Leave => {
                self.press.set_value(None);
                self.cursor.set(None);
                self.band.set(None);
            }
            Gesture::Key("Enter" | " ", _) => return self.keep(),
            Gesture::Key("+" | "=", _) => return self.zoom(0.25),
            Gesture::Key("-", _) => return self.zoom(4.0),
            Gesture::Key(key, is_shifted) => {
                let stride =
                    arrow(key).map(|[across, down]| (across + down) * step * if is_shifted { 10.0 } else { 1.0 })?;
                let next = self
                    .cursor
                    .get()
                    .map_or(from, |cursor| (cursor + stride).clamp(0.0, f64::from(landscape.total - 1)));
                self.point_at(next, scales);
                if !(from..to).contains(&next) {
                    self.band.set(None);
                    self.show(next, to - from);
                }
                return Some(());
            }
        }
        None
    }
}
