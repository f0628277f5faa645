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

/// A polynomial that holds only the coefficients that are not zero. Its variables are bits, spins or whole numbers.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Function {
    pub constant: f64,
    /// Each variable with its weight. Like the next two lists, this is sorted and has no repeats and no zeros.
    pub linear: Vec<(u16, f64)>,
    /// Squares stay, because the spectral shift depends on them.
    pub pairs: Vec<Pair>,
    /// The products of three or more factors.
    pub higher: Vec<Product>,
}

impl Function {
    /// `linear` has a weight for each variable.
    pub fn new(constant: f64, linear: Vec<f64>, mut pairs: Vec<Pair>) -> Self {
        Pair::merge(&mut pairs);
        let linear = (0..).zip(linear).filter(|&(_, weight)| weight != 0.0).collect();
        Self { constant, linear, pairs, higher: Vec::new() }
    }

    /// The sum of some products, in which like terms cancel as exactly as doubles allow.
    pub fn of(products: impl IntoIterator<Item = Product>) -> Self {
        let mut products: Vec<Product> = products.into_iter().collect();
        Product::merge(&mut products);
        Self::default().plus(products)
    }

    /// Adds products of any degree.
    #[must_use]
    pub fn plus(mut self, products: impl IntoIterator<Item = Product>) -> Self {
        let pairs = self.pairs.len();
        for product in products {
            match *product.factors {
                [] => self.constant += product.weight,
                [k] => self.linear.push((k, product.weight)),
                [low, high] => self.pairs.push(Pair { low, high, weight: product.weight }),
                _ => self.higher.push(product),
            }
        }
        self.linear.sort_by_key(|&(k, _)| k);
        self.linear.dedup_by(|later, first| {
            first.1 += if later.0 == first.0 { later.1 } else { 0.0 };
            later.0 == first.0
        });
        self.linear.retain(|&(_, weight)| weight != 0.0);
        if self.pairs.len() > pairs {
            Pair::merge(&mut self.pairs);
        }
        Product::merge(&mut self.higher);
        self
    }

    /// Each variable that has a linear term, with its weight.
    pub fn linear_terms(&self) -> impl Iterator<Item = (usize, f64)> + Clone {
        self.linear.iter().map(|&(k, weight)| (k.into(), weight))
    }

    /// The linear weight of each of the first `variables` variables, zeros included.
    pub fn dense_linear(&self, variables: usize) -> Vec<f64> {
        let mut weights = vec![0.0; variables];
        self.linear_terms().for_each(|(k, weight)| weights[k] = weight);
        weights
    }

    /// All its terms besides the constant, the shorter first.
    pub fn products(&self) -> impl Iterator<Item = Product> + Clone {
        let pairs = self.pairs.iter().copied().map(Product::from);
        self.linear_terms().map(|(k, weight)| Product::new([k], weight)).chain(pairs).chain(self.higher.iter().copied())
    }

    /// The variables that occur in any term, in rising order.
    pub fn support(&self) -> Vec<u16> {
        let mut variables: Vec<u16> = self.linear.iter().map(|&(k, _)| k).collect();
        variables.extend(self.pairs.iter().flat_map(|pair| [pair.low, pair.high]));
        variables.extend(self.higher.iter().flat_map(|product| product.factors.iter()));
        variables.sort_unstable();
        variables.dedup();
        variables
    }

    /// Its [`support`](Self::support), and the same function with those variables numbered from 0.
    pub fn on_support(&self) -> (Vec<u16>, Self) {
        let support = self.support();
        let restricted = self.renumbered(|k| support.binary_search(&(k as u16)).ok());
        (support, restricted)
    }

    /// The function over new variables. A term is dropped if `new_index` is `None` for one of its factors.
    #[must_use]
    pub fn renumbered(&self, new_index: impl Fn(usize) -> Option<usize>) -> Self {
        let moved = |product: Product| {
            Some(Product { factors: product.factors.each().map(&new_index).collect::<Option<_>>()?, ..product })
        };
        Self { constant: self.constant, ..Self::default() }.plus(self.products().filter_map(moved))
    }

    /// `factor · (self + shift)`, for a factor that is not 0.
    #[must_use]
    pub fn affine(&self, shift: f64, factor: f64) -> Self {
        let mut scaled = Self { constant: factor * (self.constant + shift), ..self.clone() };
        scaled.weights_mut().for_each(|weight| *weight *= factor);
        scaled
    }

    pub fn value(&self, domain: Domain, bits: &Bits) -> f64 {
        Score::of(self.terms_at(domain, bits)).value
    }

    /// The values of its terms at a state, zeros left out.
    pub fn terms_at(&self, domain: Domain, bits: &Bits) -> impl Iterator<Item = f64> {
        let x = move |k: usize| if domain == Domain::Spin { bits.spin(k) } else { f64::from(u8::from(bits.0[k])) };
        self.terms_with(x).filter(|&term| term != 0.0)
    }

    /// Its value where the variables are any numbers.
    pub fn at(&self, values: &[f64]) -> f64 {
        Score::of(self.terms_with(|k| values[k])).value
    }

    /// The value of each term, the constant first, given that of each variable.
    pub fn terms_with(&self, x: impl Fn(usize) -> f64 + Copy) -> impl Iterator<Item = f64> {
        let linear = self.linear_terms().map(move |(k, weight)| weight * x(k));
        let pairs = self.pairs.iter().map(move |pair| pair.weight * x(pair.low.into()) * x(pair.high.into()));
        let higher = self.higher.iter().map(move |product| product.at(x));
        std::iter::once(self.constant).chain(linear).chain(pairs).chain(higher)
    }

    /// Whether its values differ by whole numbers.
    pub fn is_whole(&self) -> bool {
        self.weights().all(|weight| weight.fract() == 0.0)
    }

    /// The coefficients of the variables and their products.
    pub fn weights(&self) -> impl Iterator<Item = f64> {
        let products =
            self.pairs.iter().map(|pair| pair.weight).chain(self.higher.iter().map(|product| product.weight));
        self.linear.iter().map(|&(_, weight)| weight).chain(products)
    }

    pub fn weights_mut(&mut self) -> impl Iterator<Item = &mut f64> {
        let higher = self.higher.iter_mut().map(|product| &mut product.weight);
        let products = self.pairs.iter_mut().map(|pair| &mut pair.weight).chain(higher);
        self.linear.iter_mut().map(|(_, weight)| weight).chain(products)
    }

    /// The most factors in one term, as it is written.
    pub fn degree(&self) -> usize {
        let quadratic = if self.pairs.is_empty() { self.linear.len().min(1) } else { 2 };
        self.higher.iter().map(|product| product.factors.len()).max().unwrap_or(quadratic)
    }

    /// The number of terms besides the constant.
    pub fn term_count(&self) -> usize {
        self.linear.len() + self.pairs.len() + self.higher.len()
    }

    /// A lower and an upper bound, which take each term at its own extreme.
    pub fn range(&self, domain: Domain) -> [f64; 2] {
        let term_range = |weight: f64| match domain {
            Domain::Spin => [-weight.abs(), weight.abs()],
            Domain::Binary => [weight.min(0.0), weight.max(0.0)],
        };
        self.weights().map(term_range).fold([self.constant; 2], |[low, high], [down, up]| [low + down, high + up])
    }

    /// With a number in place of each variable for which `value` has one.
    #[must_use]
    pub fn with_values(&self, value: impl Fn(usize) -> Option<f64>) -> Self {
        let left = |term: Product| {
            Product::new(term.factors.each().filter(|&k| value(k).is_none()), term.at(|k| value(k).unwrap_or(1.0)))
        };
        Self::of(self.products().map(left).chain([Product::new([], self.constant)]))
    }

    /// The sum of the |coefficients| besides the constant.
    pub fn l1_norm(&self) -> f64 {
        self.weights().map(f64::abs).sum()
    }

    /// The sum of the |coefficients|, the constant included.
    pub fn size(&self) -> f64 {
        self.constant.abs() + self.l1_norm()
    }
}
