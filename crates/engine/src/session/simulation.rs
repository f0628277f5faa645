//! QAOA and annealing on a problem's Hamiltonian.

use super::{Hamiltonian, Metadata};
use crate::base::options::Configurable;
use crate::base::{ErrorKind, Monitor, Result};
use crate::formulations::{Options, moqa};
use crate::ising::Objectives;
use crate::problem::Bits;
use crate::quantum::simulate::{Algorithm, Outcome, Simulator};
use crate::session::Session;
use std::rc::Rc;

/// What an exact simulation of a Hamiltonian measures.
#[derive(Clone, Debug, PartialEq)]
pub struct Simulation {
    pub outcome: Outcome,
    pub metadata: Metadata,
}

impl Session {
    pub fn simulate(&self, options: &Options, algorithm: &Algorithm, monitor: Monitor) -> Result<Simulation> {
        algorithm.check().map_err(|error| error.of_kind(ErrorKind::InvalidOption))?;
        Simulator::check(self.problem.variables())?;
        let hamiltonian = self.expand(options, monitor.between(0.0, 0.1))?;
        let (outcome, _) = self.simulator(options, monitor.silent())?.run(algorithm, monitor.between(0.1, 1.0))?;
        Ok(Simulation { outcome, metadata: hamiltonian.metadata })
    }

    pub fn simulator(&self, options: &Options, monitor: Monitor) -> Result<Rc<Simulator>> {
        Simulator::check(self.problem.variables())?;
        self.simulator.get(options, || self.simulator_of(&self.terms(options, monitor)?, monitor).map(Rc::new))
    }

    pub(crate) fn simulator_of(&self, hamiltonian: &Hamiltonian, monitor: Monitor) -> Result<Simulator> {
        Simulator::check(hamiltonian.metadata.qubits)?;
        // The states are ordered by MOQA's `h_max`, or by the objective alone where MOQA cannot take all constraints.
        let objectives = match moqa::form(
            &self.solver.instance,
            hamiltonian.metadata.provenance.parameters.preparation(),
            monitor,
        ) {
            Err(error) if error.kind() == ErrorKind::LimitExceeded => Objectives::unpenalised(&self.problem),
            form => form?.objectives.clone(),
        };
        let reference = self.solver.reference(f64::INFINITY, monitor)?;
        let by_maximum = reference.maximum_test(&self.problem, &objectives);
        let by_score =
            |index| reference.is_optimum(self.problem.score(&Bits::from_index(index, self.problem.variables())));
        Simulator::new(&hamiltonian.terms, &objectives, |maximum, index| {
            by_maximum(maximum).unwrap_or_else(|| by_score(index))
        })
    }
}
