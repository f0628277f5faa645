//! Unbalanced penalisation: a QUBO with a linear and a quadratic penalty for each inequality, and no slack.

use super::linear::{self, LinearModel, LinearRow, PenalisedModel, Penalties};
use super::{Formulation, FormulationKind, Instance, Number, Options, Selection, Solver, Words};
use crate::base::math::robust_mean;
use crate::base::text::{significant, typed};
use crate::base::{Monitor, Result};
use crate::ising::RowPenalty;
use crate::problem::{Bits, Problem};
use crate::verify::Searched;

// The blind rule's constants were fitted on the same families as those of the anchored formulation.
const BLIND_STRENGTH: f64 = 3.0;
const BLIND_MARGIN: f64 = 0.3;
/// The margins that tuning tries.
const MARGINS: [f64; 12] = [0.0, 0.03, 0.06, 0.125, 0.19, 0.25, 0.375, 0.5, 0.75, 1.0, 1.5, 2.0];

pub struct Unbalanced;

/// `−λ₁·g + λ₂·g²` for each constraint, as a square around `g = λ₁ / 2λ₂`. That is `margin` typical weights inside the bound.
#[derive(Clone, Copy)]
struct Parabola {
    strength: f64,
    margin: f64,
}

impl Formulation for Unbalanced {
    fn words(&self) -> Words {
        let (title, ground_state) = ("Unbalanced penalisation", "With unbalanced penalties the ground state");
        Words { label: "Unbalanced", title, contender: [title, "unbalanced penalisation"], ground_state }
    }

    /// A typical flip costs about a reduced cost, and the parabola's slope at the bound is the typical multiplier.
    fn blind(&self, instance: &Instance, _: &Options, monitor: Monitor) -> Result<Selection> {
        let (model, relaxation) = (LinearModel::new(&instance.problem, false)?, instance.relaxation(monitor)?);
        let tight = relaxation.priced_objectives_and_constraints().filter(|row| row.price > 0.0);
        let price = robust_mean(tight.map(|row| row.price * row.unit).collect());
        let cost = BLIND_STRENGTH * relaxation.scale.max(price / 10.0);
        let length = robust_mean(model.rows.iter().map(|row| row.sum.term_count() as f64).collect()).max(1.0);
        let parabola = Parabola {
            strength: significant(cost * length / model.objective_norm(), 2),
            margin: significant(BLIND_MARGIN + price / (2.0 * cost), 3),
        };
        Ok(linear::select(PenalisedModel::new(model), parabola, false)?.after(&relaxation))
    }

    fn tuned(&self, solver: &Solver, options: &Options, monitor: Monitor) -> Result<Selection> {
        let penalised = PenalisedModel::new(LinearModel::new(&solver.instance.problem, false)?);
        let (model, is_tuned) = (&penalised.model, !penalised.model.rows.is_empty());
        let ((parabola, searched), pool, seconds_spent) =
            solver.tune(model.epigraph.clone(), options.seconds(), monitor, |pool, monitor| {
                let best = (0..pool.states.len()).rev().find(|&place| pool.is_optimum(place));
                let candidates = candidates(model, best.map(|place| &pool.states[place]));
                let tuning = is_tuned.then(|| linear::tune(&penalised, &candidates, pool, monitor)).transpose()?;
                Ok(tuning.map_or((candidates[0], Searched::No), |found| (found.chosen, found.searched)))
            })?;
        Ok(Selection {
            tuning: Some((pool, searched)),
            seconds_spent,
            ..linear::select(penalised, parabola, is_tuned)?
        })
    }

    fn qubits(&self, problem: &Problem) -> Option<usize> {
        Some(LinearModel::new(problem, false).ok()?.objective.variables())
    }
}

/// Half of the margins start from that of a best state.
fn candidates(model: &LinearModel, best: Option<&Bits>) -> Vec<Parabola> {
    let mean_margin = |bits: &Bits| {
        let one_sided = model.rows.iter().filter(|row| row.binds[0] != row.binds[1] && !row.allows_two_sums());
        let margin = |row: &LinearRow| {
            (row.sum.at_spins(bits) - row.range[usize::from(row.binds[1])]).abs() / row.typical_weight()
        };
        one_sided.clone().map(margin).sum::<f64>() / one_sided.count().max(1) as f64
    };
    let starts = [0.0].into_iter().chain(best.map(mean_margin).filter(|&margin| margin > 0.0));
    let margins = starts.flat_map(|start| MARGINS.map(|margin| start + margin));
    let strengths = (-8..32).map(|k| significant(libm::exp2(f64::from(k) / 2.0), 2));
    margins.flat_map(|margin| strengths.clone().map(move |strength| Parabola { strength, margin })).collect()
}

impl Penalties for Parabola {
    const KIND: FormulationKind = FormulationKind::Unbalanced;

    fn of_rows(self, model: &LinearModel) -> Vec<RowPenalty> {
        let objective_norm = model.objective_norm();
        let penalty = |row: &LinearRow| {
            let [low, high] = row.range;
            let free_range = match row.binds {
                _ if row.allows_two_sums() => row.range,
                [true, false] if low < high => [low + self.margin * row.typical_weight(); 2],
                [false, true] if low < high => [high - self.margin * row.typical_weight(); 2],
                _ => [row.middle(); 2],
            };
            RowPenalty { weight: self.strength * objective_norm / (row.norm * row.norm), free_range }
        };
        model.rows.iter().map(penalty).collect()
    }

    fn description(self) -> String {
        format!(
            "unbalanced penalties of strength {} and margin {}",
            typed(self.strength),
            typed(significant(self.margin, 3))
        )
    }

    fn numbers(self) -> [(&'static str, Number); 2] {
        [("strength", Number::Real(self.strength)), ("margin", Number::Real(self.margin))]
    }
}
