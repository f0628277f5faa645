//! One function at a state that changes a spin at a time.

use crate::ising::Ising;
use crate::problem::random::Random;
use crate::problem::{Bits, Product};

const STRETCHES: usize = 8192;

/// Each sweep of an anneal reads a random stretch of one table of `−log(uniform)`, which spares it a draw and a logarithm
/// for each flip.
pub struct Thresholds(Vec<f64>);

impl Thresholds {
    pub fn new(variables: usize, random: &mut Random) -> Self {
        Self((0..STRETCHES + variables).map(|_| -libm::log(1.0 - random.uniform())).collect())
    }

    /// A random threshold for each variable.
    pub fn draw(&self, random: &mut Random) -> &[f64] {
        &self.0[random.below(STRETCHES)..][..self.0.len() - STRETCHES]
    }
}

pub struct FlipDeltas {
    pub value: f64,
    /// What flipping each variable would add to it.
    pub changes: Vec<f64>,
    spins: Vec<f64>,
    neighbours: Vec<Vec<(u16, f64)>>,
    /// Each weight is its term's value at the state.
    higher: Vec<Product>,
    /// Each variable lists the higher terms that contain it. A quadratic has none.
    places: Vec<Vec<u32>>,
}

impl FlipDeltas {
    pub fn new(h: &Ising, bits: &Bits) -> Self {
        let (spins, neighbours): (Vec<f64>, _) = ((0..h.variables()).map(|k| bits.spin(k)).collect(), h.neighbours());
        let field =
            |k: usize| neighbours[k].iter().map(|&(other, weight)| weight * spins[usize::from(other)]).sum::<f64>();
        let mut changes: Vec<f64> = (0..spins.len()).map(|k| -2.0 * spins[k] * (h.linear[k] + field(k))).collect();
        let higher: Vec<Product> =
            h.higher.iter().map(|term| Product { weight: term.at(|k| spins[k]), ..*term }).collect();
        let mut places = vec![Vec::new(); if higher.is_empty() { 0 } else { spins.len() }];
        for (term, place) in higher.iter().zip(0..) {
            for k in term.factors.each() {
                changes[k] -= 2.0 * term.weight;
                places[k].push(place);
            }
        }
        Self { value: h.value(bits), changes, spins, neighbours, higher, places }
    }

    #[inline]
    pub fn flip(&mut self, variable: usize) {
        let (change, factor) = (self.changes[variable], 4.0 * self.spins[variable]);
        self.value += change;
        self.spins[variable] = -self.spins[variable];
        for &(other, weight) in &self.neighbours[variable] {
            self.changes[usize::from(other)] += factor * weight * self.spins[usize::from(other)];
        }
        for &place in self.places.get(variable).into_iter().flatten() {
            let term = &mut self.higher[place as usize];
            term.factors.each().for_each(|k| self.changes[k] += 4.0 * term.weight);
            term.weight = -term.weight;
        }
        self.changes[variable] = -change;
    }

    pub fn bits(&self) -> Bits {
        Bits(self.spins.iter().map(|&spin| spin < 0.0).collect())
    }
}
