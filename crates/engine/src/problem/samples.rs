//! Seeded problems of every kind for property tests, the awkward ones included.

use super::generate::{Family, Generator};
use super::random::Random;
use super::{
    Bits, Body, Candidate, Constraint, Derived, Domain, Function, Model, Pair, Problem, Product, Range, Relation, Sense,
};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use std::ops::RangeInclusive;

pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() }
}

/// The sizes count qubits.
pub fn problems(sizes: RangeInclusive<usize>) -> impl Strategy<Value = Problem> {
    prop_oneof![3 => quadratic(sizes.clone()), 1 => of_higher_degree(sizes)]
}

pub fn quadratic(sizes: RangeInclusive<usize>) -> impl Strategy<Value = Problem> {
    (sizes, any::<u32>()).prop_map(|(n, seed)| problem(n, seed))
}

/// Partitions into three to eight parts, and models with products of up to eight variables.
pub fn of_higher_degree(sizes: RangeInclusive<usize>) -> impl Strategy<Value = Problem> {
    (sizes, any::<u32>()).prop_map(|(n, seed)| {
        let (mut higher, random) = (problem(n, seed), &mut Random::new(seed, 5));
        let Body::Model(model) = &mut higher.body else {
            let count = [3_usize, 3, 4, 4, 5, 5, 6, 7, 8][random.below(9)].min(1 << n.min(3));
            let mut split = problem(n / count.next_power_of_two().ilog2() as usize, seed);
            return split.set_parts(count).map(|()| split).unwrap();
        };
        let degree = [3, 3, 4, 4, 8][random.below(5)];
        for function in model.functions_mut() {
            let (is_whole, count) = (function.is_whole(), random.below(2 * n));
            let product = |_| {
                let weight = if is_whole { (2.0 * random.normal()).round() } else { random.normal() };
                Product::new((0..3 + random.below(degree - 2)).map(|_| random.below(n)), weight)
            };
            *function = function.clone().plus((0..count).map(product));
        }
        higher
    })
}

/// A third have small whole numbers, which tie and cancel.
pub fn problem(n: usize, seed: u32) -> Problem {
    let mut random = Random::new(seed, 1);
    let mut pick = |count: usize| random.below(count);
    let kind = [Family::Partition, Family::Numbers, Family::Random, Family::Constrained][pick(4)];
    let density = [1.0, 1.0, 0.3, 0.0][pick(4)];
    let generator =
        Generator { seed, objectives: 1 + pick(5), constraints: pick(4), density, ..Generator::new(kind, n) };
    let mut problem = generator.instance(0);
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
                round(&mut function.constant);
                function.weights_mut().for_each(round);
                function.linear.retain(|&(_, weight)| weight != 0.0);
                function.pairs.retain(|pair| pair.weight != 0.0);
            }
        }
    }
    problem
}

/// Models as people write them, in whole numbers: capacities, covers, choices, big Ms, and rows that repeat or never bind.
pub fn models(sizes: RangeInclusive<usize>) -> impl Strategy<Value = Problem> {
    (sizes, any::<u32>()).prop_map(|(n, seed)| model(n, &mut Random::new(seed, 2)).into())
}

fn model(n: usize, random: &mut Random) -> Model {
    let domain = [Domain::Binary, Domain::Binary, Domain::Spin][random.below(3)];
    let objective = linear(n, random);
    // Most rows are met by one state, so that most models are feasible.
    let witness = Bits((0..n).map(|_| random.below(2) == 1).collect());
    let mut rows: Vec<Constraint> = Vec::new();
    for _ in 0..=random.below(5) {
        let (most, relation) =
            ([1, 1, 9, 2000][random.below(4)], [Relation::AtLeast, Relation::AtMost, Relation::Equal][random.below(3)]);
        let mut weight =
            || [0.0, 1.0, 1.0, -1.0][random.below(if most == 1 { 3 } else { 4 })] * (1 + random.below(most)) as f64;
        let mut function = Function::new(0.0, (0..n).map(|_| weight()).collect(), Vec::new());
        match random.below(8) {
            0 => {
                let big_m = [1e5, -1e5][random.below(2)];
                set_weight(&mut function, random.below(n), big_m);
            }
            1 => function.pairs.push(Pair::new(0, random.below(n), 3.0)),
            2 => function = rows.last().map_or(function, |row| row.function.clone()),
            _ => {}
        }
        let slack = [0.0, 0.0, 0.0, 1.0, 2.5, most as f64, 1e6, -1.0][random.below(8)];
        let slack = if relation == Relation::Equal { 0.0 } else { relation.excess_signs()[0] * slack };
        rows.push(Constraint {
            name: None,
            bound: function.value(domain, &witness) + slack,
            function,
            relation,
            penalty: None,
        });
    }
    let sense = [Sense::Min, Sense::Max][random.below(2)];
    let others = (0..[0, 0, 1, 2][random.below(4)]).map(|_| linear(n, random));
    Model {
        constraints: Some(rows),
        sense,
        ..Model::minmax(domain, n, [objective].into_iter().chain(others).collect())
    }
}

fn set_weight(function: &mut Function, variable: usize, weight: f64) {
    function.linear.retain(|&(k, _)| usize::from(k) != variable);
    *function = function.clone().plus([Product::new([variable], weight)]);
}

fn linear(n: usize, random: &mut Random) -> Function {
    Function::new(0.0, (0..n).map(|_| random.below(25) as f64 - 12.0).collect(), Vec::new())
}

/// Models in which some variables occur only in a loose constraint, or in an objective that is seldom the largest. A
/// formulation may then have no term on them.
pub fn with_idle_variables(sizes: RangeInclusive<usize>) -> impl Strategy<Value = Problem> {
    (sizes, any::<u32>()).prop_map(|(n, seed)| {
        let random = &mut Random::new(seed, 6);
        let active = 1 + random.below(n - 1);
        let objective = linear(n, random).renumbered(|k| (k < active).then_some(k));
        let idle = (active..n).map(|k| Product::new([k], (2 + random.below(6)) as f64));
        let idle = Function::default().plus(idle.collect::<Vec<_>>());
        // Only the states in which nearly all idle variables are 1 exceed this.
        let bound = idle.size() - (1 + random.below(3)) as f64;
        let [lowest, _] = objective.range(Domain::Binary);
        let mut model = Model::minmax(Domain::Binary, n, vec![objective]);
        if random.below(2) == 0 {
            model.objectives.push(Function { constant: lowest - bound, ..idle });
        } else {
            let constraint =
                Constraint { name: None, function: idle, relation: Relation::AtMost, bound, penalty: None };
            model.constraints = Some(vec![constraint]);
        }
        model.into()
    })
}

/// Small models with whole numbers, a named objective and derived variables.
pub fn with_whole_numbers() -> impl Strategy<Value = Problem> {
    (2..=3_usize, any::<u32>()).prop_map(|(n, seed)| {
        let random = &mut Random::new(seed, 4);
        let mut model = Model { domain: Domain::Binary, ..model(n, random) };
        model.names = Some(model.display_names());
        for k in 1..n {
            let min = random.below(4) as i64 - 4;
            model.set_range(k, Range { min, max: min + random.below(8) as i64 });
        }
        model.objectives[0].pairs = vec![Pair::new(0, 1, 2.0), Pair::new(1, n - 1, -3.0)];
        model.objectives[0].higher = vec![Product::new([0, 1, 1, n - 1], 2.0), Product::new([1, 1, 1], -1.0)];
        model.objective_names.insert(0, "cost".into());
        model.derived.push(Derived {
            name: "rest".into(),
            function: linear(n, random),
            worst: random.below(2) as f64,
            extreme: None,
        });
        let candidates = [vec![], vec![-2.0]].map(|derived| Candidate { function: linear(n, random), derived });
        let extreme = Some(([Sense::Min, Sense::Max][random.below(2)], candidates.into()));
        model.derived.push(Derived { name: "peak".into(), function: Function::default(), worst: 0.0, extreme });
        model.into()
    })
}

pub fn states(n: usize) -> impl Iterator<Item = Bits> + Clone {
    (0..1 << n).map(move |index| Bits::from_index(index, n))
}

/// All optima, found by trying every state.
pub fn optima(problem: &Problem) -> Vec<Bits> {
    let scored = states(problem.variables()).filter_map(|bits| Some((problem.score(&bits)?, bits)));
    let best = scored.clone().map(|(score, _)| score).min_by(|a, b| a.value.total_cmp(&b.value));
    scored.filter(|(score, _)| best.is_some_and(|best| !best.beats(*score))).map(|(_, bits)| bits).collect()
}

/// Makes one number of a problem huge, and gives some constraints a penalty of their own.
pub fn awkward(problems: impl Strategy<Value = Problem>) -> impl Strategy<Value = Problem> {
    (problems, any::<u32>()).prop_map(|(mut problem, seed)| {
        let mut random = Random::new(seed, 3);
        let (place, huge) = (random.below(problem.variables()), [1.0, 1e9, -1e13, 1e15, -1e15, -1e30][random.below(6)]);
        match &mut problem.body {
            Body::Partition(graph) => graph.vertices[place / graph.parts.qubits()].weight = huge,
            Body::Model(model) => {
                let function = random.below(model.functions().count());
                set_weight(model.functions_mut().nth(function).unwrap(), place, huge);
                model
                    .constraints
                    .iter_mut()
                    .flatten()
                    .for_each(|row| row.penalty = [None, None, Some(7.5)][random.below(3)]);
            }
        }
        problem
    })
}
