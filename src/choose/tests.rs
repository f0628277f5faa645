//! The choice against plain enumeration.

use super::*;
use crate::base::math::{largest, p_norm};
use crate::formulate::Objectives;
use crate::formulate::prepare::Prepared;
use crate::problem::samples::{models, optima, problems, seeded, states};
use crate::problem::{Body, Problem};
use crate::search::shift::Shift;
use crate::search::{Optima, Ranking};
use proptest::prelude::*;

fn chosen(problem: &Problem, wish: Wish) -> Chosen {
    let (budget, room) = (Budget::endless(), Room { method: Method::Auto, max_terms: 1 << 20 });
    let optimum = Optima::find(problem, Ranking::Feasible, &budget, Monitor::NONE);
    choose(problem, wish, room, Known::Proven(&optimum.unwrap()), &budget, Monitor::NONE).unwrap()
}

fn objectives(problem: &Problem, parameters: MoqaParameters) -> Objectives {
    let how = parameters.preparation.unwrap();
    Objectives::of(&Prepared::new(problem, how.squares).at(how.strength).unwrap(), 0.0)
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
        let Chosen { parameters, finding, .. } = chosen(&problem, Wish::AUTO);
        prop_assert_eq!(finding == Finding::Infeasible, optima(&problem).is_empty());
        prop_assert!(matches!(finding, Finding::Right | Finding::Infeasible), "{:?}", finding);
        if finding == Finding::Right {
            let objectives = objectives(&problem, parameters);
            let shift = Shift::resolve(&objectives, parameters.shift, Monitor::NONE)?;
            prop_assert!(is_right(&problem, &objectives, |values| p_norm(values, shift.value, parameters.p)));
            prop_assert!(is_right(&problem, &objectives, largest));
            prop_assert_eq!(shift.warning(parameters.p), None);
        }
    }

    #[test]
    fn no_named_shift_is_right_at_a_lower_p(problem in problems(2..=7)) {
        prop_assume!(problem.constraints().is_empty());
        let p = chosen(&problem, Wish::AUTO).parameters.p;
        for rule in [ShiftRule::Spectral, ShiftRule::Tight, ShiftRule::Centred] {
            let own = chosen(&problem, Wish { shift: AutoOr::Given(rule), ..Wish::AUTO });
            prop_assert!(own.parameters.shift == rule && (own.finding != Finding::Right || own.parameters.p >= p));
        }
    }

    #[test]
    fn the_unit_of_a_row_changes_nothing(problem in models(2..=8), units in prop::collection::vec(prop::sample::select(vec![1e-6, 0.001, 0.1, 1.0 / 3.0, 2.20462, 1000.0, 3e7]), 6)) {
        let mut scaled = problem.clone();
        let Body::Model(model) = &mut scaled.body else { unreachable!() };
        for (row, unit) in model.constraints.iter_mut().flatten().zip(units) {
            let pairs = row.function.pairs.iter_mut().map(|pair| &mut pair.weight);
            row.function.linear.iter_mut().chain(pairs).chain([&mut row.function.constant, &mut row.bound]).for_each(|number| *number *= unit);
        }
        prop_assume!(!optima(&problem).is_empty());
        let (own, other) = (chosen(&problem, Wish::AUTO).parameters, chosen(&scaled, Wish::AUTO).parameters);
        prop_assert_eq!(own, other);
        let (own, other) = (objectives(&problem, own), objectives(&scaled, other));
        prop_assert_eq!(own.all(), other.all());
    }
}

#[test]
fn a_wish_is_read_as_it_is_written() {
    use crate::base::options::Text;
    for text in ["true", "false", "1.2", "0.85,squared"] {
        assert_eq!(Prepare::read(text).unwrap().write(), text);
    }
    assert!(Prepare::read("-2").unwrap_err().to_string().contains("a strength above 0"));
    assert!(AutoOr::<u32>::read("two").unwrap_err().to_string().ends_with(", or auto"));
}
