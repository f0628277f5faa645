//! The continuous relaxation, in which each spin is replaced by its mean. Its multipliers say what each objective and each
//! constraint is worth at the optimum, and no state is ever looked at.

mod dual_ascent;
pub mod lower_bound;
mod multistart;
mod prices;
mod rows;
pub mod warm_start;

use crate::constraints::RowChanges;
use crate::ising::{Ising, Objectives};
pub use dual_ascent::RelaxationStatus;
pub use rows::Row;

use crate::base::Monitor;
use crate::base::math::robust_mean;
use crate::problem::{Function, Problem};
use dual_ascent::{Cooling, DualAscent};

#[derive(Clone)]
pub struct Relaxation {
    /// The first objective, as it is minimised.
    first: Function,
    /// Each objective less the first, which cancels what they share.
    differences: Vec<Function>,
    /// The multiplier of each objective. These sum to 1.
    pub shares: Vec<f64>,
    /// The parts of a partition are alike, so their shares are equal and the point need not balance them.
    pub is_symmetric: bool,
    pub rows: Vec<Row>,
    /// One for each row. Only an equality's may be negative.
    pub prices: Vec<f64>,
    /// The relaxed point: the mean of each spin.
    pub means: Vec<f64>,
    /// The typical change of the Lagrangian by one flip there. It is above 0.
    pub scale: f64,
    pub changes: RowChanges,
    pub status: RelaxationStatus,
}

impl Relaxation {
    /// `problem` is in bits.
    pub fn solve(problem: &Problem, monitor: Monitor) -> Self {
        let mut relaxation = Self::unsolved(problem);
        relaxation.optimise(Cooling::FOR_PENALTIES, 0, monitor);
        relaxation
    }

    fn unsolved(problem: &Problem) -> Self {
        let (rows, changes) = problem.model().map(rows::of_model).unwrap_or_default();
        let objectives = Objectives::unpenalised(problem);
        let first = objectives.all()[0].function();
        let less_first = |h: &Ising| Function::weighted_sum([(&h.function(), 1.0), (&first, -1.0)]);
        let differences = [Function::default()].into_iter().chain(objectives.all()[1..].iter().map(less_first));
        Self {
            differences: differences.collect(),
            shares: vec![1.0 / objectives.count() as f64; objectives.count()],
            prices: vec![0.0; rows.len()],
            means: vec![0.0; problem.variables()],
            is_symmetric: problem.model().is_none(),
            scale: 1.0,
            status: RelaxationStatus::Converged,
            first,
            rows,
            changes,
        }
    }

    /// With hardly any entropy, so that a linear model gets the multipliers of its linear programme.
    #[must_use]
    pub fn colder(&self, monitor: Monitor) -> Self {
        let mut colder = Self { means: vec![0.0; self.means.len()], ..self.clone() };
        colder.optimise(Cooling::FOR_A_BOUND, 0, monitor);
        colder
    }

    fn optimise(&mut self, cooling: Cooling, seed: u32, monitor: Monitor) {
        let mean = self.is_symmetric.then(|| self.mean_objective());
        let has_open_shares = !self.is_symmetric && self.differences.len() > 1;
        let (objective, differences) =
            (mean.as_ref().unwrap_or(&self.first), if has_open_shares { &self.differences[..] } else { &[] });
        let functions = self.differences.iter().chain([&self.first]);
        let start = typical_flip(functions, &self.means).unwrap_or(1.0);
        let found =
            DualAscent::new(objective, differences, &self.rows, self.means.len(), start, cooling, seed).run(monitor);
        (self.scale, self.status) = (found.scale, found.status);
        if found.status != RelaxationStatus::Infeasible {
            (self.means, self.prices) = (found.means, found.prices);
            let total: f64 = found.shares.iter().sum();
            if total > 0.0 {
                self.shares = found.shares.iter().map(|share| share / total).collect();
            }
        }
    }

    /// What the Lagrangian gains at the relaxed point as each spin goes from −1 to +1.
    pub fn reduced_costs(&self) -> Vec<f64> {
        let mut costs = vec![0.0; self.means.len()];
        self.lagrangian(|_| true).differentiate(&self.means, |k, _, slope| costs[k] += 2.0 * slope);
        costs
    }

    fn functions(&self) -> impl Iterator<Item = &Function> {
        self.rows.iter().map(|row| &row.slack).chain(&self.differences).chain([&self.first])
    }

    pub fn is_linear(&self) -> bool {
        self.functions().all(|function| function.degree() <= 1)
    }

    /// The objectives, with the sign in which they are minimised.
    pub fn objectives(&self) -> impl Iterator<Item = Function> {
        self.differences.iter().map(|difference| Function::weighted_sum([(&self.first, 1.0), (difference, 1.0)]))
    }

    /// The objectives weighted by their shares. The largest objective is never below it.
    pub fn mean_objective(&self) -> Function {
        Function::weighted_sum([(&self.first, 1.0), (&self.mean_difference(), 1.0)])
    }

    fn mean_difference(&self) -> Function {
        Function::weighted_sum(self.differences.iter().zip(self.shares.iter().copied()))
    }

    /// The mean less each objective in turn. Each has about as many terms as the first number says.
    pub fn objective_slacks(&self) -> (usize, impl ExactSizeIterator<Item = Function>) {
        let mean = self.mean_difference();
        (mean.term_count(), self.differences.iter().map(move |h| Function::weighted_sum([(&mean, 1.0), (h, -1.0)])))
    }

    /// The mean objective less the price times the slack of the rows that are `priced`. With all, it is at most the
    /// largest objective at each feasible state.
    pub fn lagrangian(&self, priced: impl Fn(&Row) -> bool) -> Function {
        let rows = self.rows.iter().zip(&self.prices).filter(|(row, _)| priced(row));
        Function::weighted_sum(rows.map(|(row, price)| (&row.slack, -price)).chain([(&self.mean_objective(), 1.0)]))
    }
}

/// Of the function whose flips are largest; `None` if all are constant.
fn typical_flip<'a>(functions: impl Iterator<Item = &'a Function>, means: &[f64]) -> Option<f64> {
    let of = |function: &Function| robust_mean(function.flips(means).iter().map(|flip| flip.size).collect());
    functions.map(of).reduce(f64::max).filter(|&size| size > 0.0)
}
