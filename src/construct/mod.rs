//! From a formulation's rules to its numbers. The exact shift and the smallest penalty take a search.

mod anchored;
mod minmax;
mod penalty;
mod qubo;
pub mod shift;

pub use anchored::AnchoredForm;
pub use minmax::{MinMaxForm, PreparedProblem, check_limits};
pub use penalty::{Penalty, PenaltyOrigin};
pub use qubo::QuboForm;
