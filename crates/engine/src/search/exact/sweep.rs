//! The minimum of `h_(p)` for every p up to some limit, in one search. Where an objective is negative, only the even p hold.

use super::levels::{LowestLevels, NOISE};
use crate::base::math::{larger, largest, power};
use crate::ising::Objectives;
use crate::search::measure::most_even;
use crate::search::{LowerBounds, Visitor};
use std::ops::Range;

const REMEMBERED: usize = 256;
/// Past this many powers, looking a state up is cheaper than evaluating it again.
const LONG_RANGE: usize = 24;

/// The minimum at one p so far. Sums are of `(shifted value / scale)^p`.
struct PowerMinimum {
    levels: LowestLevels,
    incumbent: u32,
    /// A sum below this is a new minimum.
    better: f64,
    /// A sum up to this ties.
    level: f64,
    /// `M^(−1/p)`: no mean is above this share of its p-norm.
    mean_share: f64,
}

pub struct PowerSweep {
    shift: f64,
    /// About the lowest shifted `h_max`, which keeps the sums of all candidates near 1.
    scale: f64,
    tolerance: f64,
    minima: Vec<PowerMinimum>,
    /// Rising: a state with a higher mean can only be the minimum at a higher p.
    mean_limits: Vec<f64>,
    /// Falling: a state with a higher maximum can only be the minimum at a lower p.
    largest_limits: Vec<f64>,
    bases: Vec<f64>,
    powers: Vec<f64>,
    seen: Vec<(Vec<f64>, u32)>,
}

impl PowerSweep {
    /// Starts from the minimum of `h_max`: its objectives' `values` and its `index`.
    pub fn new(objectives: &Objectives, shift: f64, last_p: u32, values: &[f64], index: u32) -> Self {
        let tolerance = objectives.root_tolerance(shift);
        let minimum = |p: u32| PowerMinimum {
            levels: LowestLevels::new(tolerance),
            incumbent: u32::MAX,
            better: f64::INFINITY,
            level: f64::INFINITY,
            mean_share: libm::pow(values.len() as f64, -1.0 / f64::from(p)),
        };
        let mut sweep = Self {
            shift,
            scale: (largest(values) + shift).max(tolerance).max(f64::MIN_POSITIVE),
            tolerance,
            minima: (1..=last_p).map(minimum).collect(),
            mean_limits: vec![f64::INFINITY; last_p as usize],
            largest_limits: vec![f64::INFINITY; last_p as usize],
            bases: Vec::new(),
            powers: Vec::new(),
            seen: Vec::new(),
        };
        sweep.visit(values, f64::NEG_INFINITY, index);
        sweep
    }

    /// The index of the minimum at p = 1, 2, and so on.
    pub fn minimisers(&self) -> impl DoubleEndedIterator<Item = u32> + ExactSizeIterator {
        self.minima.iter().map(|minimum| minimum.levels.index())
    }

    /// A state whose objectives have a higher mean is the minimum at no p.
    #[inline]
    pub fn highest_mean(&self) -> f64 {
        self.mean_limits[self.minima.len() - 1]
    }

    #[inline]
    fn open_powers(&self, mean: f64, each: &[f64]) -> Range<usize> {
        if mean > self.highest_mean() {
            return 0..0;
        }
        let top = largest(each);
        self.mean_limits.partition_point(|&limit| limit < mean)
            ..self.largest_limits.partition_point(|&limit| limit >= top)
    }

    /// The first p in the range that `bases` could change, with the sum of their powers there.
    #[inline]
    fn next_improvement(&mut self, range: Range<usize>, first: u32) -> Option<(usize, f64)> {
        self.powers.clear();
        self.powers.extend(self.bases.iter().map(|&base| power(base, range.start as u32)));
        for (place, minimum) in range.clone().zip(&self.minima[range]) {
            let mut sum = 0.0;
            for (power, base) in self.powers.iter_mut().zip(&self.bases) {
                *power *= base;
                sum += *power;
            }
            if sum < minimum.better || (sum <= minimum.level && first < minimum.incumbent) {
                return Some((place, sum));
            }
        }
        None
    }

    /// Whether the same values were seen before, at a lower index. Remembers them if not.
    fn is_repeat(&mut self, values: &[f64], index: u32) -> bool {
        self.seen.resize(REMEMBERED, (Vec::new(), 0));
        let hash = values
            .iter()
            .fold(0_u64, |hash, value| (hash ^ value.to_bits()).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(23));
        let slot = &mut self.seen[(hash >> 8) as usize % REMEMBERED];
        if slot.1 < index && slot.0 == values {
            return true;
        }
        values.clone_into(&mut slot.0);
        slot.1 = index;
        false
    }

    fn record(&mut self, place: usize, sum: f64, index: u32) {
        let (minimum, p) = (&mut self.minima[place], place as u32 + 1);
        minimum.levels.offer(self.scale * libm::pow(sum, 1.0 / f64::from(p)), index);
        minimum.incumbent = minimum.levels.lowest_index();
        minimum.better = power(larger(minimum.levels.lowest - NOISE * self.tolerance, 0.0) / self.scale, p);
        minimum.level = power((minimum.levels.lowest + self.tolerance) / self.scale, p);
    }

    fn tighten_limits(&mut self) {
        let margin = 2.0 * self.tolerance - self.shift;
        let mut limit = f64::NEG_INFINITY;
        for (slot, minimum) in self.mean_limits.iter_mut().zip(&self.minima) {
            limit = larger(limit, minimum.levels.lowest * minimum.mean_share + margin);
            *slot = limit;
        }
        limit = f64::NEG_INFINITY;
        for (slot, minimum) in self.largest_limits.iter_mut().zip(&self.minima).rev() {
            limit = larger(limit, minimum.levels.lowest + margin);
            *slot = limit;
        }
    }
}

impl Visitor for PowerSweep {
    #[inline]
    fn explores(&mut self, lower_bounds: LowerBounds) -> bool {
        let range = self.open_powers(lower_bounds.mean, lower_bounds.each);
        if range.is_empty() {
            return false;
        }
        most_even(lower_bounds, self.shift, &mut self.bases);
        let factor = 1.0 / self.scale;
        self.bases.iter_mut().for_each(|base| *base *= factor);
        self.next_improvement(range, lower_bounds.first).is_some()
    }

    #[inline]
    fn visit(&mut self, values: &[f64], mean: f64, index: u32) {
        let mut range = self.open_powers(mean, values);
        if range.is_empty() || (range.len() > LONG_RANGE && self.is_repeat(values, index)) {
            return;
        }
        self.bases.clear();
        self.bases.extend(values.iter().map(|value| (value + self.shift).abs() / self.scale));
        let start = range.start;
        while let Some((place, sum)) = self.next_improvement(range.clone(), index) {
            self.record(place, sum, index);
            range.start = place + 1;
        }
        if range.start > start {
            self.tighten_limits();
        }
    }
}
