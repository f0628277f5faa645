//! The few thousand lowest states, for a picture.

use crate::base::Monitor;
use crate::base::math::largest;
use crate::ising::Objectives;
use crate::problem::Bits;
use crate::search::{BranchAndBound, LowerBounds, Visitor};

pub const SORTED_STATES: usize = 4096;

#[derive(Clone, Copy, PartialEq)]
pub enum StateOrder {
    ByLargest,
    ByMean,
}

/// The lowest states, in rising order. A split into more than two parts ties with thousands, and is there once.
pub fn lowest_states(objectives: &Objectives, order: StateOrder, monitor: Monitor) -> Vec<Bits> {
    let mut lowest = LowestStates { order, states: Vec::new(), cutoff: f64::INFINITY };
    let search = if objectives.loads().is_some() {
        BranchAndBound::of(objectives)
    } else {
        BranchAndBound::over_keeping(objectives.all(), u32::MAX)
    };
    search.complete(&mut lowest, monitor);
    lowest.trim();
    lowest.states.iter().map(|state| Bits::from_index(state.1, objectives.variables())).collect()
}

struct LowestStates {
    order: StateOrder,
    states: Vec<(f64, u32)>,
    cutoff: f64,
}

impl LowestStates {
    fn trim(&mut self) {
        self.states.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        self.states.truncate(SORTED_STATES);
        self.cutoff = self.states.get(SORTED_STATES - 1).map_or(f64::INFINITY, |state| state.0);
    }
}

impl Visitor for LowestStates {
    fn explores(&mut self, lower_bounds: LowerBounds) -> bool {
        lower_bounds.mean < self.cutoff
            && (self.order == StateOrder::ByMean || largest(lower_bounds.each) < self.cutoff)
    }

    fn visit(&mut self, values: &[f64], mean: f64, index: u32) {
        let value = if self.order == StateOrder::ByMean { mean } else { largest(values) };
        if value < self.cutoff {
            self.states.push((value, index));
            if self.states.len() == 2 * SORTED_STATES {
                self.trim();
            }
        }
    }
}
