//! The anchored formulation at one stiffness, ready to be expanded and searched.

use crate::base::Monitor;
use crate::formulate::anchored::Anchored;
use crate::formulate::squares::multiplied_out;
use crate::formulate::{Ising, Objectives, UnexpandedSum};
use std::cell::OnceCell;

pub struct AnchoredForm {
    pub sum: UnexpandedSum,
    /// The one objective: all of the sum but the squares of `nonlinear`.
    pub objective: Objectives,
    /// Their squares may have more factors than an objective can hold, so they are expanded apart.
    pub nonlinear: Option<Objectives>,
    functions: OnceCell<Vec<Ising>>,
}

impl AnchoredForm {
    pub fn new(anchored: &Anchored, stiffness: f64, monitor: Monitor) -> Self {
        let sum = anchored.unexpanded(stiffness);
        let of_degree =
            |is_linear: bool| sum.functions.iter().filter(move |function| (function.degree() <= 1) == is_linear);
        let objective = Objectives::new(vec![multiplied_out(&sum.base, of_degree(true), monitor)]);
        let nonlinear: Vec<Ising> = of_degree(false).map(|function| function.to_ising(sum.base.variables())).collect();
        let nonlinear = (!nonlinear.is_empty()).then(|| Objectives::new(nonlinear));
        Self { sum, objective, nonlinear, functions: OnceCell::new() }
    }

    /// The base, and then each function that is squared and its negative.
    pub fn functions(&self) -> &[Ising] {
        self.functions.get_or_init(|| {
            let signed =
                self.sum.functions.iter().flat_map(|function| [1.0, -1.0].map(|sign| function.affine(0.0, sign)));
            let signed = signed.map(|function| function.to_ising(self.sum.base.variables()));
            [self.sum.base.clone()].into_iter().chain(signed).collect()
        })
    }
}
