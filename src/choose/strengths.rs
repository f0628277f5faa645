//! The preparations to try: a ladder of penalties, from the weakest that keeps the optimum lowest.

use super::form::Form;
use super::pool::Pool;
use super::wish::{AutoOr, Wish};
use crate::base::Result;
use crate::base::text::significant;
use crate::formulate::prepare::{Preparation, Prepared, RowChanges};
use crate::problem::Problem;
use crate::search::Measure;

/// Each is √2 times as strong as the one before.
const RUNGS: usize = 10;
/// The coefficients of all rungs together. A large problem gets fewer rungs, further apart.
const COEFFICIENTS: usize = 4_000_000;
/// The same for their objectives, each of which needs a bound of its own; but at least three rungs stay.
const OBJECTIVES: usize = 160;
const WEAKEST_RUNG: i32 = -8;
const STRONGEST_RUNG: i32 = 200;
const MOST_RAISES: usize = 12;

/// Each ladder's forms have the same terms, with other coefficients.
pub fn ladders(problem: &Problem, wish: Wish, pool: &mut Pool) -> Result<Vec<Vec<Form>>> {
    let form = match wish.prepare.0 {
        AutoOr::Given(None) => Form::new(problem, None, RowChanges::default()),
        AutoOr::Given(Some(preparation)) => form(&Prepared::new(problem, preparation.squares), preparation)?,
        AutoOr::Auto => {
            let squared = Some(Prepared::new(problem, true)).filter(|squared| squared.changes.squared > 0);
            let squared = squared.map(|squared| ladder(&squared, true, pool));
            // The squares may pass a limit that the rows alone do not.
            let ladders = [ladder(&Prepared::new(problem, false), false, pool)].into_iter().chain(squared);
            let (fitting, refused): (Vec<_>, Vec<_>) = ladders.partition(Result::is_ok);
            return if fitting.is_empty() { refused } else { fitting }.into_iter().collect();
        }
    };
    Ok(vec![alone(form, pool)])
}

/// A ladder of one rung, whose penalties may be too weak.
fn alone(form: Form, pool: &mut Pool) -> Vec<Form> {
    pool.probe(&form.objectives, Measure::Largest);
    if pool.best.is_some() && pool.has_constraints() {
        pool.prove(&form.objectives, Measure::Largest);
    }
    vec![form]
}

fn form(prepared: &Prepared, preparation: Preparation) -> Result<Form> {
    Ok(Form::new(&prepared.at(preparation.strength)?, Some(preparation), prepared.changes))
}

/// No rung is exactly 1, which a link would read as "on".
fn strength(rung: i32) -> f64 {
    significant(1.2 * libm::exp2(f64::from(rung) / 2.0), 2)
}

fn ladder(prepared: &Prepared, squares: bool, pool: &mut Pool) -> Result<Vec<Form>> {
    let at = |rung: i32| form(prepared, Preparation { strength: strength(rung), squares });
    if !prepared.has_weighted_rows() || (pool.is_exact && pool.best.is_none()) {
        return Ok(alone(at(0)?, pool));
    }
    let mut rung = if pool.is_exact { WEAKEST_RUNG } else { 0 };
    let mut weakest = at(rung)?;
    for _ in 0..MOST_RAISES {
        pool.probe(&weakest.objectives, Measure::Largest);
        if needed_rung(prepared, pool, rung) <= rung {
            pool.prove(&weakest.objectives, Measure::Largest);
        }
        let needed = needed_rung(prepared, pool, rung);
        if needed <= rung {
            break;
        }
        (rung, weakest) = (needed, at(needed)?);
    }
    let most = (OBJECTIVES / weakest.objectives.count()).clamp(3, RUNGS);
    let count = (COEFFICIENTS / weakest.objectives.coefficients()).clamp(1, most);
    let rungs = (0..count).map(|k| rung + ((2 * k + 1) * RUNGS / (2 * count)) as i32);
    rungs.map(at).collect()
}

/// The first rung that lifts every known infeasible state above the best feasible one.
fn needed_rung(prepared: &Prepared, pool: &Pool, present: i32) -> i32 {
    let Some(best) = pool.best else { return present + 4 };
    let infeasible = pool.states.iter().filter(|(_, score)| score.is_none());
    let needs = infeasible.filter_map(|(bits, _)| {
        let lift = prepared.lift(bits);
        (lift > 0.0).then(|| (best.value - prepared.stated.worst(bits).value) / lift)
    });
    let needed = needs.fold(0.0, f64::max);
    (WEAKEST_RUNG..STRONGEST_RUNG).find(|&rung| strength(rung) > 1.001 * needed).unwrap_or(STRONGEST_RUNG)
}
