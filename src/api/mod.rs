//! The documented API, over the engine.

#[doc(hidden)]
pub mod given;
mod observer;
mod problem;
mod results;

pub use observer::Observer;
pub use problem::Problem;

use crate::base::Error;
use crate::engine::{Comparison, Hamiltonian, SampleScore, SamplerOptions, Sampling, Simulation, Solution};
use crate::formats::sheet::Sheet;
use crate::formats::study_table;
use crate::problem::Samples;
use crate::simulate::Algorithm;
use crate::study::{Study, Tally};
use crate::tune::Options;

/// The problem's Hamiltonian, with its verdict.
///
/// Where all of MOQA's numbers are given or blind, and no budget is given, a problem of more than 30 qubits is not checked.
pub fn expand(problem: &Problem, options: &Options, observer: &Observer) -> Result<Hamiltonian, Error> {
    observer.watch(|monitor| problem.instance().expand(options, monitor))
}

/// The problem's optimum, beside the ground state of its Hamiltonian.
///
/// Where all numbers are given and no budget is, the search is exact up to 30 qubits, however long it takes.
pub fn solve(problem: &Problem, options: &Options, observer: &Observer) -> Result<Solution, Error> {
    observer.watch(|monitor| problem.instance().solve(options, monitor))
}

/// Runs QAOA or annealing on the problem's Hamiltonian, with an exact state vector of up to 20 qubits.
pub fn simulate(
    problem: &Problem,
    options: &Options,
    algorithm: &Algorithm,
    observer: &Observer,
) -> Result<Simulation, Error> {
    observer.watch(|monitor| problem.instance().simulate(options, algorithm, monitor))
}

/// Samples the problem's Hamiltonian by simulated annealing, a classical stand-in for a device, and scores the samples.
pub fn sample(
    problem: &Problem,
    options: &Options,
    sampler: SamplerOptions,
    observer: &Observer,
) -> Result<Sampling, Error> {
    observer.watch(|monitor| problem.instance().sample(options, sampler, monitor))
}

/// Scores samples of any formulation in the problem's own terms, beside a proven bound. Of the options, only the budget
/// is read.
pub fn score(
    problem: &Problem,
    samples: &Samples,
    options: &Options,
    observer: &Observer,
) -> Result<SampleScore, Error> {
    observer.watch(|monitor| problem.instance().score(samples, options, monitor))
}

/// Sets MOQA beside the other formulations. Of the options, only the budget, the stiffness and `blind` are read.
///
/// Without an algorithm, each gets two layers of QAOA, as far as the budget reaches. Each is sampled too.
pub fn compare(
    problem: &Problem,
    options: &Options,
    algorithm: Option<&Algorithm>,
    observer: &Observer,
) -> Result<Comparison, Error> {
    observer.watch(|monitor| problem.instance().compare(options, algorithm, monitor))
}

/// A study's table, on one core.
#[doc(hidden)]
pub fn study(study: &Study, observer: &Observer) -> Result<Sheet, Error> {
    let mut tallies = vec![Tally::default(); study.sizes().len()];
    for (size, batch) in study.batches() {
        tallies[size].add(&observer.watch(|_| study.run(&batch))?);
    }
    Ok(study_table::table(study, &tallies))
}
