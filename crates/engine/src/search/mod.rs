//! Solvers, which find the low states of some functions: exactly by branch and bound, and heuristically past that.

mod exact;
mod heuristic;
mod measure;
pub mod pareto;
mod repair;

pub use exact::branch_and_bound::{BranchAndBound, LowerBounds, Stopped, Visitor};
pub use exact::ground_gap::{GroundGap, GroundGapSearch};
pub use exact::levels::{LevelsVisitor, LowestLevels};
pub use exact::lowest_states::{SORTED_STATES, StateOrder, lowest_states};
pub use exact::mean_filter::MeanFilter;
pub use exact::optima::{ConstraintHandling, Optima};
pub use exact::sweep::PowerSweep;
pub use heuristic::{Literal, Propagator, Sampler, feasible_states, low_states, tabu};
pub use measure::{Criterion, Measure};
pub use repair::Repairer;
