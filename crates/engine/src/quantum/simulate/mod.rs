//! Runs a Hamiltonian on an exact state vector: QAOA and annealing.

mod algorithm;
pub mod anneal;
pub mod levels;
#[cfg(test)]
mod tests;

pub use algorithm::{Algorithm, Frame, Outcome};

use super::angles::Cost;
use super::register::{Register, StateVector};
use crate::base::math::{largest, smallest};
use crate::base::{Result, limits, refuse};

/// The cost operator `H_C` with its start, and which of its states are optima of the problem.
pub struct Simulator {
    pub qubits: usize,
    pub cost: Cost,
    register: Register,
    /// Whether each state of the problem's own qubits is an optimum.
    is_optimal: Vec<bool>,
}

impl Simulator {
    /// One run with given angles may have more qubits than one that is repeated many times.
    pub fn check(qubits: usize, is_single_run: bool) -> Result<()> {
        let (most, given) = (limits::SIMULATED_VARIABLES, limits::GIVEN_ANGLES_VARIABLES);
        if qubits > if is_single_run { given } else { most } {
            refuse!(
                LimitExceeded,
                "simulating {qubits} qubits takes too much memory or time; at most {most} qubits fit, or {given} with given angles, so use a smaller problem"
            );
        }
        Ok(())
    }

    /// `is_optimal` has an entry for each state of the problem's qubits. Any further qubits come after those.
    pub fn new(cost: Cost, is_optimal: Vec<bool>) -> Result<Self> {
        Self::check(cost.means.len(), true)?;
        Ok(Self { qubits: cost.means.len(), register: cost.register()?, cost, is_optimal })
    }

    pub fn success(&self, state: &StateVector) -> f64 {
        let optima = state.probabilities().zip(self.is_optimal.iter().cycle()).filter(|(_, is_optimal)| **is_optimal);
        optima.map(|(chance, _)| chance).sum::<f64>().min(1.0) + 0.0
    }

    /// The success of guessing at random.
    pub fn baseline(&self) -> f64 {
        self.is_optimal.iter().filter(|&&is_optimal| is_optimal).count() as f64 / self.is_optimal.len() as f64
    }

    /// If all terms have even weight and no qubit leans to one side, the state stays the same under a flip of all bits.
    fn is_mirrored(&self) -> bool {
        !self.register.is_warm() && self.cost.terms.by_weight().skip(1).step_by(2).all(<[f64]>::is_empty)
    }

    /// The energies of the states that can be told apart. In a mirrored register, each stands for its mirror image too.
    fn distinct_energies(&self) -> &[f64] {
        &self.register.energies[..1 << (self.qubits - usize::from(self.is_mirrored()))]
    }

    /// How many of those share the lowest energy, and the distance to the next one.
    pub fn ground_space(&self) -> (usize, Option<f64>) {
        let energies = self.distinct_energies();
        let lowest = smallest(energies);
        let limit = lowest + crate::problem::TIE * (largest(energies) - lowest).max(1.0);
        let above = energies.iter().copied().filter(|&energy| energy > limit);
        (energies.len() - above.clone().count(), above.reduce(f64::min).map(|next| next - lowest))
    }

    pub fn is_optimal(&self, state: usize) -> bool {
        self.is_optimal[state % self.is_optimal.len()]
    }
}
