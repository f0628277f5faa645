//! The engine's results under the keys that JSON files and JavaScript have.

mod comparison;
mod front;
mod header;
mod samples;
mod shared;
mod simulation;
mod solution;
mod stored;

pub use comparison::comparison;
pub use front::front;
pub use header::header;
pub use samples::{sampling, score};
pub use shared::Values;
pub use simulation::simulation;
pub use solution::solution;
pub use stored::StoredKeys;
