//! Whether samples would fit their problem far better if they were read backwards.

use crate::problem::{Problem, Samples, Scorer};
use serde::{Deserialize, Serialize};

/// So many states are scored in both bit orders.
const COMPARED_STATES: usize = 2000;
/// A difference between the orders counts from this many standard errors, and this share of the spread.
const STANDARD_ERRORS: f64 = 4.0;
const SHARE_OF_SPREAD: f64 = 0.4;
/// Better values count only if they are feasible at least this often, relative to the other order.
const RELATIVE_FEASIBILITY: f64 = 0.25;

/// How well samples fit the problem in one bit order.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Fit {
    pub feasible_share: f64,
    /// Of the feasible shots, in the problem's own sense.
    pub mean_value: Option<f64>,
    pub mean_broken_rows: f64,
}

/// In the order that was taken and in the other, if that fits far better. `problem` is in bits.
pub fn better_reversed(problem: &Problem, samples: &Samples) -> Option<[Fit; 2]> {
    let [taken, other] = [false, true].map(|is_reversed| Statistics::of(problem, samples, is_reversed));
    other.is_far_better_than(&taken).then(|| [taken, other].map(|statistics| statistics.fit(problem)))
}

struct Statistics {
    broken_rows: Moments,
    /// Of the feasible shots, as the problem is minimised.
    values: Moments,
}

impl Statistics {
    fn of(problem: &Problem, samples: &Samples, is_reversed: bool) -> Self {
        let rows = samples.iter().len();
        let (mut states, counts): (Vec<_>, Vec<_>) =
            (0..rows).step_by(rows.div_ceil(COMPARED_STATES)).map(|row| samples.get(row)).unzip();
        for bits in &mut states {
            if is_reversed {
                bits.0.reverse();
            }
            bits.0.truncate(problem.variables());
        }
        let mut broken_rows: Vec<(f64, f64)> = counts.into_iter().map(|count| (0.0, count.into())).collect();
        let scores = Scorer::new(problem).scores(&states, |state, _| broken_rows[state].0 += 1.0);
        let values: Vec<_> =
            scores.iter().zip(&broken_rows).filter_map(|(score, row)| Some((score.as_ref()?.value, row.1))).collect();
        Self { broken_rows: Moments::of(&broken_rows), values: Moments::of(&values) }
    }

    /// Broken rows tell the orders apart even where a noisy device returns nothing feasible.
    fn is_far_better_than(&self, other: &Self) -> bool {
        let has_better_values = |one: &Self, other: &Self| {
            one.values.is_far_below(&other.values) && one.values.shots >= RELATIVE_FEASIBILITY * other.values.shots
        };
        has_better_values(self, other)
            || (self.broken_rows.is_far_below(&other.broken_rows) && !has_better_values(other, self))
    }

    fn fit(&self, problem: &Problem) -> Fit {
        Fit {
            feasible_share: self.values.shots / self.broken_rows.shots + 0.0,
            mean_value: (self.values.shots > 0.0).then(|| problem.sense().sign() * self.values.mean),
            mean_broken_rows: self.broken_rows.mean,
        }
    }
}

struct Moments {
    shots: f64,
    /// NaN without shots.
    mean: f64,
    deviation: f64,
}

impl Moments {
    /// Each value comes with its count.
    fn of(values: &[(f64, f64)]) -> Self {
        let shots: f64 = values.iter().map(|(_, count)| count).sum();
        let average =
            |of: &dyn Fn(f64) -> f64| values.iter().map(|&(value, count)| of(value) * count).sum::<f64>() / shots;
        let mean = average(&|value| value);
        Self { shots, mean, deviation: average(&|value| (value - mean) * (value - mean)).sqrt() }
    }

    fn is_far_below(&self, other: &Self) -> bool {
        let spread = self.deviation.max(other.deviation);
        let error = spread * (1.0 / self.shots + 1.0 / other.shots).sqrt();
        other.mean - self.mean > (SHARE_OF_SPREAD * spread).max(STANDARD_ERRORS * error) + 1e-9 * self.mean.abs()
    }
}
