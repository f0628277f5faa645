//! `H = mean objective − Σ multiplier·slack + stiffness · Σ weight·((slack − target)² − offset)`.

use crate::formulations::{Multiplier, SlackForm};
use crate::ising::squares::add_square;
use crate::ising::{Ising, UnexpandedSum};
use crate::problem::{Domain, Function, Problem};
use crate::relaxation::{Relaxation, Row};
use std::rc::Rc;

/// Two slacks are multiples of each other if they differ by no more than this share of their size.
const ROUNDING: f64 = 1e-13;

/// What the Hamiltonian makes of one slack.
#[derive(Clone, Copy, Debug, Default)]
pub struct Numbers {
    pub multiplier: f64,
    pub weight: f64,
    pub target: f64,
    /// With the target 1/2, an offset of 1/4 makes the square 0 at both sums that "at most one" allows.
    pub offset: f64,
}

pub struct AugmentedLagrangian {
    pub relaxation: Rc<Relaxation>,
    /// The objectives that are held to their mean.
    pub balances: Vec<Balance>,
    /// Whether their slacks are only linear stand-ins, since the squares of the true ones would be too large.
    pub is_linearised: bool,
    pub constraints: Vec<PenalisedRow>,
    /// How many more squares there would be, but for the limit on their terms.
    pub left_out: usize,
}

pub struct Balance {
    pub objective: usize,
    /// The mean less that objective.
    pub slack: Function,
    pub numbers: Numbers,
}

/// A row of the relaxation, with the numbers that the blind rule gives it and the sizes that those were made from.
pub struct PenalisedRow {
    pub index: usize,
    pub numbers: Numbers,
    /// Its typical coefficient, and the typical reduced cost of its variables.
    pub unit: f64,
    pub scale: f64,
    /// 1 where every coefficient is one step of a whole sum, and 0 for fractions.
    pub coarseness: f64,
    /// Whether its square is within the limit on terms.
    pub fits: bool,
}

impl AugmentedLagrangian {
    pub fn row(&self, constraint: &PenalisedRow) -> &Row {
        &self.relaxation.rows[constraint.index]
    }

    /// Each slack with its numbers. Those of the constraints are given, one for each.
    fn slacks<'a>(&'a self, numbers: &'a [Numbers]) -> impl Iterator<Item = (&'a Function, &'a Numbers)> + Clone {
        let of_objectives = self.balances.iter().map(|balance| (&balance.slack, &balance.numbers));
        of_objectives.chain(self.constraints.iter().map(|constraint| &self.row(constraint).slack).zip(numbers))
    }

    pub fn squares(&self, numbers: &[Numbers]) -> usize {
        self.slacks(numbers).filter(|(_, numbers)| numbers.weight > 0.0).count()
    }

    /// Squares of two variables are multiplied out, since there may be many.
    pub fn unexpanded(&self, numbers: &[Numbers], stiffness: f64) -> UnexpandedSum {
        let (mut base, mut functions) = (Ising::builder(self.relaxation.means.len()), Vec::new());
        let priced = self
            .slacks(numbers)
            .filter(|(_, numbers)| numbers.multiplier != 0.0)
            .map(|(slack, numbers)| (slack, -numbers.multiplier));
        let lagrangian = Function::weighted_sum(priced.chain([(&self.relaxation.mean_objective(), 1.0)]));
        base.function(&lagrangian, Domain::Spin, 1.0);
        let mut size = lagrangian.size();
        for (slack, Numbers { weight, target, offset, .. }) in
            self.slacks(numbers).filter(|(_, numbers)| numbers.weight > 0.0)
        {
            let root = slack.affine(-target, (stiffness * weight).sqrt());
            base.constant(-stiffness * weight * offset);
            size += root.size() * root.size();
            if root.term_count() <= 2 && root.degree() <= 1 {
                add_square(&mut base, 1.0, &root);
            } else {
                functions.push(root);
            }
        }
        UnexpandedSum { base: base.finish(), functions, p: 2, size }
    }

    /// All that a reader needs to write the Hamiltonian down. `problem` is in bits.
    pub fn listed(&self, numbers: &[Numbers], problem: &Problem) -> Vec<Multiplier> {
        let mut listed = Vec::new();
        let mut balances = self.balances.iter().peekable();
        for (index, &multiplier) in self.relaxation.shares.iter().enumerate() {
            let balance = balances.next_if(|balance| balance.objective == index);
            let Numbers { weight, target, offset, .. } = balance.map(|balance| balance.numbers).unwrap_or_default();
            let slack = balance
                .filter(|_| self.is_linearised)
                .map_or(SlackForm::BelowTheMean, |balance| SlackForm::Terms(balance.slack.clone()));
            let name = problem.model().map_or_else(|| format!("part {index}"), |model| model.objective_name(index));
            listed.push(Multiplier { name, index, is_objective: true, multiplier, weight, target, offset, slack });
        }
        let Some(model) = problem.model() else { return listed };
        for (constraint, &Numbers { multiplier, weight, target, offset }) in self.constraints.iter().zip(numbers) {
            let Row { slack, origin: index, .. } = self.row(constraint);
            let stated = &model.constraints()[*index];
            let left = stated.function.products().flat_map(|product| product.in_spins(model.domain));
            let slack =
                form_of(slack, &Function { constant: stated.function.constant, ..Function::default() }.plus(left));
            listed.push(Multiplier {
                name: stated.display_name(*index),
                index: *index,
                is_objective: false,
                multiplier,
                weight,
                target,
                offset,
                slack,
            });
        }
        listed
    }
}

/// In terms of the constraint's `left` side, unless a big M was cut down or split.
fn form_of(slack: &Function, left: &Function) -> SlackForm {
    let first = |function: &Function| function.weights().find(|&weight| weight != 0.0).unwrap_or(1.0);
    let factor = first(slack) / first(left);
    let rest = Function::weighted_sum([(slack, 1.0), (left, -factor)]);
    if rest.weights().all(|weight| weight.abs() <= ROUNDING * slack.l1_norm()) {
        SlackForm::Multiple { factor, constant: rest.constant }
    } else {
        SlackForm::Terms(slack.clone())
    }
}
