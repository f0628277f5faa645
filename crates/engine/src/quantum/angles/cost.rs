//! The cost operator `H_C`, which is the list of terms with its largest scaled to 1, together with a start.

use super::super::register::Register;
use crate::base::Result;
use crate::expand::{Terms, walsh};
use std::sync::Arc;

pub struct Cost {
    pub terms: Arc<Terms>,
    scale: f64,
    /// The mean spin of each qubit at the start.
    pub means: Vec<f64>,
    /// The typical field on one qubit, which sets the useful range of γ.
    pub field: f64,
}

impl Cost {
    pub fn new(terms: Arc<Terms>, means: Vec<f64>) -> Self {
        let scale = Some(terms.largest()).filter(|&largest| largest > 0.0).unwrap_or(1.0);
        let blocks = terms.by_weight().zip(0..);
        let squares = blocks
            .skip(1)
            .flat_map(|(block, weight)| block.iter().map(move |c| f64::from(weight) * (c / scale).powi(2)));
        let field = (squares.sum::<f64>() / means.len() as f64).sqrt().max(0.5);
        Self { terms, scale, means, field }
    }

    /// At a larger γ the phases of a qubit's two values have lost all relation to each other.
    pub fn gamma_range(&self) -> f64 {
        (2.0 / self.field).min(std::f64::consts::PI)
    }

    /// Calls `visit` with the qubits and the coefficient of each term but the identity.
    pub fn visit(&self, mut visit: impl FnMut(&[u16], f64)) {
        let first = usize::from(self.terms.identity().is_some());
        self.terms.visit(first..self.terms.count(), |qubits, coefficient| visit(qubits, coefficient / self.scale));
    }

    /// Each qubit's chance of a 1 at the start.
    pub fn start(&self) -> Vec<f64> {
        self.means.iter().map(|mean| (1.0 - mean) / 2.0).collect()
    }

    /// The mean energy of the start alone.
    pub fn of_the_start(&self) -> f64 {
        let mut total = 0.0;
        self.visit(|qubits, weight| total += qubits.iter().fold(weight, |mean, &k| mean * self.means[usize::from(k)]));
        total
    }

    pub fn register(&self) -> Result<Register> {
        let mut energies = walsh::energies(&self.terms)?;
        energies.iter_mut().for_each(|energy| *energy /= self.scale);
        Ok(Register { energies, means: self.means.clone() })
    }
}
