//! The graph, as SVG: a click puts a vertex into the next part, a drag moves it, and while editing a click draws.

mod controller;
mod shapes;

use crate::browser::canvas::text_width;
use crate::figures::graph::CutGraph;
use crate::ui::controls::{Icon, IconButton};
use crate::ui::work::use_scene;
use controller::GraphController;
use leptos::prelude::*;
use shapes::{Halos, Shapes};

const KEYS: &str = "Graph. Arrow keys pick a vertex, Space puts it into the next part, and plus and minus zoom.";
const EDITING_KEYS: &str = " Shift with an arrow key moves a vertex. While editing, Space joins two vertices, Insert adds one and Delete removes one.";
/// The zoom buttons appear from this many vertices on. Smaller graphs have room for all.
const ZOOMABLE_VERTICES: usize = 13;

#[component]
pub fn GraphDrawing() -> impl IntoView {
    let (scene, controller) = (use_scene(), GraphController::new());
    let network = Memo::new(move |_| {
        let (problem, cut, pixels) = (scene.description.get()?, scene.inspection.get()?, controller.pixels.read());
        let size = Some(controller.size.get()).filter(|size| size.width > 0.0 && size.height > 0.0)?;
        let graph =
            CutGraph { graph: problem.graph.as_ref()?, names: &problem.names, cut: &cut, best: None, text_width };
        Some(graph.network(&pixels, controller.radius(), controller.focus.get(), size))
    });
    let readout = move || {
        let (problem, cut, vertex) = (scene.description.get()?, scene.inspection.get()?, controller.focus.get()?);
        CutGraph { graph: problem.graph.as_ref()?, names: &problem.names, cut: &cut, best: None, text_width }
            .readout(vertex)
    };
    view! {
        <div class="graph">
            <div
                class="plot"
                class:zoomed=move || controller.is_zoomed()
                class:drawing=move || controller.is_drawing()
                class:on-vertex=move || controller.focus.read().is_some()
                node_ref=controller.element
                role="application"
                tabindex="0"
                aria-label=move || [KEYS, if controller.may_edit() { EDITING_KEYS } else { "" }].concat()
                on:pointerdown=move |event| _ = controller.pointer_down(&event)
                on:pointermove=move |event| _ = controller.pointer_move(&event)
                on:pointerup=move |_| controller.pointer_up()
                on:pointercancel=move |_| controller.leave()
                on:pointerleave=move |_| controller.leave()
                on:blur=move |_| controller.leave()
                on:touchstart=move |event| controller.prevent_touch_scroll(&event)
                on:wheel=move |event| _ = controller.wheel(&event)
                on:keydown=move |event| controller.key_down(&event).into_iter().for_each(|()| event.prevent_default())
            >
                <svg aria-hidden="true">
                    <Halos controller />
                    <Shapes network />
                </svg>
            </div>
            <Show when=move || { controller.pixels.read().len() >= ZOOMABLE_VERTICES || controller.is_zoomed() }>
                <div class="zoom">
                    <IconButton icon=Icon::Plus label="Zoom in on the graph" on_press=move || controller.zoom(2.0) />
                    <IconButton
                        icon=Icon::Minus
                        label="Zoom out of the graph"
                        disabled=Signal::derive(move || !controller.is_zoomed())
                        on_press=move || controller.zoom(0.5)
                    />
                    <Show when=move || controller.is_zoomed()>
                        <IconButton
                            icon=Icon::Fit
                            label="Show the whole graph"
                            on_press=move || controller.show_all()
                        />
                    </Show>
                </div>
            </Show>
            <p class="unseen" aria-live="polite">
                {move || readout().unwrap_or_default()}
            </p>
        </div>
    }
}
