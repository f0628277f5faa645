//! Seeded tabu search, for problems past the exact search. Its work is fixed, so is its result.

use super::Measure;
use super::position::Position;
use crate::base::Progress;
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
