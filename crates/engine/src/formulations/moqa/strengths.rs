//! The preparations to try: rising strengths, from the weakest that keeps the optimum lowest in `h_max`.

use crate::base::math::largest;
use crate::base::text::significant;
use crate::base::{Monitor, Result};
use crate::formulations::Prepare;
use crate::formulations::moqa::{MinMaxForm, Preparation, PreparedProblem, PreparedRows};
use crate::verify::{MinMaxEnergy, StatePool, StateValues, tuner};
use std::rc::Rc;

/// Strength number k is `1.2·√2^k`, and this many in a row are tried.
const STRENGTHS: usize = 10;
const WEAKEST: i32 = -8;
const STRONGEST: i32 = 200;
/// The coefficients of all strengths together. A large problem gets fewer strengths, further apart.
const COEFFICIENTS: usize = 4_000_000;
/// A limit on their objectives too, each of which needs a bound of its own; but at least three strengths stay.
const OBJECTIVES: usize = 160;
const MOST_RAISES: usize = 12;
/// The share of the budget after which the weakest strength is no longer sought.
const SHARE: f64 = 0.6;

/// One preparation of the problem, with its objectives at the states of the pool.
pub struct PreparedForm {
    pub preparation: Option<Preparation>,
    pub form: Rc<MinMaxForm>,
    pub values: StateValues,
}

impl PreparedForm {
    fn new(prepared: PreparedProblem, preparation: Option<Preparation>, monitor: Monitor) -> Result<Self> {
        Ok(Self {
            preparation,
            form: Rc::new(MinMaxForm::new(prepared, monitor.silent())?),
            values: StateValues::default(),
        })
    }

    pub fn maximum(&self) -> MinMaxEnergy<'_> {
        MinMaxEnergy::maximum(&self.form.objectives, &self.values)
    }

    /// Whether the penalties keep every known infeasible state above the optimum in `h_max`.
    pub fn has_exact_penalties(&self, pool: &StatePool, monitor: Monitor) -> bool {
        let (Some(best), objectives) = (pool.reference.score(), &self.form.objectives) else { return true };
        let values = self.values.at(&self.maximum(), &pool.states, monitor);
        let mut infeasible = values.iter().zip(&pool.scores).filter(|(_, score)| score.is_none());
        infeasible.all(|(values, _)| largest(values) > best.value + objectives.tolerance())
    }
}

/// One list with squared rows and one without, where they differ. The forms of a list have the same terms.
pub fn forms(prepare: Prepare, pool: &mut StatePool, monitor: Monitor) -> Result<Vec<Vec<PreparedForm>>> {
    let (problem, monitor) = (pool.problem.clone(), monitor.up_to(SHARE));
    if let Some(preparation) = prepare.given() {
        let form = PreparedForm::new(PreparedProblem::new(&problem, preparation)?, preparation, monitor)?;
        return Ok(vec![alone(form, pool, monitor)?]);
    }
    let squared = Some(PreparedRows::new(&problem, true)).filter(|rows| rows.changes.squared > 0);
    let squared = squared.map(|rows| by_strength(&rows, true, pool, monitor.up_to(0.6)));
    let lists = [by_strength(&PreparedRows::new(&problem, false), false, pool, monitor)].into_iter().chain(squared);
    // The squares may pass a limit that the rows alone do not.
    let (fitting, refused): (Vec<_>, Vec<_>) = lists.partition(Result::is_ok);
    if fitting.is_empty() { refused } else { fitting }.into_iter().collect()
}

/// The penalties of a single form may be too weak, which its minimum of `h_max` shows.
fn alone(form: PreparedForm, pool: &mut StatePool, monitor: Monitor) -> Result<Vec<PreparedForm>> {
    let has_constraints = !pool.problem.constraints().is_empty();
    if has_constraints || pool.reference.is_proven() {
        tuner::search(&form.maximum(), &|pool| has_constraints && pool.reference.best.is_some(), pool, monitor)?;
    }
    Ok(vec![form])
}

fn strength(number: i32) -> f64 {
    significant(1.2 * libm::exp2(f64::from(number) / 2.0), 2)
}

fn by_strength(
    rows: &PreparedRows,
    squares: bool,
    pool: &mut StatePool,
    monitor: Monitor,
) -> Result<Vec<PreparedForm>> {
    let at = |number: i32| {
        let preparation = Preparation { strength: strength(number), squares };
        PreparedForm::new(PreparedProblem::at(rows, preparation.strength)?, Some(preparation), monitor)
    };
    let is_proven = pool.reference.is_proven();
    if !rows.has_weighted_rows() || (is_proven && pool.reference.best.is_none()) {
        return alone(at(0)?, pool, monitor);
    }
    let mut number = if is_proven { WEAKEST } else { 0 };
    let mut weakest = at(number)?;
    for _ in 0..MOST_RAISES {
        tuner::search(&weakest.maximum(), &|pool| needed_number(rows, pool, number, monitor) <= number, pool, monitor)?;
        let needed = needed_number(rows, pool, number, monitor);
        if needed <= number {
            break;
        }
        number = needed;
        if monitor.must_stop() {
            break;
        }
        weakest = at(number)?;
    }
    let objectives = &weakest.form.objectives;
    let most = (OBJECTIVES / objectives.count()).clamp(3, STRENGTHS);
    let count = (COEFFICIENTS / objectives.coefficients()).clamp(1, most);
    (0..count).map(|k| at(number + ((2 * k + 1) * STRENGTHS / (2 * count)) as i32)).collect()
}

/// The number of the first strength that lifts every known infeasible state above the best feasible one.
fn needed_number(rows: &PreparedRows, pool: &StatePool, present: i32, monitor: Monitor) -> i32 {
    let Some(best) = pool.reference.score() else { return present + 4 };
    monitor.spend(pool.states.len() * pool.variables() * pool.problem.objective_count());
    let infeasible = pool.states.iter().zip(&pool.scores).filter(|(_, score)| score.is_none());
    let needs = infeasible.filter_map(|(bits, _)| {
        let cost = rows.violation_cost(bits);
        (cost > 0.0).then(|| (best.value - pool.problem.worst(bits).value) / cost)
    });
    let needed = needs.fold(0.0, f64::max);
    (WEAKEST..STRONGEST).find(|&number| strength(number) > 1.001 * needed).unwrap_or(STRONGEST)
}
