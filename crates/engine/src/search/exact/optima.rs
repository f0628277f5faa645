//! The best states of a problem as its author states it. Branch and bound holds each objective and each constraint on its
//! own scale, and only rules states out; those that remain are scored in the problem's own numbers.

use crate::base::Monitor;
use crate::base::math::{ROUNDOFF, larger};
use crate::constraints::without_big_m;
use crate::ising::{Ising, Objectives};
use crate::problem::{Bits, Problem, Score};
use crate::search::{BranchAndBound, LowerBounds, Stopped, Visitor};

/// Once there are this many ties, only a better state is looked for.
const KEPT_TIES: usize = 256;

#[derive(Clone, Copy, PartialEq)]
pub enum ConstraintHandling {
    /// The feasible states, by their objective.
    Feasible,
    /// All states by `h_max`, given the penalty of the constraints that have none of their own.
    Penalised(f64),
}

#[derive(Clone, Debug, Default)]
pub struct Optima {
    /// The best score, or `None` if no state is feasible.
    pub best: Option<Score>,
    /// Some that tie for it. With penalties the first has the lowest index of all.
    pub states: Vec<Bits>,
    /// The second best value with penalties.
    pub next: Option<Score>,
}

impl Optima {
    /// The problem is within the size of the exact search.
    pub fn find(problem: &Problem, handling: ConstraintHandling, monitor: Monitor) -> Result<Self, Stopped> {
        let objectives = Objectives::unpenalised(problem);
        let tightened = problem.model().filter(|model| !model.constraints().is_empty()).map(without_big_m);
        let excesses = tightened.as_ref().map(Objectives::excesses).unwrap_or_default();
        let rows = excesses.iter().map(|(excess, constraint)| RowBound {
            margin: excess.rounding() + constraint.allowance(),
            penalty: match handling {
                ConstraintHandling::Feasible => f64::INFINITY,
                ConstraintHandling::Penalised(penalty) => constraint.penalty.unwrap_or(penalty),
            },
        });
        let size = objectives.all().iter().map(Ising::size).fold(0.0, f64::max);
        let mut visitor = OptimaVisitor {
            problem,
            handling,
            monitor,
            rows: rows.collect(),
            rounding: objectives.all().iter().map(Ising::rounding).fold(0.0, f64::max),
            mean_rounding: (2 * problem.variables() + objectives.count() + 8) as f64 * ROUNDOFF * size,
            least_improvement: if handling == ConstraintHandling::Feasible && problem.has_whole_values() {
                0.75
            } else {
                0.0
            },
            scoring_steps: objectives.coefficients() + excesses.len() * problem.variables(),
            optima: Self::default(),
        };
        let tree = match excesses.is_empty() {
            true => BranchAndBound::of(&objectives),
            false => {
                let rows = excesses.into_iter().map(|(excess, _)| excess);
                BranchAndBound::over(&objectives.all().iter().cloned().chain(rows).collect::<Vec<_>>())
            }
        };
        tree.run(&mut visitor, monitor)?;
        Ok(visitor.optima)
    }

    fn offer(&mut self, score: Score, bits: Bits, score_of: impl Fn(&Bits) -> Option<Score>) {
        let lower = |next: Option<Score>, other: Score| next.filter(|next| next.value < other.value).or(Some(other));
        match self.best {
            Some(best) if best.beats(score) => self.next = lower(self.next, score),
            Some(best) if !score.beats(best) => {
                // A tie of a tie need not be one.
                if score.value < best.value {
                    let beaten = |other: &Bits| score_of(other).filter(|&other| score.beats(other));
                    self.next = self.states.iter().filter_map(beaten).fold(self.next, lower);
                    self.states.retain(|other| beaten(other).is_none());
                    self.best = Some(score);
                }
                self.states.insert(self.states.partition_point(|other| other.index() < bits.index()), bits);
                self.states.truncate(KEPT_TIES);
            }
            before => *self = Self { best: Some(score), states: vec![bits], next: before },
        }
    }
}

struct RowBound {
    /// A computed excess up to this may be none.
    margin: f64,
    penalty: f64,
}

/// The tree's functions are the objectives, and then the excess of each inequality.
struct OptimaVisitor<'a> {
    problem: &'a Problem,
    handling: ConstraintHandling,
    monitor: Monitor<'a>,
    rows: Vec<RowBound>,
    rounding: f64,
    mean_rounding: f64,
    /// Whole values that differ do so by 1.
    least_improvement: f64,
    scoring_steps: usize,
    optima: Optima,
}

impl OptimaVisitor<'_> {
    #[inline]
    fn may_matter(&self, each: &[f64], mean: f64) -> bool {
        let (objectives, excesses) = each.split_at(each.len() - self.rows.len());
        let mut penalty = 0.0;
        for (excess, row) in excesses.iter().zip(&self.rows).filter(|(excess, row)| **excess > row.margin) {
            penalty = larger(penalty, row.penalty * (excess - row.margin));
        }
        let mut lower_bound =
            objectives.iter().fold(f64::NEG_INFINITY, |top, &value| larger(top, value)) - self.rounding + penalty;
        if self.rows.is_empty() {
            lower_bound = larger(lower_bound, mean - self.mean_rounding);
        }
        match (self.handling, self.optima.best, self.optima.next) {
            (ConstraintHandling::Penalised(_), _, Some(next)) => lower_bound < next.value - next.allowance,
            (ConstraintHandling::Feasible, Some(best), _) if self.optima.states.len() == KEPT_TIES => {
                lower_bound < best.value - larger(best.allowance, self.least_improvement)
            }
            (ConstraintHandling::Feasible, Some(best), _) => lower_bound <= best.value + 2.0 * best.allowance,
            _ => lower_bound < f64::INFINITY,
        }
    }
}

impl Visitor for OptimaVisitor<'_> {
    #[inline]
    fn explores(&mut self, lower_bounds: LowerBounds) -> bool {
        self.may_matter(lower_bounds.each, lower_bounds.mean)
    }

    #[inline]
    fn visit(&mut self, values: &[f64], mean: f64, index: u32) {
        if self.may_matter(values, mean) {
            self.monitor.spend(self.scoring_steps);
            let bits = Bits::from_index(index, self.problem.variables());
            let score_of = |bits: &Bits| match self.handling {
                ConstraintHandling::Feasible => self.problem.score(bits),
                ConstraintHandling::Penalised(penalty) => Some(self.problem.penalised(bits, penalty)),
            };
            score_of(&bits).into_iter().for_each(|score| self.optima.offer(score, bits.clone(), score_of));
        }
    }
}
