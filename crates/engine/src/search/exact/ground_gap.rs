//! The lowest optimum and the lowest other state under some criterion, which tell whether its ground states are optima.

use super::levels::LowestLevels;
use crate::base::Monitor;
use crate::search::{BranchAndBound, Criterion, LowerBounds, Stopped, Visitor};

/// States by their index.
#[derive(Clone, Copy, Debug)]
pub struct GroundGap {
    /// The lowest of all states; of ties, that with the lowest index.
    pub ground: u32,
    /// `None` if every optimum is above the cutoff.
    pub optimum: Option<u32>,
    /// `None` if no other state is below the one that was known.
    pub other: Option<u32>,
}

pub struct GroundGapSearch<'a, C> {
    pub criterion: C,
    /// Levels that are this close tie.
    pub tolerance: f64,
    /// Gets the functions' values at a state, and its index.
    pub is_optimum: &'a dyn Fn(&[f64], u32) -> bool,
    /// The level of the lowest state that is known to be no optimum, or infinity.
    pub known_other: f64,
    /// The highest level that still matters, given that of the lowest other state.
    pub cutoff: &'a dyn Fn(f64) -> f64,
}

impl<C: Criterion> GroundGapSearch<'_, C> {
    pub fn run(self, tree: &BranchAndBound, monitor: Monitor) -> Result<GroundGap, Stopped> {
        let mut visitor = GapVisitor {
            cutoff: (self.cutoff)(self.known_other) + self.tolerance,
            ground: LowestLevels::new(self.tolerance),
            optimum: (f64::INFINITY, None),
            other: (self.known_other, None),
            search: self,
            scratch: Vec::new(),
            last: (Vec::new(), 0.0),
        };
        tree.run(&mut visitor, monitor)?;
        Ok(GroundGap { ground: visitor.ground.index(), optimum: visitor.optimum.1, other: visitor.other.1 })
    }
}

struct GapVisitor<'a, C> {
    search: GroundGapSearch<'a, C>,
    cutoff: f64,
    ground: LowestLevels,
    optimum: (f64, Option<u32>),
    other: (f64, Option<u32>),
    scratch: Vec<f64>,
    /// The last values and their level. A plateau repeats them by the million, and a root is costly.
    last: (Vec<f64>, f64),
}

impl<C: Criterion> Visitor for GapVisitor<'_, C> {
    #[inline]
    fn explores(&mut self, lower_bounds: LowerBounds) -> bool {
        self.search.criterion.may_reach(lower_bounds, self.cutoff, &mut self.scratch)
    }

    #[inline]
    fn visit(&mut self, values: &[f64], _mean: f64, index: u32) {
        if !self.search.criterion.may_be_at_most(values, self.cutoff) {
            return;
        }
        if self.last.0 != values {
            values.clone_into(&mut self.last.0);
            self.last.1 = self.search.criterion.level(values);
        }
        let level = self.last.1;
        if level <= self.ground.lowest + self.search.tolerance {
            self.ground.offer(level, index);
        }
        if level >= self.optimum.0.max(self.other.0) {
            return;
        }
        if (self.search.is_optimum)(values, index) {
            if level < self.optimum.0 {
                self.optimum = (level, Some(index));
            }
        } else if level < self.other.0 {
            self.other = (level, Some(index));
            self.cutoff = (self.search.cutoff)(level) + self.search.tolerance;
        }
    }
}
