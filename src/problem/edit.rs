//! Changes that the page's editors make to a problem.

use super::graph::distance;
use super::{
    Body, Constraint, Domain, Function, Graph, Model, Pair, Problem, Relation, Sense, Vertex, formula, layout,
};
use crate::base::text::{parse_number, quoted};
use crate::base::{Result, refusal, refuse};
use serde::{Deserialize, Serialize};

/// Numbers and formulas arrive as they were typed, so that one place explains what is wrong.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Edit {
    AddVariable,
    RemoveVariable(usize),
    Rename(usize, String),
    Move(usize, [f64; 2]),
    VertexWeight(usize, String),
    /// Sets an edge's weight, adding the edge if it is new.
    Edge(usize, usize, String),
    RemoveEdge(usize, usize),
    Geometric(bool),
    Domain(Domain),
    Sense(Sense),
    AddObjective,
    Objective(usize, String),
    RemoveObjective(usize),
    AddConstraint,
    ConstraintName(usize, String),
    ConstraintFormula(usize, String),
    ConstraintRelation(usize, Relation),
    ConstraintBound(usize, String),
    RemoveConstraint(usize),
}

impl Edit {
    /// Returns the changed problem; a refused edit leaves nothing half done.
    pub fn apply(&self, problem: &Problem) -> Result<Problem> {
        let mut changed = problem.clone();
        match &mut changed.body {
            Body::Partition(graph) => self.on_graph(graph)?,
            Body::Model(model) => self.on_model(model)?,
        }
        changed.check_limits()?;
        Ok(changed)
    }

    fn on_graph(&self, graph: &mut Graph) -> Result<()> {
        // Pinning the layout keeps the drawing still while its graph changes.
        if !graph.edges.is_empty() || matches!(self, Self::Move(..)) {
            for (position, vertex) in layout::positions(graph).into_iter().zip(&mut graph.vertices) {
                vertex.position = Some(position);
            }
        }
        match self {
            Self::AddVariable => add_vertex(graph),
            Self::RemoveVariable(k) => {
                item(&mut graph.vertices, *k, "vertex")?;
                graph.vertices.remove(*k);
                Pair::remove_variable(&mut graph.edges, *k);
            }
            Self::Rename(k, label) => item(&mut graph.vertices, *k, "vertex")?.label = optional(label),
            Self::VertexWeight(k, weight) => item(&mut graph.vertices, *k, "vertex")?.weight = parse_number(weight)?,
            Self::Move(k, position) => {
                item(&mut graph.vertices, *k, "vertex")?.position = Some(*position);
                let at = |k: usize| graph.vertices[k].position.unwrap_or_default();
                for edge in graph.edges.iter_mut().filter(|_| graph.geometric) {
                    let (i, j) = edge.ends();
                    if i != j && (i == *k || j == *k) {
                        edge.weight = distance(at(i), at(j));
                    }
                }
            }
            Self::Edge(i, j, weight) => {
                item(&mut graph.vertices, *i.max(j), "vertex")?;
                let edge = Pair::new(*i, *j, parse_number(weight)?);
                match graph.edges.iter_mut().find(|old| old.ends() == edge.ends()) {
                    Some(old) => *old = edge,
                    None => graph.edges.push(edge),
                }
            }
            Self::RemoveEdge(i, j) => graph.edges.retain(|edge| edge.ends() != (*i.min(j), *i.max(j))),
            Self::Geometric(geometric) => graph.geometric = *geometric,
            _ => refuse!("a partition has no objectives or constraints to edit; change its vertices and edges"),
        }
        Ok(())
    }

    fn on_model(&self, model: &mut Model) -> Result<()> {
        let mut names = model.display_names();
        let blank = Function::zero(model.variables);
        match (self, &mut model.constraints) {
            (Self::AddVariable, _) => {
                if let Some(names) = &mut model.names {
                    let unused = (names.len()..).map(|k| format!("x{k}")).find(|name| !names.contains(name));
                    names.extend(unused);
                }
                model.variables += 1;
                model.functions_mut().for_each(|function| function.linear.push(0.0));
            }
            (Self::RemoveVariable(k), _) => {
                item(&mut names, *k, "variable")?;
                model.names.as_mut().map(|names| names.remove(*k));
                model.variables -= 1;
                for function in model.functions_mut() {
                    function.linear.remove(*k);
                    Pair::remove_variable(&mut function.pairs, *k);
                }
            }
            (Self::Rename(k, name), _) => {
                let Some(name) = optional(name) else { refuse!("a variable needs a name; type one") };
                if names.iter().enumerate().any(|(other, known)| other != *k && *known == name) {
                    refuse!("another variable is already called {}; choose a different name", quoted(&name));
                }
                *item(&mut names, *k, "variable")? = name;
                model.names = Some(names);
            }
            (Self::Domain(domain), _) => model.domain = *domain,
            (Self::Sense(sense), _) => model.sense = *sense,
            (Self::Objective(m, text), _) => {
                *item(&mut model.objectives, *m, "objective")? = formula::parse(text, &names)?
            }
            (Self::AddObjective, None) => model.objectives.push(blank),
            (Self::RemoveObjective(m), None) => {
                item(&mut model.objectives, *m, "objective")?;
                model.objectives.remove(*m);
            }
            (_, Some(constraints)) => self.on_constraints(constraints, &names)?,
            _ => refuse!("this problem has only variables and objectives to edit"),
        }
        Ok(())
    }

    fn on_constraints(&self, constraints: &mut Vec<Constraint>, names: &[String]) -> Result<()> {
        const WHAT: &str = "constraint";
        match self {
            Self::AddConstraint => {
                let function = Function::new(0.0, vec![1.0; names.len()], Vec::new());
                constraints.push(Constraint {
                    name: None,
                    function,
                    relation: Relation::AtMost,
                    bound: names.len() as f64,
                });
            }
            Self::ConstraintName(k, name) => item(constraints, *k, WHAT)?.name = optional(name),
            Self::ConstraintFormula(k, text) => item(constraints, *k, WHAT)?.function = formula::parse(text, names)?,
            Self::ConstraintRelation(k, relation) => item(constraints, *k, WHAT)?.relation = *relation,
            Self::ConstraintBound(k, bound) => item(constraints, *k, WHAT)?.bound = parse_number(bound)?,
            Self::RemoveConstraint(k) => {
                item(constraints, *k, WHAT)?;
                constraints.remove(*k);
            }
            _ => refuse!("this problem has only variables, one objective and constraints to edit"),
        }
        Ok(())
    }
}

fn item<'a, T>(items: &'a mut [T], index: usize, what: &str) -> Result<&'a mut T> {
    let count = items.len();
    items.get_mut(index).ok_or_else(|| refusal!("there is no {what} {index}; they count from 0 and there are {count}"))
}

fn optional(text: &str) -> Option<String> {
    Some(text.trim().to_owned()).filter(|text| !text.is_empty())
}

/// A complete geometric graph stays complete.
fn add_vertex(graph: &mut Graph) {
    let n = graph.vertices.len();
    let points: Vec<[f64; 2]> = graph.vertices.iter().filter_map(|vertex| vertex.position).collect();
    let position = (points.len() == n).then(|| layout::free_spot(&points));
    graph.vertices.push(Vertex { weight: 1.0, label: None, position });
    if let Some(position) = position.filter(|_| graph.geometric && graph.edges.len() >= n * (n - 1) / 2) {
        graph.edges.extend((0..n).map(|k| Pair::new(k, n, distance(points[k], position))));
    }
}
