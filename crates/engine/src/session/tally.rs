//! What is counted of some samples, for their score and for the test against guessing.

use crate::problem::{Bits, Score};
use std::cmp::Ordering;

/// What one pass over some samples finds.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Tally {
    pub shots: u64,
    pub feasible: u64,
    pub optimal: u64,
    pub broken: Vec<u64>,
    pub best: Option<(Score, Bits, u64)>,
    /// The sum of the feasible shots' values.
    pub total: f64,
    /// The level of each state, with how often it was measured.
    pub levels: Vec<(Level, u32)>,
}

/// How a shot ranks: by the number of constraints that it breaks, and a feasible one by its value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Level(pub u32, pub f64);

impl Level {
    pub fn order(self, other: Self) -> Ordering {
        self.0.cmp(&other.0).then(self.1.total_cmp(&other.1))
    }
}
