//! A model's variables, objectives and constraints as tables.

use super::cells::{CellField, EditButton, Paging, RemoveCell, ShowMore};
use crate::job::describe::{LISTED_FUNCTIONS, ModelView};
use crate::ui::app::use_app;
use crate::ui::controls::{Captioned, Select, Table, named_options};
use crate::ui::work::use_scene;
use leptos::prelude::*;
use moqa_engine::base::Named;
use moqa_engine::problem::edit::{Cell, Edit};
use moqa_engine::problem::{Domain, Relation, Sense};

#[component]
pub fn ModelTables() -> impl IntoView {
    view! {
        <div class="model-tables">
            <Variables />
            <div>
                <Objectives />
                <Constraints />
                <p class="note">
                    {format!(
                        "Write formulas such as 2 a*b - 3 a or (a + b - 1)^2; they are multiplied out. The first {LISTED_FUNCTIONS} of a kind can be edited here.",
                    )}
                </p>
            </div>
        </div>
    }
}

/// A value read from the model, or `fallback` while there is no model.
fn model_signal<T: Copy + Send + Sync + 'static>(
    fallback: T,
    read: impl Fn(&ModelView) -> Option<T> + Send + Sync + 'static,
) -> Signal<T> {
    let scene = use_scene();
    Signal::derive(move || {
        scene.description.get().and_then(|problem| read(problem.model.as_ref()?)).unwrap_or(fallback)
    })
}

#[component]
fn Variables() -> impl IntoView {
    let app = use_app();
    let paging = Paging::new(|problem| Some(problem.names.len()));
    let options = named_options(|domain| if domain == Domain::Binary { "whole numbers" } else { "+1 and −1" });
    let domain = model_signal(Domain::Binary, |model| Some(model.domain));
    let add = move |_| {
        let edit = app.edits.read().new_variable();
        app.edit(edit);
    };
    view! {
        <div>
            <Table class:of-spins=move || domain.get() == Domain::Spin node_ref=paging.table label="Variables" headings=["Variable", "From", "To", "Remove"].map(String::from)>
                <For each=move || 0..paging.shown() key=|&k| k let:k>
                    <tr>
                        <td>
                            <CellField cell=Cell::Name(k) />
                        </td>
                        <td>
                            <CellField cell=Cell::Lowest(k) />
                        </td>
                        <td>
                            <CellField cell=Cell::Highest(k) />
                        </td>
                        <RemoveCell what=format!("variable {k}") edit=Edit::RemoveVariable(k) />
                    </tr>
                </For>
            </Table>
            <div class="row card-foot">
                <button type="button" on:click=add>
                    "Add variable"
                </button>
                <Select
                    label="Values"
                    options
                    value=domain
                    on_change=move |domain| app.edit(Edit::Domain(domain))
                />
                <ShowMore paging />
            </div>
        </div>
    }
}

#[component]
fn Objectives() -> impl IntoView {
    let app = use_app();
    let paging = Paging::new(|problem| Some(problem.model.as_ref()?.objectives.len().min(LISTED_FUNCTIONS)));
    let sense = model_signal(Sense::Min, |model| Some(model.sense));
    view! {
        <Table class:objective-rows=true class:of-one=move || paging.shown() == 1 node_ref=paging.table label="Objectives" headings=["Objective", "Formula", "Remove"].map(String::from)>
            <For each=move || 0..paging.shown() key=|&m| m let:m>
                <tr>
                    <td>
                        <CellField cell=Cell::ObjectiveName(m) />
                    </td>
                    <td class="stretch">
                        <CellField cell=Cell::Objective(m) />
                    </td>
                    <RemoveCell what=format!("objective {m}") edit=Edit::RemoveObjective(m) />
                </tr>
            </For>
        </Table>
        <div class="row card-foot">
            <EditButton text="Add objective" edit=Edit::AddObjective />
            <Captioned caption="Goal">
                <Select
                    label="Goal"
                    options=named_options(Sense::verb)
                    value=sense
                    on_change=move |sense| app.edit(Edit::Sense(sense))
                />
            </Captioned>
            <ShowMore paging />
        </div>
    }
}

#[component]
fn Constraints() -> impl IntoView {
    let paging = Paging::new(|problem| Some(problem.model.as_ref()?.constraints.len().min(LISTED_FUNCTIONS)));
    view! {
        <Table
            class:constraint-rows=true
            class:of-none=move || paging.shown() == 0
            node_ref=paging.table
            label="Constraints"
            headings=["Constraint", "Formula", "Relation", "Bound", "Remove"].map(String::from)
        >
            <For each=move || 0..paging.shown() key=|&k| k let:k>
                <ConstraintRow k />
            </For>
        </Table>
        <div class="row card-foot">
            <EditButton text="Add constraint" edit=Edit::AddConstraint />
            <ShowMore paging />
        </div>
    }
}

#[component]
fn ConstraintRow(k: usize) -> impl IntoView {
    let app = use_app();
    let value = model_signal(Relation::AtMost, move |model| Some(model.constraints.get(k)?.relation));
    let on_change = move |relation| app.edit(Edit::Relation(k, relation));
    view! {
        <tr>
            <td>
                <CellField cell=Cell::ConstraintName(k) />
            </td>
            <td class="stretch">
                <CellField cell=Cell::ConstraintFormula(k) />
            </td>
            <td>
                <Select
                    label=format!("Relation of constraint {k}")
                    options=named_options(Relation::name)
                    value
                    on_change
                />
            </td>
            <td>
                <CellField cell=Cell::ConstraintBound(k) />
            </td>
            <RemoveCell what=format!("constraint {k}") edit=Edit::RemoveConstraint(k) />
        </tr>
    }
}
