//! Chooses the penalty γ of a constrained problem, and finds out whether any state is feasible.

use super::LowestLevels;
use super::{BranchAndBound, LowerBounds, Visitor};
use crate::base::math::{larger, largest};
use crate::base::{Monitor, limits};
use crate::formulate::prepare::without_big_m;
use crate::formulate::{Ising, Objectives};
use crate::problem::{Constraint, Domain, Model};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Penalty {
    pub value: f64,
    pub origin: PenaltyOrigin,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum PenaltyOrigin {
    Given,
    /// The smallest that lifts every infeasible state to the second-best feasible value.
    Searched,
    /// The objective's range over the smallest step of a constraint.
    Estimated {
        guaranteed: bool,
    },
}

impl PenaltyOrigin {
    pub fn reason(self) -> &'static str {
        match self {
            Self::Given => "as given",
            Self::Searched => "the smallest that lifts every infeasible state to the second-best feasible value",
            Self::Estimated { guaranteed: true } => "an estimate that keeps the minimum feasible, if any state is",
            Self::Estimated { guaranteed: false } => "an estimate that may leave the minimum infeasible",
        }
    }
}

impl Penalty {
    pub fn of(model: &Model, monitor: Monitor) -> Self {
        if let Some(value) = model.penalty {
            return Self { value, origin: PenaltyOrigin::Given };
        }
        let objectives = Objectives::own(model);
        let searched = if has_big_m(model) { &without_big_m(model) } else { model };
        let search = (model.variables <= limits::EXACT_VARIABLES).then(|| Search::new(searched, &objectives));
        match search.and_then(|search| search.smallest_lift(monitor)) {
            Some(value) => Self { value, origin: PenaltyOrigin::Searched },
            None => estimate(model, &objectives),
        }
    }

    /// The two lowest levels of `h_max`, where this penalty has made them those of the feasible states. Those are far
    /// quicker to find: the infeasible states that it lifts just as high can be millions.
    pub fn lowest_levels(self, model: &Model, monitor: Monitor) -> Option<LowestLevels> {
        let is_only_one = model.constraints().iter().all(|constraint| constraint.penalty.is_none());
        (self.origin == PenaltyOrigin::Searched && is_only_one && !has_big_m(model)).then(|| {
            let mut search = Search::new(model, &Objectives::own(model));
            search.find_feasible(monitor);
            search.feasible
        })
    }

    /// Whether the constraints can be met at all, by a search that stops at the first such state.
    pub fn is_feasible(model: &Model) -> bool {
        Search::new(model, &[Ising::builder(model.variables).finish()]).find_any()
    }
}

fn has_big_m(model: &Model) -> bool {
    model.constraints().iter().any(|c| c.finest_step() < 1e4 * c.allowance())
}

fn estimate(model: &Model, objectives: &[Ising]) -> Penalty {
    let sharing = model.constraints().iter().filter(|constraint| constraint.penalty.is_none());
    let steps: Vec<(f64, bool)> = sharing.map(|c| smallest_step(c, model.domain)).collect();
    let step = steps.iter().map(|step| step.0).fold(f64::INFINITY, f64::min);
    // An eighth more than the range keeps an infeasible state from tying with the worst feasible one.
    let value = 1.125 * 2.0 * objectives.iter().map(Ising::l1_norm).fold(0.0, f64::max) / step;
    let value = if value > 0.0 { value.min(limits::MAGNITUDE) } else { 1.0 };
    Penalty { value, origin: PenaltyOrigin::Estimated { guaranteed: steps.iter().all(|step| step.1) } }
}

/// The least by which a constraint can be missed, and whether that is certain.
fn smallest_step(constraint: &Constraint, domain: Domain) -> (f64, bool) {
    let function = &constraint.function;
    if function.weights().chain([function.constant - constraint.bound]).all(|weight| weight.fract() == 0.0) {
        return (1.0, true);
    }
    let least = function.weights().map(f64::abs).fold(f64::INFINITY, f64::min);
    (if domain == Domain::Spin { 2.0 * least } else { least }, false)
}

/// The first objective plus the one multiple of an excess that raises its floor most, and that multiple. Where a row pulls
/// against the objective, the floors of the two alone say little.
fn lagrangian<'a>(objective: &Ising, excesses: impl Iterator<Item = &'a Ising>) -> (Ising, f64) {
    let mut best = (objective.clone(), 0.0);
    for excess in excesses {
        // The floor is highest where some field cancels.
        let ratios = objective.linear.iter().zip(&excess.linear).map(|(own, other)| -own / other);
        for multiple in ratios.filter(|ratio| ratio.is_finite() && *ratio > 0.0) {
            let fields = objective
                .linear
                .iter()
                .zip(&excess.linear)
                .map(|(own, other)| (own + multiple * other).abs() - own.abs());
            let gain = multiple * excess.constant - fields.sum::<f64>();
            if excess.degree() == 1
                && gain > (best.0.constant - best.0.l1_norm()) - (objective.constant - objective.l1_norm())
            {
                best = (Ising::mixture([(objective, 1.0), (excess, multiple)]), multiple);
            }
        }
    }
    best
}

/// Walks a [`lagrangian`], the objectives, and the excess of each inequality.
struct Search {
    search: BranchAndBound,
    allowances: Vec<f64>,
    /// Of each inequality that has its own.
    penalties: Vec<Option<f64>>,
    multiple: f64,
    feasible: LowestLevels,
    stops_at_first: bool,
}

impl Search {
    fn new(model: &Model, objectives: &[Ising]) -> Self {
        let (excesses, rows): (Vec<Ising>, Vec<&Constraint>) = Objectives::excesses(model).into_iter().unzip();
        let feasible = LowestLevels::new(crate::problem::TIE * objectives.iter().map(Ising::size).sum::<f64>());
        let sharing = excesses.iter().zip(&rows).filter(|(_, row)| row.penalty.is_none());
        let (lagrangian, multiple) = lagrangian(&objectives[0], sharing.map(|(excess, _)| excess));
        Self {
            search: BranchAndBound::over(&[vec![lagrangian], objectives.to_vec(), excesses].concat()),
            multiple,
            allowances: rows.iter().map(|row| row.allowance()).collect(),
            penalties: rows.iter().map(|row| row.penalty).collect(),
            feasible,
            stops_at_first: false,
        }
    }

    fn find_feasible(&mut self, monitor: Monitor) -> bool {
        let Self { search, allowances, feasible, stops_at_first, .. } = self;
        search.run(&mut Feasible { allowances, ties: feasible, stops_at_first: *stops_at_first }, monitor);
        feasible.lowest.is_finite()
    }

    fn find_any(mut self) -> bool {
        self.stops_at_first = true;
        self.find_feasible(Monitor::NONE)
    }

    fn smallest_lift(mut self, monitor: Monitor) -> Option<f64> {
        self.find_feasible(monitor.between(0.0, 0.5));
        let mut lift = Lift {
            allowances: &self.allowances,
            own: &self.penalties,
            multiple: self.multiple,
            target: self.feasible.next,
            penalty: 0.0,
        };
        if lift.target.is_finite() {
            self.search.run(&mut lift, monitor.between(0.5, 1.0));
        }
        (lift.penalty > 0.0).then_some(lift.penalty.min(limits::MAGNITUDE))
    }
}

/// The largest objective, and the excesses that follow the objectives.
fn split<'a>(values: &'a [f64], allowances: &[f64]) -> (f64, &'a [f64]) {
    let (objectives, excesses) = values.split_at(values.len() - allowances.len());
    (largest(&objectives[1..]), excesses)
}

fn breaks_any(excesses: &[f64], allowances: &[f64]) -> bool {
    excesses.iter().zip(allowances).any(|(excess, allowance)| excess > allowance)
}

struct Feasible<'a> {
    allowances: &'a [f64],
    ties: &'a mut LowestLevels,
    stops_at_first: bool,
}

impl Visitor for Feasible<'_> {
    fn explores(&mut self, lower_bounds: LowerBounds) -> bool {
        let finished = self.stops_at_first && self.ties.lowest.is_finite();
        let (worst, excesses) = split(lower_bounds.each, self.allowances);
        !finished && worst < self.ties.next && !breaks_any(excesses, self.allowances)
    }

    fn visit(&mut self, values: &[f64], _mean: f64, index: u32) {
        let (worst, excesses) = split(values, self.allowances);
        if worst < self.ties.next && !breaks_any(excesses, self.allowances) {
            self.ties.offer(worst, index, 0.0);
        }
    }
}

struct Lift<'a> {
    allowances: &'a [f64],
    own: &'a [Option<f64>],
    /// Of the excess in the Lagrangian.
    multiple: f64,
    target: f64,
    penalty: f64,
}

impl Lift<'_> {
    /// Another floor of `h_max`: the penalty pays for the Lagrangian's multiple, and its rest for any row that is broken.
    fn by_lagrangian(&self, lower_bounds: &[f64]) -> f64 {
        let shared = split(lower_bounds, self.allowances).1.iter().zip(self.own).filter(|(_, own)| own.is_none());
        let rest = self.penalty - self.multiple;
        if rest < 0.0 {
            f64::NEG_INFINITY
        } else {
            lower_bounds[0] + rest * shared.fold(0.0, |most, (&excess, _)| larger(most, excess))
        }
    }

    /// `h_max` at the penalty so far, given the objectives and then the excesses.
    fn lifted(&self, values: &[f64]) -> f64 {
        let (worst, excesses) = split(values, self.allowances);
        let lifts = excesses.iter().zip(self.own).map(|(excess, own)| own.unwrap_or(self.penalty) * excess);
        worst + lifts.fold(0.0, larger)
    }
}

impl Visitor for Lift<'_> {
    fn explores(&mut self, lower_bounds: LowerBounds) -> bool {
        self.lifted(lower_bounds.each) < self.target && self.by_lagrangian(lower_bounds.each) < self.target
    }

    fn visit(&mut self, values: &[f64], _mean: f64, _index: u32) {
        let (mut shared, mut own_lift) = (0.0, 0.0);
        let (worst, excesses) = split(values, self.allowances);
        for ((&excess, allowance), own) in excesses.iter().zip(self.allowances).zip(self.own) {
            match own {
                Some(own) => own_lift = larger(own_lift, own * excess),
                None if excess > *allowance => shared = larger(shared, excess),
                None => {}
            }
        }
        if shared > 0.0 && worst + own_lift < self.target {
            self.penalty = self.penalty.max((self.target - worst) / shared);
        }
    }
}
