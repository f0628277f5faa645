//! What is known about a Hamiltonian's ground states.

use crate::base::Named;
use crate::problem::Bits;
use crate::search::Stopped;
use serde::{Deserialize, Serialize};
use strum::{IntoStaticStr, VariantArray};

/// Whether every ground state of a Hamiltonian is an optimum of the problem as stated, with its constraints met.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Verdict {
    /// Proven: every ground state is an optimum.
    Right,
    /// Proven: this ground state is no optimum.
    Wrong(Counterexample),
    /// The lowest state that a heuristic search has found is no optimum. A still lower one is not ruled out.
    Refuted(Counterexample),
    /// Proven: no state meets all constraints, so no Hamiltonian is right.
    Infeasible,
    /// Neither a proof nor a counterexample was found.
    Unproven(Unproven),
}

/// A state that is no optimum, and has no optimum below it in energy.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Counterexample {
    /// The state of the problem's qubits.
    pub bits: Bits,
    /// Its objective, in the problem's own units and sense.
    pub value: f64,
    /// The names of the constraints that it breaks.
    pub violated: Vec<String>,
    /// The objective of the best feasible state that is known.
    pub best_value: Option<f64>,
    /// Whether `best_value` is proven to be the optimum.
    pub is_best_proven: bool,
    /// Whether a best state has the same energy.
    pub is_tie: bool,
}

/// Why there is no proof.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Unproven {
    /// No search was run, since all numbers were given and no budget was.
    NotChecked,
    /// The problem is past the exact search. A heuristic search found no counterexample.
    TooLarge,
    /// The exact search ran out of budget. A heuristic search found no counterexample.
    OutOfBudget,
    /// A heuristic search found no feasible state to judge by.
    NoFeasibleState,
    /// Rounding or the threshold may have moved the ground state, and the terms have too many qubits to try all states.
    Precision,
    /// The terms could not be written, so only the sum that they stand for was searched.
    NoTerms,
}

impl From<Stopped> for Unproven {
    fn from(stopped: Stopped) -> Self {
        match stopped {
            Stopped::TooLarge => Self::TooLarge,
            Stopped::OutOfBudget => Self::OutOfBudget,
        }
    }
}

impl Verdict {
    /// `None` where neither is proven.
    pub fn matches_optimum(&self) -> Option<bool> {
        match self {
            Self::Right => Some(true),
            Self::Wrong(_) | Self::Infeasible => Some(false),
            Self::Refuted(_) | Self::Unproven(_) => None,
        }
    }

    /// The state that speaks against the Hamiltonian, if one was found.
    pub fn counterexample(&self) -> Option<&Counterexample> {
        if let Self::Wrong(state) | Self::Refuted(state) = self { Some(state) } else { None }
    }

    /// Right, or searched without a counterexample.
    pub(crate) fn is_unrefuted(&self) -> bool {
        matches!(self, Self::Right | Self::Unproven(Unproven::TooLarge | Unproven::OutOfBudget))
    }
}

/// Whether rounding can move the ground state. It says nothing about the optimum.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "snake_case")]
pub enum RoundingRisk {
    Safe,
    AtRisk,
    Unchecked,
}

impl Named for RoundingRisk {
    const WHAT: &str = "ground state";
}
