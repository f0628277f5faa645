//! A model's constraints as the relaxation takes them: in their own units, with none that another implies.

use crate::base::math::sort_by_value;
use crate::constraints::{BoundedSum, RowChanges, simplified};
use crate::problem::{Domain, Factors, Function, Model, Product};
use std::collections::BTreeSet;

/// Rows are compared in pairs while that reads no more terms than this.
const COMPARED_TERMS: usize = 50_000_000;
/// Between two rows of fractions that are multiples of each other, relative to their size.
const ROUNDING: f64 = 1e-13;

/// `0 ≤ slack`, or `0 = slack`.
#[derive(Clone, Debug)]
pub struct Row {
    pub slack: Function,
    /// The largest slack of a state that meets the constraint.
    pub most_slack: f64,
    pub is_equality: bool,
    /// Whether the slack is a whole number at every state.
    pub is_whole: bool,
    /// A state that misses the bound by no more than this still meets the constraint.
    pub allowance: f64,
    /// The index of the constraint that it comes from.
    pub origin: usize,
}

impl Row {
    /// Whether the slack can only be 0 or 1, as in "at most one" and in `x ≤ y`.
    pub fn allows_two_sums(&self) -> bool {
        self.is_whole && self.most_slack == 1.0
    }
}

pub fn of_model(model: &Model) -> (Vec<Row>, RowChanges) {
    let stated = model
        .constraints()
        .iter()
        .enumerate()
        .map(|(origin, constraint)| BoundedSum { origin, ..BoundedSum::of(constraint, model.domain) });
    let in_steps = |sum: BoundedSum| if sum.is_precise { sum.in_whole_steps() } else { sum };
    let mut sums: Vec<BoundedSum> = stated.filter(BoundedSum::can_be_broken).map(in_steps).collect();
    // Cutting a big M down can hide that one row implies another, and can bring it out.
    drop_implied(&mut sums);
    let mut changes = RowChanges { dropped: model.constraints().len() - sums.len(), ..RowChanges::default() };
    let mut sums = simplified(sums, &mut changes);
    changes.dropped += drop_implied(&mut sums);
    let (mut rows, mut pairs) = (Vec::new(), BTreeSet::new());
    for sum in &sums {
        let [low, high] = sum.feasible_range();
        if low == high {
            rows.push(Inequality::below(&BoundedSum { high, ..sum.clone() }).row(model.domain, 0.0, true, sum.origin));
            continue;
        }
        for side in Inequality::sides(sum) {
            let conflicts = side.conflicts();
            changes.tightened += usize::from(!conflicts.is_empty());
            if conflicts.is_empty() || !side.follows_from_conflicts() {
                rows.extend(side.is_new(&mut pairs).then(|| side.row(model.domain, high - low, false, sum.origin)));
            }
            let new = conflicts.into_iter().filter(|conflict| conflict.is_new(&mut pairs));
            rows.extend(new.map(|conflict| conflict.row(model.domain, 1.0, false, sum.origin)));
        }
    }
    (rows, changes)
}

/// Returns how many were dropped. Of two rows that imply each other, the first stays.
fn drop_implied(sums: &mut Vec<BoundedSum>) -> usize {
    let count = sums.len();
    if count * sums.iter().map(|sum| sum.terms.len()).sum::<usize>() > COMPARED_TERMS {
        return 0;
    }
    let mut sides: Vec<Vec<Inequality>> = sums.iter().map(Inequality::sides).collect();
    for k in (0..count).rev() {
        let implies = |other: usize| {
            other != k && sides[k].iter().all(|side| sides[other].iter().any(|given| side.follows_from(given)))
        };
        if (0..sums.len()).any(implies) {
            sums.remove(k);
            sides.remove(k);
        }
    }
    count - sums.len()
}

/// `Σ weight·z ≤ bound`, where each z is 0 or 1.
struct Inequality {
    terms: Vec<Product>,
    bound: f64,
    is_whole: bool,
    /// What fractions and huge numbers leave uncertain in the bound.
    allowance: f64,
}

impl Inequality {
    fn below(sum: &BoundedSum) -> Self {
        let is_whole = sum.is_whole() && sum.is_precise && sum.high.fract() == 0.0;
        let rounding = ROUNDING * (sum.high.abs() + sum.weights().map(f64::abs).sum::<f64>());
        let allowance = sum.allowance + if is_whole { 0.0 } else { rounding.max(sum.tolerance) };
        Self { terms: sum.terms.clone(), bound: sum.high, is_whole, allowance }
    }

    /// The sides of a constraint that some state may break.
    fn sides(sum: &BoundedSum) -> Vec<Self> {
        let sides = [sum.clone(), sum.clone().negated()].into_iter().filter(|side| side.high.is_finite());
        sides.map(|side| Self::below(&side)).filter(|side| side.most() > side.bound).collect()
    }

    fn most(&self) -> f64 {
        self.terms.iter().map(|term| term.weight.max(0.0)).sum()
    }

    /// What is left of the bound when every z is at its better value. The other value uses up the size of its weight.
    fn capacity(&self) -> f64 {
        self.bound + self.allowance - self.terms.iter().map(|term| term.weight.min(0.0)).sum::<f64>()
    }

    fn largest(&self) -> Option<&Product> {
        self.terms.iter().reduce(|a, b| if b.weight.abs() > a.weight.abs() { b } else { a })
    }

    /// If the largest weight leaves no room for any other, as y = 0 does in `a + b ≤ M·y`: a row for each such pair.
    /// Their relaxation is tighter, and each has an exact penalty.
    fn conflicts(&self) -> Vec<Self> {
        let Some(largest) = self.largest() else { return Vec::new() };
        let (others, capacity) = (self.terms.iter().filter(|term| term.factors != largest.factors), self.capacity());
        let room = capacity - largest.weight.abs();
        let is_at_most_one = self.is_whole && capacity < 2.0;
        if is_at_most_one || room < 0.0 || others.clone().any(|term| term.weight.abs() <= room) {
            return Vec::new();
        }
        let conflict = |other: &Product| {
            let mut terms = [largest, other].map(|term| Product { weight: term.weight.signum(), ..*term }).to_vec();
            Product::merge(&mut terms);
            let bound = 1.0 + terms.iter().map(|term| term.weight.min(0.0)).sum::<f64>();
            Self { terms, bound, is_whole: true, allowance: 0.0 }
        };
        others.map(conflict).collect()
    }

    fn follows_from_conflicts(&self) -> bool {
        let all: f64 = self.terms.iter().map(|term| term.weight.abs()).sum();
        all - self.largest().map_or(0.0, |term| term.weight.abs()) <= self.capacity()
    }

    /// False if it is a conflict that `pairs` has already.
    fn is_new(&self, pairs: &mut BTreeSet<[(Factors, bool); 2]>) -> bool {
        match self.terms[..] {
            [a, b] if self.is_whole && self.capacity() == 1.0 => {
                pairs.insert([a, b].map(|term| (term.factors, term.weight > 0.0)))
            }
            _ => true,
        }
    }

    /// Whether no fractional point that meets `given` breaks this row. The worst one solves a fractional knapsack.
    fn follows_from(&self, given: &Self) -> bool {
        let (mut value, mut room, mut opposed) = (self.most(), given.capacity(), Vec::new());
        let mut others = given.terms.iter().peekable();
        for term in &self.terms {
            while others.next_if(|other| other.factors < term.factors).is_some() {}
            let other = others.peek().filter(|other| other.factors == term.factors);
            opposed.extend(
                other
                    .filter(|other| other.weight * term.weight > 0.0)
                    .map(|other| [term.weight.abs(), other.weight.abs()]),
            );
        }
        if room < 0.0 || opposed.is_empty() {
            return false;
        }
        sort_by_value(&mut opposed, |[gain, use_of_room]| -gain / use_of_room);
        for [gain, use_of_room] in opposed {
            value -= gain * (1.0 - (room / use_of_room).clamp(0.0, 1.0));
            room -= use_of_room;
        }
        // A whole sum that breaks the row does so by at least 1.
        let margin = if self.is_whole { 0.999 - ROUNDING * self.most() } else { 4.0 * self.allowance };
        value <= self.bound + margin
    }

    fn row(&self, domain: Domain, most_slack: f64, is_equality: bool, origin: usize) -> Row {
        let in_spins = |term: &Product| -> Vec<Product> {
            match domain {
                Domain::Binary => term.times(-1.0).in_spins(domain).collect(),
                Domain::Spin => vec![term.times(-0.5), Product::new([], -0.5 * term.weight)],
            }
        };
        let slack = Function::of(self.terms.iter().flat_map(in_spins).chain([Product::new([], self.bound)]));
        Row { slack, most_slack, is_equality, is_whole: self.is_whole, allowance: self.allowance, origin }
    }
}
