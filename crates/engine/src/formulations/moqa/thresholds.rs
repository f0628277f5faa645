//! From which p a shift gives a right sum of powers, and from which Theorem 1 guarantees that.

use super::form;
use crate::base::{Monitor, Result, limits};
use crate::formulations::Solver;
use crate::formulations::moqa::shift::ShiftRule;
use crate::formulations::moqa::{MinMaxForm, Preparation, guaranteed_p};
use crate::ising::{ProvenPowers, Shift, SumOfPowers};
use crate::problem::Bits;
use crate::search::{BranchAndBound, PowerSweep};
use crate::verify::{MinMaxEnergy, StatePool, StateValues};
use serde::{Deserialize, Serialize};

/// A wrong state that ties at more powers in a row than this does so by rounding, and would go on.
const MOST_TIED_POWERS: usize = 4;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ShiftThresholds {
    pub rule: ShiftRule,
    pub value: f64,
    pub is_for_even_p: bool,
    /// The sum is right at this p and at every higher one that the shift suits.
    pub agree_from: Option<u32>,
    pub p_guaranteed: Option<u64>,
}

pub fn shift_thresholds(
    solver: &Solver,
    rule: ShiftRule,
    preparation: Option<Preparation>,
    monitor: Monitor,
) -> Result<ShiftThresholds> {
    let form = form(&solver.instance, preparation, monitor.silent())?;
    let shift = form.shift(rule, 1, monitor.between(0.0, 0.2))?;
    let is_for_even_p = shift.validity == ProvenPowers::EvenP;
    let mut thresholds =
        ShiftThresholds { rule, value: shift.value, is_for_even_p, agree_from: None, p_guaranteed: None };
    if solver.is_past_exact_search() {
        return Ok(thresholds);
    }
    let mut pool = solver.pool(None, f64::INFINITY, monitor.between(0.2, 0.4))?;
    let lowest = form.lowest_maximum(monitor.between(0.4, 0.6)).ok();
    // Where a weak penalty leaves the minimum of `h_max` infeasible, no p is right.
    if let Some((minimum, gap)) = lowest.filter(|(minimum, _)| pool.problem.score(minimum).is_some()) {
        thresholds.p_guaranteed = guarantee(&form, &shift, gap_ratio(gap, shifted_ground(&form, &minimum, &shift)));
        let last = thresholds.p_guaranteed.filter(|_| !form.merges_values(shift.value));
        let last = last.map(|p| p.min(limits::P.into()) as u32);
        thresholds.agree_from =
            last.and_then(|last| right_from(&form, &shift, &minimum, last, &mut pool, monitor.between(0.6, 1.0)));
    }
    Ok(thresholds)
}

/// The first p from which the sum is right all the way up to `last`. `minimum` is that of `h_max`.
fn right_from(
    form: &MinMaxForm,
    shift: &Shift,
    minimum: &Bits,
    last: u32,
    pool: &mut StatePool,
    monitor: Monitor,
) -> Option<u32> {
    let (objectives, step) = (&form.objectives, shift.valid_step()?);
    let mut sweep = PowerSweep::new(objectives, shift.value, last, &objectives.values(minimum), minimum.index()?);
    BranchAndBound::of(objectives).traverse(&mut sweep, monitor);
    let is_optimum =
        |index| pool.reference.is_optimum(pool.problem.score(&Bits::from_index(index, objectives.variables())));
    let wrong = (1..).zip(sweep.minimisers()).filter(|&(p, index)| p % step == 0 && !is_optimum(index));
    let first = wrong.last().map_or(step, |(p, _)| p + step);
    // The sweep sees only the first of tied states.
    let values = StateValues::default();
    (first..=last).step_by(step as usize).take(MOST_TIED_POWERS).find(|&p| {
        let energy = MinMaxEnergy::powers(SumOfPowers::new(objectives, shift, p), &values);
        pool.search_exactly(&energy, 0.0, monitor.silent()).is_ok() && pool.gap(&energy, monitor).gap > 0.0
    })
}

/// The lowest shifted `h_max`, unless that is zero or below.
pub fn shifted_ground(form: &MinMaxForm, minimum: &Bits, shift: &Shift) -> Option<f64> {
    let lowest = form.penalised(minimum);
    let tolerance = if form.is_coarse() { lowest.allowance } else { form.objectives.tolerance() };
    Some(lowest.value + shift.value).filter(|&ground| ground > tolerance)
}

/// There is none on a flat landscape.
pub fn gap_ratio(gap: f64, ground: Option<f64>) -> Option<f64> {
    ground.filter(|_| gap.is_finite()).map(|ground| gap / ground)
}

/// Theorem 1's first p, among those that the shift suits.
pub fn guarantee(form: &MinMaxForm, shift: &Shift, gap_ratio: Option<f64>) -> Option<u64> {
    let first = guaranteed_p(form.objectives.count(), gap_ratio);
    shift.valid_step().map(|step| first.checked_next_multiple_of(step.into()).unwrap_or(first - 1))
}
