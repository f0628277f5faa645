//! Python's `decode(bits)`, which turns a measurement into the user's variables.

use crate::json;
use moqa_engine::base::Named;
use moqa_engine::problem::{Function, Model, Problem, Product, Sense};

const DECODE: &str = r#"
def decode(bits):
    """The problem's variables by name. bits[k] is the bit of qubit k."""
    values = {
        code["name"]: code["offset"] + sum(w for k, w in zip(code["qubits"], code["weights"]) if int(bits[k]) == 1)
        for code in encoding
    }"#;

const DERIVE: &str = r#"
    own = list(values.values())

    def at(function):
        total = 0
        for places, term in function:
            for k in places:
                term *= own[k]
            total += term
        return total

    worst = worst_of(map(at, objectives), default=0)
    found = []
    for name, function, share, extreme, candidates in derived:
        each = [at(f) + sum(w * value for w, value in zip(weights, found)) for f, weights in candidates]
        found.append(at(function) + share * worst + (max if extreme == "max" else min)(each, default=0))
        values[name] = found[-1]"#;

/// JSON without `null`, `true` and `false` is Python too.
pub fn decoder(problem: &Problem) -> String {
    let model = problem.model().filter(|model| !model.derived.is_empty());
    let (data, derive) = model.map_or((String::new(), ""), |model| (derivation(model), DERIVE));
    format!("encoding = {}\n{data}\n{DECODE}{derive}\n    return values\n", json::line(&problem.encoding()))
}

fn derivation(model: &Model) -> String {
    let derived = model.derived.iter().map(|one| {
        let extreme = one.extreme.as_ref().map_or("", |(sense, _)| sense.name());
        let candidates: Vec<_> = one.candidates().iter().map(|each| (terms(&each.function), &each.derived)).collect();
        (&one.name, terms(&one.function), one.worst, extreme, candidates)
    });
    let derived: Vec<_> = derived.collect();
    let needs_worst = model.derived.iter().any(|derived| derived.worst != 0.0);
    let objectives: Vec<_> = model.objectives.iter().filter(|_| needs_worst).map(terms).collect();
    format!(
        "# The variables that have no qubit: each is a function of the others, plus a share of the worst objective,\n\
         # plus the largest or smallest of some candidates.\n\
         derived = {}\nobjectives = {}\nworst_of = {}\n",
        json::line(&derived),
        json::line(&objectives),
        if model.sense == Sense::Min { "max" } else { "min" }
    )
}

fn terms(function: &Function) -> Vec<(Vec<usize>, f64)> {
    let products = [Product::new([], function.constant)].into_iter().chain(function.products());
    products
        .filter(|product| product.weight != 0.0)
        .map(|product| (product.factors.each().collect(), product.weight))
        .collect()
}
