//! The anchored formulation against its definition, and what it must not depend on.

use super::*;
use crate::base::Monitor;
use crate::base::math::dot;
use crate::formulations::{FormulationKind, Multiplier, SlackForm};
use crate::ising::Objectives;
use crate::problem::samples::{awkward, models, problems, seeded, with_whole_numbers};
use crate::problem::{Body, Constraint, Function, Model, Relation};
use crate::relaxation::{Relaxation, RelaxationStatus, Row};
use crate::verify::Verdict;
use proptest::prelude::*;
use strum::VariantArray;

fn anchored(problem: &Problem, stiffness: f64) -> Hamiltonian {
    Session::new(problem.clone()).expand(&Options::default().blind(true).stiffness(stiffness), Monitor::NONE).unwrap()
}

fn energies(hamiltonian: &Hamiltonian) -> Vec<f64> {
    let identity = hamiltonian.terms.identity().unwrap_or(0.0);
    crate::expand::walsh::energies(&hamiltonian.terms).unwrap().iter().map(|energy| energy + identity).collect()
}

fn changed(problem: &Problem, change: impl FnOnce(&mut Model)) -> Problem {
    let mut problem = problem.clone();
    let Body::Model(model) = &mut problem.body else { unreachable!() };
    change(model);
    problem
}

fn times(function: &Function, factor: f64) -> Function {
    let scaled = function.products().map(|product| product.times(factor));
    Function { constant: factor * function.constant, ..Function::default() }.plus(scaled)
}

fn scaled(row: &Constraint, factor: f64) -> Constraint {
    let relation = if factor < 0.0 { row.relation.reversed() } else { row.relation };
    Constraint { function: times(&row.function, factor), bound: factor * row.bound, relation, ..row.clone() }
}

fn assert_same(first: &[f64], second: &[f64], share: f64) -> Result<(), TestCaseError> {
    let size = first.iter().fold(0.0, |size: f64, energy| size.max(energy.abs()));
    for (a, b) in first.iter().zip(second) {
        prop_assert!((a - b).abs() <= share * size, "{} against {}", a, b);
    }
    Ok(())
}

fn constrained() -> impl Strategy<Value = Problem> {
    prop_oneof![3 => models(2..=8), 1 => problems(2..=7).prop_filter("has rows", |problem| !problem.constraints().is_empty())]
}

fn factors() -> impl Strategy<Value = Vec<f64>> {
    prop::collection::vec(prop::sample::select(vec![1.0, 1000.0, 0.1, -3.0, 7e-5, -2.5e8]), 6)
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn the_terms_equal_the_definition_with_the_listed_numbers_at_every_state(
        problem in prop_oneof![problems(1..=9), models(1..=8), with_whole_numbers(), awkward(models(1..=6))],
        stiffness in 0.1..10.0,
    ) {
        let (hamiltonian, problem) = (anchored(&problem, stiffness), Session::new(problem).problem);
        let (objectives, listed) = (Objectives::unpenalised(&problem), &hamiltonian.multipliers);
        let shares: Vec<f64> = listed.iter().filter(|one| one.is_objective).map(|one| one.multiplier).collect();
        prop_assert!((shares.iter().sum::<f64>() - 1.0).abs() < 1e-12 && !hamiltonian.metadata.provenance.used_answer());
        prop_assert_eq!(hamiltonian.metadata.qubits, problem.variables());
        for (bits, energy) in states(problem.variables()).zip(energies(&hamiltonian)) {
            let values = objectives.values(&bits);
            let mean = dot(&shares, &values);
            let penalty = |one: &Multiplier| {
                let slack = match &one.slack {
                    SlackForm::BelowTheMean => mean - values[one.index],
                    SlackForm::Multiple { factor, constant } => factor * problem.constraints()[one.index].function.value(problem.model().unwrap().domain, &bits) + constant,
                    SlackForm::Terms(slack) => slack.at_spins(&bits),
                };
                stiffness * one.weight * ((slack - one.target).powi(2) - one.offset) - if one.is_objective { 0.0 } else { one.multiplier * slack }
            };
            let defined = mean + listed.iter().map(penalty).sum::<f64>();
            prop_assert!((energy - defined).abs() <= 10.0 * hamiltonian.metadata.rounding_bound + 1e-13 * objectives.all()[0].size(), "{} against {}", energy, defined);
        }
    }

    #[test]
    fn the_relaxations_rows_keep_the_feasible_states(problem in prop_oneof![constrained(), awkward(models(1..=6))]) {
        let relaxation = Relaxation::solve(&problem, Monitor::NONE);
        for bits in states(problem.variables()) {
            let holds = |row: &Row| {
                let (slack, allowance) = (row.slack.at_spins(&bits), row.allowance + 1e-15 * row.slack.size());
                slack >= -allowance && slack <= row.most_slack + allowance
            };
            let is_feasible = problem.score(&bits).is_some();
            // A huge number leaves some states in doubt, and those are let in.
            let is_precise = relaxation.rows.iter().all(|row| row.allowance + 1e-15 * row.slack.size() < 1e-9);
            prop_assert!(relaxation.rows.iter().all(holds) == is_feasible || !(is_precise || is_feasible));
            prop_assert!(!is_feasible || relaxation.status != RelaxationStatus::Infeasible);
        }
    }

    #[test]
    fn the_unit_of_a_row_changes_nothing(problem in constrained(), factors in factors()) {
        let rescaled = changed(&problem, |model| {
            model.constraints.iter_mut().flatten().zip(factors).for_each(|(row, factor)| *row = scaled(row, factor));
        });
        assert_same(&energies(&anchored(&problem, 1.0)), &energies(&anchored(&rescaled, 1.0)), 1e-6)?;
    }

    #[test]
    fn the_unit_of_the_objectives_scales_all_terms(problem in models(2..=8), factor in prop::sample::select(vec![1e-6, 0.3, 1e7])) {
        prop_assume!(problem.model().unwrap().objectives.iter().any(|objective| objective.term_count() > 0));
        let rescaled = changed(&problem, |model| model.objectives.iter_mut().for_each(|h| *h = times(h, factor)));
        let found: Vec<f64> = energies(&anchored(&rescaled, 1.0)).iter().map(|energy| energy / factor).collect();
        assert_same(&energies(&anchored(&problem, 1.0)), &found, 1e-6)?;
    }

    #[test]
    fn repeated_and_looser_rows_change_nothing(problem in constrained(), factors in factors(), room in prop::sample::select(vec![0.0, 1.0, 1e9])) {
        let padded = changed(&problem, |model| {
            let copies = model.constraints().iter().zip(factors).map(|(row, factor)| {
                let relation = if row.relation == Relation::Equal { Relation::AtMost } else { row.relation };
                scaled(&Constraint { relation, bound: row.bound + relation.excess_signs()[0] * room, ..row.clone() }, factor)
            });
            model.constraints = Some(model.constraints().iter().cloned().chain(copies).collect());
        });
        prop_assume!(!optima(&problem).is_empty());
        assert_same(&energies(&anchored(&problem, 1.0)), &energies(&anchored(&padded, 1.0)), 1e-6)?;
    }

    #[test]
    fn no_blind_formulation_uses_the_answer_or_is_told_it(
        problem in prop_oneof![problems(2..=6), models(2..=6)],
        kind in prop::sample::select(FormulationKind::VARIANTS),
        prepare in any::<bool>(),
    ) {
        let options = Options::default().formulation(kind).prepare(prepare).blind(true);
        let Ok(alone) = as_if_large(&problem, 0).expand(&options.clone().budget(0.0), Monitor::NONE) else {
            prop_assert!(matches!(kind, FormulationKind::Slack | FormulationKind::Unbalanced));
            return Ok(());
        };
        let told = Session::new(problem.clone()).expand(&Options { incumbent: optima(&problem).pop(), ..options }, Monitor::NONE)?;
        prop_assert!(!told.metadata.provenance.used_answer() && told.listed().eq(alone.listed()));
    }

    #[test]
    fn the_plain_call_is_right_or_blind_or_calibrated(problem in prop_oneof![problems(2..=7), models(2..=7)], exact_variables in prop::sample::select(vec![0, 30])) {
        let plain = as_if_large(&problem, exact_variables).expand(&Options::default(), Monitor::NONE)?;
        match plain.metadata.provenance.parameters.kind {
            FormulationKind::Moqa => prop_assert!(exact_variables > 0 && matches!(plain.metadata.verdict, Verdict::Right | Verdict::Infeasible)),
            _ => prop_assert!(plain.metadata.provenance.tuned.rows || plain.listed().eq(anchored(&problem, 1.0).listed())),
        }
    }
}

/// A formulation's `blind` is given no solver, so it cannot ask for the optimum. The rules that it calls have no state to
/// score either.
#[test]
fn the_blind_rules_can_reach_no_search_and_name_no_state() {
    let sources = [
        include_str!("../../formulations/anchored/rule.rs"),
        include_str!("../../formulations/anchored/lagrangian.rs"),
        include_str!("../../formulations/instance.rs"),
        include_str!("../../ising/squares.rs"),
        include_str!("../../relaxation/mod.rs"),
        include_str!("../../relaxation/multistart.rs"),
        include_str!("../../relaxation/prices.rs"),
        include_str!("../../relaxation/rows.rs"),
        include_str!("../../relaxation/dual_ascent.rs"),
    ];
    for source in sources {
        assert!(["search::", "verify::", "Solver", "Bits"].iter().all(|name| !source.contains(name)));
    }
}
