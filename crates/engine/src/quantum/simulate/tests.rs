//! The simulator against dense matrices on all 2^n states.

use super::*;
use crate::base::Monitor;
use crate::expand::{self, Method, Plan};
use crate::formulations::moqa::shift;
use crate::ising::{Shift, SumOfPowers, samples};
use crate::problem::generate::{Family, Generator};
use crate::problem::samples::seeded;
use nalgebra::{Complex, DMatrix, DVector};
use proptest::prelude::*;

const NONE: Monitor = Monitor::NONE;

fn simulator(objectives: &Objectives, p: u32) -> Simulator {
    let task = SumOfPowers::new(objectives, &Shift::non_negative(shift::tight(objectives, NONE)), p);
    let plan = Plan::new(objectives, p, Method::Auto, limits::TERMS).unwrap();
    let limit = smallest(&largest_values(objectives)) + objectives.tolerance();
    Simulator::new(&expand::expand(task, &plan, NONE).unwrap().terms, objectives, |value, _| value <= limit).unwrap()
}

/// `flips · ΣX + cost · H_C`.
fn dense(simulator: &Simulator, flips: f64, cost: f64) -> DMatrix<f64> {
    let size = 1_usize << simulator.qubits;
    let energy = |index: usize| {
        *simulator.energies.get(index).unwrap_or(&simulator.energies[(size - 1 - index) % simulator.energies.len()])
    };
    DMatrix::from_fn(size, size, |i, j| {
        if i == j {
            cost * energy(i)
        } else if (i ^ j).is_power_of_two() {
            flips
        } else {
            0.0
        }
    })
}

/// Applies `exp(−i·matrix)` for each matrix in turn to `|+…+⟩`, by its Taylor series in small steps.
fn dense_distribution(size: usize, matrices: impl Iterator<Item = DMatrix<f64>>) -> Vec<f64> {
    let mut state = DVector::from_element(size, Complex::new(1.0 / (size as f64).sqrt(), 0.0));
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
    fn qaoa_matches_dense_matrices(objectives in samples::objectives(1..=5), p in 1..=3_u32, layers in layers()) {
        let simulator = simulator(&objectives, p);
        let steps = layers.iter().flat_map(|&[gamma, beta]| [dense(&simulator, 0.0, gamma), dense(&simulator, beta, 0.0)]);
        let (state, plain) = (simulator.qaoa(&layers, NONE), dense_distribution(1 << simulator.qubits, steps));
        prop_assert!(distance(&simulator.distribution(&state), &plain) < 1e-10);
        let limit = smallest(&simulator.values) + objectives.tolerance();
        let success: f64 = plain.iter().zip(&simulator.values).filter(|state| *state.1 <= limit).map(|state| state.0).sum();
        prop_assert!((simulator.success(&state) - success).abs() < 1e-10);
    }

    #[test]
    fn gradients_match_finite_differences(objectives in samples::objectives(1..=7), p in 1..=3_u32, layers in layers()) {
        let simulator = simulator(&objectives, p);
        for (index, slope) in simulator.gradient(&layers).1.as_flattened().iter().enumerate() {
            let moved = |step: f64| {
                let mut layers = layers.clone();
                layers.as_flattened_mut()[index] += step;
                simulator.expectation(&simulator.qaoa(&layers, NONE))
            };
            prop_assert!(((moved(1e-6) - moved(-1e-6)) / 2e-6 - slope).abs() < 1e-6 * (1.0 + slope.abs()));
        }
    }

    #[test]
    fn annealing_matches_small_dense_steps(objectives in samples::objectives(1..=4), p in 1..=3_u32, time in 0.0..8.0) {
        let simulator = simulator(&objectives, p);
        let step = |k: u32| dense(&simulator, (f64::from(k) + 0.5) / 2000.0 - 1.0, (f64::from(k) + 0.5) / 2000.0) * (time / 2000.0);
        let plain = dense_distribution(1 << simulator.qubits, (0..2000).map(step));
        prop_assert!(distance(&simulator.distribution(&simulator.anneal(time, NONE)?), &plain) < 1e-4);
    }

    #[test]
    fn levels_match_the_dense_solver(objectives in samples::objectives(1..=6), p in 1..=3_u32) {
        let simulator = simulator(&objectives, p);
        let Ok(spectrum) = simulator.spectrum(NONE) else { return Ok(()) };
        let plain = |s: f64| {
            let (full, size) = (dense(&simulator, s - 1.0, s), simulator.energies.len());
            let sector = DMatrix::from_fn(size, size, |i, j| full[(i, j)] + if simulator.mirrored { full[(i, 2 * size - 1 - j)] } else { 0.0 });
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
    let simulator = simulator(&partition(), 2);
    let spectrum = simulator.spectrum(NONE).unwrap();
    let state = simulator.anneal(20.0 * spectrum.element / spectrum.gap.powi(2) + 50.0, NONE).unwrap();
    let lowest = simulator.energies.iter().position(|&energy| energy == smallest(&simulator.energies)).unwrap();
    assert!(state.probabilities()[lowest] > 0.99);
}

#[test]
fn each_depth_is_a_stationary_point_below_the_one_before() {
    let simulator = simulator(&partition(), 2);
    let found: Vec<_> =
        optimise::optimise(&simulator, 4, NONE).iter().map(|layers| simulator.gradient(layers)).collect();
    assert!(found[0].0 < 0.0 && found.is_sorted_by(|a, b| b.0 < a.0));
    assert!(found.iter().all(|depth| depth.1.as_flattened().iter().all(|slope| slope.abs() < 1e-3)));
}
