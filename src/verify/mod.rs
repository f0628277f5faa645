//! Whether a Hamiltonian's ground states are optima of its problem.

mod energy;
mod pool;
mod reference;
mod rounding;
mod terms;
mod verdict;

pub use energy::{AnchoredEnergy, Energy, MinMaxEnergy, QuboEnergy, StateValues};
pub use pool::{GapEstimate, SearchEffort, Searched, StatePool};
pub use reference::Reference;
pub use rounding::{RoundingCheck, RoundingRisk};
pub use terms::{TABULATED_VARIABLES, TermCheck};
pub use verdict::{Counterexample, Unproven, Verdict};
