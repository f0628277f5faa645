//! What a reader of a result should know, besides its verdict.

use crate::expand::Method;
use crate::formulations::ParameterSet;
use crate::ising::ShiftTooLow;
use serde::{Deserialize, Serialize};
use std::fmt::Display;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Warning {
    CentredShiftAtOddP {
        p: u32,
    },
    SpectralShiftAtHigherDegree {
        degree: usize,
    },
    MethodNeedsQuadratics {
        wanted: Method,
        used: Method,
        degree: usize,
    },
    /// Theorem 1 does not hold at this p.
    ShiftTooSmall {
        shift: f64,
        shortfall: ShiftTooLow,
        suits_even_p: bool,
    },
    EstimatedPenalty {
        penalty: f64,
    },
    /// An infeasible state is lowest in `h_max`. `penalty` is `None` where constraints have their own.
    WeakPenalty {
        penalty: Option<f64>,
    },
    MergedValues {
        tolerance: f64,
    },
    Rounding {
        p: u32,
        bound: f64,
        margin: f64,
        safe_p: Option<u32>,
    },
    /// Some libraries would drop `count` terms. `largest` is the largest as it is listed.
    SmallTerms {
        count: usize,
        largest: f64,
        is_normalized: bool,
    },
    /// The anchored formulation has `kept` squares, and would have `count` more but for the limit on their terms.
    SquaresLeftOut {
        count: usize,
        kept: usize,
    },
    /// This objective was the worst at every state that a search met.
    AlwaysWorst {
        objective: String,
    },
    /// A warning from a term list that was read back.
    Stored(String),
    /// An option was given that has no effect on `subject`.
    Unused {
        option: String,
        subject: String,
    },
    /// No formulation gave a feasible sample in short anneals. These constraints broke most often.
    NothingFeasible {
        constraints: Vec<String>,
    },
    RelaxationNotConverged,
    /// It comes with the verdict `Infeasible`, and says how that was proven.
    RelaxationInfeasible,
    /// `open` are the numbers that were left to it.
    ChoiceFailed {
        open: ParameterSet,
        has_given_penalty: bool,
        is_out_of_budget: bool,
    },
}

impl Warning {
    pub fn unused(option: &str, subject: impl Display) -> Self {
        Self::Unused { option: option.into(), subject: subject.to_string() }
    }

    /// Whether this concerns one power. Warnings on the choice and the relaxation hold for a prepared problem too.
    pub fn is_about_a_power(&self) -> bool {
        use Warning::{ChoiceFailed, RelaxationInfeasible, RelaxationNotConverged, SquaresLeftOut, Unused};
        !matches!(
            self,
            Unused { .. }
                | Self::NothingFeasible { .. }
                | ChoiceFailed { .. }
                | SquaresLeftOut { .. }
                | RelaxationNotConverged
                | RelaxationInfeasible
        )
    }
}
