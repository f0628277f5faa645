//! The values of a whole number, and the bits that hold them.

use crate::base::text::typed;
use crate::base::{Result, limits, refuse};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Range {
    pub min: i64,
    pub max: i64,
}

impl Range {
    pub const BIT: Self = Self { min: 0, max: 1 };

    pub fn new(min: f64, max: f64) -> Result<Self> {
        if let Some(bound) =
            [min, max].into_iter().find(|bound| bound.fract() != 0.0 || bound.abs() > limits::WHOLE_NUMBER)
        {
            refuse!(
                "{} cannot bound a whole number; use a whole number within ±{:e}",
                typed(bound),
                limits::WHOLE_NUMBER
            );
        }
        if min > max {
            refuse!("the lowest value {} is above the highest, {}; correct one", typed(min), typed(max));
        }
        Ok(Self { min: min as i64, max: max as i64 })
    }

    pub fn qubits(self) -> usize {
        (i64::BITS - (self.max - self.min).leading_zeros()) as usize
    }

    /// The bits' weights: 1, 2, 4, … and a last one that makes the sum `max − min`, so no pattern is out of range.
    pub fn weights(self) -> impl Iterator<Item = i64> {
        (0..self.qubits()).map(move |bit| (1 << bit).min(self.max - self.min - ((1 << bit) - 1)))
    }
}
