//! Good feasible states past the exact search. `h_max` sees only the most broken row, so it gives a search no way
//! towards meeting many. Here every broken row adds a penalty, with a weight that grows while it stays broken; and all
//! weights shrink at a feasible state, so the search keeps crossing the boundary.

use super::flips::FlipDeltas;
use super::neighbourhood::{Neighbourhood, SpinAssignment};
use crate::base::Monitor;
use crate::base::math::{larger, largest};
use crate::constraints::without_big_m;
use crate::ising::{Ising, Objectives};
use crate::problem::random::Random;
use crate::problem::{Bits, Model};
use crate::search::Measure;

/// Coefficients read, by estimate.
#[derive(Clone, Copy)]
pub struct Effort {
    work: usize,
    /// The limit while no feasible state is known.
    most_work: usize,
}

impl Effort {
    pub const SHORT: Self = Self { work: 20_000_000, most_work: 40_000_000 };
    pub const FULL: Self = Self { work: 40_000_000, most_work: 400_000_000 };
}

const GROWTH: f64 = 1.1;
const DECAY: f64 = 0.9;
/// Keeps the rows from drowning the objective in rounding, or the reverse.
const WEIGHTS: [f64; 2] = [1e-6, 1e6];
const KEPT: usize = 8;

/// The best first.
pub fn search(model: &Model, start: &Bits, effort: Effort, monitor: Monitor) -> Vec<Bits> {
    let (n, objectives) = (model.variables, Objectives::new(Objectives::in_spins(model)));
    let mut position = SpinAssignment::new(&objectives, start.clone());
    let mut rows = WeightedRows::new(&without_big_m(model), &objectives);
    (0..n).filter(|&k| start.0[k]).for_each(|k| rows.flip(k));
    let (mut random, mut tabu_until, mut scores) = (Random::new(0, 0), vec![0; n], vec![0.0; n]);
    let (mut found, mut incumbent) = (Vec::new(), f64::INFINITY);
    let (mut counted, mut unchecked) = (0, None::<(f64, Bits)>);
    let is_feasible = |(_, bits): &(f64, Bits)| model.violated(bits).is_empty();
    for step in 0..(n * n).saturating_mul(200) {
        let worst = largest(position.values());
        // Only the last of a run of ever better states is worth the check in the model's own numbers.
        if rows.broken.is_empty()
            && worst < unchecked.as_ref().map_or(incumbent, |state| state.0) - objectives.tolerance()
        {
            unchecked = Some((worst, position.bits()));
        } else if let Some((value, bits)) = unchecked.take().filter(is_feasible) {
            incumbent = value;
            found.push(bits);
        }
        let work = rows.work + step * n * (1 + objectives.count());
        monitor.spend((work - std::mem::replace(&mut counted, work)) / 2);
        let allowed_work = if found.is_empty() || step < 4 * n { effort.most_work } else { effort.work };
        if work > allowed_work || monitor.is_cancelled() {
            break;
        }
        if step % 256 == 0 {
            monitor.report((work as f64 / effort.work as f64).min(1.0));
        }
        position.score_moves(Measure::Largest, incumbent, &mut scores);
        scores.iter_mut().zip(&rows.penalty_deltas).for_each(|(score, delta)| *score += rows.scale * delta);
        let offset = random.below(n);
        let allowed = (offset..n).chain(0..offset).filter(|&k| tabu_until[k] <= step);
        let chosen = allowed.reduce(|a, b| if scores[b] < scores[a] { b } else { a }).unwrap_or(offset);
        if scores[chosen] >= worst {
            rows.adapt();
        }
        rows.flip(chosen);
        position.make(chosen);
        tabu_until[chosen] = step + 2 + random.below((n / 8).clamp(1, 8));
    }
    found.extend(unchecked.filter(is_feasible).map(|(_, bits)| bits));
    found.into_iter().rev().take(KEPT).collect()
}

/// One inequality, over its own variables.
struct WeightedRow {
    variables: Vec<u16>,
    excess: FlipDeltas,
    allowance: f64,
    /// The weight at which a typical flip matters as much to the row as to the objective.
    unit: f64,
    weight: f64,
}

struct WeightedRows {
    all: Vec<WeightedRow>,
    /// For each variable, its rows and its place in each.
    columns: Vec<Vec<(u32, u16)>>,
    /// What flipping each variable would add to the weighted sum of the violations.
    penalty_deltas: Vec<f64>,
    /// Multiplies all weights, so that shrinking them costs nothing.
    scale: f64,
    broken: Vec<usize>,
    work: usize,
}

impl WeightedRows {
    /// The weighted constraints at the state whose bits are all 0.
    fn new(model: &Model, objectives: &Objectives) -> Self {
        let n = model.variables;
        let step =
            Some(objectives.all().iter().map(Ising::l1_norm).fold(0.0, larger) / n as f64).filter(|&step| step > 0.0);
        let mut rows = Self {
            all: Vec::new(),
            columns: vec![Vec::new(); n],
            penalty_deltas: vec![0.0; n],
            scale: 1.0,
            broken: Vec::new(),
            work: 0,
        };
        for (index, (constraint, sign)) in model.inequalities().enumerate() {
            let (variables, function) = constraint.function.on_support();
            let mut restricted = Ising::builder(variables.len());
            restricted.function(&function, model.domain, sign);
            restricted.constant(-sign * constraint.bound);
            let restricted = restricted.finish();
            (0..).zip(&variables).for_each(|(place, &k)| rows.columns[usize::from(k)].push((index as u32, place)));
            let unit = step.unwrap_or(1.0) * variables.len() as f64 / restricted.l1_norm().max(f64::MIN_POSITIVE);
            let (excess, allowance) =
                (FlipDeltas::new(&restricted, &Bits(vec![false; variables.len()])), constraint.allowance());
            rows.broken.extend((excess.value > allowance).then_some(index));
            rows.all.push(WeightedRow { variables, excess, allowance, unit, weight: 1.0 });
            rows.add_deltas(index, 1.0);
        }
        rows
    }

    /// Adds a row's part of `penalty_deltas`, at some weight.
    fn add_deltas(&mut self, index: usize, weight: f64) {
        let row = &self.all[index];
        let (weight, violation) = (weight * row.unit, larger(row.excess.value, 0.0));
        for (&k, change) in row.variables.iter().zip(&row.excess.changes) {
            self.penalty_deltas[usize::from(k)] += weight * (larger(row.excess.value + change, 0.0) - violation);
        }
        self.work += 4 + row.variables.len();
    }

    fn flip(&mut self, variable: usize) {
        for entry in 0..self.columns[variable].len() {
            let (index, place) = self.columns[variable][entry];
            let (index, place) = (index as usize, usize::from(place));
            self.add_deltas(index, -self.all[index].weight);
            let row = &mut self.all[index];
            let was_broken = row.excess.value > row.allowance;
            row.excess.flip(place);
            match (was_broken, row.excess.value > row.allowance) {
                (false, true) => self.broken.push(index),
                (true, false) => self.broken.retain(|&other| other != index),
                _ => {}
            }
            self.add_deltas(index, self.all[index].weight);
        }
    }

    /// Changes the weights. It is called at a state that no allowed flip improves.
    fn adapt(&mut self) {
        let mut is_extreme = self.scale < WEIGHTS[0];
        if self.broken.is_empty() {
            self.scale *= DECAY;
        }
        for entry in 0..self.broken.len() {
            let index = self.broken[entry];
            self.add_deltas(index, (GROWTH - 1.0) * self.all[index].weight);
            self.all[index].weight *= GROWTH;
            is_extreme |= self.all[index].weight > WEIGHTS[1];
        }
        if is_extreme {
            self.rescale();
        }
    }

    /// Moves the scale into the weights, and draws them towards 1. That also clears `penalty_deltas` of its rounding.
    fn rescale(&mut self) {
        self.penalty_deltas.fill(0.0);
        for index in 0..self.all.len() {
            self.all[index].weight = (self.all[index].weight * self.scale).clamp(WEIGHTS[0], WEIGHTS[1]).sqrt();
            self.add_deltas(index, self.all[index].weight);
        }
        self.scale = 1.0;
    }
}
