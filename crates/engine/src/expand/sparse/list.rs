//! The finished terms of one weight.

use super::mask::Mask;
use crate::expand::terms::Block;
use std::cmp::Ordering;

/// Sorted by mask.
#[derive(Clone, Default)]
pub struct List<K> {
    keys: Vec<K>,
    coefficients: Vec<f64>,
}

impl<K: Mask> List<K> {
    /// Reallocation would hold the old list and the new one at once. If reserving fails, the list grows as usual.
    pub fn reserve(&mut self, terms: usize) {
        let _ = (self.keys.try_reserve_exact(terms), self.coefficients.try_reserve_exact(terms));
    }

    pub fn count(&self) -> usize {
        self.keys.len()
    }

    /// Appends terms, each with the sum of its coefficients in the N objectives.
    #[inline(never)]
    pub fn append<const N: usize>(&mut self, run: &[(K, [f64; N])]) {
        self.keys.extend(run.iter().map(|term| term.0));
        self.coefficients.extend(run.iter().map(|term| term.1.iter().sum::<f64>()));
    }

    /// Merges in place, from the end down.
    #[inline(never)]
    pub fn add(&mut self, other: Self) {
        if self.keys.is_empty() {
            return *self = other;
        }
        let (mut left, mut right, mut new_keys) = (self.count(), other.count(), 0);
        for key in other.keys.iter().rev() {
            left -= self.keys[..left].iter().rev().take_while(|&higher| higher > key).count();
            new_keys += usize::from(self.keys[..left].last() != Some(key));
        }
        left = self.count();
        let mut end = left + new_keys;
        self.reserve(new_keys);
        self.keys.resize(end, K::default());
        self.coefficients.resize(end, 0.0);
        while right > 0 {
            let order = self.keys[..left].last().map_or(Ordering::Less, |key| key.cmp(&other.keys[right - 1]));
            (left, right, end) = (left - usize::from(order.is_ge()), right - usize::from(order.is_le()), end - 1);
            (self.keys[end], self.coefficients[end]) = match order {
                Ordering::Greater => (self.keys[left], self.coefficients[left]),
                Ordering::Equal => (self.keys[left], self.coefficients[left] + other.coefficients[right]),
                Ordering::Less => (other.keys[right], other.coefficients[right]),
            };
        }
    }

    pub fn into_block(self, weight: usize) -> Block {
        Block { coefficients: self.coefficients, masks: K::stored(self.keys, weight) }
    }
}
