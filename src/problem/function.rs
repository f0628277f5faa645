//! A polynomial in the user's own variables.

use super::{Bits, Product, Score};
use crate::base::Named;
use serde::{Deserialize, Serialize};
use strum::{IntoStaticStr, VariantArray};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "lowercase")]
pub enum Domain {
    Spin,
    Binary,
}

impl Named for Domain {
    const WHAT: &str = "domain";
}

/// A weight on two variables: an edge, or a coefficient of their product. `low <= high`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Pair {
    pub low: u16,
    pub high: u16,
    pub weight: f64,
}

impl Pair {
    pub fn new(i: usize, j: usize, weight: f64) -> Self {
        Self { low: i.min(j) as u16, high: i.max(j) as u16, weight }
    }

    pub fn ends(self) -> (usize, usize) {
        (self.low.into(), self.high.into())
    }

    /// A loop has one end, and any other edge two.
    pub fn end_count(self) -> f64 {
        if self.low == self.high { 1.0 } else { 2.0 }
    }

    /// Sorts pairs, adds up those on the same variables and leaves out zeros.
    pub fn merge(pairs: &mut Vec<Self>) {
        pairs.sort_by_key(|pair| (pair.low, pair.high));
        pairs.dedup_by(|later, first| {
            let same = later.ends() == first.ends();
            if same {
                first.weight += later.weight;
            }
            same
        });
        pairs.retain(|pair| pair.weight != 0.0);
    }

    /// Drops the pairs of a variable that is removed, and renumbers the rest.
    pub fn remove_variable(pairs: &mut Vec<Self>, variable: usize) {
        let removed = variable as u16;
        pairs.retain(|pair| pair.low != removed && pair.high != removed);
        for pair in pairs {
            pair.low -= u16::from(pair.low > removed);
            pair.high -= u16::from(pair.high > removed);
        }
    }
}

/// `constant + Σ linear_i·x_i + Σ weight·x_low·x_high`, and any longer products.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Function {
    pub constant: f64,
    /// One for each variable.
    pub linear: Vec<f64>,
    /// Sorted, distinct and not zero. Squares stay, because the spectral shift depends on them.
    pub pairs: Vec<Pair>,
    /// Of three or more factors: sorted, distinct and not zero.
    pub higher: Vec<Product>,
}

impl Function {
    pub fn new(constant: f64, linear: Vec<f64>, mut pairs: Vec<Pair>) -> Self {
        Pair::merge(&mut pairs);
        Self { constant, linear, pairs, higher: Vec::new() }
    }

    /// Adds products of any degree.
    #[must_use]
    pub fn plus(mut self, products: impl IntoIterator<Item = Product>) -> Self {
        let pairs = self.pairs.len();
        for product in products {
            match *product.factors {
                [] => self.constant += product.weight,
                [k] => self.linear[usize::from(k)] += product.weight,
                [low, high] => self.pairs.push(Pair { low, high, weight: product.weight }),
                _ => self.higher.push(product),
            }
        }
        if self.pairs.len() > pairs {
            Pair::merge(&mut self.pairs);
        }
        Product::merge(&mut self.higher);
        self
    }

    /// All its terms besides the constant, the shorter first.
    pub fn products(&self) -> impl Iterator<Item = Product> {
        let linear = self.linear.iter().enumerate().filter(|(_, weight)| **weight != 0.0);
        let pairs = self.pairs.iter().copied().map(Product::from);
        linear.map(|(k, &weight)| Product::new([k], weight)).chain(pairs).chain(self.higher.iter().copied())
    }

    /// The function over `variables` new variables. A term is dropped if `new_index` is `None` for one of its factors.
    #[must_use]
    pub fn renumbered(&self, variables: usize, new_index: impl Fn(usize) -> Option<usize>) -> Self {
        let moved = |product: Product| {
            Some(Product { factors: product.factors.each().map(&new_index).collect::<Option<_>>()?, ..product })
        };
        Self { constant: self.constant, ..Self::zero(variables) }.plus(self.products().filter_map(moved))
    }

    pub fn zero(variables: usize) -> Self {
        Self { linear: vec![0.0; variables], ..Self::default() }
    }

    pub fn value(&self, domain: Domain, bits: &Bits) -> f64 {
        Score::of(self.terms_at(domain, bits)).value
    }

    /// The values of its terms at a state, zeros left out.
    pub fn terms_at(&self, domain: Domain, bits: &Bits) -> impl Iterator<Item = f64> {
        let x = move |k: usize| if domain == Domain::Spin { bits.spin(k) } else { f64::from(u8::from(bits.0[k])) };
        self.terms_with(x)
    }

    /// Its value where the variables are any numbers.
    pub fn at(&self, values: &[f64]) -> f64 {
        Score::of(self.terms_with(|k| values[k])).value
    }

    fn terms_with(&self, x: impl Fn(usize) -> f64 + Copy) -> impl Iterator<Item = f64> {
        let linear = self.linear.iter().enumerate().map(move |(k, weight)| weight * x(k));
        let pairs = self.pairs.iter().map(move |pair| pair.weight * x(pair.low.into()) * x(pair.high.into()));
        let higher = self.higher.iter().map(move |product| product.at(x));
        std::iter::once(self.constant).chain(linear).chain(pairs).chain(higher).filter(|&term| term != 0.0)
    }

    /// Whether its values differ by whole numbers.
    pub fn is_whole(&self) -> bool {
        self.weights().all(|weight| weight.fract() == 0.0)
    }

    /// The coefficients of the variables and their products, zeros left out.
    pub fn weights(&self) -> impl Iterator<Item = f64> {
        let products =
            self.pairs.iter().map(|pair| pair.weight).chain(self.higher.iter().map(|product| product.weight));
        self.linear.iter().copied().filter(|&weight| weight != 0.0).chain(products)
    }

    /// The most factors in one term, as it is written.
    pub fn degree(&self) -> usize {
        self.products().map(|product| product.factors.len()).max().unwrap_or(0)
    }

    pub fn coefficients(&self) -> u64 {
        self.weights().count() as u64
    }

    /// A lower and an upper bound, which take each term at its own extreme.
    pub fn range(&self, domain: Domain) -> [f64; 2] {
        let term_range = |weight: f64| match domain {
            Domain::Spin => [-weight.abs(), weight.abs()],
            Domain::Binary => [weight.min(0.0), weight.max(0.0)],
        };
        self.weights().map(term_range).fold([self.constant; 2], |[low, high], [down, up]| [low + down, high + up])
    }

    /// The sum of the |coefficients|, the constant included.
    pub fn size(&self) -> f64 {
        self.constant.abs() + self.weights().map(f64::abs).sum::<f64>()
    }
}
