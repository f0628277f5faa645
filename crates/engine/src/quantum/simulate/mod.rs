//! Runs a Hamiltonian on an exact state vector: QAOA and annealing.

mod algorithm;
pub mod anneal;
pub mod levels;
pub mod optimise;
pub mod qaoa;
mod state;
#[cfg(test)]
mod tests;

pub use algorithm::{Algorithm, Outcome};
pub use qaoa::Angles;
pub use state::StateVector;

use crate::base::math::{dot, largest, smallest};
use crate::base::{Result, limits, refuse};
use crate::expand::{Terms, walsh};
use crate::ising::Objectives;
use crate::ising::table::{BLOCK_LENGTH, Table};
use std::cell::OnceCell;

/// The cost operator `H_C` and the problem that it stands for, on the states that can be reached.
pub struct Simulator {
    pub qubits: usize,
    /// All terms have even weight, so the state stays mirror symmetric. Entry i then stands for the
    /// state i together with its mirror image.
    mirrored: bool,
    energies: Vec<f64>,
    /// The share of each entry's states that are optima.
    optimal: Vec<f64>,
    /// `h_max` at every state.
    pub values: Vec<f64>,
    /// For every state.
    is_optimal: Vec<bool>,
    by_value: OnceCell<Vec<u32>>,
    /// The typical field on one qubit, which sets the useful range of γ.
    field: f64,
}

impl Simulator {
    pub fn check(variables: usize) -> Result<()> {
        let most = limits::SIMULATED_VARIABLES;
        if variables > most {
            refuse!(
                LimitExceeded,
                "simulating {variables} qubits takes too much memory; at most {most} qubits fit, so use a smaller problem"
            );
        }
        Ok(())
    }

    /// `is_optimal` gets a state's `h_max` and its index. Further qubits after those of the objectives change neither.
    pub fn new(terms: &Terms, objectives: &Objectives, is_optimal: impl Fn(f64, u32) -> bool) -> Result<Self> {
        let qubits = terms.qubits();
        Self::check(qubits)?;
        let mirrored = terms.by_weight().skip(1).step_by(2).all(<[f64]>::is_empty);
        let scale = Some(terms.largest()).filter(|&largest| largest > 0.0).unwrap_or(1.0);
        let mut energies = walsh::energies(terms)?;
        energies.truncate(1 << (qubits - usize::from(mirrored)));
        energies.iter_mut().for_each(|energy| *energy /= scale);
        let values = largest_values(objectives);
        let is_optimal: Vec<bool> = values.iter().zip(0..).map(|(&value, index)| is_optimal(value, index)).collect();
        let copies = 1 << (qubits - objectives.variables());
        let (values, is_optimal) = (values.repeat(copies), is_optimal.repeat(copies));
        let share = |index: usize| f64::from(u8::from(is_optimal[index])) / 2.0;
        let partner = |index: usize| if mirrored { values.len() - 1 - index } else { index };
        let optimal = (0..energies.len()).map(|index| share(index) + share(partner(index))).collect();
        let squares = terms
            .by_weight()
            .zip(0..)
            .skip(1)
            .flat_map(|(block, weight)| block.iter().map(move |c| f64::from(weight) * (c / scale).powi(2)));
        let field = (squares.sum::<f64>() / qubits as f64).sqrt().max(0.5);
        Ok(Self { qubits, mirrored, energies, optimal, values, is_optimal, by_value: OnceCell::new(), field })
    }

    pub fn success(&self, state: &StateVector) -> f64 {
        dot(&state.probabilities(), &self.optimal).min(1.0)
    }

    pub fn expectation(&self, state: &StateVector) -> f64 {
        dot(&state.probabilities(), &self.energies)
    }

    /// The success of guessing at random.
    pub fn baseline(&self) -> f64 {
        self.optimal.iter().sum::<f64>() / self.optimal.len() as f64
    }

    /// The chance of measuring each of the 2^n states.
    pub fn distribution(&self, state: &StateVector) -> Vec<f64> {
        let chances = state.probabilities();
        if self.mirrored {
            chances.iter().chain(chances.iter().rev()).map(|chance| chance / 2.0).collect()
        } else {
            chances
        }
    }

    /// How many entries share the lowest energy, and the distance to the next one.
    pub fn ground_space(&self) -> (usize, Option<f64>) {
        let lowest = smallest(&self.energies);
        let limit = lowest + crate::problem::TIE * (largest(&self.energies) - lowest).max(1.0);
        let above = self.energies.iter().copied().filter(|&energy| energy > limit);
        (self.energies.len() - above.clone().count(), above.reduce(f64::min).map(|next| next - lowest))
    }

    pub fn is_optimal(&self, state: usize) -> bool {
        self.is_optimal[state]
    }

    /// All states, from the lowest `h_max` to the highest.
    pub fn by_value(&self) -> &[u32] {
        self.by_value.get_or_init(|| {
            let mut order: Vec<u32> = (0..self.values.len() as u32).collect();
            order.sort_by(|&a, &b| self.values[a as usize].total_cmp(&self.values[b as usize]));
            order
        })
    }
}

fn largest_values(objectives: &Objectives) -> Vec<f64> {
    let mut values = vec![f64::NEG_INFINITY; 1 << objectives.variables()];
    for mut table in objectives.all().iter().map(Table::new) {
        for (number, tops) in values.chunks_mut(BLOCK_LENGTH).enumerate() {
            let block = table.block(number, 0.0);
            tops.iter_mut().enumerate().for_each(|(place, top)| *top = top.max(block.value(place)));
        }
    }
    values
}
