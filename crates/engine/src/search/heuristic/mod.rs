//! Seeded local searches, for problems past the exact search. They count their work, so their results are fixed.

mod diving;
mod feasible;
mod flips;
mod neighbourhood;
mod propagation;
mod sampler;
pub mod tabu;

use crate::relaxation::Relaxation;
pub use flips::FlipDeltas;
pub use propagation::{Literal, Propagator};
pub use sampler::Sampler;

use super::Measure;
use crate::base::Monitor;
use crate::ising::{Objectives, UnexpandedSum};
use crate::problem::{Bits, Model, Problem};
use feasible::Effort;

/// The anneals of a problem without constraints take about so long together, in at most so many reads.
const ANNEALING_SECONDS: f64 = 0.15;
const ANNEALING_READS: usize = 8;
/// A longer anneal gains less than a second one.
const SWEEPS_PER_VARIABLE: usize = 10;

/// Good states of a problem without constraints, which no formulation has a say in. An anneal of the mean objective
/// scores one flip in a step, so on a large problem it gets further than the tabu search that follows it.
pub fn low_states(problem: &Problem, monitor: Monitor) -> Vec<Bits> {
    let objectives = Objectives::unpenalised(problem);
    let annealed = problem.many_parts().is_none().then(|| {
        let mut sampler = Sampler::new(&UnexpandedSum::of(objectives.mean()), 0);
        let sweeps = SWEEPS_PER_VARIABLE * problem.variables();
        sampler.minima(ANNEALING_SECONDS, ANNEALING_READS, sweeps, monitor.between(0.0, 0.6))
    });
    let annealed: Vec<Bits> = annealed.iter().flatten().map(|bits| objectives.canonical(bits)).collect();
    let largest = |bits: &Bits| Measure::Largest.of(&objectives.values(bits));
    let start = annealed.iter().min_by(|a, b| largest(a).total_cmp(&largest(b)));
    let improved = tabu::search(&objectives, Measure::Largest, start, monitor.between(0.6, 1.0));
    improved.into_iter().map(|(_, bits)| bits).chain(annealed).collect()
}

/// A tabu search starts from the rounded relaxation. In a linear model, dives then improve on it.
pub fn feasible_states(model: &Model, relaxation: &Relaxation, monitor: Monitor) -> Vec<Bits> {
    let rounded = Bits(relaxation.means.iter().map(|&mean| mean < 0.0).collect());
    if relaxation.is_linear() {
        let searched = feasible::search(model, &rounded, Effort::SHORT, monitor.between(0.2, 0.6));
        let improved = diving::search(model, relaxation, searched.first(), monitor);
        if !improved.is_empty() {
            return [improved, searched].concat();
        }
    }
    feasible::search(model, &rounded, Effort::FULL, monitor.between(0.6, 1.0))
}
