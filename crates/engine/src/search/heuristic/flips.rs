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

/// The couplings of one variable.
enum Couplings {
    Listed(Vec<(u16, f64)>),
    /// A weight for every variable, which the processor goes through several at a time.
    Dense(Vec<f64>),
}

impl Couplings {
    fn new(listed: Vec<(u16, f64)>, variables: usize) -> Self {
        if 2 * listed.len() < variables {
            return Self::Listed(listed);
        }
        let mut weights = vec![0.0; variables];
        listed.into_iter().for_each(|(other, weight)| weights[usize::from(other)] += weight);
        Self::Dense(weights)
    }
}

pub struct FlipDeltas {
    pub value: f64,
    /// What flipping each variable would add to it.
    pub changes: Vec<f64>,
    spins: Vec<f64>,
    couplings: Vec<Couplings>,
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
        let couplings = neighbours.into_iter().map(|listed| Couplings::new(listed, spins.len())).collect();
        Self { value: h.value(bits), changes, spins, couplings, higher, places }
    }

    #[inline]
    pub fn flip(&mut self, variable: usize) {
        let (change, factor) = (self.changes[variable], 4.0 * self.spins[variable]);
        self.value += change;
        self.spins[variable] = -self.spins[variable];
        match &self.couplings[variable] {
            Couplings::Listed(listed) => {
                for &(other, weight) in listed {
                    self.changes[usize::from(other)] += factor * weight * self.spins[usize::from(other)];
                }
            }
            Couplings::Dense(weights) => {
                for ((change, weight), spin) in self.changes.iter_mut().zip(weights).zip(&self.spins) {
                    *change += factor * weight * spin;
                }
            }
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
