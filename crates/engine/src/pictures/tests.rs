//! The plane and the landscape, against plain enumeration.

use super::columns::Order;
use super::*;
use crate::base::Monitor;
use crate::base::math::{largest, p_norm};
use crate::formulations::Instance;
use crate::formulations::moqa::form;
use crate::problem::Bits;
use crate::problem::generate::{Family, Generator};
use crate::problem::samples::{problems, seeded};
use crate::search::{StateOrder, lowest_states};
use crate::{Options, Session};
use proptest::prelude::*;

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn a_dot_settles_its_objectives_and_none_lies_inside_either_level_set(problem in problems(1..=8), p in 1..=6_u32) {
        let session = Session::new(problem.clone());
        let (plane, instance) = (session.plane(&Options::with_p(p), &[], Monitor::NONE)?, form(&session.solver.instance, None, Monitor::NONE)?);
        let objectives = &instance.objectives;
        let (best, moqa) = (objectives.values(&plane.best[0].bits), objectives.values(&plane.moqa[0].bits));
        let tolerance = 100.0 * objectives.root_tolerance(plane.shift);
        prop_assert!(!plane.dots.is_empty() && plane.is_complete);
        for dot in plane.dots.iter().chain(&plane.best).chain(&plane.moqa) {
            let values = objectives.values(&dot.bits);
            prop_assert!((plane.x[0]..plane.x[1]).contains(&dot.at[0]) && (plane.y[0]..plane.y[1]).contains(&dot.at[1]));
            prop_assert_eq!(dot.is_infeasible, instance.problem.model().is_some_and(|model| !model.violated(&dot.bits).is_empty()));
            prop_assert!(largest(&values) >= largest(&best) - tolerance);
            prop_assert!(p_norm(&values, plane.shift, p) >= p_norm(&moqa, plane.shift, p) - tolerance);
            if let Some(settled) = plane.axes.objectives(plane.sense, dot.at) {
                prop_assert_eq!(settled.len(), values.len());
                prop_assert!(settled.iter().zip(&values).all(|(a, b)| (a - b).abs() <= tolerance));
            }
        }
    }

    #[test]
    fn the_lowest_order_rises_from_the_optimum_and_always_holds_moqas_minimum(problem in problems(1..=9), p in 1..=4_u32) {
        let session = Session::new(problem.clone());
        let landscape = session.landscape(&Options::with_p(p), &LandscapeView { all_powers: false, order: Order::Lowest, window: None }, Monitor::NONE)?;
        let (n, instance) = (problem.variables(), form(&session.solver.instance, None, Monitor::NONE)?);
        let objectives = &instance.objectives;
        let distinct = (0..1 << n).map(|index| Bits::from_index(index, n)).filter(|bits| objectives.canonical(bits) == *bits);
        let mut plain: Vec<f64> = distinct.map(|bits| largest(&objectives.values(&bits))).collect();
        plain.sort_by(f64::total_cmp);
        prop_assert_eq!(landscape.ranked as usize, plain.len().min(40));
        for (column, value) in landscape.columns.iter().zip(plain).take(landscape.ranked as usize) {
            prop_assert!((column.largest[0] - landscape.shift - value).abs() <= 10.0 * objectives.root_tolerance(landscape.shift));
        }
        prop_assert_eq!(landscape.optimum.map(|mark| mark.position), Some(0));
        prop_assert!(landscape.roots[0].minimum.is_some());
    }
}

#[test]
fn the_lowest_states_by_mean_are_those_of_a_full_sort() {
    let instance =
        form(&Instance::new(Generator::new(Family::Random, 14).generate().unwrap().into()), None, Monitor::NONE)
            .unwrap();
    let objectives = &instance.objectives;
    let sum = |bits: &Bits| objectives.values(bits).iter().sum::<f64>();
    let mut all: Vec<Bits> = (0..1 << 14).map(|index| Bits::from_index(index, 14)).collect();
    all.sort_by(|a, b| sum(a).total_cmp(&sum(b)));
    assert_eq!(lowest_states(objectives, StateOrder::ByMean, Monitor::NONE), all[..4096]);
}
