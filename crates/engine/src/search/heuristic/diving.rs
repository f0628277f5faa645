//! Large neighbourhood search for a linear model, by short depth-first dives with propagation. A dive changes
//! many bits at once, as equalities and big Ms need. It gives each variable its value in the current state, or at first
//! in the relaxation; so backtracking searches among those that come last in its order.

use super::propagation::{Literal, Propagator};
use crate::base::Monitor;
use crate::problem::random::Random;
use crate::problem::{Bits, Function, Model};
use crate::relaxation::Relaxation;
use std::ops::Range;

/// Coefficients read, by estimate: to improve a feasible state, and to find the first.
const WORK: usize = 25_000_000;
const MOST_WORK: usize = 100_000_000;
/// The dead ends after which a dive gives up.
const FAILURES: usize = 30;
/// How much worse the next state may be at first, on average, in typical flips.
const THRESHOLD: f64 = 0.5;
const KEPT: usize = 4;

/// Feasible states, the best first. `start` is feasible, and the relaxation is linear.
pub fn search(model: &Model, relaxation: &Relaxation, start: Option<&Bits>, monitor: Monitor) -> Vec<Bits> {
    let mut diver = Diver::new(model, relaxation);
    let mut found = Vec::from_iter(start.cloned().or_else(|| diver.find_feasible(monitor)));
    if let Some(mut current) = found.first().cloned() {
        let (done, work) = (diver.propagator.work, WORK.min(model.variables.pow(2).saturating_mul(2000)));
        let [mut value, mut best] = [diver.value(&current); 2];
        while diver.propagator.work < done + work && !monitor.is_cancelled() {
            // Threshold accepting: a worse state may follow, and less so as the work runs out.
            let left = 1.0 - (diver.propagator.work - done) as f64 / work as f64;
            let threshold = THRESHOLD * relaxation.scale * left * -libm::log(1.0 - diver.random.uniform());
            let order = diver.order_around(&current);
            if let Some(next) = diver.dive(&order, Some(value + threshold), FAILURES) {
                (value, current) = (diver.value(&next), next);
            }
            if value < best - diver.tolerance && model.violated(&current).is_empty() {
                best = value;
                found.push(current.clone());
            }
        }
    }
    monitor.spend(diver.propagator.work);
    found.into_iter().rev().take(KEPT).collect()
}

struct Diver<'a> {
    model: &'a Model,
    relaxation: &'a Relaxation,
    objectives: Vec<Function>,
    propagator: Propagator,
    /// The rows that hold a function below the cutoff: each objective, and the Lagrangian.
    bounded: Range<usize>,
    /// From −1 to 1 for each variable: how strongly its reduced cost favours bit 0.
    preferences: Vec<f64>,
    /// How often each variable's branch has failed.
    failures: Vec<f64>,
    tolerance: f64,
    random: Random,
}

impl<'a> Diver<'a> {
    fn new(model: &'a Model, relaxation: &'a Relaxation) -> Self {
        let mut propagator = Propagator::of_linear_rows(relaxation);
        let objectives: Vec<Function> = relaxation.objectives().collect();
        let (first, lagrangian) = (propagator.rows(), relaxation.lagrangian(|_| true));
        objectives.iter().chain([&lagrangian]).for_each(|function| propagator.add_row(&function.affine(0.0, -1.0)));
        let mut preferences = vec![0.0; model.variables];
        lagrangian
            .differentiate(&relaxation.means, |k, _, slope| preferences[k] = -slope / (slope.abs() + relaxation.scale));
        Self {
            bounded: first..propagator.rows(),
            tolerance: 1e-9 * objectives.iter().map(Function::size).fold(0.0, f64::max),
            failures: vec![0.0; model.variables],
            random: Random::new(0, 0),
            model,
            relaxation,
            objectives,
            propagator,
            preferences,
        }
    }

    fn value(&self, bits: &Bits) -> f64 {
        self.objectives.iter().map(|objective| objective.at_spins(bits)).fold(f64::NEG_INFINITY, f64::max)
    }

    /// Rounds the relaxation, its surest variables first. Each restart is longer, and moves up those that have failed.
    fn find_feasible(&mut self, monitor: Monitor) -> Option<Bits> {
        let mut restarts = 0;
        while self.propagator.work < MOST_WORK.min(self.model.variables.pow(2).saturating_mul(20_000))
            && !monitor.is_cancelled()
        {
            let keyed = self.relaxation.means.iter().enumerate().map(|(variable, mean)| {
                let mean = mean + if restarts == 0 { 0.0 } else { 2.0 * self.random.uniform() - 1.0 };
                (mean.abs() + self.failures[variable], Literal { variable, value: mean < 0.0 })
            });
            let order = sorted(keyed.collect());
            self.failures.iter_mut().for_each(|count| *count /= 2.0);
            let found = self.dive(&order, None, 100 + 10 * restarts);
            if found.as_ref().is_some_and(|bits| self.model.violated(bits).is_empty()) {
                return found;
            }
            restarts += 1;
        }
        None
    }

    /// One variable flipped, and then the others as they are. Each of three rules applies half the time, and moves some
    /// to the end: those that the relaxation would flip, those that are 0, and those in a few rows near the flipped one.
    fn order_around(&mut self, bits: &Bits) -> Vec<Literal> {
        let n = bits.0.len();
        let agreement = |k: usize| self.preferences[k] * bits.spin(k);
        let [a, b] = [(); 2].map(|()| self.random.below(n));
        let flipped = if agreement(a) < agreement(b) { a } else { b };
        let [by_cost, by_value, by_row] = [(); 3].map(|()| self.random.below(2));
        let key = |k: usize| {
            self.random.uniform() + by_cost as f64 * agreement(k) + (4 * by_value * usize::from(bits.0[k])) as f64
        };
        let (mut keys, mut variable): (Vec<f64>, _) = ((0..n).map(key).collect(), flipped);
        for _ in 0..4 * by_row {
            let rows: Vec<usize> = self.propagator.column(variable).filter(|row| !self.bounded.contains(row)).collect();
            let Some(&row) = rows.get(self.random.below(rows.len().max(1))) else { break };
            let variables: Vec<usize> = self.propagator.row(row).collect();
            variables.iter().for_each(|&k| keys[k] -= 1.0);
            variable = variables[self.random.below(variables.len())];
        }
        keys[flipped] = f64::INFINITY;
        let literal = |variable: usize| Literal { variable, value: bits.0[variable] != (variable == flipped) };
        sorted(keys.into_iter().zip((0..n).map(literal)).collect())
    }

    /// A depth-first search. With a cutoff it keeps the first literal and looks for the best state below that value;
    /// without one it stops at any state.
    fn dive(&mut self, order: &[Literal], mut cutoff: Option<f64>, most_failures: usize) -> Option<Bits> {
        self.propagator.reset();
        self.propagator.work += 16 * order.len();
        self.loosen_bounded(cutoff.unwrap_or(f64::INFINITY));
        // For each open branch: its place in the order, and the depth before it.
        let (mut branches, mut place, mut failures, mut best) = (Vec::new(), 0, 0, None);
        loop {
            let mut gain = 0.0;
            if self.propagator.propagate() {
                place +=
                    order[place..].iter().take_while(|next| self.propagator.value(next.variable).is_some()).count();
                if let Some(&literal) = order.get(place) {
                    branches.extend((place > 0 || cutoff.is_none()).then_some((place, self.propagator.depth())));
                    self.propagator.fix(literal);
                    continue;
                }
                let bits = self.propagator.bits();
                let Some(cutoff) = &mut cutoff else { return Some(bits) };
                self.propagator.work += 4 * self.objectives.len() * order.len();
                gain = *cutoff - self.value(&bits) + self.tolerance;
                *cutoff -= gain;
                best = Some(bits);
            }
            failures += 1;
            let Some((open, depth)) = branches.pop().filter(|_| failures <= most_failures) else { return best };
            place = open;
            self.failures[order[place].variable] += 1.0;
            self.propagator.backtrack(depth);
            self.propagator.fix(order[place].negated());
            self.loosen_bounded(-gain);
        }
    }

    fn loosen_bounded(&mut self, amount: f64) {
        self.bounded.clone().for_each(|row| self.propagator.loosen(row, amount));
    }
}

/// The highest key first.
fn sorted(mut keyed: Vec<(f64, Literal)>) -> Vec<Literal> {
    keyed.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
    keyed.into_iter().map(|(_, literal)| literal).collect()
}
