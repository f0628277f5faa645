//! Squares of functions: how many terms they have, and those of linear ones multiplied out.

use super::Ising;
use crate::base::math::{ROUNDOFF, add_scaled, binomial, sort_by_value};
use crate::base::{Monitor, limits};
use crate::ising::Builder;
use crate::problem::{Domain, Function, Pair, Product, Range};
use std::collections::BTreeSet;

/// A coefficient this much smaller than its summands is rounding noise.
const NOISE: f64 = 8.0 * ROUNDOFF;

/// Adds `weight · function²`, for a function of spins whose terms have at most four factors.
pub fn add_square(sum: &mut Builder, weight: f64, function: &Function) {
    sum.constant(weight * function.constant * function.constant);
    for (place, term) in function.products().enumerate() {
        sum.constant(weight * term.weight * term.weight);
        sum.term(term.times(2.0 * weight * function.constant));
        for product in function.products().take(place).map(|other| term.with(other).times(2.0 * weight)) {
            sum.term(Product { factors: product.factors.reduced(Domain::Spin), ..product });
        }
    }
}

/// `base` plus the squares of linear functions. It works out one spin's couplings at a time, so the memory follows the terms.
pub fn multiplied_out(base: &Ising, linear: &[&Function], monitor: Monitor) -> Ising {
    let n = base.variables();
    let spread = |function: &&Function| (4 * function.linear.len() > n).then(|| function.dense_linear(n));
    let dense: Vec<Option<Vec<f64>>> = linear.iter().map(spread).collect();
    // For each spin: the functions that have it with its place in each, and the sum of its squared weights.
    let (mut columns, mut norms, mut fields) = (vec![Vec::new(); n], vec![0.0; n], vec![0.0; n]);
    for (index, function) in linear.iter().enumerate() {
        for (place, (k, weight)) in function.linear_terms().enumerate() {
            columns[k].push((index, place));
            norms[k] += weight * weight;
            fields[k] += 2.0 * function.constant * weight;
        }
    }
    let constants: f64 = linear.iter().map(|function| function.constant * function.constant).sum();
    let mut sum = Ising::builder(n);
    sum.ising(&Ising { linear: vec![0.0; n], ..base.clone() }, 1.0);
    norms.iter().chain([&constants]).for_each(|&norm| sum.constant(norm));
    let (mut couplings, mut touched) = (vec![0.0; n], Vec::new());
    for (k, column) in columns.iter().enumerate().take_while(|_| !monitor.is_cancelled()) {
        let stands_out = |weight: f64, other_norm: f64| weight.abs() > NOISE * other_norm.sqrt() * norms[k].sqrt();
        for &(index, place) in column {
            let twice = 2.0 * linear[index].linear[place].1;
            match &dense[index] {
                Some(weights) => add_scaled(&mut couplings[..k], twice, weights),
                None => linear[index].linear_terms().take(place).for_each(|(j, weight)| {
                    touched.extend((couplings[j] == 0.0).then_some(j));
                    couplings[j] += twice * weight;
                }),
            }
        }
        touched.extend(0..if column.iter().any(|&(index, _)| dense[index].is_some()) { k } else { 0 });
        for (j, weight) in touched.drain(..).map(|j| (j, std::mem::take(&mut couplings[j]))) {
            if stands_out(weight, norms[j]) {
                sum.product(Pair::new(j, k, weight), 1.0);
            }
        }
        if stands_out(fields[k] + base.linear[k], constants) {
            sum.linear(k, fields[k] + base.linear[k]);
        }
    }
    sum.finish()
}

/// The most terms in the square of a function that has so many terms, variables, and factors in a term.
pub fn most_terms(terms: usize, variables: usize, degree: usize) -> f64 {
    let by_qubits: f64 = (0..=2 * degree).map(|k| binomial(variables, k)).sum();
    by_qubits.min(1.0 + binomial(terms + 1, 2))
}

/// False if a function of so many terms is sure to be left out.
pub fn may_fit(terms: usize, variables: usize) -> bool {
    most_terms(terms, variables, 1 + usize::from(terms > variables)) <= limits::SQUARED_TERMS
}

/// Which squares stay within the limit on their terms together, if the cheapest are taken first.
pub fn fitting<'a>(functions: impl Iterator<Item = &'a Function>, variables: usize) -> Vec<bool> {
    let cost = |function: &Function| most_terms(function.term_count(), function.support().len(), function.degree());
    let mut sorted: Vec<_> = functions.enumerate().map(|(place, function)| (cost(function), place, function)).collect();
    sort_by_value(&mut sorted, |square| square.0);
    let mut fits = vec![true; sorted.len()];
    // Squares share terms, so there are no more than the square of all their terms together has.
    let (mut each_alone, mut distinct, mut degree) = (0.0, BTreeSet::new(), 0);
    let (linear, others): (Vec<_>, Vec<_>) = sorted.into_iter().partition(|(_, _, function)| function.degree() <= 1);
    let mut is_full = false;
    for (cost, place, function) in linear.into_iter().chain(others) {
        is_full = is_full || cost > limits::SQUARED_TERMS || {
            distinct.extend(function.products().map(|term| term.factors));
            (each_alone, degree) = (each_alone + cost, degree.max(function.degree()));
            most_terms(distinct.len(), variables, degree).min(each_alone) > limits::SQUARED_TERMS
        };
        fits[place] = !is_full;
    }
    fits
}

/// What a row costs: nothing while its sum is in a range, and a square beyond.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RowPenalty {
    pub weight: f64,
    pub free_range: [f64; 2],
}

impl RowPenalty {
    /// Two neighbouring sums have a product form, which needs no slack.
    pub fn is_product(self) -> bool {
        self.free_range[1] - self.free_range[0] == 1.0
    }

    pub fn slack(self) -> Range {
        Range { min: 0, max: if self.is_product() { 0 } else { (self.free_range[1] - self.free_range[0]) as i64 } }
    }

    /// The least for any sum from `low` to `high`, with the slack at its best.
    #[inline]
    pub fn cost(self, low: f64, high: f64) -> f64 {
        let distance = (self.free_range[0] - high).max(low - self.free_range[1]).max(0.0);
        self.weight * distance * if self.is_product() { (distance + 1.0) / 2.0 } else { distance }
    }

    /// The cost of a sum when the slack is at some `share` of its range.
    pub fn cost_with_slack(self, sum: f64, share: f64) -> f64 {
        let middle = self.free_range[0] + share * self.slack().max as f64;
        if self.is_product() { self } else { Self { free_range: [middle; 2], ..self } }.cost(sum, sum)
    }
}
