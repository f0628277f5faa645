//! Scores many states of one problem. It gives what [`Problem::score`] does, but reads only the coefficients that exist.

use super::{Bits, Domain, Function, Problem, Product, Score};

pub struct Scorer<'a> {
    problem: &'a Problem,
    /// Of a model: the objectives, and then the left sides of the constraints.
    functions: Vec<(f64, Vec<Product>)>,
}

impl<'a> Scorer<'a> {
    /// `problem` is in bits.
    pub fn new(problem: &'a Problem) -> Self {
        let sparse = |function: &Function| (function.constant, function.products().collect());
        Self { problem, functions: problem.model().iter().flat_map(|model| model.functions()).map(sparse).collect() }
    }

    /// Calls `on_broken` with the index of each constraint that the state breaks. Such a state has no score.
    pub fn score(&self, bits: &Bits, mut on_broken: impl FnMut(usize)) -> Option<Score> {
        let Some(model) = self.problem.model() else { return self.problem.score(bits) };
        let value = |k: usize| if model.domain == Domain::Spin { bits.spin(k) } else { f64::from(u8::from(bits.0[k])) };
        let sum = |(constant, products): &(f64, Vec<Product>), less: f64| {
            let terms = products.iter().map(|product| product.at(value)).filter(|&term| term != 0.0);
            Score::of([*constant].into_iter().chain(terms).chain([-less]))
        };
        let (objectives, rows) = self.functions.split_at(model.objectives.len());
        let mut is_feasible = true;
        for (index, (constraint, row)) in model.constraints().iter().zip(rows).enumerate() {
            let surplus = sum(row, constraint.bound);
            if constraint.relation.excess_signs().iter().any(|&sign| constraint.is_too_much(surplus.times(sign))) {
                is_feasible = false;
                on_broken(index);
            }
        }
        let each = objectives
            .iter()
            .take_while(|_| is_feasible)
            .map(|objective| sum(objective, 0.0).times(model.sense.sign()));
        each.reduce(Score::larger)
    }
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
            let scorer = Scorer::new(&problem);
            for bits in states(problem.variables()) {
                let mut broken = Vec::new();
                prop_assert_eq!(scorer.score(&bits, |index| broken.push(index)), problem.score(&bits));
                prop_assert_eq!(broken, problem.violated(&bits));
            }
        }
    }
}
