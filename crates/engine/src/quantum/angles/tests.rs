//! One layer's mean energy without a state vector, against the state vector.

use super::light_cones::LightCones;
use super::*;
use crate::problem::generate::{Family, Generator};
use crate::problem::samples::seeded;
use crate::{Options, Session};
use proptest::prelude::*;

const NONE: Monitor = Monitor::NONE;

fn cost(generator: Generator, options: &Options, start: Start) -> Cost {
    Session::new(generator.generate().unwrap()).terms(options, NONE).unwrap().cost(start, NONE).unwrap()
}

fn simulated(cost: &Cost, layers: &[[f64; 2]]) -> f64 {
    let register = cost.register().unwrap();
    register.expectation(&register.qaoa(layers, NONE))
}

fn starts() -> impl Strategy<Value = Start> {
    prop::sample::select(&[Start::Plus, Start::Warm])
}

proptest! {
    #![proptest_config(seeded(80))]

    // The sizes reach past one cached block, so this also checks the simulator's blocking.
    #[test]
    fn the_closed_form_equals_the_state_vector(
        n in 1..=14_usize, seed in 0..99_u32, density in 0.1..1.0, gamma in -2.0..2.0, beta in -2.0..2.0,
        means in prop::collection::vec(prop_oneof![-1.0..1.0, Just(0.0), Just(1.0)], 14),
    ) {
        let terms = cost(Generator { seed, density, ..Generator::new(Family::Random, n) }, &Options::with_p(1), Start::Plus).terms;
        let cost = Cost::new(terms, means[..n].to_vec());
        prop_assert!((OneLayer::of(&cost).energy([gamma, beta], NONE).unwrap() - simulated(&cost, &[[gamma, beta]])).abs() < 1e-10);
    }

    #[test]
    fn light_cones_equal_the_state_vector(n in 3..=9_usize, seed in 0..99_u32, start in starts(), gamma in -2.0..2.0, beta in -2.0..2.0) {
        let cost = cost(Generator { seed, density: 0.3, parts: Some(3), ..Generator::new(Family::Partition, n / 2 + 1) }, &Options::with_p(1), start);
        prop_assert!((LightCones::of(&cost).unwrap().energy([gamma, beta]) - simulated(&cost, &[[gamma, beta]])).abs() < 1e-10);
    }

    #[test]
    fn no_angles_of_the_map_beat_the_optimum(seed in 0..99_u32, start in starts()) {
        let cost = cost(Generator { seed, ..Generator::new(Family::Random, 8) }, &Options::with_p(1), start);
        let (best, map) = (cost.optimised(1, NONE)?, OneLayer::of(&cost).map(8, 8, NONE));
        prop_assert!((map.expectation[11] - simulated(&cost, &[map.angles(11)])).abs() < 1e-10);
        prop_assert!(map.expectation.iter().all(|&energy| energy >= best.expectation.unwrap() - 1e-9));
        prop_assert!(best.expectation.unwrap() <= best.start_expectation);
    }
}

#[test]
fn the_gradient_is_right_past_one_cached_block() {
    let cost = cost(Generator::new(Family::Random, 14), &Options::with_p(1), Start::Warm);
    let slope = cost.register().unwrap().gradient(&[[0.1, -0.4], [0.2, -0.2]], &mut Vec::new()).1[0][1];
    let moved = |step: f64| simulated(&cost, &[[0.1, step - 0.4], [0.2, -0.2]]);
    assert!(((moved(1e-6) - moved(-1e-6)) / 2e-6 - slope).abs() < 1e-6);
}

/// For some generated problems: how much of the optimiser's gain over the start a rule for the angles reaches.
fn shares(options: &Options, layers: usize, rule: impl Fn(&Cost) -> Vec<[f64; 2]>) -> Vec<f64> {
    let kinds = [Family::Partition, Family::Numbers, Family::Random, Family::Constrained];
    let cases = kinds
        .into_iter()
        .flat_map(|kind| (1..=2).flat_map(move |seed| [Start::Plus, Start::Warm].map(|start| (kind, seed, start))));
    let share = |(kind, seed, start)| {
        let cost = cost(Generator { seed, ..Generator::new(kind, 15) }, options, start);
        let best = cost.optimised(layers, NONE).unwrap();
        (simulated(&cost, &rule(&cost)) - best.start_expectation) / (best.expectation.unwrap() - best.start_expectation)
    };
    let mut shares: Vec<f64> = cases.map(share).collect();
    shares.sort_by(f64::total_cmp);
    shares
}

#[test]
fn the_estimates_reach_most_of_what_the_optimiser_gains() {
    let blind = Options::default().blind(true);
    let first = |cost: &Cost| match cost.terms.locality() {
        ..=2 => OneLayer::of(cost).optimum(NONE),
        _ => OneLayer::of_an_excerpt(cost, &Excerpt::of(cost, 8)).optimum(NONE),
    };
    let three = shares(&blind, 3, |cost| cost.estimated(first(cost), 3, 8, NONE));
    let single = shares(&blind, 3, |cost| vec![first(cost)]);
    let long_terms = shares(&Options::with_p(3), 1, |cost| vec![first(cost)]);
    assert!(three[0] > 0.7 && three[8] > 0.95 && three[8] > single[8], "{three:.2?} against {single:.2?}");
    assert!(long_terms[0] > 0.9, "{long_terms:.2?}");
}
