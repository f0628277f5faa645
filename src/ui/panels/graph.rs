//! The problem itself. On a graph, a click changes a vertex's side and a drag moves it.

use super::model;
use crate::base::text::{grouped, rounded, shortened};
use crate::figures::Scale;
use crate::figures::graph::{self, Bounds};
use crate::link::{Cut, Panel, State};
use crate::problem::edit::Edit;
use crate::problem::{distance, layout};
use crate::ui::app::{App, app};
use crate::ui::scene::{Scene, scene};
use crate::ui::widgets::figure::{Gesture, Handler, arrow, interactive};
use crate::ui::widgets::{Look, block, note, panel, styled_button, when};
use leptos::prelude::*;
use std::sync::Arc;

const KEYS: &str = "Graph. Arrow keys pick a vertex, Space changes its side, and Shift with an arrow key moves it.";
/// A press that strays less than this is a click.
const CLICK_PIXELS: f64 = 4.0;
const KEY_PIXELS: f64 = 10.0;

#[derive(Clone, Copy)]
struct Hand {
    app: App,
    scene: Scene,
    focus: RwSignal<Option<usize>>,
    /// Where a press on the focused vertex began.
    press: StoredValue<Option<[f64; 2]>>,
    /// A vertex's new position, drawn before the worker confirms it.
    moved: RwSignal<Option<(usize, [f64; 2])>>,
    frozen: RwSignal<Option<Bounds>>,
}

pub fn view() -> AnyView {
    let (app, scene) = (app(), scene());
    let is_model = move || scene.description.get().is_some_and(|problem| problem.model.is_some());
    let cut_button = move |(cut, for_graph, for_model): (Cut, &'static str, &'static str)| {
        let look = move || Look {
            is_pressed: Some(app.state.read().cut == cut),
            ..if is_model() { for_model } else { for_graph }.into()
        };
        let shown = move || scene.inspection.value.get_untracked().map(|shown| shown.bits.clone());
        let choose = move |state: &mut State| {
            state.cut = cut;
            if cut == Cut::Mine && state.bits.is_none() {
                state.bits = shown();
            }
        };
        styled_button(look, move || app.change(choose))
    };
    let cuts = [(Cut::Best, "Best cut", "Best"), (Cut::Moqa, "MOQA’s cut", "MOQA’s"), (Cut::Mine, "Mine", "Mine")];
    let cuts = move || block("segments", cuts.map(cut_button).into());
    let children = vec![
        when(is_model, move || model::view(cuts())),
        when(move || !is_model(), move || drawing(app, scene, cuts())),
        scene.description.work.status("Drawing the problem"),
    ];
    panel(Panel::Graph, "One state of the problem", children)
}

fn drawing(app: App, scene: Scene, cuts: AnyView) -> AnyView {
    let hand = Hand {
        app,
        scene,
        focus: RwSignal::new(None),
        press: StoredValue::new(None),
        moved: RwSignal::new(None),
        frozen: RwSignal::new(None),
    };
    Effect::new(move || {
        if app.busy.get() == 0 && hand.frozen.read().is_none() && hand.moved.read_untracked().is_some() {
            hand.moved.set(None);
        }
    });
    let focus = Memo::new(move |_| hand.focus.get());
    let draw = move |size| {
        let (problem, cut) = (scene.description.get()?, scene.inspection.get().filter(|cut| cut.values.len() == 2)?);
        let mut graph = problem.graph.clone()?;
        if let Some((vertex, position)) = hand.moved.get().filter(|moved| moved.0 < graph.positions.len()) {
            graph.positions[vertex] = position;
        }
        let bounds = hand.frozen.get().unwrap_or_else(|| layout::bounds(&graph.positions));
        Some(
            graph::Scene {
                graph: &graph,
                names: &problem.names,
                cut: &cut,
                bounds,
                lit: &scene.lit.get(),
                focus: focus.get(),
            }
            .draw(size),
        )
    };
    let readout = move || {
        let (problem, cut, vertex) = (scene.description.get()?, scene.inspection.get()?, focus.get()?);
        let (weight, side) = (
            rounded(*problem.graph.as_ref()?.weights.get(vertex)?, 3),
            if *cut.bits.0.get(vertex)? { "B" } else { "A" },
        );
        Some(format!("{}: weight {weight}, side {side}", shortened(&problem.names[vertex], 14)))
    };
    let explanation = move || match scene.description.get().as_ref().and_then(|problem| problem.graph.as_ref()) {
        Some(graph) if graph.edge_count == 0 => "A side’s load is the sum of its numbers.".into(),
        graph => {
            let hidden = graph.filter(|graph| graph.edges.len() < graph.edge_count);
            let drawn =
                hidden.map(|graph| format!(" The heaviest {} edges are drawn.", grouped(graph.edges.len() as f64)));
            format!(
                "A load is a side’s vertex weights plus its inside edges, counted at both ends.{}",
                drawn.unwrap_or_default()
            )
        }
    };
    let handler = Handler { label: KEYS, on: Arc::new(move |gesture, scales| hand.on(&gesture, scales).is_some()) };
    view! {
        {interactive("main", scene.description.work, handler, draw)}
        <div class="row">
            {cuts}
            <span class="note readout" aria-live="polite">{move || readout().unwrap_or_else(|| "Click or drag a vertex".into())}</span>
        </div>
        {note(explanation)}
    }
    .into_any()
}

impl Hand {
    /// `Some` where the gesture is taken.
    fn on(self, gesture: &Gesture, [x, y]: [Scale; 2]) -> Option<()> {
        let problem = self.scene.description.get()?;
        let positions = &problem.graph.as_ref()?.positions;
        let pixel = |vertex: usize| {
            let position =
                self.moved.get().filter(|moved| moved.0 == vertex).map_or(positions[vertex], |moved| moved.1);
            [x.pixel(position[0]), y.pixel(position[1])]
        };
        let under = |place: [f64; 2]| {
            let nearest =
                (0..positions.len()).min_by(|&a, &b| distance(pixel(a), place).total_cmp(&distance(pixel(b), place)));
            nearest.filter(|&vertex| distance(pixel(vertex), place) <= graph::radius(positions.len()) + 9.0)
        };
        let focus = self.focus.get().filter(|&vertex| vertex < positions.len());
        let move_to = |place: [f64; 2]| {
            if self.frozen.read().is_none() {
                self.frozen.set(Some(layout::bounds(positions)));
            }
            let (vertex, position) = (focus?, [x.value(place[0]), y.value(place[1])]);
            self.moved.set(Some((vertex, position)));
            self.app.edit(Edit::Move(vertex, position));
            Some(())
        };
        match (gesture, self.press.get_value()) {
            (&Gesture::Down(place), _) => {
                self.focus.set(under(place));
                self.frozen.set(None);
                self.press.set_value(under(place).and(Some(place)));
                return under(place).map(drop);
            }
            (&Gesture::Move(place), Some(start))
                if self.frozen.read().is_some() || distance(start, place) > CLICK_PIXELS =>
            {
                move_to(place)?
            }
            (Gesture::Move(_), Some(_)) => {}
            (&Gesture::Move(place), None) => self.focus.set(under(place)),
            (Gesture::Up(_), Some(_)) => {
                self.press.set_value(None);
                if self.frozen.write().take().is_none() {
                    self.scene.flip(self.app, focus?);
                }
            }
            (Gesture::Up(_) | Gesture::Leave, _) => {
                self.press.set_value(None);
                self.focus.set(None);
                if self.frozen.read().is_some() {
                    self.frozen.set(None);
                }
            }
            (Gesture::Key(" " | "Enter", _), _) => self.scene.flip(self.app, focus?),
            (&Gesture::Key(key, is_shifted), _) => {
                let [across, down] = arrow(key)?;
                match focus {
                    Some(vertex) if is_shifted => {
                        move_to([pixel(vertex)[0] + KEY_PIXELS * across, pixel(vertex)[1] + KEY_PIXELS * down])?
                    }
                    Some(vertex) => self.focus.set(Some(
                        (vertex + if across + down > 0.0 { 1 } else { positions.len() - 1 }) % positions.len(),
                    )),
                    None => self.focus.set(Some(0)),
                }
            }
        }
        Some(())
    }
}
