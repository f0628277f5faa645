//! Finding low states: exactly by branch and bound, past that by tabu search; and landscapes.

pub mod floor;
pub mod landscape;
mod levels;
pub mod local;
mod measure;
pub mod penalty;
mod solution;
mod sweep;
#[cfg(test)]
mod tests;
pub mod trust;
mod walk;

pub use levels::Levels;
pub use measure::Measure;
pub use solution::{Minima, guaranteed_p};
pub use sweep::Sweep;
pub use walk::{Floors, Goal, Walk};
