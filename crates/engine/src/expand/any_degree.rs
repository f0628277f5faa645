//! The sparse method for objectives of any degree, and terms of any weight: each term of a power times each term of the objective.

use super::rounding::{Rounding, noise_share};
use super::terms::{Block, Masks};
use super::{Terms, counts};
use crate::base::{Monitor, Result};
use crate::ising::SumOfPowers;
use crate::problem::{Factors, Product};
use hashbrown::HashMap;
use std::hash::Hash;

/// A set of qubits. Those of one weight sort in the order of their masks.
trait Key: Clone + Ord + Hash {
    fn of(factors: Factors) -> Self;
    /// The qubits that are in exactly one of the two.
    fn times(&self, other: &Self) -> Self;
    fn rising(&self) -> impl Iterator<Item = u16>;
}

macro_rules! words {
    ($($word:ty),*) => {$(
        impl Key for $word {
            fn of(factors: Factors) -> Self {
                factors.each().map(|qubit| 1 << qubit).sum()
            }

            #[inline]
            fn times(&self, other: &Self) -> Self {
                self ^ other
            }

            fn rising(&self) -> impl Iterator<Item = u16> {
                let rests = std::iter::successors(Some(*self), |rest| Some(rest & rest.wrapping_sub(1)));
                rests.take_while(|&rest| rest != 0).map(|rest| rest.trailing_zeros() as u16)
            }
        }
    )*};
}
words!(u64, u128);

/// The key lists a term's qubits in falling order.
impl Key for Box<[u16]> {
    fn of(factors: Factors) -> Self {
        factors.iter().rev().copied().collect()
    }

    fn times(&self, other: &Self) -> Self {
        let mut all = [&self[..], other].concat();
        all.sort_unstable_by(|a, b| b.cmp(a));
        all.chunk_by(u16::eq).filter(|run| run.len() == 1).map(|run| run[0]).collect()
    }

    fn rising(&self) -> impl Iterator<Item = u16> {
        self.iter().rev().copied()
    }
}

/// A coefficient, and the size of all that was added up for it.
#[derive(Clone, Copy, Default)]
struct Sum {
    value: f64,
    size: f64,
}

type Polynomial<K> = Vec<(K, Sum)>;

pub fn expand(powers: SumOfPowers, max_terms: u64, monitor: Monitor) -> Result<(Terms, Rounding)> {
    let terms = match powers.objectives.variables() {
        0..=64 => sum_of_powers::<u64>(powers, max_terms, monitor),
        65..=128 => sum_of_powers::<u128>(powers, max_terms, monitor),
        _ => sum_of_powers::<Box<[u16]>>(powers, max_terms, monitor),
    };
    let terms = terms.ok_or_else(|| counts::too_many_terms(powers.objectives, powers.p, None, max_terms))?;
    let mut rounding = Rounding::of_repeated_products(powers);
    rounding.error += noise_share(powers.p) * rounding.peak;
    Ok((terms, rounding))
}

/// None as soon as the count of terms passes the limit.
fn sum_of_powers<K: Key>(powers: SumOfPowers, max_terms: u64, monitor: Monitor) -> Option<Terms> {
    let (distinct, period, p) =
        (powers.objectives.distinct_under_flips(), powers.objectives.flip_period(), powers.p as usize);
    let mut total = HashMap::new();
    for (index, &(objective, copies)) in distinct.iter().enumerate() {
        let monitor = monitor.step(index, distinct.len());
        let term = |Product { factors, weight }| (K::of(factors), Sum { value: weight, size: f64::abs(weight) });
        let factor: Polynomial<K> =
            objective.terms().chain([Product::new([], objective.constant + powers.shift)]).map(term).collect();
        let mut power = vec![term(Product::new([], copies))];
        for exponent in 1..p {
            let mut next = HashMap::new();
            add_product(&mut next, &power, &factor, 0, max_terms, monitor.between(0.0, 0.3).step(exponent, p))?;
            power = sorted(next, 0.0);
        }
        add_product(&mut total, &power, &factor, period, max_terms, monitor.between(0.3, 1.0))?;
    }
    let mut lists = vec![(Vec::new(), Vec::new()); counts::heaviest(powers.objectives, powers.p) + 1];
    for (key, sum) in sorted(total, noise_share(powers.p)) {
        let (qubits, coefficients) = &mut lists[key.rising().count()];
        qubits.extend(key.rising());
        coefficients.push(sum.value);
    }
    let block = |(qubits, coefficients)| Block { coefficients, masks: Masks::Listed(qubits) };
    Some(Terms::new(powers.objectives.variables(), lists.into_iter().map(block).collect()))
}

/// Adds only the products that the flips of this `period` leave as they are.
#[inline(never)]
fn add_product<K: Key>(
    sums: &mut HashMap<K, Sum>,
    power: &Polynomial<K>,
    factor: &Polynomial<K>,
    period: usize,
    max_terms: u64,
    monitor: Monitor,
) -> Option<()> {
    let parities = |key: &K| {
        key.rising().filter_map(|qubit| usize::from(qubit).checked_rem(period)).fold(0, |odd, rest| odd ^ 1 << rest)
    };
    let mut by_parities = vec![Vec::new(); 1 << period];
    factor.iter().for_each(|term| by_parities[parities(&term.0)].push(term.clone()));
    for (index, (key, term)) in power.iter().enumerate() {
        if index % 1024 == 0 {
            monitor.step(index, power.len()).report(0.0);
            monitor.check_cancelled().ok()?;
        }
        for (other_key, other) in &by_parities[parities(key)] {
            let sum = sums.entry(key.times(other_key)).or_default();
            sum.value += term.value * other.value;
            sum.size += term.size * other.size;
        }
        (sums.len() as u64 <= max_terms).then_some(())?;
    }
    Some(())
}

/// A table's order differs from run to run, and would change the rounding. Sums within `noise` of their size are left out.
fn sorted<K: Key>(sums: HashMap<K, Sum>, noise: f64) -> Polynomial<K> {
    let mut terms: Polynomial<K> =
        sums.into_iter().filter(|(_, sum)| !sum.size.is_finite() || sum.value.abs() > noise * sum.size).collect();
    terms.sort_unstable_by(|a, b| a.0.cmp(&b.0));
    terms
}
