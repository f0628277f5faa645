//! The graph, as SVG: a click puts a vertex into the next part, a drag moves it, and while editing a click draws.

mod board;
mod shapes;

use crate::browser::canvas::text_width;
use crate::figures::graph::CutGraph;
use crate::ui::controls::{Icon, IconButton};
use crate::ui::work::use_scene;
use board::Board;
use leptos::prelude::*;
use shapes::{Halos, Shapes};

const KEYS: &str = "Graph. Arrow keys pick a vertex, Space puts it into the next part, Shift with an arrow key moves it, and plus and minus zoom. \
    While editing, Space joins two vertices, Insert adds one and Delete removes one.";
/// Smaller graphs have room for every vertex.
const ZOOMABLE_VERTICES: usize = 13;

#[component]
pub fn GraphDrawing() -> impl IntoView {
    let (scene, board) = (use_scene(), Board::new());
    let network = Memo::new(move |_| {
        let (problem, cut, pixels) = (scene.description.get()?, scene.inspection.get()?, board.pixels.read());
        let size = Some(board.size.get()).filter(|size| size.width > 0.0 && size.height > 0.0)?;
        let graph =
            CutGraph { graph: problem.graph.as_ref()?, names: &problem.names, cut: &cut, best: None, text_width };
        Some(graph.network(&pixels, board.radius(), board.focus.get(), size))
    });
    let readout = move || {
        let (problem, cut, vertex) = (scene.description.get()?, scene.inspection.get()?, board.focus.get()?);
        CutGraph { graph: problem.graph.as_ref()?, names: &problem.names, cut: &cut, best: None, text_width }
            .readout(vertex)
    };
    view! {
        <div class="graph">
            <div
                class="plot"
                class:zoomed=move || board.is_zoomed()
                class:drawing=move || board.is_drawing()
                class:on-vertex=move || board.focus.read().is_some()
                node_ref=board.element
                role="application"
                tabindex="0"
                aria-label=KEYS
                on:pointerdown=move |event| _ = board.press(&event)
                on:pointermove=move |event| _ = board.slide(&event)
                on:pointerup=move |_| board.release()
                on:pointercancel=move |_| board.leave()
                on:pointerleave=move |_| board.leave()
                on:blur=move |_| board.leave()
                on:touchstart=move |event| board.keep_still(&event)
                on:wheel=move |event| _ = board.wheel(&event)
                on:keydown=move |event| board.key(&event).into_iter().for_each(|()| event.prevent_default())
            >
                <svg aria-hidden="true">
                    <Halos board />
                    <Shapes network />
                </svg>
            </div>
            <Show when=move || { board.pixels.read().len() >= ZOOMABLE_VERTICES || board.is_zoomed() }>
                <div class="zoom">
                    <IconButton icon=Icon::Plus label="Zoom in on the graph" on_press=move || board.zoom(2.0) />
                    <IconButton
                        icon=Icon::Minus
                        label="Zoom out of the graph"
                        disabled=Signal::derive(move || !board.is_zoomed())
                        on_press=move || board.zoom(0.5)
                    />
                    <Show when=move || board.is_zoomed()>
                        <IconButton icon=Icon::Fit label="Show the whole graph" on_press=move || board.show_all() />
                    </Show>
                </div>
            </Show>
            <p class="unseen" aria-live="polite">
                {move || readout().unwrap_or_default()}
            </p>
        </div>
    }
}
