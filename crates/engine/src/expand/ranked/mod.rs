//! Multiplies dense polynomials held as one flat array for each weight, indexed by rank:
//! 8 bytes a term, no keys, and memory that is polynomial in n.

mod contract;
mod raise;

use super::ranking::SubsetRanking;
use super::rounding::Rounding;
use super::{Terms, counts, room_for};
use crate::base::math::{Magnitudes, add_scaled, min_abs};
use crate::base::{Monitor, Result};
use crate::ising::{Ising, SumOfPowers};

/// The array at index k holds the terms of weight k, or is empty where there are none.
type Polynomial = Vec<Vec<f64>>;

/// One shifted objective, laid out for the kernels.
struct Factor<'a> {
    n: usize,
    constant: f64,
    /// Empty where all are zero.
    fields: Vec<f64>,
    /// Symmetric, by rows of `row_length` padded with zeros. Empty where all are zero.
    couplings: Vec<f64>,
    row_length: usize,
    ranking: &'a SubsetRanking,
}

#[inline(never)]
pub fn expand(powers: SumOfPowers, monitor: Monitor) -> Result<(Terms, Rounding)> {
    let n = powers.objectives.variables();
    let heaviest = counts::heaviest(powers.objectives, powers.p);
    let ranking = SubsetRanking::new(n, heaviest + 1);
    let mut rounding = Rounding::of_repeated_products(powers);
    // Most terms have 2p qubits. Those are summed and measured a segment at a time, while in the cache.
    let has_top = heaviest == 2 * powers.p as usize;
    let mut total = ranking.zeroed(n, heaviest - usize::from(has_top), powers.objectives.is_mirrored())?;
    let mut top = room_for(if has_top { ranking.counts(heaviest)[n] } else { 0 })?;
    let distinct = powers.objectives.distinct();
    for (index, &(objective, copies)) in distinct.iter().enumerate() {
        let monitor = monitor.step(index, distinct.len());
        let degree = objective.degree();
        let factor = Factor::new(objective, powers.shift, &ranking);
        let mut power: Polynomial = vec![vec![1.0]];
        for exponent in 1..powers.p {
            let mut next = ranking.zeroed(n, n.min(degree * exponent as usize), objective.fields() == 0)?;
            factor.multiply(
                &mut next,
                &power,
                exponent,
                monitor.between(0.0, 0.2).step(exponent as usize, powers.p as usize),
            );
            monitor.check_cancelled()?;
            power = next;
        }
        // A mirror pair adds up to twice the even part of either.
        power.iter_mut().flatten().for_each(|coefficient| *coefficient *= copies);
        factor.multiply(&mut total, &power, powers.p, monitor.between(0.2, if has_top { 0.6 } else { 1.0 }));
        monitor.check_cancelled()?;
        if has_top {
            let (mut least, is_last) = (f64::INFINITY, index + 1 == distinct.len());
            factor.add_heaviest(&mut top, heaviest, &power, powers.p, &mut |segment, share| {
                monitor.between(0.6, 1.0).report(share);
                least = if is_last { least.min(min_abs(segment)) } else { 0.0 };
            });
            rounding.least_heaviest = Some(least);
        }
        let largest: Vec<f64> = power.iter().map(|array| Magnitudes::of(array).most).collect();
        rounding.add_noise(powers, objective, 1.0, &largest);
    }
    total.extend(has_top.then_some(top));
    Ok((Terms::dense(n, total), rounding))
}

impl<'a> Factor<'a> {
    fn new(objective: &Ising, shift: f64, ranking: &'a SubsetRanking) -> Self {
        let n = objective.variables();
        let row_length = n.next_multiple_of(contract::STRIP);
        let mut couplings = vec![0.0; if objective.couplings.is_empty() { 0 } else { n * row_length }];
        for pair in &objective.couplings {
            let (i, j) = pair.ends();
            couplings[i * row_length + j] = pair.weight;
            couplings[j * row_length + i] = pair.weight;
        }
        let fields = if objective.fields() == 0 { Vec::new() } else { objective.linear.clone() };
        Self { n, constant: objective.constant + shift, fields, couplings, row_length, ranking }
    }

    /// The couplings of one qubit to those below it.
    fn couplings_below(&self, qubit: usize) -> &[f64] {
        &self.couplings[qubit * self.row_length..][..qubit]
    }

    /// Adds this factor to the power `exponent` to `sum`, given the power before it.
    fn multiply(&self, sum: &mut Polynomial, before: &Polynomial, exponent: u32, monitor: Monitor) {
        for weight in 1..before.len() {
            self.contract(sum, &before[weight], weight, monitor.between(0.0, 0.4).step(weight - 1, before.len() - 1));
        }
        let last = sum.len() - 1;
        for (weight, y) in sum.iter_mut().enumerate().filter(|(_, y)| !y.is_empty()) {
            if let Some(x) = before.get(weight) {
                add_scaled(y, self.constant, x);
            }
            if weight + 1 >= 2 * exponent as usize {
                let monitor = if weight == last { monitor.between(0.4, 1.0) } else { Monitor::NONE };
                self.add_heaviest(y, weight, before, exponent, &mut |_, share| monitor.report(share));
                continue;
            }
            let [one_less, two_less] = self.sources(before, weight);
            if let Some(x) = one_less {
                raise::by_one(y, x, weight, &self.fields, self.ranking);
            }
            if let Some(x) = two_less {
                self.raise_by_two(y, x, weight, self.n);
            }
        }
    }

    /// The terms that a field and that a coupling raise to `weight`, where there are any.
    fn sources<'x>(&self, before: &'x Polynomial, weight: usize) -> [Option<&'x [f64]>; 2] {
        [(1, &self.fields), (2, &self.couplings)].map(|(step, weights)| {
            let x = before.get(weight.checked_sub(step)?)?;
            (!x.is_empty() && !weights.is_empty()).then_some(x.as_slice())
        })
    }

    /// In the two heaviest weights no qubit occurs twice, so a term's top qubit came from exactly
    /// one of the `exponent` equal factors. Expanding along it alone saves a factor of `exponent`.
    ///
    /// For the very heaviest, `y` may start empty. `done` gets each finished segment, and the share that is finished.
    #[inline(never)]
    fn add_heaviest(
        &self,
        y: &mut Vec<f64>,
        weight: usize,
        before: &Polynomial,
        exponent: u32,
        done: &mut dyn FnMut(&[f64], f64),
    ) {
        let (starts, exponent) = (self.ranking.counts(weight), f64::from(exponent));
        let [one_less, two_less] = self.sources(before, weight);
        let mut row = Vec::with_capacity(self.n);
        for top in weight - 1..self.n {
            let segment = starts[top]..starts[top + 1];
            if let Some(x) = one_less {
                add_scaled(&mut y[segment.clone()], exponent * self.fields[top], x);
            }
            if let Some(x) = two_less {
                row.clear();
                row.extend(self.couplings_below(top).iter().map(|coupling| exponent * coupling));
                match y.get_mut(segment.clone()) {
                    Some(y) => raise::by_one(y, x, weight - 1, &row, self.ranking),
                    None => raise::append_by_one(y, x, weight - 1, &row, self.ranking),
                }
            }
            y.resize(y.len().max(segment.end), 0.0);
            done(&y[segment], starts[top + 1] as f64 / starts[self.n] as f64);
        }
    }

    /// `y(S) += Σ J_ij · x(S − i − j)` over the pairs in S, for the sets below qubit `end`.
    fn raise_by_two(&self, y: &mut [f64], x: &[f64], weight: usize, end: usize) {
        let (starts, source_starts) = (self.ranking.counts(weight), self.ranking.counts(weight - 2));
        for top in weight - 1..end {
            let segment = &mut y[starts[top]..starts[top + 1]];
            raise::by_one(segment, x, weight - 1, self.couplings_below(top), self.ranking);
            if weight > 2 {
                self.raise_by_two(segment, &x[source_starts[top]..], weight - 1, top);
            }
        }
    }
}
