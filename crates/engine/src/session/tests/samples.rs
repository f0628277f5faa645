//! The bound, the sampler's function and the score, against every state.

use super::*;
use crate::base::{Monitor, Named};
use crate::formulations::FormulationKind;
use crate::problem::Samples;
use crate::problem::samples::{awkward, models, problems, seeded, with_whole_numbers};
use crate::session::SamplerOptions;
use proptest::prelude::*;
use strum::VariantArray;

fn any_problem() -> impl Strategy<Value = Problem> {
    prop_oneof![problems(1..=8), awkward(models(1..=7)), with_whole_numbers()]
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn no_state_beats_the_bound(problem in any_problem()) {
        let session = Session::new(problem);
        let bound = session.solver.instance.bound(Monitor::NONE)?.unwrap_or(f64::INFINITY);
        for score in states(session.problem.variables()).filter_map(|bits| session.problem.score(&bits)) {
            prop_assert!(score.value >= bound, "{} is below {bound}", score.value);
        }
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn the_sampler_anneals_the_function_that_the_terms_add_up_to(
        problem in prop_oneof![problems(1..=6), with_whole_numbers()],
        kind in prop::sample::select(FormulationKind::VARIANTS),
        threshold in prop::sample::select(&[0.0, 0.0, 0.1][..]),
    ) {
        let (session, options) = (Session::new(problem), Options { threshold, ..Options::default().blind(true).formulation(kind) });
        let Ok(list) = session.expand(&options, Monitor::NONE) else { return Ok(()) };
        let Ok(sum) = session.sum(&options, Monitor::NONE) else {
            prop_assert!(threshold > 0.0 && list.metadata.locality > 8, "{} cannot be sampled", kind.name());
            return Ok(());
        };
        let (energy, size) = (energy(&list), list.listed().map(|term| term.1.abs()).sum::<f64>());
        let zeros = Bits(vec![false; list.metadata.qubits]);
        for bits in states(list.metadata.qubits.min(8)).map(|bits| Bits(bits.0.iter().cycle().take(list.metadata.qubits).copied().collect())) {
            let difference = sum.value(&bits) - sum.value(&zeros) - (energy(&bits) - energy(&zeros));
            prop_assert!(difference.abs() <= 1e-9 * size.max(sum.size), "{difference} at {bits}");
        }
    }

    #[test]
    fn the_score_of_every_state_has_the_optimum_and_the_feasible_share(problem in any_problem()) {
        let session = Session::new(problem);
        let (problem, all) = (&session.problem, states(session.problem.variables()));
        let score = session.score(&Samples::of(all.clone())?, &Options::default(), Monitor::NONE)?;
        let share = |count: usize| count as f64 / all.clone().count() as f64;
        prop_assert_eq!(score.feasible_share, share(all.clone().filter_map(|bits| problem.score(&bits)).count()));
        for (row, (_, broken)) in score.violations.iter().enumerate() {
            prop_assert_eq!(*broken, share(all.clone().filter(|bits| problem.violated(bits).contains(&row)).count()));
        }
        prop_assert_eq!(score.optimum_share.unwrap_or(0.0), share(optima(problem).len()));
        prop_assert!(score.best.iter().all(|best| optima(problem).contains(&best.bits)));
    }

    #[test]
    fn a_right_hamiltonian_of_few_qubits_is_sampled_to_an_optimum(problem in problems(1..=5)) {
        let (session, options) = (Session::new(problem), Options::default());
        if session.expand(&options, Monitor::NONE).is_ok_and(|list| list.metadata.verdict == crate::verify::Verdict::Right) {
            let sampled = session.sample(&options, SamplerOptions::default().sweeps(30), Monitor::NONE)?;
            prop_assert!(sampled.score.optimum_share > Some(0.0));
        }
    }
}
