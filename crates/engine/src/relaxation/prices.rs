//! The constraints with their multipliers and sizes, from which a formulation takes its numbers with no search.

use super::Relaxation;
use crate::problem::Function;

/// A constraint, or an objective among several, with its multiplier.
pub struct PricedRow {
    pub price: f64,
    /// The length of the vector of its coefficients, and their root mean square.
    pub norm: f64,
    pub unit: f64,
}

impl PricedRow {
    /// `None` for a constant.
    fn new(slack: &Function, price: f64) -> Option<Self> {
        let norm = slack.weights().map(|weight| 4.0 * weight * weight).sum::<f64>().sqrt();
        (norm > 0.0).then(|| Self { price: price.abs(), norm, unit: norm / (slack.term_count() as f64).sqrt() })
    }
}

impl Relaxation {
    pub fn priced_constraints(&self) -> impl Iterator<Item = PricedRow> {
        self.rows.iter().zip(&self.prices).filter_map(|(row, &price)| PricedRow::new(&row.slack, price))
    }

    /// Where several objectives are written as constraints too, their shares are their multipliers.
    pub fn priced_objectives_and_constraints(&self) -> impl Iterator<Item = PricedRow> {
        let objectives = self.objectives().zip(&self.shares).filter(|_| self.shares.len() > 1);
        objectives.filter_map(|(objective, &share)| PricedRow::new(&objective, share)).chain(self.priced_constraints())
    }
}
