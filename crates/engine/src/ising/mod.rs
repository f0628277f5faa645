//! Functions of spins, and bounds on them. Nothing here searches the states, or sees an answer.

pub mod bounds;
mod eigen;
mod hamiltonian;
mod loads;
pub mod lookup;
mod multilinear;
mod objectives;
mod powers;
#[cfg(test)]
pub mod samples;
pub mod squares;
pub mod table;

pub use eigen::normalize;
pub use hamiltonian::{Builder, Ising};
pub use loads::MultiwayPartition;
pub use multilinear::Flip;
pub use objectives::Objectives;
pub use powers::{ProvenPowers, Shift, ShiftTooLow, SumOfPowers, UnexpandedSum, needs_non_negative};
pub use squares::RowPenalty;
