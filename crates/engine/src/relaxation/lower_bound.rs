//! A proven bound on a problem's optimum, with no search.

use crate::base::Monitor;
use crate::ising::MultiwayPartition;
use crate::ising::bounds::best_lower_bound;
use crate::problem::{Body, Problem, TIE};
use crate::relaxation::{Ising, Relaxation, RelaxationStatus};

/// No feasible state is below it, as the problem is minimised. There is none if the relaxation is infeasible.
pub fn of_optimum(problem: &Problem, relaxation: &Relaxation, monitor: Monitor) -> Option<f64> {
    let bound = match &problem.body {
        Body::Partition(graph) if graph.parts.are_many() => {
            below(&MultiwayPartition::of(graph).simplex_mean(), monitor).max(graph.lowest_load())
        }
        Body::Partition(graph) => lagrangian_bound(relaxation, monitor)?.max(graph.lowest_load()),
        Body::Model(model) => {
            let termwise = model.objectives.iter().map(|objective| {
                let [low, high] = objective.range(model.domain).map(|end| model.sense.sign() * end);
                low.min(high) - TIE * objective.size()
            });
            let bound = termwise.fold(lagrangian_bound(relaxation, monitor.between(0.0, 0.5))?, f64::max);
            // The entropy costs a linear model a little of its bound, and a colder relaxation wins that back.
            match model.functions().all(|function| function.degree() <= 1) {
                true => bound.max(lagrangian_bound(&relaxation.colder(monitor.between(0.5, 1.0)), monitor.silent())?),
                false => bound,
            }
        }
    };
    Some(if problem.has_whole_values() { bound.ceil() + 0.0 } else { bound })
}

/// It holds for any multipliers, so a rough relaxation only makes it weaker.
fn lagrangian_bound(relaxation: &Relaxation, monitor: Monitor) -> Option<f64> {
    let rows = relaxation.rows.iter().zip(&relaxation.prices);
    let of_rows: f64 = rows.map(|(row, price)| price.abs() * (row.allowance + TIE * row.slack.size())).sum();
    let of_objectives: f64 = relaxation.objectives().map(|objective| TIE * objective.size()).sum();
    let lagrangian = Ising::of(&relaxation.lagrangian(|_| true), relaxation.means.len());
    (relaxation.status != RelaxationStatus::Infeasible).then(|| below(&lagrangian, monitor) - of_rows - of_objectives)
}

fn below(h: &Ising, monitor: Monitor) -> f64 {
    best_lower_bound(1, |_| h, f64::NEG_INFINITY, monitor) - TIE * h.size()
}
