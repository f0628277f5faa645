//! Seeded tabu search, for problems past the exact search. Its work is fixed, so is its result.

use super::Measure;
use crate::base::Progress;
use crate::base::math::{Magnitudes, larger, power};
use crate::formulate::Objectives;
use crate::problem::Bits;
use crate::problem::random::Draws;

/// The number of flips weighed, over all objectives.
const WORK: usize = 24_000_000;
const KEPT: usize = 48;

/// The best distinct states found with their measure, lowest first. The search begins at `start`.
pub fn search(objectives: &Objectives, measure: Measure, start: Option<&Bits>, progress: Progress) -> Vec<(f64, Bits)> {
    let n = objectives.variables();
    search_for((WORK / (n * objectives.count())).min(60 * n * n).max(2 * n), objectives, measure, start, progress)
}

pub fn search_for(
    steps: usize,
    objectives: &Objectives,
    measure: Measure,
    start: Option<&Bits>,
    progress: Progress,
) -> Vec<(f64, Bits)> {
    let n = objectives.variables();
    let patience = 50 + 4 * n;
    let mut draws = Draws::new(0, 0);
    let mut position = Position::new(objectives, start.cloned().unwrap_or_else(|| Bits(vec![false; n])));
    let mut best = vec![(measure.of(&position.values), position.bits.clone())];
    let (mut free_from, mut scores) = (vec![0; n], vec![0.0; n]);
    let (mut round_best, mut last_gain) = (f64::INFINITY, 0);
    for step in 0..steps {
        if step % 256 == 0 {
            progress.step(step, steps).report(0.0);
        }
        if step > last_gain + patience {
            // Half of the restarts stay near a good state, and the others leave it altogether.
            let (base, share) = (&best[draws.below(best.len().min(4))].1, [0.1, 0.5][draws.below(2)]);
            let target: Vec<bool> = base.0.iter().map(|&bit| bit != (draws.uniform() < share)).collect();
            (0..n).for_each(|k| position.set(k, target[k]));
            (round_best, last_gain) = (f64::INFINITY, step);
        }
        let record = position.score_flips(measure, best[0].0, &mut scores);
        let offset = draws.below(n);
        let allowed = (offset..n).chain(0..offset).filter(|&k| free_from[k] <= step || scores[k] < record);
        let chosen = allowed.reduce(|a, b| if scores[b] < scores[a] { b } else { a }).unwrap_or(offset);
        position.set(chosen, !position.bits.0[chosen]);
        free_from[chosen] = step + 2 + n / 50 + draws.below((n / 2).clamp(1, 10));
        let value = measure.of(&position.values);
        if value < round_best - measure.tolerance(objectives) {
            (round_best, last_gain) = (value, step);
        }
        keep(&mut best, value, &position.bits, objectives.is_mirrored());
    }
    // The running values have drifted by rounding.
    best.iter_mut().for_each(|(value, bits)| *value = measure.of(&objectives.values(bits)));
    best.sort_by(|a, b| a.0.total_cmp(&b.0));
    best
}

fn keep(best: &mut Vec<(f64, Bits)>, value: f64, bits: &Bits, mirrored: bool) {
    if best.len() == KEPT && value >= best[KEPT - 1].0 {
        return;
    }
    let bits = bits.canonical(mirrored);
    if best.iter().all(|kept| kept.1 != bits) {
        best.insert(best.partition_point(|kept| kept.0 <= value), (value, bits));
        best.truncate(KEPT);
    }
}

/// The state that the search is at, with what each flip would change.
struct Position {
    bits: Bits,
    values: Vec<f64>,
    /// For each objective, what flipping each variable would add to it.
    changes: Vec<Vec<f64>>,
    neighbours: Vec<Vec<Vec<(u16, f64)>>>,
}

impl Position {
    fn new(objectives: &Objectives, bits: Bits) -> Self {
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

    fn set(&mut self, variable: usize, bit: bool) {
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
    fn score_flips(&self, measure: Measure, record: f64, scores: &mut [f64]) -> f64 {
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
