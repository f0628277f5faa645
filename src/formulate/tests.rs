//! The objectives against the problem as its author states it.

use super::*;
use crate::base::Progress;
use crate::problem::samples::{problems, seeded};
use crate::problem::{Bits, Body, Problem};
use proptest::prelude::*;

fn stated_values(problem: &Problem, bits: &Bits, penalty: f64) -> Vec<f64> {
    let model = match &problem.body {
        Body::Partition(graph) => return graph.loads(bits).to_vec(),
        Body::Model(model) => model,
    };
    let mut values: Vec<f64> =
        model.objectives.iter().map(|f| model.sense.sign() * f.value(model.domain, bits)).collect();
    for constraint in model.constraints() {
        let surplus = constraint.function.value(model.domain, bits) - constraint.bound;
        let objective = values[0];
        values.extend(constraint.relation.excess_signs().iter().map(|sign| objective + penalty * sign * surplus));
    }
    values
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn objectives_are_the_stated_functions(problem in problems(1..=7)) {
        let (n, objectives) = (problem.variables(), Objectives::of(&problem, 3.0));
        for bits in (0..1 << n).map(|index| Bits::from_index(index, n)) {
            for (ours, stated) in objectives.values(&bits).iter().zip(stated_values(&problem, &bits, 3.0)) {
                prop_assert!((ours - stated).abs() <= objectives.tolerance());
            }
        }
    }

    #[test]
    fn shifts_lift_every_objective_and_tight_is_never_larger(objectives in samples::objectives(1..=8)) {
        let n = objectives.variables();
        let lowest = (0..1 << n).flat_map(|index| objectives.values(&Bits::from_index(index, n))).fold(f64::INFINITY, f64::min);
        let (spectral, tight) = (shift::spectral(&objectives, Progress::SILENT), shift::tight(&objectives, Progress::SILENT));
        prop_assert!(tight <= spectral && lowest + tight >= -objectives.tolerance());
    }
}
