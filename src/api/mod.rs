//! The documented API. Each call opens a session of the engine.

mod hamiltonian;
mod observer;
mod problem;
mod results;
mod study;

pub use hamiltonian::Hamiltonian;
pub use observer::Observer;
pub use problem::Problem;
pub use results::{Comparison, Simulation};
pub use study::{StudyTable, study};

use crate::call::Command;
use moqa_engine::base::Error;
use moqa_engine::problem::Samples;
use moqa_engine::{Algorithm, Front, Options, SampleScore, SamplerOptions, Sampling, Solution};

/// The problem's Hamiltonian, with its verdict.
///
/// Where all of MOQA's numbers are given or blind, and no budget is given, a problem of more than 30 qubits is not checked.
pub fn expand(problem: &Problem, options: &Options, observer: &Observer) -> Result<Hamiltonian, Error> {
    observer.watch(|monitor| problem.session().expand(options, monitor)).map(|list| Hamiltonian(list, options.clone()))
}

/// The problem's optimum, beside the ground state of its Hamiltonian.
///
/// Where all numbers are given and no budget is, the search is exact up to 30 qubits, however long it takes.
pub fn solve(problem: &Problem, options: &Options, observer: &Observer) -> Result<Solution, Error> {
    let mut solution = observer.watch(|monitor| problem.session().solve(options, monitor))?;
    solution.warnings.extend(Command::Solve.unused(options));
    Ok(solution)
}

/// Runs QAOA or annealing on the problem's Hamiltonian, with an exact state vector of up to 20 qubits, or 24 with
/// given angles.
pub fn simulate(
    problem: &Problem,
    options: &Options,
    algorithm: &Algorithm,
    observer: &Observer,
) -> Result<Simulation, Error> {
    observer.watch(|monitor| problem.session().simulate(options, algorithm, monitor)).map(Simulation)
}

/// Samples the problem's Hamiltonian by simulated annealing, a classical stand-in for a device, and scores the samples.
pub fn sample(
    problem: &Problem,
    options: &Options,
    sampler: SamplerOptions,
    observer: &Observer,
) -> Result<Sampling, Error> {
    observer.watch(|monitor| problem.session().sample(options, sampler, monitor))
}

/// Scores samples of any formulation in the problem's own terms, beside a proven bound. Of the options, only the budget
/// is read, and a warning names any other.
pub fn score(
    problem: &Problem,
    samples: &Samples,
    options: &Options,
    observer: &Observer,
) -> Result<SampleScore, Error> {
    let mut score = observer.watch(|monitor| problem.session().score(samples, options, monitor))?;
    score.unused.extend(Command::Score.unused(options));
    Ok(score)
}

/// The Pareto front of a model with 2 to 8 objectives. It is exact as far as the budget allows.
///
/// Of the options, only the budget and `blind` are read, and a warning names any other.
pub fn front(problem: &Problem, options: &Options, observer: &Observer) -> Result<Front, Error> {
    let mut front = observer.watch(|monitor| problem.session().front(options, monitor))?;
    front.unused.extend(Command::Front.unused(options));
    Ok(front)
}

/// Sets MOQA beside the other formulations. Of the options, only the budget, the stiffness and `blind` are read, and a
/// warning names any other.
///
/// Without an algorithm, each gets two layers of QAOA, as far as the budget reaches. Each is sampled too.
pub fn compare(
    problem: &Problem,
    options: &Options,
    algorithm: Option<&Algorithm>,
    observer: &Observer,
) -> Result<Comparison, Error> {
    let table = observer.watch(|monitor| problem.session().compare(options, algorithm, monitor))?;
    Ok(Comparison { table, unused: Command::Compare.unused(options) })
}
