//! Seeded local searches, for problems past the exact search. They count their work, so their results are fixed.

mod anneal;
mod diving;
mod feasible;
mod flips;
mod neighbourhood;
mod propagation;
mod sampler;
pub mod tabu;

pub use sampler::Sampler;

use super::Measure;
use crate::base::Monitor;
use crate::formulate::Objectives;
use crate::formulate::relaxation::Relaxation;
use crate::problem::{Bits, Model, Problem};
use feasible::Effort;

/// Good feasible states of a problem, which no formulation has a say in.
pub fn good_states(problem: &Problem, monitor: Monitor) -> Vec<Bits> {
    if let Some(model) = problem.model().filter(|model| !model.constraints().is_empty()) {
        return feasible_states(problem, model, monitor);
    }
    let objectives = Objectives::unpenalised(problem);
    let annealed = match problem.many_parts() {
        Some(_) => Vec::new(),
        None => anneal::low_states(&objectives.mean(), monitor.between(0.0, 0.6)),
    };
    let annealed: Vec<Bits> = annealed.iter().map(|bits| objectives.canonical(bits)).collect();
    let largest = |bits: &Bits| Measure::Largest.of(&objectives.values(bits));
    let start = annealed.iter().min_by(|a, b| largest(a).total_cmp(&largest(b)));
    let improved = tabu::search(&objectives, Measure::Largest, start, monitor.between(0.6, 1.0));
    improved.into_iter().map(|(_, bits)| bits).chain(annealed).collect()
}

/// A tabu search starts from the rounded relaxation. In a linear model, dives then improve on it.
fn feasible_states(problem: &Problem, model: &Model, monitor: Monitor) -> Vec<Bits> {
    let relaxation = Relaxation::solve(problem, monitor.between(0.0, 0.2));
    let rounded = Bits(relaxation.means.iter().map(|&mean| mean < 0.0).collect());
    if relaxation.is_linear() {
        let searched = feasible::search(model, &rounded, Effort::SHORT, monitor.between(0.2, 0.6));
        let improved = diving::search(model, &relaxation, searched.first(), monitor);
        if !improved.is_empty() {
            return [improved, searched].concat();
        }
    }
    feasible::search(model, &rounded, Effort::FULL, monitor.between(0.6, 1.0))
}
