//! Seeded problems of every kind for property tests, the awkward ones included.

use super::generate::{Family, Recipe};
use super::random::Draws;
use super::{Body, Domain, Problem, Relation, Sense};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use std::ops::RangeInclusive;

pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() }
}

pub fn problems(sizes: RangeInclusive<usize>) -> impl Strategy<Value = Problem> {
    (sizes, any::<u32>()).prop_map(|(n, seed)| problem(n, seed))
}

/// A third have small whole numbers, which tie and cancel.
pub fn problem(n: usize, seed: u32) -> Problem {
    let mut draws = Draws::new(seed, 1);
    let mut pick = |count: usize| draws.below(count);
    let kind = [Family::Partition, Family::Numbers, Family::Random, Family::Constrained][pick(4)];
    let density = [1.0, 1.0, 0.3, 0.0][pick(4)];
    let recipe = Recipe { seed, objectives: 1 + pick(5), constraints: pick(4), density, ..Recipe::new(kind, n) };
    let mut problem = recipe.instance(0);
    let whole = pick(3) == 0;
    let round = |weight: &mut f64| *weight = if whole { weight.round() + 0.0 } else { *weight };
    match &mut problem.body {
        Body::Partition(graph) => {
            graph.vertices.iter_mut().for_each(|vertex| round(&mut vertex.weight));
            graph.edges.iter_mut().for_each(|edge| round(&mut edge.weight));
        }
        Body::Model(model) => {
            (model.domain, model.sense) = ([Domain::Spin, Domain::Binary][pick(2)], [Sense::Min, Sense::Max][pick(2)]);
            for constraint in model.constraints.iter_mut().flatten() {
                constraint.relation = [Relation::AtLeast, Relation::AtMost, Relation::Equal][pick(3)];
                if pick(3) == 0 {
                    constraint.function.pairs = model.objectives[0].pairs.iter().step_by(3).copied().collect();
                }
            }
            for function in model.functions_mut() {
                function.linear.iter_mut().chain([&mut function.constant]).for_each(round);
                function.pairs.iter_mut().for_each(|pair| round(&mut pair.weight));
                function.pairs.retain(|pair| pair.weight != 0.0);
            }
        }
    }
    problem
}
