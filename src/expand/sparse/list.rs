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
    /// Growing would hold the old list and the new one at once. Without the memory it grows all the same.
    pub fn reserve(&mut self, terms: usize) {
        let _ = (self.keys.try_reserve_exact(terms), self.coefficients.try_reserve_exact(terms));
    }

    pub fn count(&self) -> usize {
        self.keys.len()
    }

    /// Adds up the objectives of each term.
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
        let (mut own, mut rest, mut new) = (self.count(), other.count(), 0);
        for key in other.keys.iter().rev() {
            own -= self.keys[..own].iter().rev().take_while(|&higher| higher > key).count();
            new += usize::from(self.keys[..own].last() != Some(key));
        }
        own = self.count();
        let mut end = own + new;
        self.reserve(new);
        self.keys.resize(end, K::default());
        self.coefficients.resize(end, 0.0);
        while rest > 0 {
            let order = self.keys[..own].last().map_or(Ordering::Less, |key| key.cmp(&other.keys[rest - 1]));
            (own, rest, end) = (own - usize::from(order.is_ge()), rest - usize::from(order.is_le()), end - 1);
            (self.keys[end], self.coefficients[end]) = match order {
                Ordering::Greater => (self.keys[own], self.coefficients[own]),
                Ordering::Equal => (self.keys[own], self.coefficients[own] + other.coefficients[rest]),
                Ordering::Less => (other.keys[rest], other.coefficients[rest]),
            };
        }
    }

    pub fn into_block(self, weight: usize) -> Block {
        Block { coefficients: self.coefficients, masks: K::stored(self.keys, weight) }
    }
}
