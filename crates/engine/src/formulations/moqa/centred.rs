//! A lower bound on `(h_m + h_max) / 2` for every m. The maximum is at least any weighted mean of the objectives, so
//! any weights give a valid bound, and an estimate is enough to pick good ones.

use super::Objectives;
use crate::base::Monitor;
use crate::base::math::{add_scaled, dot, largest, smallest};
use crate::ising::Ising;
use crate::ising::bounds::best_lower_bound;

/// Coefficients read while weights are sought, for all objectives together.
const WORK: usize = 30_000_000;
const MOST_STEPS: usize = 100;
/// Fewer steps than this would hardly leave the start.
const FEWEST_STEPS: usize = 10;

/// `known` is a lower bound on every objective.
pub fn lower_bound(objectives: &Objectives, known: f64, monitor: Monitor) -> f64 {
    let all = objectives.all();
    if all.len() == 1 {
        return known;
    }
    if let Some(loads) = objectives.loads() {
        // The heaviest load is at least the mean of those besides the m-th.
        let (count, mean) = (all.len() as f64, loads.simplex_mean());
        let mean = best_lower_bound(1, |_| &mean, known, monitor);
        return known + (mean - known) * count / (2.0 * (count - 1.0));
    }
    if objectives.is_one_mirror_pair() {
        let mean = Ising { linear: vec![0.0; all[0].variables()], ..all[0].clone() };
        return best_lower_bound(1, |_| &mean, known, monitor);
    }
    let steps = (WORK / objectives.coefficients()).clamp(FEWEST_STEPS, MOST_STEPS * all.len());
    monitor.spend(steps * objectives.coefficients());
    let estimate = BoundEstimate::new(all);
    if steps / all.len() < FEWEST_STEPS {
        let partner = Ising::weighted_sum(all.iter().zip(estimate.best_weights(None, steps.min(MOST_STEPS))));
        return best_lower_bound(all.len(), |m| Ising::weighted_sum([(&all[m], 0.5), (&partner, 0.5)]), known, monitor);
    }
    let weights = |m: usize| {
        monitor.between(0.0, 0.5).step(m, all.len()).report(0.0);
        estimate.best_weights(Some(m), steps / all.len())
    };
    let weights: Vec<Vec<f64>> = (0..all.len()).map(weights).collect();
    let mixed = |m: usize| Ising::weighted_sum(all.iter().zip(weights[m].iter().copied()));
    best_lower_bound(all.len(), mixed, known, monitor.between(0.5, 1.0))
}

/// Guesses a mixture's minimum as `constant − Σ|fields| − √n·‖couplings‖`. That is exact for linear objectives, and about
/// right for random couplings.
struct BoundEstimate<'a> {
    all: &'a [Ising],
    /// For each objective, the places of its couplings among those of all.
    places: Vec<Vec<u32>>,
    couplings: usize,
}

impl<'a> BoundEstimate<'a> {
    fn new(all: &'a [Ising]) -> Self {
        let mut ends: Vec<(usize, usize)> = all.iter().flat_map(|h| &h.couplings).map(|pair| pair.ends()).collect();
        ends.sort();
        ends.dedup();
        let place = |wanted| ends.partition_point(|&other| other < wanted) as u32;
        let places = all.iter().map(|h| h.couplings.iter().map(|pair| place(pair.ends())).collect()).collect();
        Self { all, places, couplings: ends.len() }
    }

    /// Weights that sum to 1, of which objective `fixed` has at least half. Each step of the ascent multiplies them, so
    /// that one can become as small as a large penalty needs.
    fn best_weights(&self, fixed: Option<usize>, steps: usize) -> Vec<f64> {
        let with_fixed = |shares: &[f64]| -> Vec<f64> {
            let Some(fixed) = fixed else { return shares.to_vec() };
            shares.iter().enumerate().map(|(k, share)| (share + f64::from(u8::from(k == fixed))) / 2.0).collect()
        };
        let mut shares = vec![1.0 / self.all.len() as f64; self.all.len()];
        let mut best = (f64::NEG_INFINITY, Vec::new());
        for step in 0..steps {
            let weights = with_fixed(&shares);
            let values = self.values_at_minimum(&weights);
            let lower_bound = dot(&weights, &values);
            if lower_bound > best.0 {
                best = (lower_bound, weights);
            }
            let (top, spread) = (largest(&values), largest(&values) - smallest(&values));
            if spread == 0.0 {
                break;
            }
            let rate = 3.0 * libm::pow(0.01, step as f64 / steps as f64) / spread;
            shares.iter_mut().zip(&values).for_each(|(share, value)| *share *= libm::exp(rate * (value - top)));
            let total: f64 = shares.iter().sum();
            shares.iter_mut().for_each(|share| *share /= total);
        }
        best.1
    }

    /// Each objective at the point where the mixture is guessed to be lowest, which is also the estimate's gradient.
    fn values_at_minimum(&self, weights: &[f64]) -> Vec<f64> {
        let n = self.all[0].variables();
        let (mut spins, mut couplings) = (vec![0.0; n], vec![0.0; self.couplings]);
        for ((h, places), &weight) in self.all.iter().zip(&self.places).zip(weights) {
            add_scaled(&mut spins, weight, &h.linear);
            h.couplings.iter().zip(places).for_each(|(pair, &place)| couplings[place as usize] += weight * pair.weight);
        }
        spins.iter_mut().for_each(|field| *field = -field.signum());
        let length = dot(&couplings, &couplings).sqrt();
        let scale = if length > 0.0 { (n as f64).sqrt() / length } else { 0.0 };
        let value = |(h, places): (&Ising, &Vec<u32>)| {
            let overlap = h.couplings.iter().zip(places).map(|(pair, &place)| pair.weight * couplings[place as usize]);
            h.constant + dot(&h.linear, &spins) - scale * overlap.sum::<f64>()
        };
        self.all.iter().zip(&self.places).map(value).collect()
    }
}
