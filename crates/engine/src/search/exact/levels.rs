//! The two lowest distinct values of a measure, whatever the order in which states arrive.

use crate::base::Monitor;
use crate::ising::Objectives;
use crate::search::{BranchAndBound, Criterion, LowerBounds, Measure, Stopped, Visitor};

/// Values closer than this share of the tolerance differ by rounding alone.
pub(super) const NOISE: f64 = 0.01;

#[derive(Clone, Copy, Debug)]
struct TiedState {
    value: f64,
    index: u32,
}

/// The states that tie for the lowest value so far, and the next value above them.
#[derive(Clone, Debug)]
pub struct LowestLevels {
    tolerance: f64,
    /// Those that differ by rounding alone are merged, so there are at most about a hundred.
    entries: Vec<TiedState>,
    pub lowest: f64,
    /// The lowest value that does not tie, or infinity.
    pub next: f64,
}

impl LowestLevels {
    pub fn new(tolerance: f64) -> Self {
        Self { tolerance, entries: Vec::new(), lowest: f64::INFINITY, next: f64::INFINITY }
    }

    pub fn offer(&mut self, value: f64, index: u32) {
        self.lowest = self.lowest.min(value);
        match self.entries.iter_mut().find(|tie| (tie.value - value).abs() <= NOISE * self.tolerance) {
            Some(tie) => tie.index = tie.index.min(index),
            None => self.entries.push(TiedState { value, index }),
        }
        let limit = self.lowest + self.tolerance;
        self.next = self.entries.iter().map(|tie| tie.value).filter(|&value| value > limit).fold(self.next, f64::min);
        self.entries.retain(|tie| tie.value <= limit);
    }

    /// The lowest index among the ties.
    pub fn index(&self) -> u32 {
        self.entries.iter().map(|tie| tie.index).min().unwrap_or(0)
    }

    /// The index of the very lowest tie. A later state of no lower value can never be reported.
    pub fn lowest_index(&self) -> u32 {
        self.entries.iter().min_by(|a, b| a.value.total_cmp(&b.value)).map_or(u32::MAX, |tie| tie.index)
    }

    /// For the levels of `h_max`. There is none where the ground value is 0 or the landscape is flat.
    pub fn gap_ratio(&self, shift: f64) -> Option<f64> {
        let ground = self.lowest + shift;
        (ground > self.tolerance && self.next.is_finite()).then(|| (self.next - self.lowest) / ground)
    }
}

pub struct LevelsVisitor {
    measure: Measure,
    pub levels: LowestLevels,
    needs_next: bool,
    scratch: Vec<f64>,
    /// The values last offered and their index: a plateau repeats them by the million.
    last: (Vec<f64>, u32),
}

impl LevelsVisitor {
    pub fn new(objectives: &Objectives, measure: Measure) -> Self {
        Self {
            measure,
            levels: LowestLevels::new(measure.tolerance(objectives)),
            needs_next: true,
            scratch: Vec::new(),
            last: (Vec::new(), 0),
        }
    }

    /// Finds the lowest level alone, which prunes harder. `next` then means nothing.
    #[must_use]
    pub fn lowest_only(self) -> Self {
        Self { needs_next: false, ..self }
    }

    pub(super) fn cutoff(&self) -> f64 {
        if self.needs_next { self.levels.next } else { self.levels.lowest + self.levels.tolerance }
    }

    pub fn run(mut self, tree: &BranchAndBound, monitor: Monitor) -> Result<LowestLevels, Stopped> {
        tree.run(&mut self, monitor)?;
        Ok(self.levels)
    }
}

impl Visitor for LevelsVisitor {
    #[inline]
    fn explores(&mut self, lower_bounds: LowerBounds) -> bool {
        self.measure.may_reach(lower_bounds, self.cutoff(), &mut self.scratch)
    }

    #[inline]
    fn visit(&mut self, values: &[f64], _mean: f64, index: u32) {
        if self.measure.may_be_at_most(values, self.cutoff()) && !(self.last.1 < index && self.last.0 == values) {
            self.levels.offer(self.measure.of(values), index);
            values.clone_into(&mut self.last.0);
            self.last.1 = index;
        }
    }
}
