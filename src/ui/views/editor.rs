//! Edits the problem in place. Every change goes into the link, and can be undone.

use crate::base::Named;
use crate::base::options::Text;
use crate::base::text::{grouped, typed};
use crate::job::describe::{ConstraintView, Description, LISTED_FUNCTIONS};
use crate::problem::edit::Edit;
use crate::problem::{Domain, Kind, Pair, Relation, Sense};
use crate::ui::app::{App, app};
use crate::ui::scene::{Scene, scene};
use crate::ui::widgets::{
    Look, Shared, block, button, captioned, checkbox, field, live, names, note, options, repeated, select, short,
    sign_button, styled_button, table, table_row, texts, when,
};
use leptos::prelude::*;
use std::sync::Arc;

/// Rows appear this many at a time, so that a large problem does not stall the page.
const PAGE: usize = 50;
const TOO_LONG: &str = "(too long to edit here: download the problem, or type a new formula)";

#[derive(Clone, Copy)]
struct Editor {
    app: App,
    scene: Scene,
}

pub fn view() -> AnyView {
    let editor = Editor { app: app(), scene: scene() };
    let Editor { app, .. } = editor;
    let retrace = move |text: &'static str, stack: usize| {
        styled_button(
            move || Look { is_disabled: app.edited.read()[stack].is_empty(), ..text.into() },
            move || app.retrace(stack),
        )
    };
    let is = move |kind: Kind| editor.read(|problem| Some(problem.kind == kind));
    vec![
        block("row", vec![retrace("Undo", 0), retrace("Redo", 1)]),
        when(move || is(Kind::Partition), move || editor.graph()),
        when(move || is(Kind::MinMax), move || editor.model(false)),
        when(move || is(Kind::Constrained), move || editor.model(true)),
    ]
    .into_any()
}

impl Editor {
    fn read<T: Default>(self, part: impl FnOnce(&Description) -> Option<T>) -> T {
        self.scene.description.get().and_then(|problem| part(&problem)).unwrap_or_default()
    }

    fn cell(
        self,
        label: String,
        class: &'static str,
        value: impl Fn(&Description) -> Option<String> + Shared,
        edit: impl Fn(String) -> Edit + Shared,
    ) -> AnyView {
        field(label, class, move || self.read(&value), move |text| self.app.edit(untrack(|| edit(text))))
    }

    fn action(self, text: &'static str, edit: Edit) -> AnyView {
        button(text, move || self.app.edit(edit.clone()))
    }

    fn remover(self, what: &str, index: usize, edit: impl Fn() -> Edit + Shared) -> AnyView {
        sign_button("×", format!("Remove {what} {index}"), move || self.app.edit(untrack(&edit)))
    }

    fn list(
        self,
        label: &'static str,
        headings: &[&str],
        count: fn(&Description) -> Option<usize>,
        row: Arc<dyn Fn(usize) -> Vec<AnyView> + Send + Sync>,
        add: AnyView,
    ) -> AnyView {
        let shown = RwSignal::new(PAGE);
        let rows = repeated(move || self.read(count).min(shown.get()), move |index| table_row(row(index)));
        let more =
            when(move || self.read(count) > shown.get(), move || button("Show more", move || *shown.write() += PAGE));
        block("", vec![table(label, texts(headings), rows), block("row", vec![add, more])])
    }

    fn graph(self) -> AnyView {
        let vertex = move |k: usize| {
            let coordinate = |axis: usize| {
                let position = move |problem: &Description| problem.graph.as_ref()?.positions.get(k).copied();
                let change = move |text: String| match f64::read(&text) {
                    Ok(value) => self.app.edit(Edit::Move(
                        k,
                        std::array::from_fn(
                            |own| if own == axis { value } else { untrack(|| self.read(position))[own] },
                        ),
                    )),
                    Err(refusal) => self.app.warn(&refusal.0),
                };
                field(
                    format!("{} of vertex {k}", ["x", "y"][axis]),
                    "number",
                    move || short(self.read(position)[axis], 4),
                    change,
                )
            };
            vec![
                k.to_string().into_any(),
                self.cell(
                    format!("Name of vertex {k}"),
                    "name",
                    move |p| p.names.get(k).cloned(),
                    move |text| Edit::Rename(k, text),
                ),
                self.cell(
                    format!("Weight of vertex {k}"),
                    "number",
                    move |p| p.graph.as_ref()?.weights.get(k).map(f64::write),
                    move |text| Edit::VertexWeight(k, text),
                ),
                coordinate(0),
                coordinate(1),
                self.remover("vertex", k, move || Edit::RemoveVariable(k)),
            ]
        };
        let edge = move |k: usize| {
            let edge = move |problem: &Description| problem.graph.as_ref()?.edges.get(k).copied();
            let ends = move || self.read(|problem| edge(problem).map(Pair::ends));
            vec![
                live(move || format!("{} – {}", ends().0, ends().1)),
                self.cell(
                    format!("Weight of edge {k}"),
                    "number",
                    move |p| Some(typed(edge(p)?.weight)),
                    move |text| Edit::Edge(ends().0, ends().1, text),
                ),
                self.remover("edge", k, move || Edit::RemoveEdge(ends().0, ends().1)),
            ]
        };
        let is_geometric = move || self.read(|problem| Some(problem.graph.as_ref()?.geometric));
        let geometric = checkbox("Moving a vertex sets its edges to their lengths", is_geometric, move |on| {
            self.app.edit(Edit::Geometric(on))
        });
        let add_vertex = vec![self.action("Add vertex", Edit::AddVariable), geometric].into_any();
        let vertices = self.list(
            "Vertices",
            &["Vertex", "Name", "Weight", "x", "y", "Remove"],
            |p| Some(p.names.len()),
            Arc::new(vertex),
            add_vertex,
        );
        let edges = self.list(
            "Edges",
            &["Edge", "Weight", "Remove"],
            |p| Some(p.graph.as_ref()?.edges.len()),
            Arc::new(edge),
            self.new_edge(),
        );
        block("halves", vec![vertices, edges])
    }

    fn has_edge(self, i: usize, j: usize) -> bool {
        self.read(|problem| Some(problem.graph.as_ref()?.edges.iter().any(|edge| edge.ends() == (i.min(j), i.max(j)))))
    }

    fn new_edge(self) -> AnyView {
        let [from, to, weight] = ["0", "1", "1"].map(|text| RwSignal::new(text.to_owned()));
        let part = |label: &'static str, value: RwSignal<String>| {
            captioned(
                label,
                field(format!("{label}, new edge"), "short", move || value.get(), move |text| value.set(text)),
            )
        };
        let add = move || {
            let end = |end: RwSignal<String>| {
                let text = end.get_untracked();
                let named =
                    untrack(|| self.read(|problem| Some(problem.names.iter().position(|name| name == text.trim()))));
                usize::read(&text).or_else(|refusal| named.ok_or(refusal))
            };
            match end(from).and_then(|i| Ok(Edit::Edge(i, end(to)?, weight.get_untracked()))) {
                Ok(Edit::Edge(i, j, _)) if untrack(|| self.has_edge(i, j)) => {
                    self.app.warn(&format!(
                        "vertices {i} and {j} are joined already; change that edge’s weight in the table"
                    ));
                }
                Ok(edit) => self.app.edit(edit),
                Err(refusal) => self.app.warn(&refusal.at("the edge’s vertex").0),
            }
        };
        vec![part("From", from), part("To", to), part("Weight", weight), button("Add edge", add)].into_any()
    }

    fn model(self, is_constrained: bool) -> AnyView {
        let variable = move |k: usize| {
            let name = self.cell(
                format!("Name of variable {k}"),
                "name",
                move |p| p.names.get(k).cloned(),
                move |text| Edit::Rename(k, text),
            );
            vec![name, self.remover("variable", k, move || Edit::RemoveVariable(k))]
        };
        let objective = move |m: usize| {
            let formula = move |problem: &Description| {
                Some(problem.model.as_ref()?.objectives.get(m)?.clone().unwrap_or(TOO_LONG.into()))
            };
            let remover = (!is_constrained).then(|| self.remover("objective", m, move || Edit::RemoveObjective(m)));
            std::iter::once(
                self.cell(format!("Objective {m}"), "formula", formula, move |text| Edit::Objective(m, text)),
            )
            .chain(remover)
            .collect()
        };
        let choice =
            |label: &'static str, pairs, value: fn(&Description) -> Option<String>, edit: fn(&str) -> Option<Edit>| {
                captioned(
                    label,
                    select(
                        label.into(),
                        options(pairs),
                        move || self.read(value),
                        move |text| edit(&text).into_iter().for_each(|edit| self.app.edit(edit)),
                    ),
                )
            };
        let settings = vec![
            choice(
                "Values",
                &[("binary", "0 and 1"), ("spin", "+1 and −1")],
                |p| Some(p.model.as_ref()?.domain.write()),
                |text| Domain::from_name(text).ok().map(Edit::Domain),
            ),
            choice(
                "Goal",
                &[("min", "minimise"), ("max", "maximise")],
                |p| Some(p.model.as_ref()?.sense.write()),
                |text| Sense::from_name(text).ok().map(Edit::Sense),
            ),
            note(|| {
                format!(
                    "Write formulas such as 2 x*y - 3 x + 1. The first {} of a kind can be edited here.",
                    grouped(LISTED_FUNCTIONS as f64)
                )
            }),
        ];
        let (headings, add): (&[&str], _) = match is_constrained {
            true => (&["Objective"], ().into_any()),
            false => (&["Objectives", "Remove"], self.action("Add objective", Edit::AddObjective)),
        };
        let count = |problem: &Description| Some(problem.model.as_ref()?.objectives.len().min(LISTED_FUNCTIONS));
        let mut functions =
            vec![block("row", settings), self.list("Objectives", headings, count, Arc::new(objective), add)];
        functions.extend(is_constrained.then(|| self.constraints()));
        let variables = self.list(
            "Variables",
            &["Variable", "Remove"],
            |p| Some(p.names.len()),
            Arc::new(variable),
            self.action("Add variable", Edit::AddVariable),
        );
        block("beside", vec![variables, block("", functions)])
    }

    fn constraints(self) -> AnyView {
        let row = move |k: usize| {
            let part = move |read: fn(&ConstraintView) -> String| {
                move |problem: &Description| problem.model.as_ref()?.constraints.get(k).map(read)
            };
            let relate = move |text: String| {
                Relation::from_name(&text)
                    .into_iter()
                    .for_each(|relation| self.app.edit(Edit::ConstraintRelation(k, relation)))
            };
            vec![
                self.cell(format!("Name of constraint {k}"), "name", part(|c| c.name.clone()), move |text| {
                    Edit::ConstraintName(k, text)
                }),
                self.cell(
                    format!("Constraint {k}"),
                    "formula",
                    part(|c| c.formula.clone().unwrap_or(TOO_LONG.into())),
                    move |text| Edit::ConstraintFormula(k, text),
                ),
                select(
                    format!("Relation of constraint {k}"),
                    names::<Relation>(),
                    move || self.read(part(|c| c.relation.write())),
                    relate,
                ),
                self.cell(format!("Bound of constraint {k}"), "number", part(|c| typed(c.bound)), move |text| {
                    Edit::ConstraintBound(k, text)
                }),
                self.remover("constraint", k, move || Edit::RemoveConstraint(k)),
            ]
        };
        let count = |problem: &Description| Some(problem.model.as_ref()?.constraints.len().min(LISTED_FUNCTIONS));
        let headings = ["Constraint", "Formula", "Relation", "Bound", "Remove"];
        self.list("Constraints", &headings, count, Arc::new(row), self.action("Add constraint", Edit::AddConstraint))
    }
}
