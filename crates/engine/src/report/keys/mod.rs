//! The engine's results under the keys that JSON files and JavaScript have.

mod comparison;
mod header;
mod samples;
mod shared;
mod simulation;
mod solution;

pub use comparison::comparison;
pub use header::header;
pub use samples::{sampling, score};
pub use shared::Values;
pub use simulation::simulation;
pub use solution::solution;
