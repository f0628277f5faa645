//! What a study counts. All sums are whole numbers, so the order of the batches cannot change a bit.

use super::instance::InstanceResult;
use super::{Study, StudyName};
use serde::{Deserialize, Serialize};

/// Equal bins up to twice Theorem 1's threshold; the last also takes all that is above.
pub const GAP_BINS: usize = 100;

/// Relative errors are summed in units of 2^-60.
const UNIT: f64 = (1_u64 << 60) as f64;
/// The sandwich keeps a relative error below M. Only a shift that is too small gets past this.
const LARGEST_ERROR: f64 = 1e6;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Tally {
    pub samples: u32,
    /// Instances without any feasible state.
    pub infeasible: u32,
    /// Instances that are wrong at a p where Theorem 1 says they cannot be.
    pub breaches: u32,
    by_p: Vec<Sums>,
    /// The gap study counts the instances of each bin, and the wrong ones among them.
    pub bins: Vec<[u32; 2]>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
struct Sums {
    wrong: u32,
    violating: u32,
    errors: u128,
    squared_errors: u128,
}

#[derive(Clone, Copy, Debug)]
pub struct ErrorsAtP {
    pub p: u32,
    pub epsilon: f64,
    pub delta: f64,
    /// The standard deviation of one instance's relative error.
    pub delta_sd: f64,
    pub nu: f64,
}

impl Tally {
    pub(super) fn count(&mut self, study: &Study, result: &InstanceResult) {
        let sums = |answer: &super::instance::PowerOutcome| {
            let error = answer.relative_error.min(LARGEST_ERROR);
            let [errors, squared_errors] = [error, error * error].map(|value| (value * UNIT) as u128);
            Sums { wrong: answer.wrong.into(), violating: answer.violates.into(), errors, squared_errors }
        };
        let mut bins = vec![[0; 2]; if study.name == StudyName::Gap { GAP_BINS } else { 0 }];
        let bin =
            result.gap_ratio.map_or(usize::MAX, |ratio| (ratio / study.threshold() * (GAP_BINS / 2) as f64) as usize);
        if let (Some(bin), Some(last)) = (bins.get_mut(bin.min(GAP_BINS - 1)), result.answers.last()) {
            *bin = [1, last.wrong.into()];
        }
        let by_p = result.answers.iter().map(sums).collect();
        self.add(&Self {
            samples: 1,
            infeasible: result.infeasible.into(),
            breaches: result.breaches.into(),
            by_p,
            bins,
        });
    }

    pub fn add(&mut self, other: &Self) {
        self.samples += other.samples;
        self.infeasible += other.infeasible;
        self.breaches += other.breaches;
        self.by_p.resize(self.by_p.len().max(other.by_p.len()), Sums::default());
        for (sums, more) in self.by_p.iter_mut().zip(&other.by_p) {
            sums.wrong += more.wrong;
            sums.violating += more.violating;
            sums.errors += more.errors;
            sums.squared_errors += more.squared_errors;
        }
        self.bins.resize(self.bins.len().max(other.bins.len()), [0; 2]);
        self.bins.iter_mut().zip(&other.bins).for_each(|(bin, more)| *bin = [bin[0] + more[0], bin[1] + more[1]]);
    }

    pub fn points(&self, study: &Study) -> Vec<ErrorsAtP> {
        let samples = f64::from(self.samples);
        let point = |(p, sums): (u32, &Sums)| {
            let [delta, mean_square] = [sums.errors, sums.squared_errors].map(|sum| sum as f64 / UNIT / samples);
            let [epsilon, nu] = [sums.wrong, sums.violating].map(|count| f64::from(count) / samples);
            ErrorsAtP { p, epsilon, delta, delta_sd: (mean_square - delta * delta).max(0.0).sqrt(), nu }
        };
        study.powers().zip(&self.by_p).map(point).collect()
    }
}
