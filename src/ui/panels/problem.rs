//! The problem itself at one state: a graph with its cut, or a model with its constraints.

use super::core::CoreChoice;
use super::graph::GraphDrawing;
use super::model::ModelValues;
use crate::browser::canvas::text_width;
use crate::figures::draw::Figure;
use crate::figures::problem;
use crate::job::describe::DRAWN_NEIGHBOURS;
use crate::state::{Choice, Cut, Panel, State};
use crate::ui::app::use_app;
use crate::ui::controls::{Card, Chart, FigureMenu, Plot, Status, Toggle};
use crate::ui::work::{Scene, use_scene};
use leptos::prelude::*;
use moqa_engine::base::text::grouped;
use moqa_engine::problem::Kind;

fn figure(scene: Scene, is_whole: bool) -> Option<Figure> {
    problem::figure(
        &*scene.description.get()?,
        &*scene.inspection.get()?,
        scene.solution.get().as_deref(),
        is_whole,
        text_width,
    )
}

#[component]
pub fn ProblemPanel() -> impl IntoView {
    let (app, scene) = (use_app(), use_scene());
    let plot = Plot::new(move || figure(scene, false));
    let is_model = Memo::new(move |_| scene.kind.get().is_some_and(|kind| kind != Kind::Partition));
    let is_weighted =
        move || scene.description.get().is_some_and(|problem| problem.model.iter().any(|model| model.is_weighted));
    let lead = move || match scene.description.get().as_ref().and_then(|problem| problem.graph.as_ref()) {
        _ if is_weighted() => "Click a variable to change it. Each bar is a weighted distance from the ideal.".into(),
        _ if is_model.get() => "Click a variable to change it.".into(),
        _ if app.is_drawing() => "Click a free spot for a vertex, two vertices for an edge.".into(),
        Some(graph) if graph.edges.len() < graph.edge_count && graph.geometric => {
            format!(
                "Of {} edges, each vertex’s {DRAWN_NEIGHBOURS} shortest are drawn.",
                grouped(graph.edge_count as f64)
            )
        }
        Some(graph) if graph.edges.len() < graph.edge_count => {
            format!(
                "Of {} edges, the {} heaviest are drawn.",
                grouped(graph.edge_count as f64),
                grouped(graph.edges.len() as f64)
            )
        }
        Some(graph) if graph.parts.are_many() => "Click a vertex to move it on to the next part.".into(),
        _ => "Click a vertex to move it across.".into(),
    };
    let tools = move || {
        view! {
            <CutChoice />
            <FigureMenu shown=plot.figure whole=Signal::derive(move || figure(scene, true)) />
        }
    };
    view! {
        <Card panel=Panel::Graph title="The problem" lead=Signal::derive(lead) tools>
            <div
                class="problem-body"
                class:of-model=is_model
                tabindex=move || is_model.get().then_some("0")
                role="group"
                aria-label="Values at this state"
            >
                <Show when=move || is_model.get() fallback=GraphDrawing>
                    <ModelValues />
                </Show>
                <Chart plot />
            </div>
            <CoreChoice />
            <Status work=scene.description.work label="Drawing the problem" />
        </Card>
    }
}

/// Says which state is on show. None is pressed while that is one which another panel points at.
#[component]
fn CutChoice() -> impl IntoView {
    let (app, scene) = (use_app(), use_scene());
    let has_sample = move || scene.sampled.read().is_some();
    let shown =
        move || Some(app.state.read().cut).filter(|&cut| cut != Cut::Sample || has_sample()).unwrap_or(Cut::Moqa);
    let button = move |cut: Cut, text: &'static str| {
        let pressed = move || {
            shown() == cut
                && scene.hovered.read().is_none()
                && (matches!(cut, Cut::Mine | Cut::Sample) || scene.solution.get().is_some())
        };
        let press = move || {
            let shown = untrack(|| scene.inspection.get())
                .filter(|_| cut == Cut::Mine && app.state.read_untracked().bits.is_none());
            app.choose(shown.map_or(Choice::Cut(cut), |shown| Choice::Bits(shown.bits.clone())));
        };
        view! { <Toggle text pressed=Signal::derive(pressed) on_press=press /> }
    };
    let has_powers = app.select(State::has_powers);
    view! {
        <div class="segments" role="group" aria-label="The state on show">
            {move || button(Cut::Moqa, if has_powers.get() { "MOQA’s" } else { "Lowest" })}
            {button(Cut::Best, "Best")}
            {move || has_sample().then(|| button(Cut::Sample, "Sample"))}
            {button(Cut::Mine, "Mine")}
        </div>
    }
}
