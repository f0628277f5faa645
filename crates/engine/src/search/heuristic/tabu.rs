//! Seeded tabu search, for problems past the exact search. It stops after a fixed amount of work, or with the budget.

use super::neighbourhood::{Neighbourhood, PartAssignment, SpinAssignment};
use crate::base::Monitor;
use crate::base::math::sort_by_value;
use crate::ising::Objectives;
use crate::problem::Bits;
use crate::problem::random::Random;
use crate::search::Measure;

/// The number of moves scored, over all objectives.
const WORK: usize = 24_000_000;
const KEPT: usize = 48;

/// The best distinct states found with their measure, lowest first. The search begins at `start`.
pub fn search(objectives: &Objectives, measure: Measure, start: Option<&Bits>, monitor: Monitor) -> Vec<(f64, Bits)> {
    let (n, choices) =
        objectives.loads().map_or((objectives.variables(), 1), |loads| (loads.weights.len(), loads.parts.count() - 1));
    let work_per_step = n * choices * objectives.count() + longer_term_reads(objectives);
    // A large problem gets more work, so that each variable can move.
    let fewest = (2 * n).min(16 * WORK / work_per_step);
    let steps = (WORK / work_per_step).min((n * n).saturating_mul(60 * choices)).max(fewest);
    search_for(steps, objectives, measure, start, monitor)
}

/// How many factors of terms on three or more qubits one flip reads, on average.
fn longer_term_reads(objectives: &Objectives) -> usize {
    let terms = objectives.all().iter().filter(|_| objectives.loads().is_none()).flat_map(|h| &h.higher);
    terms.map(|term| term.factors.len().pow(2)).sum::<usize>() / objectives.variables()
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
    let (n, moves) = (position.items(), position.moves());
    // Scoring a move takes a multiplication for each binary digit of p.
    let digits = if let Measure::Root { p, .. } = measure { 2 + p.ilog2() as usize } else { 1 };
    let flip_reads = 2 * objectives.coefficients() / objectives.variables() + longer_term_reads(objectives);
    let budget_per_step = 20 + (moves * (3 + objectives.count() * digits) + flip_reads) / 4;
    monitor.spend((KEPT + 8) * objectives.coefficients() / 2);
    let patience = 50 + 4 * n;
    let mut random = Random::new(0, 0);
    let mut best = vec![(measure.of(position.values()), objectives.canonical(&position.bits()))];
    let (mut tabu_until, mut scores) = (vec![0; moves], vec![0.0; moves]);
    let (mut round_best, mut last_gain) = (f64::INFINITY, 0);
    for step in 0..steps {
        monitor.spend(budget_per_step);
        if step % 16 == 15 && monitor.must_stop() {
            break;
        }
        if step % 256 == 0 {
            monitor.step(step, steps).report(0.0);
        }
        if step > last_gain + patience {
            // Half of the restarts stay near a good state, and the others leave it altogether.
            let (base, share) = (&best[random.below(best.len().min(4))].1, [0.1, 0.5][random.below(2)]);
            position.go_to(&Bits(base.0.iter().map(|&bit| bit != (random.uniform() < share)).collect()));
            (round_best, last_gain) = (f64::INFINITY, step);
        }
        let aspiration = position.score_moves(measure, best[0].0, &mut scores);
        let chosen = best_move(&scores, random.below(moves), |k| tabu_until[k] <= step || scores[k] < aspiration);
        position.make(chosen);
        let released = step + 2 + n / 50 + random.below((n / 2).clamp(1, 10));
        tabu_until[chosen % n..].iter_mut().step_by(n).for_each(|from| *from = released);
        let value = measure.of(position.values());
        if value < round_best - measure.tolerance(objectives) {
            (round_best, last_gain) = (value, step);
        }
        keep(&mut best, value, || objectives.canonical(&position.bits()));
    }
    // The running values have drifted by rounding.
    best.iter_mut().for_each(|(value, bits)| *value = measure.of(&objectives.values(bits)));
    sort_by_value(&mut best, |state| state.0);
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
