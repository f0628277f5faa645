//! The minima of `h_max` and `h_(p)`, and what the two say about each other.

use super::floor::Shift;
use super::{Levels, Measure, Sweep, Walk, local};
use crate::base::math::largest;
use crate::base::{Progress, limits};
use crate::formulate::Objectives;
use crate::problem::Bits;

/// Values are those of `h_max` without the shift, as it is minimised.
#[derive(Clone, Debug)]
pub struct Minima {
    pub exact: bool,
    pub optimum: (f64, Bits),
    pub moqa: (f64, Bits),
    pub agrees: bool,
    pub all_agree: Option<bool>,
    pub relative_error: Option<f64>,
    pub gap_ratio: Option<f64>,
    pub p_guaranteed: Option<u64>,
    /// The best states that a local search found, lowest first. Empty after an exact search.
    pub found: Vec<Bits>,
}

impl Minima {
    pub fn find(objectives: &Objectives, shift: &Shift, p: u32, progress: Progress) -> Self {
        if objectives.variables() <= limits::EXACT_VARIABLES {
            Self::exact(objectives, shift, p, progress)
        } else {
            Self::best_found(objectives, shift, p, progress)
        }
    }

    fn exact(objectives: &Objectives, shift: &Shift, p: u32, progress: Progress) -> Self {
        let walk = Walk::of(objectives);
        let lowest = Levels::find(&walk, objectives, Measure::Largest, progress.between(0.0, 0.5));
        let roots = Levels::find(&walk, objectives, shift.root(p), progress.between(0.5, 1.0));
        let bits = |index| Bits::from_index(index, objectives.variables());
        let mut minima = Self::compare(objectives, shift, bits(lowest.index()), bits(roots.index()));
        minima.exact = true;
        minima.all_agree = Some(minima.agrees && roots.worst() <= lowest.lowest + objectives.tolerance());
        minima.gap_ratio = lowest.gap_ratio(shift.value);
        minima.p_guaranteed = shift.is_sound().then(|| guaranteed_p(objectives.count(), minima.gap_ratio));
        minima
    }

    fn best_found(objectives: &Objectives, shift: &Shift, p: u32, progress: Progress) -> Self {
        let root = shift.root(p);
        let by_largest = local::search(objectives, Measure::Largest, None, progress.between(0.0, 0.4));
        let by_root = local::search(objectives, root, Some(&by_largest[0].1), progress.between(0.4, 1.0));
        let moqa = by_root[0].1.clone();
        // The search on h_(p) may come upon a better h_max than the search that looked for one.
        let mut all = by_largest;
        for (_, bits) in by_root {
            if all.iter().all(|known| known.1 != bits) {
                all.push((largest(&objectives.values(&bits)), bits));
            }
        }
        all.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut minima = Self::compare(objectives, shift, all[0].1.clone(), moqa);
        minima.p_guaranteed = (objectives.count() == 1 && shift.is_sound()).then_some(1);
        minima.found = all.into_iter().map(|state| state.1).collect();
        minima
    }

    fn compare(objectives: &Objectives, shift: &Shift, optimum: Bits, moqa: Bits) -> Self {
        let valued = |bits: Bits| (largest(&objectives.values(&bits)), bits);
        let (optimum, moqa) = (valued(optimum), valued(moqa));
        let (excess, ground) = (moqa.0 - optimum.0, optimum.0 + shift.value);
        let agrees = excess <= objectives.tolerance();
        let relative_error =
            if agrees { Some(0.0) } else { (ground > objectives.tolerance()).then(|| excess / ground) };
        let (all_agree, gap_ratio, p_guaranteed) = (None, None, None);
        Self {
            exact: false,
            optimum,
            moqa,
            agrees,
            all_agree,
            relative_error,
            gap_ratio,
            p_guaranteed,
            found: Vec::new(),
        }
    }

    /// The p from which the minima agree all the way up, if that is at most the limit on p.
    pub fn agree_from(&self, objectives: &Objectives, shift: &Shift, progress: Progress) -> Option<u32> {
        let last = self.p_guaranteed?.min(limits::P.into()) as u32;
        if !self.exact {
            return Some(1);
        }
        let mut sweep =
            Sweep::new(objectives, shift.value, last, &objectives.values(&self.optimum.1), self.optimum.1.index()?);
        Walk::of(objectives).run(&mut sweep, progress);
        let value = |index| largest(&objectives.values(&Bits::from_index(index, objectives.variables())));
        let last_wrong = sweep.winners().rposition(|index| value(index) > self.optimum.0 + objectives.tolerance());
        Some(last_wrong.map_or(1, |place| place as u32 + 2)).filter(|&from| from <= last)
    }
}

/// Theorem 1: the smallest whole p above `log M / log(1 + r)`. Without a gap ratio the ground value
/// is zero or the landscape is flat, and every p will do.
pub fn guaranteed_p(objectives: usize, gap_ratio: Option<f64>) -> u64 {
    // The margin keeps a threshold that is a whole number from being rounded to just below it.
    let threshold = |ratio| libm::log(objectives as f64) / libm::log1p(ratio) * (1.0 + 1e-12);
    gap_ratio.map_or(1, |ratio| (threshold(ratio) as u64).saturating_add(1))
}
