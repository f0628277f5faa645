//! Every search against plain enumeration.

use super::*;
use crate::base::math::{largest, p_norm, smallest};
use crate::base::{Monitor, limits};
use crate::expand::{self, Method, Plan, walsh};
use crate::formulations::moqa::shift::{ShiftRule, tight};
use crate::formulations::moqa::{Penalty, PenaltyOrigin, RoundingCheck, validity};
use crate::ising::{Objectives, ProvenPowers, Shift, SumOfPowers, samples};
use crate::pictures::StateBuckets;
use crate::problem::generate::{Family, Generator};
use crate::problem::samples::{awkward, models, problems, seeded};
use crate::problem::{Domain, Function, Model};
use crate::search::*;
use crate::session::{Selection, Solution};
use crate::verify::Verdict;
use proptest::prelude::*;

const NONE: Monitor = Monitor::NONE;

fn table(objectives: &Objectives, measure: Measure) -> Vec<f64> {
    states(objectives.variables()).map(|bits| measure.of(&objectives.values(&bits))).collect()
}

fn first_minimum(objectives: &Objectives, measure: Measure) -> u32 {
    let table = table(objectives, measure);
    let limit = smallest(&table) + measure.tolerance(objectives);
    table.iter().position(|&value| value <= limit).unwrap() as u32
}

fn resolve(objectives: &Objectives, rule: ShiftRule) -> crate::base::Result<Shift> {
    validity::resolve(objectives, rule, &|| tight(objectives, NONE), NONE)
}

fn levels(objectives: &Objectives, measure: Measure) -> LowestLevels {
    LevelsVisitor::new(objectives, measure).run(&BranchAndBound::of(objectives), NONE).unwrap()
}

/// The objectives of a problem as a problem of their own, so that a weak penalty leaves nothing infeasible.
fn unconstrained(sizes: std::ops::RangeInclusive<usize>) -> impl Strategy<Value = Problem> {
    (problems(sizes), prop::sample::select(vec![0.5, 4.0, 40.0, 1e4])).prop_map(|(problem, penalty)| {
        if problem.constraints().is_empty() {
            return problem;
        }
        let n = problem.variables();
        let function =
            |h: &crate::ising::Ising| Function { constant: h.constant, ..Function::default() }.plus(h.terms());
        Model::minmax(Domain::Spin, n, Objectives::of(&problem, penalty).all().iter().map(function).collect()).into()
    })
}

/// Any p is taken, also one past the limit.
fn solved(session: &Session, rule: ShiftRule, p: u32) -> (Selection, Solution) {
    let options = Options::with_p(p).shift(rule);
    let selection = crate::formulations::select(&session.solver, &options, NONE).unwrap();
    let solution = session.solution(&selection, &session.find_minima(&selection, &options, NONE).unwrap());
    (selection, solution)
}

fn rules() -> impl Strategy<Value = ShiftRule> {
    prop::sample::select(vec![ShiftRule::Spectral, ShiftRule::Tight, ShiftRule::Exact])
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn minima_are_those_of_plain_enumeration(
        problem in unconstrained(1..=10),
        rule in prop_oneof![rules(), Just(ShiftRule::Number(0.0))],
        p in prop_oneof![1..=8_u32, 1..=1000_u32],
    ) {
        let session = Session::new(problem);
        let (selection, minima) = solved(&session, rule, p);
        let (objectives, shift) = (selection.powers().unwrap().form.objectives.clone(), selection.powers().unwrap().shift);
        prop_assert_eq!(minima.optimum.bits.index(), Some(first_minimum(&objectives, Measure::Largest)));
        prop_assert_eq!(minima.moqa.bits.index(), Some(first_minimum(&objectives, Measure::root(&shift, p))));
        let (values, tolerance) = (table(&objectives, Measure::Largest), objectives.tolerance());
        let ground = smallest(&values);
        let next = values.iter().copied().filter(|&value| value > ground + tolerance).fold(f64::INFINITY, f64::min);
        match minima.gap_ratio {
            Some(ratio) => prop_assert!((ratio * (ground + shift.value) - (next - ground)).abs() <= 2.0 * tolerance),
            None => prop_assert!(next.is_infinite() || ground + shift.value <= tolerance),
        }
        let lowest = smallest(&states(objectives.variables()).flat_map(|bits| objectives.values(&bits)).collect::<Vec<_>>());
        prop_assert_eq!(shift.validity == ProvenPowers::EveryP, lowest + shift.value >= -tolerance);
    }

    #[test]
    fn the_sandwich_and_theorem_1_hold(problem in unconstrained(1..=9), rule in rules(), p in 1..=30_u32) {
        let session = Session::new(problem);
        let (selection, minima) = solved(&session, rule, p);
        let (objectives, shift) = (selection.powers().unwrap().form.objectives.clone(), selection.powers().unwrap().shift);
        let (count, slack) = (objectives.count() as f64, objectives.root_tolerance(shift.value));
        for values in states(objectives.variables()).map(|bits| objectives.values(&bits)) {
            let (top, root) = (largest(&values) + shift.value, p_norm(&values, shift.value, p));
            prop_assert!(root * count.powf(-1.0 / f64::from(p)) <= top + slack && top <= root + slack);
        }
        let guaranteed = minima.p_guaranteed.unwrap();
        if guaranteed < 100_000 {
            prop_assert_eq!(solved(&session, rule, guaranteed as u32 + p - 1).1.verdict, Verdict::Right);
        }
    }

    #[test]
    fn a_shift_for_even_p_never_contradicts_theorem_1(problem in unconstrained(1..=9), lowered in prop_oneof![Just(0.0), 0.0..1.0], more in 0..15_u32) {
        let session = Session::new(problem);
        let (mut selection, mut minima) = solved(&session, ShiftRule::Centred, 2);
        let objectives = selection.powers().unwrap().form.objectives.clone();
        let best = smallest(&table(&objectives, Measure::Largest));
        if lowered > 0.0 {
            (selection, minima) = solved(&session, ShiftRule::Number(selection.powers().unwrap().shift.value - lowered * (selection.powers().unwrap().shift.value + best)), 2);
        }
        let shift = selection.powers().unwrap().shift;
        let tops = table(&objectives, Measure::Largest);
        let is_centred = |(bits, top): (Bits, &f64)| {
            *top <= best + objectives.tolerance() && validity::centre(&objectives.values(&bits)) + shift.value >= -objectives.tolerance()
        };
        prop_assert_eq!(minima.p_guaranteed.is_some(), states(objectives.variables()).zip(&tops).any(is_centred));
        if let Some(guaranteed) = minima.p_guaranteed.filter(|&p| p < 100_000) {
            prop_assert!(guaranteed % 2 == 0 || shift.validity == ProvenPowers::EveryP);
            let roots = table(&objectives, Measure::root(&shift, guaranteed as u32 + 2 * more));
            let ground = roots.iter().position(|&root| root == smallest(&roots)).unwrap();
            prop_assert!(tops[ground] <= smallest(&tops) + objectives.tolerance());
        }
    }

    #[test]
    fn the_optima_are_those_of_plain_enumeration_however_large_one_number_is(problem in awkward(prop_oneof![problems(1..=8), models(1..=8)])) {
        let find = |handling| Optima::find(&problem, handling, NONE).unwrap();
        let (found, optima) = (find(ConstraintHandling::Feasible), optima(&problem));
        prop_assert_eq!(found.best.is_none(), optima.is_empty());
        prop_assert!(found.states.iter().all(|bits| optima.contains(bits)));
        let best = find(ConstraintHandling::Penalised(2.5)).best.unwrap();
        prop_assert!(states(problem.variables()).all(|bits| !problem.penalised(&bits, 2.5).beats(best)));
    }

    #[test]
    fn a_sweep_finds_the_minimum_at_every_p(objectives in samples::objectives(1..=9), rule in rules(), last in 1..=60_u32) {
        let shift = resolve(&objectives, rule)?;
        let best = first_minimum(&objectives, Measure::Largest);
        let values = objectives.values(&Bits::from_index(best, objectives.variables()));
        let mut sweep = PowerSweep::new(&objectives, shift.value, last, &values, best);
        BranchAndBound::of(&objectives).traverse(&mut sweep, NONE);
        let plain: Vec<u32> = (1..=last).map(|p| first_minimum(&objectives, Measure::root(&shift, p))).collect();
        prop_assert_eq!(sweep.minimisers().collect::<Vec<_>>(), plain);
    }

    #[test]
    fn agreement_holds_from_the_p_that_is_named(problem in unconstrained(1..=6), step in 1..=2_u32) {
        let (session, rule) = (Session::new(problem), if step == 1 { ShiftRule::Tight } else { ShiftRule::Centred });
        let agrees = |p| solved(&session, rule, p).1.verdict == Verdict::Right;
        if let Some(from) = crate::formulations::moqa::shift_thresholds(&session.solver, rule, None, NONE)?.agree_from {
            prop_assert!(from % step == 0 && (from..from + 40).step_by(step as usize).all(agrees) && (from == step || !agrees(from - step)));
        }
    }

    #[test]
    fn a_chosen_penalty_just_lifts_the_infeasible_states(problem in prop_oneof![problems(1..=8), models(1..=8)]) {
        let Some(model) = problem.model().filter(|model| model.constraints.is_some()) else { return Ok(()) };
        let penalty = Penalty::of(model, f64::INFINITY, NONE);
        let objectives = Objectives::of(&problem, penalty.value);
        let is_feasible = |bits: &Bits| !model.constraints().iter().any(|c| c.is_broken(model.domain, bits));
        let values = |feasible: bool| -> Vec<f64> {
            states(model.variables).filter(|bits| is_feasible(bits) == feasible).map(|b| largest(&objectives.values(&b))).collect()
        };
        let feasible = values(true);
        prop_assert_eq!(Penalty::is_feasible(model), !feasible.is_empty());
        if let Some(known) = penalty.lowest_levels(model, NONE) {
            let plain = levels(&objectives, Measure::Largest);
            let known = known.unwrap();
            prop_assert!(known.index() == plain.index() && (known.next - plain.next).abs() <= objectives.tolerance());
        }
        if penalty.origin == PenaltyOrigin::Searched {
            let above: Vec<f64> = feasible.iter().copied().filter(|&v| v > smallest(&feasible) + objectives.tolerance()).collect();
            prop_assert!((smallest(&values(false)) - smallest(&above)).abs() <= objectives.tolerance());
        }
    }

    #[test]
    fn landscapes_hold_the_extremes_of_their_states(objectives in samples::objectives(3..=11), p in 1..=9_u32) {
        let shift = resolve(&objectives, ShiftRule::Spectral)?;
        let (tops, roots) = (table(&objectives, Measure::Largest), table(&objectives, Measure::root(&shift, p)));
        let close = |a: f64, b: f64| (a - b).abs() <= objectives.root_tolerance(shift.value);
        for column in StateBuckets::new(&shift, &[p], &[], 1..tops.len() as u32, 5).by_index(&objectives, NONE) {
            let span = column.first as usize..(column.first + column.states) as usize;
            prop_assert!(close(column.largest[0] - shift.value, smallest(&tops[span.clone()])));
            prop_assert!(close(column.roots[0][0], smallest(&roots[span.clone()])) && close(column.roots[0][1], largest(&roots[span])));
        }
        let is_listed = |bits: &Bits| objectives.loads().is_none() || objectives.canonical(bits) == *bits;
        let mut sorted: Vec<f64> = states(objectives.variables()).zip(&tops).filter(|(bits, _)| is_listed(bits)).map(|(_, top)| *top).collect();
        sorted.sort_by(f64::total_cmp);
        let found = lowest_states(&objectives, StateOrder::ByLargest, NONE);
        prop_assert!(found.len() == sorted.len());
        prop_assert!(found.iter().zip(sorted).all(|(bits, value)| close(tops[bits.index().unwrap() as usize], value)));
    }
}

fn generated(seed: u32, n: usize) -> Objectives {
    let kind = [Family::Partition, Family::Random, Family::Constrained, Family::Numbers][seed as usize % 4];
    Objectives::of(&Generator { seed, ..Generator::new(kind, n) }.generate().unwrap(), 40.0)
}

#[test]
fn tabu_search_finds_99_percent_of_the_optima() {
    let misses = (0..300).filter(|&seed| {
        let objectives = generated(seed, [8, 12, 16, 18, 20][seed as usize % 5]);
        let shift = resolve(&objectives, ShiftRule::Spectral).unwrap();
        [Measure::Largest, Measure::root(&shift, 4)].into_iter().any(|measure| {
            let exact = levels(&objectives, measure).lowest;
            tabu::search(&objectives, measure, None, NONE)[0].0 > exact + measure.tolerance(&objectives)
        })
    });
    assert!(misses.count() <= 3);
}

#[test]
fn lost_ground_states_are_flagged_and_ordinary_powers_are_not() {
    let mut lost = 0;
    for seed in 0..60 {
        let objectives = generated(seed, 10);
        let shift = resolve(&objectives, ShiftRule::Spectral).unwrap();
        let check = RoundingCheck::new(&objectives, shift);
        for p in [1, 2, 3, 5, 8, 20, 40, 60, 90] {
            let powers = SumOfPowers::new(&objectives, &shift, p);
            let plan = Plan::new(&objectives, p, Method::Auto, limits::TERMS).unwrap();
            let Ok(expansion) = expand::expand(powers, &plan, NONE) else { continue };
            let flagged = expansion.rounding_bound >= check.margin(p, NONE).unwrap();
            let (energies, roots) =
                (walsh::energies(&expansion.terms).unwrap(), table(&objectives, Measure::root(&shift, p)));
            let ground = energies.iter().position(|&energy| energy == smallest(&energies)).unwrap();
            let is_lost = roots[ground] > smallest(&roots) + objectives.root_tolerance(shift.value);
            lost += usize::from(is_lost);
            assert!(flagged || !is_lost, "seed {seed}, p = {p}: lost without a warning");
            assert!(!flagged || p > 8, "seed {seed}, p = {p}: a warning at an ordinary p");
        }
    }
    assert!(lost > 20, "only {lost} lists lost their ground state, so the test shows little");
}

#[test]
fn tabu_search_on_the_parts_finds_the_optima() {
    for seed in 0..36 {
        let (kind, parts) = ([Family::Partition, Family::Numbers][seed as usize % 2], 3 + seed as usize / 6);
        let generator = Generator { seed, parts: Some(parts), ..Generator::new(kind, if parts > 4 { 10 } else { 13 }) };
        let objectives = Objectives::of(&generator.generate().unwrap(), 0.0);
        let exact = levels(&objectives, Measure::Largest).lowest;
        let found = as_if_large(&generator.generate().unwrap(), 0)
            .solve(&Options::with_p(2).shift(ShiftRule::Tight), NONE)
            .unwrap();
        assert!(found.optimum.value <= exact + objectives.tolerance(), "{generator:?}");
    }
}
