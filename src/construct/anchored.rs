//! The anchored formulation at one stiffness, ready to be expanded and searched.

use crate::base::{Monitor, limits};
use crate::formulate::anchored::Anchored;
use crate::formulate::squares::{add_square, multiplied_out};
use crate::formulate::{Ising, Objectives, UnexpandedSum};

pub struct AnchoredForm {
    pub sum: UnexpandedSum,
    /// The one objective: all of the sum but the squares of `nonlinear`.
    pub objective: Objectives,
    /// Their squares may have more factors than an objective can hold, so they are expanded apart.
    pub nonlinear: Option<Objectives>,
}

impl AnchoredForm {
    pub fn new(anchored: &Anchored, stiffness: f64, monitor: Monitor) -> Self {
        let sum = anchored.unexpanded(stiffness);
        let (n, mut linear, mut nonlinear) = (sum.base.variables(), Vec::new(), Vec::new());
        let mut base = Ising::builder(n);
        base.ising(&sum.base, 1.0);
        for function in &sum.functions {
            match function.degree() {
                ..=1 => linear.push(function),
                // The square of a short function takes less room than a number for each qubit would.
                degree if 2 * degree <= limits::DEGREE && function.term_count() <= n.isqrt() => {
                    add_square(&mut base, 1.0, function)
                }
                _ => nonlinear.push(Ising::of(function, n)),
            }
        }
        let objective = Objectives::new(vec![multiplied_out(&base.finish(), &linear, monitor)]);
        Self { objective, nonlinear: (!nonlinear.is_empty()).then(|| Objectives::new(nonlinear)), sum }
    }
}
