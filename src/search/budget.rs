//! A limit on the work of walks. It counts steps, not time, so a result is the same on every machine.

use super::{BranchAndBound, LowerBounds, Visitor};
use crate::base::Monitor;
use std::cell::Cell;

/// Bounds on one function in one branch.
const STEPS_PER_SECOND: f64 = 2e8;
/// What a branch costs besides its functions.
const STEPS_PER_BRANCH: usize = 6;

pub struct Budget {
    spent: Cell<f64>,
    limit: f64,
}

impl Budget {
    pub fn of_seconds(seconds: f64) -> Self {
        Self { spent: Cell::new(0.0), limit: seconds * STEPS_PER_SECOND }
    }

    pub fn endless() -> Self {
        Self::of_seconds(f64::INFINITY)
    }

    #[inline]
    pub fn spend(&self, steps: usize) {
        self.spent.set(self.spent.get() + steps as f64);
    }

    #[inline]
    pub fn is_spent(&self) -> bool {
        self.spent.get() > self.limit
    }

    pub fn seconds_spent(&self) -> f64 {
        self.spent.get() / STEPS_PER_SECOND
    }

    /// None if the walk had to be cut short.
    pub fn run<G: Visitor>(&self, search: &BranchAndBound, visitor: G, monitor: Monitor) -> Option<G> {
        let mut limited = Limited { visitor, budget: self };
        search.run(&mut limited, monitor);
        (!self.is_spent()).then_some(limited.visitor)
    }
}

struct Limited<'a, G> {
    visitor: G,
    budget: &'a Budget,
}

impl<G: Visitor> Visitor for Limited<'_, G> {
    #[inline]
    fn explores(&mut self, lower_bounds: LowerBounds) -> bool {
        self.budget.spend(lower_bounds.each.len() + STEPS_PER_BRANCH);
        !self.budget.is_spent() && self.visitor.explores(lower_bounds)
    }

    #[inline]
    fn visit(&mut self, values: &[f64], mean: f64, index: u32) {
        self.budget.spend(values.len() + STEPS_PER_BRANCH);
        self.visitor.visit(values, mean, index);
    }
}
