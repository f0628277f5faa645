//! Scores many states of one problem. It gives what [`Problem::score`] does, but adds up a constraint for several states at
//! once, and leaves only the close cases to the exact rule.

use super::model::FEASIBILITY_TOLERANCE;
use super::{Bits, Constraint, Domain, Function, Problem, Product, Score, TIE, WHOLE};
use std::array::from_fn;

/// One number for each state of a batch.
type Lanes = [f64; 16];

pub struct Scorer<'a> {
    problem: &'a Problem,
    /// For each constraint: an excess up to the first surely meets it, and one above the second surely breaks it.
    margins: Vec<[f64; 2]>,
}

impl<'a> Scorer<'a> {
    /// `problem` is in bits.
    pub fn new(problem: &'a Problem) -> Self {
        let margins = |constraint: &Constraint| {
            let (function, size) = (&constraint.function, constraint.function.size() + constraint.bound.abs());
            let is_exact = function.is_whole() && function.constant.fract() == 0.0 && constraint.bound.fract() == 0.0;
            let rounding = (function.term_count() + 2) as f64 * f64::EPSILON * size;
            if is_exact && size < WHOLE {
                [0.0; 2]
            } else {
                [-rounding, rounding + 2.0 * TIE * size + FEASIBILITY_TOLERANCE]
            }
        };
        Self { problem, margins: problem.constraints().iter().map(margins).collect() }
    }

    /// Calls `on_broken` with the place of a state and the index of a constraint that it breaks. Such a state has no score.
    pub fn scores(&self, states: &[Bits], mut on_broken: impl FnMut(usize, usize)) -> Vec<Option<Score>> {
        let mut is_feasible = vec![true; states.len()];
        if let Some(model) = self.problem.model().filter(|_| !self.margins.is_empty()) {
            let width = Lanes::default().len();
            for (first, batch) in (0..).step_by(width).zip(states.chunks(width)) {
                let values = by_variable(batch, model.variables, model.domain);
                for (index, (constraint, &[met, broken])) in model.constraints().iter().zip(&self.margins).enumerate() {
                    for (lane, (sum, bits)) in sums(&constraint.function, &values).iter().zip(batch).enumerate() {
                        let excesses =
                            constraint.relation.excess_signs().iter().map(|sign| sign * (sum - constraint.bound));
                        let excess = excesses.fold(f64::NEG_INFINITY, f64::max);
                        if excess > broken || (excess > met && constraint.is_broken(model.domain, bits)) {
                            is_feasible[first + lane] = false;
                            on_broken(first + lane, index);
                        }
                    }
                }
            }
        }
        states
            .iter()
            .zip(is_feasible)
            .map(|(bits, is_feasible)| is_feasible.then(|| self.problem.worst(bits)))
            .collect()
    }
}

fn by_variable(batch: &[Bits], variables: usize, domain: Domain) -> Vec<Lanes> {
    let value =
        |bits: &Bits, k: usize| if domain == Domain::Spin { bits.spin(k) } else { f64::from(u8::from(bits.0[k])) };
    (0..variables).map(|k| from_fn(|lane| batch.get(lane).map_or(0.0, |bits| value(bits, k)))).collect()
}

#[inline(never)]
fn sums(function: &Function, values: &[Lanes]) -> Lanes {
    let mut sums: Lanes = from_fn(|_| function.constant);
    for (k, weight) in function.linear_terms() {
        let of_variable = &values[k];
        sums = from_fn(|lane| sums[lane] + weight * of_variable[lane]);
    }
    for product in function.pairs.iter().map(|&pair| Product::from(pair)).chain(function.higher.iter().copied()) {
        sums = from_fn(|lane| sums[lane] + product.at(|k| values[k][lane]));
    }
    sums
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::samples::{awkward, models, problems, seeded, states};
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(seeded(300))]

        #[test]
        fn it_scores_as_the_problem_does(problem in prop_oneof![problems(1..=6), awkward(models(1..=6))]) {
            let all: Vec<Bits> = states(problem.variables()).collect();
            let mut broken = vec![Vec::new(); all.len()];
            let scores = Scorer::new(&problem).scores(&all, |state, index| broken[state].push(index));
            prop_assert_eq!(scores, all.iter().map(|bits| problem.score(bits)).collect::<Vec<_>>());
            prop_assert_eq!(broken, all.iter().map(|bits| problem.violated(bits)).collect::<Vec<_>>());
        }
    }
}
