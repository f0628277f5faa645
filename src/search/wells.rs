//! The lowest states of a usual formulation. Each slack is taken at its best, so only the core is searched.

use super::{Budget, Floors, Goal, Standing, Walk};
use crate::base::Progress;
use crate::formulate::Ising;
use crate::formulate::usual::{LinearModel, Well};

/// Walks the objective, and each row's sum with both signs, which bounds it from both sides.
pub struct CoreWalk(Walk);

impl CoreWalk {
    pub fn new(model: &LinearModel) -> Self {
        let sums = model.rows.iter().flat_map(|row| [1.0, -1.0].map(|sign| Ising::mixture([(&row.sum, sign)])));
        Self(Walk::over(&[model.objective.clone()].into_iter().chain(sums).collect::<Vec<_>>()))
    }

    /// A right state is reported only if it is at most `tolerance` above every wrong one.
    pub fn standing(
        &self,
        wells: &[Well],
        is_right: &dyn Fn(u32) -> bool,
        tolerance: f64,
        budget: &Budget,
        progress: Progress,
    ) -> Option<Standing> {
        let goal = Race { wells, is_right, tolerance, standing: Standing { right: None, wrong: None } };
        Some(budget.run(&self.0, goal, progress)?.standing)
    }
}

struct Race<'a> {
    wells: &'a [Well],
    is_right: &'a dyn Fn(u32) -> bool,
    tolerance: f64,
    standing: Standing,
}

impl Race<'_> {
    /// None if that is too high to matter.
    #[inline]
    fn energy(&self, floors: &[f64]) -> Option<f64> {
        let sums = floors[1..].as_chunks().0.iter().zip(self.wells);
        let energy = floors[0] + sums.map(|([low, negated], well)| well.cost(*low, -negated)).sum::<f64>();
        self.standing.wrong.is_none_or(|(lowest, _)| energy <= lowest + self.tolerance).then_some(energy)
    }
}

impl Goal for Race<'_> {
    #[inline]
    fn admits(&mut self, floors: Floors) -> bool {
        self.energy(floors.each).is_some()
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
