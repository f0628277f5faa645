//! A sparse function of a program's columns.

use moqa_engine::base::limits::COEFFICIENTS;
use moqa_engine::base::text::grouped;
use moqa_engine::base::{Result, refuse};
use moqa_engine::problem::{Function, Pair, TIE};
use std::collections::BTreeMap;

#[derive(Clone, Default)]
pub struct Expression {
    pub constant: f64,
    pub linear: BTreeMap<usize, f64>,
    /// The products of two columns, in any order and with repeats.
    pub pairs: Vec<Pair>,
}

/// Counts the terms that rewriting writes, so that too large a model is refused before it takes the memory.
#[derive(Clone, Default)]
pub struct TermBudget(usize);

impl TermBudget {
    pub fn spend(&mut self, terms: usize) -> Result<()> {
        self.0 = self.0.saturating_add(terms);
        if self.0 > COEFFICIENTS {
            refuse!(
                "solving for the variables that are not bits would write over {} coefficients; use fewer of them, or shorter rows",
                grouped(COEFFICIENTS as f64)
            );
        }
        Ok(())
    }
}

impl Expression {
    pub fn number(constant: f64) -> Self {
        Self { constant, ..Self::default() }
    }

    pub fn column(column: usize) -> Self {
        Self { linear: BTreeMap::from([(column, 1.0)]), ..Self::default() }
    }

    /// Adds a weight times the product of up to two columns.
    pub fn add(&mut self, weight: f64, columns: [Option<usize>; 2]) {
        match columns {
            [Some(i), Some(j)] => self.pairs.push(Pair::new(i, j, weight)),
            [Some(k), None] | [None, Some(k)] => *self.linear.entry(k).or_default() += weight,
            [None, None] => self.constant += weight,
        }
    }

    pub fn terms(&self) -> impl Iterator<Item = (f64, [Option<usize>; 2])> {
        let linear = self.linear.iter().map(|(&k, &weight)| (weight, [Some(k), None]));
        linear.chain(self.pairs.iter().map(|pair| (pair.weight, [Some(pair.ends().0), Some(pair.ends().1)])))
    }

    pub fn size(&self) -> usize {
        self.linear.len() + self.pairs.len()
    }

    pub fn columns(&self) -> impl Iterator<Item = usize> {
        self.terms().flat_map(|(_, columns)| columns).flatten()
    }

    /// Adds `other × numerator / denominator`, and drops the coefficients that cancel to within rounding.
    pub fn add_scaled(&mut self, other: &Self, numerator: f64, denominator: f64) {
        let plus = |old: f64, weight: f64| {
            Some(old + weight * numerator / denominator).filter(|sum| sum.abs() > TIE / 100.0 * old.abs())
        };
        self.constant = plus(self.constant, other.constant).unwrap_or(0.0);
        for (&k, &weight) in &other.linear {
            let sum = plus(self.linear.remove(&k).unwrap_or(0.0), weight);
            self.linear.extend(sum.map(|sum| (k, sum)));
        }
        self.pairs
            .extend(other.pairs.iter().map(|&pair| Pair { weight: pair.weight * numerator / denominator, ..pair }));
    }

    #[must_use]
    pub fn scaled(&self, numerator: f64, denominator: f64) -> Self {
        let mut scaled = Self::default();
        scaled.add_scaled(self, numerator, denominator);
        scaled
    }

    /// Solves `self = value` for `column`.
    #[must_use]
    pub fn solved_for(&self, column: usize, value: f64) -> Self {
        let mut rest = Self { constant: self.constant - value, ..self.clone() };
        let weight = rest.linear.remove(&column).unwrap_or(1.0);
        rest.scaled(-1.0, weight)
    }

    /// Substitutes the columns that have a value, and drops zero terms.
    #[must_use]
    pub fn with_values(&self, values: &[Option<f64>]) -> Self {
        let mut rest = Self::number(self.constant);
        for (weight, columns) in self.terms() {
            let factor: f64 = columns.iter().filter_map(|&column| values[column?]).product();
            rest.add(weight * factor, columns.map(|column| column.filter(|&k| values[k].is_none())));
        }
        rest.linear.retain(|_, weight| *weight != 0.0);
        Pair::merge(&mut rest.pairs);
        rest
    }

    /// Whether its values differ by whole numbers, given which columns are whole.
    pub fn has_whole_steps(&self, is_whole: impl Fn(usize) -> bool) -> bool {
        self.terms().all(|(weight, _)| is_nearly_whole(weight)) && self.columns().all(is_whole)
    }

    /// Bounds on its value, by interval arithmetic on the columns' ranges.
    pub fn range(&self, ranges: &[[f64; 2]]) -> [f64; 2] {
        let each = self.terms().map(|term| term_range(term, ranges));
        each.fold([self.constant; 2], |[low, high], [down, up]| [low + down, high + up])
    }

    /// `variable_of` maps each column that occurs to its variable, and keeps their order.
    pub fn function(&self, variable_of: &[usize]) -> Function {
        let linear = self.linear.iter().filter(|(_, weight)| **weight != 0.0);
        let linear = linear.map(|(&k, &weight)| (variable_of[k] as u16, weight)).collect();
        let pair = |pair: &Pair| Pair::new(variable_of[pair.ends().0], variable_of[pair.ends().1], pair.weight);
        Function { linear, ..Function::new(self.constant, Vec::new(), self.pairs.iter().map(pair).collect()) }
    }
}

pub fn is_nearly_whole(value: f64) -> bool {
    (value - value.round()).abs() <= TIE * value.abs()
}

pub fn term_range((weight, columns): (f64, [Option<usize>; 2]), ranges: &[[f64; 2]]) -> [f64; 2] {
    let product = |[a, b]: [f64; 2], [c, d]: [f64; 2]| {
        // Zero times infinity is zero here.
        let ends = [a * c, a * d, b * c, b * d].map(|end| if end.is_nan() { 0.0 } else { end });
        ends.into_iter().fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], end| [low.min(end), high.max(end)])
    };
    let [first, second] = columns.map(|column| column.map_or([1.0; 2], |k| ranges[k]));
    let [low, high] = product(first, second);
    product([if columns[0] == columns[1] { low.max(0.0) } else { low }, high], [weight; 2])
}
