//! A problem as the page draws and edits it, and its values at one state.

use super::{Host, Job, Memory, Settings, Source};
use moqa_engine::base::Result;
use moqa_engine::base::text::shortened;
use moqa_engine::problem::{
    Bits, Body, Constraint, Core, Domain, Function, Graph, Kind, Model, Pair, PartCount, Relation, Sense,
    VariableEncoding, formula, layout,
};
use moqa_engine::{Preparation, Session};
use serde::{Deserialize, Serialize};

/// More would only blacken the picture.
const DRAWN_EDGES: usize = 2000;
pub const DRAWN_NEIGHBOURS: usize = 4;
/// Longer formulas, and more of them, belong in a file.
const TYPED_COEFFICIENTS: usize = 300;
pub const LISTED_FUNCTIONS: usize = 64;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Describe(pub Source);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Description {
    pub name: Option<String>,
    pub kind: Kind,
    /// A name for each variable.
    pub names: Vec<String>,
    pub encoding: Vec<VariableEncoding>,
    pub qubits: usize,
    pub degree: usize,
    /// M.
    pub objectives: usize,
    pub core: Option<Core>,
    pub graph: Option<GraphView>,
    pub model: Option<ModelView>,
    pub settings: Settings,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct GraphView {
    pub positions: Vec<[f64; 2]>,
    pub weights: Vec<f64>,
    /// Where there are too many to draw: the heaviest, or in a geometric graph those to the nearest neighbours.
    pub edges: Vec<Pair>,
    pub edge_count: usize,
    pub geometric: bool,
    pub parts: PartCount,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ModelView {
    pub domain: Domain,
    pub sense: Sense,
    pub objectives: Vec<FunctionView>,
    pub objective_names: Vec<String>,
    /// Whether the objectives’ values and ranges are weighted ones.
    pub is_weighted: bool,
    pub constraints: Vec<ConstraintView>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FunctionView {
    /// The function as a formula, if that is short enough to edit.
    pub formula: Option<String>,
    /// Holds every value of the function.
    pub range: [f64; 2],
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ConstraintView {
    pub name: String,
    pub function: FunctionView,
    pub relation: Relation,
    pub bound: f64,
}

impl Description {
    /// The settings of a figure of the problem at one state.
    pub fn settings_at(&self, state: &Inspection) -> Settings {
        self.settings.clone().with("bits", &state.bits)
    }

    pub fn has_constraints(&self) -> bool {
        self.model.as_ref().is_some_and(|model| !model.constraints.is_empty())
    }
}

impl Job for Describe {
    const NAME: &'static str = "describe";
    type Reply = Description;

    fn run(&self, memory: &Memory, _: Host) -> Result<Description> {
        let Session { stated, problem, .. } = &*memory.session(&self.0)?;
        let (names, graph, model) = match &stated.body {
            Body::Partition(graph) => (graph.display_names(), Some(graph_view(graph)), None),
            Body::Model(model) => {
                (model.display_names(), None, problem.model().map(|in_bits| model_view(model, in_bits)))
            }
        };
        let (name, objectives) = (problem.name.as_ref().map(|name| shortened(name, 120)), problem.objective_count());
        let (encoding, qubits) = (stated.encoding(), problem.variables());
        Ok(Description {
            name,
            kind: problem.kind(),
            names,
            encoding,
            qubits,
            degree: problem.degree(),
            objectives,
            core: problem.core(),
            graph,
            model,
            settings: Settings::of_problem(stated, &self.0),
        })
    }
}

fn graph_view(graph: &Graph) -> GraphView {
    let edges = match graph.edges.len() {
        ..=DRAWN_EDGES => graph.edges.clone(),
        _ if graph.geometric => to_nearest_neighbours(graph),
        _ => heaviest(graph),
    };
    let weights = graph.vertices.iter().map(|vertex| vertex.weight).collect();
    GraphView {
        positions: layout::positions(graph),
        weights,
        edges,
        edge_count: graph.edges.len(),
        geometric: graph.geometric,
        parts: graph.parts,
    }
}

fn heaviest(graph: &Graph) -> Vec<Pair> {
    let mut edges = graph.edges.clone();
    edges.select_nth_unstable_by(DRAWN_EDGES, |a, b| b.weight.abs().total_cmp(&a.weight.abs()));
    edges.truncate(DRAWN_EDGES);
    edges
}

/// The heaviest edges of a geometric graph are its longest, which would cross the whole drawing.
fn to_nearest_neighbours(graph: &Graph) -> Vec<Pair> {
    let mut shortest: Vec<Vec<Pair>> = vec![Vec::new(); graph.vertices.len()];
    for edge in &graph.edges {
        for end in [edge.low, edge.high] {
            let kept = &mut shortest[usize::from(end)];
            kept.insert(kept.partition_point(|other| other.weight <= edge.weight), *edge);
            kept.truncate(DRAWN_NEIGHBOURS);
        }
    }
    let mut edges = shortest.concat();
    edges.sort_by_key(|edge| edge.ends());
    edges.dedup();
    edges
}

fn model_view(model: &Model, in_bits: &Model) -> ModelView {
    let names = model.display_names();
    let view = |index: usize, function: &Function, in_bits: &Function| FunctionView {
        formula: (index < LISTED_FUNCTIONS && function.term_count() <= TYPED_COEFFICIENTS)
            .then(|| formula::write(function, &names)),
        range: in_bits.range(model.domain),
    };
    let constraints = model.constraints().iter().enumerate().map(|(index, constraint)| ConstraintView {
        name: constraint.display_name(index),
        function: view(index, &constraint.function, &in_bits.constraints()[index].function),
        relation: constraint.relation,
        bound: constraint.bound,
    });
    let objectives =
        model.objectives.iter().enumerate().map(|(m, objective)| view(m, objective, &in_bits.objectives[m])).collect();
    let objective_names = (0..model.objectives.len()).map(|m| model.objective_name(m)).collect();
    ModelView {
        domain: model.domain,
        sense: model.sense,
        objectives,
        objective_names,
        is_weighted: !model.scalings.is_empty(),
        constraints: constraints.collect(),
    }
}

/// Missing bits count as 0.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct InspectState(pub Source, pub Bits, pub Option<Preparation>);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Inspection {
    pub bits: Bits,
    /// The state that stands for the same split of a graph in a landscape.
    pub canonical: Bits,
    /// The loads, or each objective in the user's own sign.
    pub values: Vec<f64>,
    pub constraints: Vec<ConstraintValue>,
    /// The variables that have no qubit.
    pub derived: Vec<(String, f64)>,
    pub worst: f64,
    /// What the constraints with a penalty of their own add to it.
    given_penalty: f64,
    /// The most by which one of the others is broken, which spares this job the choice of their penalty.
    excess: f64,
}

impl Inspection {
    /// `h_max`.
    pub fn penalised(&self, penalty: f64) -> f64 {
        self.worst + self.given_penalty.max(penalty * self.excess)
    }
}

/// A constraint's left side at one state.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct ConstraintValue {
    pub value: f64,
    pub is_broken: bool,
}

impl Job for InspectState {
    const NAME: &'static str = "inspect";
    type Reply = Inspection;

    fn run(&self, memory: &Memory, _: Host) -> Result<Inspection> {
        let Session { stated, problem, .. } = &*memory.session(&self.0)?;
        let mut bits = self.1.clone();
        bits.0.resize(problem.variables(), false);
        let usage = |model: &Model, row: &Constraint| ConstraintValue {
            value: row.function.value(model.domain, &bits),
            is_broken: row.is_broken(model.domain, &bits),
        };
        let constraints =
            problem.model().map(|model| model.constraints().iter().map(|row| usage(model, row)).collect());
        let (values, constraints) = (problem.objective_values(&bits), constraints.unwrap_or_default());
        let (prepared, mut given_penalty, mut excess) = (memory.session(&self.0)?.prepared(self.2)?, 0.0_f64, 0.0_f64);
        for (constraint, amount) in prepared.model().into_iter().flat_map(|model| model.excesses(&bits)) {
            match constraint.penalty {
                Some(penalty) => given_penalty = given_penalty.max(penalty * amount.value),
                None => excess = excess.max(amount.value),
            }
        }
        let (derived, canonical) = match &stated.body {
            Body::Partition(graph) => (Vec::new(), graph.parts.canonical(&bits)),
            Body::Model(model) if model.derived.is_empty() => (Vec::new(), bits.clone()),
            Body::Model(model) => (stated.values(&bits).split_off(model.variables), bits.clone()),
        };
        Ok(Inspection {
            worst: problem.worst(&bits).value,
            bits,
            canonical,
            derived,
            values,
            constraints,
            given_penalty,
            excess,
        })
    }
}
