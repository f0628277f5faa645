//! The minimum of `h_(p)` for every p up to some limit, in one walk. Where an objective is negative, only the even p hold.

use super::levels::{LowestLevels, NOISE};
use crate::base::math::{larger, largest, power};
use crate::formulate::Objectives;
use crate::search::measure::most_even;
use crate::search::{LowerBounds, Visitor};
use std::ops::Range;

const REMEMBERED: usize = 256;
/// Past this many powers, looking a state up is cheaper than judging it again.
const LONG_RANGE: usize = 24;

/// One power's race. Sums are of `(shifted value / scale)^p`.
struct Race {
    ties: LowestLevels,
    leader: u32,
    /// A sum below this is a new minimum.
    better: f64,
    /// A sum up to this ties.
    level: f64,
    /// `M^(−1/p)`: no mean is above this share of its p-norm.
    mean_share: f64,
}

pub struct PowerSweep {
    shift: f64,
    /// About the lowest shifted `h_max`, which keeps the sums of all contenders near 1.
    scale: f64,
    tolerance: f64,
    races: Vec<Race>,
    /// Rising: a contender with a higher mean can only win at a higher p.
    mean_limits: Vec<f64>,
    /// Falling: a contender with a higher maximum can only win at a lower p.
    largest_limits: Vec<f64>,
    bases: Vec<f64>,
    powers: Vec<f64>,
    seen: Vec<(Vec<f64>, u32)>,
}

impl PowerSweep {
    /// Starts from the minimum of `h_max`: its objectives' `values` and its `index`.
    pub fn new(objectives: &Objectives, shift: f64, last_p: u32, values: &[f64], index: u32) -> Self {
        let tolerance = objectives.root_tolerance(shift);
        let race = |p: u32| Race {
            ties: LowestLevels::new(tolerance),
            leader: u32::MAX,
            better: f64::INFINITY,
            level: f64::INFINITY,
            mean_share: libm::pow(values.len() as f64, -1.0 / f64::from(p)),
        };
        let mut sweep = Self {
            shift,
            scale: (largest(values) + shift).max(tolerance).max(f64::MIN_POSITIVE),
            tolerance,
            races: (1..=last_p).map(race).collect(),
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
    pub fn winners(&self) -> impl DoubleEndedIterator<Item = u32> + ExactSizeIterator {
        self.races.iter().map(|race| race.ties.index())
    }

    /// A state whose objectives have a higher mean wins at no p.
    #[inline]
    pub fn highest_mean(&self) -> f64 {
        self.mean_limits[self.races.len() - 1]
    }

    #[inline]
    fn open_races(&self, mean: f64, each: &[f64]) -> Range<usize> {
        if mean > self.highest_mean() {
            return 0..0;
        }
        let top = largest(each);
        self.mean_limits.partition_point(|&limit| limit < mean)
            ..self.largest_limits.partition_point(|&limit| limit >= top)
    }

    /// The first race in the range that `bases` could change, with their sum of powers there.
    #[inline]
    fn next_contest(&mut self, range: Range<usize>, first: u32) -> Option<(usize, f64)> {
        self.powers.clear();
        self.powers.extend(self.bases.iter().map(|&base| power(base, range.start as u32)));
        for (place, race) in range.clone().zip(&self.races[range]) {
            let mut sum = 0.0;
            for (power, base) in self.powers.iter_mut().zip(&self.bases) {
                *power *= base;
                sum += *power;
            }
            if sum < race.better || (sum <= race.level && first < race.leader) {
                return Some((place, sum));
            }
        }
        None
    }

    /// Whether the same values were judged before, at a lower index. Remembers them if not.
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

    fn enter(&mut self, place: usize, sum: f64, index: u32) {
        let (race, p) = (&mut self.races[place], place as u32 + 1);
        race.ties.offer(self.scale * libm::pow(sum, 1.0 / f64::from(p)), index, 0.0);
        race.leader = race.ties.leader();
        race.better = power(larger(race.ties.lowest - NOISE * self.tolerance, 0.0) / self.scale, p);
        race.level = power((race.ties.lowest + self.tolerance) / self.scale, p);
    }

    fn tighten_limits(&mut self) {
        let margin = 2.0 * self.tolerance - self.shift;
        let mut limit = f64::NEG_INFINITY;
        for (slot, race) in self.mean_limits.iter_mut().zip(&self.races) {
            limit = larger(limit, race.ties.lowest * race.mean_share + margin);
            *slot = limit;
        }
        limit = f64::NEG_INFINITY;
        for (slot, race) in self.largest_limits.iter_mut().zip(&self.races).rev() {
            limit = larger(limit, race.ties.lowest + margin);
            *slot = limit;
        }
    }
}

impl Visitor for PowerSweep {
    #[inline]
    fn explores(&mut self, lower_bounds: LowerBounds) -> bool {
        let range = self.open_races(lower_bounds.mean, lower_bounds.each);
        if range.is_empty() {
            return false;
        }
        most_even(lower_bounds, self.shift, &mut self.bases);
        let factor = 1.0 / self.scale;
        self.bases.iter_mut().for_each(|base| *base *= factor);
        self.next_contest(range, lower_bounds.first).is_some()
    }

    #[inline]
    fn visit(&mut self, values: &[f64], mean: f64, index: u32) {
        let mut range = self.open_races(mean, values);
        if range.is_empty() || (range.len() > LONG_RANGE && self.is_repeat(values, index)) {
            return;
        }
        self.bases.clear();
        self.bases.extend(values.iter().map(|value| (value + self.shift).abs() / self.scale));
        let start = range.start;
        while let Some((place, sum)) = self.next_contest(range.clone(), index) {
            self.enter(place, sum, index);
            range.start = place + 1;
        }
        if range.start > start {
            self.tighten_limits();
        }
    }
}
