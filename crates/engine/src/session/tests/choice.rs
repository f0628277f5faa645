//! The choice against plain enumeration.

use super::*;
use crate::base::Monitor;
use crate::base::math::{largest, p_norm};
use crate::base::options::Text;
use crate::formulations::moqa::Powers;
use crate::formulations::moqa::shift::ShiftRule;
use crate::formulations::{AutoOr, Prepare};
use crate::ising::Objectives;
use crate::problem::Body;
use crate::problem::samples::{models, problems, seeded};
use crate::session::Selection;
use crate::verify::Verdict;
use proptest::prelude::*;
use std::rc::Rc;

fn chosen(problem: &Problem, options: Options) -> (Rc<Selection>, Verdict) {
    let selection = Session::new(problem.clone()).selection(&options.max_terms(1 << 20), Monitor::NONE).unwrap();
    let verdict = selection.finding().unwrap().0;
    (selection, verdict)
}

/// Whether the lowest states under a measure are all optima.
fn is_right(problem: &Problem, objectives: &Objectives, measure: impl Fn(&[f64]) -> f64) -> bool {
    let values: Vec<f64> = states(problem.variables()).map(|bits| measure(&objectives.values(&bits))).collect();
    let limit = values.iter().copied().fold(f64::INFINITY, f64::min) + objectives.tolerance();
    let optima = optima(problem);
    states(problem.variables()).zip(values).all(|(bits, value)| value > limit || optima.contains(&bits))
}

proptest! {
    #![proptest_config(seeded(250))]

    #[test]
    fn what_is_called_right_is_right_under_a_valid_shift_and_penalty(problem in prop_oneof![problems(1..=8), models(1..=8)]) {
        let (selection, verdict) = chosen(&problem, Options::default());
        prop_assert_eq!(&verdict, if optima(&problem).is_empty() { &Verdict::Infeasible } else { &Verdict::Right });
        prop_assert!(selection.provenance.used_answer());
        if verdict == Verdict::Right {
            let Powers { form, shift, parameters, .. } = selection.powers().unwrap();
            prop_assert!(is_right(&problem, &form.objectives, |values| p_norm(values, shift.value, parameters.p)));
            prop_assert!(is_right(&problem, &form.objectives, largest));
            prop_assert!(shift.is_valid_at(parameters.p));
        }
    }

    #[test]
    fn no_named_shift_is_right_at_a_lower_p(problem in problems(2..=7)) {
        prop_assume!(problem.constraints().is_empty());
        let p = chosen(&problem, Options::default()).0.provenance.parameters.p();
        for rule in [ShiftRule::Spectral, ShiftRule::Tight, ShiftRule::Centred] {
            let (selection, verdict) = chosen(&problem, Options::default().shift(rule));
            let parameters = selection.powers().unwrap().parameters;
            prop_assert!(parameters.shift == rule && (verdict != Verdict::Right || parameters.p >= p));
        }
    }

    #[test]
    fn the_unit_of_a_row_changes_nothing(problem in models(2..=8), units in prop::collection::vec(prop::sample::select(vec![1e-6, 0.001, 0.1, 1.0 / 3.0, 2.20462, 1000.0, 3e7]), 6)) {
        let mut scaled = problem.clone();
        let Body::Model(model) = &mut scaled.body else { unreachable!() };
        for (row, unit) in model.constraints.iter_mut().flatten().zip(units) {
            let pairs = row.function.pairs.iter_mut().map(|pair| &mut pair.weight);
            row.function.linear.iter_mut().map(|(_, weight)| weight).chain(pairs).chain([&mut row.function.constant, &mut row.bound]).for_each(|number| *number *= unit);
        }
        prop_assume!(!optima(&problem).is_empty());
        let [stated, scaled] = [&problem, &scaled].map(|problem| chosen(problem, Options::default()).0);
        prop_assert_eq!(stated.provenance.parameters, scaled.provenance.parameters);
        prop_assert_eq!(stated.powers().unwrap().form.objectives.all(), scaled.powers().unwrap().form.objectives.all());
    }
}

#[test]
fn an_option_is_read_as_it_is_written() {
    for text in ["true", "false", "p", "shift,prepare"] {
        assert_eq!(ParameterSet::read(text).unwrap().write(), text);
    }
    for text in ["true", "false", "1.2", "1.0", "1.0,squared", "0.85,squared"] {
        assert_eq!(Prepare::read(text).unwrap().write(), text);
    }
    assert!(Prepare::read("-2").unwrap_err().to_string().contains("a strength above 0"));
    assert!(AutoOr::<u32>::read("two").unwrap_err().to_string().ends_with(", or auto"));
}
