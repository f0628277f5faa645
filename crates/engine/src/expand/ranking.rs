//! Numbers the sets of k qubits in mask order: the rank of `q_0 < q_1 < …` is `Σ C(q_i, i + 1)`.

use super::zeros;
use crate::base::Result;

#[derive(Clone, Debug)]
pub struct SubsetRanking {
    /// `C(t, k)` at `[k][t]`, saturating.
    binomials: Vec<Vec<usize>>,
}

impl SubsetRanking {
    pub fn new(qubits: usize, heaviest: usize) -> Self {
        let mut binomials = vec![vec![1_usize; qubits + 1]];
        for k in 1..=heaviest {
            let mut row = vec![0_usize; qubits + 1];
            for t in 1..=qubits {
                row[t] = row[t - 1].saturating_add(binomials[k - 1][t - 1]);
            }
            binomials.push(row);
        }
        Self { binomials }
    }

    /// For each t, the number of sets of `weight` qubits that all lie below t.
    #[inline]
    pub fn counts(&self, weight: usize) -> &[usize] {
        &self.binomials[weight]
    }

    /// One array of zeros for each weight, indexed by rank. With `even_only` the others are empty.
    pub fn zeroed(&self, qubits: usize, heaviest: usize, even_only: bool) -> Result<Vec<Vec<f64>>> {
        (0..=heaviest).map(|k| zeros(if even_only && k % 2 == 1 { 0 } else { self.counts(k)[qubits] })).collect()
    }

    /// The lowest rank among the sets that have the qubits of `mask`, and `below` more qubits of lower index.
    #[inline]
    pub fn first_with(&self, mut mask: usize, mut below: usize) -> usize {
        let mut rank = 0;
        while mask != 0 {
            below += 1;
            rank += self.counts(below)[mask.trailing_zeros() as usize];
            mask &= mask - 1;
        }
        rank
    }

    /// Fills `qubits` with the set of that size that has this rank.
    pub fn unrank(&self, mut rank: usize, qubits: &mut [u16]) {
        for (index, qubit) in qubits.iter_mut().enumerate().rev() {
            let counts = self.counts(index + 1);
            let top = counts.partition_point(|&count| count <= rank) - 1;
            rank -= counts[top];
            *qubit = top as u16;
        }
    }
}

/// Steps to the set of the next rank.
#[inline]
pub fn advance(qubits: &mut [u16]) {
    for index in 0..qubits.len() {
        if qubits.get(index + 1) != Some(&(qubits[index] + 1)) {
            qubits[index] += 1;
            return;
        }
        qubits[index] = index as u16;
    }
}
