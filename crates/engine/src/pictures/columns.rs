//! Energies over the states, reduced to the columns of a picture.

use crate::base::math::largest;
use crate::base::{Monitor, Named, limits};
use crate::ising::table::{BLOCK_LENGTH, Table};
use crate::ising::{Objectives, Shift};
use crate::problem::Bits;
use crate::search::{Criterion, Measure};
use serde::{Deserialize, Serialize};
use strum::{IntoStaticStr, VariantArray};

/// More curves than this would hide the two that matter.
const DRAWN_OBJECTIVES: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "lowercase")]
pub enum Order {
    /// The few best, and of those that tie by symmetry only one.
    Lowest,
    Index,
    Sorted,
}

impl Named for Order {
    const WHAT: &str = "order";
}

impl Order {
    /// What stands in for the index where there are too many states. A zoom there counts the sorted ones.
    #[must_use]
    pub fn for_size(self, variables: usize, is_zoomed: bool) -> Self {
        match self {
            Self::Index if variables > limits::LANDSCAPE_VARIABLES => {
                if is_zoomed {
                    Self::Sorted
                } else {
                    Self::Lowest
                }
            }
            order => order,
        }
    }
}

/// Neighbouring states. All values have the shift added.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct StateBucket {
    pub first: u32,
    pub states: u32,
    /// The lowest and the highest `h_max`.
    pub largest: [f64; 2],
    /// The lowest and the highest root of `h_(p)`, at each p asked for.
    pub roots: Vec<[f64; 2]>,
    /// The state of lowest `h_max`, and its first objectives.
    pub best: Bits,
    pub objectives: Vec<f64>,
    pub infeasible: u32,
}

/// Gathers states, in the order of their positions, into columns.
pub struct StateBuckets<'a> {
    shift: f64,
    roots: Vec<Measure>,
    /// Each inequality may lift an objective by this much before it is broken.
    allowances: &'a [f64],
    window: std::ops::Range<u32>,
    width: u32,
    columns: Vec<StateBucket>,
}

impl<'a> StateBuckets<'a> {
    pub fn new(shift: &Shift, powers: &[u32], allowances: &'a [f64], window: std::ops::Range<u32>, most: u32) -> Self {
        let roots = powers.iter().map(|&p| Measure::root(shift, p)).collect();
        let width = (window.len() as u32).div_ceil(most.max(1)).max(1);
        Self { shift: shift.value, roots, allowances, window, width, columns: Vec::new() }
    }

    pub fn by_index(mut self, objectives: &Objectives, monitor: Monitor) -> Vec<StateBucket> {
        let n = objectives.variables();
        let mut tables: Vec<Table> = objectives.all().iter().map(Table::new).collect();
        let mut values = vec![0.0; tables.len()];
        let (start, end) = (self.window.start as usize, self.window.end as usize);
        for number in start / BLOCK_LENGTH..end.div_ceil(BLOCK_LENGTH) {
            let first = number * BLOCK_LENGTH;
            monitor.report(first.saturating_sub(start) as f64 / (end - start) as f64);
            let blocks: Vec<_> = tables.iter_mut().map(|table| table.block(number, 0.0)).collect();
            for index in start.max(first)..end.min(first + BLOCK_LENGTH) {
                values.iter_mut().zip(&blocks).for_each(|(value, block)| *value = block.value(index % BLOCK_LENGTH));
                self.add(index as u32, &values, || Bits::from_index(index as u32, n));
            }
        }
        self.columns
    }

    pub fn of_states(mut self, objectives: &Objectives, states: &[Bits]) -> Vec<StateBucket> {
        for position in self.window.clone() {
            let bits = &states[position as usize];
            self.add(position, &objectives.values(bits), || bits.clone());
        }
        self.columns
    }

    #[inline]
    fn add(&mut self, position: u32, values: &[f64], bits: impl Fn() -> Bits) {
        const EMPTY: [f64; 2] = [f64::INFINITY, f64::NEG_INFINITY];
        if self.columns.last().is_none_or(|column| column.states == self.width) {
            let roots = vec![EMPTY; self.roots.len()];
            self.columns.push(StateBucket { first: position, largest: EMPTY, roots, ..StateBucket::default() });
        }
        let Some(column) = self.columns.last_mut() else { return };
        let top = largest(values) + self.shift;
        column.states += 1;
        column.infeasible += u32::from(is_infeasible(self.allowances, values));
        if top < column.largest[0] {
            column.best = bits();
            column.objectives = values.iter().take(DRAWN_OBJECTIVES).map(|value| value + self.shift).collect();
        }
        column.largest = [column.largest[0].min(top), column.largest[1].max(top)];
        for (range, root) in column.roots.iter_mut().zip(&self.roots) {
            if root.may_be_at_most(values, range[0]) || root.may_be_at_least(values, range[1]) {
                let value = root.of(values);
                *range = [range[0].min(value), range[1].max(value)];
            }
        }
    }
}

/// The values are the problem's own objectives, and then the same lifted by each inequality in turn.
pub fn is_infeasible(allowances: &[f64], values: &[f64]) -> bool {
    let lifted = values.iter().step_by(values.len() / (allowances.len() + 1)).skip(1);
    allowances.iter().zip(lifted).any(|(allowance, value)| value - values[0] > *allowance)
}
