//! Objectives → Pauli terms: `Σ_m (h_m + c)^p = Σ_x C(x)·Z(x)`. One algorithm a module.
//!
//! The kernels are never inlined: a browser optimises a function only between calls, and a small one sooner.

mod algorithm1;
mod any_degree;
pub mod counts;
mod plan;
mod ranked;
mod ranking;
mod rounding;
mod sparse;
mod terms;
#[cfg(test)]
mod tests;
pub mod walsh;

pub use plan::Plan;
pub use terms::Terms;

use crate::base::{Monitor, Named, Result, error, text};
use crate::formulate::{Ising, Objectives};
use serde::{Deserialize, Serialize};
use strum::{IntoStaticStr, VariantArray};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "lowercase")]
pub enum Method {
    Auto,
    Algorithm1,
    Walsh,
    Ranked,
    Sparse,
}

impl Named for Method {
    const WHAT: &str = "method";
}

impl Method {
    pub fn needs_quadratics(self) -> bool {
        matches!(self, Self::Algorithm1 | Self::Ranked)
    }
}

/// The sum of powers to expand.
#[derive(Clone, Copy)]
pub struct SumOfPowers<'a> {
    pub objectives: &'a Objectives,
    pub shift: f64,
    /// No shifted objective is below zero anywhere.
    pub non_negative: bool,
    pub p: u32,
}

impl SumOfPowers<'_> {
    /// A bound on `Σ_m |h_m + c|^p` at any state, which sets the scale of the rounding. There is none where the
    /// coefficients would leave the range of a double.
    pub fn peak(self) -> Option<f64> {
        rounding::check_range(self).ok().map(|()| rounding::peak_bound(self, self.p)).filter(|peak| peak.is_finite())
    }

    /// No value of the shifted objective is larger than this in size.
    fn span(&self, objective: &Ising) -> f64 {
        (objective.constant + self.shift).abs() + objective.l1_norm()
    }
}

#[derive(Clone, Debug)]
pub struct Expansion {
    pub terms: Terms,
    pub method: Method,
    /// No energy of `terms` is further than this from the exact one.
    pub rounding_bound: f64,
}

pub fn expand(powers: SumOfPowers, plan: &Plan, monitor: Monitor) -> Result<Expansion> {
    rounding::check_range(powers)?;
    let (terms, rounding) = match plan.method {
        Method::Algorithm1 => algorithm1::expand(powers, monitor)?,
        Method::Walsh => walsh::expand(powers, monitor)?,
        Method::Ranked => ranked::expand(powers, monitor)?,
        Method::Sparse | Method::Auto => sparse::expand(powers, plan.max_terms, monitor)?,
    };
    let (terms, rounding_bound) = rounding.remove_noise(powers, terms)?;
    Ok(Expansion { terms, method: plan.method, rounding_bound })
}

/// A machine short of memory gets a message, not an abort.
fn room_for<T>(length: usize) -> Result<Vec<T>> {
    let mut values = Vec::new();
    values.try_reserve_exact(length).map_err(|_| {
        let coefficients = length as f64 * (size_of::<T>() / size_of::<f64>()) as f64;
        error!("there is not enough memory for {} coefficients; use a lower p", text::grouped(coefficients))
    })?;
    Ok(values)
}

fn zeros(length: usize) -> Result<Vec<f64>> {
    let mut values = room_for(length)?;
    values.resize(length, 0.0);
    Ok(values)
}
