//! Simulated annealing of one function. A step scores one flip where a tabu search scores all, so it gets much further
//! on a large problem. Its work is fixed, so is its result.

use super::flips::{FlipDeltas, Thresholds};
use crate::base::Monitor;
use crate::formulate::Ising;
use crate::problem::Bits;
use crate::problem::random::Random;

/// Flips scored and coefficients read, by estimate.
const WORK: usize = 120_000_000;
/// The first and the last, in units of the typical field on one spin. Outside this range a sweep achieves nothing.
const TEMPERATURES: [f64; 2] = [0.75, 0.1];
/// A longer run gains less than a second one.
const SWEEPS_PER_VARIABLE: usize = 10;
const MOST_RUNS: usize = 8;

/// The lowest state of each run, the best first.
pub fn low_states(h: &Ising, monitor: Monitor) -> Vec<Bits> {
    let n = h.variables();
    let (reads, squares) = h.terms().fold((0, 0.0), |(reads, squares), term| {
        let length = term.factors.len();
        (reads + length * (length - 1), squares + length as f64 * term.weight * term.weight)
    });
    let field = (squares / n as f64).sqrt();
    // About one flip in eight is made.
    let all_sweeps = (WORK / (n + reads / 2)).max(16);
    let sweeps = all_sweeps.min(SWEEPS_PER_VARIABLE * n);
    let runs = if field > 0.0 { (all_sweeps / sweeps).min(MOST_RUNS) } else { 0 };
    monitor.spend(runs * sweeps * (n + reads / 2) / 2);
    let mut random = Random::new(0, 0);
    let thresholds = Thresholds::new(n, &mut random);
    let mut flips = FlipDeltas::new(h, &Bits(vec![false; n]));
    let run = |run: usize| {
        let mut best = (f64::INFINITY, Bits::default());
        for sweep in (0..sweeps).take_while(|_| !monitor.is_cancelled()) {
            if sweep % 256 == 0 {
                monitor.step(run, runs).step(sweep, sweeps).report(0.0);
            }
            let [hot, cold] = TEMPERATURES.map(|share| share * field);
            let temperature = hot + (cold - hot) * sweep as f64 / sweeps as f64;
            flip_each(&mut flips, temperature, thresholds.draw(&mut random));
            if 2 * sweep >= sweeps && flips.value < best.0 {
                best = (flips.value, flips.bits());
            }
        }
        best
    };
    let mut found: Vec<(f64, Bits)> = (0..runs).map(run).filter(|best| best.0.is_finite()).collect();
    found.sort_by(|a, b| a.0.total_cmp(&b.0));
    found.into_iter().map(|(_, bits)| bits).collect()
}

#[inline(never)]
fn flip_each(flips: &mut FlipDeltas, temperature: f64, thresholds: &[f64]) {
    for (variable, threshold) in thresholds.iter().enumerate() {
        if flips.changes[variable] < temperature * threshold {
            flips.flip(variable);
        }
    }
}
