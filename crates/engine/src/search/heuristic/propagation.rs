//! A partial assignment of bits under linear inequalities, which fixes every bit that one of them forces.

use crate::base::math::sort_by_value;
use crate::problem::{Bits, Function};
use crate::relaxation::Relaxation;

/// A variable with a value.
#[derive(Clone, Copy, Debug)]
pub struct Literal {
    pub variable: usize,
    pub value: bool,
}

impl Literal {
    #[must_use]
    pub fn negated(self) -> Self {
        Self { value: !self.value, ..self }
    }
}

/// Each literal that holds takes its weight from the slack, which may not fall below 0.
struct Inequality {
    /// The heaviest first.
    literals: Vec<(Literal, f64)>,
    /// With no variable fixed, and with those that are.
    full_slack: f64,
    slack: f64,
}

pub struct Propagator {
    rows: Vec<Inequality>,
    /// For each variable and value, the rows that it takes from, and how much.
    columns: Vec<[Vec<(usize, f64)>; 2]>,
    values: Vec<Option<bool>>,
    trail: Vec<Literal>,
    /// The rows that may force something.
    pending: Vec<usize>,
    /// Coefficients read.
    pub work: usize,
}

impl Propagator {
    pub fn new(variables: usize) -> Self {
        let (columns, values) = (vec![Default::default(); variables], vec![None; variables]);
        Self { rows: Vec::new(), columns, values, trail: Vec::new(), pending: Vec::new(), work: 0 }
    }

    pub fn of_linear_rows(relaxation: &Relaxation) -> Self {
        let mut propagator = Self::new(relaxation.means.len());
        for row in relaxation.rows.iter().filter(|row| row.slack.degree() <= 1) {
            propagator.add_row(&row.slack.affine(row.allowance, 1.0));
            if row.is_equality {
                propagator.add_row(&row.slack.affine(-row.allowance, -1.0));
            }
        }
        propagator
    }

    /// Adds the row `0 ≤ slack`, for a linear function of the spins.
    pub fn add_row(&mut self, slack: &Function) {
        let mut literals = Vec::new();
        for term in slack.products() {
            let literal = Literal { variable: term.factors[0].into(), value: term.weight > 0.0 };
            self.columns[literal.variable][usize::from(literal.value)].push((self.rows.len(), 2.0 * term.weight.abs()));
            literals.push((literal, 2.0 * term.weight.abs()));
        }
        sort_by_value(&mut literals, |literal| -literal.1);
        let full_slack = slack.constant + slack.l1_norm();
        self.rows.push(Inequality { literals, full_slack, slack: full_slack });
    }

    pub fn rows(&self) -> usize {
        self.rows.len()
    }

    /// The variables of a row.
    pub fn row(&self, row: usize) -> impl Iterator<Item = usize> {
        self.rows[row].literals.iter().map(|(literal, _)| literal.variable)
    }

    /// The rows of a variable.
    pub fn column(&self, variable: usize) -> impl Iterator<Item = usize> {
        self.columns[variable].iter().flatten().map(|&(row, _)| row)
    }

    /// Frees all variables. The slacks start afresh, so their rounding does not add up.
    pub fn reset(&mut self) {
        self.values.fill(None);
        self.trail.clear();
        self.rows.iter_mut().for_each(|row| row.slack = row.full_slack);
        self.pending = (0..self.rows.len()).collect();
        self.work += self.rows.len();
    }

    /// Changes a row's slack until the next reset.
    pub fn loosen(&mut self, row: usize, amount: f64) {
        self.rows[row].slack += amount;
        self.pending.push(row);
    }

    pub fn value(&self, variable: usize) -> Option<bool> {
        self.values[variable]
    }

    pub fn bits(&self) -> Bits {
        Bits(self.values.iter().map(|&value| value == Some(true)).collect())
    }

    /// How many variables are fixed.
    pub fn depth(&self) -> usize {
        self.trail.len()
    }

    /// The literals that hold, in the order in which they were fixed.
    pub fn trail(&self) -> &[Literal] {
        &self.trail
    }

    /// Makes a literal hold. Its variable must be free.
    pub fn fix(&mut self, literal: Literal) {
        self.values[literal.variable] = Some(literal.value);
        self.trail.push(literal);
        let column = &self.columns[literal.variable][usize::from(literal.value)];
        for &(index, weight) in column {
            let row = &mut self.rows[index];
            row.slack -= weight;
            if row.slack < row.literals[0].1 {
                self.pending.push(index);
            }
        }
        self.work += 4 + column.len();
    }

    /// Fixes all that is forced. False if a row cannot be met.
    pub fn propagate(&mut self) -> bool {
        while let Some(index) = self.pending.pop() {
            let slack = self.rows[index].slack;
            if slack < 0.0 {
                self.pending.clear();
                return false;
            }
            let mut place = 0;
            while let Some(&(literal, _)) = self.rows[index].literals.get(place).filter(|entry| entry.1 > slack) {
                if self.values[literal.variable].is_none() {
                    self.fix(literal.negated());
                }
                place += 1;
            }
            self.work += 2 + place;
        }
        true
    }

    /// Frees all but the first `depth` variables that were fixed.
    pub fn backtrack(&mut self, depth: usize) {
        for literal in self.trail.drain(depth..) {
            self.values[literal.variable] = None;
            let column = &self.columns[literal.variable][usize::from(literal.value)];
            column.iter().for_each(|&(row, weight)| self.rows[row].slack += weight);
            self.work += 2 + column.len();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::Product;
    use crate::problem::samples::seeded;
    use proptest::prelude::*;

    /// The states that a full tree search reaches.
    fn leaves(propagator: &mut Propagator, found: &mut Vec<Bits>) {
        if !propagator.propagate() {
            return;
        }
        let Some(variable) = (0..6).find(|&k| propagator.value(k).is_none()) else {
            return found.push(propagator.bits());
        };
        for value in [false, true] {
            let depth = propagator.depth();
            propagator.fix(Literal { variable, value });
            leaves(propagator, found);
            propagator.backtrack(depth);
        }
    }

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn a_tree_search_reaches_just_the_feasible_states(rows in prop::collection::vec((-3..9, prop::array::uniform6(-4..5)), 1..5)) {
            let linear = |(constant, weights): &(i32, [i32; 6])| {
                let terms = (0..).zip(weights).map(|(k, &weight)| Product::new([k], weight.into()));
                Function::of(terms.chain([Product::new([], f64::from(*constant))]))
            };
            let rows: Vec<Function> = rows.iter().map(linear).collect();
            let (mut propagator, mut found) = (Propagator::new(6), Vec::new());
            rows.iter().for_each(|row| propagator.add_row(row));
            propagator.reset();
            leaves(&mut propagator, &mut found);
            let is_feasible = |bits: &Bits| rows.iter().all(|row| row.at_spins(bits) >= 0.0);
            prop_assert!(found.iter().all(is_feasible));
            prop_assert_eq!(found.len(), (0..64).map(|index| Bits::from_index(index, 6)).filter(is_feasible).count());
        }
    }
}
