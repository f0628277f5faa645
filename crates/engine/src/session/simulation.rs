//! QAOA and annealing on a problem's Hamiltonian.

use super::{Hamiltonian, Metadata};
use crate::base::options::Configurable;
use crate::base::{ErrorKind, Monitor, Result};
use crate::formulations::{Options, moqa};
use crate::ising::Objectives;
use crate::ising::table::largest_values;
use crate::problem::Bits;
use crate::quantum::angles::Start;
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
        Simulator::check(self.problem.variables(), algorithm.is_single_run())?;
        let hamiltonian = self.expand(options, monitor.between(0.0, 0.1))?;
        Simulator::check(hamiltonian.metadata.qubits, algorithm.is_single_run())?;
        let simulator = self.simulator(options, algorithm.start.unwrap_or_default(), monitor.silent())?;
        let (outcome, _) = simulator.run(algorithm, None, monitor.between(0.1, 1.0))?;
        Ok(Simulation { outcome, metadata: hamiltonian.metadata })
    }

    /// Simulates the very terms of a Hamiltonian of this problem.
    pub fn simulate_terms(
        &self,
        hamiltonian: &Hamiltonian,
        algorithm: &Algorithm,
        monitor: Monitor,
    ) -> Result<Simulation> {
        Simulator::check(hamiltonian.metadata.qubits, algorithm.is_single_run())?;
        let simulator = self.simulator_of(hamiltonian, algorithm.start.unwrap_or_default(), monitor.silent())?;
        Ok(Simulation { outcome: simulator.run(algorithm, None, monitor)?.0, metadata: hamiltonian.metadata.clone() })
    }

    pub fn simulator(&self, options: &Options, start: Start, monitor: Monitor) -> Result<Rc<Simulator>> {
        Simulator::check(self.problem.variables(), true)?;
        let make = || self.simulator_of(&self.terms(options, monitor)?, start, monitor).map(Rc::new);
        self.simulator.get(&(options.clone(), start), make)
    }

    pub(crate) fn simulator_of(&self, hamiltonian: &Hamiltonian, start: Start, monitor: Monitor) -> Result<Simulator> {
        Simulator::check(hamiltonian.metadata.qubits, true)?;
        // MOQA's `h_max` settles for most states whether they are optima. Where MOQA cannot take all constraints, the
        // objective alone rules most out.
        let preparation = hamiltonian.metadata.provenance.parameters.preparation();
        let objectives = match moqa::form(&self.solver.instance, preparation, monitor) {
            Err(error) if error.kind() == ErrorKind::LimitExceeded => Objectives::unpenalised(&self.problem),
            form => form?.objectives.clone(),
        };
        let reference = self.solver.reference(f64::INFINITY, monitor)?;
        let by_maximum = reference.maximum_test(&self.problem, &objectives);
        let by_score =
            |index| reference.is_optimum(self.problem.score(&Bits::from_index(index, self.problem.variables())));
        let maxima = largest_values(objectives.all(), objectives.variables()).into_iter().zip(0..);
        let is_optimal =
            maxima.map(|(maximum, index)| by_maximum(maximum).unwrap_or_else(|| by_score(index))).collect();
        Simulator::new(hamiltonian.cost(start, monitor)?, is_optimal)
    }
}
