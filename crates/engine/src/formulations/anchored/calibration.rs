//! One step of calibration: from which constraints some samples break, to new numbers. It never sees an objective.
//!
//! A broken constraint rises, and the others slowly fall again, as in the method of multipliers. The constants were
//! fitted on `tests/inputs/tight` and on the public models of `benches/unseen.py`.

use super::lagrangian::{AugmentedLagrangian, Numbers, PenalisedRow};
use crate::problem::Bits;
use serde::{Deserialize, Serialize};

/// Calibration aims at this share of feasible samples. Past it all levels fall, to leave the objective more say.
pub const GOAL: f64 = 0.3;
const RELAXING: f64 = 0.05;
/// The rise of a constraint that every sample breaks; and how much it grows with each step that had no feasible sample.
const RISE: f64 = 0.15;
const IMPATIENCE: f64 = 0.1;
/// A rise grows by this share of what the constraint costs already.
const COMPOUNDING: f64 = 0.5;
/// How fast an unbroken constraint's level falls where it is tight, and how much faster where it has room.
const DECAY: [f64; 2] = [0.0015, 0.005];
/// How fast its blind numbers fade where it has room. They pull the slack down, and so break other constraints.
const FADING: f64 = 0.05;
/// How fast the target of an added square follows the mean slack.
const FOLLOWING: f64 = 0.1;
/// The share of a level that goes into the square, for fractions and for unit coefficients. An inequality's multiplier
/// takes the rest.
const SQUARED: [f64; 2] = [0.25, 0.5];

/// What some samples do to each constraint.
pub struct Observation {
    pub feasible_share: f64,
    pub rows: Vec<RowObservation>,
}

/// Shares of the samples, and their mean slack.
#[derive(Clone, Copy, Default)]
pub struct RowObservation {
    pub broken: f64,
    /// The samples that are above an equality, less the samples that are below it.
    above: f64,
    /// The samples that have half a coefficient or more to spare.
    roomy: f64,
    slack: f64,
}

impl Observation {
    /// Each state comes with its share.
    pub fn of(lagrangian: &AugmentedLagrangian, states: impl Iterator<Item = (Bits, f64)>) -> Self {
        let mut seen =
            Self { feasible_share: 0.0, rows: vec![RowObservation::default(); lagrangian.constraints.len()] };
        for (bits, share) in states {
            let mut is_feasible = true;
            for (constraint, seen) in lagrangian.constraints.iter().zip(&mut seen.rows) {
                let row = lagrangian.row(constraint);
                let (slack, allowance) = (row.slack.at_spins(&bits), row.allowance + 1e-9 * constraint.unit);
                seen.slack += share * slack;
                if slack < -allowance || (row.is_equality && slack > allowance) {
                    (seen.broken, seen.above, is_feasible) =
                        (seen.broken + share, seen.above + share * slack.signum(), false);
                } else if slack > constraint.unit / 2.0 {
                    seen.roomy += share;
                }
            }
            seen.feasible_share += if is_feasible { share } else { 0.0 };
        }
        seen
    }
}

/// How far the numbers have moved from those of the blind rule.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Calibration {
    rows: Vec<Adjustment>,
    /// Counts the recent steps that had no feasible sample.
    drought: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
struct Adjustment {
    /// What breaking the constraint by one coefficient costs in addition, in typical reduced costs.
    level: f64,
    /// What is added to an equality's multiplier, in the same unit.
    tilt: f64,
    /// The share of the blind numbers that is left.
    kept: f64,
    /// The target of the added square.
    slack: f64,
}

impl Calibration {
    pub fn none(lagrangian: &AugmentedLagrangian) -> Self {
        let none = |row: &PenalisedRow| Adjustment { level: 0.0, tilt: 0.0, kept: 1.0, slack: row.numbers.target };
        Self { rows: lagrangian.constraints.iter().map(none).collect(), drought: 0.0 }
    }

    /// How much it distorts the objective.
    pub fn size(&self, lagrangian: &AugmentedLagrangian) -> f64 {
        self.rows.iter().zip(&lagrangian.constraints).map(|(row, constraint)| row.level * constraint.scale).sum()
    }

    pub fn step(&mut self, lagrangian: &AugmentedLagrangian, stiffness: f64, seen: &Observation) {
        let (is_enough, infeasible) = (seen.feasible_share >= GOAL, (1.0 - seen.feasible_share).max(0.0));
        self.drought = if seen.feasible_share > 0.0 { self.drought / 2.0 } else { self.drought + 1.0 };
        let pace = RISE * (1.0 + IMPATIENCE * self.drought);
        for ((row, constraint), seen) in self.rows.iter_mut().zip(&lagrangian.constraints).zip(&seen.rows) {
            let blind = stiffness * constraint.numbers.weight * constraint.unit * constraint.unit / constraint.scale;
            let rise = pace * (1.0 + COMPOUNDING * (row.level + blind));
            row.level += rise * seen.broken.sqrt() * infeasible.powi(3);
            row.tilt -= rise * seen.above;
            row.slack += FOLLOWING * (seen.slack.max(0.0) - row.slack);
            if is_enough {
                row.level *= 1.0 - RELAXING;
            } else if seen.broken == 0.0 {
                row.level *= 1.0 - DECAY[0] - DECAY[1] * seen.roomy;
                row.kept *= 1.0 - FADING * seen.roomy;
            }
        }
    }

    /// The calibrated numbers of each constraint.
    pub fn numbers(&self, lagrangian: &AugmentedLagrangian, stiffness: f64) -> Vec<Numbers> {
        let numbers = |(constraint, &Adjustment { level, tilt, kept, slack }): (&PenalisedRow, &Adjustment)| {
            let (&PenalisedRow { numbers: blind, unit, scale, coarseness, fits, .. }, row) =
                (constraint, lagrangian.row(constraint));
            // What the multiplier and the weight would gain if either took the whole level.
            let (slope, curvature) =
                (level * scale / unit, if fits { level * scale / (unit * unit * stiffness) } else { 0.0 });
            if row.is_equality {
                return Numbers {
                    multiplier: blind.multiplier + tilt * scale / unit,
                    weight: blind.weight + SQUARED[1] * curvature,
                    ..blind
                };
            }
            if row.allows_two_sums() && fits {
                return Numbers { weight: blind.weight + curvature * unit * unit / 2.0, ..blind };
            }
            let squared = SQUARED[0] + coarseness * (SQUARED[1] - SQUARED[0]);
            let added = squared * curvature;
            let weight = kept * blind.weight + added;
            let target =
                if added > 0.0 { blind.target + added / weight * (slack - blind.target) } else { blind.target };
            Numbers { multiplier: kept * blind.multiplier + (1.0 - squared) * slope, weight, target, offset: 0.0 }
        };
        lagrangian.constraints.iter().zip(&self.rows).map(numbers).collect()
    }
}
