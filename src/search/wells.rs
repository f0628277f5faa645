//! The lowest states of a usual formulation. Each slack is taken at its best, so only the core is searched.

use super::{BranchAndBound, Budget, GroundGap, LowerBounds, Visitor};
use crate::base::Monitor;
use crate::formulate::Ising;
use crate::formulate::baseline::{LinearModel, RowPenalty};

/// Walks the objective, and each row's sum with both signs, which bounds it from both sides.
pub struct CoreWalk(BranchAndBound);

impl CoreWalk {
    pub fn new(model: &LinearModel) -> Self {
        let sums = model.rows.iter().flat_map(|row| [1.0, -1.0].map(|sign| Ising::mixture([(&row.sum, sign)])));
        Self(BranchAndBound::over(&[model.objective.clone()].into_iter().chain(sums).collect::<Vec<_>>()))
    }

    /// A right state is reported only if it is at most `tolerance` above every wrong one.
    pub fn standing(
        &self,
        wells: &[RowPenalty],
        is_right: &dyn Fn(u32) -> bool,
        tolerance: f64,
        budget: &Budget,
        monitor: Monitor,
    ) -> Option<GroundGap> {
        let visitor = Race { wells, is_right, tolerance, standing: GroundGap { right: None, wrong: None } };
        Some(budget.run(&self.0, visitor, monitor)?.standing)
    }
}

struct Race<'a> {
    wells: &'a [RowPenalty],
    is_right: &'a dyn Fn(u32) -> bool,
    tolerance: f64,
    standing: GroundGap,
}

impl Race<'_> {
    /// None if that is too high to matter.
    #[inline]
    fn energy(&self, lower_bounds: &[f64]) -> Option<f64> {
        let sums = lower_bounds[1..].as_chunks().0.iter().zip(self.wells);
        let energy = lower_bounds[0] + sums.map(|([low, negated], well)| well.cost(*low, -negated)).sum::<f64>();
        self.standing.wrong.is_none_or(|(lowest, _)| energy <= lowest + self.tolerance).then_some(energy)
    }
}

impl Visitor for Race<'_> {
    #[inline]
    fn explores(&mut self, lower_bounds: LowerBounds) -> bool {
        self.energy(lower_bounds.each).is_some()
    }

    #[inline]
    fn visit(&mut self, values: &[f64], _mean: f64, index: u32) {
        let Some(energy) = self.energy(values) else { return };
        let own = if (self.is_right)(index) { &mut self.standing.right } else { &mut self.standing.wrong };
        if own.is_none_or(|(lowest, _)| energy < lowest) {
            *own = Some((energy, index));
        }
    }
}
