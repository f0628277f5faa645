//! Plain simulated annealing of a Hamiltonian: single flips, a geometric schedule, and the last state of each read.
//!
//! It works on the unexpanded sum, where a flip touches a few functions and not millions of terms. It knows nothing of
//! the problem, its constraints or its formulation.

use super::flips::{FlipDeltas, Thresholds};
use crate::base::Monitor;
use crate::base::math::power;
use crate::ising::{Ising, UnexpandedSum};
use crate::problem::random::Random;
use crate::problem::{Bits, Function};

/// The last temperature, as a share of the smallest flip out of a local minimum; but within these shares of the first.
const COLD: f64 = 0.125;
const COOLING: [f64; 2] = [1e-7, 0.03];
/// The local minima that set the schedule, and the sweeps that each may take.
const DESCENTS: usize = 4;
const DESCENT_SWEEPS: usize = 50;

pub struct Sampler {
    position: Position,
    random: Random,
    thresholds: Thresholds,
    /// The first and the last.
    temperatures: [f64; 2],
    pub sweep_seconds: f64,
}

impl Sampler {
    pub fn new(sum: &UnexpandedSum, seed: u32) -> Self {
        let mut random = Random::new(seed, 0);
        let (position, thresholds) = (Position::new(sum), Thresholds::new(sum.base.variables(), &mut random));
        let sweep_seconds = Self::sweep_seconds(sum);
        let mut sampler = Self { position, random, thresholds, temperatures: [1.0; 2], sweep_seconds };
        sampler.set_temperatures();
        sampler
    }

    /// By estimate, in WebAssembly. About one flip in eight is made.
    pub fn sweep_seconds(sum: &UnexpandedSum) -> f64 {
        let n = sum.base.variables();
        let scored: usize = sum.functions.iter().map(|function| function.term_count().min(n)).sum();
        let terms = sum.functions.iter().flat_map(Function::products).chain(sum.base.higher.iter().copied());
        let updated: usize = terms.map(|term| term.factors.len() * (term.factors.len() - 1)).sum();
        let per_function = if sum.p <= 2 { 1.0 } else { 3.0 + f64::from(sum.p.ilog2()) };
        1.5e-9 * (4.0 * n as f64 + per_function * scored as f64 + (updated + 2 * sum.base.couplings.len()) as f64 / 8.0)
    }

    /// It starts where a typical flip out of a local minimum is easy, and ends where the smallest is rare.
    fn set_temperatures(&mut self) {
        let mut rises = Vec::new();
        for _ in 0..DESCENTS {
            self.scramble();
            self.descend();
            rises.extend((0..self.position.variables()).map(|k| self.position.change(k).abs()));
        }
        let hot = rises.iter().fold(0.0, |length, &rise| libm::hypot(length, rise)) / (rises.len() as f64).sqrt();
        let least = rises.into_iter().filter(|&rise| rise > 1e-12 * hot).fold(hot, f64::min);
        if hot > 0.0 && hot.is_finite() {
            self.temperatures = [hot, (COLD * least).clamp(COOLING[0] * hot, COOLING[1] * hot)];
        }
    }

    /// Ends each anneal no colder than this share of its first temperature.
    pub fn limit_cooling(&mut self, share: f64) {
        self.temperatures[1] = self.temperatures[1].max(share * self.temperatures[0]);
    }

    fn scramble(&mut self) {
        (0..self.position.variables()).filter(|_| self.random.below(2) == 1).for_each(|k| self.position.flip(k));
    }

    fn descend(&mut self) {
        let zeros = vec![0.0; self.position.variables()];
        (0..DESCENT_SWEEPS).find(|_| !self.position.sweep(0.0, &zeros));
    }

    /// The local minimum below a state.
    pub fn descend_from(&mut self, start: &Bits) -> Bits {
        let now = self.position.base.bits();
        (0..now.0.len()).filter(|&k| now.0[k] != start.0[k]).for_each(|k| self.position.flip(k));
        self.descend();
        self.position.base.bits()
    }

    /// The local minima that anneals reach in about `seconds`: at most so many, each after at most so many sweeps.
    pub fn minima(&mut self, seconds: f64, reads: usize, sweeps: usize, monitor: Monitor) -> Vec<Bits> {
        let all_sweeps = ((seconds / self.sweep_seconds) as usize).max(20);
        let reads = (all_sweeps / sweeps).clamp(1, reads);
        let minimum = |read: usize| {
            let last = self.read(all_sweeps.min(sweeps), monitor.step(read, reads));
            self.descend_from(&last)
        };
        (0..reads).map(minimum).collect()
    }

    /// One anneal from a random state.
    pub fn read(&mut self, sweeps: usize, monitor: Monitor) -> Bits {
        let [hot, cold] = self.temperatures;
        let factor = libm::pow(cold / hot, 1.0 / sweeps as f64);
        let mut temperature = hot;
        self.scramble();
        for sweep in (0..sweeps).take_while(|_| !monitor.is_cancelled()) {
            if sweep % 1024 == 0 {
                monitor.step(sweep, sweeps).report(0.0);
            }
            temperature *= factor;
            self.position.sweep(temperature, self.thresholds.draw(&mut self.random));
        }
        monitor.spend_seconds(sweeps as f64 * self.sweep_seconds);
        self.position.base.bits()
    }
}

/// A state, with what is needed to score its flips.
struct Position {
    p: u32,
    base: FlipDeltas,
    /// The value of each linear function.
    values: Vec<f64>,
    /// For each variable in turn, the linear functions that have it, and what its flip would add to each.
    starts: Vec<usize>,
    rows: Vec<u32>,
    changes: Vec<f64>,
    /// The other functions over their own variables; and for each variable, those that have it and its place in each.
    nonlinear: Vec<FlipDeltas>,
    places: Vec<Vec<(u32, u16)>>,
}

impl Position {
    /// The position at the state whose bits are all 0.
    fn new(sum: &UnexpandedSum) -> Self {
        let n = sum.base.variables();
        let (mut columns, mut places) = (vec![Vec::new(); n], vec![Vec::new(); n]);
        let (zeros, mut values, mut nonlinear) = (Bits(vec![false; n]), Vec::new(), Vec::new());
        for function in &sum.functions {
            if function.degree() <= 1 {
                function.linear_terms().for_each(|(k, weight)| columns[k].push((values.len() as u32, -2.0 * weight)));
                values.push(function.at_spins(&zeros));
            } else {
                let (variables, restricted) = function.on_support();
                let restricted = Ising::of(&restricted, variables.len());
                (0..)
                    .zip(variables)
                    .for_each(|(place, k)| places[usize::from(k)].push((nonlinear.len() as u32, place)));
                nonlinear.push(FlipDeltas::new(&restricted, &zeros));
            }
        }
        let ends = columns.iter().scan(0, |end, column| Some(*end + column.len()).inspect(|next| *end = *next));
        let starts = [0].into_iter().chain(ends).collect();
        let (rows, changes) = columns.into_iter().flatten().unzip();
        Self { p: sum.p, base: FlipDeltas::new(&sum.base, &zeros), values, starts, rows, changes, nonlinear, places }
    }

    fn variables(&self) -> usize {
        self.places.len()
    }

    /// What flipping a variable would add to the energy.
    fn change(&self, variable: usize) -> f64 {
        self.change_by(variable, |value, change| power(value + change, self.p) - power(value, self.p))
    }

    #[inline(always)]
    fn change_by(&self, variable: usize, rise: impl Fn(f64, f64) -> f64) -> f64 {
        let (column, mut total) = (self.starts[variable]..self.starts[variable + 1], self.base.changes[variable]);
        for (&row, &change) in self.rows[column.clone()].iter().zip(&self.changes[column]) {
            total += rise(self.values[row as usize], change);
        }
        for &(function, place) in &self.places[variable] {
            let function = &self.nonlinear[function as usize];
            total += rise(function.value, function.changes[usize::from(place)]);
        }
        total
    }

    fn flip(&mut self, variable: usize) {
        self.base.flip(variable);
        let column = self.starts[variable]..self.starts[variable + 1];
        for (&row, change) in self.rows[column.clone()].iter().zip(&mut self.changes[column]) {
            self.values[row as usize] += *change;
            *change = -*change;
        }
        for &(function, place) in &self.places[variable] {
            self.nonlinear[function as usize].flip(place.into());
        }
    }

    /// Tries each variable once, and says whether any flipped.
    fn sweep(&mut self, temperature: f64, thresholds: &[f64]) -> bool {
        match self.p {
            2 => self.sweep_by(temperature, thresholds, |value, change| change * (2.0 * value + change)),
            p => self.sweep_by(temperature, thresholds, |value, change| power(value + change, p) - power(value, p)),
        }
    }

    #[inline(never)]
    fn sweep_by(&mut self, temperature: f64, thresholds: &[f64], rise: impl Fn(f64, f64) -> f64 + Copy) -> bool {
        let mut has_flipped = false;
        for (variable, threshold) in thresholds.iter().enumerate() {
            if self.change_by(variable, rise) < temperature * threshold {
                self.flip(variable);
                has_flipped = true;
            }
        }
        has_flipped
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ising::samples;
    use crate::problem::samples::seeded;
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn a_flip_changes_the_energy_as_predicted(objectives in samples::objectives(1..=10), p in 1..=4_u32, flips in any::<[usize; 20]>()) {
            let functions: Vec<Function> = objectives.all().iter().map(Ising::function).collect();
            let size = functions.iter().map(|function| power(function.size(), p)).sum::<f64>() + objectives.mean().size();
            let sum = UnexpandedSum { base: objectives.mean(), functions, p, size };
            let mut position = Position::new(&sum);
            for variable in flips.map(|flip| flip % objectives.variables()) {
                let (before, predicted) = (sum.value(&position.base.bits()), position.change(variable));
                position.flip(variable);
                prop_assert!((sum.value(&position.base.bits()) - before - predicted).abs() <= 1e-12 * size);
            }
        }
    }
}
