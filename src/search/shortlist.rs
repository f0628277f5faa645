//! The states that can be the minimum of `h_max`, or of `h_(p)` at any p. No power mean is below the plain one, so they
//! all have a mean of at most the lowest `h_max`. One walk over the mean alone finds them, however many objectives
//! there are. It suits objectives of one size, not those with a penalty.

use super::{Floors, Goal, Levels, Walk};
use crate::base::Progress;
use crate::formulate::Objectives;
use crate::formulate::lookup::Lookup;

pub struct Shortlist {
    lookup: Lookup,
    /// Of `h_max`.
    pub levels: Levels,
    margin: f64,
    /// Each with its mean.
    states: Vec<(f64, u32)>,
    values: Vec<f64>,
}

impl Shortlist {
    /// The objectives are quadratic. `margin` is the most by which values that tie can differ.
    pub fn find(objectives: &Objectives, levels: Levels, margin: f64) -> Self {
        let values = vec![0.0; objectives.count()];
        let mut list = Self { lookup: Lookup::new(objectives.all()), levels, margin, states: Vec::new(), values };
        Walk::of_the_mean(objectives).run(&mut list, Progress::SILENT);
        let limit = list.levels.ties.lowest + margin;
        list.states.retain(|&(mean, _)| mean <= limit);
        list
    }

    pub fn offered_to<G: Goal>(&self, mut goal: G) -> G {
        let mut values = self.values.clone();
        for &(mean, index) in &self.states {
            self.lookup.values(index, &mut values);
            goal.visit(&values, mean, index);
        }
        goal
    }
}

impl Goal for Shortlist {
    #[inline]
    fn admits(&mut self, floors: Floors) -> bool {
        floors.mean <= self.levels.cutoff() + self.margin
    }

    #[inline]
    fn visit(&mut self, _: &[f64], mean: f64, index: u32) {
        if mean <= self.levels.cutoff() + self.margin {
            self.lookup.values(index, &mut self.values);
            self.levels.visit(&self.values, mean, index);
            self.states.push((mean, index));
        }
    }
}
