//! A graph's vertices and edges as tables.

use super::cells::{CellField, EditButton, Paging, RemoveCell, ShowMore, edge_name, vertex_name};
use crate::ui::app::use_app;
use crate::ui::controls::{Captioned, Card, Checkbox, Table, TextField, Watched};
use crate::ui::work::use_scene;
use leptos::prelude::*;
use moqa_engine::problem::edit::{Cell, Edit};

#[component]
pub fn GraphTables() -> impl IntoView {
    view! {
        <div class="cards editor">
            <Watched>
                <Vertices />
                <Edges />
            </Watched>
        </div>
    }
}

#[component]
fn Vertices() -> impl IntoView {
    let (app, scene) = (use_app(), use_scene());
    let paging = Paging::new(|problem| Some(problem.names.len()));
    let is_geometric = move || {
        scene.description.get().is_some_and(|problem| problem.graph.as_ref().is_some_and(|graph| graph.geometric))
    };
    view! {
        <Card
            title="Vertices"
            lead="A side’s load is its vertices’ weights, plus its inside edges counted at both ends."
        >
            <Table
                class:vertex-rows=true
                node_ref=paging.table
                label="Vertices"
                headings=["Vertex", "Weight", "x", "y", "Remove"].map(String::from)
            >
                <For each=move || 0..paging.shown() key=|&k| k let:k>
                    <tr>
                        {[Cell::Name(k), Cell::VertexWeight(k), Cell::X(k), Cell::Y(k)]
                            .into_iter()
                            .map(|cell| {
                                view! {
                                    <td>
                                        <CellField cell />
                                    </td>
                                }
                            })
                            .collect_view()}
                        <RemoveCell what=Signal::derive(move || format!("vertex {}", vertex_name(scene, k))) edit=Edit::RemoveVariable(k) />
                    </tr>
                </For>
            </Table>
            <div class="row card-foot">
                <EditButton text="Add vertex" edit=Edit::AddVariable />
                <ShowMore paging />
                <Checkbox
                    label="Moving a vertex sets its edges to their lengths"
                    checked=Signal::derive(is_geometric)
                    on_change=move |on| app.edit(Edit::Geometric(on))
                />
            </div>
        </Card>
    }
}

#[component]
fn Edges() -> impl IntoView {
    let scene = use_scene();
    let paging = Paging::new(|problem| Some(problem.graph.as_ref()?.edges.len()));
    let shown = move || {
        let problem = scene.description.get();
        problem
            .iter()
            .flat_map(|problem| &problem.graph)
            .flat_map(|graph| &graph.edges)
            .take(paging.shown())
            .map(|edge| edge.ends())
            .collect::<Vec<_>>()
    };
    let row = move |(i, j): (usize, usize)| {
        view! {
            <tr>
                <td>{move || edge_name(scene, i, j)}</td>
                <td>
                    <CellField cell=Cell::EdgeWeight(i, j) />
                </td>
                <RemoveCell what=Signal::derive(move || format!("edge {}", edge_name(scene, i, j))) edit=Edit::RemoveEdge(i, j) />
            </tr>
        }
    };
    view! {
        <Card title="Edges" lead="An edge that is cut costs nothing.">
            <Table label="Edges" headings=["Edge", "Weight", "Remove"].map(String::from)>
                <For each=shown key=|&ends| ends children=row />
            </Table>
            <div class="row card-foot">
                <NewEdge />
                <ShowMore paging />
            </div>
        </Card>
    }
}

#[component]
fn NewEdge() -> impl IntoView {
    let (app, scene) = (use_app(), use_scene());
    let [from, to] = [0, 1].map(|vertex| RwSignal::new(untrack(|| vertex_name(scene, vertex))));
    let weight = RwSignal::new("1".to_owned());
    let field = |caption: &'static str, value: RwSignal<String>| {
        let on_commit = move |text: String| value.try_set(text).is_none();
        view! {
            <Captioned caption>
                <TextField label=format!("{caption}, new edge") value on_commit />
            </Captioned>
        }
    };
    view! {
        {field("From", from)}
        {field("To", to)}
        {field("Weight", weight)}
        <button
            type="button"
            on:click=move |_| {
                app.edit(Edit::AddEdge {
                    from: from.get(),
                    to: to.get(),
                    weight: weight.get(),
                })
            }
        >
            "Add edge"
        </button>
    }
}
