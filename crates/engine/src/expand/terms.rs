//! A list of Pauli-Z terms in flat arrays, ordered by weight and then by mask.

use super::ranking::{SubsetRanking, advance};
use crate::base::math::{Magnitudes, ROUNDOFF};
use std::ops::Range;

#[derive(Clone, Debug)]
pub struct Terms {
    qubits: usize,
    /// The block at index k holds the terms on k qubits. There is always a block 0.
    blocks: Vec<Block>,
    ranking: SubsetRanking,
}

#[derive(Clone, Debug)]
pub struct Block {
    pub coefficients: Vec<f64>,
    pub masks: Masks,
}

/// Which qubits the coefficients of a block belong to.
#[derive(Clone, Debug)]
pub enum Masks {
    /// The position is the rank, so a dense block costs 8 bytes a term.
    All,
    /// One rank for each coefficient, ascending.
    Ranks(Vec<u32>),
    /// `weight` ascending qubits for each coefficient.
    Listed(Vec<u16>),
    /// One word for each coefficient, and the width in bits of each qubit's field in it.
    PackedMask(Vec<u64>, u32),
}

/// The qubits of a packed word. Each field of `bits` bits holds `qubit + 1`, lowest first, and 0 ends the list.
#[inline]
pub(super) fn unpacked(mut word: u64, bits: u32) -> impl Iterator<Item = u16> {
    std::iter::from_fn(move || {
        let entry = (word & ((1 << bits) - 1)) as u16;
        word >>= bits;
        entry.checked_sub(1)
    })
}

/// What was taken out of a list.
#[derive(Clone, Copy, Debug, Default)]
pub struct Removed {
    pub count: usize,
    /// The sum of the |coefficients|, which bounds the change of every energy.
    pub total: f64,
}

impl Terms {
    pub(super) fn new(qubits: usize, blocks: Vec<Block>) -> Self {
        Self { qubits, ranking: SubsetRanking::new(qubits, blocks.len()), blocks }
    }

    /// From one array for each weight, indexed by rank. An empty array has no terms.
    pub(super) fn dense(qubits: usize, arrays: Vec<Vec<f64>>) -> Self {
        Self::new(qubits, arrays.into_iter().map(|coefficients| Block { coefficients, masks: Masks::All }).collect())
    }

    /// For each weight from 0: the qubits of its terms one after another, and their coefficients.
    pub fn listed(qubits: usize, by_weight: Vec<(Vec<u16>, Vec<f64>)>) -> Self {
        Self::new(
            qubits,
            by_weight
                .into_iter()
                .map(|(listed, coefficients)| Block { coefficients, masks: Masks::Listed(listed) })
                .collect(),
        )
    }

    /// Each term's coefficient is its mask.
    #[cfg(test)]
    pub fn of_masks(qubits: usize, masks: impl IntoIterator<Item = u32>) -> Self {
        let masks = std::collections::BTreeSet::from_iter(masks);
        let block = |weight: usize| {
            let masks = masks.iter().filter(|mask| mask.count_ones() as usize == weight);
            let listed = masks.clone().flat_map(|mask| (0..qubits as u16).filter(move |k| mask >> k & 1 == 1));
            Block { masks: Masks::Listed(listed.collect()), coefficients: masks.map(|&mask| mask.into()).collect() }
        };
        Self::new(qubits, (0..=qubits).map(block).collect())
    }

    pub fn qubits(&self) -> usize {
        self.qubits
    }

    pub fn count(&self) -> usize {
        self.by_weight().map(<[f64]>::len).sum()
    }

    pub fn by_weight(&self) -> impl Iterator<Item = &[f64]> {
        self.blocks.iter().map(|block| block.coefficients.as_slice())
    }

    /// The most qubits in one term.
    pub fn locality(&self) -> usize {
        self.blocks.iter().rposition(|block| !block.coefficients.is_empty()).unwrap_or(0)
    }

    pub fn identity(&self) -> Option<f64> {
        self.blocks[0].coefficients.first().copied()
    }

    /// The largest |coefficient| besides the identity's, or 0.
    pub fn largest(&self) -> f64 {
        self.by_weight().skip(1).map(|block| Magnitudes::of(block).most).fold(0.0, f64::max)
    }

    /// Calls `visit` with the qubits and the coefficient of each term in a range of positions.
    pub fn visit(&self, range: Range<usize>, mut visit: impl FnMut(&[u16], f64)) {
        let mut first = 0;
        for (weight, block) in self.blocks.iter().enumerate() {
            let length = block.coefficients.len();
            let within = range.start.saturating_sub(first)..range.end.saturating_sub(first).min(length);
            first += length;
            if !within.is_empty() {
                block.visit(weight, within, &self.ranking, &mut visit);
            }
        }
    }

    /// The sum of two lists on the same qubits. Terms that cancel but for rounding are left out.
    pub(super) fn plus(&self, other: &Self) -> Self {
        let listed = |terms: &Self, weight: usize| {
            let (mut qubits, mut coefficients) = (Vec::new(), Vec::new());
            if let Some(block) = terms.blocks.get(weight) {
                block.visit(weight, 0..block.coefficients.len(), &terms.ranking, &mut |set, coefficient| {
                    qubits.extend_from_slice(set);
                    coefficients.push(coefficient);
                });
            }
            (qubits, coefficients)
        };
        let block = |weight: usize| {
            let lists = [self, other].map(|terms| listed(terms, weight));
            let mut all: Vec<(&[u16], f64)> = Vec::new();
            for (qubits, coefficients) in &lists {
                all.extend(coefficients.iter().enumerate().map(|(place, &c)| (&qubits[place * weight..][..weight], c)));
            }
            all.sort_by(|a, b| a.0.iter().rev().cmp(b.0.iter().rev()));
            let (mut qubits, mut coefficients) = (Vec::new(), Vec::new());
            for same in all.chunk_by(|a, b| a.0 == b.0) {
                let sum: f64 = same.iter().map(|term| term.1).sum();
                if sum.abs() > 8.0 * ROUNDOFF * same[0].1.abs() {
                    qubits.extend_from_slice(same[0].0);
                    coefficients.push(sum);
                }
            }
            Block { coefficients, masks: Masks::Listed(qubits) }
        };
        Self::new(self.qubits, (0..self.blocks.len().max(other.blocks.len())).map(block).collect())
    }

    /// Removes the terms of one weight whose |coefficient| is zero or below `floor`.
    pub fn remove_below(&mut self, weight: usize, floor: f64, removed: &mut Removed) {
        let Block { coefficients, masks } = &mut self.blocks[weight];
        let keeps = |coefficient: f64| coefficient != 0.0 && coefficient.abs() >= floor;
        let mut kept_ranks = Vec::new();
        if matches!(masks, Masks::All) {
            kept_ranks.reserve_exact(coefficients.iter().filter(|&&coefficient| keeps(coefficient)).count());
        }
        let mut kept = 0;
        for position in 0..coefficients.len() {
            let coefficient = coefficients[position];
            if !keeps(coefficient) {
                removed.count += 1;
                removed.total += coefficient.abs();
                continue;
            }
            coefficients[kept] = coefficient;
            match masks {
                Masks::All => kept_ranks.push(position as u32),
                Masks::Ranks(ranks) => ranks[kept] = ranks[position],
                Masks::PackedMask(words, _) => words[kept] = words[position],
                Masks::Listed(qubits) => qubits.copy_within(position * weight..(position + 1) * weight, kept * weight),
            }
            kept += 1;
        }
        coefficients.truncate(kept);
        match masks {
            Masks::All => *masks = Masks::Ranks(kept_ranks),
            Masks::Ranks(ranks) => ranks.truncate(kept),
            Masks::PackedMask(words, _) => words.truncate(kept),
            Masks::Listed(qubits) => qubits.truncate(kept * weight),
        }
    }

    /// Drops the terms below `threshold` times [`Self::largest`]. The identity always stays.
    pub fn apply_threshold(&mut self, threshold: f64) -> Removed {
        let floor = threshold * self.largest();
        let mut removed = Removed::default();
        for weight in 1..self.blocks.len() {
            self.remove_below(weight, floor, &mut removed);
        }
        removed
    }
}

impl Block {
    fn visit(&self, weight: usize, range: Range<usize>, ranking: &SubsetRanking, visit: &mut impl FnMut(&[u16], f64)) {
        let mut qubits = vec![0; weight];
        let mut next_rank = None;
        for position in range {
            let rank = match &self.masks {
                Masks::All => position,
                Masks::Ranks(ranks) => ranks[position] as usize,
                Masks::PackedMask(words, bits) => {
                    qubits.iter_mut().zip(unpacked(words[position], *bits)).for_each(|(slot, qubit)| *slot = qubit);
                    visit(&qubits, self.coefficients[position]);
                    continue;
                }
                Masks::Listed(listed) => {
                    visit(&listed[position * weight..][..weight], self.coefficients[position]);
                    continue;
                }
            };
            if next_rank == Some(rank) {
                advance(&mut qubits)
            } else {
                ranking.unrank(rank, &mut qubits)
            }
            next_rank = Some(rank + 1);
            visit(&qubits, self.coefficients[position]);
        }
    }
}
