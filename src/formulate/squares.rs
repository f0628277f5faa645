//! Squares of functions: how many terms they have, and those of linear ones multiplied out.

use super::ising::Builder;
use super::{Ising, Polynomial};
use crate::base::Monitor;
use crate::base::limits;
use crate::base::math::{ROUNDOFF, add_scaled, binomial};
use crate::problem::Pair;
use std::collections::BTreeSet;

/// A coefficient this much smaller than its summands is rounding noise.
const NOISE: f64 = 8.0 * ROUNDOFF;

/// Adds `weight · linear²`.
pub fn add_square(sum: &mut Builder, weight: f64, linear: &Polynomial) {
    let (constant, fields) = (linear.constant, &linear.terms);
    sum.constant(weight * constant * constant);
    for (place, field) in fields.iter().enumerate() {
        sum.constant(weight * field.weight * field.weight);
        sum.term(field.times(2.0 * weight * constant));
        fields[..place].iter().for_each(|&other| sum.term(field.with(other).times(2.0 * weight)));
    }
}

/// `base` plus the squares of linear functions. Many long ones share a table, where a list of their products would not fit.
pub fn multiplied_out<'a>(base: &Ising, linear: impl Iterator<Item = &'a Polynomial>, monitor: Monitor) -> Ising {
    let n = base.variables();
    // Row k of the table has the products of spin k with the spins before it. The last spin is always +1.
    let (mut table, mut norms, mut dense) = (vec![Vec::new(); n + 1], vec![0.0; n + 1], vec![0.0; n + 1]);
    for function in linear.take_while(|_| !monitor.is_cancelled()) {
        let fields = function.terms.iter().map(|term| (usize::from(term.factors[0]), term.weight));
        let entries: Vec<(usize, f64)> = fields.chain([(n, function.constant)]).collect();
        entries.iter().for_each(|&(k, weight)| dense[k] = weight);
        for (place, &(k, weight)) in entries.iter().enumerate() {
            norms[k] += weight * weight;
            table[k].resize(k, 0.0);
            if 4 * place > k {
                add_scaled(&mut table[k], 2.0 * weight, &dense);
            } else {
                entries[..place].iter().for_each(|&(j, other)| table[k][j] += 2.0 * weight * other);
            }
        }
        entries.iter().for_each(|&(k, _)| dense[k] = 0.0);
    }
    let mut sum = Ising::builder(n);
    sum.ising(&Ising { linear: vec![0.0; n], ..base.clone() }, 1.0);
    norms.iter().for_each(|&norm| sum.constant(norm));
    table[n].resize(n, 0.0);
    add_scaled(&mut table[n], 1.0, &base.linear);
    for (k, row) in table.into_iter().enumerate() {
        let stands_out = |&(j, weight): &(usize, f64)| weight.abs() > NOISE * norms[j].sqrt() * norms[k].sqrt();
        for (j, weight) in row.into_iter().enumerate().filter(stands_out) {
            if k == n { sum.linear(j, weight) } else { sum.product(Pair::new(j, k, weight), 1.0) }
        }
    }
    sum.finish()
}

/// The most terms in the square of a function that has so many terms, variables, and factors in a term.
fn most_terms(terms: usize, variables: usize, degree: usize) -> f64 {
    let by_qubits: f64 = (0..=2 * degree).map(|k| binomial(variables, k)).sum();
    by_qubits.min(1.0 + binomial(terms + 1, 2))
}

/// False if a function of so many terms is sure to be left out.
pub fn may_fit(terms: usize, variables: usize) -> bool {
    most_terms(terms, variables, 1 + usize::from(terms > variables)) <= limits::SQUARED_TERMS
}

/// Which squares stay within the limit on their terms together, if the cheapest are taken first.
pub fn fitting<'a>(functions: impl Iterator<Item = &'a Polynomial>, variables: usize) -> Vec<bool> {
    let cost = |function: &Polynomial| {
        let own: BTreeSet<usize> = function.terms.iter().flat_map(|term| term.factors.each()).collect();
        most_terms(function.terms.len(), own.len(), function.degree())
    };
    let mut sorted: Vec<_> = functions.enumerate().map(|(place, function)| (cost(function), place, function)).collect();
    sorted.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut fits = vec![true; sorted.len()];
    // Squares share terms, so there are no more than the square of all their terms together has.
    let (mut each_alone, mut distinct, mut degree) = (0.0, BTreeSet::new(), 0);
    let (linear, others): (Vec<_>, Vec<_>) = sorted.into_iter().partition(|(_, _, function)| function.degree() <= 1);
    let mut is_full = false;
    for (cost, place, function) in linear.into_iter().chain(others) {
        is_full = is_full || cost > limits::SQUARED_TERMS || {
            distinct.extend(function.terms.iter().map(|term| term.factors));
            (each_alone, degree) = (each_alone + cost, degree.max(function.degree()));
            most_terms(distinct.len(), variables, degree).min(each_alone) > limits::SQUARED_TERMS
        };
        fits[place] = !is_full;
    }
    fits
}
