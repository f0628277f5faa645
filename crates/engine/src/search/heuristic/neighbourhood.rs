//! The state that a local search is at.

use super::flips::FlipDeltas;
use crate::base::math::{Magnitudes, larger, power};
use crate::ising::{MultiwayPartition, Objectives};
use crate::problem::{Bits, PartCount};
use crate::search::Measure;

/// A state, with what each move would change. Move m changes the item `m % items`.
pub trait Neighbourhood {
    /// The variables, or the vertices.
    fn items(&self) -> usize;
    fn moves(&self) -> usize;
    fn bits(&self) -> Bits;
    fn values(&self) -> &[f64];
    /// For each objective, what each move would add to it.
    fn changes(&self) -> impl Iterator<Item = &[f64]>;
    fn make(&mut self, chosen: usize);
    fn go_to(&mut self, bits: &Bits);

    /// Scores each move in the order of the measure. Returns the score that beats `record`.
    fn score_moves(&self, measure: Measure, record: f64, scores: &mut [f64]) -> f64 {
        let objectives = self.values().iter().zip(self.changes());
        let beaten = record - 1e-11 * record.abs();
        let Measure::Root { shift, p, .. } = measure else {
            scores.fill(f64::NEG_INFINITY);
            for (value, changes) in objectives {
                scores.iter_mut().zip(changes).for_each(|(score, change)| *score = larger(*score, value + change));
            }
            return beaten;
        };
        let shifted: Vec<f64> = self.values().iter().map(|value| value + shift).collect();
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

/// A move flips a spin.
pub struct SpinAssignment {
    bits: Bits,
    values: Vec<f64>,
    objectives: Vec<FlipDeltas>,
}

impl SpinAssignment {
    pub fn new(objectives: &Objectives, bits: Bits) -> Self {
        let flips = objectives.all().iter().map(|h| FlipDeltas::new(h, &bits)).collect();
        Self { values: objectives.values(&bits), objectives: flips, bits }
    }
}

impl Neighbourhood for SpinAssignment {
    fn items(&self) -> usize {
        self.bits.0.len()
    }

    fn moves(&self) -> usize {
        self.bits.0.len()
    }

    fn bits(&self) -> Bits {
        self.bits.clone()
    }

    fn values(&self) -> &[f64] {
        &self.values
    }

    fn changes(&self) -> impl Iterator<Item = &[f64]> {
        self.objectives.iter().map(|objective| objective.changes.as_slice())
    }

    fn make(&mut self, variable: usize) {
        self.bits.0[variable] ^= true;
        for (value, objective) in self.values.iter_mut().zip(&mut self.objectives) {
            objective.flip(variable);
            *value = objective.value;
        }
    }

    fn go_to(&mut self, bits: &Bits) {
        for (variable, &bit) in bits.0.iter().enumerate() {
            if self.bits.0[variable] != bit {
                self.make(variable);
            }
        }
    }
}

/// Move m takes a vertex from part k to part `k + 1 + m / vertices`, modulo their number.
pub struct PartAssignment {
    parts: PartCount,
    places: Vec<usize>,
    loads: Vec<f64>,
    /// For each part, what each vertex adds to it when it is there.
    gains: Vec<Vec<f64>>,
    changes: Vec<Vec<f64>>,
    neighbours: Vec<Vec<(usize, f64)>>,
}

impl PartAssignment {
    pub fn new(loads: &MultiwayPartition, bits: &Bits) -> Self {
        let (n, count) = (loads.weights.len(), loads.parts.count());
        let mut position = Self {
            parts: loads.parts,
            places: loads.parts.places(bits),
            loads: vec![0.0; count],
            gains: vec![loads.weights.clone(); count],
            changes: vec![vec![0.0; n * (count - 1)]; count],
            neighbours: vec![Vec::new(); n],
        };
        for pair in &loads.inside {
            let (i, j) = pair.ends();
            position.neighbours[i].push((j, pair.weight));
            position.neighbours[j].push((i, pair.weight));
        }
        (0..n).for_each(|vertex| position.count(vertex, 1.0));
        (0..n).for_each(|vertex| position.refresh(vertex));
        position
    }

    /// Adds a vertex to its part, or with the sign −1 takes it out.
    fn count(&mut self, vertex: usize, sign: f64) {
        let part = self.places[vertex];
        self.loads[part] += sign * self.gains[part][vertex];
        self.neighbours[vertex].iter().for_each(|&(other, weight)| self.gains[part][other] += sign * weight);
    }

    fn refresh(&mut self, vertex: usize) {
        let (n, count, current) = (self.places.len(), self.loads.len(), self.places[vertex]);
        for (step, target) in (current + 1..count).chain(0..current).enumerate() {
            self.changes[current][step * n + vertex] = -self.gains[current][vertex];
            self.changes[target][step * n + vertex] = self.gains[target][vertex];
        }
    }

    fn put(&mut self, vertex: usize, part: usize) {
        let n = self.places.len();
        self.changes
            .iter_mut()
            .flat_map(|changes| changes[vertex..].iter_mut().step_by(n))
            .for_each(|change| *change = 0.0);
        self.count(vertex, -1.0);
        self.places[vertex] = part;
        self.count(vertex, 1.0);
        self.refresh(vertex);
        (0..self.neighbours[vertex].len()).for_each(|k| self.refresh(self.neighbours[vertex][k].0));
    }
}

impl Neighbourhood for PartAssignment {
    fn items(&self) -> usize {
        self.places.len()
    }

    fn moves(&self) -> usize {
        self.changes[0].len()
    }

    fn bits(&self) -> Bits {
        self.parts.state(&self.places)
    }

    fn values(&self) -> &[f64] {
        &self.loads
    }

    fn changes(&self) -> impl Iterator<Item = &[f64]> {
        self.changes.iter().map(Vec::as_slice)
    }

    fn make(&mut self, chosen: usize) {
        let (vertex, steps) = (chosen % self.items(), 1 + chosen / self.items());
        self.put(vertex, (self.places[vertex] + steps) % self.loads.len());
    }

    fn go_to(&mut self, bits: &Bits) {
        for (vertex, part) in self.parts.places(bits).into_iter().enumerate() {
            if self.places[vertex] != part {
                self.put(vertex, part);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ising::samples;
    use crate::problem::samples::seeded;
    use proptest::prelude::*;

    fn assert_predicted(mut position: impl Neighbourhood, objectives: &Objectives, moves: &[usize]) {
        for chosen in moves.iter().map(|chosen| chosen % position.moves()).collect::<Vec<_>>() {
            let predicted: Vec<f64> = position
                .values()
                .iter()
                .zip(position.changes())
                .map(|(value, changes)| value + changes[chosen])
                .collect();
            position.make(chosen);
            for ((plain, current), predicted) in
                objectives.values(&position.bits()).iter().zip(position.values()).zip(predicted)
            {
                assert!((plain - current).abs().max((plain - predicted).abs()) <= objectives.tolerance());
            }
        }
    }

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn a_move_changes_each_objective_as_predicted(objectives in samples::objectives(1..=12), moves in any::<[usize; 20]>()) {
            let start = Bits::from_index(moves[0] as u32, objectives.variables());
            objectives.loads().into_iter().for_each(|loads| assert_predicted(PartAssignment::new(loads, &start), &objectives, &moves));
            assert_predicted(SpinAssignment::new(&objectives, start), &objectives, &moves);
        }
    }
}
