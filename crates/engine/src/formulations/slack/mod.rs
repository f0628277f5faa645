//! The slack QUBO, which makes each inequality an equality with a whole number on extra qubits.

use super::linear::{self, LinearModel, LinearRow, PenalisedModel, Penalties};
use super::{Formulation, FormulationKind, Instance, Number, Options, Selection, Solver, Words};
use crate::base::text::{significant, typed};
use crate::base::{Monitor, Result};
use crate::ising::RowPenalty;
use crate::problem::Problem;
use crate::verify::Searched;
use crate::verify::tuner::{self, Termination};

pub struct Slack;

/// `λ·(g − s)²` for each constraint. If it is scaled, one with smaller weights than the largest has a larger λ.
#[derive(Clone, Copy)]
struct Lambda {
    lambda: f64,
    is_scaled: bool,
}

impl Formulation for Slack {
    fn words(&self) -> Words {
        let title = "Slack QUBO";
        Words {
            label: title,
            title,
            contender: [title, "the slack QUBO"],
            ground_state: "The slack QUBO’s ground state",
        }
    }

    /// Missing a constraint by 1 costs more than its multiplier and a flip's reduced cost gain.
    fn blind(&self, instance: &Instance, _: &Options, monitor: Monitor) -> Result<Selection> {
        let (model, relaxation) = (LinearModel::new(&instance.problem, true)?, instance.relaxation(monitor)?);
        let needed = relaxation.priced_objectives_and_constraints().map(|row| row.price + relaxation.scale / row.unit);
        let lambda = Lambda { lambda: significant(needed.reduce(f64::max).unwrap_or(1.0), 3), is_scaled: false };
        Ok(linear::select(PenalisedModel::new(model), lambda, false)?.after(&relaxation))
    }

    fn tuned(&self, solver: &Solver, options: &Options, monitor: Monitor) -> Result<Selection> {
        let penalised = PenalisedModel::new(LinearModel::new(&solver.instance.problem, true)?);
        let (model, candidates) = (&penalised.model, candidates(&penalised.model));
        let (tuning, pool, seconds_spent) =
            solver.tune(model.epigraph.clone(), options.seconds(), monitor, |pool, monitor| {
                let is_worthwhile = !model.rows.is_empty() && tuner::can_prove(pool, monitor);
                is_worthwhile.then(|| linear::tune(&penalised, &candidates, pool, monitor)).transpose()
            })?;
        // Slacks promise to be right, so without a proof they take the penalty that always is.
        let proven = tuning.filter(|found| {
            found.termination == Termination::Unrefuted && matches!(found.searched, Searched::Exactly(_))
        });
        let is_tuned = proven.is_some();
        let (lambda, searched) = proven.map_or((candidates[0], Searched::No), |found| (found.chosen, found.searched));
        Ok(Selection { tuning: Some((pool, searched)), seconds_spent, ..linear::select(penalised, lambda, is_tuned)? })
    }

    fn qubits(&self, problem: &Problem) -> Option<usize> {
        let model = LinearModel::new(problem, true).ok()?;
        Some(model.qubits(&Lambda { lambda: 1.0, is_scaled: false }.of_rows(&model)))
    }
}

/// The first is right whatever the problem: it costs more to miss a constraint by 1 than the objective can gain.
fn candidates(model: &LinearModel) -> Vec<Lambda> {
    let enough = Some(2.25 * model.objective.l1_norm()).filter(|&lambda| lambda > 0.0).unwrap_or(1.0);
    let lambdas = (0..64).map(|k| significant(enough * libm::exp2(-f64::from(k) / 4.0), 3));
    lambdas.flat_map(|lambda| [false, true].map(|is_scaled| Lambda { lambda, is_scaled })).collect()
}

impl Penalties for Lambda {
    const KIND: FormulationKind = FormulationKind::Slack;

    fn of_rows(self, model: &LinearModel) -> Vec<RowPenalty> {
        let largest = model.rows.iter().map(|row| row.norm).fold(0.0, f64::max);
        let penalty = |row: &LinearRow| RowPenalty {
            weight: if self.is_scaled { self.lambda * largest / row.norm } else { self.lambda },
            free_range: if row.is_whole && row.range[0] <= row.range[1] { row.range } else { [row.middle(); 2] },
        };
        model.rows.iter().map(penalty).collect()
    }

    fn description(self) -> String {
        format!("slacks with λ = {}{}", typed(self.lambda), if self.is_scaled { " on the largest row" } else { "" })
    }

    fn numbers(self) -> [(&'static str, Number); 2] {
        [("lambda", Number::Real(self.lambda)), ("scaled", Number::Switch(self.is_scaled))]
    }
}
