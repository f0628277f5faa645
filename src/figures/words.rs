//! Problems in plain words.

use crate::job::describe::Description;
use moqa_engine::base::text::rounded;
use moqa_engine::problem::{Kind, Sense};

/// What the states of a kind of problem are called.
#[derive(Clone, Copy)]
pub struct Nouns {
    pub state: &'static str,
    pub states: &'static str,
    pub moqa: &'static str,
    best: &'static str,
}

impl Nouns {
    pub fn of(kind: Kind) -> Self {
        match kind {
            Kind::Partition => Self { state: "cut", states: "cuts", moqa: "MOQA’s cut", best: "best cut" },
            Kind::MinMax | Kind::Constrained => {
                Self { state: "state", states: "states", moqa: "MOQA’s answer", best: "best state" }
            }
        }
    }

    pub fn best(self, is_proven: bool) -> &'static str {
        if is_proven { self.best } else { "best found" }
    }
}

/// A load at a glance: to one decimal, where it is between 10 and 1,000.
pub fn reading(value: f64) -> String {
    rounded(value, digits_of(value))
}

pub(super) fn digits_of(value: f64) -> usize {
    if value.abs() < 100.0 { 3 } else { 4 }
}

pub(super) fn has_many_parts(problem: &Description) -> bool {
    problem.graph.as_ref().is_some_and(|graph| graph.parts.are_many())
}

/// What is asked.
pub fn task(problem: Option<&Description>) -> &'static str {
    let (graph, model) =
        (problem.and_then(|problem| problem.graph.as_ref()), problem.and_then(|problem| problem.model.as_ref()));
    let are_numbers =
        graph.is_some_and(|graph| graph.edge_count == 0 && graph.weights.windows(2).any(|pair| pair[0] != pair[1]));
    let has_many_parts = problem.is_some_and(has_many_parts);
    if model.is_some_and(|model| model.is_weighted) {
        return "Choose the values that bring every objective close to its ideal, as far as its weight asks.";
    }
    match model.map(|model| (model.objectives.len() > 1, model.sense, model.constraints.is_empty())) {
        Some((false, _, false)) => "Choose the values that give the best objective and break no constraint.",
        Some((true, _, false)) => "Make the worst objective as good as it can be, and break no constraint.",
        Some((false, _, true)) => "Choose the values that give the best objective.",
        Some((_, Sense::Min, _)) => "Choose the values so that the largest objective is as small as it can be.",
        Some((_, Sense::Max, _)) => "Choose the values so that the smallest objective is as large as it can be.",
        _ if are_numbers && has_many_parts => "Split the numbers so that the largest sum is as small as it can be.",
        _ if are_numbers => "Split the numbers so that the larger sum is as small as it can be.",
        _ if has_many_parts => "Split a graph so that the heaviest part is as light as it can be.",
        _ => "Split a graph so that the heavier side is as light as it can be.",
    }
}

/// Why a formulation is needed for it.
pub fn motive(problem: Option<&Description>, has_powers: bool) -> &'static str {
    match problem.map_or(Kind::Partition, |problem| problem.kind) {
        _ if !has_powers => {
            "A quantum optimiser takes neither a maximum nor a constraint. Here squares stand in for them."
        }
        Kind::Partition if problem.is_some_and(has_many_parts) => {
            "A quantum optimiser cannot take “the largest of several loads”. MOQA hands it the sum of their p-th powers instead."
        }
        Kind::Partition => {
            "A quantum optimiser cannot take “the larger of two loads”. MOQA hands it the sum of their p-th powers instead."
        }
        Kind::MinMax => {
            "A quantum optimiser cannot take “the worst of several objectives”. MOQA hands it the sum of their p-th powers instead."
        }
        Kind::Constrained => {
            "A quantum optimiser cannot take a constraint. MOQA makes each one an objective, and sums their p-th powers."
        }
    }
}
