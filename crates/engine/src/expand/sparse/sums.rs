//! Adds up products by mask, for N objectives side by side.

use super::mask::Mask;
use hashbrown::HashMap;
use std::array::from_fn;

pub type Term<K, const N: usize> = (K, [f64; N]);

pub trait Sums<K, const N: usize> {
    fn add(&mut self, mask: K, value: [f64; N]);
    /// The number of masks stored so far, or 0 if all memory was allocated at the start.
    fn count(&self) -> usize;
    /// Emits the sums that are not zero, in the order of their masks.
    fn finish(self, emit: &mut impl FnMut(&[Term<K, N>]));
}

#[inline(always)]
pub fn plus<const N: usize>(sum: &mut [f64; N], value: [f64; N]) {
    *sum = from_fn(|lane| sum[lane] + value[lane]);
}

/// One table for each top qubit: a single table would outgrow the cache.
pub struct HashedSums<K, const N: usize> {
    by_end: Vec<HashMap<K, [f64; N]>>,
    count: usize,
}

impl<K: Mask, const N: usize> HashedSums<K, N> {
    pub fn new(qubits: usize) -> Self {
        Self { by_end: vec![HashMap::new(); qubits + 1], count: 0 }
    }
}

impl<K: Mask, const N: usize> Sums<K, N> for HashedSums<K, N> {
    #[inline(always)]
    fn add(&mut self, mask: K, value: [f64; N]) {
        let sum = self.by_end[usize::from(mask.end())].entry(mask).or_insert_with(|| {
            self.count += 1;
            [0.0; N]
        });
        plus(sum, value);
    }

    fn count(&self) -> usize {
        self.count
    }

    fn finish(self, emit: &mut impl FnMut(&[Term<K, N>])) {
        let mut run = Vec::new();
        for table in self.by_end.into_iter().filter(|table| !table.is_empty()) {
            run.clear();
            run.extend(table.into_iter().filter(|term| term.1 != [0.0; N]));
            run.sort_unstable_by_key(|term| term.0);
            emit(&run);
        }
    }
}

/// A dense array over all pairs of qubits, since products of linear terms reach every pair.
pub struct PairSums<const N: usize>(Vec<[f64; N]>);

impl<const N: usize> PairSums<N> {
    pub fn new(qubits: usize) -> Self {
        Self(vec![[0.0; N]; qubits * (qubits - 1) / 2])
    }
}

impl<K: Mask, const N: usize> Sums<K, N> for PairSums<N> {
    #[inline(always)]
    fn add(&mut self, mask: K, value: [f64; N]) {
        let (low, high) = (usize::from(mask.rising().next().unwrap_or(0)), usize::from(mask.end()) - 1);
        plus(&mut self.0[high * (high - 1) / 2 + low], value);
    }

    fn count(&self) -> usize {
        0
    }

    fn finish(self, emit: &mut impl FnMut(&[Term<K, N>])) {
        let (mut rest, mut run, mut high) = (&self.0[..], Vec::new(), 1);
        while let Some(row) = rest.split_off(..usize::from(high)) {
            let kept = row.iter().zip(0..).filter(|(sum, _)| **sum != [0.0; N]);
            run.clear();
            run.extend(kept.map(|(&sum, low)| (K::default().with_highest(low, 0).with_highest(high, 1), sum)));
            emit(&run);
            high += 1;
        }
    }
}
