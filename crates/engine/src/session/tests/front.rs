//! Pareto fronts and weights.

use super::energy;
use crate::base::Monitor;
use crate::formulations::{Options, Warning};
use crate::problem::random::Random;
use crate::problem::samples::{models, optima, seeded, states};
use crate::problem::{Bits, Body, Domain, Function, Model, Pair, Problem, Scaling, Sense};
use crate::search::pareto;
use crate::session::{Deriving, Front, Session};
use crate::trade_off::Unitless;
use proptest::prelude::*;
use std::collections::BTreeSet;

/// Small whole coefficients make many ties. Half of the models keep their constraints.
fn with_several_objectives(sizes: std::ops::RangeInclusive<usize>) -> impl Strategy<Value = Problem> {
    (models(sizes), 2..=3_usize, any::<u32>()).prop_map(|(problem, count, seed)| {
        let (mut model, random) = (problem.model().unwrap().clone(), &mut Random::new(seed, 0));
        let n = model.variables;
        let mut objective = || {
            let pairs = (0..random.below(n))
                .map(|_| Pair::new(random.below(n), random.below(n), random.below(7) as f64 - 3.0))
                .collect();
            Function::new(2.0, (0..n).map(|_| random.below(9) as f64 - 4.0).collect(), pairs)
        };
        model.objectives = (0..count).map(|_| objective()).collect();
        model.set_scaling(1, Scaling { sense: [Sense::Min, Sense::Max][random.below(2)], weight: 1.0, target: 0.0 });
        model.constraints.take_if(|_| random.below(2) == 0);
        model.into()
    })
}

/// The objectives as they are minimised.
fn minimised(problem: &Problem, bits: &Bits) -> Vec<i64> {
    let sign = |m: usize| problem.model().unwrap().scaling(m).sense.sign();
    problem.objective_values(bits).into_iter().enumerate().map(|(m, value)| (sign(m) * value) as i64).collect()
}

fn by_brute_force(problem: &Problem) -> BTreeSet<Vec<i64>> {
    let feasible = states(problem.qubits()).filter(|bits| problem.violated(bits).is_empty());
    let all: BTreeSet<Vec<i64>> = feasible.map(|bits| minimised(problem, &bits)).collect();
    let is_dominated =
        |own: &Vec<i64>| all.iter().any(|other| other != own && other.iter().zip(own).all(|(a, b)| a <= b));
    all.iter().filter(|own| !is_dominated(own)).cloned().collect()
}

fn front(problem: &Problem, is_blind: bool) -> Front {
    Session::new(problem.clone()).front(&Options::default().blind(is_blind), Monitor::NONE).unwrap()
}

fn weighted(problem: &Problem, weights: &[f64], is_blind: bool) -> Session {
    Session::new(
        Deriving { weights: weights.to_vec(), is_blind, qubits: None }.apply(problem.clone(), Monitor::NONE).unwrap(),
    )
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn the_exact_front_is_that_of_brute_force(problem in with_several_objectives(2..=8)) {
        let found = front(&problem, false);
        let points: Vec<Vec<i64>> = found.points.iter().map(|point| minimised(&problem, &point.bits)).collect();
        prop_assert!(found.exact && found.points.iter().all(|point| problem.violated(&point.bits).is_empty()));
        prop_assert_eq!((points.len(), BTreeSet::from_iter(points)), (by_brute_force(&problem).len(), by_brute_force(&problem)));
    }

    #[test]
    fn a_points_weights_and_p_give_terms_whose_ground_state_it_is(problem in with_several_objectives(2..=6), is_blind in any::<bool>()) {
        for point in front(&problem, is_blind).points {
            let (session, own) = (weighted(&problem, point.weights.as_ref().unwrap(), is_blind), minimised(&problem, &point.bits));
            let Some(p) = point.p else {
                prop_assert!(optima(&session.problem).iter().all(|bits| minimised(&problem, bits) == own));
                continue;
            };
            // These are the options that the flags give.
            let (p, blind) = (p.to_string(), is_blind.to_string());
            let options = Options::beside(|name| [("p", &p), ("blind", &blind)].into_iter().find(|flag| flag.0 == name).map(|flag| flag.1.as_str()));
            let options = Options { p: crate::AutoOr::Given(point.p.unwrap()), is_blind, ..options };
            let hamiltonian = session.expand(&options, Monitor::NONE)?;
            let (energy, others) = (energy(&hamiltonian), states(problem.qubits()));
            for bits in others.filter(|bits| minimised(&problem, bits) != own || !problem.violated(bits).is_empty()) {
                prop_assert!(energy(&point.bits) < energy(&bits), "{point:?} against {bits}");
            }
        }
    }

    #[test]
    fn a_unit_or_a_constant_changes_no_pick(problem in with_several_objectives(2..=7), is_blind in any::<bool>(), exponent in -6..=6) {
        let (mut converted, weights) = (problem.clone(), &[0.31, 0.47, 0.22][..problem.model().unwrap().objectives.len()]);
        let Body::Model(model) = &mut converted.body else { unreachable!() };
        model.objectives[0] = model.objectives[0].affine(273.0, 1.8 * 10_f64.powi(exponent));
        let picks = |problem: &Problem| optima(&weighted(problem, weights, is_blind).problem);
        prop_assert_eq!(picks(&problem), picks(&converted));
    }
}

#[test]
fn the_local_search_finds_the_front_that_the_exact_one_does() {
    let random = &mut Random::new(7, 0);
    let mut linear =
        |sign: f64| Function::new(0.0, (0..20).map(|_| sign * (1 + random.below(60)) as f64).collect(), Vec::new());
    let (objectives, function) = (vec![linear(-1.0), linear(-1.0)], linear(1.0));
    let limit = crate::problem::Constraint {
        name: None,
        bound: function.size() / 2.0,
        function,
        relation: crate::problem::Relation::AtMost,
        penalty: None,
    };
    let mut model = Model { constraints: Some(vec![limit]), ..Model::minmax(Domain::Binary, 20, objectives) };
    let points = |model: &Model| {
        let unitless = Unitless::of(&model.clone().into()).unwrap();
        let (archive, is_exact) = pareto::front(&unitless.model, 0.6, Monitor::NONE);
        (is_exact, archive.points.iter().map(|point| point.0).collect::<Vec<_>>())
    };
    let (is_exact, exact) = points(&model);
    // Variables that nothing reads take it past the exact search.
    model.variables = 40;
    assert!(is_exact && exact.len() > 5);
    assert_eq!(points(&model), (false, exact));
}

#[test]
fn an_objective_that_is_always_the_worst_is_named_until_there_are_weights() {
    let objectives =
        vec![Function::new(0.0, vec![-900.0, -700.0], Vec::new()), Function::new(0.0, vec![0.2, 0.1], Vec::new())];
    let problem: Problem = Model::minmax(Domain::Binary, 2, objectives).into();
    let warnings = |session: Session| session.solve(&Options::default(), Monitor::NONE).unwrap().warnings;
    assert_eq!(warnings(Session::new(problem.clone())), [Warning::AlwaysWorst { objective: "objective 1".into() }]);
    assert_eq!(warnings(weighted(&problem, &[1.0, 1.0], false)), []);
}
