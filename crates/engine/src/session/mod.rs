//! What every front end asks of a problem: its Hamiltonian, its minima, a simulation, samples and a comparison.
//!
//! Results are data. `report/` makes sentences and keys of them.

use crate::base::options::Configurable;
use crate::quantum::angles::Start;
mod bit_order;
mod choice;
mod compare;
mod control;
mod deriving;
mod expansion;
mod front;
mod hamiltonian;
mod minima;
mod sampling;
mod score;
mod simulation;
mod solution;
mod statistics;
mod tally;
#[cfg(test)]
mod tests;

use crate::base::ErrorKind;
pub use choice::Advice;
pub use compare::{Comparison, ComparisonRow, Contender, Metrics, Omission};
pub use control::{Guessing, Summary};
pub use deriving::Deriving;
pub use expansion::Checked;
pub use front::{Front, FrontPoint};
pub use hamiltonian::{Hamiltonian, Metadata};
pub use minima::Minima;
pub use sampling::{SamplerOptions, Sampling, anneal};
pub use score::{BestSample, SampleScore, relative_gap};
pub use simulation::Simulation;
pub use solution::{Point, Solution};
pub use statistics::Fit;

use crate::base::{Cache, Monitor, Result};
use crate::formulations;
use crate::formulations::{Instance, Options, Selection, Solver};
use crate::problem::Problem;
use crate::quantum::simulate::Simulator;
use std::rc::Rc;
use std::sync::Arc;

/// Enough for a drag of the page's slider and back.
const KEPT_MINIMA: usize = 24;

/// One problem, with the last of each thing that was costly to work out. No result depends on what is kept.
pub struct Session {
    pub stated: Arc<Problem>,
    /// The stated problem with a variable for each qubit.
    pub problem: Arc<Problem>,
    pub(crate) solver: Solver,
    /// The page shows one Hamiltonian's terms beside the landscape of another.
    selections: Cache<Options, Rc<Selection>, 2>,
    minima: Cache<Options, Rc<Minima>, KEPT_MINIMA>,
    /// The terms before any threshold or normalising, and the terms after those.
    whole_terms: Cache<Options, Hamiltonian, 1>,
    terms: Cache<Options, Hamiltonian, 1>,
    simulator: Cache<(Options, Start), Rc<Simulator>, 1>,
}

impl Session {
    pub fn new(stated: impl Into<Arc<Problem>>) -> Self {
        let instance = Instance::new(stated.into());
        let (stated, problem) = (instance.stated.clone(), instance.problem.clone());
        let (selections, minima, whole_terms, terms, simulator) = Default::default();
        Self { stated, problem, solver: Solver::new(instance), selections, minima, whole_terms, terms, simulator }
    }

    pub(crate) fn selection(&self, options: &Options, monitor: Monitor) -> Result<Rc<Selection>> {
        options.check().map_err(|error| error.of_kind(ErrorKind::InvalidOption))?;
        let options = options.unfinished();
        self.selections.get(&options, || formulations::select(&self.solver, &options, monitor).map(Rc::new))
    }
}
