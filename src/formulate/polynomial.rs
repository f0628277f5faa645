//! A function of a few spins. Unlike an [`Ising`], it takes no room for the variables that it does not have.

use super::Ising;
use super::ising::Builder;
use crate::problem::{Bits, Product};
use std::collections::BTreeMap;

/// A sum this much smaller than its summands is taken for 0.
const CANCELLED: f64 = 1e-14;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Polynomial {
    pub constant: f64,
    /// Products of one or more distinct spins, each at most once.
    pub terms: Vec<Product>,
}

impl From<&Ising> for Polynomial {
    fn from(h: &Ising) -> Self {
        Self { constant: h.constant, terms: h.terms().collect() }
    }
}

impl Polynomial {
    /// Adds up products of distinct spins.
    pub fn of(products: impl IntoIterator<Item = Product>) -> Self {
        let mut terms: Vec<Product> = products.into_iter().collect();
        Product::merge(&mut terms);
        let constant = terms.extract_if(.., |term| term.factors.is_empty()).map(|term| term.weight).sum();
        Self { constant, terms }
    }

    /// Terms that cancel but for rounding are left out.
    pub fn weighted_sum<'a>(parts: impl IntoIterator<Item = (&'a Self, f64)>) -> Self {
        let mut terms = Vec::new();
        for (part, factor) in parts.into_iter().filter(|&(_, factor)| factor != 0.0) {
            terms.extend(part.terms.iter().chain([&Product::new([], part.constant)]).map(|term| term.times(factor)));
        }
        terms.sort_by_key(|term| term.factors);
        let sum = |same: &[Product]| {
            let (weight, size) =
                same.iter().fold((0.0, 0.0), |(sum, size), term| (sum + term.weight, size + term.weight.abs()));
            (weight.abs() > CANCELLED * size).then_some(Product { weight, ..same[0] })
        };
        Self::of(terms.chunk_by(|a, b| a.factors == b.factors).filter_map(sum))
    }

    /// `factor · (self + shift)`.
    #[must_use]
    pub fn affine(&self, shift: f64, factor: f64) -> Self {
        let terms = self.terms.iter().map(|term| term.times(factor)).collect();
        Self { constant: factor * (self.constant + shift), terms }
    }

    pub fn to_ising(&self, variables: usize) -> Ising {
        let mut ising = Ising::builder(variables);
        self.add_to(&mut ising, 1.0);
        ising.finish()
    }

    pub fn add_to(&self, sum: &mut Builder, factor: f64) {
        sum.constant(factor * self.constant);
        self.terms.iter().for_each(|term| sum.term(term.times(factor)));
    }

    pub fn degree(&self) -> usize {
        self.terms.iter().map(|term| term.factors.len()).max().unwrap_or(0)
    }

    /// No value is larger than this in size.
    pub fn size(&self) -> f64 {
        self.constant.abs() + self.terms.iter().map(|term| term.weight.abs()).sum::<f64>()
    }

    pub fn value(&self, bits: &Bits) -> f64 {
        self.constant + self.terms.iter().map(|term| term.at(|k| bits.spin(k))).sum::<f64>()
    }

    /// Its mean where the spins are independent, with these means: the multilinear extension.
    pub fn mean(&self, means: &[f64]) -> f64 {
        self.constant + self.terms.iter().map(|term| term.at(|k| means[k])).sum::<f64>()
    }

    /// Calls `add` with the summands of each partial derivative of [`mean`](Self::mean).
    #[inline]
    pub fn differentiate(&self, means: &[f64], mut add: impl FnMut(usize, f64)) {
        for term in &self.terms {
            for k in term.factors.each() {
                add(k, term.at(|other| if other == k { 1.0 } else { means[other] }));
            }
        }
    }

    /// For each of its variables in rising order, where the other spins are independent with these means.
    pub fn flips(&self, means: &[f64]) -> Vec<Flip> {
        let mut moments: BTreeMap<usize, [f64; 2]> = BTreeMap::new();
        for term in &self.terms {
            for k in term.factors.each() {
                let slope = 2.0 * term.at(|other| if other == k { 1.0 } else { means[other] });
                let [mean, variance] = moments.entry(k).or_default();
                *mean += slope;
                *variance += 4.0 * term.weight * term.weight - slope * slope;
            }
        }
        let flip = |(variable, [mean, variance]): (usize, [f64; 2])| Flip {
            variable,
            mean,
            size: (mean * mean + variance.max(0.0)).sqrt(),
        };
        moments.into_iter().map(flip).collect()
    }
}

/// The change of a function when one spin goes from −1 to +1.
#[derive(Clone, Copy, Debug)]
pub struct Flip {
    pub variable: usize,
    pub mean: f64,
    /// Its root mean square, with the terms taken as uncorrelated.
    pub size: f64,
}
