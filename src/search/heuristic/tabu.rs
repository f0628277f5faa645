//! Seeded tabu search, for problems past the exact search. Its work is fixed, so is its result.

use super::neighbourhood::{Neighbourhood, PartAssignment, SpinAssignment};
use crate::base::Monitor;
use crate::formulate::Objectives;
use crate::problem::Bits;
use crate::problem::random::Random;
use crate::search::Measure;

/// The number of moves weighed, over all objectives.
const WORK: usize = 24_000_000;
const KEPT: usize = 48;

/// The best distinct states found with their measure, lowest first. The search begins at `start`.
pub fn search(objectives: &Objectives, measure: Measure, start: Option<&Bits>, monitor: Monitor) -> Vec<(f64, Bits)> {
    let (n, choices) =
        objectives.loads().map_or((objectives.variables(), 1), |loads| (loads.weights.len(), loads.parts.count() - 1));
    search_for(
        (WORK / (n * choices * objectives.count())).min(60 * n * n * choices).max(2 * n),
        objectives,
        measure,
        start,
        monitor,
    )
}

pub fn search_for(
    steps: usize,
    objectives: &Objectives,
    measure: Measure,
    start: Option<&Bits>,
    monitor: Monitor,
) -> Vec<(f64, Bits)> {
    let start = start.cloned().unwrap_or_else(|| Bits(vec![false; objectives.variables()]));
    match objectives.loads() {
        Some(loads) => run(PartAssignment::new(loads, &start), steps, objectives, measure, monitor),
        None => run(SpinAssignment::new(objectives, start), steps, objectives, measure, monitor),
    }
}

fn run(
    mut position: impl Neighbourhood,
    steps: usize,
    objectives: &Objectives,
    measure: Measure,
    monitor: Monitor,
) -> Vec<(f64, Bits)> {
    let (n, moves) = (position.subjects(), position.moves());
    let patience = 50 + 4 * n;
    let mut random = Random::new(0, 0);
    let mut best = vec![(measure.of(position.values()), objectives.canonical(&position.bits()))];
    let (mut free_from, mut scores) = (vec![0; moves], vec![0.0; moves]);
    let (mut round_best, mut last_gain) = (f64::INFINITY, 0);
    for step in 0..steps {
        if step % 256 == 0 {
            monitor.step(step, steps).report(0.0);
        }
        if step > last_gain + patience {
            // Half of the restarts stay near a good state, and the others leave it altogether.
            let (base, share) = (&best[random.below(best.len().min(4))].1, [0.1, 0.5][random.below(2)]);
            position.go_to(&Bits(base.0.iter().map(|&bit| bit != (random.uniform() < share)).collect()));
            (round_best, last_gain) = (f64::INFINITY, step);
        }
        let record = position.score_moves(measure, best[0].0, &mut scores);
        let chosen = best_move(&scores, random.below(moves), |k| free_from[k] <= step || scores[k] < record);
        position.make(chosen);
        let free = step + 2 + n / 50 + random.below((n / 2).clamp(1, 10));
        free_from[chosen % n..].iter_mut().step_by(n).for_each(|from| *from = free);
        let value = measure.of(position.values());
        if value < round_best - measure.tolerance(objectives) {
            (round_best, last_gain) = (value, step);
        }
        keep(&mut best, value, || objectives.canonical(&position.bits()));
    }
    // The running values have drifted by rounding.
    best.iter_mut().for_each(|(value, bits)| *value = measure.of(&objectives.values(bits)));
    best.sort_by(|a, b| a.0.total_cmp(&b.0));
    best
}

/// The first of the lowest allowed moves, going round from `offset`.
fn best_move(scores: &[f64], offset: usize, is_allowed: impl Fn(usize) -> bool) -> usize {
    let (mut chosen, mut lowest) = (offset, f64::INFINITY);
    for stretch in [offset..scores.len(), 0..offset] {
        for (k, &score) in stretch.clone().zip(&scores[stretch]) {
            if score < lowest && is_allowed(k) {
                (chosen, lowest) = (k, score);
            }
        }
    }
    chosen
}

fn keep(best: &mut Vec<(f64, Bits)>, value: f64, bits: impl FnOnce() -> Bits) {
    if best.len() == KEPT && value >= best[KEPT - 1].0 {
        return;
    }
    let bits = bits();
    if best.iter().all(|kept| kept.1 != bits) {
        best.insert(best.partition_point(|kept| kept.0 <= value), (value, bits));
        best.truncate(KEPT);
    }
}
