//! The ways to write a problem as one function of spins. Nothing here searches the states, or sees an answer.

pub mod anchored;
pub mod baseline;
pub mod blind;
mod bounds;
mod centred;
mod eigen;
mod formulation;
mod ising;
mod loads;
pub mod lookup;
pub mod lower_bound;
mod multilinear;
mod objectives;
pub mod prepare;
pub mod relaxation;
mod row;
#[cfg(test)]
pub mod samples;
pub mod shift;
pub mod squares;
pub mod table;
#[cfg(test)]
mod tests;

pub use eigen::normalize;
pub use formulation::{Formulation, FormulationKind, MoqaParameters, SumOfPowers, UnexpandedSum};
pub use ising::Ising;
pub use loads::MultiwayPartition;
pub use objectives::Objectives;
