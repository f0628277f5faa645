//! Mends a state by single flips, and does as little as it can. It knows nothing of the problem's kind.

use crate::problem::{Bits, Domain, Function, Model, Product};

/// A flip must lower the violation by more than this, in typical coefficients.
const PROGRESS: f64 = 1e-9;

pub struct Repairer<'a> {
    model: &'a Model,
    /// For each constraint: its variables, and its typical coefficient.
    supports: Vec<Vec<u16>>,
    units: Vec<f64>,
    /// For each variable: the terms that have it, by their constraints; and those of the objectives, as they are minimised.
    columns: Vec<Vec<(u32, Term)>>,
    costs: Vec<Vec<Term>>,
    /// The terms that have been read so far.
    pub work: usize,
}

#[derive(Clone)]
enum Term {
    Linear(f64),
    Product(Box<Product>),
}

impl<'a> Repairer<'a> {
    /// `model` is in bits.
    pub fn new(model: &'a Model) -> Self {
        let (mut columns, mut costs) = (vec![Vec::new(); model.variables], vec![Vec::new(); model.variables]);
        for (index, constraint) in (0..).zip(model.constraints()) {
            each_term(&constraint.function, 1.0, |variable, term| columns[variable].push((index, term)));
        }
        for objective in &model.objectives {
            each_term(objective, model.sense.sign(), |variable, term| costs[variable].push(term));
        }
        let functions = || model.constraints().iter().map(|constraint| &constraint.function);
        let unit = |function: &Function| {
            (function.weights().map(f64::abs).sum::<f64>() / function.term_count() as f64).max(f64::MIN_POSITIVE)
        };
        Self {
            model,
            supports: functions().map(Function::support).collect(),
            units: functions().map(unit).collect(),
            columns,
            costs,
            work: 0,
        }
    }

    /// Takes each broken constraint in turn, and flips the variable that mends it most cheaply, of those that lower the
    /// violation of all constraints together. It stops when no flip does.
    pub fn repair(&mut self, bits: &mut Bits) {
        let (constraints, domain) = (self.model.constraints(), self.model.domain);
        let mut sums: Vec<f64> = constraints.iter().map(|row| row.function.value(domain, bits)).collect();
        self.work += constraints.iter().map(|row| 1 + row.function.term_count()).sum::<usize>();
        loop {
            let mut has_flipped = false;
            for row in 0..constraints.len() {
                while let Some(variable) = self.cheapest_flip(row, bits, &sums) {
                    self.changes(variable, bits).for_each(|(other, change)| sums[other] += change);
                    (bits.0[variable], has_flipped) = (!bits.0[variable], true);
                }
            }
            self.work += constraints.len();
            if !has_flipped {
                return;
            }
        }
    }

    fn cheapest_flip(&mut self, row: usize, bits: &Bits, sums: &[f64]) -> Option<usize> {
        let before = Some(self.violation(row, sums[row])).filter(|&before| before > PROGRESS)?;
        let (mut candidates, mut work) = (Vec::new(), 0);
        for variable in self.supports[row].iter().map(|&variable| usize::from(variable)) {
            let column = &self.columns[variable];
            let own = column[column.partition_point(|entry| (entry.0 as usize) < row)..]
                .iter()
                .take_while(|entry| entry.0 as usize == row);
            let gain = before
                - self.violation(row, sums[row] + own.map(|(_, term)| self.change(term, variable, bits)).sum::<f64>());
            if gain > PROGRESS {
                let cost: f64 = self.costs[variable].iter().map(|term| self.change(term, variable, bits)).sum();
                candidates.push((cost / gain, variable));
            }
            work += 4 + self.costs[variable].len();
        }
        let mut found = None;
        while let Some(place) = (0..candidates.len())
            .min_by(|&a, &b| candidates[a].0.total_cmp(&candidates[b].0))
            .filter(|_| found.is_none())
        {
            let (_, variable) = candidates.remove(place);
            let rise: f64 = self
                .changes(variable, bits)
                .map(|(other, change)| self.violation(other, sums[other] + change) - self.violation(other, sums[other]))
                .sum();
            (found, work) =
                ((rise < -PROGRESS).then_some(variable), work + candidates.len() + 2 * self.columns[variable].len());
        }
        self.work += work;
        found
    }

    fn violation(&self, row: usize, sum: f64) -> f64 {
        let constraint = &self.model.constraints()[row];
        let excesses = constraint.relation.excess_signs().iter().map(|sign| sign * (sum - constraint.bound));
        excesses.fold(0.0, f64::max) / self.units[row]
    }

    /// What a flip adds to each constraint that has the variable.
    fn changes(&self, variable: usize, bits: &Bits) -> impl Iterator<Item = (usize, f64)> {
        let by_row = self.columns[variable].chunk_by(|a, b| a.0 == b.0);
        by_row.map(move |terms| {
            (terms[0].0 as usize, terms.iter().map(|(_, term)| self.change(term, variable, bits)).sum())
        })
    }

    fn change(&self, term: &Term, variable: usize, bits: &Bits) -> f64 {
        let value =
            |bit: bool| if self.model.domain == Domain::Spin { 1.0 - 2.0 * f64::from(bit) } else { f64::from(bit) };
        match term {
            Term::Linear(weight) => weight * (value(!bits.0[variable]) - value(bits.0[variable])),
            Term::Product(product) => {
                product.at(|k| value(bits.0[k] != (k == variable))) - product.at(|k| value(bits.0[k]))
            }
        }
    }
}

/// Each term once for each of its variables.
fn each_term(function: &Function, factor: f64, mut visit: impl FnMut(usize, Term)) {
    for product in function.products().map(|product| product.times(factor)) {
        let term =
            if product.factors.len() == 1 { Term::Linear(product.weight) } else { Term::Product(Box::new(product)) };
        product.factors.powers().for_each(|(variable, _)| visit(variable, term.clone()));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::samples::{models, seeded, states};
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn a_feasible_state_stays_and_no_flip_would_mend_another_further(problem in models(1..=6)) {
            let model = problem.model().unwrap();
            let mut repairer = Repairer::new(model);
            for start in states(model.variables) {
                let mut bits = start.clone();
                repairer.repair(&mut bits);
                let total = |bits: &Bits| -> f64 {
                    model.constraints().iter().enumerate().map(|(row, one)| repairer.violation(row, one.function.value(model.domain, bits))).sum()
                };
                prop_assert!(total(&bits) <= total(&start) && (problem.score(&start).is_none() || bits == start));
                for variable in 0..model.variables {
                    let mut flipped = bits.clone();
                    flipped.0[variable] ^= true;
                    prop_assert!(total(&flipped) >= total(&bits) - 1e-6);
                }
            }
        }
    }
}
