//! Lower bounds on an objective, found without searching the states.

use super::Ising;
use super::eigen::{Symmetric, normalize};
use crate::base::Monitor;
use crate::base::math::{add_scaled, sort_by_value};
use crate::problem::Pair;
use crate::problem::random::Random;
use std::borrow::Borrow;

/// A lower bound on all of `count` functions, none of which is below `known`. Each gets the best of several bounds,
/// and the costly one only where it could raise the result.
pub fn best_lower_bound<H: Borrow<Ising>>(
    count: usize,
    function: impl Fn(usize) -> H,
    known: f64,
    monitor: Monitor,
) -> f64 {
    // Less its own rounding, so that an exact bound of 0 wins.
    let termwise = |h: &Ising| h.constant - h.l1_norm() - 4.0 * f64::EPSILON * h.size();
    let cheap_bound = |h: &Ising| spectral_bound(h, monitor).max(termwise(h)).max(known);
    let mut bounds: Vec<(f64, usize)> = (0..count).map(|m| (cheap_bound(function(m).borrow()), m)).collect();
    sort_by_value(&mut bounds, |bound| bound.0);
    let mut lowest = f64::INFINITY;
    for (index, &(lower_bound, m)) in bounds.iter().enumerate() {
        if lower_bound >= lowest {
            break;
        }
        let h = function(m);
        let best = match h.borrow() {
            linear if linear.degree() <= 1 => linear.constant - linear.l1_norm(),
            h => relaxation_bound(h, monitor.step(index, count)),
        };
        lowest = lowest.min(lower_bound.max(best));
    }
    lowest
}

pub fn spectral_bound(objective: &Ising, monitor: Monitor) -> f64 {
    let diagonal = objective.diagonal.iter().copied().chain([0.0]).collect();
    bound_with_diagonal(objective, Symmetric { diagonal, upper: homogeneous_entries(objective) }, monitor)
}

/// The entries of `Ã` off its diagonal: one more spin, fixed at +1, carries the linear part.
fn homogeneous_entries(objective: &Ising) -> Vec<Pair> {
    let n = objective.variables();
    let fields = objective.linear.iter().enumerate().filter(|field| *field.1 != 0.0);
    let entries = objective.couplings.iter().copied().chain(fields.map(|(k, &weight)| Pair::new(k, n, weight)));
    entries.map(|pair| Pair { weight: pair.weight / 2.0, ..pair }).collect()
}

/// Spins square to 1, so any diagonal can be added to the matrix and taken off the constant. Each longer
/// product counts at its lowest.
fn bound_with_diagonal(objective: &Ising, matrix: Symmetric, monitor: Monitor) -> f64 {
    let rows = matrix.diagonal.len();
    // An eigenvalue takes about as long as this many products of the matrix and a vector.
    monitor.spend(rows.min(60) * (matrix.upper.len() + 4 * rows) + objective.higher.len());
    let trace: f64 = matrix.diagonal.iter().sum();
    let higher: f64 = objective.higher.iter().map(|product| product.weight.abs()).sum();
    matrix.diagonal.len() as f64 * matrix.lowest_eigenvalue() + (objective.constant - trace) - higher
}

/// Picks the diagonal by the mixing method for the Max-Cut relaxation. The eigenvalue makes the
/// bound valid however far the sweeps got, so large problems simply get fewer.
fn relaxation_bound(objective: &Ising, monitor: Monitor) -> f64 {
    const SWEEPS: usize = 40;
    const WORK: usize = 1_000_000_000;
    let rows = objective.variables() + 1;
    let upper = homogeneous_entries(objective);
    let rank = (2.0 * rows as f64).sqrt() as usize + 2;
    let sweeps = (WORK / (2 * upper.len() * rank + 1)).clamp(4, SWEEPS);
    let mut neighbours = vec![Vec::new(); rows];
    for entry in &upper {
        let (i, j) = entry.ends();
        neighbours[i].push((j, entry.weight));
        neighbours[j].push((i, entry.weight));
    }
    let mut vectors = Random::new(0, 0).normals(rows * rank);
    for vector in vectors.chunks_mut(rank) {
        normalize(vector);
    }
    let (mut diagonal, mut gradient) = (vec![0.0; rows], vec![0.0; rank]);
    monitor.spend(sweeps * (upper.len() + 2 * rows) * (8 + rank) / 6);
    for sweep in (0..sweeps).take_while(|_| !monitor.is_cancelled()) {
        monitor.step(sweep, sweeps).report(0.0);
        for (i, row) in neighbours.iter().enumerate() {
            gradient.fill(0.0);
            for &(j, weight) in row {
                add_scaled(&mut gradient, -weight, &vectors[j * rank..][..rank]);
            }
            diagonal[i] = normalize(&mut gradient);
            if diagonal[i] > 0.0 {
                vectors[i * rank..][..rank].copy_from_slice(&gradient);
            }
        }
    }
    bound_with_diagonal(objective, Symmetric { diagonal, upper }, monitor)
}
