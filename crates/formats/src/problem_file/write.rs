use super::VERSION;
use crate::json;
use moqa_engine::base::Named;
use moqa_engine::problem::{
    Body, Candidate, Constraint, Core, Derived, Function, Graph, Kind, Model, Pair, Problem, Range, Scaling, Sense,
    TradeOff, Vertex,
};
use serde::{Serialize, Serializer};
use serde_json::value::RawValue;

pub fn write(problem: &Problem) -> String {
    let head = File { version: VERSION, name: problem.name.as_deref(), kind: problem.kind().name(), ..File::default() };
    match &problem.body {
        Body::Partition(graph) => json::lines(&head.with_graph(graph)),
        // A file's functions are always of the spins that the terms are.
        Body::Model(model) if model.is_dimod_spin => {
            json::lines(&File { negated: Some(true), ..head }.with_model(&model.clone().with_dimod_spin(false)))
        }
        Body::Model(model) => json::lines(&head.with_model(model)),
    }
}

#[derive(Default, Serialize)]
struct File<'a> {
    version: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<&'a str>,
    kind: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    parts: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    geometric: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    vertices: Option<Vec<VertexKeys<'a>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    edges: Option<Entries<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    domain: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    negated: Option<bool>,
    /// Already JSON, so that the names stay on one line.
    #[serde(skip_serializing_if = "Option::is_none")]
    variables: Option<Box<RawValue>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    sense: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    objectives: Option<Vec<FunctionKeys<'a>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    objective: Option<FunctionKeys<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    constraints: Option<Vec<ConstraintKeys<'a>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    penalty: Option<f64>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    derived: Vec<DerivedKeys<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    core: Option<Core>,
    #[serde(skip_serializing_if = "Option::is_none")]
    trade_off: Option<&'a TradeOff>,
}

impl<'a> File<'a> {
    fn with_graph(self, graph: &'a Graph) -> Self {
        let vertices = Some(graph.vertices.iter().map(vertex).collect());
        let parts = graph.parts.are_many().then(|| graph.parts.count());
        Self { parts, geometric: graph.geometric.then_some(true), vertices, edges: entries(&graph.edges), ..self }
    }

    fn with_model(self, model: &'a Model) -> Self {
        let n = model.variables;
        let variable = |(k, name): (usize, &'a String)| match model.integers.get(&k) {
            Some(&Range { min, max }) => Variable::Whole { name, min, max },
            None => Variable::Bit(name),
        };
        let listed = |names: &'a Vec<String>| json::line(&names.iter().enumerate().map(variable).collect::<Vec<_>>());
        let variables =
            RawValue::from_string(model.names.as_ref().map_or_else(|| model.variables.to_string(), listed)).ok();
        let named = |(m, objective)| {
            let Scaling { sense, weight, target } = model.scaling(m);
            FunctionKeys {
                name: model.objective_names.get(&m),
                sense: (sense != model.sense).then(|| sense.name()),
                weight: (weight != 1.0).then_some(weight),
                target: (target != 0.0).then_some(target),
                ..function(objective, n)
            }
        };
        let mut objectives = model.objectives.iter().enumerate().map(named);
        let file = Self {
            domain: Some(model.domain.name()),
            variables,
            sense: Some(model.sense.name()),
            constraints: model.constraints.as_ref().map(|all| all.iter().map(|one| constraint(one, n)).collect()),
            penalty: model.penalty,
            derived: model.derived.iter().map(|one| derived(one, n)).collect(),
            core: model.derivation.core,
            trade_off: model.derivation.trade_off.as_ref(),
            ..self
        };
        match (objectives.len(), &model.constraints) {
            (1, Some(_)) => Self { objective: objectives.next(), ..file },
            _ => Self { kind: Kind::MinMax.name(), objectives: Some(objectives.collect()), ..file },
        }
    }
}

#[derive(Serialize)]
#[serde(untagged)]
enum Variable<'a> {
    Bit(&'a str),
    Whole { name: &'a str, min: i64, max: i64 },
}

#[derive(Serialize)]
struct DerivedKeys<'a> {
    name: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    function: Option<FunctionKeys<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    worst: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    max: Option<Vec<CandidateKeys<'a>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    min: Option<Vec<CandidateKeys<'a>>>,
}

#[derive(Serialize)]
struct CandidateKeys<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    function: Option<FunctionKeys<'a>>,
    #[serde(skip_serializing_if = "<[f64]>::is_empty")]
    derived: &'a [f64],
}

fn derived(Derived { name, function: definition, worst, extreme }: &Derived, n: usize) -> DerivedKeys<'_> {
    let of = |wanted: Sense| {
        let (_, candidates) = extreme.as_ref().filter(|(sense, _)| *sense == wanted)?;
        Some(candidates.iter().map(|one| candidate(one, n)).collect())
    };
    let (function, worst) = (unless_zero(definition, n), (*worst != 0.0).then_some(*worst));
    DerivedKeys { name, function, worst, max: of(Sense::Max), min: of(Sense::Min) }
}

fn candidate(Candidate { function, derived }: &Candidate, n: usize) -> CandidateKeys<'_> {
    CandidateKeys { function: unless_zero(function, n), derived }
}

fn unless_zero(definition: &Function, n: usize) -> Option<FunctionKeys<'_>> {
    (definition.size() > 0.0).then(|| function(definition, n))
}

#[derive(Serialize)]
struct VertexKeys<'a> {
    weight: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    label: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    x: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    y: Option<f64>,
}

fn vertex(vertex: &Vertex) -> VertexKeys<'_> {
    let (x, y) = vertex.position.map(|[x, y]| (x, y)).unzip();
    VertexKeys { weight: vertex.weight, label: vertex.label.as_deref(), x, y }
}

struct Entries<'a>(&'a [Pair]);

fn entries(pairs: &[Pair]) -> Option<Entries<'_>> {
    (!pairs.is_empty()).then_some(Entries(pairs))
}

impl Serialize for Entries<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.iter().map(|pair| (pair.low, pair.high, pair.weight)))
    }
}

#[derive(Serialize)]
struct FunctionKeys<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<&'a String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    sense: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    weight: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    target: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    constant: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    linear: Option<Vec<f64>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pairs: Option<Entries<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    terms: Vec<(&'a [u16], f64)>,
}

/// A few linear terms among many variables go under `terms`, where the zeros take no room.
fn function(function: &Function, n: usize) -> FunctionKeys<'_> {
    let is_sparse = n > 100 && 8 * function.linear.len() < n;
    let listed = function.linear.iter().filter(|_| is_sparse).map(|(k, weight)| (std::slice::from_ref(k), *weight));
    FunctionKeys {
        name: None,
        sense: None,
        weight: None,
        target: None,
        constant: Some(function.constant).filter(|&constant| constant != 0.0),
        linear: (!is_sparse && !function.linear.is_empty()).then(|| function.dense_linear(n)),
        pairs: entries(&function.pairs),
        terms: listed.chain(function.higher.iter().map(|product| (&*product.factors, product.weight))).collect(),
    }
}

#[derive(Serialize)]
struct ConstraintKeys<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<&'a str>,
    function: FunctionKeys<'a>,
    relation: &'a str,
    bound: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    penalty: Option<f64>,
}

fn constraint(constraint: &Constraint, n: usize) -> ConstraintKeys<'_> {
    let Constraint { name, function: left_side, relation, bound, penalty } = constraint;
    ConstraintKeys {
        name: name.as_deref(),
        function: function(left_side, n),
        relation: relation.name(),
        bound: *bound,
        penalty: *penalty,
    }
}
