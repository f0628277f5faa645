use super::VERSION;
use crate::base::Named;
use crate::base::text::exact;
use crate::formats::json::{Object, list, string};
use crate::problem::{Body, Constraint, Function, Model, Pair, Problem, Vertex};

pub fn write(problem: &Problem) -> String {
    let file = Object::default().raw("version", VERSION).optional("name", problem.name.as_deref().map(string));
    let file = file.text("kind", problem.kind().name());
    let file = match &problem.body {
        Body::Partition(graph) => file
            .optional("geometric", graph.geometric.then_some(true))
            .raw("vertices", lines(graph.vertices.iter().map(vertex)))
            .optional("edges", (!graph.edges.is_empty()).then(|| lines(graph.edges.iter().map(pair)))),
        Body::Model(model) => with_model(file, model),
    };
    format!("{{\n {}\n}}\n", file.joined(",\n "))
}

fn lines(items: impl Iterator<Item = String>) -> String {
    let mut text = String::from("[");
    for (index, item) in items.enumerate() {
        text += if index == 0 { "\n  " } else { ",\n  " };
        text += &item;
    }
    text + "\n ]"
}

fn with_model(file: Object, model: &Model) -> Object {
    let file = file.text("domain", model.domain.name());
    let file = match &model.names {
        Some(names) => file.texts("variables", names),
        None => file.raw("variables", model.variables),
    };
    let file = file.text("sense", model.sense.name());
    match &model.constraints {
        None => file.raw("objectives", lines(model.objectives.iter().map(function))),
        Some(constraints) => file
            .raw("objective", function(&model.objectives[0]))
            .raw("constraints", lines(constraints.iter().map(constraint)))
            .optional("penalty", model.penalty.map(exact)),
    }
}

fn vertex(vertex: &Vertex) -> String {
    let object =
        Object::default().number("weight", vertex.weight).optional("label", vertex.label.as_deref().map(string));
    let [x, y] = [0, 1].map(|axis| vertex.position.map(|position| exact(position[axis])));
    object.optional("x", x).optional("y", y).to_string()
}

fn pair(pair: &Pair) -> String {
    format!("[{}, {}, {}]", pair.low, pair.high, exact(pair.weight))
}

fn function(function: &Function) -> String {
    let has_linear = function.linear.iter().any(|&weight| weight != 0.0);
    Object::default()
        .optional("constant", (function.constant != 0.0).then(|| exact(function.constant)))
        .optional("linear", has_linear.then(|| list(function.linear.iter().copied().map(exact))))
        .optional("pairs", (!function.pairs.is_empty()).then(|| list(function.pairs.iter().map(pair))))
        .to_string()
}

fn constraint(constraint: &Constraint) -> String {
    Object::default()
        .optional("name", constraint.name.as_deref().map(string))
        .raw("function", function(&constraint.function))
        .text("relation", constraint.relation.name())
        .number("bound", constraint.bound)
        .to_string()
}
