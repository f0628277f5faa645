//! The extra variable with which a QUBO minimises the largest of several objectives.

use crate::problem::{Bits, Problem, VariableEncoding};

/// The whole number T of "minimise T, with each objective at most T", which stands for several objectives.
#[derive(Clone)]
pub struct Epigraph {
    pub variable: VariableEncoding,
    /// Slacks promise to keep every optimum, and a T below the largest objective would favour some of them.
    pub must_be_met: bool,
}

impl Epigraph {
    /// A state of the problem's qubits, followed by T at the largest objective.
    pub fn extend(&self, problem: &Problem, bits: &Bits) -> Bits {
        let mut extended = bits.clone();
        extended.0.resize(self.variables(problem), false);
        self.variable.write(problem.worst(bits).value as i64, &mut extended);
        extended
    }

    pub fn variables(&self, problem: &Problem) -> usize {
        problem.variables() + self.variable.qubits.len()
    }

    /// Whether a state counts as feasible, given its largest objective.
    pub fn admits(&self, bits: &Bits, largest: f64) -> bool {
        !self.must_be_met || self.variable.value(bits) as f64 >= largest
    }
}
