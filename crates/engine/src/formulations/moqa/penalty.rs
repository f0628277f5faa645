//! Chooses the penalty γ of a constrained problem, and finds out whether any state is feasible.

use crate::base::math::{larger, largest};
use crate::base::{Monitor, limits};
use crate::constraints::without_big_m;
use crate::ising::{Ising, Objectives};
use crate::problem::{Constraint, Domain, Model};
use crate::search::{BranchAndBound, LowerBounds, LowestLevels, Stopped, Visitor};
use serde::{Deserialize, Serialize};

/// The γ of the constraints that have no penalty of their own.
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

impl Penalty {
    /// The search may take `seconds`, and is then replaced by an estimate.
    pub fn of(model: &Model, seconds: f64, monitor: Monitor) -> Self {
        if let Some(value) = model.penalty {
            return Self { value, origin: PenaltyOrigin::Given };
        }
        let objectives = Objectives::in_spins(model);
        let searched = if has_big_m(model) { &without_big_m(model) } else { model };
        let search = (model.variables <= limits::EXACT_VARIABLES).then(|| PenaltySearch::new(searched, &objectives));
        let (smallest, spent) = monitor.with_budget(seconds, |monitor| search?.smallest_penalty(monitor));
        monitor.spend_seconds(spent);
        match smallest {
            Some(value) => Self { value, origin: PenaltyOrigin::Searched },
            None => estimate(model, &objectives),
        }
    }

    /// A penalty that comes from bounds, with no search.
    pub fn by_bounds(model: &Model) -> Self {
        let given = model.penalty.map(|value| Self { value, origin: PenaltyOrigin::Given });
        given.unwrap_or_else(|| estimate(model, &Objectives::in_spins(model)))
    }

    /// The two lowest levels of `h_max`, where this penalty has made them those of the feasible states. Those are far
    /// quicker to find: the infeasible states that it lifts just as high can be millions.
    pub fn lowest_levels(self, model: &Model, monitor: Monitor) -> Option<Result<LowestLevels, Stopped>> {
        let is_only_one = model.constraints().iter().all(|constraint| constraint.penalty.is_none());
        (self.origin == PenaltyOrigin::Searched && is_only_one && !has_big_m(model)).then(|| {
            let mut search = PenaltySearch::new(model, &Objectives::in_spins(model));
            search.find_feasible(monitor).map(|()| search.feasible)
        })
    }

    /// Whether the constraints can be met at all, by a search that stops at the first such state.
    pub fn is_feasible(model: &Model) -> bool {
        PenaltySearch::new(model, &[Ising::builder(model.variables).finish()]).find_any()
    }
}

fn has_big_m(model: &Model) -> bool {
    model.constraints().iter().any(|c| c.finest_step() < 1e4 * c.rounding())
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

/// The first objective plus the one multiple of an excess that raises its lower bound most, and that multiplier.
/// Where a row works against the objective, the bounds of the two alone say little.
fn lagrangian<'a>(objective: &Ising, excesses: impl Iterator<Item = &'a Ising>) -> (Ising, f64) {
    let mut best = (objective.clone(), 0.0);
    for excess in excesses {
        // The bound is highest where some field cancels.
        let ratios = objective.linear.iter().zip(&excess.linear).map(|(given, other)| -given / other);
        for multiplier in ratios.filter(|ratio| ratio.is_finite() && *ratio > 0.0) {
            let fields = objective
                .linear
                .iter()
                .zip(&excess.linear)
                .map(|(given, other)| (given + multiplier * other).abs() - given.abs());
            let gain = multiplier * excess.constant - fields.sum::<f64>();
            if excess.degree() == 1
                && gain > (best.0.constant - best.0.l1_norm()) - (objective.constant - objective.l1_norm())
            {
                best = (Ising::weighted_sum([(objective, 1.0), (excess, multiplier)]), multiplier);
            }
        }
    }
    best
}

/// Branches over a [`lagrangian`], the objectives, and the excess of each inequality.
struct PenaltySearch {
    tree: BranchAndBound,
    allowances: Vec<f64>,
    /// The penalty of each inequality that has its own.
    penalties: Vec<Option<f64>>,
    multiplier: f64,
    feasible: LowestLevels,
    stops_at_first: bool,
}

impl PenaltySearch {
    fn new(model: &Model, objectives: &[Ising]) -> Self {
        let (excesses, rows): (Vec<Ising>, Vec<&Constraint>) = Objectives::excesses(model).into_iter().unzip();
        let feasible = LowestLevels::new(crate::problem::TIE * objectives.iter().map(Ising::size).sum::<f64>());
        let sharing = excesses.iter().zip(&rows).filter(|(_, row)| row.penalty.is_none());
        let (lagrangian, multiplier) = lagrangian(&objectives[0], sharing.map(|(excess, _)| excess));
        Self {
            tree: BranchAndBound::over(&[vec![lagrangian], objectives.to_vec(), excesses].concat()),
            multiplier,
            allowances: rows.iter().map(|row| row.allowance()).collect(),
            penalties: rows.iter().map(|row| row.penalty).collect(),
            feasible,
            stops_at_first: false,
        }
    }

    fn find_feasible(&mut self, monitor: Monitor) -> Result<(), Stopped> {
        let Self { tree, allowances, feasible, stops_at_first, .. } = self;
        tree.run(&mut FeasibleVisitor { allowances, levels: feasible, stops_at_first: *stops_at_first }, monitor)
    }

    fn find_any(mut self) -> bool {
        self.stops_at_first = true;
        self.find_feasible(Monitor::NONE).is_ok() && self.feasible.lowest.is_finite()
    }

    fn smallest_penalty(mut self, monitor: Monitor) -> Option<f64> {
        self.find_feasible(monitor.between(0.0, 0.5)).ok()?;
        let mut visitor = PenaltyVisitor {
            allowances: &self.allowances,
            given: &self.penalties,
            multiplier: self.multiplier,
            target: self.feasible.next,
            penalty: 0.0,
        };
        if visitor.target.is_finite() {
            self.tree.run(&mut visitor, monitor.between(0.5, 1.0)).ok()?;
        }
        (visitor.penalty > 0.0).then_some(visitor.penalty.min(limits::MAGNITUDE))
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

struct FeasibleVisitor<'a> {
    allowances: &'a [f64],
    levels: &'a mut LowestLevels,
    stops_at_first: bool,
}

impl Visitor for FeasibleVisitor<'_> {
    fn explores(&mut self, lower_bounds: LowerBounds) -> bool {
        let finished = self.stops_at_first && self.levels.lowest.is_finite();
        let (worst, excesses) = split(lower_bounds.each, self.allowances);
        !finished && worst < self.levels.next && !breaks_any(excesses, self.allowances)
    }

    fn visit(&mut self, values: &[f64], _mean: f64, index: u32) {
        let (worst, excesses) = split(values, self.allowances);
        if worst < self.levels.next && !breaks_any(excesses, self.allowances) {
            self.levels.offer(worst, index);
        }
    }
}

/// Raises `penalty` until no infeasible state is below `target`.
struct PenaltyVisitor<'a> {
    allowances: &'a [f64],
    given: &'a [Option<f64>],
    /// The multiplier of the excess in the Lagrangian.
    multiplier: f64,
    target: f64,
    penalty: f64,
}

impl PenaltyVisitor<'_> {
    /// `h_max ≥ Lagrangian + (penalty − multiplier) · largest excess`, if the penalty is at least the multiplier.
    fn by_lagrangian(&self, lower_bounds: &[f64]) -> f64 {
        let shared = split(lower_bounds, self.allowances).1.iter().zip(self.given).filter(|(_, given)| given.is_none());
        let rest = self.penalty - self.multiplier;
        if rest < 0.0 {
            f64::NEG_INFINITY
        } else {
            lower_bounds[0] + rest * shared.fold(0.0, |most, (&excess, _)| larger(most, excess))
        }
    }

    /// `h_max` at the penalty so far, given the objectives and then the excesses.
    fn penalised(&self, values: &[f64]) -> f64 {
        let (worst, excesses) = split(values, self.allowances);
        let penalties = excesses.iter().zip(self.given).map(|(excess, given)| given.unwrap_or(self.penalty) * excess);
        worst + penalties.fold(0.0, larger)
    }
}

impl Visitor for PenaltyVisitor<'_> {
    fn explores(&mut self, lower_bounds: LowerBounds) -> bool {
        self.penalised(lower_bounds.each) < self.target && self.by_lagrangian(lower_bounds.each) < self.target
    }

    fn visit(&mut self, values: &[f64], _mean: f64, _index: u32) {
        let (mut shared, mut given_penalty) = (0.0, 0.0);
        let (worst, excesses) = split(values, self.allowances);
        for ((&excess, allowance), given) in excesses.iter().zip(self.allowances).zip(self.given) {
            match given {
                Some(given) => given_penalty = larger(given_penalty, given * excess),
                None if excess > *allowance => shared = larger(shared, excess),
                None => {}
            }
        }
        if shared > 0.0 && worst + given_penalty < self.target {
            self.penalty = self.penalty.max((self.target - worst) / shared);
        }
    }
}
