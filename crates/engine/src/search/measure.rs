//! The ways to rank states by the values of some functions.

use super::LowerBounds;
use crate::base::math::{larger, largest, p_norm, power};
use crate::ising::{Objectives, ProvenPowers, RowPenalty, Shift};

/// A filter may pass a state that is this much too high, so that rounding never drops a minimum.
pub(super) const SLACK: f64 = 1e-9;

#[derive(Clone, Copy, Debug)]
pub enum Measure {
    /// `h_max`, without the shift.
    Largest,
    /// The p-th root of `h_(p)`.
    Root { shift: f64, p: u32, non_negative: bool },
}

/// What branch and bound needs to minimise some function of its functions' values. That is called the level.
pub trait Criterion {
    fn level(&self, values: &[f64]) -> f64;
    /// False only if the level is above `cutoff`.
    fn may_be_at_most(&self, values: &[f64], cutoff: f64) -> bool;
    /// False only if the level is above `cutoff` on a whole branch.
    fn may_reach(&self, lower_bounds: LowerBounds, cutoff: f64, scratch: &mut Vec<f64>) -> bool;
}

impl Criterion for Measure {
    fn level(&self, values: &[f64]) -> f64 {
        self.of(values)
    }

    /// Takes no root, so it is far cheaper than `of`.
    #[inline]
    fn may_be_at_most(&self, values: &[f64], cutoff: f64) -> bool {
        match *self {
            Self::Largest => largest(values) <= cutoff,
            Self::Root { shift, p, .. } => !is_above(values.iter().map(|value| value + shift), p, cutoff, 1.0),
        }
    }

    #[inline]
    fn may_reach(&self, lower_bounds: LowerBounds, cutoff: f64, scratch: &mut Vec<f64>) -> bool {
        match *self {
            Self::Largest => lower_bounds.mean <= cutoff && largest(lower_bounds.each) <= cutoff,
            Self::Root { shift, p: 1, .. } => {
                let sum = (lower_bounds.mean + shift) * lower_bounds.each.len() as f64;
                sum <= cutoff + SLACK * (cutoff.abs() + shift.abs())
            }
            Self::Root { shift, p, non_negative } if non_negative || p % 2 == 0 => {
                // No norm is below its largest entry, which is far cheaper to see.
                if largest(lower_bounds.each) + shift > cutoff + SLACK * (cutoff.abs() + shift.abs()) {
                    return false;
                }
                most_even(lower_bounds, shift, scratch);
                !is_above(scratch.iter().copied(), p, cutoff, 1.0)
            }
            Self::Root { .. } => self.may_be_at_most(lower_bounds.each, cutoff),
        }
    }
}

/// A QUBO with each slack at its best. The functions are the objective, and then each row's sum and its negative,
/// whose lower bounds enclose the sum.
impl Criterion for &[RowPenalty] {
    #[inline]
    fn level(&self, values: &[f64]) -> f64 {
        let rows = values[1..].as_chunks().0.iter().zip(*self);
        values[0] + rows.map(|([low, negated_high], penalty)| penalty.cost(*low, -negated_high)).sum::<f64>()
    }

    #[inline]
    fn may_be_at_most(&self, values: &[f64], cutoff: f64) -> bool {
        self.level(values) <= cutoff
    }

    #[inline]
    fn may_reach(&self, lower_bounds: LowerBounds, cutoff: f64, _: &mut Vec<f64>) -> bool {
        self.level(lower_bounds.each) <= cutoff
    }
}

impl Measure {
    pub fn root(shift: &Shift, p: u32) -> Self {
        Self::Root { shift: shift.value, p, non_negative: shift.validity == ProvenPowers::EveryP }
    }

    pub fn of(self, values: &[f64]) -> f64 {
        match self {
            Self::Largest => largest(values),
            Self::Root { shift, p, .. } => p_norm(values, shift, p),
        }
    }

    pub fn tolerance(self, objectives: &Objectives) -> f64 {
        match self {
            Self::Largest => objectives.tolerance(),
            Self::Root { shift, .. } => objectives.root_tolerance(shift),
        }
    }

    /// False only if the measure is below `cutoff`.
    #[inline]
    pub fn may_be_at_least(self, values: &[f64], cutoff: f64) -> bool {
        match self {
            Self::Largest => largest(values) >= cutoff,
            Self::Root { shift, p, .. } => !is_above(values.iter().map(|value| value + shift), p, cutoff, -1.0),
        }
    }
}

/// Whether `side × (Σ base^p − cutoff^p)` is certainly positive, the cutoff keeping its sign.
#[inline]
fn is_above(bases: impl Iterator<Item = f64>, p: u32, cutoff: f64, side: f64) -> bool {
    let scale = 1.0 / cutoff.abs();
    if !(scale.is_finite() && scale > 0.0) {
        return false;
    }
    let (sum, size) =
        bases.map(|base| power(base * scale, p)).fold((0.0, 1.0), |(sum, size), x| (sum + x, size + x.abs()));
    side * (sum - cutoff.signum()) >= SLACK * size
}

/// The shifted, non-negative values that respect the lower bounds and are as nearly equal as they can be.
/// No state of the branch has a smaller p-norm, whatever p is.
#[inline]
pub fn most_even(lower_bounds: LowerBounds, shift: f64, values: &mut Vec<f64>) {
    values.clear();
    values.extend(lower_bounds.each.iter().map(|lower_bound| larger(lower_bound + shift, 0.0)));
    let total = (lower_bounds.mean + shift) * values.len() as f64;
    let (mut level, mut below) = (lower_bounds.mean + shift, values.len());
    loop {
        let (high, count) =
            values.iter().fold(
                (0.0, 0),
                |(high, count), &value| {
                    if value > level { (high + value, count) } else { (high, count + 1) }
                },
            );
        if count == 0 {
            return;
        }
        if count >= below {
            break;
        }
        (level, below) = ((total - high) / count as f64, count);
    }
    values.iter_mut().for_each(|value| *value = larger(*value, level));
}
