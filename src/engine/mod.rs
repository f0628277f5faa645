//! What every front end asks of a problem: its Hamiltonian, its minima, a simulation and a comparison.
//!
//! Results are data. `words/` makes sentences of them, and `formats/` files.

mod blind;
mod compare;
mod construction;
mod expansion;
mod hamiltonian;
mod instance;
mod minima;
mod selection;
mod simulation;
mod solution;
#[cfg(test)]
mod tests;
mod thresholds;
mod warning;

pub use compare::{ComparedFormulation, Comparison, ComparisonRow, Metrics, Omission};
pub use construction::Construction;
pub use hamiltonian::{Hamiltonian, Metadata};
pub use instance::{BestKnown, Instance};
pub use minima::Minima;
pub use selection::Selection;
pub use simulation::Simulation;
pub use solution::{Point, Solution};
pub use thresholds::ShiftThresholds;
pub use warning::Warning;
