//! The two options that make one problem of another: weights, and a limit on the qubits.

use crate::base::options::{Configurable, Fields, option};
use crate::base::{Monitor, Result, refuse};
use crate::problem::Problem;
use crate::{fixing, trade_off};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Deriving {
    /// A weight for each objective, or none at all.
    pub weights: Vec<f64>,
    /// Whether the scales of those weights must come from relaxations. It follows the option `blind`.
    pub is_blind: bool,
    /// The most that the problem's core may keep.
    pub qubits: Option<usize>,
}

impl Deriving {
    pub fn is_wanted(&self) -> bool {
        !self.weights.is_empty() || self.qubits.is_some()
    }

    /// Weighs the objectives, and then takes the core of that problem.
    pub fn apply(&self, mut problem: Problem, monitor: Monitor) -> Result<Problem> {
        self.check()?;
        if !self.weights.is_empty() {
            problem = trade_off::weighted(&problem, &self.weights, self.is_blind, monitor.between(0.0, 0.5))?;
            problem.check_limits()?;
        }
        match self.qubits.filter(|&qubits| qubits < problem.qubits()) {
            Some(qubits) => fixing::core(&problem, qubits, monitor.between(0.5, 1.0)),
            None => Ok(problem),
        }
    }
}

impl Configurable for Deriving {
    fn fields(&mut self) -> Fields<'_> {
        vec![
            option("weights", &mut self.weights, "A,B,...", "How much each objective counts, whatever its unit"),
            option(
                "qubits",
                &mut self.qubits,
                "K",
                "Fix variables by the continuous relaxation until at most K qubits are left",
            ),
        ]
    }

    fn check(&self) -> Result<()> {
        if self.qubits == Some(0) {
            refuse!(InvalidOption, "a core of 0 qubits has nothing to choose; keep at least 1");
        }
        trade_off::check_weights(&self.weights)
    }
}
