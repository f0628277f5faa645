//! The simulator against dense matrices on all 2^n states.

use super::*;
use crate::base::Monitor;
use crate::expand;
use crate::expand::{Method, Plan};
use crate::formulations::moqa::shift;
use crate::ising::table::largest_values;
use crate::ising::{Objectives, Shift, SumOfPowers, samples};
use crate::problem::generate::{Family, Generator};
use crate::problem::samples::seeded;
use crate::quantum::angles::descent;
use nalgebra::{Complex, DMatrix, DVector};
use proptest::prelude::*;

const NONE: Monitor = Monitor::NONE;

/// Cold for no `means`. Otherwise they repeat over the qubits.
fn simulator(objectives: &Objectives, p: u32, means: &[f64]) -> Simulator {
    let task = SumOfPowers::new(objectives, &Shift::non_negative(shift::tight(objectives, NONE)), p);
    let plan = Plan::new(objectives, p, Method::Auto, limits::TERMS).unwrap();
    let (values, n) = (largest_values(objectives.all(), objectives.variables()), objectives.variables());
    let limit = smallest(&values) + objectives.tolerance();
    let means = (0..n).map(|k| means.get(k % means.len().max(1)).copied().unwrap_or(0.0)).collect();
    let cost = Cost::new(expand::expand(task, &plan, NONE).unwrap().terms.into(), means);
    Simulator::new(cost, values.iter().map(|&value| value <= limit).collect()).unwrap()
}

fn means() -> impl Strategy<Value = Vec<f64>> {
    prop::collection::vec(prop_oneof![4 => -1.0..1.0, 1 => Just(1.0)], 0..4)
}

/// `mixer · B + cost · H_C`.
fn dense(simulator: &Simulator, mixer: f64, cost: f64) -> DMatrix<f64> {
    let (size, means) = (1_usize << simulator.qubits, &simulator.cost.means);
    let along =
        |state: usize| (0..means.len()).map(|k| if state >> k & 1 == 0 { means[k] } else { -means[k] }).sum::<f64>();
    DMatrix::from_fn(size, size, |i, j| match i ^ j {
        0 => cost * simulator.register.energies[i] + mixer * along(i),
        flipped if flipped.is_power_of_two() => mixer * (1.0 - means[flipped.ilog2() as usize].powi(2)).sqrt(),
        _ => 0.0,
    })
}

fn chances(state: &StateVector) -> Vec<f64> {
    state.probabilities().collect()
}

/// Applies `exp(−i·matrix)` for each matrix in turn to the start, by its Taylor series in small steps.
fn dense_distribution(means: &[f64], matrices: impl Iterator<Item = DMatrix<f64>>) -> Vec<f64> {
    let mut state = DVector::from_fn(1 << means.len(), |state, _| {
        let chance = |k: usize| (1.0 + if state >> k & 1 == 0 { means[k] } else { -means[k] }) / 2.0;
        Complex::from((0..means.len()).map(chance).product::<f64>().sqrt())
    });
    for matrix in matrices {
        let pieces = matrix.norm().ceil().max(1.0);
        let generator = matrix.map(|entry| Complex::new(0.0, -entry / pieces));
        for _ in 0..pieces as usize {
            let mut term = state.clone();
            for order in 1..16 {
                term = &generator * term / Complex::from(f64::from(order));
                state += &term;
            }
        }
    }
    state.iter().map(Complex::norm_sqr).collect()
}

fn distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b).abs()).sum::<f64>() / 2.0
}

fn layers() -> impl Strategy<Value = Vec<[f64; 2]>> {
    prop::collection::vec([-1.0..1.0, -2.0..2.0], 1..4)
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn qaoa_matches_dense_matrices(objectives in samples::objectives(1..=5), p in 1..=3_u32, means in means(), layers in layers()) {
        let simulator = simulator(&objectives, p, &means);
        let steps = layers.iter().flat_map(|&[gamma, beta]| [dense(&simulator, 0.0, gamma), dense(&simulator, beta, 0.0)]);
        let (state, plain) = (simulator.register.qaoa(&layers, NONE), dense_distribution(&simulator.cost.means, steps));
        prop_assert!(distance(&chances(&state), &plain) < 1e-10);
        let values = largest_values(objectives.all(), objectives.variables());
        let limit = smallest(&values) + objectives.tolerance();
        let success: f64 = plain.iter().zip(&values).filter(|state| *state.1 <= limit).map(|state| state.0).sum();
        prop_assert!((simulator.success(&state) - success).abs() < 1e-10);
    }

    #[test]
    fn gradients_match_finite_differences(objectives in samples::objectives(1..=7), p in 1..=3_u32, means in means(), layers in layers()) {
        let simulator = simulator(&objectives, p, &means);
        for (index, slope) in simulator.register.gradient(&layers, &mut Vec::new()).1.as_flattened().iter().enumerate() {
            let moved = |step: f64| {
                let mut layers = layers.clone();
                layers.as_flattened_mut()[index] += step;
                simulator.register.expectation(&simulator.register.qaoa(&layers, NONE))
            };
            prop_assert!(((moved(1e-6) - moved(-1e-6)) / 2e-6 - slope).abs() < 1e-6 * (1.0 + slope.abs()));
        }
    }

    #[test]
    fn annealing_matches_small_dense_steps(objectives in samples::objectives(1..=4), p in 1..=3_u32, means in means(), time in 0.0..8.0) {
        let simulator = simulator(&objectives, p, &means);
        let step = |k: u32| dense(&simulator, (f64::from(k) + 0.5) / 2000.0 - 1.0, (f64::from(k) + 0.5) / 2000.0) * (time / 2000.0);
        let plain = dense_distribution(&simulator.cost.means, (0..2000).map(step));
        prop_assert!(distance(&chances(&simulator.anneal(time, None, NONE)?), &plain) < 1e-4);
    }

    #[test]
    fn levels_match_the_dense_solver(objectives in samples::objectives(1..=6), p in 1..=3_u32, means in means()) {
        let simulator = simulator(&objectives, p, &means);
        let Ok(spectrum) = simulator.spectrum(NONE) else { return Ok(()) };
        let plain = |s: f64| {
            let (full, size) = (dense(&simulator, s - 1.0, s), simulator.distinct_energies().len());
            let sector = DMatrix::from_fn(size, size, |i, j| full[(i, j)] + if simulator.is_mirrored() { full[(i, 2 * size - 1 - j)] } else { 0.0 });
            let mut levels: Vec<f64> = sector.symmetric_eigenvalues().iter().copied().collect();
            levels.sort_by(f64::total_cmp);
            levels
        };
        for (s, levels) in &spectrum.levels {
            prop_assert!(levels.iter().zip(plain(*s)).all(|(a, b)| (a - b).abs() < 1e-7), "at s = {s}: {levels:?}");
        }
        let gaps = (0..=100).map(|k| plain(f64::from(k) / 100.0)).map(|levels| levels[spectrum.ground_states] - levels[0]);
        prop_assert!(spectrum.gap <= gaps.fold(f64::INFINITY, f64::min) * 1.001 + 1e-7);
    }
}

fn partition() -> Objectives {
    Objectives::of(&Generator::new(Family::Partition, 5).generate().unwrap(), 0.0)
}

#[test]
fn a_slow_anneal_ends_in_the_minimum_of_the_hamiltonian() {
    let simulator = simulator(&partition(), 2, &[]);
    let spectrum = simulator.spectrum(NONE).unwrap();
    let state = simulator.anneal(20.0 * spectrum.element / spectrum.gap.powi(2) + 50.0, None, NONE).unwrap();
    let energies = &simulator.register.energies;
    let lowest = state.probabilities().zip(energies).filter(|(_, energy)| **energy == smallest(energies));
    assert!(lowest.map(|(chance, _)| chance).sum::<f64>() > 0.99);
}

#[test]
fn each_depth_is_a_stationary_point_below_the_one_before() {
    let simulator = simulator(&partition(), 2, &[]);
    let found: Vec<_> = descent::optimise(&simulator.cost, &simulator.register, 4, NONE)
        .iter()
        .map(|layers| simulator.register.gradient(layers, &mut Vec::new()))
        .collect();
    assert!(found[0].0 < 0.0 && found.is_sorted_by(|a, b| b.0 < a.0));
    assert!(found.iter().all(|depth| depth.1.as_flattened().iter().all(|slope| slope.abs() < 1e-3)));
}

#[test]
fn a_watched_run_goes_from_the_start_to_the_same_end() {
    let simulator = simulator(&partition(), 2, &[0.3, -0.6]);
    for algorithm in [Algorithm::qaoa(2), Algorithm::anneal(3.0)] {
        let mut frames = Vec::new();
        simulator.run(&algorithm, Some(&mut |frame: Frame| frames.push(chances(frame.state))), NONE).unwrap();
        assert!(distance(&frames[0], &chances(&simulator.register.start())) < 1e-12);
        assert!(
            distance(&frames[frames.len() - 1], &chances(&simulator.run(&algorithm, None, NONE).unwrap().1)) < 1e-4
        );
    }
}
