//! Finding low states: exactly by branch and bound, past that by annealing and tabu search; and landscapes.

mod budget;
mod exact;
pub mod ground;
mod heuristic;
pub mod landscape;
mod measure;
pub mod penalty;
pub mod shift;
mod solution;
#[cfg(test)]
mod tests;
pub mod trust;
pub mod wells;

pub use budget::Budget;
pub use exact::branch_and_bound::{BranchAndBound, LowerBounds, Visitor};
pub use exact::ground_gap::{GroundGap, Judge};
pub use exact::levels::{LevelsVisitor, LowestLevels};
pub use exact::mean_filter::MeanFilter;
pub use exact::optima::{Optima, Ranking};
pub use exact::sweep::PowerSweep;
pub use heuristic::starts::Starts;
pub use heuristic::tabu;
pub use measure::Measure;
pub use solution::{Minima, Posed, guaranteed_p};
