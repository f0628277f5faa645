//! MOQA: the sum of the p-th powers of the shifted objectives, with one objective for each inequality.

mod centred;
mod minmax;
mod parameters;
mod penalty;
mod powers;
mod rounding;
pub mod shift;
mod strengths;
#[cfg(test)]
mod tests;
mod thresholds;
mod tune;
pub mod validity;

pub use crate::ising::needs_non_negative;
use crate::problem::Model;
pub use minmax::{MinMaxForm, PreparedProblem, form, prepared};
pub use parameters::{MoqaParameters, Preparation};
pub use penalty::{Penalty, PenaltyOrigin};
pub use powers::Powers;
#[cfg(test)]
pub use rounding::RoundingCheck;
pub use shift::{ShiftRule, guaranteed_p};
pub use thresholds::{ShiftThresholds, gap_ratio, guarantee, shift_thresholds, shifted_ground};

use super::{
    AutoOr, Formulation, FormulationKind, Instance, Options, ParameterSet, Parameters, Prepare, Selection, Solver,
    Warning, Words,
};
use crate::base::text::significant;
use crate::base::{Monitor, Result};
use crate::constraints::PreparedRows;
use crate::expand::Plan;
use crate::ising::Objectives;
use crate::problem::Problem;
use crate::relaxation::Relaxation;
use crate::verify::tuner::{Termination, Tuning};

/// The lowest p that bends at all.
const BLIND_P: u32 = 2;
// These were fitted on the same families as the constants of the anchored formulation.
const BLIND_STRENGTH: f64 = 3.0;
const WEAKEST_BLIND_STRENGTH: f64 = 1.0;

/// What a comparison calls the paper's own variant.
pub const PAPER: [&str; 2] = ["MOQA, as in the paper", "the paper’s MOQA"];

/// The spectral shift at its first right p; blind, at p = 2.
pub fn as_in_the_paper() -> Options {
    Options { p: AutoOr::Auto, ..Options::with_p(1) }
}

pub struct Moqa;

impl From<MoqaParameters> for Parameters {
    fn from(powers: MoqaParameters) -> Self {
        Self { powers: Some(powers), ..Self::of(FormulationKind::Moqa) }
    }
}

impl Formulation for Moqa {
    fn words(&self) -> Words {
        Words {
            label: "MOQA",
            title: "MOQA",
            contender: ["MOQA, automatic", "the automatic MOQA"],
            ground_state: "MOQA’s ground state",
        }
    }

    fn options(&self) -> &'static [&'static str] {
        &["p", "shift", "prepare", "used-answer", "penalty"]
    }

    fn blind(&self, instance: &Instance, options: &Options, monitor: Monitor) -> Result<Selection> {
        let p = options.p.given().unwrap_or(BLIND_P);
        let needs_prices = options.prepare.given().is_none() && !instance.problem.constraints().is_empty();
        let relaxation = needs_prices.then(|| instance.relaxation(monitor.between(0.0, 0.3))).transpose()?;
        let priced = relaxation.as_ref().map(|relaxation| preparation(&instance.problem, relaxation, p));
        let is_shifted = instance.problem.model().is_some_and(Model::has_only_distances);
        let parameters = MoqaParameters {
            p,
            shift: options.shift.given().unwrap_or(if is_shifted {
                ShiftRule::Spectral
            } else {
                ShiftRule::Centred.at(p)
            }),
            preparation: options.prepare.given().unwrap_or(priced),
        };
        let form = minmax::blind_form(instance, parameters.preparation, monitor.between(0.3, 0.5))?;
        let mut selection = powers::select(parameters, ParameterSet::NONE, form, monitor.between(0.5, 1.0))?;
        selection.provenance.is_blind = true;
        Ok(relaxation.into_iter().fold(selection, |selection, relaxation| selection.after(&relaxation)))
    }

    fn tuned(&self, solver: &Solver, options: &Options, monitor: Monitor) -> Result<Selection> {
        if let Some(parameters) = options.parameters() {
            let form = form(&solver.instance, parameters.preparation, monitor.between(0.0, 0.5))?;
            return powers::select(parameters, options.tuned, form, monitor.between(0.5, 1.0));
        }
        let (Tuning { chosen: (parameters, form), searched, termination }, pool, seconds_spent) =
            solver.tune(None, options.seconds(), monitor.between(0.0, 0.95), |pool, monitor| {
                tune::tune(options, pool, monitor)
            })?;
        let mut selection =
            powers::select(parameters, options.open().union(options.tuned), form, monitor.between(0.95, 1.0))?;
        if matches!(termination, Termination::AllRefuted | Termination::OutOfBudget) {
            selection.warnings.push(Warning::ChoiceFailed {
                open: options.open(),
                has_given_penalty: solver.instance.problem.has_a_penalty()
                    || matches!(options.prepare, Prepare::Given(_)),
                is_out_of_budget: termination == Termination::OutOfBudget,
            });
        }
        Ok(Selection { tuning: Some((pool, searched)), seconds_spent, ..selection })
    }

    fn check_size(&self, solver: &Solver, options: &Options) -> Result<()> {
        let Some(parameters) = options.parameters().filter(|_| !options.is_blind) else { return Ok(()) };
        let prepared = prepared(&solver.instance, parameters.preparation)?.problem;
        minmax::check_limits(&prepared)?;
        let needs_search = prepared.model().is_some_and(|model| model.shares_a_penalty() && model.penalty.is_none());
        let plan =
            |objectives: &Objectives| Plan::new(objectives, parameters.p, options.method, options.max_terms).map(drop);
        match needs_search && !solver.is_past_exact_search() {
            // Any unremarkable penalty gives the same count of terms.
            true => plan(&Objectives::of(&prepared, 0.739)),
            false => plan(&form(&solver.instance, parameters.preparation, Monitor::NONE)?.objectives),
        }
    }
}

/// `h_max` keeps the relaxed optimum lowest while `Σ price / penalty ≤ 1`. Rows are squared where that lengthens no term.
fn preparation(problem: &Problem, relaxation: &Relaxation, p: u32) -> Preparation {
    let prepared = PreparedRows::new(problem, false);
    let needed = relaxation.priced_constraints().map(|row| row.price * row.norm).sum::<f64>() / prepared.objective_norm;
    let is_linear = problem.model().is_some_and(|model| model.functions().all(|function| function.degree() <= 1));
    Preparation {
        strength: significant((BLIND_STRENGTH * needed).max(WEAKEST_BLIND_STRENGTH), 2),
        squares: p == 1 || !is_linear,
    }
}
