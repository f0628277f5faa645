//! A function of spins whose spins are independent, each with its mean: the multilinear extension.

use crate::problem::{Bits, Domain, Function, Product};

/// A sum this much smaller than its summands is taken for 0.
const CANCELLED: f64 = 1e-14;

/// The change of a function when one spin goes from −1 to +1.
#[derive(Clone, Copy, Debug)]
pub struct Flip {
    pub variable: usize,
    pub mean: f64,
    /// Its root mean square, with the terms taken as uncorrelated.
    pub size: f64,
}

impl Function {
    /// The same function as products of distinct spins, which all methods here need.
    #[must_use]
    pub fn in_spins(&self, domain: Domain) -> Self {
        Self::of(self.products().flat_map(|term| term.in_spins(domain)).chain([Product::new([], self.constant)]))
    }

    /// Terms that cancel but for rounding are left out.
    pub fn weighted_sum<'a>(parts: impl IntoIterator<Item = (&'a Self, f64)>) -> Self {
        let mut terms = Vec::new();
        for (part, factor) in parts.into_iter().filter(|&(_, factor)| factor != 0.0) {
            terms.extend(part.products().chain([Product::new([], part.constant)]).map(|term| term.times(factor)));
        }
        terms.sort_by_key(|term| term.factors);
        let sum = |same: &[Product]| {
            let (weight, size) =
                same.iter().fold((0.0, 0.0), |(sum, size), term| (sum + term.weight, size + term.weight.abs()));
            (weight.abs() > CANCELLED * size).then_some(Product { weight, ..same[0] })
        };
        Self::of(terms.chunk_by(|a, b| a.factors == b.factors).filter_map(sum))
    }

    pub fn at_spins(&self, bits: &Bits) -> f64 {
        self.terms_with(|k| bits.spin(k)).sum()
    }

    pub fn mean(&self, means: &[f64]) -> f64 {
        self.terms_with(|k| means[k]).sum()
    }

    /// For each factor of each term, calls `add` with that variable, the term's weight, and its derivative by the variable.
    #[inline]
    pub fn differentiate(&self, means: &[f64], mut add: impl FnMut(usize, f64, f64)) {
        self.linear_terms().for_each(|(k, weight)| add(k, weight, weight));
        for pair in &self.pairs {
            let (i, j) = pair.ends();
            add(i, pair.weight, pair.weight * means[j]);
            add(j, pair.weight, pair.weight * means[i]);
        }
        for term in &self.higher {
            for k in term.factors.each() {
                add(k, term.weight, term.at(|other| if other == k { 1.0 } else { means[other] }));
            }
        }
    }

    /// The flip of each variable that the function has, in rising order.
    pub fn flips(&self, means: &[f64]) -> Vec<Flip> {
        let support = self.support();
        let mut moments = vec![[0.0; 2]; support.len()];
        self.differentiate(means, |k, weight, slope| {
            let [mean, variance] = &mut moments[support.partition_point(|&other| usize::from(other) < k)];
            *mean += 2.0 * slope;
            *variance += 4.0 * (weight * weight - slope * slope);
        });
        let flip = |(&variable, [mean, variance]): (&u16, [f64; 2])| Flip {
            variable: variable.into(),
            mean,
            size: (mean * mean + variance.max(0.0)).sqrt(),
        };
        support.iter().zip(moments).map(flip).collect()
    }
}
