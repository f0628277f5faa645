//! The numbers of the other formulations, from the same relaxation as the anchored one's and with no search.

use super::Formulation;
use super::baseline::LinearModel;
use super::prepare::{Preparation, PreparedRows};
use super::relaxation::Relaxation;
use crate::base::math::robust_mean;
use crate::base::text::significant;
use crate::problem::Function;
use crate::problem::Problem;

// Fitted on the same families as the anchored formulation's constants.
const MOQA_STRENGTH: f64 = 3.0;
const WEAKEST_MOQA: f64 = 1.0;
const UNBALANCED_STRENGTH: f64 = 3.0;
const UNBALANCED_MARGIN: f64 = 0.3;

/// A constraint, or an objective among several, with its multiplier.
struct PricedRow {
    price: f64,
    /// The length of the vector of its coefficients, and their root mean square.
    norm: f64,
    unit: f64,
}

impl PricedRow {
    fn new(slack: &Function, price: f64) -> Self {
        let norm = slack.weights().map(|weight| 4.0 * weight * weight).sum::<f64>().sqrt();
        Self { price: price.abs(), norm, unit: norm / (slack.term_count() as f64).sqrt() }
    }
}

fn rows(relaxation: &Relaxation) -> impl Iterator<Item = PricedRow> {
    let all = relaxation.rows.iter().zip(&relaxation.prices).map(|(row, &price)| PricedRow::new(&row.slack, price));
    all.filter(|row| row.norm > 0.0)
}

/// The baselines write several objectives as rows too, whose prices are the shares.
fn rows_of_a_baseline(relaxation: &Relaxation) -> Vec<PricedRow> {
    let objectives = relaxation.objectives().zip(&relaxation.shares).filter(|_| relaxation.shares.len() > 1);
    let objectives = objectives.map(|(objective, &share)| PricedRow::new(&objective, share));
    objectives.filter(|row| row.norm > 0.0).chain(rows(relaxation)).collect()
}

/// `h_max` keeps the relaxed optimum lowest while `Σ price / penalty ≤ 1`. Rows are squared where that lengthens no term.
pub fn preparation(problem: &Problem, relaxation: &Relaxation, p: u32) -> Preparation {
    let prepared = PreparedRows::new(problem, false);
    let needed = rows(relaxation).map(|row| row.price * row.norm).sum::<f64>() / prepared.objective_norm;
    let is_linear = problem.model().is_some_and(|model| model.functions().all(|function| function.degree() <= 1));
    Preparation { strength: significant((MOQA_STRENGTH * needed).max(WEAKEST_MOQA), 2), squares: p == 1 || !is_linear }
}

/// Missing a row by 1 costs more than its price and a flip's reduced cost gain.
pub fn slack(relaxation: &Relaxation) -> Formulation {
    let needed = rows_of_a_baseline(relaxation).into_iter().map(|row| row.price + relaxation.scale / row.unit);
    let lambda = needed.reduce(f64::max).unwrap_or(1.0);
    Formulation::Slack { lambda: significant(lambda, 3), is_scaled: false }
}

/// A typical flip costs about a reduced cost, and the parabola's slope at the bound is the typical price.
pub fn unbalanced(model: &LinearModel, relaxation: &Relaxation) -> Formulation {
    let tight = rows_of_a_baseline(relaxation).into_iter().filter(|row| row.price > 0.0);
    let price = robust_mean(tight.map(|row| row.price * row.unit).collect());
    let cost = UNBALANCED_STRENGTH * relaxation.scale.max(price / 10.0);
    let length = robust_mean(model.rows.iter().map(|row| row.sum.term_count() as f64).collect()).max(1.0);
    Formulation::Unbalanced {
        strength: significant(cost * length / model.objective_norm(), 2),
        margin: significant(UNBALANCED_MARGIN + price / (2.0 * cost), 3),
    }
}
