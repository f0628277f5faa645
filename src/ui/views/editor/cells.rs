//! What the editor's tables are made of.

use crate::job::describe::{Description, FunctionView};
use crate::ui::app::use_app;
use crate::ui::controls::{Icon, IconButton, TextField};
use crate::ui::work::{Scene, use_scene};
use leptos::html::Div;
use leptos::prelude::*;
use moqa_engine::base::text::{sentence, shortened, typed, typed_to};
use moqa_engine::problem::edit::{Cell, Edit};

/// Rows appear this many at a time, so that a large problem does not stall the page.
const PAGE_ROWS: usize = 50;
/// A weight is shown to this many digits, and keeps the rest until it is typed over.
const DIGITS: usize = 7;
const TOO_LONG: &str = "(too long to edit here: download the problem, or type a new formula)";

fn text(problem: &Description, cell: Cell) -> Option<String> {
    let (graph, model) = (problem.graph.as_ref(), problem.model.as_ref());
    let formula = |function: &FunctionView| function.formula.clone().unwrap_or_else(|| TOO_LONG.into());
    match cell {
        Cell::Title => problem.name.clone(),
        Cell::Name(k) => problem.names.get(k).cloned(),
        Cell::Lowest(k) => problem.encoding.get(k).map(|encoding| encoding.offset.to_string()),
        Cell::Highest(k) => problem.encoding.get(k).map(|encoding| encoding.last().to_string()),
        Cell::ObjectiveName(m) => model?.objective_names.get(m).cloned(),
        Cell::VertexWeight(k) => graph?.weights.get(k).map(|&weight| typed_to(weight, DIGITS)),
        Cell::X(k) => graph?.positions.get(k).map(|&[x, _]| typed_to(x, 4)),
        Cell::Y(k) => graph?.positions.get(k).map(|&[_, y]| typed_to(y, 4)),
        Cell::EdgeWeight(i, j) => {
            graph?.edges.iter().find(|edge| edge.ends() == (i, j)).map(|edge| typed_to(edge.weight, DIGITS))
        }
        Cell::Objective(m) => model?.objectives.get(m).map(formula),
        Cell::ConstraintName(k) => model?.constraints.get(k).map(|constraint| constraint.name.clone()),
        Cell::ConstraintFormula(k) => model?.constraints.get(k).map(|constraint| formula(&constraint.function)),
        Cell::ConstraintBound(k) => model?.constraints.get(k).map(|constraint| typed(constraint.bound)),
    }
}

/// The name by which the user knows a vertex.
pub fn vertex_name(scene: Scene, vertex: usize) -> String {
    let name = scene.description.get().and_then(|problem| Some(shortened(problem.names.get(vertex)?, 20)));
    name.unwrap_or_else(|| vertex.to_string())
}

pub fn edge_name(scene: Scene, i: usize, j: usize) -> String {
    format!("{} – {}", vertex_name(scene, i), vertex_name(scene, j))
}

fn label(cell: Cell, scene: Scene) -> String {
    match cell {
        Cell::Title => "Title".into(),
        Cell::Name(k) => format!("Name of variable {k}"),
        Cell::Lowest(k) => format!("Lowest value of variable {k}"),
        Cell::Highest(k) => format!("Highest value of variable {k}"),
        Cell::ObjectiveName(m) => format!("Name of objective {m}"),
        Cell::VertexWeight(k) => format!("Weight of vertex {}", vertex_name(scene, k)),
        Cell::X(k) => format!("x of vertex {}", vertex_name(scene, k)),
        Cell::Y(k) => format!("y of vertex {}", vertex_name(scene, k)),
        Cell::EdgeWeight(i, j) => format!("Weight of edge {}", edge_name(scene, i, j)),
        Cell::Objective(m) => format!("Objective {m}"),
        Cell::ConstraintName(k) => format!("Name of constraint {k}"),
        Cell::ConstraintFormula(k) => format!("Constraint {k}"),
        Cell::ConstraintBound(k) => format!("Bound of constraint {k}"),
    }
}

/// Text that was refused stays, with the reason, and is marked as not in use.
#[component]
pub fn CellField(cell: Cell) -> impl IntoView {
    let (app, scene) = (use_app(), use_scene());
    let refused = Memo::new(move |_| app.edits.read().refused(cell).cloned());
    let value = move || {
        refused.get().map(|refused| refused.text).or_else(|| text(&*scene.description.get()?, cell)).unwrap_or_default()
    };
    let (class, placeholder) = match cell {
        Cell::Title => ("title", "Untitled"),
        Cell::Name(_) | Cell::ObjectiveName(_) | Cell::ConstraintName(_) => ("name", ""),
        Cell::Objective(_) | Cell::ConstraintFormula(_) => ("formula", ""),
        _ => ("number", ""),
    };
    let on_commit = move |text: String| {
        app.edit(Edit::Type(cell, text));
        true
    };
    view! {
        <TextField
            label=Signal::derive(move || label(cell, scene))
            class
            placeholder
            multiline=matches!(cell, Cell::Objective(_) | Cell::ConstraintFormula(_))
            value=Signal::derive(value)
            invalid=Signal::derive(move || refused.read().is_some())
            on_commit
        />
        {move || {
            refused
                .get()
                .map(|refused| {
                    view! {
                        <p class="refused" role="alert">
                            "Not in use. "
                            {sentence(refused.error.reason())}
                        </p>
                    }
                })
        }}
    }
}

#[component]
pub fn EditButton(text: &'static str, edit: Edit) -> impl IntoView {
    let app = use_app();
    view! {
        <button type="button" on:click=move |_| app.edit(edit.clone())>
            {text}
        </button>
    }
}

#[component]
pub fn RemoveCell(#[prop(into)] what: Signal<String>, edit: Edit) -> impl IntoView {
    let app = use_app();
    view! {
        <td>
            <IconButton icon=Icon::Close label=Signal::derive(move || format!("Remove {}", what.get())) on_press=move || app.edit(edit.clone()) />
        </td>
    }
}

/// How many of a table's rows are shown.
#[derive(Clone, Copy)]
pub struct Paging {
    count: Memo<usize>,
    row_limit: RwSignal<usize>,
    /// The `node_ref` of a table that adds rows at its end, so that it scrolls to a new row.
    pub table: NodeRef<Div>,
}

impl Paging {
    pub fn new(count: fn(&Description) -> Option<usize>) -> Self {
        let scene = use_scene();
        let count = Memo::new(move |_| scene.description.get().and_then(|problem| count(&problem)).unwrap_or(0));
        let row_limit = RwSignal::new(PAGE_ROWS);
        let table = NodeRef::<Div>::new();
        Effect::new(move |before: Option<usize>| {
            let has_new_row = before.is_some_and(|before| count.get() == before + 1);
            if let Some(table) =
                table.get_untracked().filter(|_| has_new_row && count.get() <= row_limit.get_untracked() + PAGE_ROWS)
            {
                row_limit.update(|row_limit| *row_limit = count.get().max(*row_limit));
                request_animation_frame(move || table.set_scroll_top(table.scroll_height()));
            }
            count.get()
        });
        Self { count, row_limit, table }
    }

    pub fn shown(self) -> usize {
        self.count.get().min(self.row_limit.get())
    }
}

#[component]
pub fn ShowMore(paging: Paging) -> impl IntoView {
    view! {
        <Show when=move || { paging.count.get() > paging.shown() }>
            <button type="button" on:click=move |_| *paging.row_limit.write() += PAGE_ROWS>
                "Show more"
            </button>
        </Show>
    }
}
