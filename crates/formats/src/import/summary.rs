//! A problem that was read, in a line.

use moqa_engine::base::Named;
use moqa_engine::base::text::{counted, few, rounded, shortened};
use moqa_engine::problem::{Body, Graph, Pair, Problem, Range, Sense, formula};

/// A problem's size and first entries, which tell one reading of a file from another.
pub fn preview(problem: &Problem) -> String {
    let start = match &problem.body {
        Body::Partition(graph) if graph.edges.is_empty() => {
            few(graph.vertices.iter().map(|vertex| rounded(vertex.weight, 4)))
        }
        Body::Partition(graph) => {
            let names = graph.display_names();
            let edge = |edge: &Pair| {
                let [low, high] = [edge.low, edge.high].map(|end| shortened(&names[usize::from(end)], 12));
                format!("{low} to {high} weighs {}", rounded(edge.weight, 4))
            };
            graph
                .edges
                .iter()
                .take(3)
                .map(edge)
                .chain((graph.edges.len() > 3).then(|| "and so on".into()))
                .collect::<Vec<_>>()
                .join(", ")
        }
        Body::Model(model) => shortened(&formula::write(&model.objectives[0], &model.display_names()), 60),
    };
    format!("{}; {start}", size_of(problem))
}

fn weights(graph: &Graph) -> &'static str {
    match (graph.edges.iter().all(|edge| edge.weight == 1.0), graph.vertices.iter().all(|vertex| vertex.weight == 0.0))
    {
        (true, true) => ", unit weights on the edges, and vertices weigh 0",
        (true, false) => ", unit weights on the edges",
        (false, true) => ", and vertices weigh 0",
        (false, false) => "",
    }
}

pub fn size_of(problem: &Problem) -> String {
    match &problem.body {
        Body::Partition(graph) if graph.edges.is_empty() => counted(graph.vertices.len(), "number", "numbers"),
        Body::Partition(graph) => {
            let unit = weights(graph);
            let (vertices, edges) = (graph.vertices.len(), graph.edges.len());
            format!("{}, {}{unit}", counted(vertices, "vertex", "vertices"), counted(edges, "edge", "edges"))
        }
        Body::Model(model) => {
            let objectives = counted(model.objectives.len(), "objective", "objectives");
            let functions = match model.constraints.as_ref().map(|all| counted(all.len(), "constraint", "constraints"))
            {
                Some(constraints) if model.objectives.len() > 1 => format!("{objectives}, {constraints}"),
                constraints => constraints.unwrap_or(objectives),
            };
            let sense = if model.sense == Sense::Min { "minimised" } else { "maximised" };
            let kind = if model.integers.is_empty() {
                model.domain.name().into()
            } else {
                counted(model.qubits(), "qubit", "qubits")
            };
            format!("{} ({kind}), {functions}, {sense}", counted(model.variables, "variable", "variables"))
        }
    }
}

pub fn encoded(problem: &Problem) -> Option<String> {
    if let Some(parts) = problem.many_parts() {
        return Some(format!("{} parts, on {} qubits", parts.count(), problem.variables()));
    }
    let model = problem.model().filter(|model| !model.integers.is_empty())?;
    let names = model.display_names();
    let takes = |(&k, range): (&usize, &Range)| {
        format!(
            "{} takes {} ({} to {})",
            shortened(&names[k], 24),
            counted(range.qubits(), "qubit", "qubits"),
            range.min,
            range.max
        )
    };
    Some(few(model.integers.iter().map(takes)))
}
