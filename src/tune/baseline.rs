//! The penalties that are tried on a baseline.

use super::tuner::{self, Candidate, Termination, Tuning};
use crate::base::text::significant;
use crate::base::{Monitor, Result};
use crate::construct::QuboForm;
use crate::formulate::baseline::{LinearModel, LinearRow};
use crate::formulate::{Formulation, FormulationKind};
use crate::problem::Bits;
use crate::verify::{Energy, QuboEnergy, Searched, StatePool, StateValues};

/// How far inside its bound a row is cheapest, in typical weights of that row.
const MARGINS: [f64; 12] = [0.0, 0.03, 0.06, 0.125, 0.19, 0.25, 0.375, 0.5, 0.75, 1.0, 1.5, 2.0];

/// The penalties of all candidates together. A model with many constraints gets fewer candidates.
const PENALTIES: usize = 1_000_000;

struct QuboCandidate<'a>(Formulation, QuboEnergy<'a>);

impl Candidate for QuboCandidate<'_> {
    /// There are many, and the states met so far overrate most of their gaps.
    const COMPARED: usize = 40;

    fn energy(&self) -> &dyn Energy {
        &self.1
    }
}

/// Also says whether the answer had a say in the penalties.
pub fn tune(
    form: &QuboForm,
    kind: FormulationKind,
    pool: &mut StatePool,
    monitor: Monitor,
) -> Result<(Tuning<Formulation>, bool)> {
    let is_slack = kind == FormulationKind::Slack;
    let best = (0..pool.states.len()).rev().find(|&place| pool.is_optimum(place)).map(|place| &pool.states[place]);
    let formulations = if is_slack { slack(&form.model) } else { unbalanced(&form.model, best) };
    // A limit is met here, before any search.
    form.model.qubo(&form.penalties(formulations[0]))?;
    let untuned = Tuning { chosen: formulations[0], searched: Searched::No, termination: Termination::Unrefuted };
    if form.model.rows.is_empty() || (is_slack && !tuner::can_prove(pool, monitor)) {
        return Ok((untuned, false));
    }
    let values = StateValues::default();
    let candidate = |&formulation: &Formulation| {
        QuboCandidate(formulation, QuboEnergy { form, penalties: form.penalties(formulation), values: &values })
    };
    let stride = (formulations.len() * form.model.rows.len()).div_ceil(PENALTIES);
    let group = |_, _: &StatePool| Ok(formulations.iter().step_by(stride).map(candidate).collect());
    let tuning = tuner::tune(1, &group, pool, monitor)?.map(|candidate| candidate.0);
    // Slacks promise to be right, so without a proof they take the penalty that always is.
    let is_proven = tuning.termination == Termination::Unrefuted && matches!(tuning.searched, Searched::Exactly(_));
    Ok(if is_slack && !is_proven { (untuned, false) } else { (tuning, true) })
}

/// The first is right whatever the problem: it costs more to miss a row by 1 than the objective can gain.
fn slack(model: &LinearModel) -> Vec<Formulation> {
    let enough = Some(2.25 * model.objective.l1_norm()).filter(|&lambda| lambda > 0.0).unwrap_or(1.0);
    let lambdas = (0..64).map(|k| significant(enough * libm::exp2(-f64::from(k) / 4.0), 3));
    lambdas.flat_map(|lambda| [false, true].map(|is_scaled| Formulation::Slack { lambda, is_scaled })).collect()
}

/// As MOQA's shifts do, half of the margins start from that of a best state.
fn unbalanced(model: &LinearModel, best: Option<&Bits>) -> Vec<Formulation> {
    let mean_margin = |bits: &Bits| {
        let one_sided = model.rows.iter().filter(|row| row.binds[0] != row.binds[1] && !row.allows_two_sums());
        let margin = |row: &LinearRow| {
            (row.sum.at_spins(bits) - row.range[usize::from(row.binds[1])]).abs() / row.typical_weight()
        };
        one_sided.clone().map(margin).sum::<f64>() / one_sided.count().max(1) as f64
    };
    let starts = [0.0].into_iter().chain(best.map(mean_margin).filter(|&margin| margin > 0.0));
    let margins = starts.flat_map(|start| MARGINS.map(|margin| start + margin));
    let strengths = (-8..32).map(|k| significant(libm::exp2(f64::from(k) / 2.0), 2));
    margins
        .flat_map(|margin| strengths.clone().map(move |strength| Formulation::Unbalanced { strength, margin }))
        .collect()
}
