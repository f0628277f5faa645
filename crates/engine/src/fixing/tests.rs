use super::*;
use crate::problem::samples::{models, optima, problems, seeded, states, with_whole_numbers};
use crate::problem::{Bits, Constraint, Domain, Function, Relation};
use proptest::prelude::*;

/// The state of the whole problem whose variables have the values that the core reports.
fn completion(whole: &Problem, core: &Problem, bits: &Bits) -> Bits {
    let (values, mut completed) = (core.values(bits), Bits(vec![false; whole.qubits()]));
    for code in whole.encoding() {
        let value = values.iter().find(|(name, _)| *name == code.name).unwrap().1 as i64;
        match code.qubits[..] {
            [qubit] => completed.0[qubit] = value != code.offset,
            _ => code.write(value, &mut completed),
        }
        assert_eq!(code.value(&completed), value);
    }
    completed
}

fn in_bits(problem: &Problem) -> Problem {
    problem.in_bits().unwrap_or_else(|| problem.clone())
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn a_state_of_a_core_is_its_completion_and_none_beats_the_bound(
        whole in prop_oneof![problems(5..=9), models(5..=9), with_whole_numbers()],
        qubits in 1..=4_usize,
    ) {
        prop_assume!(qubits < whole.qubits());
        let (whole_in_bits, best) = (in_bits(&whole), optima(&in_bits(&whole)).pop());
        let core = match core(&whole, qubits, Monitor::NONE) {
            Ok(core) => core,
            Err(error) => {
                prop_assert!(best.is_none() || error.to_string().contains("nothing to choose"), "{error}");
                return Ok(());
            }
        };
        prop_assert!(core.qubits() <= qubits && core.check_limits().is_ok());
        let whole_bound = core.core().unwrap().whole_bound;
        let (core_in_bits, close) = (in_bits(&core), |a: f64, b: f64| (a - b).abs() <= 1e-9 * (1.0 + a.abs()));
        for bits in states(core.qubits()) {
            let completed = completion(&whole, &core, &bits);
            prop_assert_eq!(core_in_bits.score(&bits).is_some(), whole_in_bits.score(&completed).is_some());
            prop_assert!(close(core_in_bits.worst(&bits).value, whole_in_bits.worst(&completed).value));
            let reported = core.values(&bits);
            for (name, value) in whole.values(&completed) {
                prop_assert!(reported.iter().any(|found| found.0 == name && close(found.1, value)));
            }
        }
        prop_assert!(!optima(&core_in_bits).is_empty());
        prop_assert!(whole.sense().sign() * whole_bound <= whole_in_bits.worst(&best.unwrap()).value);
    }
}

fn with_equality(objective: Vec<f64>, left_side: Vec<f64>, bound: f64) -> Model {
    let (n, function) = (objective.len(), Function::new(0.0, left_side, Vec::new()));
    let constraint = Constraint { name: None, function, relation: Relation::Equal, bound, penalty: None };
    let model = Model::minmax(Domain::Binary, n, vec![Function::new(0.0, objective, Vec::new())]);
    Model { constraints: Some(vec![constraint]), ..model }
}

#[test]
fn a_choice_of_one_keeps_its_two_cheapest_options_and_needs_two_qubits() {
    let choice = with_equality(vec![7.0, 2.0, 9.0, 3.0, 5.0], vec![1.0; 5], 1.0).into();
    assert_eq!(core(&choice, 2, Monitor::NONE).unwrap().names().unwrap(), ["x1", "x3"]);
    assert!(core(&choice, 1, Monitor::NONE).unwrap_err().to_string().ends_with("keep at least 2"));
}

#[test]
fn a_whole_number_keeps_the_values_around_its_relaxed_one() {
    let mut model = Model::minmax(Domain::Binary, 1, vec![Function::new(-127.4, vec![1.0], Vec::new())]);
    model.objectives.push(model.objectives[0].affine(0.0, -1.0));
    model.set_range(0, Range { min: 0, max: 1000 });
    let range = core(&model.into(), 2, Monitor::NONE).unwrap().model().unwrap().range(0);
    assert!(range.max - range.min == 3 && range.min <= 127 && 128 <= range.max, "{range:?}");
}
