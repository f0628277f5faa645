//! What every front end asks of a problem: its Hamiltonian, its minima, a simulation, samples and a comparison.
//!
//! Results are data. `words/` makes sentences of them, and `formats/` files.

mod bit_order;
mod blind;
mod compare;
mod construction;
mod expansion;
mod hamiltonian;
mod instance;
mod minima;
mod sampling;
mod score;
mod selection;
mod simulation;
mod solution;
#[cfg(test)]
mod tests;
mod thresholds;
mod warning;

pub use bit_order::Fit;
pub use compare::{ComparedFormulation, Comparison, ComparisonRow, Metrics, Omission, SampledRow};
pub use construction::Construction;
pub use hamiltonian::{Hamiltonian, Metadata};
pub use instance::{BestKnown, Instance};
pub use minima::Minima;
pub use sampling::{SamplerOptions, Sampling, anneal};
pub use score::{BestSample, SampleScore, relative_gap};
pub use selection::Selection;
pub use simulation::Simulation;
pub use solution::{Point, Solution};
pub use thresholds::ShiftThresholds;
pub use warning::Warning;
