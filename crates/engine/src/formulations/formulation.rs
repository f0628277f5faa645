//! What a formulation provides.

use super::moqa::Powers;
use super::{Calibration, Instance, Multiplier, Options, Selection, Solver};
use crate::base::{Monitor, Result};
use crate::expand::Expansion;
use crate::ising::UnexpandedSum;
use crate::problem::{Problem, Samples};
use crate::verify::{Energy, Epigraph, StateValues};

pub trait Formulation {
    fn words(&self) -> Words;

    /// The options that it reads, besides those that every formulation does.
    fn options(&self) -> &'static [&'static str] {
        &[]
    }

    /// Takes the numbers that the options leave open from bounds and the relaxation.
    fn blind(&self, instance: &Instance, options: &Options, monitor: Monitor) -> Result<Selection>;

    /// May tune those numbers on the answer.
    fn tuned(&self, solver: &Solver, options: &Options, monitor: Monitor) -> Result<Selection> {
        self.blind(&solver.instance, options, monitor)
    }

    /// Refuses an expansion that is too large, before any number is worked out for it.
    fn check_size(&self, _solver: &Solver, _options: &Options) -> Result<()> {
        Ok(())
    }

    /// How many qubits it has on a problem in bits; `None` where it does not apply.
    fn qubits(&self, problem: &Problem) -> Option<usize> {
        Some(problem.variables())
    }
}

/// What a formulation is called.
#[derive(Clone, Copy)]
pub struct Words {
    /// A short name, for places with little room.
    pub label: &'static str,
    pub title: &'static str,
    /// The formulation's name in a comparison: as the title of its row, and inside a sentence.
    pub contender: [&'static str; 2],
    /// The start of a sentence about its ground state.
    pub ground_state: &'static str,
}

/// A Hamiltonian whose numbers are settled, and whose terms are not yet multiplied out.
pub trait Unexpanded {
    /// The same function as its terms, which a sampler can evaluate quickly.
    fn sum(&self) -> Result<UnexpandedSum>;

    fn expand(&self, options: &Options, monitor: Monitor) -> Result<Expansion>;

    /// The same function as the searches take it. `values` belongs to the pool of states that it is used with.
    fn energy<'a>(&'a self, values: &'a StateValues) -> Box<dyn Energy + 'a>;

    /// The names of its qubits after the problem's.
    fn extra_qubits(&self) -> Vec<String> {
        Vec::new()
    }

    fn epigraph(&self) -> Option<Epigraph> {
        None
    }

    /// The numbers that it has for each objective and each constraint.
    fn multipliers(&self) -> Vec<Multiplier> {
        Vec::new()
    }

    /// Its numbers after one more step of calibration, where it has such a rule.
    fn recalibrated(&self, _samples: &Samples) -> Option<Calibration> {
        None
    }

    /// The paper's theorem and figures are about a sum of powers.
    fn powers(&self) -> Option<&Powers> {
        None
    }
}
