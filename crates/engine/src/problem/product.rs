//! A weight times a product of variables.

use super::{Domain, Pair};
use crate::base::limits::DEGREE;
use crate::base::math::CompensatedSum;
use std::ops::Deref;

/// At most [`DEGREE`] variables in ascending order. One may repeat.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Factors {
    variables: [u16; DEGREE],
    count: u8,
}

impl FromIterator<usize> for Factors {
    fn from_iter<I: IntoIterator<Item = usize>>(variables: I) -> Self {
        let mut factors = Self::default();
        for variable in variables {
            factors.variables[usize::from(factors.count)] = variable as u16;
            factors.count += 1;
        }
        factors.variables[..factors.count.into()].sort_unstable();
        factors
    }
}

impl Deref for Factors {
    type Target = [u16];

    fn deref(&self) -> &[u16] {
        &self.variables[..self.count.into()]
    }
}

impl Factors {
    pub fn each(self) -> impl Iterator<Item = usize> + Clone {
        self.variables.into_iter().take(self.count.into()).map(usize::from)
    }

    /// Each variable once, with its exponent.
    pub fn powers(&self) -> impl Iterator<Item = (usize, usize)> {
        self.chunk_by(u16::eq).map(|run| (run[0].into(), run.len()))
    }

    /// Removes repeated factors: x² = x for a bit, and s² = 1 for a spin.
    #[must_use]
    pub fn reduced(self, domain: Domain) -> Self {
        self.powers().filter(|(_, exponent)| domain == Domain::Binary || exponent % 2 == 1).map(|(k, _)| k).collect()
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Product {
    pub factors: Factors,
    pub weight: f64,
}

impl From<Pair> for Product {
    fn from(pair: Pair) -> Self {
        Self::new(<[usize; 2]>::from(pair.ends()), pair.weight)
    }
}

impl Product {
    pub fn new(variables: impl IntoIterator<Item = usize>, weight: f64) -> Self {
        Self { factors: variables.into_iter().collect(), weight }
    }

    #[must_use]
    pub fn times(self, factor: f64) -> Self {
        Self { weight: factor * self.weight, ..self }
    }

    /// The product of the two. Their degrees together must not exceed [`DEGREE`].
    #[must_use]
    pub fn with(self, other: Self) -> Self {
        Self::new(self.factors.each().chain(other.factors.each()), self.weight * other.weight)
    }

    #[must_use]
    pub fn renumbered(self, new_index: impl Fn(usize) -> usize) -> Self {
        Self::new(self.factors.each().map(new_index), self.weight)
    }

    pub fn at(self, value: impl Fn(usize) -> f64) -> f64 {
        self.factors.each().fold(self.weight, |product, k| product * value(k))
    }

    /// The same function as products of distinct spins. A bit is `(1 − s) / 2`.
    pub fn in_spins(self, domain: Domain) -> impl Iterator<Item = Self> {
        let factors = self.factors.reduced(domain);
        let all = (1_u32 << factors.len()) - 1;
        (if domain == Domain::Spin { all } else { 0 }..=all).map(move |subset| {
            let chosen = factors.each().zip(0..).filter(|(_, bit)| subset >> bit & 1 == 1).map(|(k, _)| k);
            let sign = if subset.count_ones() % 2 == 1 { -1.0 } else { 1.0 };
            Self::new(
                chosen,
                if domain == Domain::Spin { self.weight } else { sign * self.weight / f64::from(all + 1) },
            )
        })
    }

    /// Sorts products, adds up those of the same variables and leaves out zeros.
    pub fn merge(products: &mut Vec<Self>) {
        products.sort_by_key(|product| product.factors);
        let sum = |same: &[Self]| {
            let mut sum = CompensatedSum::default();
            same.iter().for_each(|product| sum.add(product.weight));
            Self { weight: sum.value(), ..same[0] }
        };
        *products = products.chunk_by(|a, b| a.factors == b.factors).map(sum).filter(|sum| sum.weight != 0.0).collect();
    }
}
