//! The lowest eigenvalue of a symmetric matrix.

use crate::base::math::{Magnitudes, add_scaled, dot};
use crate::problem::Pair;
use crate::problem::random::Random;
use nalgebra::DMatrix;

/// Up to this size a dense solver is about as quick as Lanczos iteration.
const DENSE_ROWS: usize = 40;

pub struct Symmetric {
    pub diagonal: Vec<f64>,
    /// The entries above the diagonal.
    pub upper: Vec<Pair>,
}

impl Symmetric {
    pub fn lowest_eigenvalue(&self) -> f64 {
        if self.diagonal.len() <= DENSE_ROWS { self.lowest_dense() } else { self.lowest_by_lanczos() }
    }

    fn lowest_dense(&self) -> f64 {
        let rows = self.diagonal.len();
        let mut matrix = DMatrix::from_fn(rows, rows, |i, j| if i == j { self.diagonal[i] } else { 0.0 });
        for entry in &self.upper {
            let (i, j) = entry.ends();
            matrix[(i, j)] = entry.weight;
            matrix[(j, i)] = entry.weight;
        }
        matrix.symmetric_eigenvalues().min()
    }

    /// A step is linear in the number of entries. Lost orthogonality only repeats
    /// eigenvalues that have converged (Paige), so the lowest needs no reorthogonalisation.
    fn lowest_by_lanczos(&self) -> f64 {
        let rows = self.diagonal.len();
        let scale = self.upper.iter().fold(Magnitudes::of(&self.diagonal).most, |most, e| most.max(e.weight.abs()));
        if scale == 0.0 {
            return 0.0;
        }
        let mut current = Random::new(0, 0).normals(rows);
        normalize(&mut current);
        let mut next = vec![0.0; rows];
        let mut projected = Tridiagonal::default();
        let mut next_check = 8;
        loop {
            self.add_product(&mut next, 1.0 / scale, &current);
            let alpha = dot(&next, &current);
            add_scaled(&mut next, -alpha, &current);
            let beta = normalize(&mut next);
            projected.diagonal.push(alpha);
            let steps = projected.diagonal.len();
            if steps >= next_check || beta < 1e-10 {
                next_check = steps + 4 + steps / 8;
                let lowest = projected.lowest_eigenvalue();
                let residual = beta * projected.last_component(lowest);
                if residual < 1e-9 {
                    return scale * lowest;
                }
                if steps > 4 * rows.min(2048) + 200 {
                    // Some eigenvalue lies within the residual, so this errs toward a valid shift.
                    return scale * (lowest - residual);
                }
            }
            projected.off_diagonal.push(beta);
            current.iter_mut().for_each(|x| *x *= -beta);
            std::mem::swap(&mut current, &mut next);
        }
    }

    /// `y += factor · A · x`.
    fn add_product(&self, y: &mut [f64], factor: f64, x: &[f64]) {
        for ((y, x), entry) in y.iter_mut().zip(x).zip(&self.diagonal) {
            *y += factor * entry * x;
        }
        for row in self.upper.chunk_by(|a, b| a.low == b.low) {
            let i = usize::from(row[0].low);
            let (mut sum, scaled_x) = (0.0, factor * x[i]);
            for entry in row {
                sum += entry.weight * x[usize::from(entry.high)];
                y[usize::from(entry.high)] += entry.weight * scaled_x;
            }
            y[i] += factor * sum;
        }
    }
}

/// Scales a vector to unit length and returns the length that it had.
pub fn normalize(vector: &mut [f64]) -> f64 {
    let length = dot(vector, vector).sqrt();
    if length > 0.0 {
        vector.iter_mut().for_each(|x| *x /= length);
    }
    length
}

#[derive(Default)]
struct Tridiagonal {
    diagonal: Vec<f64>,
    off_diagonal: Vec<f64>,
}

impl Tridiagonal {
    /// The pivots of `T − shift`; all are positive exactly when `shift` is below the spectrum.
    fn pivots(&self, shift: f64) -> impl Iterator<Item = f64> {
        let off_diagonal = std::iter::once(&0.0).chain(&self.off_diagonal);
        self.diagonal.iter().zip(off_diagonal).scan(1.0, move |pivot, (alpha, beta)| {
            *pivot = alpha - shift - beta * beta / *pivot;
            Some(*pivot)
        })
    }

    /// Finds the lowest eigenvalue by bisection, and ends just below it.
    fn lowest_eigenvalue(&self) -> f64 {
        let radius = 1.0 + Magnitudes::of(&self.diagonal).most + 2.0 * Magnitudes::of(&self.off_diagonal).most;
        let (mut below, mut above) = (-radius, radius);
        for _ in 0..56 {
            let middle = (below + above) / 2.0;
            if self.pivots(middle).all(|pivot| pivot > 0.0) { below = middle } else { above = middle }
        }
        below
    }

    /// The size of the last entry of the lowest unit eigenvector, by inverse iteration.
    fn last_component(&self, lowest: f64) -> f64 {
        let pivots: Vec<f64> = self.pivots(lowest - 1e-14 * (1.0 + lowest.abs())).collect();
        let mut vector = vec![0.0; pivots.len()];
        vector[0] = 1.0;
        for _ in 0..3 {
            for k in 1..vector.len() {
                vector[k] -= self.off_diagonal[k - 1] / pivots[k - 1] * vector[k - 1];
            }
            for k in (0..vector.len()).rev() {
                let later = self.off_diagonal.get(k).map_or(0.0, |beta| beta * vector[k + 1]);
                vector[k] = (vector[k] - later) / pivots[k];
            }
            normalize(&mut vector);
        }
        vector[vector.len() - 1].abs()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_matches_dense(matrix: &Symmetric) {
        let (fast, plain) = (matrix.lowest_by_lanczos(), matrix.lowest_dense());
        assert!((fast - plain).abs() <= 1e-13 * plain.abs().max(1.0), "{fast} against {plain}");
    }

    #[test]
    fn lanczos_matches_the_dense_solver() {
        for seed in 0..60 {
            let mut random = Random::new(seed, 0);
            let rows = 2 + random.below(120);
            let density = [0.0, 0.02, 0.2, 1.0][seed as usize % 4];
            let pairs = (0..rows).flat_map(|i| (i + 1..rows).map(move |j| (i, j)));
            let kept: Vec<_> = pairs.filter(|_| random.uniform() < density).collect();
            let upper = kept.into_iter().map(|(i, j)| Pair::new(i, j, random.normal())).collect();
            let diagonal = if seed % 3 == 0 { vec![0.0; rows] } else { random.normals(rows) };
            assert_matches_dense(&Symmetric { diagonal, upper });
        }
    }

    #[test]
    fn lanczos_resolves_the_crowded_edge_of_a_uniform_chain() {
        let upper = (1..300).map(|k| Pair::new(k - 1, k, 1.0)).collect();
        assert_matches_dense(&Symmetric { diagonal: vec![0.0; 300], upper });
    }
}
