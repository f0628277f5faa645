//! The engine's results under the keys that JSON files and JavaScript have.

mod comparison;
mod header;
mod keys;
mod samples;
mod simulation;
mod solution;

pub use comparison::comparison;
pub use header::header;
pub use keys::Values;
pub use samples::{sampling, score};
pub use simulation::simulation;
pub use solution::solution;
