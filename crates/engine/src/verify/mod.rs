//! Whether a Hamiltonian's ground states are optima of its problem, and the loop that looks for one whose are.

mod energy;
mod epigraph;
mod pool;
mod reference;
mod terms;
pub mod tuner;
mod verdict;

pub use energy::{Energy, GapQuery, MinMaxEnergy, StateValues, low_states, penalised_search};
pub use epigraph::Epigraph;
pub use pool::{GapEstimate, SearchEffort, Searched, StatePool};
pub use reference::{BestKnown, Reference};
pub use terms::{TABULATED_VARIABLES, TermCheck};
pub use verdict::{Counterexample, RoundingRisk, Unproven, Verdict};
