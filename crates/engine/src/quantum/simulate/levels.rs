//! The lowest levels of `H(s)`, by Chebyshev-filtered subspace iteration. A block of vectors finds
//! degenerate levels with their multiplicity, which one Lanczos run would not.

use super::Simulator;
use crate::base::math::{add_scaled, dot, largest};
use crate::base::{Monitor, Result, limits, refuse};
use crate::ising::normalize;
use crate::problem::random::Random;
use nalgebra::DMatrix;
use serde::{Deserialize, Serialize};

const INTERVALS: usize = 40;
const MOST_GROUND_STATES: usize = 24;
/// Vectors beyond the wanted ones, which set how fast those converge.
const EXTRA_VECTORS: usize = 8;
const MOST_ROUNDS: usize = 400;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Spectrum {
    /// Rising values of s, each with its lowest levels.
    pub levels: Vec<(f64, Vec<f64>)>,
    /// The degeneracy of the ground space at s = 1. The gap is from level 0 to the level of this index.
    pub ground_states: usize,
    /// The smallest gap Δ, and the s at which it occurs.
    pub gap: f64,
    pub gap_at: f64,
    /// ε: the largest matrix element of dH/ds across the gap.
    pub element: f64,
}

impl Simulator {
    pub fn spectrum(&self, monitor: Monitor) -> Result<Spectrum> {
        let ground_states = self.ground_space().0;
        if self.qubits > limits::LEVEL_VARIABLES {
            refuse!(
                "the levels are computed up to {} qubits, and this problem has {}; use a smaller one",
                limits::LEVEL_VARIABLES,
                self.qubits
            );
        }
        if ground_states == self.distinct_energies().len() {
            refuse!("every state has the same energy, so there is no gap; use a higher p or a lower threshold");
        }
        if ground_states > MOST_GROUND_STATES {
            refuse!(
                "{ground_states} states share the lowest energy, and the levels are followed for up to {MOST_GROUND_STATES}; use weights that tie less"
            );
        }
        let mut solver = Solver::new(self, ground_states);
        let mut points: Vec<Point> = Vec::new();
        for index in 0..=INTERVALS {
            monitor.between(0.0, 0.7).step(index, INTERVALS + 1).report(0.0);
            points.push(solver.at(index as f64 / INTERVALS as f64));
        }
        // An avoided crossing is far narrower than the grid, but the gap falls toward it from both sides.
        let narrowest =
            |points: &[Point]| (0..points.len()).min_by(|&a, &b| points[a].gap.total_cmp(&points[b].gap)).unwrap_or(0);
        for round in 0..24 {
            monitor.between(0.7, 1.0).step(round, 24).report(0.0);
            let index = narrowest(&points);
            let (before, here, after) = (index.saturating_sub(1), index, (index + 1).min(points.len() - 1));
            if points[before].gap.max(points[after].gap) < points[here].gap * (1.0 + 1e-5) {
                break;
            }
            for (low, high) in [(here, after), (before, here)].into_iter().filter(|ends| ends.0 < ends.1) {
                points.insert(high, solver.at((points[low].s + points[high].s) / 2.0));
            }
        }
        let Point { gap, s: gap_at, .. } = points[narrowest(&points)];
        let element = points.iter().map(|point| point.element).fold(0.0, f64::max);
        Ok(Spectrum {
            levels: points.into_iter().map(|point| (point.s, point.levels)).collect(),
            ground_states,
            gap,
            gap_at,
            element,
        })
    }
}

struct Point {
    s: f64,
    levels: Vec<f64>,
    gap: f64,
    element: f64,
}

struct Solver<'a> {
    simulator: &'a Simulator,
    energies: &'a [f64],
    ground_states: usize,
    wanted: usize,
    /// The eigenvectors at the last s: the start for the next.
    vectors: Vec<Vec<f64>>,
    random: Random,
}

impl<'a> Solver<'a> {
    fn new(simulator: &'a Simulator, ground_states: usize) -> Self {
        let energies = simulator.distinct_energies();
        let size = energies.len();
        let wanted = (ground_states + 3).min(size);
        Self {
            simulator,
            energies,
            ground_states,
            wanted,
            vectors: vec![vec![0.0; size]; (wanted + EXTRA_VECTORS).min(size)],
            random: Random::new(0, 0),
        }
    }

    /// `y += factor · B · x`, where B is the mixer.
    fn add_mixer(&self, y: &mut [f64], factor: f64, x: &[f64]) {
        for (stride, &mean) in (0..x.len().ilog2()).map(|qubit| 1 << qubit).zip(&self.simulator.cost.means) {
            let across = (1.0 - mean * mean).sqrt();
            for (y, x) in y.chunks_exact_mut(2 * stride).zip(x.chunks_exact(2 * stride)) {
                let (up, down) = y.split_at_mut(stride);
                add_scaled(up, factor * across, &x[stride..]);
                add_scaled(down, factor * across, x);
                if mean != 0.0 {
                    add_scaled(up, factor * mean, x);
                    add_scaled(down, -factor * mean, &x[stride..]);
                }
            }
        }
        // In a mirrored register, flipping the last qubit leads to the mirror image of the state with all others flipped.
        if x.len() < 1 << self.simulator.qubits {
            y.iter_mut().zip(x.iter().rev()).for_each(|(y, x)| *y += factor * x);
        }
    }

    /// `y = factor · (H(s) − centre) · x + keep · y`.
    fn apply(&self, s: f64, [factor, centre, keep]: [f64; 3], y: &mut [f64], x: &[f64]) {
        for ((y, x), energy) in y.iter_mut().zip(x).zip(self.energies) {
            *y = factor * (s * energy - centre) * x + keep * *y;
        }
        self.add_mixer(y, -factor * (1.0 - s), x);
    }

    fn at(&mut self, s: f64) -> Point {
        let top = s * largest(self.energies) + (1.0 - s) * self.simulator.qubits as f64 + 1.0;
        // A little noise lets in the levels of other symmetries, which cross these freely.
        for vector in &mut self.vectors {
            vector.iter_mut().for_each(|x| *x += 1e-4 * (self.random.uniform() - 0.5));
        }
        let mut levels = self.rayleigh_ritz(s).0;
        for _ in 0..MOST_ROUNDS {
            self.filter(s, &levels, top);
            let residual;
            (levels, residual) = self.rayleigh_ritz(s);
            if residual < 1e-7 {
                break;
            }
        }
        let (ground, excited) = (&self.vectors[0], levels[self.ground_states]);
        // dH/ds applied to the ground state.
        let mut derivative = ground.iter().zip(self.energies).map(|(x, energy)| x * energy).collect::<Vec<f64>>();
        self.add_mixer(&mut derivative, 1.0, ground);
        // A degenerate level counts with all of its vectors. At s = 0 and 1 the block may not hold them all.
        let first_excited =
            self.vectors.iter().zip(&levels).skip(self.ground_states).filter(|level| level.1 - excited < 1e-7);
        let element = first_excited.map(|(vector, _)| dot(vector, &derivative).powi(2)).sum::<f64>().sqrt();
        let element = if s > 0.0 && s < 1.0 { element } else { 0.0 };
        Point { s, gap: excited - levels[0], levels: levels[..self.wanted].to_vec(), element }
    }

    /// Applies a Chebyshev polynomial that damps the spectrum between the block's highest level and `top`.
    fn filter(&mut self, s: f64, levels: &[f64], top: f64) {
        let edge = largest(levels) + 1e-4 * (top - largest(levels));
        let (centre, radius) = ((top + edge) / 2.0, (top - edge) / 2.0);
        // A higher degree would let the lowest level drown the others in rounding.
        let degree = (14.0 / libm::acosh((centre - levels[0]) / radius)).clamp(1.0, 200.0) as usize;
        let mut vectors = std::mem::take(&mut self.vectors);
        for vector in &mut vectors {
            let mut before = vec![0.0; vector.len()];
            for order in 1..=degree {
                self.apply(s, [order.min(2) as f64 / radius, centre, -1.0], &mut before, vector);
                std::mem::swap(&mut before, vector);
            }
        }
        self.vectors = vectors;
    }

    /// Rayleigh–Ritz: turns the block into the best eigenvectors in its span. Returns their levels, and the largest
    /// residual of a wanted one.
    fn rayleigh_ritz(&mut self, s: f64) -> (Vec<f64>, f64) {
        let (count, size) = (self.vectors.len(), self.energies.len());
        // Gram–Schmidt, twice for each vector.
        for index in (0..count).flat_map(|index| [index; 2]) {
            let (earlier, rest) = self.vectors.split_at_mut(index);
            for other in earlier {
                let overlap = dot(other, &rest[0]);
                add_scaled(&mut rest[0], -overlap, other);
            }
            normalize(&mut rest[0]);
        }
        let mut images = vec![vec![0.0; size]; count];
        images.iter_mut().zip(&self.vectors).for_each(|(image, vector)| self.apply(s, [1.0, 0.0, 0.0], image, vector));
        let eigen = DMatrix::from_fn(count, count, |i, j| dot(&self.vectors[i], &images[j])).symmetric_eigen();
        let mut order: Vec<usize> = (0..count).collect();
        order.sort_by(|&a, &b| eigen.eigenvalues[a].total_cmp(&eigen.eigenvalues[b]));
        let combined = |basis: &[Vec<f64>], column: usize| {
            let mut sum = vec![0.0; size];
            basis
                .iter()
                .enumerate()
                .for_each(|(row, vector)| add_scaled(&mut sum, eigen.eigenvectors[(row, column)], vector));
            sum
        };
        self.vectors = order.iter().map(|&column| combined(&self.vectors, column)).collect();
        let residuals = order.iter().zip(&self.vectors).take(self.wanted).map(|(&column, vector)| {
            let mut difference = combined(&images, column);
            add_scaled(&mut difference, -eigen.eigenvalues[column], vector);
            normalize(&mut difference)
        });
        (order.iter().map(|&column| eigen.eigenvalues[column]).collect(), residuals.fold(0.0, f64::max))
    }
}
