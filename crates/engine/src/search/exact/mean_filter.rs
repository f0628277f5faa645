//! The states that can be the minimum of `h_max`, or of `h_(p)` at any p. No power mean is below the plain one, so they
//! all have a mean of at most the lowest `h_max`. One pass over the mean alone finds them, however many objectives
//! there are. It suits objectives of one size, not those with a penalty.

use crate::base::Monitor;
use crate::ising::Objectives;
use crate::ising::lookup::LookupTables;
use crate::ising::table::{BLOCK_BITS, BLOCK_LENGTH, GROUPS, SimdValues, Table};
use crate::search::{BranchAndBound, LevelsVisitor, LowerBounds, Measure, PowerSweep, Visitor, tabu};
use wide::bytemuck::cast;
use wide::f64x2;

/// With more objectives the mean is below the lowest maximum at so many states that a plain scan beats branch and bound.
const FEW_OBJECTIVES: usize = 3;

pub struct MeanFilter {
    lookup: LookupTables,
    /// The lowest levels of `h_max`.
    pub levels: LevelsVisitor,
    margin: f64,
    /// Each with its mean.
    states: Vec<(f64, u32)>,
}

impl MeanFilter {
    /// The objectives are quadratics of ten or more variables. `margin` is the most by which values that tie can differ.
    pub fn find(objectives: &Objectives, levels: LevelsVisitor, margin: f64) -> Self {
        let mut filter = Self { lookup: LookupTables::new(objectives.all()), levels, margin, states: Vec::new() };
        if objectives.count() <= FEW_OBJECTIVES {
            BranchAndBound::of_the_mean(objectives).traverse(&mut filter, Monitor::NONE);
        } else {
            filter.scan(objectives);
        }
        filter
    }

    /// Tabulates the mean at every state.
    #[inline(never)]
    fn scan(&mut self, objectives: &Objectives) {
        let (mean, n) = (objectives.mean(), objectives.variables());
        // A good state to start from spares most of the others their lookup.
        let start = tabu::search_for(4 * n, objectives, Measure::Largest, None, Monitor::NONE).swap_remove(0).1;
        self.levels.visit(&objectives.values(&start), 0.0, start.index().unwrap_or(0));
        let mut table = Table::new(&mean);
        for number in 0..1 << (n - BLOCK_BITS) {
            let (block, limit) = (table.block(number, 0.0), f64x2::splat(self.levels.cutoff() + self.margin));
            for group in 0..GROUPS {
                let means: SimdValues = std::array::from_fn(block.group(group));
                if means.iter().fold(means[0], |least, &pair| least.fast_min(pair)).simd_le(limit).any() {
                    self.visit_group(means, limit, number * BLOCK_LENGTH + group * (BLOCK_LENGTH / GROUPS));
                }
            }
        }
    }

    /// A mask of the low states spares each of the others a branch that cannot be predicted.
    #[inline(never)]
    fn visit_group(&mut self, means: SimdValues, limit: f64x2, first: usize) {
        let mut low = means.iter().rev().fold(0, |mask, pair| mask << 2 | pair.simd_le(limit).to_bitmask());
        let means: [f64; BLOCK_LENGTH / GROUPS] = cast(means);
        while low != 0 {
            let place = low.trailing_zeros();
            self.visit(&[], means[place as usize], first as u32 + place);
            low &= low - 1;
        }
    }

    pub fn offer_to(&mut self, sweep: &mut PowerSweep) {
        for &(mean, index) in &self.states {
            if mean <= sweep.highest_mean() {
                sweep.visit(self.lookup.values(index), mean, index);
            }
        }
    }
}

impl Visitor for MeanFilter {
    #[inline]
    fn explores(&mut self, lower_bounds: LowerBounds) -> bool {
        lower_bounds.mean <= self.levels.cutoff() + self.margin
    }

    #[inline]
    fn visit(&mut self, _: &[f64], mean: f64, index: u32) {
        if mean <= self.levels.cutoff() + self.margin {
            self.levels.visit(self.lookup.values(index), mean, index);
            self.states.push((mean, index));
        }
    }
}
