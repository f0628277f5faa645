//! Edits the problem in place. Every change goes into the link, and can be undone.

mod cells;
mod graph;
mod model;

pub use graph::GraphTables;
pub use model::ModelTables;

use crate::ui::app::use_app;
use crate::ui::controls::Captioned;
use cells::CellField;
use leptos::prelude::*;
use moqa_engine::problem::edit::Cell;

#[component]
pub fn EditBar() -> impl IntoView {
    let app = use_app();
    let can_undo = move || app.history.read().can_undo() || app.edits.read().has_refused();
    view! {
        <div class="row">
            <Captioned caption="Title">
                <CellField cell=Cell::Title />
            </Captioned>
            <span class="grow"></span>
            <button type="button" title="Ctrl+Z" disabled=move || !can_undo() on:click=move |_| app.undo()>
                "Undo"
            </button>
            <button
                type="button"
                title="Ctrl+Shift+Z"
                disabled=move || !app.history.read().can_redo()
                on:click=move |_| app.redo()
            >
                "Redo"
            </button>
        </div>
    }
}
