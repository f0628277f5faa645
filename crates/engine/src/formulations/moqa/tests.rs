//! The objectives, their shifts and their preparation against the problem as its author states it.

use super::*;
use crate::base::Monitor;
use crate::base::math::{largest, smallest};
use crate::constraints::{RowChanges, without_big_m};
use crate::ising::samples;
use crate::problem::samples::{awkward, models, optima, problems, seeded, states};
use crate::problem::{Bits, Body, Constraint, Domain, Function, Model, Problem, Relation};
use proptest::prelude::*;

fn stated_values(problem: &Problem, bits: &Bits, penalty: f64) -> Vec<f64> {
    let model = match &problem.body {
        Body::Partition(graph) => return graph.loads(bits).iter().map(|load| load.value).collect(),
        Body::Model(model) => model,
    };
    let mut values: Vec<f64> =
        model.objectives.iter().map(|f| model.sense.sign() * f.value(model.domain, bits)).collect();
    for constraint in model.constraints() {
        let surplus = constraint.function.value(model.domain, bits) - constraint.bound;
        let (objective, penalty) = (values[0], constraint.penalty.unwrap_or(penalty));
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
        let (spectral, tight) = (shift::spectral(&objectives, Monitor::NONE), shift::tight(&objectives, Monitor::NONE));
        prop_assert!(tight <= spectral && lowest + tight >= -objectives.tolerance());
    }

    #[test]
    fn under_the_centred_shift_no_objective_is_larger_in_size_than_the_maximum(objectives in samples::objectives(1..=8)) {
        let tight = shift::tight(&objectives, Monitor::NONE);
        let centred = shift::centred(&objectives, tight, Monitor::NONE);
        prop_assert!(centred <= tight);
        for values in states(objectives.variables()).map(|bits| objectives.values(&bits)) {
            prop_assert!(smallest(&values) + largest(&values) + 2.0 * centred >= -objectives.tolerance());
        }
    }
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn preparing_keeps_the_feasible_and_the_optimal_states(
        problem in prop_oneof![models(1..=7), awkward(models(1..=7)), awkward(problems(1..=6))],
        squares in any::<bool>(),
    ) {
        let prepared = PreparedRows::new(&problem, squares).at(2.0)?;
        for bits in states(problem.variables()) {
            prop_assert_eq!(prepared.score(&bits), problem.score(&bits), "{} in {:?}", bits, prepared);
        }
        prop_assert_eq!(optima(&prepared), optima(&problem));
    }

    #[test]
    fn cutting_a_big_m_down_keeps_h_max(problem in awkward(models(1..=7))) {
        let sharp: Problem = without_big_m(problem.model().unwrap()).into();
        for bits in states(problem.variables()) {
            let (tightened, stated) = (sharp.penalised(&bits, 3.0), problem.penalised(&bits, 3.0));
            prop_assert!(!tightened.beats(stated) && !stated.beats(tightened), "{}: {:?} against {:?}", bits, tightened, stated);
        }
    }
}

#[test]
fn too_many_objectives_for_weights_of_their_own_still_get_a_valid_centred_shift() {
    use crate::problem::generate::{Family, Generator};
    let problem = Generator { objectives: 400, ..Generator::new(Family::Random, 8) }.generate().unwrap();
    let objectives = Objectives::of(&problem, 0.0);
    let tight = shift::tight(&objectives, Monitor::NONE);
    let centred = shift::centred(&objectives, tight, Monitor::NONE);
    let sums = states(8).map(|bits| objectives.values(&bits)).map(|values| smallest(&values) + largest(&values));
    assert!(centred < 0.7 * tight && sums.fold(f64::INFINITY, f64::min) + 2.0 * centred >= 0.0);
}

fn of_four_bits(formula: &str) -> Function {
    crate::problem::formula::parse(formula, &["x0", "x1", "x2", "x3"].map(String::from)).unwrap()
}

fn row(formula: &str, relation: Relation, bound: f64) -> Constraint {
    Constraint { name: None, function: of_four_bits(formula), relation, bound, penalty: None }
}

fn model(objective: &str, rows: Vec<Constraint>) -> Problem {
    Model { constraints: Some(rows), ..Model::minmax(Domain::Binary, 4, vec![of_four_bits(objective)]) }.into()
}

/// Links hold a preparation, so these rows may never change.
#[test]
fn what_a_preparation_gives_is_pinned() {
    let mut rows = [
        row("x0 + x1 + x2 - 1e15 x3", Relation::AtMost, 0.0),
        row("2000 x0 + 2000 x1 + 1000 x2", Relation::AtMost, 2700.0),
        row("0.2 x0 + 0.2 x1 + 0.1 x2", Relation::AtMost, 0.2),
        row("x0 + x1", Relation::AtMost, 2.0),
        row("3 x1 + 3 x2", Relation::Equal, 3.0),
        row("9 x0 - 90 x3", Relation::AtMost, 0.0),
    ];
    rows[5].penalty = Some(4.0);
    let problem = model("2 x0 - 4 x1 + x2 + 2 x3", rows.into());
    let prepared = PreparedRows::new(&problem, true);
    assert_eq!(prepared.changes, RowChanges { dropped: 2, tightened: 2, squared: 1, weighted: 2 });
    let names = problem.model().unwrap().display_names();
    let written = |row: &crate::problem::Constraint| {
        let (formula, relation): (_, &str) =
            (crate::problem::formula::write(&row.function, &names), row.relation.into());
        format!("{formula} {relation} {} at {:.4}", row.bound, row.penalty.unwrap())
    };
    assert_eq!(
        prepared.at(1.2).unwrap().constraints().iter().map(written).collect::<Vec<_>>(),
        [
            "9 x0 - 9 x3 <= 0 at 4.0000",
            "x0 + x1 + x2 - 3 x3 <= 0 at 1.7321",
            "2 x0 + 2 x1 + x2 <= 2 at 2.0000",
            "-x1 - x2 + 2 x1*x2 + 1 <= 0 at 6.0000"
        ]
    );
}

#[test]
fn a_row_that_another_implies_is_dropped() {
    let dropped = |capacity: u32| {
        let rows = vec![
            row("x0 + x1 + x2 + x3", Relation::AtMost, 2.0),
            row("13 x0 + 17 x1 + 19 x2 + 40 x3", Relation::AtMost, capacity.into()),
        ];
        PreparedRows::new(&model("0", rows), false).changes.dropped
    };
    // The three lightest weigh 49.
    assert_eq!([48, 49].map(dropped), [1, 0]);
}
