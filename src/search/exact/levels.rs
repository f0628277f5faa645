//! The two lowest distinct values of a measure, whatever the order in which states arrive.

use crate::base::Monitor;
use crate::base::math::largest;
use crate::formulate::Objectives;
use crate::search::{BranchAndBound, LowerBounds, Measure, Visitor};

/// Values closer than this share of the tolerance differ by rounding alone.
pub(super) const NOISE: f64 = 0.01;

#[derive(Clone, Copy, Debug)]
pub struct Tie {
    pub value: f64,
    pub index: u32,
    /// The largest `h_max` among the states that this entry stands for.
    worst: f64,
}

/// The states that tie with the lowest value so far.
#[derive(Clone, Debug)]
pub struct LowestLevels {
    tolerance: f64,
    /// Those that differ by rounding alone are merged, so there are at most about a hundred.
    entries: Vec<Tie>,
    pub lowest: f64,
    /// The lowest value that does not tie, or infinity.
    pub next: f64,
}

impl LowestLevels {
    pub fn new(tolerance: f64) -> Self {
        Self { tolerance, entries: Vec::new(), lowest: f64::INFINITY, next: f64::INFINITY }
    }

    pub fn offer(&mut self, value: f64, index: u32, worst: f64) {
        self.lowest = self.lowest.min(value);
        match self.entries.iter_mut().find(|tie| (tie.value - value).abs() <= NOISE * self.tolerance) {
            Some(tie) => (tie.index, tie.worst) = (tie.index.min(index), tie.worst.max(worst)),
            None => self.entries.push(Tie { value, index, worst }),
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
    pub fn leader(&self) -> u32 {
        self.entries.iter().min_by(|a, b| a.value.total_cmp(&b.value)).map_or(u32::MAX, |tie| tie.index)
    }

    /// For the levels of `h_max`. There is none where the ground value is 0 or the landscape is flat.
    pub fn gap_ratio(&self, shift: f64) -> Option<f64> {
        let ground = self.lowest + shift;
        (ground > self.tolerance && self.next.is_finite()).then(|| (self.next - self.lowest) / ground)
    }

    /// The largest `h_max` among the ties.
    pub fn worst(&self) -> f64 {
        self.entries.iter().map(|tie| tie.worst).fold(f64::NEG_INFINITY, f64::max)
    }
}

pub struct LevelsVisitor {
    measure: Measure,
    pub ties: LowestLevels,
    needs_next: bool,
    scratch: Vec<f64>,
    /// The values last offered and their index: a plateau repeats them by the million.
    last: (Vec<f64>, u32),
}

impl LevelsVisitor {
    pub fn new(objectives: &Objectives, measure: Measure) -> Self {
        Self {
            measure,
            ties: LowestLevels::new(measure.tolerance(objectives)),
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
        if self.needs_next { self.ties.next } else { self.ties.lowest + self.ties.tolerance }
    }

    pub fn find(search: &BranchAndBound, objectives: &Objectives, measure: Measure, monitor: Monitor) -> LowestLevels {
        let mut levels = Self::new(objectives, measure);
        search.run(&mut levels, monitor);
        levels.ties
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
            self.ties.offer(self.measure.of(values), index, largest(values));
            values.clone_into(&mut self.last.0);
            self.last.1 = index;
        }
    }
}
