//! The parts of a partition, and how a vertex's qubits hold its part.

use super::{Bits, Range};
use crate::base::{Result, limits, refuse};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct PartCount(usize);

impl Default for PartCount {
    fn default() -> Self {
        Self(2)
    }
}

impl PartCount {
    pub fn new(count: usize) -> Result<Self> {
        if !(2..=limits::PARTS).contains(&count) {
            refuse!("parts = {count} is out of range; split into 2 to {} parts", limits::PARTS);
        }
        Ok(Self(count))
    }

    pub fn count(self) -> usize {
        self.0
    }

    pub fn are_many(self) -> bool {
        self.0 > 2
    }

    pub fn range(self) -> Range {
        Range { min: 0, max: self.0 as i64 - 1 }
    }

    /// The number of qubits of one vertex.
    pub fn qubits(self) -> usize {
        self.range().qubits()
    }

    /// The part that a pattern of one vertex's bits stands for.
    pub fn of_pattern(self, pattern: usize) -> usize {
        self.range().weights().zip(0..).map(|(weight, bit)| weight as usize * (pattern >> bit & 1)).sum()
    }

    /// The lowest pattern of a part.
    pub fn pattern(self, part: usize) -> usize {
        if part < 1 << (self.qubits() - 1) { part } else { part + (1 << self.qubits()) - self.0 }
    }

    /// The part of a vertex. Missing bits count as 0.
    pub fn of_vertex(self, vertex: usize, bits: &Bits) -> usize {
        let bit = |bit: usize| usize::from(bits.0.get(vertex * self.qubits() + bit) == Some(&true)) << bit;
        self.of_pattern((0..self.qubits()).map(bit).sum())
    }

    /// The part of each vertex.
    pub fn places(self, bits: &Bits) -> Vec<usize> {
        (0..bits.0.len() / self.qubits()).map(|vertex| self.of_vertex(vertex, bits)).collect()
    }

    pub fn state(self, places: &[usize]) -> Bits {
        let bits = |&part: &usize| (0..self.qubits()).map(move |bit| self.pattern(part) >> bit & 1 == 1);
        Bits(places.iter().flat_map(bits).collect())
    }

    /// The state of lowest index among those that differ from `bits` only in how the parts are numbered.
    pub fn canonical(self, bits: &Bits) -> Bits {
        let (mut places, mut seen) = (self.places(bits), Vec::new());
        for part in places.iter_mut().rev() {
            if !seen.contains(part) {
                seen.push(*part);
            }
            *part = seen.iter().take_while(|&other| other != part).count();
        }
        self.state(&places)
    }

    /// Puts a vertex into the next part, and from the last into the first.
    pub fn move_to_next_part(self, vertex: usize, bits: &mut Bits) {
        let next = self.state(&[(self.of_vertex(vertex, bits) + 1) % self.0]);
        bits.0.iter_mut().skip(vertex * self.qubits()).zip(next.0).for_each(|(bit, next)| *bit = next);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::samples::states;

    #[test]
    fn the_canonical_state_is_the_first_that_splits_alike() {
        for parts in (2..=8).map(PartCount) {
            let together = |bits: &Bits| {
                let places = parts.places(bits);
                [(0, 1), (0, 2), (1, 2)].map(|(i, j)| places[i] == places[j])
            };
            let all = states(3 * parts.qubits());
            for bits in all.clone() {
                assert_eq!(Some(parts.canonical(&bits)), all.clone().find(|other| together(other) == together(&bits)));
            }
        }
    }

    #[test]
    fn a_vertex_moves_through_every_part() {
        for parts in (2..=8).map(PartCount) {
            let mut bits = parts.state(&[1, 0, 1]);
            for step in 1..=parts.count() {
                parts.move_to_next_part(1, &mut bits);
                assert_eq!(parts.places(&bits), [1, step % parts.count(), 1]);
            }
        }
    }
}
