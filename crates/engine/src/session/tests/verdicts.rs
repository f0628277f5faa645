//! A verdict is true of the very terms, whatever the size and the budget.

use super::*;
use crate::base::Monitor;
use crate::formulations::FormulationKind;
use crate::formulations::moqa::shift::ShiftRule;
use crate::formulations::moqa::{MoqaParameters, Preparation};
use crate::problem::generate::{Family, Generator};
use crate::problem::samples::{awkward, models, problems, seeded, with_idle_variables};
use crate::problem::{Body, Domain};
use crate::verify::{Unproven, Verdict};
use proptest::prelude::*;
use strum::VariantArray;

fn parameters() -> impl Strategy<Value = MoqaParameters> {
    let shifts =
        prop::sample::select(vec![ShiftRule::Spectral, ShiftRule::Tight, ShiftRule::Centred, ShiftRule::Number(0.0)]);
    let preparation = (0.2..20.0, any::<bool>()).prop_map(|(strength, squares)| Preparation { strength, squares });
    (prop_oneof![4 => 1..=6_u32, 1 => 7..=40_u32], shifts, prop::option::of(preparation))
        .prop_map(|(p, shift, preparation)| MoqaParameters { p, shift, preparation })
}

fn any_options() -> impl Strategy<Value = Options> {
    let kinds = prop::sample::select(FormulationKind::VARIANTS);
    let of_kind = |(kind, is_blind)| Options::default().formulation(kind).blind(is_blind);
    let options = prop_oneof![2 => Just(Options::default()), 4 => (kinds, any::<bool>()).prop_map(of_kind), 2 => parameters().prop_map(given)];
    (options, prop::sample::select(vec![0.0, 0.0, 0.0, 0.1]))
        .prop_map(|(options, threshold)| options.threshold(threshold))
}

/// Budgets from none at all to enough for a small problem.
fn budgets() -> impl Strategy<Value = f64> {
    prop_oneof![1 => Just(0.0), 6 => (-6.5..-2.0).prop_map(libm::exp10)]
}

/// Rows of numbers that a double holds only roughly, with a bound that some state meets exactly.
fn with_huge_rows() -> impl Strategy<Value = Problem> {
    (models(1..=5), prop::sample::select(vec![1e20, 3e22, 7e40]), 0..2000_u32).prop_map(
        |(mut problem, unit, offset)| {
            let Body::Model(model) = &mut problem.body else { unreachable!() };
            model.domain = Domain::Binary;
            for row in model.constraints.iter_mut().flatten() {
                row.function.pairs.clear();
                row.function.weights_mut().for_each(|weight| *weight = weight.clamp(-9.0, 9.0) * unit);
                (row.function.constant, row.bound) =
                    (f64::from(offset) * unit, (row.bound.clamp(-9.0, 9.0).round() + f64::from(offset)) * unit);
            }
            problem
        },
    )
}

fn assert_truthful(problem: &Problem, hamiltonian: &Hamiltonian) -> Result<(), TestCaseError> {
    let ((lead, noise), verdict, optima) = (lead(problem, hamiltonian), &hamiltonian.metadata.verdict, optima(problem));
    // A lead that doubles cannot add up counts as a tie.
    match verdict.matches_optimum() {
        Some(true) => prop_assert!(lead > 0.0, "right, with a lead of {}", lead),
        Some(false) => prop_assert!(lead <= noise, "{:?}, with a lead of {}", verdict, lead),
        None => {}
    }
    prop_assert!(*verdict != Verdict::Infeasible || optima.is_empty());
    if let Some(state) = verdict.counterexample() {
        prop_assert!(!optima.contains(&state.bits));
        prop_assert_eq!(state.violated.is_empty(), problem.score(&state.bits).is_some());
        prop_assert!(
            crate::report::verdict::warnings(&hamiltonian.metadata, true)[0].starts_with(&verdict.to_string())
        );
    }
    if let (Verdict::Refuted(state), Some(best), true) =
        (verdict, &hamiltonian.metadata.best, hamiltonian.metadata.qubits == problem.variables())
    {
        let energy = energy(hamiltonian);
        prop_assert!(energy(&state.bits) <= energy(&best.bits) + noise);
    }
    Ok(())
}

proptest! {
    #![proptest_config(seeded(1200))]

    #[test]
    fn matches_optimum_is_known_and_never_wrong(
        problem in prop_oneof![problems(1..=8), models(1..=8), awkward(problems(1..=6)), awkward(models(1..=6))],
        parameters in parameters(),
        threshold in prop::sample::select(vec![0.0, 0.0, 0.01, 0.3]),
    ) {
        let Ok(hamiltonian) = Session::new(problem.clone()).expand(&given(parameters).threshold(threshold), Monitor::NONE) else { return Ok(()) };
        prop_assert!(hamiltonian.metadata.verdict.matches_optimum().is_some());
        assert_truthful(&problem, &hamiltonian)?;
    }

    #[test]
    fn one_huge_number_never_makes_a_worse_state_the_optimum(problem in awkward(prop_oneof![problems(1..=7), models(1..=7)])) {
        let (solution, optima) = (Session::new(problem.clone()).solve(&Options::with_p(2), Monitor::NONE)?, optima(&problem));
        let penalty = solution.provenance.penalty.map_or(0.0, |penalty| penalty.value);
        let lowest = problem.penalised(&solution.penalised_minimum.as_ref().unwrap_or(&solution.optimum).bits, penalty);
        prop_assert!(states(problem.variables()).all(|bits| !problem.penalised(&bits, penalty).beats(lowest)));
        prop_assert_eq!(solution.feasible == Some(false), optima.is_empty());
        prop_assert!(optima.is_empty() || optima.contains(&solution.optimum.bits));
        prop_assert_eq!(solution.agrees, optima.contains(&solution.moqa.bits));
        prop_assert!(solution.verdict != Verdict::Right || solution.agrees);
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_baseline_is_judged_on_the_users_qubits_and_slacks_are_always_right(problem in models(1..=5), is_slack in any::<bool>()) {
        let options = Options::default().formulation(if is_slack { FormulationKind::Slack } else { FormulationKind::Unbalanced });
        let Ok(hamiltonian) = Session::new(problem.clone()).expand(&options, Monitor::NONE) else {
            prop_assert!(problem.constraints().iter().any(|row| !row.function.pairs.is_empty()));
            return Ok(());
        };
        if hamiltonian.metadata.qubits <= 18 {
            let (best, energies) = (optima(&problem), crate::expand::walsh::energies(&hamiltonian.terms)?);
            let limit = crate::base::math::smallest(&energies) + hamiltonian.metadata.rounding_bound;
            let ground = (0..).zip(&energies).filter(|(_, energy)| **energy <= limit);
            let ground: Vec<Bits> = ground.map(|(index, _)| Bits::from_index(index, problem.variables())).collect();
            prop_assert_eq!(hamiltonian.metadata.verdict.matches_optimum(), Some(ground.iter().all(|bits| best.contains(bits))));
            prop_assert!(!is_slack || best.is_empty() || (hamiltonian.metadata.verdict == Verdict::Right && best.iter().all(|bits| ground.contains(bits))));
        }
    }

    #[test]
    fn qubits_that_no_term_names_never_make_a_verdict_false(problem in with_idle_variables(3..=8)) {
        for (&kind, is_blind) in FormulationKind::VARIANTS.iter().flat_map(|kind| [(kind, false), (kind, true)]) {
            let (session, options) = (Session::new(problem.clone()), Options::default().formulation(kind).blind(is_blind));
            let hamiltonian = session.expand(&options, Monitor::NONE)?;
            if hamiltonian.metadata.qubits <= 13 {
                assert_truthful(&problem, &hamiltonian)?;
                let is_right = session.solve(&options, Monitor::NONE)?.verdict == Verdict::Right;
                prop_assert!(!is_right || lead(&problem, &hamiltonian).0 > 0.0);
            }
        }
    }

    #[test]
    fn rows_of_huge_numbers_are_told_truthfully(problem in with_huge_rows()) {
        let session = Session::new(problem.clone());
        let (hamiltonian, solution) = (session.expand(&Options::default(), Monitor::NONE)?, session.solve(&Options::default(), Monitor::NONE)?);
        assert_truthful(&problem, &hamiltonian)?;
        prop_assert_eq!(optima(&problem).contains(&solution.optimum.bits), !optima(&problem).is_empty());
    }

    #[test]
    fn a_spent_budget_never_makes_a_verdict_false(problem in prop_oneof![problems(2..=8), models(2..=8)], options in any_options(), budget in budgets()) {
        let Ok(hamiltonian) = as_if_large(&problem, 30).expand(&options.budget(budget), Monitor::NONE) else { return Ok(()) };
        prop_assume!(hamiltonian.metadata.qubits <= 12);
        assert_truthful(&problem, &hamiltonian)?;
    }

    #[test]
    fn past_the_exact_search_nothing_is_proven_and_the_optimum_is_feasible(problem in prop_oneof![problems(2..=7), models(2..=7)], options in any_options()) {
        let (session, options) = (as_if_large(&problem, 0), options.budget(0.01));
        let Ok(hamiltonian) = session.expand(&options, Monitor::NONE) else { return Ok(()) };
        prop_assume!(hamiltonian.metadata.qubits <= 12);
        assert_truthful(&problem, &hamiltonian)?;
        // Only a relaxation can still prove anything.
        prop_assume!(hamiltonian.metadata.verdict != Verdict::Infeasible || !hamiltonian.metadata.provenance.is_blind);
        prop_assert_eq!(hamiltonian.metadata.verdict.matches_optimum(), None);
        if let (Ok(solution), 0) = (session.solve(&options, Monitor::NONE), hamiltonian.metadata.dropped) {
            prop_assert!(!solution.exact && solution.verdict.matches_optimum().is_none());
            prop_assert_eq!(solution.optimum.violated.is_empty(), solution.best.is_some());
            // What refutes the sum is said of its terms too, unless their rounding leaves it open.
            prop_assert!(solution.verdict.counterexample().is_none() || !hamiltonian.metadata.verdict.is_unrefuted());
        }
    }

    #[test]
    fn a_result_does_not_depend_on_what_was_asked_before(
        problem in prop_oneof![problems(4..=8), models(4..=8)],
        calls in prop::collection::vec((any_options(), budgets()), 2..4),
        exact_variables in prop::sample::select(vec![0, 30, 30]),
    ) {
        let warm = as_if_large(&problem, exact_variables);
        for (options, budget) in calls.iter().chain(&calls) {
            let answers = |session: &Session| {
                let options = options.clone().budget(*budget);
                (session.expand(&options, Monitor::NONE).map(|list| list.metadata), session.solve(&options, Monitor::NONE))
            };
            prop_assert_eq!(answers(&warm), answers(&as_if_large(&problem, exact_variables)));
        }
    }
}

#[test]
fn small_budgets_end_in_each_way_and_more_budget_gives_the_proof() {
    let problem = Generator::new(Family::Random, 24).generate().unwrap();
    let verdict = |budget: f64| {
        Session::new(problem.clone())
            .expand(&Options::default().budget(budget), Monitor::NONE)
            .unwrap()
            .metadata
            .verdict
    };
    assert!(matches!(verdict(0.001), Verdict::Unproven(Unproven::OutOfBudget) | Verdict::Refuted(_)));
    assert_eq!(verdict(30.0), Verdict::Right);
}

#[test]
fn an_incumbent_refutes_what_the_heuristics_would_let_pass() {
    let problem = Generator::new(Family::Partition, 200).generate().unwrap();
    let session = Session::new(problem);
    let solve = |p: u32, incumbent| session.solve(&Options { incumbent, ..Options::with_p(p) }, Monitor::NONE).unwrap();
    let alone = [1, 2, 20, 1000].map(|p| solve(p, None).optimum);
    let best = alone.iter().min_by(|a, b| a.value.total_cmp(&b.value)).unwrap();
    for p in [1, 2, 20, 1000] {
        let solution = solve(p, Some(best.bits.clone()));
        assert_eq!(solution.optimum.value, best.value);
        assert_eq!(solution.verdict.counterexample().is_some(), solution.moqa.value > best.value, "p = {p}");
    }
}
