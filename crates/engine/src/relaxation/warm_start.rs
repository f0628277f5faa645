//! The mean spins in which a warm start prepares the qubits (Egger, Mareček and Woerner, arXiv:2009.10095).

use super::Relaxation;
use crate::base::Monitor;
use crate::base::math::robust_mean;
use crate::ising::Flip;
use crate::problem::{Bits, Function, Problem};
use std::ops::Range;

/// The chance that a qubit keeps for its other value where its reduced cost is 0, and how fast that falls with the cost.
const DOUBT: f64 = 0.35;
const DECAY: f64 = 1.3;
/// No qubit keeps less. A relaxation that is not linear has found only a local minimum, so it is trusted less.
const LEAST_DOUBT: f64 = 0.02;
const LEAST_LOCAL_DOUBT: f64 = 0.08;

/// A qubit whose mean spin is nearer to 0 than this is undecided.
const UNDECIDED: f64 = 0.4;
/// The rounds in which undecided qubits follow their fields, and how far they move in each.
const ROUNDS: usize = 30;
const DAMPING: f64 = 0.2;
/// A Hamiltonian with more terms is not followed.
pub const FOLLOWED_TERMS: usize = 300_000;

/// For the qubits of a problem in bits. The relaxation's own point is nearly whole, and a qubit that is certain cannot be
/// turned. So each keeps some doubt, and the more so the less it would cost to flip it.
pub fn of_problem(problem: &Problem, monitor: Monitor) -> Vec<f64> {
    // Fractions can balance objectives that no nearby state balances, so the rounded point is what counts.
    let of_rounded = |means: &[f64], pinned: &Range<usize>| {
        let rounded = means.iter().enumerate().map(|(k, &mean)| mean < 0.0 && !pinned.contains(&k));
        problem.score(&Bits(rounded.collect())).map_or(f64::INFINITY, |score| score.value)
    };
    let (relaxation, pinned) = Relaxation::best_of_starts(problem, of_rounded, monitor);
    let costs: Vec<f64> = relaxation.reduced_costs().into_iter().map(f64::abs).collect();
    let typical = robust_mean(costs.clone()).max(f64::MIN_POSITIVE);
    let least = if relaxation.is_linear() { LEAST_DOUBT } else { LEAST_LOCAL_DOUBT };
    let doubted = |(mean, cost): (&f64, f64)| {
        let most = 1.0 - 2.0 * (DOUBT * libm::exp(-DECAY * cost / typical)).max(least);
        mean.clamp(-most, most)
    };
    let mut means: Vec<f64> = relaxation.means.iter().zip(costs).map(doubted).collect();
    means[pinned].fill(1.0);
    means
}

/// Lets each undecided qubit lean the way that the Hamiltonian pushes it, and the less so the more that push varies with
/// the other qubits. The relaxation says nothing of slack qubits, and little of an independent set.
pub fn follow_fields(means: &mut [f64], hamiltonian: &Function) {
    let openness: Vec<f64> = means.iter().map(|mean| (1.0 - mean.abs() / UNDECIDED).max(0.0)).collect();
    let most = 1.0 - 2.0 * LEAST_DOUBT;
    for _ in 0..ROUNDS {
        for Flip { variable, mean, size } in hamiltonian.flips(means).into_iter().filter(|flip| flip.size > 0.0) {
            means[variable] += DAMPING * openness[variable] * ((-mean / size).clamp(-most, most) - means[variable]);
        }
    }
}
