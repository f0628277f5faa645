//! The states that can be the minimum of `h_max`, or of `h_(p)` at any p. No power mean is below the plain one, so they
//! all have a mean of at most the lowest `h_max`. One pass over the mean alone finds them, however many objectives
//! there are. It suits objectives of one size, not those with a penalty.

use super::{Floors, Goal, Levels, Measure, Walk, local};
use crate::base::Progress;
use crate::formulate::Objectives;
use crate::formulate::lookup::Lookup;
use crate::formulate::table::{BLOCK_BITS, BLOCK_LENGTH, GROUPS, Group, Table};
use wide::bytemuck::cast;
use wide::f64x2;

/// The mean of more is below their lowest maximum at so many states that a walk rules out too few.
const FEW_OBJECTIVES: usize = 3;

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
    /// The objectives are quadratics of ten or more variables. `margin` is the most by which values that tie can differ.
    pub fn find(objectives: &Objectives, levels: Levels, margin: f64) -> Self {
        let values = vec![0.0; objectives.count()];
        let mut list = Self { lookup: Lookup::new(objectives.all()), levels, margin, states: Vec::new(), values };
        if objectives.count() <= FEW_OBJECTIVES {
            Walk::of_the_mean(objectives).run(&mut list, Progress::SILENT);
        } else {
            list.scan(objectives);
        }
        let limit = list.levels.ties.lowest + margin;
        list.states.retain(|&(mean, _)| mean <= limit);
        list
    }

    /// Tabulates the mean at every state.
    #[inline(never)]
    fn scan(&mut self, objectives: &Objectives) {
        let (mean, n) = (objectives.mean(), objectives.variables());
        // A good state to start from spares most of the others their lookup.
        let start = local::search_for(4 * n, objectives, Measure::Largest, None, Progress::SILENT).swap_remove(0).1;
        self.levels.visit(&objectives.values(&start), 0.0, start.index().unwrap_or(0));
        let mut table = Table::new(&mean);
        for number in 0..1 << (n - BLOCK_BITS) {
            let (block, limit) = (table.block(number, 0.0), f64x2::splat(self.levels.cutoff() + self.margin));
            for group in 0..GROUPS {
                let means: Group = std::array::from_fn(block.group(group));
                if means.iter().fold(means[0], |least, &pair| least.fast_min(pair)).simd_le(limit).any() {
                    self.visit_group(cast(means), number * BLOCK_LENGTH + group * (BLOCK_LENGTH / GROUPS));
                }
            }
        }
    }

    #[inline(never)]
    fn visit_group(&mut self, means: [f64; BLOCK_LENGTH / GROUPS], first: usize) {
        means.into_iter().zip(first as u32..).for_each(|(mean, index)| self.visit(&[], mean, index));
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
