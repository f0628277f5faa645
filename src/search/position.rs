//! The state that a local search is at.

use super::Measure;
use crate::base::math::{Magnitudes, larger, power};
use crate::formulate::Objectives;
use crate::problem::Bits;

/// A state, with what each flip would change.
pub struct Position {
    pub bits: Bits,
    pub values: Vec<f64>,
    /// For each objective, what flipping each variable would add to it.
    changes: Vec<Vec<f64>>,
    neighbours: Vec<Vec<Vec<(u16, f64)>>>,
}

impl Position {
    pub fn new(objectives: &Objectives, bits: Bits) -> Self {
        let neighbours: Vec<_> = objectives.all().iter().map(|h| h.neighbours()).collect();
        let change = |linear: f64, k: usize, others: &[(u16, f64)]| {
            let pull: f64 = others.iter().map(|&(other, weight)| weight * bits.spin(other.into())).sum();
            -2.0 * bits.spin(k) * (linear + pull)
        };
        let changes = objectives.all().iter().zip(&neighbours);
        let changes =
            changes.map(|(h, all)| (0..all.len()).map(|k| change(h.linear[k], k, &all[k])).collect()).collect();
        Self { values: objectives.values(&bits), changes, neighbours, bits }
    }

    pub fn set(&mut self, variable: usize, bit: bool) {
        if self.bits.0[variable] == bit {
            return;
        }
        let factor = 4.0 * self.bits.spin(variable);
        self.bits.0[variable] = bit;
        for ((value, changes), neighbours) in self.values.iter_mut().zip(&mut self.changes).zip(&self.neighbours) {
            *value += changes[variable];
            changes[variable] = -changes[variable];
            for &(other, weight) in &neighbours[variable] {
                let spin = 1.0 - 2.0 * f64::from(u8::from(self.bits.0[usize::from(other)]));
                changes[usize::from(other)] += factor * weight * spin;
            }
        }
    }

    /// Scores each flip in the order of the measure. Returns the score that beats `record`.
    pub fn score_flips(&self, measure: Measure, record: f64, scores: &mut [f64]) -> f64 {
        let objectives = self.values.iter().zip(&self.changes);
        let beaten = record - 1e-11 * record.abs();
        let Measure::Root { shift, p, .. } = measure else {
            scores.fill(f64::NEG_INFINITY);
            for (value, changes) in objectives {
                scores.iter_mut().zip(changes).for_each(|(score, change)| *score = larger(*score, value + change));
            }
            return beaten;
        };
        let shifted: Vec<f64> = self.values.iter().map(|value| value + shift).collect();
        let scale = 1.0 / Magnitudes::of(&shifted).most.max(1e-150);
        scores.fill(0.0);
        for (value, changes) in objectives {
            scores
                .iter_mut()
                .zip(changes)
                .for_each(|(score, change)| *score += power((value + shift + change) * scale, p));
        }
        power(beaten.abs() * scale, p).copysign(beaten)
    }
}
