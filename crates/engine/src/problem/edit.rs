//! Changes that the page's editors make to a problem.

use super::graph::{distance, drawn_number};
use super::{
    Body, Constraint, Derivation, Domain, Function, Graph, Model, Pair, Problem, Range, Relation, Sense, Vertex,
    formula, layout,
};
use crate::base::options::parse_number;
use crate::base::text::quoted;
use crate::base::{Result, error, refuse};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// A part of a problem that is typed in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Cell {
    Title,
    Name(usize),
    Lowest(usize),
    Highest(usize),
    VertexWeight(usize),
    X(usize),
    Y(usize),
    EdgeWeight(usize, usize),
    Objective(usize),
    ObjectiveName(usize),
    ConstraintName(usize),
    ConstraintFormula(usize),
    ConstraintBound(usize),
}

/// Numbers and formulas arrive as they were typed, so that one place explains what is wrong.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Edit {
    Type(Cell, String),
    AddVariable,
    /// Adds the variable that this formula lacks, or else a plain one.
    AddVariableFor(String),
    AddVertexAt([f64; 2]),
    RemoveVariable(usize),
    Move(usize, [f64; 2]),
    /// Each end is a vertex's name, or the number that is drawn on it.
    AddEdge {
        from: String,
        to: String,
        weight: String,
    },
    /// Joins two vertices, or removes their edge if they have one.
    ToggleEdge(usize, usize),
    RemoveEdge(usize, usize),
    Geometric(bool),
    PartCount(usize),
    Domain(Domain),
    Sense(Sense),
    AddObjective,
    RemoveObjective(usize),
    AddConstraint,
    Relation(usize, Relation),
    RemoveConstraint(usize),
}

impl Cell {
    /// Where this cell is after an edit has removed a row, unless it went with that.
    pub fn after(self, edit: &Edit) -> Option<Self> {
        let moved = |index: usize, removed: usize| (index != removed).then(|| index - usize::from(index > removed));
        Some(match (self, edit) {
            (Self::Name(k), &Edit::RemoveVariable(gone)) => Self::Name(moved(k, gone)?),
            (Self::Lowest(k), &Edit::RemoveVariable(gone)) => Self::Lowest(moved(k, gone)?),
            (Self::Highest(k), &Edit::RemoveVariable(gone)) => Self::Highest(moved(k, gone)?),
            (Self::VertexWeight(k), &Edit::RemoveVariable(gone)) => Self::VertexWeight(moved(k, gone)?),
            (Self::X(k), &Edit::RemoveVariable(gone)) => Self::X(moved(k, gone)?),
            (Self::Y(k), &Edit::RemoveVariable(gone)) => Self::Y(moved(k, gone)?),
            (Self::EdgeWeight(i, j), &Edit::RemoveVariable(gone)) => Self::EdgeWeight(moved(i, gone)?, moved(j, gone)?),
            (Self::EdgeWeight(i, j), &(Edit::RemoveEdge(a, b) | Edit::ToggleEdge(a, b)))
                if (i, j) == (a.min(b), a.max(b)) =>
            {
                return None;
            }
            (Self::Objective(m), &Edit::RemoveObjective(gone)) => Self::Objective(moved(m, gone)?),
            (Self::ObjectiveName(m), &Edit::RemoveObjective(gone)) => Self::ObjectiveName(moved(m, gone)?),
            (Self::ConstraintName(k), &Edit::RemoveConstraint(gone)) => Self::ConstraintName(moved(k, gone)?),
            (Self::ConstraintFormula(k), &Edit::RemoveConstraint(gone)) => Self::ConstraintFormula(moved(k, gone)?),
            (Self::ConstraintBound(k), &Edit::RemoveConstraint(gone)) => Self::ConstraintBound(moved(k, gone)?),
            _ => self,
        })
    }
}

/// How much of a problem an edit changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Scope {
    /// Names, the title or the layout. The Hamiltonian stays.
    Labels,
    /// A vertex has moved, and its edges have their new lengths.
    Lengths,
    Coefficients,
    /// The variables stay, but their ranges and so their qubits change.
    Ranges,
    Variables,
}

impl Edit {
    pub fn scope(&self, problem: &Problem) -> Scope {
        let is_geometric = matches!(&problem.body, Body::Partition(graph) if graph.geometric);
        match self {
            Self::Type(Cell::Title | Cell::Name(_) | Cell::ObjectiveName(_) | Cell::ConstraintName(_), _)
            | Self::Geometric(_) => Scope::Labels,
            Self::Move(..) | Self::Type(Cell::X(_) | Cell::Y(_), _) if !is_geometric => Scope::Labels,
            Self::Move(..) | Self::Type(Cell::X(_) | Cell::Y(_), _) => Scope::Lengths,
            Self::Type(Cell::Lowest(_) | Cell::Highest(_), _) => Scope::Ranges,
            Self::AddVariable
            | Self::AddVariableFor(_)
            | Self::AddVertexAt(_)
            | Self::RemoveVariable(_)
            | Self::PartCount(_) => Scope::Variables,
            _ => Scope::Coefficients,
        }
    }

    /// Returns the changed problem; a refused edit leaves nothing half done.
    pub fn apply(&self, problem: &Problem) -> Result<Problem> {
        let mut changed = problem.clone();
        match (self, &mut changed.body) {
            (Self::Type(Cell::Title, title), _) => changed.name = non_empty(title),
            (Self::PartCount(count), _) => changed.set_parts(*count)?,
            (_, Body::Partition(graph)) => self.on_graph(graph)?,
            (_, Body::Model(model)) => self.on_model(model)?,
        }
        if let (Body::Model(model), false) = (&mut changed.body, self.scope(problem) == Scope::Labels) {
            model.derivation = Derivation::default();
        }
        changed.check_limits()?;
        Ok(changed)
    }

    fn on_graph(&self, graph: &mut Graph) -> Result<()> {
        // Pinning the layout keeps the drawing still while its graph changes.
        let is_drawn = matches!(
            self,
            Self::Move(..) | Self::AddVertexAt(_) | Self::ToggleEdge(..) | Self::Type(Cell::X(_) | Cell::Y(_), _)
        );
        if !graph.edges.is_empty() || is_drawn {
            for (position, vertex) in layout::positions(graph).into_iter().zip(&mut graph.vertices) {
                vertex.position = Some(position);
            }
        }
        let position = |graph: &mut Graph, k: usize| {
            item(&mut graph.vertices, k, "vertex").map(|vertex| vertex.position.unwrap_or_default())
        };
        match *self {
            Self::AddVariable => add_vertex(graph, None),
            Self::AddVertexAt(position) => add_vertex(graph, Some(position)),
            Self::RemoveVariable(k) => {
                item(&mut graph.vertices, k, "vertex")?;
                graph.vertices.remove(k);
                Pair::remove_variable(&mut graph.edges, k);
            }
            Self::Type(Cell::Name(k), ref label) => item(&mut graph.vertices, k, "vertex")?.label = non_empty(label),
            Self::Type(Cell::VertexWeight(k), ref weight) => {
                item(&mut graph.vertices, k, "vertex")?.weight = parse_number(weight)?;
            }
            Self::Type(Cell::X(k), ref x) => {
                let [_, y] = position(graph, k)?;
                move_vertex(graph, k, [parse_number(x)?, y])?;
            }
            Self::Type(Cell::Y(k), ref y) => {
                let [x, _] = position(graph, k)?;
                move_vertex(graph, k, [x, parse_number(y)?])?;
            }
            Self::Move(k, position) => move_vertex(graph, k, position)?,
            Self::Type(Cell::EdgeWeight(i, j), ref weight) => {
                let Some(index) = find_edge(graph, i, j) else {
                    refuse!("vertices {i} and {j} are not joined; add the edge")
                };
                graph.edges[index].weight = parse_number(weight)?;
            }
            Self::AddEdge { ref from, ref to, ref weight } => {
                let (i, j) = (find_vertex(graph, from)?, find_vertex(graph, to)?);
                if find_edge(graph, i, j).is_some() {
                    refuse!(
                        "{} and {} are joined already; change that edge’s weight in the table",
                        quoted(from),
                        quoted(to)
                    );
                }
                graph.edges.push(Pair::new(i, j, parse_number(weight)?));
            }
            Self::ToggleEdge(i, j) if find_edge(graph, i, j).is_none() => {
                let length = distance(position(graph, i)?, position(graph, j)?);
                graph.edges.push(Pair::new(i, j, if graph.geometric { length } else { 1.0 }));
            }
            Self::ToggleEdge(i, j) | Self::RemoveEdge(i, j) => {
                graph.edges.retain(|edge| edge.ends() != (i.min(j), i.max(j)))
            }
            Self::Geometric(geometric) => graph.geometric = geometric,
            _ => refuse!("a partition has no objectives or constraints to edit; change its vertices and edges"),
        }
        Ok(())
    }

    fn on_model(&self, model: &mut Model) -> Result<()> {
        let mut names = model.display_names();
        let blank = Function::default();
        let is_derived = |model: &Model, name: &str| model.derived.iter().any(|derived| derived.name == name);
        match self {
            Self::AddVariable => {
                let unused = (names.len()..)
                    .map(|k| format!("x{k}"))
                    .find(|name| !names.contains(name) && !is_derived(model, name));
                model.names.iter_mut().for_each(|names| names.extend(unused.clone()));
                model.variables += 1;
            }
            Self::AddVariableFor(text) => {
                Self::AddVariable.on_model(model)?;
                if let Some(name) = formula::unknown_name(text, &names).and_then(|name| non_empty(&name)) {
                    Self::Type(Cell::Name(names.len()), name).on_model(model)?;
                }
            }
            Self::RemoveVariable(k) => {
                item(&mut names, *k, "variable")?;
                model.names.as_mut().map(|names| names.remove(*k));
                model.variables -= 1;
                remove_and_renumber(&mut model.integers, *k);
                let new_index = |other: usize| (other != *k).then(|| other - usize::from(other > *k));
                model.functions_mut().for_each(|function| *function = function.renumbered(new_index));
            }
            Self::Type(Cell::Name(k), name) => {
                let Some(name) = non_empty(name) else { refuse!("a variable needs a name; type one") };
                if is_derived(model, &name)
                    || names.iter().enumerate().any(|(other, known)| other != *k && *known == name)
                {
                    refuse!("another variable is already called {}; choose a different name", quoted(&name));
                }
                *item(&mut names, *k, "variable")? = name;
                model.names = Some(names);
            }
            Self::Type(Cell::Lowest(k) | Cell::Highest(k), bound) => {
                item(&mut names, *k, "variable")?;
                if model.domain == Domain::Spin {
                    refuse!("a spin is +1 or −1; set Values to whole numbers first");
                }
                let Range { min, max } = model.range(*k);
                let bound = parse_number(bound)?;
                let is_lowest = matches!(self, Self::Type(Cell::Lowest(_), _));
                // The other bound moves if it must, so that the two can be typed in either order.
                let (min, max) =
                    if is_lowest { (bound, bound.max(max as f64)) } else { (bound.min(min as f64), bound) };
                model.set_range(*k, Range::new(min, max)?);
                model.names = Some(names);
            }
            Self::Domain(Domain::Spin) if !model.integers.is_empty() => {
                refuse!("whole numbers cannot be spins; set every variable to run from 0 to 1 first")
            }
            Self::Type(Cell::ObjectiveName(m), name) => {
                item(&mut model.objectives, *m, "objective")?;
                model.objective_names.remove(m);
                model.objective_names.extend(non_empty(name).map(|name| (*m, name)));
            }
            Self::Domain(domain) => {
                model.is_dimod_spin &= *domain == Domain::Spin;
                model.domain = *domain;
            }
            Self::Sense(sense) => model.set_sense(*sense),
            Self::Type(Cell::Objective(m), text) => {
                *item(&mut model.objectives, *m, "objective")? = formula::parse(text, &names)?
            }
            Self::AddObjective => model.objectives.push(blank),
            Self::RemoveObjective(m) => {
                item(&mut model.objectives, *m, "objective")?;
                model.objectives.remove(*m);
                remove_and_renumber(&mut model.objective_names, *m);
                remove_and_renumber(&mut model.scalings, *m);
            }
            Self::AddConstraint => {
                // Every state meets the new constraint, so the optimum stays until the reader changes it.
                let bound = (0..names.len()).map(|k| model.range(k).max as f64).sum();
                let function = Function::new(0.0, vec![1.0; names.len()], Vec::new());
                let constraint = Constraint { name: None, function, relation: Relation::AtMost, bound, penalty: None };
                model.constraints.get_or_insert_default().push(constraint);
            }
            _ => self.on_constraints(model.constraints.get_or_insert_default(), &names)?,
        }
        model.drop_empty_constraints();
        Ok(())
    }

    fn on_constraints(&self, constraints: &mut Vec<Constraint>, names: &[String]) -> Result<()> {
        const WHAT: &str = "constraint";
        match self {
            Self::Type(Cell::ConstraintName(k), name) => item(constraints, *k, WHAT)?.name = non_empty(name),
            Self::Type(Cell::ConstraintFormula(k), text) => {
                item(constraints, *k, WHAT)?.function = formula::parse(text, names)?
            }
            Self::Relation(k, relation) => item(constraints, *k, WHAT)?.relation = *relation,
            Self::Type(Cell::ConstraintBound(k), bound) => item(constraints, *k, WHAT)?.bound = parse_number(bound)?,
            Self::RemoveConstraint(k) => {
                item(constraints, *k, WHAT)?;
                constraints.remove(*k);
            }
            _ => refuse!("this problem has only variables, objectives and constraints to edit"),
        }
        Ok(())
    }
}

fn item<'a, T>(items: &'a mut [T], index: usize, what: &str) -> Result<&'a mut T> {
    let count = items.len();
    items.get_mut(index).ok_or_else(|| error!("there is no {what} {index}; they count from 0 and there are {count}"))
}

/// Removes an item, and renumbers those after it.
fn remove_and_renumber<T>(by_index: &mut BTreeMap<usize, T>, removed: usize) {
    let later = by_index.split_off(&removed).into_iter().filter(|(index, _)| *index > removed);
    by_index.extend(later.map(|(index, value)| (index - 1, value)));
}

fn non_empty(text: &str) -> Option<String> {
    Some(text.trim().to_owned()).filter(|text| !text.is_empty())
}

fn find_vertex(graph: &Graph, text: &str) -> Result<usize> {
    let (text, names) = (text.trim(), graph.display_names());
    let drawn =
        || text.parse().ok().filter(|&k: &usize| names.get(k).is_some_and(|name| drawn_number(k, name) == text));
    let found = names.iter().position(|name| name == text).or_else(drawn);
    found.ok_or_else(|| error!("there is no vertex {}; use a name such as {}", quoted(text), quoted(&names[0])))
}

fn find_edge(graph: &Graph, i: usize, j: usize) -> Option<usize> {
    graph.edges.iter().position(|edge| edge.ends() == (i.min(j), i.max(j)))
}

fn move_vertex(graph: &mut Graph, vertex: usize, position: [f64; 2]) -> Result<()> {
    item(&mut graph.vertices, vertex, "vertex")?.position = Some(position);
    let at = |k: usize| graph.vertices[k].position.unwrap_or_default();
    for edge in graph.edges.iter_mut().filter(|_| graph.geometric) {
        let (i, j) = edge.ends();
        if i != j && (i == vertex || j == vertex) {
            edge.weight = distance(at(i), at(j));
        }
    }
    Ok(())
}

/// A complete geometric graph stays complete.
fn add_vertex(graph: &mut Graph, position: Option<[f64; 2]>) {
    let (n, names) = (graph.vertices.len(), graph.display_names());
    // Without a label it would go by its index, which another vertex may have as its name.
    let label = (n..).map(|k| k.to_string()).find(|name| !names.contains(name)).filter(|name| *name != n.to_string());
    let points: Vec<[f64; 2]> = graph.vertices.iter().filter_map(|vertex| vertex.position).collect();
    let position = (points.len() == n).then(|| position.unwrap_or_else(|| layout::free_spot(&points)));
    graph.vertices.push(Vertex { weight: 1.0, label, position });
    if let Some(position) = position.filter(|_| graph.geometric && graph.edges.len() >= n * (n - 1) / 2) {
        graph.edges.extend((0..n).map(|k| Pair::new(k, n, distance(points[k], position))));
    }
}
