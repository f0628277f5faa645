//! Finding low states: exactly by branch and bound, past that by annealing and tabu search; and landscapes.

mod anneal;
mod budget;
mod feasible;
mod flips;
pub mod floor;
pub mod ground;
pub mod landscape;
mod levels;
pub mod local;
mod measure;
pub mod penalty;
mod podium;
mod position;
mod shortlist;
mod solution;
mod standing;
mod starts;
mod sweep;
#[cfg(test)]
mod tests;
pub mod trust;
mod walk;
pub mod wells;

pub use budget::Budget;
pub use levels::{Levels, Ties};
pub use measure::Measure;
pub use podium::{Podium, Ranking};
pub use shortlist::Shortlist;
pub use solution::{Minima, Posed, guaranteed_p};
pub use standing::{Judge, Standing};
pub use starts::Starts;
pub use sweep::Sweep;
pub use walk::{Floors, Goal, Walk};
