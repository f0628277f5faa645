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

use crate::ising::Ising;
pub use plan::Plan;
pub use rounding::check_range;
pub use terms::Terms;

use crate::base::{Monitor, Named, Result, error, text};
use crate::ising::{Objectives, SumOfPowers};
use serde::{Deserialize, Serialize};
use strum::{IntoStaticStr, VariantArray};

/// An algorithm that expands the sum of powers.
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

/// A bound on `Σ_m |h_m + c|^p` at any state, which sets the scale of the rounding. There is none where the
/// coefficients would leave the range of a double.
pub fn peak(powers: SumOfPowers) -> Option<f64> {
    rounding::check_range(powers).ok()?;
    Some(rounding::peak_bound(powers, powers.p)).filter(|peak| peak.is_finite())
}

#[derive(Clone, Debug)]
pub struct Expansion {
    pub terms: Terms,
    pub method: Method,
    /// The most qubits in one term of the functions that were expanded.
    pub degree: usize,
    /// No energy of `terms` is further than this from the exact one.
    pub rounding_bound: f64,
}

pub fn expand(powers: SumOfPowers, plan: &Plan, monitor: Monitor) -> Result<Expansion> {
    rounding::check_range(powers)?;
    let expanded = match plan.method {
        Method::Algorithm1 => algorithm1::expand(powers, monitor),
        Method::Walsh => walsh::expand(powers, monitor),
        Method::Ranked => ranked::expand(powers, monitor),
        Method::Sparse | Method::Auto => sparse::expand(powers, plan.max_terms, monitor),
    };
    monitor.check_cancelled()?;
    let (terms, rounding) = expanded?;
    let (terms, rounding_bound) = rounding.remove_noise(powers, terms)?;
    Ok(Expansion { terms, method: plan.method, degree: powers.objectives.degree(), rounding_bound })
}

/// Expands a single function by the method that is wanted. `input_rounding` bounds what making that function has cost.
pub fn of_one(
    function: Ising,
    input_rounding: f64,
    method: Method,
    max_terms: u64,
    monitor: Monitor,
) -> Result<Expansion> {
    let objectives = &Objectives::new(vec![function]);
    let plan = Plan::new(objectives, 1, method, max_terms)?;
    let expansion = expand(SumOfPowers { objectives, shift: 0.0, non_negative: false, p: 1 }, &plan, monitor)?;
    Ok(Expansion { rounding_bound: expansion.rounding_bound + input_rounding, ..expansion })
}

/// Adds the squares of some functions to an expansion.
pub fn with_squares(
    expansion: Expansion,
    functions: &Objectives,
    max_terms: u64,
    monitor: Monitor,
) -> Result<Expansion> {
    let too_many = |_| {
        let limit = text::grouped(max_terms as f64);
        error!(LimitExceeded, "the squares give more terms than the limit of {limit}; allow more")
    };
    let plan = Plan::new(functions, 2, Method::Auto, max_terms).map_err(too_many)?;
    let squares = expand(SumOfPowers { objectives: functions, shift: 0.0, non_negative: false, p: 2 }, &plan, monitor)?;
    Ok(Expansion {
        terms: expansion.terms.plus(&squares.terms),
        rounding_bound: expansion.rounding_bound + squares.rounding_bound,
        degree: 2 * squares.degree,
        ..squares
    })
}

/// A machine short of memory gets a message, not an abort.
fn room_for<T>(length: usize) -> Result<Vec<T>> {
    let mut values = Vec::new();
    values.try_reserve_exact(length).map_err(|_| {
        let coefficients = length as f64 * (size_of::<T>() / size_of::<f64>()) as f64;
        error!(
            LimitExceeded,
            "there is not enough memory for {} coefficients; use a lower p",
            text::grouped(coefficients)
        )
    })?;
    Ok(values)
}

fn zeros(length: usize) -> Result<Vec<f64>> {
    let mut values = room_for(length)?;
    values.resize(length, 0.0);
    Ok(values)
}
