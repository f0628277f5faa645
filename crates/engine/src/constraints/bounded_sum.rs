//! A constraint as bounds on a weighted sum of things that are 0 or 1, and rewritings that keep its feasible states.

use crate::base::text::significant;
use crate::problem::{Constraint, Domain, Factors, Function, Product, Relation, Score, TIE, WHOLE};
use std::collections::BTreeMap;

/// Past this many steps in one weight, any real numbers would seem to share a step.
const MOST_STEPS: f64 = 1e9;
/// The relative precision of a weight that a file holds to 10 or 12 digits, and the most steps that it can show.
const ROUNDED: f64 = 1e-9;
const MOST_ROUNDED_STEPS: f64 = 1e4;

/// `low ≤ Σ weight·z ≤ high`. Each z is a variable or a product of several, counted as 1 where that is 1 and else as 0.
#[derive(Clone, Debug, PartialEq)]
pub struct BoundedSum {
    pub terms: Vec<Product>,
    pub low: f64,
    pub high: f64,
    /// What fractions and huge numbers leave uncertain in a bound.
    pub allowance: f64,
    /// By how much a state may miss a bound and still meet it.
    pub tolerance: f64,
    /// False where a huge number has swallowed the digits of a bound, so that no rewriting would be exact.
    pub is_precise: bool,
    /// The index of its constraint, for whoever sets it.
    pub origin: usize,
}

impl BoundedSum {
    pub fn of(constraint: &Constraint, domain: Domain) -> Self {
        let function = &constraint.function;
        let (mut terms, mut bound) = (Vec::new(), vec![constraint.bound, -function.constant]);
        for Product { factors, weight } in function.products() {
            let factors = factors.reduced(domain);
            if factors.is_empty() { bound.push(-weight) } else { terms.push(Product { factors, weight }) }
        }
        Product::merge(&mut terms);
        if domain == Domain::Spin {
            bound.extend(terms.iter().map(|term| term.weight));
            terms.iter_mut().for_each(|term| term.weight *= 2.0);
        }
        let value = Score::of(bound.iter().copied()).value;
        let allowance = TIE * bound.iter().filter(|part| part.fract() != 0.0).map(|part| part.abs()).sum::<f64>();
        let is_precise = Score::of(bound.into_iter().chain([-value])).value.abs() <= allowance / 100.0;
        // Where fractions cancel they leave noise, which a rewriting would take for the smallest weight.
        terms.retain(|term| term.weight.abs() > allowance / 1000.0);
        let allowance = allowance + constraint.bound_rounding();
        let low = if constraint.relation == Relation::AtMost { f64::NEG_INFINITY } else { value };
        let high = if constraint.relation == Relation::AtLeast { f64::INFINITY } else { value };
        Self { terms, low, high, allowance, tolerance: constraint.tolerance(), is_precise, origin: 0 }
    }

    /// The sum as a function of the variables.
    pub fn function(&self, domain: Domain) -> Function {
        let share = if domain == Domain::Spin { 0.5 } else { 1.0 };
        let constant = self.weights().map(|weight| (1.0 - share) * weight).sum::<f64>() + 0.0;
        Function { constant, ..Function::default() }.plus(self.terms.iter().map(|term| term.times(share)))
    }

    /// An equality or a single bound gives one relation, and a range gives two.
    pub fn relations(&self) -> Vec<(Relation, f64)> {
        let sides = [(Relation::AtLeast, self.low), (Relation::AtMost, self.high)];
        if self.low == self.high {
            return vec![(Relation::Equal, self.low)];
        }
        sides.into_iter().filter(|(_, bound)| bound.is_finite()).collect()
    }

    pub fn weights(&self) -> impl Iterator<Item = f64> + Clone {
        self.terms.iter().map(|term| term.weight)
    }

    pub fn is_linear(&self) -> bool {
        self.terms.iter().all(|term| term.factors.len() == 1)
    }

    pub fn is_whole(&self) -> bool {
        self.weights().all(|weight| weight.fract() == 0.0) && self.weights().map(f64::abs).sum::<f64>() <= WHOLE
    }

    /// The lowest and the highest sum that meet the row, as far as each z alone tells.
    pub fn feasible_range(&self) -> [f64; 2] {
        let (least, most) = (self.weights().map(|w| w.min(0.0)).sum(), self.weights().map(|w| w.max(0.0)).sum());
        [self.low.max(least), self.high.min(most)]
    }

    #[must_use]
    pub fn negated(mut self) -> Self {
        self.terms.iter_mut().for_each(|term| term.weight = -term.weight);
        Self { low: 0.0 - self.high, high: 0.0 - self.low, ..self }
    }

    /// `Σ part(weight, 0) − high`: the largest excess for `f64::max`, and the smallest for `f64::min`.
    fn excess_at(&self, part: fn(f64, f64) -> f64) -> Score {
        let parts = || self.weights().map(|weight| part(weight, 0.0));
        let value = Score::of(parts().chain([-self.high])).value;
        let allowance = self.allowance + TIE * parts().filter(|part| part.fract() != 0.0).map(f64::abs).sum::<f64>();
        // A difference of large decimals ends in noise, which the smaller numbers of a rewritten row would not allow for.
        let shorter = [0.0].into_iter().chain((1..16).map(|digits| significant(value, digits)));
        let mut shorter = shorter.take_while(|_| allowance > 0.0);
        Score { value: shorter.find(|short| (short - value).abs() <= allowance / 1000.0).unwrap_or(value), allowance }
    }

    fn on_each_side(self, change: fn(&mut Self)) -> Self {
        let changed = |mut row: Self| {
            if row.high.is_finite() {
                change(&mut row);
            }
            row.negated()
        };
        changed(changed(self))
    }

    pub fn can_be_broken(&self) -> bool {
        let can_pass = |row: &Self| {
            let lost = if row.is_precise { 0.0 } else { f64::EPSILON * row.high.abs() };
            let most = row.excess_at(f64::max);
            most.value + lost > most.allowance.max(row.tolerance)
        };
        [self.clone(), self.clone().negated()].iter().any(|row| row.high.is_finite() && can_pass(row))
    }

    /// Narrows the bounds by those of another row on the same sum.
    #[must_use]
    pub fn within(self, other: &Self) -> Self {
        Self {
            low: self.low.max(other.low),
            high: self.high.min(other.high),
            allowance: self.allowance.max(other.allowance),
            ..self
        }
    }

    pub fn shares_a_term(&self, other: &Self) -> bool {
        self.terms.iter().any(|term| other.terms.binary_search_by_key(&term.factors, |term| term.factors).is_ok())
    }

    /// Whether every state that meets `other` meets this row too, as far as one Lagrange multiplier shows.
    pub fn follows_from(&self, other: &Self) -> bool {
        let sides = |row: &Self| [row.clone(), row.clone().negated()].into_iter().filter(|side| side.high.is_finite());
        let is_exact = |side: &Self| side.is_whole() && side.high.fract() == 0.0 && side.high.abs() <= WHOLE;
        sides(self)
            .all(|side| is_exact(&side) && sides(other).any(|given| is_exact(&given) && side.is_implied_by(&given)))
    }

    fn is_implied_by(&self, other: &Self) -> bool {
        let mut weights: BTreeMap<Factors, [i128; 2]> = BTreeMap::new();
        for (place, row) in [self, other].into_iter().enumerate() {
            row.terms.iter().for_each(|term| weights.entry(term.factors).or_default()[place] = term.weight as i128);
        }
        // The best multiplier is the ratio of some term's two weights.
        weights.values().filter(|[side, given]| side * given > 0).any(|ratio| {
            let [times, over] = ratio.map(i128::abs);
            let rest: i128 = weights.values().map(|[side, given]| (side * over - given * times).max(0)).sum();
            times * other.high as i128 + rest < over * (self.high as i128 + 1)
        })
    }

    /// Cuts a big M down to the most by which an inequality can be broken. Every state breaks it by as much as before.
    #[must_use]
    pub fn tightened(self) -> Self {
        self.on_each_side(|row| {
            let most = row.excess_at(f64::max);
            if row.is_precise && row.low.is_infinite() && most.is_positive() {
                let moves_bound = row.weights().any(|weight| weight > most.value);
                row.terms.iter_mut().for_each(|term| term.weight = term.weight.clamp(-most.value, most.value));
                if moves_bound {
                    row.high = Score::of(row.weights().map(|weight| weight.max(0.0)).chain([-most.value])).value;
                    row.allowance = most.allowance;
                }
            }
        })
    }

    /// Cuts down a weight that breaks the row all by itself, so that it still does.
    #[must_use]
    pub fn capped(self) -> Self {
        self.on_each_side(|row| {
            let slack = row.excess_at(f64::min).times(-1.0);
            let least = row.weights().map(f64::abs).fold(f64::INFINITY, f64::min);
            let cap = 2.0 * slack.value + least.max(4.0 * slack.allowance);
            if slack.value >= 0.0 {
                let moves_bound = row.weights().any(|weight| weight < -cap);
                row.terms.iter_mut().for_each(|term| term.weight = term.weight.clamp(-cap, cap));
                if moves_bound {
                    let high = Score::of(row.weights().map(|weight| weight.min(0.0)).chain([slack.value])).value;
                    row.low = if row.low == row.high { high } else { row.low };
                    (row.high, row.allowance) = (high, slack.allowance);
                }
            }
        })
    }

    /// In the smallest whole numbers, if its weights share a step. Its bounds are then rounded inwards.
    #[must_use]
    pub fn in_whole_steps(self) -> Self {
        let sizes = self.weights().map(f64::abs);
        let Some(step) = common_step(sizes).or_else(|| self.step_of_rounded_weights()) else { return self };
        let noise = if self.is_whole() { 0.0 } else { TIE };
        if noise > 0.0 && self.allowance > 0.25 * step {
            return self;
        }
        let mut row = self.over(step);
        row.terms.iter_mut().for_each(|term| term.weight = term.weight.round());
        let ceiling = |bound: f64| (bound - (row.allowance + noise * bound.abs()).max(row.tolerance).min(0.25)).ceil();
        let (low, high) = (ceiling(row.low) + 0.0, 0.0 - ceiling(-row.high));
        // An equality that no whole sum meets stays as it is.
        if low <= high { Self { low, high, allowance: 0.0, tolerance: 0.0, ..row } } else { row }
    }

    /// A sixth for 0.166666666667 and 1. All that the weights are off by must be well within the tolerance.
    fn step_of_rounded_weights(&self) -> Option<f64> {
        let sizes = self.weights().map(f64::abs);
        let rough = step_within(sizes.clone(), ROUNDED, MOST_ROUNDED_STEPS)?;
        let step = sizes.clone().sum::<f64>() / sizes.clone().map(|size| (size / rough).round()).sum::<f64>();
        let error: f64 = sizes.map(|size| (size - step * (size / step).round()).abs()).sum();
        (2.0 * error <= self.tolerance).then_some(step)
    }

    /// The constraint in a normal form, which does not depend on its unit or its sign.
    #[must_use]
    pub fn in_own_unit(self) -> Self {
        let row = if self.weights().next().is_some_and(|first| first < 0.0) { self.negated() } else { self };
        let largest = row.weights().map(f64::abs).fold(0.0, f64::max);
        if row.is_whole() { row } else { row.over(largest) }
    }

    fn over(mut self, unit: f64) -> Self {
        self.terms.iter_mut().for_each(|term| term.weight /= unit);
        let [low, high, allowance, tolerance] = [self.low, self.high, self.allowance, self.tolerance].map(|x| x / unit);
        Self { low, high, allowance, tolerance, ..self }
    }
}

/// The largest number of which all `sizes` are whole multiples, to within rounding.
fn common_step(sizes: impl Iterator<Item = f64> + Clone) -> Option<f64> {
    if sizes.clone().all(|size| size.fract() == 0.0 && size <= WHOLE) {
        return sizes.reduce(greatest_divisor);
    }
    step_within(sizes, 1e-14, MOST_STEPS)
}

fn step_within(sizes: impl Iterator<Item = f64> + Clone, precision: f64, most_steps: f64) -> Option<f64> {
    let (least, most) = (sizes.clone().reduce(f64::min)?, sizes.clone().reduce(f64::max)?);
    let mut parts = 1.0;
    for size in sizes {
        parts *= denominator(size / least * parts, precision)?;
        if most / least * parts > most_steps {
            return None;
        }
    }
    Some(least / parts)
}

fn greatest_divisor(a: f64, b: f64) -> f64 {
    if b == 0.0 { a } else { greatest_divisor(b, a % b) }
}

/// The smallest whole number that makes `ratio` whole, by its continued fraction.
fn denominator(ratio: f64, precision: f64) -> Option<f64> {
    let (mut before, mut denominator, mut rest) = (0.0, 1.0, ratio);
    while denominator <= MOST_STEPS {
        let multiple = ratio * denominator;
        if (multiple - multiple.round()).abs() <= precision * multiple {
            return Some(denominator);
        }
        rest = 1.0 / rest.fract();
        (before, denominator) = (denominator, rest.floor() * denominator + before);
    }
    None
}
