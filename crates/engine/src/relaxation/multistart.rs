//! Picks a point of the relaxation. One that is not linear has local minima, so it is solved from several starts.

use super::dual_ascent::Cooling;
use super::{Relaxation, RelaxationStatus};
use crate::base::Monitor;
use crate::problem::{Body, Function, Problem};
use std::ops::Range;

/// The starts of one relaxation, and the terms that they may have together.
const MOST_STARTS: usize = 32;
const RESTARTED_TERMS: usize = 20_000;

impl Relaxation {
    /// A relaxation whose point is to be followed, where [`solve`](Self::solve) is for its multipliers.
    ///
    /// A partition has its heaviest vertex put into the first part. That loses no split, and it makes the parts differ, so
    /// that the point can balance them. The qubits of that vertex are returned too.
    pub fn for_its_point(problem: &Problem, monitor: Monitor) -> (Self, Range<usize>) {
        // Cores and blind weights take numbers from this point, so no state may be scored to pick it.
        Self::best_of_starts(problem, |_, _| 0.0, monitor)
    }

    /// `score` is given a point and the pinned qubits. The lowest score wins, and then the lowest relaxed value.
    pub(super) fn best_of_starts(
        problem: &Problem,
        score: impl Fn(&[f64], &Range<usize>) -> f64,
        monitor: Monitor,
    ) -> (Self, Range<usize>) {
        let (mut unsolved, mut pinned) = (Self { is_symmetric: false, ..Self::unsolved(problem) }, 0..0);
        if let Body::Partition(graph) = &problem.body {
            let weights = graph.vertices.iter().map(|vertex| vertex.weight.abs()).enumerate();
            let heaviest = weights.max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(vertex, _)| vertex);
            pinned = heaviest * graph.parts.qubits()..(heaviest + 1) * graph.parts.qubits();
            for function in unsolved.differences.iter_mut().chain([&mut unsolved.first]) {
                *function = function.with_values(|k| pinned.contains(&k).then_some(1.0));
            }
        }
        let terms: usize = unsolved.functions().map(Function::term_count).sum();
        let starts = if unsolved.is_linear() { 1 } else { (RESTARTED_TERMS / terms).clamp(1, MOST_STARTS) };
        let solved = (0..starts).map(|seed| {
            // Slow cooling forgets where it started, so it is tried only once.
            let cooling = if seed == 0 { Cooling::FOR_PENALTIES } else { Cooling::QUENCH };
            let mut relaxation = unsolved.clone();
            relaxation.optimise(cooling, seed as u32, monitor.step(seed, starts));
            let Self { means, status, .. } = &relaxation;
            let value = relaxation.objectives().map(|h| h.mean(means)).fold(f64::NEG_INFINITY, f64::max);
            ((*status != RelaxationStatus::Converged, score(means, &pinned), value), relaxation)
        });
        let best = solved.reduce(|best, next| if next.0 < best.0 { next } else { best });
        (best.map_or(unsolved, |(_, relaxation)| relaxation), pinned)
    }
}
