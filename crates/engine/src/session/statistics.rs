//! How well samples fit a problem, and whether they fit it better than others by more than chance.

use crate::base::text::{percent, rounded};
use crate::problem::{Bits, Problem, Scorer};
use serde::{Deserialize, Serialize};
use std::fmt;

/// A difference counts from this many standard errors, and this share of the spread.
const STANDARD_ERRORS: f64 = 4.0;
const SHARE_OF_SPREAD: f64 = 0.4;
/// Better values count only if they are feasible at least this often, relative to the others.
const RELATIVE_FEASIBILITY: f64 = 0.25;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Fit {
    feasible_share: f64,
    /// The mean value of the feasible shots, in the problem's own sense.
    mean_value: Option<f64>,
    mean_broken_rows: f64,
}

impl fmt::Display for Fit {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self.mean_value.map(|mean| rounded(mean, 4)) {
            Some(mean) if self.feasible_share == 1.0 => write!(out, "a mean of {mean}"),
            Some(mean) => write!(out, "{} feasible with a mean of {mean}", percent(self.feasible_share)),
            None => write!(
                out,
                "none feasible, and a shot breaks {} constraints on average",
                rounded(self.mean_broken_rows, 2)
            ),
        }
    }
}

pub struct Statistics {
    broken_rows: Moments,
    /// Of the feasible shots, as the problem is minimised.
    values: Moments,
}

impl Statistics {
    /// Each state comes with its count. `problem` is in bits.
    pub fn of(problem: &Problem, counted: impl Iterator<Item = (Bits, u32)>) -> Self {
        let (mut states, counts): (Vec<_>, Vec<_>) = counted.unzip();
        states.iter_mut().for_each(|bits| bits.0.truncate(problem.variables()));
        let mut broken_rows: Vec<(f64, f64)> = counts.into_iter().map(|count| (0.0, count.into())).collect();
        let scores = Scorer::new(problem).scores(&states, |state, _| broken_rows[state].0 += 1.0);
        let values: Vec<_> =
            scores.iter().zip(&broken_rows).filter_map(|(score, row)| Some((score.as_ref()?.value, row.1))).collect();
        Self { broken_rows: Moments::of(&broken_rows), values: Moments::of(&values) }
    }

    /// Broken rows tell samples apart even where a noisy device returns nothing feasible.
    pub fn is_far_better_than(&self, other: &Self) -> bool {
        let has_better_values = |one: &Self, other: &Self| {
            one.values.is_far_below(&other.values)
                && one.feasible_share() >= RELATIVE_FEASIBILITY * other.feasible_share()
        };
        has_better_values(self, other)
            || (self.broken_rows.is_far_below(&other.broken_rows) && !has_better_values(other, self))
    }

    fn feasible_share(&self) -> f64 {
        self.values.shots / self.broken_rows.shots + 0.0
    }

    pub fn fit(&self, problem: &Problem) -> Fit {
        Fit {
            feasible_share: self.feasible_share(),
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
