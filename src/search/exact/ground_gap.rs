//! Which comes lower under a measure: an optimum of the problem, or some other state.

use crate::base::Monitor;
use crate::base::math::{largest, signed_power, signed_root};
use crate::formulate::Objectives;
use crate::problem::{Bits, Problem, Score};
use crate::search::{BranchAndBound, Budget, LowerBounds, Measure, Visitor};

/// Tells the optima of a problem, and asks its own numbers only where `h_max` leaves a doubt.
pub struct Judge<'a> {
    problem: &'a Problem,
    best: Option<Score>,
    /// No optimum has a higher `h_max`.
    limit: f64,
    is_limit_enough: bool,
}

impl<'a> Judge<'a> {
    /// `best` is none where no state is feasible.
    pub fn new(problem: &'a Problem, best: Option<Score>, objectives: &Objectives) -> Self {
        let limit = best.map_or(f64::NEG_INFINITY, |best| best.value + objectives.tolerance());
        let is_limit_enough = problem.constraints().is_empty() && !objectives.is_coarse(problem.finest_step(0.0));
        Self { problem, best, limit, is_limit_enough }
    }

    pub fn is_optimum(&self, bits: &Bits) -> bool {
        self.best.zip(self.problem.score(bits)).is_some_and(|(best, score)| !best.beats(score))
    }

    /// The same for a state whose `h_max` is known.
    pub fn is_optimum_at(&self, top: f64, index: u32) -> bool {
        top <= self.limit
            && (self.is_limit_enough || self.is_optimum(&Bits::from_index(index, self.problem.variables())))
    }

    /// `window` is as for [`Standing::find`].
    pub fn standing(
        &self,
        objectives: &Objectives,
        measure: Measure,
        window: f64,
        budget: &Budget,
        monitor: Monitor,
    ) -> Option<GroundGap> {
        let n = objectives.variables();
        // The walk leaves out mirror images, which tie in the objectives but need not be feasible alike.
        let image = (objectives.is_mirrored() && !self.problem.constraints().is_empty()).then(|| (1 << n) - 1);
        let is_right = |top: f64, index: u32| {
            if top <= self.limit && !self.is_limit_enough {
                budget.spend(objectives.coefficients());
            }
            self.is_optimum_at(top, index) && image.is_none_or(|all: u32| self.is_optimum_at(top, index ^ all))
        };
        GroundGap::find(objectives, measure, &is_right, window, budget, monitor)
    }
}

/// The lowest state of each kind, as its measure and its index.
#[derive(Clone, Copy, Debug)]
pub struct GroundGap {
    /// None if all are further above the lowest wrong state than the window.
    pub right: Option<(f64, u32)>,
    pub wrong: Option<(f64, u32)>,
}

impl GroundGap {
    /// `is_right` gets a state's `h_max` and its index. `window` is a distance in `h_(p)`, not in its root.
    pub fn find(
        objectives: &Objectives,
        measure: Measure,
        is_right: &dyn Fn(f64, u32) -> bool,
        window: f64,
        budget: &Budget,
        monitor: Monitor,
    ) -> Option<Self> {
        let visitor = Race {
            measure,
            is_right,
            window,
            tolerance: measure.tolerance(objectives),
            cutoff: f64::INFINITY,
            standing: Self { right: None, wrong: None },
            scratch: Vec::new(),
            last_right: Vec::new(),
        };
        Some(budget.run(&BranchAndBound::of(objectives), visitor, monitor)?.standing)
    }

    /// By how much the lowest right state is below every wrong one.
    pub fn lead(self) -> f64 {
        match (self.right, self.wrong) {
            (None, _) => f64::NEG_INFINITY,
            (Some(_), None) => f64::INFINITY,
            (Some((right, _)), Some((wrong, _))) => wrong - right,
        }
    }
}

struct Race<'a> {
    measure: Measure,
    is_right: &'a dyn Fn(f64, u32) -> bool,
    window: f64,
    tolerance: f64,
    cutoff: f64,
    standing: GroundGap,
    scratch: Vec<f64>,
    /// A plateau repeats its values by the million, and a root is costly.
    last_right: Vec<f64>,
}

impl Visitor for Race<'_> {
    #[inline]
    fn explores(&mut self, lower_bounds: LowerBounds) -> bool {
        self.measure.may_reach(lower_bounds, self.cutoff, &mut self.scratch)
    }

    #[inline]
    fn visit(&mut self, values: &[f64], _mean: f64, index: u32) {
        if !self.measure.may_be_at_most(values, self.cutoff) {
            return;
        }
        let is_right = (self.is_right)(largest(values), index);
        if is_right && self.last_right == values {
            return;
        }
        let value = self.measure.of(values);
        let own = if is_right { &mut self.standing.right } else { &mut self.standing.wrong };
        if own.is_none_or(|(lowest, _)| value < lowest) {
            *own = Some((value, index));
            if !is_right {
                self.cutoff = self.tolerance
                    + match self.measure {
                        Measure::Root { p, .. } if self.window > 0.0 => {
                            signed_root(signed_power(value, p) + self.window, p)
                        }
                        _ => value,
                    };
            }
        }
        if is_right {
            values.clone_into(&mut self.last_right);
        }
    }
}
